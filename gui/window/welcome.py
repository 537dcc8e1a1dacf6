"""What the window offers before any data are open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from analysis.io.examples import EXAMPLES
from gui.importing.controller import Importer
from gui.project_files.recent import RecentFiles
from gui.widgets import Text, plain_tooltip

MOST_RECENT = 6
WIDTH = 760


class Welcome(QScrollArea):
    def __init__(self, importer: Importer, recent: RecentFiles, *other_starts: QPushButton) -> None:
        super().__init__()
        self._recent, self._open = recent, importer.open_path
        self.open_button = QPushButton("Open a file\u2026")
        self.open_button.setProperty("primary", True)
        self.open_button.clicked.connect(importer.open_action.trigger)
        self.paste_button = QPushButton("Paste a table")
        self.paste_button.clicked.connect(lambda: importer.paste())
        self.paste_button.setShortcut(QKeySequence(QKeySequence.StandardKey.Paste))
        buttons = QHBoxLayout()
        buttons.setSpacing(10)
        for button in (self.open_button, self.paste_button, *other_starts):
            button.setMinimumSize(150, 36)
            buttons.addWidget(button)
        buttons.addStretch()

        examples = _column("Examples")
        self.example_buttons = []
        for example in EXAMPLES:
            self.example_buttons.append(
                _link(example.title, partial(importer.open_example, example))
            )
            examples.addWidget(self.example_buttons[-1])
            examples.addWidget(Text(example.credit, "note"))
            examples.addSpacing(8)
        examples.addStretch()
        self._lists = QGridLayout()
        self._lists.setHorizontalSpacing(40)
        self._lists.addLayout(examples, 0, 0)
        self._lists.setColumnStretch(0, 1)
        self._lists.setColumnStretch(1, 1)
        self._recent_list = QWidget()

        card = QWidget(maximumWidth=WIDTH)
        column = QVBoxLayout(card)
        column.setSpacing(8)
        column.addStretch(2)
        column.addLayout(_masthead())
        column.addSpacing(20)
        column.addLayout(buttons)
        column.addWidget(
            Text(
                "Or drop a file here: CASRE, SMERFS, CSV, a workbook or a tracker's export.", "note"
            )
        )
        column.addSpacing(24)
        column.addLayout(self._lists)
        column.addStretch(3)
        page = QWidget()
        QHBoxLayout(page).addWidget(card)
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(self.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setFocusProxy(self.open_button)
        recent.changed.connect(self._list_recent)
        self._list_recent()

    def _list_recent(self) -> None:
        self._recent_list.hide()
        self._recent_list.deleteLater()
        self._recent_list = QWidget()
        column = _column("Recent files")
        self.recent_buttons = []
        for path in self._recent.paths()[:MOST_RECENT]:
            name = self.fontMetrics().elidedText(Path(path).name, Qt.TextElideMode.ElideMiddle, 320)
            self.recent_buttons.append(_link(name, partial(self._open, path)))
            self.recent_buttons[-1].setToolTip(plain_tooltip(path))
            column.addWidget(self.recent_buttons[-1])
        if not self.recent_buttons:
            column.addWidget(Text("The files that you open will be listed here.", "note"))
        column.addStretch()
        self._recent_list.setLayout(column)
        self._lists.addWidget(self._recent_list, 0, 1)


def _masthead() -> QHBoxLayout:
    icon, words, row = QLabel(), QVBoxLayout(), QHBoxLayout()
    words.setSpacing(0)
    row.setSpacing(16)
    icon.setPixmap(QApplication.windowIcon().pixmap(64))
    words.addWidget(Text("Failcast", "title"))
    words.addWidget(Text("Find the reliability model that predicts your failures best.", "note"))
    row.addWidget(icon)
    row.addLayout(words, stretch=1)
    return row


def _column(heading: str) -> QVBoxLayout:
    column = QVBoxLayout()
    column.setSpacing(2)
    column.setContentsMargins(0, 0, 0, 0)
    column.addWidget(Text(heading, "heading"))
    column.addSpacing(6)
    return column


def _link(text: str, slot: Callable[[], object]) -> QPushButton:
    button = QPushButton(text.replace("&", "&&"), flat=True)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    button.clicked.connect(lambda: slot())
    return button
