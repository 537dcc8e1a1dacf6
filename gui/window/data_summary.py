"""What was read and its trend, above the data table."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMessageBox, QPushButton, QWidget

from analysis.data.record import Kind
from analysis.presentation.data import data_summary, trend_verdict
from analysis.presentation.phrases import sentences
from analysis.wording import counted
from gui.editing.panel import DataPanel
from gui.layouts import STRETCH, column, row
from gui.state import AppState
from gui.widgets import Text, plain_tooltip, show_message

KINDS: dict[Kind, str] = {"times": "Times between failures", "counts": "Failure counts"}
LONGEST_NOTE = 130


def _cut(text: str) -> str:
    return text[:LONGEST_NOTE].rsplit(" ", 1)[0] + "\u2026"


class DataSummary(QWidget):
    def __init__(self, state: AppState, review: QAction) -> None:
        super().__init__()
        self._state = state
        self._shown: object = None
        self.summary, self.trend = Text(), Text()
        self.warning, self.note = Text(tone="caution"), Text(tone="note")
        self.more = QPushButton("Read all\u2026", flat=True)
        self.review = QPushButton("Import settings\u2026", flat=True)
        self.panel = DataPanel(state)
        words = self.summary, self.trend, self.warning, self.note
        parts = *words, row(self.review, self.more, STRETCH), self.panel
        column(*parts, on=self, grow=self.panel, spacing=5, margins=(6, 0, 6, 0))
        self.review.clicked.connect(review.trigger)
        review.enabledChanged.connect(self.review.setVisible)
        self.review.setVisible(review.isEnabled())
        self.more.clicked.connect(self._show_all)
        state.project_changed.connect(self._follow)

    def _follow(self) -> None:
        project = self._state.project
        subject = project and (project.selected, project.source, project.ranking.significance)
        if project is None or subject == self._shown:
            return
        self._shown = subject
        record, source, kind = project.selected, project.source, KINDS[project.selected.kind]
        if record is not project.filtered:
            first = project.first or 1
            kind += f", points {first:,} to {first + record.points - 1:,}"
        self.summary.setText(f"{kind}: {data_summary(record).text if record.points else 'none.'}")
        verdict = trend_verdict(record, project.ranking.significance)
        self.trend.say(verdict.text if record.points else "")
        self.trend.set_tone(verdict.tone)
        warnings, notes = (source.warnings, source.notes) if source else ((), ())
        count = f"{counted(len(warnings), 'warning')}. " if len(warnings) > 1 else ""
        texts = {
            self.warning: count + sentences(*warnings),
            self.note: sentences(*notes),
        }
        for label, text in texts.items():
            label.say(text if len(text) <= LONGEST_NOTE else _cut(text))
            label.setToolTip(plain_tooltip(text))
        self.more.setVisible(max(map(len, texts.values())) > LONGEST_NOTE)

    def _show_all(self) -> None:
        if self._state.project and (source := self._state.project.source):
            show_message(
                self,
                "How the data were read",
                "\n\n".join(source.warnings + source.notes),
                QMessageBox.Icon.Information,
            )
