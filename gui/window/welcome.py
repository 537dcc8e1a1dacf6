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

from analysis.io.examples import EXAMPLES, Example
from gui.importing.controller import Importer
from gui.layouts import NO_MARGINS, STRETCH, column, row
from gui.project_files.recent import RecentFiles
from gui.widgets import Text, button, plain_tooltip
from gui.window.tabs import RELEASE

MOST_RECENT = 6
WIDTH = 960


class Welcome(QScrollArea):
    def __init__(self, importer: Importer, recent: RecentFiles, *other_starts: QPushButton) -> None:
        super().__init__()
        self._recent, self._open = recent, importer.open_path
        self._open_example = importer.open_example
        self.example_buttons: dict[str, QPushButton] = {}
        self.open_button = button("Open a file\u2026", importer.open_action.trigger)
        self.paste_button = button("Paste a table", importer.paste)
        self.paste_button.setShortcut(QKeySequence(QKeySequence.StandardKey.Paste))
        export = button("Open an export\u2026", importer.open_action.trigger)
        ranking = self._job(
            "Which model predicts best?",
            "Open or drop times or counts: CASRE, SMERFS, CSV or a workbook.",
            [self.open_button, self.paste_button, *other_starts],
            [each for each in EXAMPLES if each.place != RELEASE.id],
        )
        release = self._job(
            "Will the release be ready?",
            "Open any tracker's export, or Jira, GitHub, GitLab or Redmine itself.",
            [export, button("Open from a tracker\u2026", importer.tracker_action.trigger)],
            [each for each in EXAMPLES if each.place == RELEASE.id],
        )
        self._lists = QGridLayout()
        self._lists.setHorizontalSpacing(48)
        self._lists.addLayout(ranking, 0, 0, 2, 1)
        self._lists.addLayout(release, 0, 1)
        self._lists.setColumnStretch(0, 1)
        self._lists.setColumnStretch(1, 1)
        self._lists.setRowStretch(1, 1)
        self._recent_list = QWidget()

        card = QWidget(maximumWidth=WIDTH)
        parts = _masthead(), 24, self._lists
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

    def _job(
        self, question: str, hint: str, starts: list[QPushButton], examples: list[Example]
    ) -> QBoxLayout:
        starts[0].setProperty("primary", True)
        for start in starts:
            start.setMinimumHeight(34)
        starts[0].setMinimumWidth(130)
        lead = Text(question, "headline"), Text(hint, "note"), 8, row(*starts, STRETCH, spacing=6)
        job = column(*lead, 14, Text("Examples", "heading"), 4, spacing=2)
        for example in examples:
            link = _link(example.title, partial(self._open_example, example))
            self.example_buttons[example.id] = link
            job.addLayout(column(link, Text(example.credit, "note"), 6, spacing=0))
        job.addStretch()
        return job

    def _list_recent(self) -> None:
        self._recent_list.hide()
        self._recent_list.deleteLater()
        self._recent_list = QWidget()
        links = column(Text("Recent files", "heading"), 4, spacing=2, margins=NO_MARGINS)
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
        self._lists.addWidget(self._recent_list, 1, 1)


def _masthead() -> QBoxLayout:
    icon = QLabel()
    icon.setPixmap(QApplication.windowIcon().pixmap(64))
    purpose = Text("Software reliability, from the failures found in testing.", "note")
    words = column(Text("Failcast", "title"), purpose, spacing=0)
    return row(icon, words, grow=words, spacing=16)


def _link(text: str, slot: Callable[[], object]) -> QPushButton:
    link = button(text.replace("&", "&&"), slot)
    link.setFlat(True)
    link.setCursor(Qt.CursorShape.PointingHandCursor)
    return link
