"""How the window answers: a slider step to the redrawn plot and table, and cancel.

Steps are in processor time, and cancel is by the clock.
"""

import statistics
import sys
import tempfile
import time

from PySide6.QtCore import QSettings

from analysis.presentation.views import TAB_VIEWS
from analysis.project.project import Project
from gui.app import make_application
from gui.window.main_window import MainWindow
from gui.window.tabs import RANKING
from tests.benchmarks.bench_ranking import logarithmic_failures
from tests.shared_data import handbook

STEP_MS, CANCEL_MS = 16, 200
TABS = ("ranking", "data", "diagnostics")


def wait(application, condition):
    while not condition():
        application.processEvents()
        time.sleep(0.002)
    application.processEvents()


def step_times(application, window, ends):
    times = []
    for end in ends:
        start = time.process_time()
        window.workspace.sliders.end_slider.setValue(end)
        # Once for the layout, and once for the painting that it asks for.
        application.processEvents()
        application.processEvents()
        times.append(1000 * (time.process_time() - start))
    return times


def sys1_steps(application, window):
    """Only the view that opens has a target. The others draw up to four plots."""
    state, medians = window.state, {}
    state.open(Project(handbook("sys1")))
    wait(application, lambda: state.complete and not state.jobs.busy)
    default = window.workspace.place
    for place in (f"{tab}/{view.id}" for tab in TABS for view in TAB_VIEWS[tab]):
        window.workspace.go_to(place)
        times = step_times(application, window, range(40, 120, 2))
        medians[place], high = statistics.median(times), statistics.quantiles(times, n=10)[-1]
        print(f"  {place:32} median {medians[place]:5.1f} ms, 90% {high:5.1f} ms")
    print(f"sys1, {len(state.results)} models: {medians[default]:.1f} ms (target {STEP_MS})")
    return medians[default] <= STEP_MS


def long_steps(application, window):
    state, tab = window.state, window.workspace.show_tab(RANKING)
    state.open(Project(logarithmic_failures(100_000), models=("duane", "goel-okumoto")))
    wait(application, lambda: state.complete and not state.jobs.busy)
    for view in ("one-step", "cumulative-to-end"):
        tab.view_choice.set_value(view)
        times = step_times(application, window, range(40_000, 60_000, 2000))
        print(f"100,000 failures, 2 models, {view}: {statistics.median(times):.0f} ms a step")


def cancel(application, window):
    state, record, times = window.state, logarithmic_failures(10_000), []
    for delay in (0.2, 0.5, 1.0, 2.0, 3.0):
        state.open(Project(record))
        deadline = time.perf_counter() + delay
        wait(application, lambda deadline=deadline: time.perf_counter() > deadline)
        start = time.perf_counter()
        window.status.cancel.click()
        state.worker.join()
        times.append(1000 * (time.perf_counter() - start))
    print(f"Cancel at 10,000 failures, until the work stops: {max(times):.0f} ms (target 200)")
    return max(times) <= CANCEL_MS


def main():
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        application = make_application()
        window = MainWindow()
        window.resize(1366, 768)
        window.show()
        met = [sys1_steps(application, window), cancel(application, window)]
        long_steps(application, window)
        window.close()
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
