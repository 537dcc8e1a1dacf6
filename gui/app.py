"""Starts the window."""

import gc
import operator
import os
import signal
import sys
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from analysis.version import VERSION
from gui.theme import apply_theme
from gui.wheel import WheelSafeStyle
from resources import RESOURCES

if TYPE_CHECKING:
    from gui.window.main_window import MainWindow

SWITCH_SECONDS = 0.0005
COLLECTION_MS = 1000


class Application(QApplication):
    file_requested = Signal(str)
    """macOS passes a double-clicked file as an event, and not as an argument."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_requested.emit(event.file())
            return True
        return super().event(event)


def run(path: str | None) -> int:
    # Left to itself, Python could collect on a worker thread and free Qt objects there. It would
    # also spend a tenth of the time that these imports take.
    gc.disable()
    from gui.crash_log import CrashLog
    from gui.self_test import SelfTest
    from gui.window.main_window import MainWindow

    application = make_application()
    CrashLog(application).install()
    findings = os.environ.get("FAILCAST_SELF_TEST")
    self_test = SelfTest(Path(findings)) if findings else None
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    collector = QTimer(interval=COLLECTION_MS)
    collector.timeout.connect(_collect_garbage)
    collector.start()
    window = MainWindow()
    application.file_requested.connect(window.importer.open_path)
    window.show()
    if self_test:
        self_test.start(window)
    # What exists now lives to the end, so later collections need not pause to look at it.
    gc.freeze()
    QTimer.singleShot(0, window, partial(_begin, window, path))
    status = application.exec()
    collector.stop()
    return status


def make_application() -> Application:
    # Painting calls into Python hundreds of times, and each call waits this long for a worker.
    sys.setswitchinterval(SWITCH_SECONDS)
    application = Application(sys.argv[:1])
    application.setOrganizationName("Failcast")
    application.setApplicationName("Failcast")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("failcast")
    application.setStyle(WheelSafeStyle())
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.png")))
    apply_theme()
    application.styleHints().colorSchemeChanged.connect(lambda: apply_theme())
    return application


def _collect_garbage() -> None:
    """When Python would have. pyqtgraph has such a collector, but is too slow to import first."""
    due = map(operator.gt, gc.get_count(), gc.get_threshold())
    if generations := len(list(takewhile(bool, due))):
        gc.collect(generations - 1)


def _begin(window: "MainWindow", path: str | None) -> None:
    window.files.offer_recovery()
    if path is not None:
        window.importer.open_path(path)
