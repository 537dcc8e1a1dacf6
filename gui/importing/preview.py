"""The file's own cells, under a row in which each column's role is chosen."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from analysis.io.table import Table, cell_text
from gui.importing.roles import KEEP, ROLE_NAMES
from gui.widgets import Choice

ROWS_SHOWN = 200
COLUMNS_SHOWN = 100
LONGEST_CELL = 40


class Preview(QTableWidget):
    role_chosen = Signal(str, str)
    """A column's name and its new role."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview of the file")
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.roles: dict[str, Choice] = {}
        self._table: Table | None = None

    def show_table(self, table: Table | None, roles: dict[str, str]) -> None:
        if table is not self._table:
            self._table, self.roles = table, {}
            self.setRowCount(0)
            self.setColumnCount(0)
            if table is not None:
                self._fill(table, roles)
        for name, choice in self.roles.items():
            choice.set_value(roles.get(name, KEEP))

    def _fill(self, table: Table, roles: dict[str, str]) -> None:
        """The columns in use come first, as a tracker's export may have hundreds."""
        names, height = table.names, min(table.height, ROWS_SHOWN)
        order = list(range(len(names)))
        if len(names) > 6:
            order.sort(key=lambda place: names[place] not in roles)
        del order[COLUMNS_SHOWN:]
        self.setRowCount(height + 1)
        self.setColumnCount(len(order))
        self.setHorizontalHeaderLabels([_short(names[place]) for place in order])
        self.setVerticalHeaderLabels(["Role", *map(str, range(1, height + 1))])
        for column, place in enumerate(order):
            choice = self.roles[names[place]] = Choice(f"Role of {names[place]}", ROLE_NAMES)
            choice.activated.connect(partial(self._choose, names[place]))
            self.setCellWidget(0, column, choice)
            for row, cell in enumerate(table.columns[place][:height], 1):
                item = QTableWidgetItem(_short(cell_text(cell)))
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self.setItem(row, column, item)
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, max(self.columnWidth(column), 140))
        self.resizeRowToContents(0)

    def _choose(self, name: str, _index: int) -> None:
        self.role_chosen.emit(name, self.roles[name].value())


def _short(text: str) -> str:
    text = " ".join(text[: 2 * LONGEST_CELL].split())
    return text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL] + "\N{HORIZONTAL ELLIPSIS}"
