"""A strip over the tabs, for news that should stay until it has been read."""

from collections.abc import Callable, Iterable

from PySide6.QtWidgets import QFrame, QPushButton

from analysis.presentation.blocks import Paragraph
from analysis.presentation.phrases import sentences
from gui.layouts import column, row
from gui.widgets import Text, plain_tooltip

LONGEST_TEXT = 320


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.news, self.caution = Text(), Text(tone="caution")
        self.button, self.dismiss = QPushButton(), QPushButton("Dismiss", flat=True)
        self._slot: Callable[[], object] = self.hide
        texts = column(self.news, self.caution, spacing=2)
        row(texts, self.button, self.dismiss, on=self, grow=texts, margins=(8, 4, 4, 4))
        self.button.clicked.connect(lambda: self._slot())
        self.dismiss.clicked.connect(self.hide)
        self.hide()

    def say(self, paragraphs: Iterable[Paragraph], action: str, slot: Callable[[], object]) -> None:
        paragraphs = tuple(paragraphs)
        for label, cautions in ((self.news, False), (self.caution, True)):
            texts = (each.text for each in paragraphs if (each.tone == "caution") == cautions)
            text = sentences(*texts)
            label.say(text if len(text) <= LONGEST_TEXT else f"{text[: LONGEST_TEXT - 1]}\u2026")
            label.setToolTip(plain_tooltip(text))
        self.button.setText(action)
        self.button.show()
        self._slot = slot
        self.show()
