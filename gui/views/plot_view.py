"""Plots and heat maps on screen, with hover values, draggable lines, copy and export."""

from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QSizePolicy, QToolTip, QWidget

from analysis.presentation.blocks import HeatMap, Marker, Plot
from analysis.presentation.numbers import format_number
from analysis.presentation.plot_numbers import as_table
from gui.theme import theme_of
from gui.views import export
from gui.views.chart import EMPTY, Chart
from gui.views.geometry import nearest_point
from gui.views.heat_map import heat_map_lines, paint_heat_map
from gui.views.pictures import picture_bytes, picture_image
from gui.widgets import context_action, plain_tooltip

GRIP_PIXELS = 7
LEAST_HEIGHT = 175


class PlotView(pg.GraphicsView):  # type: ignore[misc]
    marker_dragged = Signal(str, float)
    """A marker's handle and where the pointer is, on every move. Show a new plot to move it."""
    marker_released = Signal(str, float)
    series_clicked = Signal(str)
    plot_clicked = Signal(float)
    """The x of a click inside the axes that took no marker and moved nothing."""

    def __init__(self) -> None:
        self.chart: Chart = Chart()
        super().__init__()
        self.setCentralItem(self.chart)
        self.setMinimumHeight(LEAST_HEIGHT)
        self.setAcceptDrops(False)
        self._dragged: Marker | None = None
        self._pressed_at: QPointF | None = None
        _add_picture_actions(self)
        context_action(self, "Reset &zoom", self.chart.reset_zoom)
        self.show_block(EMPTY)

    @property
    def block(self) -> Plot:
        return self.chart.plot

    def show_block(self, plot: Plot) -> None:
        theme = theme_of(self)
        if theme is not self.chart.theme or self.block is EMPTY:
            self.setBackground(theme.base)
        self.chart.show_plot(plot, theme)
        self.setAccessibleName(f"Plot: {plot.title}")

    def highlight(self, key: str | None) -> None:
        self.chart.highlighted = key
        self.chart.update()

    def sizeHint(self) -> QSize:
        return QSize(400, LEAST_HEIGHT)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.show_block(self.block)
        super().changeEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        _outline_focus(self, self.viewport())

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The plain wheel is left to scroll the page that the plot is on."""
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            event.ignore()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.chart.reset_zoom()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._dragged = self._marker_at(event)
        if self._dragged:
            return
        self._pressed_at = event.position()
        if self.chart.zoomed:
            super().mousePressEvent(event)
        keys = [each.key for each in self.chart.legend if each.box.contains(event.position())]
        if found := nearest_point(self.block, self.chart.frame, *self._inside(event), reach=8):
            keys.append(found[0].key)
        if keys:
            self.series_clicked.emit(keys[0])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragged:
            self.marker_dragged.emit(self._dragged.handle, self._x_of(event))
            return
        super().mouseMoveEvent(event)
        marker = self._marker_at(event)
        if marker:
            self.viewport().setCursor(Qt.CursorShape.SplitHCursor)
        else:
            self.viewport().unsetCursor()
        text = "" if marker or event.buttons() else self._values_at(event)
        QToolTip.showText(event.globalPosition().toPoint(), plain_tooltip(text), self)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        marker, self._dragged = self._dragged, None
        if marker:
            self.marker_released.emit(marker.handle, self._x_of(event))
            return
        super().mouseReleaseEvent(event)
        pressed, self._pressed_at = self._pressed_at, None
        frame, (across, down) = self.chart.frame, self._inside(event)
        still = pressed is not None and (event.position() - pressed).manhattanLength() < GRIP_PIXELS
        if still and 0 <= across <= frame.width and 0 <= down <= frame.height:
            self.plot_clicked.emit(frame.x_at(across))

    def _inside(self, event: QMouseEvent) -> tuple[float, float]:
        corner = self.chart.box.pos()
        return event.position().x() - corner.x(), event.position().y() - corner.y()

    def _x_of(self, event: QMouseEvent) -> float:
        return self.chart.frame.x_at(self._inside(event)[0])

    def _marker_at(self, event: QMouseEvent) -> Marker | None:
        frame, (across, down) = self.chart.frame, self._inside(event)

        def distance(marker: Marker) -> float:
            return abs(float(frame.across(marker.value)) - across)

        near = [each for each in self.block.markers if each.handle and distance(each) < GRIP_PIXELS]
        return min(near, key=distance, default=None) if down >= 0 else None

    def _values_at(self, event: QMouseEvent) -> str:
        plot = self.block
        found = nearest_point(plot, self.chart.frame, *self._inside(event))
        if found is None:
            return ""
        series, index = found
        x = (plot.x_calendar.text if plot.x_calendar else format_number)(series.x[index])
        y = format_number(series.y[index])
        return f"{series.label}\n{plot.x_label}: {x}\n{plot.y_label}: {y}".strip()


class HeatMapView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.block = HeatMap("", (), (), np.empty((0, 0)))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        _add_picture_actions(self)

    def show_block(self, heat_map: HeatMap) -> None:
        self.block = heat_map
        self.setAccessibleName(f"Heat map: {heat_map.title}")
        line = self.fontMetrics().height()
        self.setFixedHeight(int(line * heat_map_lines(heat_map)))
        self.setMinimumWidth(line * (12 + 2 * len(heat_map.column_labels)))
        self.update()

    def paintEvent(self, event: QEvent) -> None:
        with QPainter(self) as painter:
            paint_heat_map(painter, QSizeF(self.size()), self.block, theme_of(self))
        _outline_focus(self, self)


def _outline_focus(view: QWidget, surface: QWidget) -> None:
    """Draws a focus outline, once the user has moved the focus with the keyboard."""
    by_keyboard = view.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
    if by_keyboard and view.hasFocus():
        with QPainter(surface) as painter:
            painter.setPen(QColor(theme_of(view).accent))
            painter.drawRect(surface.rect().adjusted(0, 0, -1, -1))


def _add_picture_actions(view: PlotView | HeatMapView) -> None:
    def copy() -> None:
        QApplication.clipboard().setImage(picture_image(view.block))

    def save(form: str) -> None:
        export.save_as(view, view.block.title, form, partial(picture_bytes, view.block, form))

    def copy_numbers() -> None:
        QApplication.clipboard().setText(export.table_text(as_table(view.block), "\t"))

    def save_numbers() -> None:
        export.save_table(view, as_table(view.block))

    context_action(view, "&Copy picture", copy, QKeySequence.StandardKey.Copy)
    context_action(view, "Save as &PNG\u2026", partial(save, "png"))
    context_action(view, "Save as &SVG\u2026", partial(save, "svg"))
    context_action(view, "Save as P&DF\u2026", partial(save, "pdf"))
    context_action(view, "Copy &numbers", copy_numbers)
    context_action(view, "&Export numbers\u2026", save_numbers)
    view.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
