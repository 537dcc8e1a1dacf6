"""What the window offers before any data are open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QGridLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QWidget,
)

from analysis.io.examples import EXAMPLES
from gui.importing.controller import Importer
from gui.layouts import NO_MARGINS, STRETCH, column, row
from gui.project_files.recent import RecentFiles
from gui.widgets import Text, button, plain_tooltip

MOST_RECENT = 6
WIDTH = 760


class Welcome(QScrollArea):
    def __init__(self, importer: Importer, recent: RecentFiles, *other_starts: QPushButton) -> None:
        super().__init__()
        self._recent, self._open = recent, importer.open_path
        self.open_button = button("Open a file\u2026", importer.open_action.trigger)
        self.open_button.setProperty("primary", True)
        self.paste_button = button("Paste a table", importer.paste)
        self.paste_button.setShortcut(QKeySequence(QKeySequence.StandardKey.Paste))
        starts = self.open_button, self.paste_button, *other_starts
        for start in starts:
            start.setMinimumSize(150, 36)

        examples = _headed("Examples")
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
        hint = "Or drop a file here: CASRE, SMERFS, CSV, a workbook or a tracker's export."
        buttons = row(*starts, STRETCH, spacing=10)
        parts = _masthead(), 20, buttons, Text(hint, "note"), 24, self._lists
        centred = column(*parts, on=card, spacing=8)
        centred.insertStretch(0, 2)
        centred.addStretch(3)
        page = QWidget()
        row(card, on=page)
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
        links = _headed("Recent files")
        self.recent_buttons = []
        for path in self._recent.paths()[:MOST_RECENT]:
            name = self.fontMetrics().elidedText(Path(path).name, Qt.TextElideMode.ElideMiddle, 320)
            self.recent_buttons.append(_link(name, partial(self._open, path)))
            self.recent_buttons[-1].setToolTip(plain_tooltip(path))
            links.addWidget(self.recent_buttons[-1])
        if not self.recent_buttons:
            links.addWidget(Text("The files that you open will be listed here.", "note"))
        links.addStretch()
        self._recent_list.setLayout(links)
        self._lists.addWidget(self._recent_list, 0, 1)


def _masthead() -> QBoxLayout:
    icon = QLabel()
    icon.setPixmap(QApplication.windowIcon().pixmap(64))
    purpose = Text("Find the reliability model that predicts your failures best.", "note")
    words = column(Text("Failcast", "title"), purpose, spacing=0)
    return row(icon, words, grow=words, spacing=16)


def _headed(heading: str) -> QBoxLayout:
    return column(Text(heading, "heading"), 6, spacing=2, margins=NO_MARGINS)


def _link(text: str, slot: Callable[[], object]) -> QPushButton:
    link = button(text.replace("&", "&&"), slot)
    link.setFlat(True)
    link.setCursor(Qt.CursorShape.PointingHandCursor)
    return link
