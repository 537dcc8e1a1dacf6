"""A label that takes what room there is, and never asks for more."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy

from gui.widgets import Text, plain_tooltip

_FEWEST_LETTERS = 16
"""Cut to fewer, a text says nothing."""


class OneLine(Text):
    def __init__(self, text: str = "", tone: str = "plain") -> None:
        super().__init__(" ", tone)
        self._text = ""
        self.setText(text)
        self.setWordWrap(False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        """QLabel's would lay out and paint the whole page again, at every step of a slider."""
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self.setToolTip(plain_tooltip(text))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        cut = Qt.TextElideMode.ElideMiddle
        shown = self.fontMetrics().elidedText(self.text(), cut, self.width())
        if shown != self.text() and len(shown) < _FEWEST_LETTERS:
            return
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)
