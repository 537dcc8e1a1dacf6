"""The application as a whole, in a process of its own, through its self-test."""

import json
import os
import subprocess
import sys

from gui.window.tabs import TABS
from tests.shared_data import ROOT

START = """
import sys, main
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication
from gui.window.main_window import MainWindow

show = MainWindow.show
MainWindow.show = lambda window: (show(window), QTimer.singleShot(0, lambda: {action}))
sys.exit(main.main())
"""


def self_test(folder, action):
    """Starts with no file, takes the action, and gives the exit status and the findings."""
    findings = folder / "findings.json"
    environment = {**os.environ, "FAILCAST_SELF_TEST": str(findings), "HOME": str(folder)}
    command = [sys.executable, "-c", START.format(action=action)]
    status = subprocess.call(command, cwd=ROOT, env=environment, timeout=300)
    return status, json.loads(findings.read_bytes())


def test_a_project_that_macos_sends_as_an_event_is_opened_and_ranked(tmp_path):
    event = "QFileOpenEvent('tests/fixtures/version1.failcast')"
    status, found = self_test(tmp_path, f"QApplication.sendEvent(QApplication.instance(), {event})")
    assert (status, found["errors"]) == (0, [])
    assert found["title"].startswith("version1") and found["ranking"]
    assert found["tabs"] == [tab.title for tab in TABS]


def test_an_error_in_the_window_fails_the_self_test(tmp_path):
    status, found = self_test(tmp_path, "1 / 0")
    assert status == 1 and "ZeroDivisionError" in found["errors"][0]
