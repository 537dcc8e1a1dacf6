"""The data table with its dates, its unit, its days off and its filters."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QTabBar, QToolButton, QWidget

from analysis.data.days_off import DaysOff
from analysis.data.filters import ChangeUnit, ToCounts
from analysis.data.record import CLOSED, SECONDS_IN, FailureRecord
from analysis.errors import InputError
from analysis.io.values.units import unit_named
from analysis.project.data_sets import with_days_off
from analysis.project.project import Project
from analysis.project.units import can_convert, unit_shown, with_unit_converted, with_unit_named
from gui.dialogs import ask_for_text
from gui.editing.closings import with_bugs_in_step
from gui.editing.date_fields import AsOfField, StartField
from gui.editing.filter_chain import Chain, FilterChain
from gui.editing.table_edits import cell_text, set_tail
from gui.editing.table_view import RecordTable
from gui.layouts import NO_MARGINS, column, row
from gui.state import AppState
from gui.widgets import Text, make_action

ORIGINAL, FILTERED = range(2)


class DataPanel(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._filtered = False
        self._shape: object = None
        self._shown: object = None
        self.tabs = QTabBar(drawBase=False)
        self.tabs.setAccessibleName("Data shown")
        self.tabs.addTab("Original (editable)")
        self.tabs.addTab("After filters")
        self.table = RecordTable()
        self.hint = Text("Type a value and press Enter, or paste cells from a spreadsheet.", "note")
        self.notice = Text(tone="caution")
        self.start, self.as_of, self.tail = StartField(state), AsOfField(state), QLineEdit()
        self.tail.setToolTip("Testing done since the last failure. It counts as evidence.")
        self.unit = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.unit.addItems(list(SECONDS_IN))
        self.unit.setToolTip("Converts the times. No answer changes.")
        self.unit.setLineEdit(unit_line := QLineEdit(placeholderText="not stated"))
        self.rename = QToolButton(autoRaise=True)
        self.rename.setDefaultAction(make_action(self, "Rename\u2026", self._ask_for_unit_name))
        self.rename.setToolTip("Corrects the unit's name, and leaves the numbers as they are.")
        self.days_off = QLineEdit(placeholderText="none")
        self.days_off.setToolTip(
            "They stop the test clock. For example: Sat, Sun, 2026-12-24..2027-01-03"
        )
        self.chain = FilterChain()

        self.edit_actions = self.table.actions()
        self.data_actions = list(self.chain.add_actions.values())
        self.group_action = self.chain.add_actions[ToCounts]

        self._fields = QFormLayout(verticalSpacing=2)
        self._fields.addRow("Start", self.start)
        self._fields.addRow("As of", self.as_of)
        self._fields.addRow("Failure-free time", self.tail)
        self._fields.addRow("Days off", self.days_off)
        self._fields.addRow("Time unit", row(self.unit, self.rename, grow=self.unit, spacing=2))
        self.unit.setAccessibleName("Time unit")
        parts = self.tabs, self.hint, self.table, self.notice, self._fields, self.chain
        column(*parts, on=self, grow=self.table, spacing=3, margins=NO_MARGINS)

        self.tabs.currentChanged.connect(self._show)
        self.table.edit_requested.connect(self._edit_record)
        self.table.edit_attempted.connect(self._explain_read_only)
        self.tail.editingFinished.connect(self._set_tail)
        self.days_off.editingFinished.connect(self._set_days_off)
        unit_line.editingFinished.connect(self._set_unit)
        self.unit.activated.connect(self._set_unit)
        self.chain.chain_requested.connect(self._set_filters)
        state.opened.connect(self._start_afresh)
        state.project_changed.connect(self._follow)
        self._follow()

    def _start_afresh(self) -> None:
        self.table.reset()
        self._shown = None
        self._follow()
        self.table.scrollToTop()
        if self._state.project and not self._state.project.record.points:
            self.table.select_cell(0, 0)
            self.table.setFocus()

    def _follow(self) -> None:
        project = self._state.project
        shape = project and (project.filters, project.days_off)
        shown = project and (project.record, shape, project.first, project.last)
        if project and shown == self._shown:
            return
        self._shown = shown
        self._filtered = project is not None and project.filtered is not project.record
        if shape != self._shape:
            self._shape = shape
            self.tabs.setCurrentIndex(FILTERED if self._filtered else ORIGINAL)
        self.chain.show_project(project)
        self._show()

    def _show(self) -> None:
        project = self._state.project
        self.notice.say("")
        self.setEnabled(project is not None)
        self.tabs.setVisible(self._filtered)
        if project is None:
            self.table.show_record(FailureRecord.from_gaps([]), False, range(0))
            return
        editable = self.tabs.currentIndex() == ORIGINAL
        record = project.record if editable else project.filtered
        in_use = range(record.points)
        if record is project.filtered:
            in_use = range((project.first or 1) - 1, project.last or record.points)
        self.table.show_record(record, editable, in_use)
        self.hint.setHidden(record.points > 0)
        self._show_fields(project)

    def _show_fields(self, project: Project) -> None:
        record, unit = project.record, unit_shown(project) or ""
        dated = record.end is not None
        self._fields.setRowVisible(self.start, record.unit in SECONDS_IN)
        self._fields.setRowVisible(self.as_of, dated)
        self._fields.setRowVisible(self.days_off, project.filtered.end is not None)
        self._fields.setRowVisible(self.tail, record.kind == "times" and not dated)
        self.rename.setVisible(bool(record.unit) and not dated)
        self.tail.setText(cell_text(record.tail))
        self.days_off.setText(project.days_off.describe())
        for field in (self.tail, self.days_off):
            field.setCursorPosition(0)
        self.unit.setCurrentIndex(self.unit.findText(unit))
        self.unit.setEditText(unit)

    def _set_tail(self) -> None:
        text, project = self.tail.text(), self._state.project
        if project and text != cell_text(project.record.tail):
            self._edit_record("Set failure-free time", lambda record: set_tail(record, text))

    def _set_days_off(self) -> None:
        text, project = self.days_off.text(), self._state.project
        if project is None or text == project.days_off.describe():
            return
        if not self._apply("Set days off", lambda p: with_days_off(p, DaysOff.parse(text))):
            self.days_off.setText(text)

    def _set_unit(self) -> None:
        """Converts where the clock can, names a unit that was not stated, and otherwise asks."""
        project, typed = self._state.project, self.unit.currentText().strip()
        unit = unit_named(typed) or typed
        if project is None or unit == (unit_shown(project) or ""):
            return
        if can_convert(project, unit):
            self._apply("Convert time unit", lambda p: with_unit_converted(p, unit))
        elif unit and not project.record.unit and not unit_shown(project):
            self._name_unit(unit)
        else:
            self._show()
            if unit:
                self.chain.propose(ChangeUnit(unit))

    def _ask_for_unit_name(self) -> None:
        if project := self._state.project:
            label = "The numbers stay as they are. They are really in:"
            ask_for_text(self, "Rename the unit", label, project.record.unit or "", self._name_unit)

    def _name_unit(self, name: str) -> None:
        unit = unit_named(name) or name.strip() or None
        self._apply("Name time unit", lambda project: with_unit_named(project, unit))

    def _edit_record(self, name: str, edit: Callable[[FailureRecord], FailureRecord]) -> None:
        def edited(project: Project) -> Project:
            return project.with_record(with_bugs_in_step(project.record, edit(project.record)))

        before, after = self._state.project, self._apply(name, edited)
        if before and after and before.record.start and not after.record.start:
            self.notice.say("The points no longer fall on their dates, so the dates were dropped.")
        elif before and after and before.record.bugs is not None and after.record.bugs is None:
            self.notice.say("The counts no longer match the bugs, so the closings were dropped.")
        elif before and after and _beside_closings(before.record, after.record):
            self.notice.say(f"Open bugs are counted from the column \u201c{CLOSED}\u201d alone.")

    def _set_filters(self, name: str, filters: Chain) -> None:
        self._apply(name, lambda project: project.with_filters(filters))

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


def _beside_closings(before: FailureRecord, after: FailureRecord) -> bool:
    """Whether a column has changed, such as the one that the closings were copied from."""
    closed = before.columns.get(CLOSED)
    return (
        closed is not None
        and closed == after.columns.get(CLOSED)
        and before.columns != after.columns
    )
