"""Starts the window."""

import gc
import signal
import sys
from functools import partial

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from analysis.version import VERSION
from gui.crash_log import CrashLog
from gui.theme import apply_theme
from gui.window.main_window import MainWindow
from resources import RESOURCES

SWITCH_SECONDS = 0.0005


def run(path: str | None) -> int:
    application = make_application()
    CrashLog(application).install()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Left to itself, Python could collect on a worker thread and free Qt objects there.
    collector = GarbageCollector(interval=1.0)
    window = MainWindow()
    window.show()
    # What exists now lives to the end, so later collections need not pause to look at it.
    gc.freeze()
    QTimer.singleShot(0, window, partial(_begin, window, path))
    status = application.exec()
    collector.timer.stop()
    return status


def make_application() -> QApplication:
    # Painting calls into Python hundreds of times, and each call waits this long for a worker.
    sys.setswitchinterval(SWITCH_SECONDS)
    application = QApplication(sys.argv[:1])
    application.setOrganizationName("Failcast")
    application.setApplicationName("Failcast")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("failcast")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(RESOURCES / "icon.png")))
    apply_theme()
    application.styleHints().colorSchemeChanged.connect(lambda: apply_theme())
    return application


def _begin(window: MainWindow, path: str | None) -> None:
    window.files.offer_recovery()
    if path is not None:
        window.importer.open_path(path)
