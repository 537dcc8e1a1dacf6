"""A small table of numbers to type in, in which a cell may be empty."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from analysis.io.writers import exact_text
from gui.widgets import complain, typed_number

Rows = tuple[dict[str, float], ...]

_ROWS_SHOWN = 7


class NumberGrid(QTableWidget):
    changed = Signal()
    """The user typed another valid value."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(self.editTriggers() | self.EditTrigger.SelectedClicked)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setStretchLastSection(True)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.rows: Rows = ()
        """The filled cells of each row, by heading."""
        self._headings: Sequence[str] = ()
        self.itemChanged.connect(self._take)

    def show_rows(
        self, headings: Sequence[str], labels: Sequence[str], rows: Sequence[Mapping[str, float]]
    ) -> None:
        self._headings = headings
        self.rows = tuple({name: row[name] for name in headings if name in row} for row in rows)
        self.blockSignals(True)
        self.setColumnCount(len(headings))
        self.setRowCount(len(rows))
        self.setVerticalHeaderLabels(labels)
        for column, heading in enumerate(headings):
            self.setHorizontalHeaderItem(column, QTableWidgetItem(heading))
            for row in range(len(rows)):
                if (item := self.item(row, column)) is None:
                    self.setItem(row, column, item := QTableWidgetItem())
                item.setText(self._text(row, column))
        self.blockSignals(False)
        lines = min(len(rows), _ROWS_SHOWN) + 2
        self.setFixedHeight(lines * self.verticalHeader().defaultSectionSize())

    def _text(self, row: int, column: int) -> str:
        value = self.rows[row].get(self._headings[column])
        return "" if value is None else exact_text(value)

    def _take(self, item: QTableWidgetItem) -> None:
        row, heading, text = item.row(), self._headings[item.column()], item.text().strip()
        cells = {name: value for name, value in self.rows[row].items() if name != heading}
        try:
            cells |= {heading: typed_number(text)} if text else {}
        except ValueError as error:
            complain(self, str(error))
            item.setText(self._text(row, item.column()))
            return
        if cells != self.rows[row]:
            self.rows = (*self.rows[:row], cells, *self.rows[row + 1 :])
            self.changed.emit()
