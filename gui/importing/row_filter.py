"""Choosing which rows count, by ticking the values of any column."""

from collections import Counter

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGroupBox, QListWidget, QListWidgetItem, QVBoxLayout

from analysis.io.inference.row_selection import passes
from analysis.io.options import RowFilter
from analysis.io.table import Table, cell_text
from gui.widgets import Choice

MOST_VALUES = 300
VALUE = Qt.ItemDataRole.UserRole


class RowFilterBox(QGroupBox):
    changed = Signal(tuple)
    """The filters of every column."""

    def __init__(self) -> None:
        super().__init__("Rows to count")
        self.column = Choice("Column to filter by", {})
        self.values = QListWidget()
        self.values.setAccessibleName("Values to keep")
        layout = QVBoxLayout(self)
        layout.addWidget(self.column)
        layout.addWidget(self.values)
        self._table: Table | None = None
        self._filters: tuple[RowFilter, ...] = ()
        self.column.activated.connect(self._list_values)
        self.values.itemChanged.connect(self._tick)

    def show_filters(self, table: Table | None, filters: tuple[RowFilter, ...]) -> None:
        if table is self._table and filters == self._filters:
            return
        self._table, self._filters = table, filters
        names = table.names if table else ()
        self.column.set_labels({"": "Choose a column…"} | {name: name[:40] for name in names})
        self.column.set_value(filters[0].column if filters and filters[0].column in names else "")
        self._list_values()

    def _list_values(self) -> None:
        self.values.clear()
        name = self.column.value()
        if not self._table or not name:
            return
        cells = self._table.columns[self._table.names.index(name)]
        for cell, rows in Counter(cells).most_common(MOST_VALUES):
            text = cell_text(cell)
            item = QListWidgetItem(f"{' '.join(text[:60].split()) or '(empty)'}  ({rows:,})")
            item.setData(VALUE, text)
            kept = all(passes(text, rule) for rule in self._filters if rule.column == name)
            item.setCheckState(Qt.CheckState.Checked if kept else Qt.CheckState.Unchecked)
            self.values.addItem(item)

    def _tick(self) -> None:
        name = self.column.value()
        items = [self.values.item(row) for row in range(self.values.count())]
        dropped = tuple(
            item.data(VALUE) for item in items if item.checkState() != Qt.CheckState.Checked
        )
        others = tuple(rule for rule in self._filters if rule.column != name)
        self._filters = (*others, RowFilter(name, dropped, exclude=True)) if dropped else others
        self.changed.emit(self._filters)
