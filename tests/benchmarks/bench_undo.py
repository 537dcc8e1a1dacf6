"""The memory of the window after 100 edits of 100,000 rows, each kind in a process of its own."""

import gc
import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import psutil
from PySide6.QtWidgets import QApplication

from analysis.data.record import MAX_POINTS, FailureRecord
from analysis.project.project import Project
from gui.editing.table_edits import delete_rows, write_cells
from gui.window.main_window import MainWindow

TARGET_MB = 300
EDITS = {
    "Type a time": lambda record, row: write_cells(record, row, 0, [["2.5"]]),
    "Type a severity": lambda record, row: write_cells(record, row, 1, [["7"]]),
    "Delete a row": lambda record, row: delete_rows(record, [row]),
}


def megabytes():
    gc.collect()
    return psutil.Process().memory_info().rss / 1e6


def measure(name):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application, rng = QApplication([]), np.random.default_rng(0)
    columns = {
        "severity": tuple(rng.integers(1, 5, MAX_POINTS).astype(float).tolist()),
        "key": tuple(f"BUG-{number}" for number in range(MAX_POINTS)),
    }
    record = replace(FailureRecord.from_gaps(rng.exponential(size=MAX_POINTS)), columns=columns)
    window = MainWindow()
    window.show()
    state = window.state
    state.open(Project(record, models=()))
    application.processEvents()
    before = megabytes()
    for row in rng.integers(0, MAX_POINTS - 100, 100).tolist():
        state.edit(name, state.project.with_record(EDITS[name](state.project.record, row)))
        application.processEvents()
    after, steps = megabytes(), state.history.count()
    print(f"{name:16} {before:4.0f} MB before, {after:4.0f} MB after; {steps} steps to undo")
    state.close()
    window.files.close()
    return after < TARGET_MB


def main():
    if sys.argv[1:]:
        return 0 if measure(sys.argv[1]) else 1
    command = [sys.executable, "-m", __spec__.name]
    return max([subprocess.run([*command, name]).returncode for name in EDITS])


if __name__ == "__main__":
    sys.exit(main())
