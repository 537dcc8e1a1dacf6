"""A Table as a Qt model that sorts, and formats only the cells in sight."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from analysis.presentation.blocks import Table
from gui.widgets import plain_tooltip

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
# Qt asks for every role of every cell as it paints, and plain numbers compare the fastest.
DISPLAY, TOOLTIP, ALIGNMENT = (
    int(Qt.ItemDataRole.DisplayRole),
    int(Qt.ItemDataRole.ToolTipRole),
    int(Qt.ItemDataRole.TextAlignmentRole),
)
LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table = Table("", ())
        self.order: Sequence[int] = ()
        """The table's row at each place on screen."""
        self.alignments: list[int] = []
        self._sorting = ("", False)

    def set_table(self, table: Table) -> bool:
        """Whether the rows or columns changed in number or name, and not just in their values."""
        order = self._sorted(table)
        reshaped = len(order) != len(self.order) or _headings(table) != _headings(self.table)
        if reshaped:
            self.beginResetModel()
        self.table, self.order = table, order
        self.alignments = [LEFT if column.is_text else RIGHT for column in table.columns]
        if reshaped:
            self.endResetModel()
        elif order:
            last = self.index(len(order) - 1, len(table.columns) - 1)
            self.dataChanged.emit(self.index(0, 0), last)
        return reshaped

    def key_at(self, place: int) -> str:
        return self.table.row_keys[self.order[place]] if self.table.row_keys else ""

    def text(self, place: int, section: int) -> str:
        return self.table.columns[section].text(self.order[place])

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        heading = self.table.columns[column].heading if 0 <= column < self.columnCount() else ""
        self._sorting = heading, order == Qt.SortOrder.DescendingOrder
        self.set_table(self.table)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            return self.text(index.row(), index.column())
        if role == TOOLTIP:
            return plain_tooltip(self.text(index.row(), index.column()))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, ALIGNMENT, TOOLTIP) or orientation != Qt.Orientation.Horizontal:
            return None
        if section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        if role == TOOLTIP:
            return plain_tooltip(column.tooltip)
        return column.heading if role == DISPLAY else self.alignments[section]

    def _sorted(self, table: Table) -> Sequence[int]:
        """Cells with no value go last either way."""
        heading, descending = self._sorting
        if not heading or heading not in _headings(table):
            return table.rows
        values = list(table.columns[_headings(table).index(heading)].values)
        keys = {
            row: (1, 0.0, cell.casefold()) if isinstance(cell, str) else (0, cell, "")
            for row, cell in enumerate(values)
            if isinstance(cell, str) or (cell is not None and not math.isnan(cell))
        }
        present = sorted(keys, key=keys.__getitem__, reverse=descending)
        return present + [row for row in table.rows if row not in keys]


def _headings(table: Table) -> list[str]:
    return [column.heading for column in table.columns]
