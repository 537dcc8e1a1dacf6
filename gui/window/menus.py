"""The entries of menus that belong to no panel."""

from functools import partial

from PySide6.QtCore import qVersion
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoStack
from PySide6.QtWidgets import QMenu, QWidget

from analysis.version import VERSION
from gui.theme import APPEARANCES, appearance, choose_appearance
from gui.widgets import filled, make_action, show_message


def undo_actions(window: QWidget, history: QUndoStack) -> list[QAction]:
    undo = history.createUndoAction(window, "&Undo")
    redo = history.createRedoAction(window, "&Redo")
    undo.setShortcuts(QKeySequence.StandardKey.Undo)
    redo.setShortcuts(QKeySequence.StandardKey.Redo)
    return [undo, redo]


def appearance_menu(window: QWidget) -> QMenu:
    group = QActionGroup(window)
    for name, text in APPEARANCES.items():
        action = group.addAction(make_action(window, text, partial(choose_appearance, name)))
        action.setCheckable(True)
        action.setChecked(name == appearance())
    return filled(QMenu("&Appearance", window), group.actions())


def about_action(window: QWidget) -> QAction:
    about = make_action(window, "&About Failcast", partial(_show_about, window))
    about.setMenuRole(QAction.MenuRole.AboutRole)
    return about


def _show_about(window: QWidget) -> None:
    text = (
        f"Failcast {VERSION}\nSoftware reliability growth analysis.\n\n"
        f"Built on Qt {qVersion()} and PySide6 (LGPL), pyqtgraph, NumPy and SciPy."
    )
    show_message(window, "About Failcast", text).setIconPixmap(window.windowIcon().pixmap(64))
