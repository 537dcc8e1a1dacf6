"""How many times faster this checkout is than release 9f4a9aa, which git supplies.

The two take turns, each run in a new process. Times are by the clock, so use a quiet machine.
With --json they are the `seconds` that a command reports, which leave out start-up and reading.
As text they are from launch to exit, and include advice that the release did not give.
"""

import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from analysis.io.writers import write_record
from analysis.workflow import resolve_models
from tests.benchmarks.bench_ranking import logarithmic_failures
from tests.shared_data import shared_path

RELEASE = "9f4a9aa"
CHECKOUT = Path(__file__).parents[2]
WINDOW = """
import json, os, sys, time
from PySide6.QtCore import QSettings, QTimer
import analysis, scipy.special
from analysis.project.project import Project
from gui.app import make_application
from gui.window.main_window import MainWindow

QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, os.environ["HOME"])
project = Project(analysis.read_file(sys.argv[1]).record, models=tuple(sys.argv[2].split(",")))
application, window, shown = make_application(), MainWindow(), []

def note():
    if window.state.results:
        shown.append(time.perf_counter() - start)
    if window.state.complete:
        application.exit()

window.resize(1366, 768)
window.show()
application.processEvents()
window.state.results_changed.connect(lambda: QTimer.singleShot(0, note))
start = time.perf_counter()
window.state.open(project)
application.exec()
print(json.dumps({"seconds": shown[-1], "first": shown[0], "steps": len(shown) - 1}), flush=True)
os._exit(0)
"""


def unpack_release(folder, release=RELEASE):
    archive = subprocess.run(["git", "archive", release], cwd=CHECKOUT, capture_output=True)
    if archive.returncode:
        sys.exit(f"git cannot supply {release}: {archive.stderr.decode().strip()}")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def run(tree, arguments, home):
    folders = dict.fromkeys(("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(home))
    settings = {"QT_QPA_PLATFORM": "offscreen", "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": ""}
    start = time.perf_counter()
    output = subprocess.check_output(
        [sys.executable, *map(str, arguments)], cwd=tree, env=os.environ | folders | settings
    )
    return json.loads(output) if output[:1] == b"{" else {"seconds": time.perf_counter() - start}


def workloads(folder):
    """Each with its arguments, the number of turns, and the ratio aimed at."""
    sys1, long = shared_path("data/handbook/sys1.csv").resolve(), folder / "long.csv"
    write_record(logarithmic_failures(10_000), long)
    models = ",".join(resolve_models(None, "times"))
    classic = "main.py", "rank", sys1, "--models", "classic"
    forecast = "main.py", "forecast", sys1, "--models", f"auto,{models}", "--horizon", 10_000
    goals = "--target-mtbf", 5000, "--costs", "1,100,5000"
    rank = "main.py", "rank", long, "--models", models
    return {
        "rank, classic, SYS1": ((*classic, "--json"), 9, 2),
        "forecast, auto and all, SYS1": ((*forecast, "--json"), 3, 3),
        "forecast, target, costs, SYS1": ((*forecast, *goals, "--json"), 3, 3),
        "rank, all, 10,000": ((*rank, "--json"), 1, 3),
        "window, all, 10,000": (("-c", WINDOW, long, models), 1, 5),
        "text: rank, classic, SYS1": (classic, 3, None),
        "text: forecast, all, SYS1": (forecast, 1, None),
        "text: rank, all, 10,000": (rank, 1, None),
    }


def describe(old, new):
    if "first" in new:
        print(f"  first model shown after {new['first']:.2f} s; the rest in {new['steps']} steps")
    elif "estimation_end" in new:
        before = {each["id"]: each for each in old["models"]}
        moved = max(abs(m["neg_log_pl"] - before[m["id"]]["neg_log_pl"]) for m in new["models"])
        same = all(each["rank"] == before[each["id"]]["rank"] for each in new["models"])
        print(f"  {'same' if same else 'OTHER'} ranks; -ln PL differs by at most {moved:.1g}")


def main(words):
    """Words on the command line choose among the workloads."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        trees = unpack_release(folder / "release"), CHECKOUT
        print(f"{'':30}{RELEASE + ', s':>12}{'now, s':>9}{'ratio':>7}{'target':>8}")
        for work, (arguments, turns, target) in workloads(folder).items():
            if not all(word in work for word in words):
                continue
            runs = [[run(tree, arguments, folder) for tree in trees] for _ in range(turns)]
            old, new = (statistics.median(turn[i]["seconds"] for turn in runs) for i in (0, 1))
            verdict = f"{target:8} {'met' if old / new >= target else 'MISSED'}" if target else ""
            print(f"{work:30}{old:12.3f}{new:9.3f}{old / new:7.1f}{verdict}", flush=True)
            describe(*runs[0])


if __name__ == "__main__":
    main(sys.argv[1:])
