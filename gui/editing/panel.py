"""The data table with its failure-free time, its unit and its filters."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QLineEdit, QTabBar, QWidget

from analysis.data.filters import ToCounts
from analysis.data.record import SECONDS_IN, FailureRecord
from analysis.errors import InputError
from analysis.presentation.dates import Calendar
from analysis.project.project import Project
from analysis.project.updating import with_unit_named
from gui.editing.filter_chain import Chain, FilterChain
from gui.editing.table_edits import set_tail, set_unit, tail_text
from gui.editing.table_view import RecordTable
from gui.layouts import NO_MARGINS, column
from gui.state import AppState
from gui.widgets import Text

ORIGINAL, FILTERED = range(2)


class DataPanel(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._filters: Chain = ()
        self.tabs = QTabBar(drawBase=False)
        self.tabs.setAccessibleName("Data shown")
        self.tabs.addTab("Original (editable)")
        self.tabs.addTab("After filters")
        self.table = RecordTable()
        self.hint = Text("Type a value and press Enter, or paste cells from a spreadsheet.", "note")
        self.notice = Text(tone="caution")
        self.tail, self._tail_label = QLineEdit(), QLabel()
        self._tail_label.setBuddy(self.tail)
        self.tail.setToolTip("Testing done since the last failure. It counts as evidence.")
        self.unit = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.unit.addItems(list(SECONDS_IN))
        self.unit.setToolTip("Names the unit. To convert the values, add a filter.")
        self.unit.setLineEdit(unit_line := QLineEdit(placeholderText="not stated"))
        self.chain = FilterChain()

        self.edit_actions = self.table.actions()
        self.data_actions = list(self.chain.add_actions.values())
        self.group_action = self.chain.add_actions[ToCounts]

        self._fields = QFormLayout(verticalSpacing=2)
        self._fields.addRow(self._tail_label, self.tail)
        self._fields.addRow("Time unit", self.unit)
        parts = self.tabs, self.hint, self.table, self.notice, self._fields, self.chain
        column(*parts, on=self, grow=self.table, spacing=3, margins=NO_MARGINS)

        self.tabs.currentChanged.connect(self._show)
        self.table.edit_requested.connect(self._edit_record)
        self.table.edit_attempted.connect(self._explain_read_only)
        self.tail.editingFinished.connect(self._set_tail)
        unit_line.editingFinished.connect(self._set_unit)
        self.unit.activated.connect(self._set_unit)
        self.chain.chain_requested.connect(self._set_filters)
        state.opened.connect(self._start_afresh)
        state.project_changed.connect(self._follow)
        self._follow()

    def _start_afresh(self) -> None:
        self.table.reset()
        self._follow()
        self.table.scrollToTop()
        if self._state.project and not self._state.project.record.points:
            self.table.select_cell(0, 0)
            self.table.setFocus()

    def _follow(self) -> None:
        project = self._state.project
        filters = project.filters if project else ()
        if filters != self._filters:
            self._filters = filters
            self.tabs.setCurrentIndex(FILTERED if filters else ORIGINAL)
        self.chain.show_project(project)
        self._show()

    def _show(self) -> None:
        project = self._state.project
        self.notice.say("")
        self.setEnabled(project is not None)
        self.tabs.setVisible(bool(self._filters))
        if project is None:
            self.table.show_record(FailureRecord.from_gaps([]), False, range(0))
            return
        editable = self.tabs.currentIndex() == ORIGINAL
        record = project.record if editable else project.filtered
        in_use = range(record.points)
        if record is project.filtered:
            in_use = range((project.first or 1) - 1, project.last or record.points)
        self.table.show_record(record, editable, in_use)
        self._fields.setRowVisible(self.tail, record.kind == "times")
        if (tail := tail_text(record)) != self.tail.text():
            self.tail.setText(tail)
            self.tail.setCursorPosition(0)
        self._tail_label.setText("Observed until" if Calendar.of(record) else "Failure-free time")
        self.unit.setCurrentIndex(self.unit.findText(record.unit or ""))
        self.unit.setEditText(record.unit or "")
        self.hint.setHidden(record.points > 0)
        self.tail.setEnabled(editable)
        self.unit.setEnabled(editable)

    def _set_tail(self) -> None:
        text = self.tail.text()
        if self.tail.isEnabled() and text != tail_text(self.table.records.record):
            self._edit_record("Set failure-free time", lambda record: set_tail(record, text))

    def _set_unit(self) -> None:
        unit = self.unit.currentText().strip() or None
        if self.unit.isEnabled() and unit != self.table.records.record.unit:
            self._edit_record("Set time unit", lambda r: set_unit(r, unit), with_unit_named)

    def _edit_record(
        self,
        name: str,
        edit: Callable[[FailureRecord], FailureRecord],
        take: Callable[[Project, FailureRecord], Project] = Project.with_record,
    ) -> None:
        before = self._state.project
        after = self._apply(name, lambda project: take(project, edit(project.record)))
        if before and after and before.record.start and not after.record.start:
            self.notice.say("The points no longer fall on their dates, so the dates were dropped.")

    def _set_filters(self, name: str, filters: Chain) -> None:
        before = self._state.project
        after = self._apply(name, lambda project: project.with_filters(filters))
        if before and after and before.forecast != after.forecast:
            self.notice.say(
                "Forecast settings that referred to the old unit or points were cleared."
            )

    def _apply(self, name: str, change: Callable[[Project], Project]) -> Project | None:
        if self._state.project is None:
            return None
        try:
            project = change(self._state.project)
        except InputError as error:
            self._show()
            self.notice.say(f"Nothing was changed. {error}")
            return None
        self._state.edit(name, project)
        return project

    def _explain_read_only(self) -> None:
        self.notice.say("These values come from the filters. Edit the data on the Original tab.")
