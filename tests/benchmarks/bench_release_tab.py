"""How soon the Release tab is redrawn after an edit, in processor time and by the clock."""

import statistics
import sys
import tempfile
import time
from dataclasses import replace
from datetime import datetime

import numpy as np
import pandas as pd
from PySide6.QtCore import QSettings

from analysis.data.record import FailureRecord
from analysis.project.project import Project
from analysis.release.settings import Limit, ReleaseSettings
from gui.app import make_application
from gui.window.main_window import MainWindow
from gui.window.tabs import RELEASE
from tests.benchmarks.bench_window import wait

TARGET_MS = 100
PLAN = ReleaseSettings("8 weeks", (Limit(20), Limit(0, None, ("Critical",)), Limit(4, "2 weeks")))


def tracker(bugs):
    rng = np.random.default_rng(1)
    opened = np.sort(rng.uniform(0, 365, bugs))
    closed = opened + rng.exponential(20, bugs)
    created, resolved = (
        (datetime(2025, 1, 1) + pd.to_timedelta(days, "D")).floor("min")
        for days in (opened, np.where(closed < opened[-1], closed, np.nan))
    )
    severity = rng.choice(["Critical", "Major", "Minor", "Trivial"], bugs)
    frame = pd.DataFrame({"Created": created, "Resolved": resolved, "Severity": severity})
    return Project(FailureRecord.from_frame(frame), models=(), release=PLAN)


def redraws(application, window, edits):
    view, times = window.workspace.pages[RELEASE].views["verdict"], []
    for edit in edits:
        wait(application, lambda: not window.state.jobs.busy)
        shown, started = view.page, (time.process_time(), time.perf_counter())
        edit()
        wait(application, lambda shown=shown: view.page not in (shown, None))
        times.append((time.process_time() - started[0], time.perf_counter() - started[1]))
    return [1000 * statistics.median(each) for each in zip(*times, strict=True)]


def main():
    application = make_application()
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    with tempfile.TemporaryDirectory() as home:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
        window, slowest = MainWindow(), 0.0
        window.resize(1366, 700)
        window.show()
        for bugs in (400, 5000, 100_000):
            window.state.open(replace(tracker(bugs), place="release"))
            view = window.workspace.show_tab(RELEASE).views["verdict"]
            wait(application, lambda view=view: view.page)
            fields = {"criterion": view.criteria.rows[0].most, "what-if": view.fixing}
            for name, field in fields.items():
                processor, clock = redraws(application, window, [field.stepUp] * 9)
                print(f"{bugs:7,} bugs, {name}: {processor:.0f} ms, {clock:.0f} ms by the clock")
                slowest = max(slowest, clock if bugs <= 5000 else 0.0)
        window.state.open(None)
        window.state.close()
    print(f"Up to 5,000 bugs: {slowest:.0f} ms (target {TARGET_MS})")
    return int(slowest > TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
