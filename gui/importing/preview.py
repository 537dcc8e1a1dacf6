"""The file's own cells, under each column's role and beside what became of each row."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from analysis.io.account import BEYOND_RECALL, REASONS
from analysis.io.options import ReadOptions
from analysis.io.reading import Attempt
from analysis.io.table import Table, cell_text, filled
from gui.importing.preview_rows import ROWS_SHOWN, PreviewRow, preview_rows, was_put_back
from gui.importing.roles import KEEP, ROLE_NAMES
from gui.widgets import Choice

COLUMNS_SHOWN = 100
LONGEST_CELL = 40
NARROWEST_COLUMN = 140


class Preview(QTableWidget):
    role_chosen = Signal(str, str)
    """A column's name and its new role."""
    row_ticked = Signal(object, bool)
    """A PreviewRow, and whether it is now to be used."""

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
        self.rows: list[PreviewRow] = []
        self._names: tuple[str, ...] | None = None
        self._order: list[int] = []
        self.itemChanged.connect(self._tick)

    def show_attempt(self, result: Attempt, roles: dict[str, str]) -> None:
        understood, grid = result.interpretation, result.grid
        table = understood.table if understood else None
        if understood:
            rows = preview_rows(understood)
        else:
            lines = zip(grid.numbers, grid.rows[:ROWS_SHOWN], strict=False) if grid else ()
            rows = [PreviewRow(number, cells, is_in_table=False) for number, cells in lines]
        with QSignalBlocker(self):
            is_new = (table.names if table else ()) != self._names
            if is_new:
                filters = understood.filters if understood else ()
                self._set_columns(table, [*roles, *(rule.column for rule in filters)])
            if is_new or rows != self.rows:
                self._set_rows(
                    rows, result.options, table is not None and table.numbered == "column"
                )
        for name, choice in self.roles.items():
            choice.set_value(roles.get(name, KEEP))

    def _set_columns(self, table: Table | None, in_use: list[str]) -> None:
        """The columns in use come first, as a tracker's export may have hundreds."""
        names = self._names = table.names if table else ()
        order = list(range(len(names)))
        if len(names) > 6:
            order.sort(key=lambda place: names[place] not in in_use)
        self._order, self.roles = order[:COLUMNS_SHOWN], {}
        headings = [_short(names[place]) for place in self._order] or ["Text"]
        self.setRowCount(0)
        self.setRowCount(1)
        self.setColumnCount(1 + len(headings))
        self.setHorizontalHeaderLabels(["Left out (tick to use)", *headings])
        self.horizontalHeader().setStretchLastSection(not names)
        for column, place in enumerate(self._order, 1):
            choice = self.roles[names[place]] = Choice(f"Role of {names[place]}", ROLE_NAMES)
            choice.activated.connect(partial(self._choose, names[place]))
            self.setCellWidget(0, column, choice)
        self.resizeRowToContents(0)
        self.setRowHidden(0, not names)

    def _set_rows(self, rows: list[PreviewRow], options: ReadOptions, is_turned: bool) -> None:
        self.rows = rows
        self.clearSpans()
        self.setRowCount(1 + len(rows))
        self.setVerticalHeaderLabels(["Role", *(_place(row, is_turned) for row in rows)])
        muted = self.palette().color(QPalette.ColorGroup.Disabled, QPalette.ColorRole.Text)
        for index, row in enumerate(rows, 1):
            self.setItem(index, 0, _fate(row, options))
            texts = [cell_text(row.cells[place]) for place in self._order if row.is_in_table]
            for column in range(1, self.columnCount()):
                item = QTableWidgetItem(_short(texts[column - 1]) if texts else "")
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                if row.reason:
                    item.setForeground(muted)
                self.setItem(index, column, item)
        self.resizeColumnsToContents()
        for column in range(1, self.columnCount()):
            self.setColumnWidth(column, max(self.columnWidth(column), NARROWEST_COLUMN))
        self.setColumnHidden(0, not any(row.reason or was_put_back(row, options) for row in rows))
        for index, row in enumerate(rows, 1):
            if not row.is_in_table:
                self._spread(
                    index, "    ".join(_short(cell_text(c)) for c in filled(row.cells)[:20])
                )

    def _spread(self, index: int, text: str) -> None:
        item = self.item(index, 1)
        assert item
        item.setText(text)
        item.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        if self.columnCount() > 2:
            self.setSpan(index, 1, 1, self.columnCount() - 1)

    def _choose(self, name: str, _index: int) -> None:
        self.role_chosen.emit(name, self.roles[name].value())

    def _tick(self, item: QTableWidgetItem) -> None:
        row = self.rows[item.row() - 1]
        self.row_ticked.emit(row, item.checkState() == Qt.CheckState.Checked)


def _place(row: PreviewRow, is_turned: bool) -> str:
    return f"Column {row.number}" if is_turned and row.reason != "above" else str(row.number)


def _fate(row: PreviewRow, options: ReadOptions) -> QTableWidgetItem:
    is_back = not row.reason and was_put_back(row, options)
    item = QTableWidgetItem(REASONS[row.reason] if row.reason else "put back" * is_back)
    if is_back or (row.reason and row.reason not in BEYOND_RECALL):
        item.setCheckState(Qt.CheckState.Checked if is_back else Qt.CheckState.Unchecked)
        item.setToolTip("Untick to leave this row out" if is_back else "Tick to put this row back")
    return item


def _short(text: str) -> str:
    text = " ".join(text[: 2 * LONGEST_CELL].split())
    return text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL] + "\N{HORIZONTAL ELLIPSIS}"
