"""A Table on screen: sortable, selectable by row, with copy and export."""

from functools import lru_cache

from PySide6.QtCore import QItemSelection, QModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QStaticText
from PySide6.QtWidgets import QApplication, QTableView

from analysis.presentation.blocks import Table
from gui.theme import Theme, theme_of
from gui.views import export
from gui.views.colours import colour_of
from gui.views.styles import swatch
from gui.views.table_model import RIGHT, TableModel
from gui.widgets import context_action

PADDING, SWATCH, WIDEST = 6, 18, 420
ROWS_MEASURED = 30


class TableView(QTableView):
    key_selected = Signal(str)
    """The user selected the row with this key."""
    key_activated = Signal(str)
    """By double click or Enter."""
    _too_narrow = Signal(int, int)

    def __init__(self) -> None:
        super().__init__()
        self.rows = TableModel(self)
        self.plotted: tuple[str, ...] | None = None
        """When set, the Model column has each key's colour, filled for these keys."""
        self._selected: str | None = None
        self._following = False
        self.setModel(self.rows)
        self._too_narrow.connect(self.setColumnWidth, Qt.ConnectionType.QueuedConnection)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        header.sortIndicatorChanged.connect(self._restore_selection)
        self.activated.connect(self._activate)
        context_action(self, "&Copy table", self.copy, QKeySequence.StandardKey.Copy)
        context_action(self, "&Export table\u2026", self.export)

    @property
    def block(self) -> Table:
        return self.rows.table

    def show_block(self, table: Table) -> None:
        self._following = True
        reshaped = self.rows.set_table(table)
        self._following = False
        self._restore_selection()
        self.setAccessibleName(f"Table: {table.title}")
        if reshaped:
            self._fit_columns()
            self.updateGeometry()

    def highlight(self, key: str | None) -> None:
        self._selected = key
        self._restore_selection()

    def copy(self) -> None:
        """The rows selected, if there are several; otherwise the whole table."""
        places = sorted(index.row() for index in self.selectionModel().selectedRows())
        rows = [self.rows.order[place] for place in places] if len(places) > 1 else self.rows.order
        QApplication.clipboard().setText(export.table_text(self.block, "\t", rows))

    def export(self) -> None:
        export.save_table(self, self.block, self.rows.order)

    def height_for(self, rows: int) -> int:
        bar = self.horizontalScrollBar().sizeHint().height()
        header = self.horizontalHeader().sizeHint().height()
        return header + rows * self.verticalHeader().defaultSectionSize() + bar + 2

    def sizeHint(self) -> QSize:
        return QSize(300, self.height_for(min(len(self.rows.order), 5)))

    def paintEvent(self, event: QPaintEvent) -> None:
        """In one pass: Qt's way asks Python for seven roles of each cell, too slow for a slider."""
        first, last = self.rowAt(event.rect().top()), self.rowAt(event.rect().bottom())
        if first < 0:
            return
        places = range(first, len(self.rows.order) if last < 0 else last + 1)
        theme, selection = theme_of(self), self.selectionModel()
        current = self.currentIndex().row() if self.hasFocus() else -1
        with QPainter(self.viewport()) as painter:
            for place in places:
                top, width = self.rowViewportPosition(place), self.viewport().width()
                row = QRect(0, top, width, self.rowHeight(place))
                if selection.isRowSelected(place):
                    painter.fillRect(row, QColor(theme.selection))
                elif place % 2:
                    painter.fillRect(row, QColor(theme.stripe))
                if place == current:
                    painter.fillRect(0, top, 2, row.height(), QColor(theme.accent))
            painter.setPen(QColor(theme.text))
            for section in range(len(self.block.columns)):
                self._paint_column(painter, section, places, theme)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.viewport().update()
        rows = [] if self._following else self.selectionModel().selectedRows()
        if len(rows) == 1 and (key := self.rows.key_at(rows[0].row())):
            self._selected = key
            self.key_selected.emit(key)

    def _activate(self, index: QModelIndex) -> None:
        if key := self.rows.key_at(index.row()):
            self.key_activated.emit(key)

    def _restore_selection(self) -> None:
        """The selection follows its key when the rows change places."""
        keys = self.block.row_keys
        if not keys:
            return
        self._following = True
        if self._selected in keys:
            place = self.rows.order.index(keys.index(self._selected))
            if not self.selectionModel().isRowSelected(place):
                self.setAutoScroll(False)
                self.selectRow(place)
                self.setAutoScroll(True)
        else:
            self.clearSelection()
        self._following = False

    def _fit_columns(self) -> None:
        count = len(self.rows.order)
        places = {*range(min(count, ROWS_MEASURED)), *range(max(count - 3, 0), count)}
        advance = self.fontMetrics().horizontalAdvance
        for section, column in enumerate(self.block.columns):
            cells = max((advance(self.rows.text(place, section)) for place in places), default=0)
            width = max(cells + self._indent(section) + 2, advance(column.heading) + 1)
            self.setColumnWidth(section, min(width + 2 * PADDING, WIDEST))

    def _indent(self, section: int) -> int:
        coloured = self.plotted is not None and self.block.columns[section].heading == "Model"
        return SWATCH if coloured else 0

    def _paint_column(self, painter: QPainter, section: int, places: range, theme: Theme) -> None:
        metrics, height = self.fontMetrics(), self.rowHeight(0)
        left, indent = self.columnViewportPosition(section) + PADDING, self._indent(section)
        room = self.columnWidth(section) - 2 * PADDING - indent
        if left > self.viewport().width() or left + indent + room < 0:
            return
        top = self.rowViewportPosition(places[0])
        margin, font = (height - metrics.height()) // 2, self.font().toString()
        at_right, widest = self.rows.alignments[section] == RIGHT, 0
        text_of = self.block.columns[section].text
        for place in places:
            text, width = _laid_out(text_of(self.rows.order[place]), font)
            if width > room:
                widest = max(widest, width)
                shorter = metrics.elidedText(text.text(), Qt.TextElideMode.ElideRight, room)
                text, width = _laid_out(shorter, font)
            painter.drawStaticText(left + indent + (room - width) * at_right, top + margin, text)
            if indent:
                key = self.rows.key_at(place)
                icon = swatch(colour_of(key, theme), key in (self.plotted or ()))
                icon.paint(painter, left, top + height // 2 - 7, 14, 14)
            top += height
        # Columns grow as longer values come into sight, and never shrink, so they hold still.
        needed = min(widest + indent + 2 * PADDING + 2, WIDEST)
        if widest and needed > self.columnWidth(section):
            self._too_narrow.emit(section, needed)


@lru_cache(maxsize=4096)
def _laid_out(text: str, font_name: str) -> tuple[QStaticText, int]:
    """Text ready to draw, and its width. Most cells say the same from one step to the next."""
    font, ready = QFont(), QStaticText(" ".join(text.splitlines()))
    font.fromString(font_name)
    ready.setTextFormat(Qt.TextFormat.PlainText)
    ready.prepare(font=font)
    return ready, round(ready.size().width())
