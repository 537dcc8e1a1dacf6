"""Any blocks, one under another, updated in place while their kinds stay the same."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import compress, pairwise
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QLabel, QMenu, QScrollArea, QSizePolicy, QWidget

from analysis.presentation.blocks import Block, HeatMap, Paragraph, Plot, Table
from gui.views.paragraph_view import ParagraphView
from gui.views.plot_view import LEAST_HEIGHT, HeatMapView, PlotView
from gui.views.table_view import TableView

W = TypeVar("W", bound=QWidget)
Part = Block | str
"""A string is a heading."""
Cell = tuple[int, int, int]
"""A row, a column, and how many columns it spans."""
MOST_ROWS = 30
STACKED_PLOT_HEIGHT = 260


class BlocksView(QScrollArea):
    """A lone plot or table fills the view; more than that scrolls."""

    marker_dragged = Signal(str, float)
    marker_released = Signal(str, float)
    series_clicked = Signal(str)
    plot_clicked = Signal(float)
    offer_taken = Signal(object)
    """Connect it to `AppState.take_offer`."""
    key_selected = Signal(str)
    key_activated = Signal(str)

    def __init__(
        self,
        name: str = "Results",
        plot_height: int = STACKED_PLOT_HEIGHT,
        plots_across: int = 1,
        caption: QLabel | None = None,
    ) -> None:
        """With a `caption`, a plot alone has no title and its note goes there, to save height."""
        super().__init__()
        self.setAccessibleName(name)
        self.setWidgetResizable(True)
        self.setFrameShape(self.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.blocks: tuple[Block, ...] = ()
        self._widgets: list[QWidget] = []
        self._caption, self._plot_height, self._across = caption, plot_height, plots_across
        self._arrangement: object = None
        self._highlighted: str | None = None
        page = QWidget()
        self._grid = QGridLayout(page)
        self._grid.setVerticalSpacing(3)
        self._grid.setHorizontalSpacing(12)
        self._grid.setContentsMargins(8, 4, 8, 0)
        self._spare = QWidget(page)
        self._spare.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        for place in range(plots_across):
            self._grid.setColumnStretch(place, 1)
        self.setWidget(page)
        self.export_menu = QMenu("E&xport", self)
        """Copy and export of every plot and table, for a button."""
        self.export_menu.aboutToShow.connect(self._fill_export_menu)

    def views(self, kind: type[W]) -> list[W]:
        return [widget for widget in self._widgets if isinstance(widget, kind)]

    def show_blocks(self, blocks: Iterable[Block]) -> None:
        self.blocks = tuple(blocks)
        parts = list(_parts(self.blocks))
        if self._caption:
            note = parts.pop() if self._captioned and len(parts) > 1 else None
            self._caption.setText(note.text if isinstance(note, Paragraph) else "")
        alone = sum(not isinstance(part, str | Paragraph) for part in parts) == 1
        fills = [self._show_part(place, part, alone) for place, part in enumerate(parts)]
        self._drop_from(len(parts))
        cells = list(_cells(parts, self._across))[: len(parts)]
        self._arrange(cells, {cell[0] for cell in compress(cells, fills)})

    def show_text(self, text: str) -> None:
        """A note in place of results, such as why there are none."""
        self.show_blocks([Paragraph(text, "note")])

    def highlight(self, key: str | None) -> None:
        self._highlighted = key
        for widget in self._widgets:
            if isinstance(widget, PlotView | TableView):
                widget.highlight(key)

    def move_marker(self, handle: str, value: float) -> None:
        """Show a line where it is being dragged, before anything is worked out again."""
        for view in self.views(PlotView):
            plot = view.block
            lines = (replace(m, value=value) if m.handle == handle else m for m in plot.markers)
            view.show_block(replace(plot, markers=tuple(lines)))

    @property
    def _captioned(self) -> bool:
        return bool(self._caption) and [type(block) for block in self.blocks] == [Plot]

    def _arrange(self, cells: list[Cell], filling: set[int]) -> None:
        """The rows in `filling` share the spare height. What they cannot use goes below all."""
        if (cells, filling) == self._arrangement:
            return
        self._arrangement = cells, filling
        last = 1 + max((row for row, *_ in cells), default=0), 0, 1
        widgets = *self._widgets, self._spare
        for widget, (row, first, span) in zip(widgets, (*cells, last), strict=True):
            self._grid.removeWidget(widget)
            self._grid.addWidget(widget, row, first, 1, span)
        for row in range(self._grid.rowCount()):
            self._grid.setRowStretch(row, row in (filling or {last[0]}))

    def _show_part(self, place: int, part: Part, alone: bool) -> bool:
        """Whether the part takes up spare height."""
        if isinstance(part, Plot):
            plot = self._widget_at(place, PlotView)
            plot.setMinimumHeight(LEAST_HEIGHT if alone else self._plot_height)
            plot.chart.titled = not self._captioned
            plot.show_block(part)
            return True
        if isinstance(part, Table):
            table = self._widget_at(place, TableView)
            table.show_block(part)
            rows = len(table.rows.order)
            full = table.height_for(rows)
            table.setMinimumHeight(table.height_for(min(rows, 6 if alone else MOST_ROWS)))
            table.setMaximumHeight(full if alone else table.minimumHeight())
            return alone and rows > 6
        if isinstance(part, HeatMap):
            self._widget_at(place, HeatMapView).show_block(part)
            return False
        label = self._widget_at(place, ParagraphView)
        label.show_block(Paragraph(part, "conclusion") if isinstance(part, str) else part)
        label.setContentsMargins(0, 8 if isinstance(part, str) and place else 0, 0, 0)
        return False

    def _widget_at(self, place: int, kind: type[W]) -> W:
        if place < len(self._widgets) and isinstance(widget := self._widgets[place], kind):
            return widget
        self._drop_from(place)
        widget = kind()
        if isinstance(widget, PlotView):
            widget.marker_dragged.connect(self.marker_dragged)
            widget.marker_released.connect(self.marker_released)
            widget.series_clicked.connect(self.series_clicked)
            widget.plot_clicked.connect(self.plot_clicked)
            widget.highlight(self._highlighted)
        elif isinstance(widget, TableView):
            widget.key_selected.connect(self.key_selected)
            widget.key_activated.connect(self.key_activated)
            widget.highlight(self._highlighted)
        elif isinstance(widget, ParagraphView):
            widget.setAlignment(Qt.AlignmentFlag.AlignTop)
            widget.offer_taken.connect(self.offer_taken)
        self._widgets.append(widget)
        self._arrangement = None
        widget.setParent(self.widget())
        widget.show()
        self._order_tabbing()
        return widget

    def _order_tabbing(self) -> None:
        """Qt would put each new plot or table after everything else in the window."""
        before = self.previousInFocusChain()
        while before is not None and before is not self and not _takes_tab(before):
            before = before.previousInFocusChain()
        if before is not None and before is not self:
            for first, second in pairwise([before, *filter(_takes_tab, self._widgets)]):
                self.setTabOrder(first, second)

    def _drop_from(self, place: int) -> None:
        for widget in self._widgets[place:]:
            self._grid.removeWidget(widget)
            widget.hide()
            widget.deleteLater()
        del self._widgets[place:]

    def _fill_export_menu(self) -> None:
        menu = self.export_menu
        for submenu in menu.findChildren(QMenu):
            submenu.deleteLater()
        menu.clear()
        views = [w for w in self._widgets if isinstance(w, PlotView | TableView | HeatMapView)]
        for view in views:
            title = view.block.title.replace("&", "&&")
            (menu.addMenu(title) if len(views) > 1 else menu).addActions(view.actions())
        if not views:
            menu.addAction("Nothing to export").setEnabled(False)


def _takes_tab(widget: QWidget) -> bool:
    return bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)


def _cells(parts: list[Part], across: int) -> Iterator[Cell]:
    """Plots that follow one another stand side by side, each over its note."""
    row = place = 0
    while place < len(parts):
        beside: list[Plot] = []
        while len(beside) < across and place < len(parts) and isinstance(p := parts[place], Plot):
            beside.append(p)
            place += 1 + bool(p.note)
        for number, plot in enumerate(beside):
            for line in range(1 + bool(plot.note)):
                yield row + line, number, across // len(beside)
        if not beside:
            yield row, 0, across
            place += 1
        row += 1 + any(plot.note for plot in beside)


def _parts(blocks: Iterable[Block]) -> Iterator[Part]:
    for block in blocks:
        if isinstance(block, Table) and block.title:
            yield block.title
        yield block
        if not isinstance(block, Paragraph) and block.note:
            yield Paragraph(block.note, "note")
