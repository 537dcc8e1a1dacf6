"""The import dialog: what was understood of a file, and the means to correct it."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QPushButton, QWidget

from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.questions import Question
from analysis.io.reading import Attempt, Reading, attempt
from analysis.presentation.data import data_summary
from analysis.presentation.phrases import sentences
from gui import layouts
from gui.dialogs import dialog_buttons
from gui.importing.preview import Preview
from gui.importing.preview_rows import ROWS_SHOWN, PreviewRow, with_row
from gui.importing.roles import KEEP, roles_in, with_role
from gui.importing.row_filter import RowFilterBox
from gui.importing.settings import SettingsBox
from gui.importing.table_shape import TableShape
from gui.widgets import Text, resize_within_screen
from gui.worker import Worker

MOST_ANSWERS = 8
ANSWERS_IN_A_ROW = 4
KEPT_FOR_ANOTHER_TABLE = ("encoding", "separator", "date_order", "decimal", "language")


class ImportDialog(QDialog):
    chosen = Signal(object)
    """The Reading that the user accepted."""

    def __init__(self, document: Document, first: Attempt, worker: Worker, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {document.name}")
        self._document, self._worker = document, worker
        self.attempt, self._options = first, first.options

        self.summary = Text("", "conclusion")
        self.problem = Text("", "caution")
        self.notes = Text("", "note")
        self.answers: list[QPushButton] = []
        self._answer_grid = QGridLayout()
        self._answer_grid.setColumnStretch(ANSWERS_IN_A_ROW, 1)
        self.shape = TableShape(bool(document.sheets))
        self.preview = Preview()
        self.account = Text()
        self.row_filter = RowFilterBox()
        self.settings = SettingsBox()
        self._lay_out()

        self.shape.changed.connect(self._reshape)
        self.preview.row_ticked.connect(self._put_back)
        self.preview.role_chosen.connect(self._give_role)
        self.row_filter.changed.connect(partial(self._change, "where"))
        self.settings.changed.connect(self._change)
        self._show(first)
        resize_within_screen(self, 1100, 660)
        choices = first.outcome.choices if isinstance(first.outcome, Question) else ()
        if choices and "sheet" in choices[0].changes:
            # One of several sheets is to be chosen, and the first is more help than a blank.
            self._try(choices[0].applied_to(first.options))

    def done(self, result: int) -> None:
        outcome, settled = self.attempt.outcome, self.attempt.options == self._options
        self._worker.stop()
        super().done(result)
        if result == QDialog.DialogCode.Accepted and settled and isinstance(outcome, Reading):
            self.chosen.emit(outcome)

    def _lay_out(self) -> None:
        buttons, self.open_button = dialog_buttons(self, "Open")
        buttons.addButton(QDialogButtonBox.StandardButton.Reset).clicked.connect(
            lambda: self._try(ReadOptions(sheet=self._options.sheet))
        )
        for box in (self.row_filter, self.settings):
            box.setMaximumWidth(24 * self.fontMetrics().height())
        left = layouts.column(self.preview, self.account, grow=self.preview)
        middle = layouts.row(left, layouts.column(self.row_filter, self.settings), grow=left)
        top = self.summary, self.problem, self._answer_grid, self.notes, self.shape
        layouts.column(*top, middle, buttons, on=self, grow=middle)

    def _change(self, field: str, value: Any) -> None:
        self._try(replace(self._options, **{field: value}))

    def _reshape(self, field: str, value: Any) -> None:
        """Another table has other columns, so the choices that name them are forgotten."""
        kept = {name: getattr(self._options, name) for name in KEPT_FOR_ANOTHER_TABLE}
        if field != "sheet":
            kept |= {name: getattr(self._options, name) for name in self.shape.choices}
        self._try(ReadOptions(**kept | {field: value}))

    def _put_back(self, row: PreviewRow, is_used: bool) -> None:
        if understood := self.attempt.interpretation:
            self._try(with_row(self._options, row, understood.table, is_used))

    def _give_role(self, name: str, role: str) -> None:
        before = roles_in(self.attempt).get(name, KEEP)
        self._try(with_role(self._options, name, before, role))

    def _try(self, options: ReadOptions) -> None:
        self._options = options
        self.open_button.setEnabled(False)
        self._worker.start(partial(attempt, self._document, options), self._show)

    def _show(self, result: Attempt) -> None:
        self.attempt = result
        self._show_outcome(result)
        understood, roles = result.interpretation, roles_in(result)
        self.shape.show_attempt(result)
        self.preview.show_attempt(result, roles)
        self.account.say(_account_text(result))
        self.row_filter.show_attempt(result)
        has_hidden = bool(understood and understood.table.hidden)
        has_rejected = bool(understood and understood.remarks.rejected)
        dated = "dates" in roles.values()
        self.settings.show_options(result.options, dated, has_hidden, has_rejected)
        for box in (self.settings, self.row_filter):
            box.setEnabled(understood is not None)

    def _show_outcome(self, result: Attempt) -> None:
        outcome = result.outcome
        if isinstance(outcome, Reading):
            self.summary.say(data_summary(outcome.record).text)
            self.problem.say("\n".join(outcome.warnings))
            self.notes.say(" ".join(outcome.source.notes))
        else:
            is_question = isinstance(outcome, Question)
            self.summary.say(
                "A choice is needed." if is_question else "The data cannot be read yet."
            )
            self.problem.say(str(outcome))
            hint = "Each column's role, and the rows to count, can be chosen below."
            self.notes.say(hint if result.interpretation else "")
        self.open_button.setEnabled(isinstance(outcome, Reading))
        for button in self.answers:
            button.hide()
            button.deleteLater()
        self.answers = []
        choices = outcome.choices if isinstance(outcome, Question) else ()
        for index, choice in enumerate(choices if len(choices) <= MOST_ANSWERS else ()):
            button = QPushButton(choice.label[:60].replace("&", "&&"), autoDefault=False)
            button.clicked.connect(partial(self._try, choice.applied_to(result.options)))
            self._answer_grid.addWidget(button, *divmod(index, ANSWERS_IN_A_ROW))
            self.answers.append(button)


def _account_text(result: Attempt) -> str:
    understood, outcome = result.interpretation, result.outcome
    account = outcome.source.rows if isinstance(outcome, Reading) else None
    is_cut = understood and understood.table.height > ROWS_SHOWN
    extent = f"Shown: the first {ROWS_SHOWN}, and the next that are left out." if is_cut else ""
    return sentences(account.describe() if account else "", extent)
