"""A failure record as a Qt table. Cells are formatted only as they come into view."""

import textwrap
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication, QPalette

from analysis.data.record import Cell, FailureRecord
from analysis.presentation.dates import Calendar, format_duration, point_times
from gui.editing.table_edits import cell_text, column_cells, headings
from gui.views.table_model import ROOT, Index

Role = Qt.ItemDataRole

LONGEST_SHOWN = 200
HEADING_WIDTH = 14
NUMBER_ALIGNMENT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


def column_headings(record: FailureRecord) -> tuple[str, ...]:
    """The record's own columns, then the one that follows from them."""
    return (*headings(record), "Date" if Calendar.of(record) else "Total time")


class RecordModel(QAbstractTableModel):
    """A row for each point.

    While it is editable, a blank last row takes a new point. The model changes nothing itself:
    it reports what was typed and is then shown the outcome.
    """

    typed = Signal(int, int, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.editable = False
        self._in_use = range(0)
        self._adopt(FailureRecord.from_gaps([]))

    def show_record(self, record: FailureRecord, editable: bool, in_use: range) -> None:
        """Rows outside `in_use` are dimmed. The selection stays where the columns are the same."""
        if (record, editable, in_use) == (self.record, self.editable, self._in_use):
            return
        old, new = self.rowCount(), record.points + editable
        same_columns = column_headings(record) == self._headings
        if not same_columns:
            self.beginResetModel()
        elif new > old:
            self.beginInsertRows(ROOT, old, new - 1)
        elif new < old:
            self.beginRemoveRows(ROOT, new, old - 1)
        self.editable, self._in_use = editable, in_use
        self._adopt(record)
        if not same_columns:
            self.endResetModel()
        elif new > old:
            self.endInsertRows()
        elif new < old:
            self.endRemoveRows()
        if new:
            self.dataChanged.emit(self.index(0, 0), self.index(new - 1, self.columnCount() - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new - 1)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.record.points + self.editable

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if self.editable and not self._is_derived(index):
            return READ_ONLY | Qt.ItemFlag.ItemIsEditable
        return READ_ONLY

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            cell = self._cell(index)
            steady = self.calendar and not self.calendar.clock
            if self.calendar and steady and index.column() == 0 and isinstance(cell, float):
                return format_duration(cell * self.calendar.step)
            if cell is None or isinstance(cell, str):
                return cell and cell[:LONGEST_SHOWN]
            return f"{cell:.0f}" if 1e6 <= abs(cell) < 1e15 else f"{cell:.7g}"
        if role == Role.EditRole:
            return cell_text(self._cell(index))
        if role == Role.TextAlignmentRole and not isinstance(self._cell(index), str):
            return NUMBER_ALIGNMENT
        if role == Role.ForegroundRole and (
            self._is_derived(index) or index.row() not in self._in_use
        ):
            return QGuiApplication.palette().brush(QPalette.ColorRole.PlaceholderText)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.EditRole or not self.flags(index) & Qt.ItemFlag.ItemIsEditable:
            return False
        if value != self.data(index, Role.EditRole):
            self.typed.emit(index.row(), index.column(), str(value))
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if section < self.record.points else "new"
        heading = self._headings[section]
        heading = heading[:1].upper() + heading[1:]
        if heading.count(" ") == 1 and len(heading) <= 2 * HEADING_WIDTH:
            return heading.replace(" ", "\n")
        return textwrap.fill(heading, HEADING_WIDTH, max_lines=2, placeholder="\u2026")

    def _adopt(self, record: FailureRecord) -> None:
        self.record = record
        self._headings = column_headings(record)
        self._cells = [*column_cells(record), record.ends]
        self.calendar = Calendar.of(record)

    def _cell(self, index: Index) -> Cell:
        if not 0 <= index.row() < self.record.points:
            return None
        if self.calendar and index.column() == len(self._cells) - 1:
            time = point_times(self.record)[index.row()]
            return replace(self.calendar, with_time=True).text(time).removesuffix(" 00:00")
        return self._cells[index.column()][index.row()]

    def _is_derived(self, index: Index) -> bool:
        """A failure's date can be typed, but an interval's follows from the lengths before it."""
        typed_dates = self.calendar and self.record.kind == "times"
        return index.column() == len(self._cells) - 1 and not typed_dates
