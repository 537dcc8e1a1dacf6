"""Keeps the mouse wheel from changing a control that lacks the focus."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QAbstractSpinBox, QComboBox, QProxyStyle, QSlider, QTabBar, QWidget

_CONTROLS = (QAbstractSpinBox, QComboBox, QSlider, QTabBar)


class WheelSafeStyle(QProxyStyle):
    """Fusion, with a guard on each control as it is polished.

    An application-wide event filter would call into Python for every event of every object.
    """

    def __init__(self) -> None:
        super().__init__("Fusion")
        self._guard = _Guard(self)

    def polish(self, target: Any) -> Any:
        if isinstance(target, _CONTROLS):
            target.installEventFilter(self._guard)
            if target.focusPolicy() == Qt.FocusPolicy.WheelFocus:
                target.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        return super().polish(target)


class _Guard(QObject):
    def eventFilter(self, control: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.Wheel or not isinstance(control, QWidget):
            return False
        # An ignored event goes on to the parents, and so scrolls the page.
        event.ignore()
        return not control.hasFocus()
