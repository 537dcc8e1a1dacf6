"""A one-line label that elides its text to fit."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy

from gui.widgets import Text, plain_tooltip

_FEWEST_LETTERS = 16
"""A text elided to fewer letters is not drawn."""


class OneLine(Text):
    def __init__(self, tone: str = "plain") -> None:
        super().__init__(" ", tone)
        self._text = ""
        self.setWordWrap(False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        """Repaints only this label: QLabel.setText would lay out the whole page again."""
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
