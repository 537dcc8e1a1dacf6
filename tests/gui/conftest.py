"""Each test gets its own settings and folders, and fails if it leaves a window open.

pytest-qt already fails a test in which the event loop meets an exception.
"""

import gc

import pytest
from PySide6.QtCore import QEvent, QSettings, QStandardPaths
from PySide6.QtWidgets import QApplication, QToolTip

from gui.project_files import prompts
from gui.state import AppState
from gui.theme import apply_theme
from gui.wheel import WheelSafeStyle
from gui.window.main_window import MainWindow


@pytest.fixture(scope="session")
def application_style(qapp):
    qapp.setStyle(WheelSafeStyle())


@pytest.fixture(autouse=True)
def isolated_application(qapp, application_style, tmp_path_factory, monkeypatch):
    home = tmp_path_factory.mktemp("home")
    qapp.setOrganizationName("Failcast tests")
    qapp.setApplicationName("Failcast")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(home))
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda place: str(home / place.name))
    apply_theme()
    # As in the application: a collection on a worker thread would free Qt objects there.
    gc.disable()
    yield
    QToolTip.hideText()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    leaked = [w for w in qapp.topLevelWidgets() if w.isVisible() and not w.inherits("QTipLabel")]
    for window in leaked:
        window.hide()
    gc.collect(1)
    gc.enable()
    assert not leaked


@pytest.fixture
def state(qapp):
    state = AppState()
    yield state
    state.close()


@pytest.fixture
def settle(qtbot):
    """Call with a state to wait until none of its workers is busy."""
    return lambda state: qtbot.waitUntil(lambda: not state.jobs.busy, timeout=60_000)


@pytest.fixture
def window(qtbot, monkeypatch):
    """The real window, on its welcome page. Unsaved work is discarded without asking."""
    monkeypatch.setattr(prompts, "ask_to_save", lambda *_: prompts.Button.Discard)
    window = MainWindow()
    qtbot.addWidget(window)
    window.resize(1366, 700)
    window.show()
    yield window
    window.state.close()
