"""The window proves that it works, for a smoke test that cannot see the screen.

With FAILCAST_SELF_TEST naming a file, the window ranks the data that it was started with, visits
every tab, writes to that file what it showed and what went wrong, and quits.
"""

import json
import sys
import threading
import traceback
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, QStandardPaths, QTimer
from PySide6.QtWidgets import QApplication, QLabel

from analysis.io.examples import EXAMPLES
from gui.help.pages import page_titles
from gui.window.main_window import MainWindow
from gui.window.tabs import RANKING, TABS

_STEP_MS = 200


class SelfTest:
    def __init__(self, findings: Path) -> None:
        self._findings = findings
        self._found: dict[str, Any] = {"errors": [], "tabs": []}
        sys.excepthook = self._fail
        threading.excepthook = lambda raised: self._fail(*raised[:3])
        # The user's own settings and unsaved work are left alone.
        QStandardPaths.setTestModeEnabled(True)
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        for scope in QSettings.Scope:
            QSettings.setPath(QSettings.Format.IniFormat, scope, str(findings.parent))

    def start(self, window: MainWindow) -> None:
        timer = QTimer(window, interval=_STEP_MS)
        timer.timeout.connect(lambda: self._step(window))
        timer.start()

    def _step(self, window: MainWindow) -> None:
        found, state = self._found, window.state
        if found["errors"]:
            self._finish(window)
        elif dialog := QApplication.activeModalWidget():
            words = " ".join(label.text() for label in dialog.findChildren(QLabel))
            found["errors"].append(f"A dialog stands in the way: {words}")
        elif not state.complete or state.jobs.busy:
            return
        elif "ranking" not in found:
            window.workspace.show_tab(RANKING)
            found["ranking"] = window.ranking.table.block.row_keys
            found["title"] = window.windowHandle().title()
            found["examples"] = [example.read().record.points for example in EXAMPLES]
            found["manual"] = list(page_titles())
        elif waiting := TABS[len(found["tabs"]) :]:
            window.workspace.show_tab(waiting[0]).repaint()
            found["tabs"].append(waiting[0].title)
        else:
            self._finish(window)

    def _finish(self, window: MainWindow) -> None:
        window.state.close()
        window.files.close()
        self._findings.write_text(json.dumps(self._found), encoding="utf-8")
        QApplication.exit(1 if self._found["errors"] else 0)

    def _fail(self, *raised: Any) -> None:
        self._found["errors"].append("".join(traceback.format_exception(*raised)))
