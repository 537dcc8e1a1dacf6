"""From launch to a usable window and to the full ranking of SYS1, and the memory used.

In turns with release dda7131, whose window must not open sooner.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.releases import unpack_release
from tests.shared_data import ROOT, shared_path

TARGETS = {"window": 1.5, "ranking": 3.0, "memory": 350}
# The real entry point, with a watcher added as the window is shown.
LAUNCH = """
import json, os, resource, sys, time
import main
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMainWindow

found, show = {}, QMainWindow.show

def note(name):
    found[name] = time.time() - float(os.environ["LAUNCHED"])
    found[name + " cpu"] = time.process_time()

def watched_show(window):
    def finish():
        if window.state.complete and "ranking" not in found:
            window.repaint()
            note("ranking")
            found["memory"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(json.dumps(found))
            window.close()
    show(window)
    QTimer.singleShot(0, lambda: (window.repaint(), note("window")))
    window.state.results_changed.connect(lambda: QTimer.singleShot(0, finish))

QMainWindow.show = watched_show
sys.exit(main.main())
"""


def launch(tree, bytecode):
    with tempfile.TemporaryDirectory() as home:
        folders = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), home)
        environment = {**os.environ, **folders, "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": ""}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        environment["PYTHONPYCACHEPREFIX"] = bytecode
        command = [sys.executable, "-c", LAUNCH, shared_path("data/handbook/sys1.csv")]
        environment["LAUNCHED"] = str(time.time())
        return json.loads(subprocess.check_output(command, cwd=tree, env=environment, timeout=120))


def main():
    with tempfile.TemporaryDirectory() as folder:
        trees = ROOT, unpack_release(Path(folder, "release"))
        # The first launch compiles the modules, as installing does.
        turns = [[launch(tree, f"{folder}/bytecode") for tree in trees] for _ in range(6)][1:]
    found, before = (
        {name: statistics.median(run[name] for run in runs) for name in runs[0]}
        for runs in zip(*turns, strict=True)
    )
    for name, label in (("window", "Usable window"), ("ranking", "All models ranked")):
        print(
            f"{label}: {found[name]:.2f} s (target {TARGETS[name]}, release {before[name]:.2f}), "
            f"{found[name + ' cpu']:.2f} s of processor time (release {before[name + ' cpu']:.2f})"
        )
    print(f"Peak memory: {found['memory']:.0f} MB (target {TARGETS['memory']})")
    met = all(found[name] <= target for name, target in TARGETS.items())
    return 0 if met and found["window"] <= before["window"] else 1


if __name__ == "__main__":
    sys.exit(main())
