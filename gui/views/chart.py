"""A Plot as one pyqtgraph item, the same on screen and on paper."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QApplication

from analysis.arrays import Floats, floats
from analysis.presentation.blocks import Plot
from gui.theme import LIGHT, Theme
from gui.views.geometry import Frame, full_spans
from gui.views.legend import Entry, lay_out_legend, paint_legend
from gui.views.marks import paint_marks
from gui.views.styles import styles_for
from gui.views.ticks import ticks

Align = Qt.AlignmentFlag
EMPTY = Plot("", "", "", ())
MARGIN, INDENT = 8.0, 18.0


def chart_font(bold: bool = False) -> QFont:
    """Sized in pixels, so that it scales with the rest of the picture on any device."""
    font = QFont(QApplication.font())
    font.setPixelSize(QFontInfo(font).pixelSize())
    font.setBold(bold)
    return font


class Chart(pg.GraphicsWidget):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.plot, self.theme = EMPTY, LIGHT
        self.highlighted: str | None = None
        self.titled = True
        self.zoomed = False
        self._subject: object = None
        self.legend: list[Entry] = []
        self._font, self._title_font = chart_font(), chart_font(bold=True)
        self._metrics = QFontMetricsF(self._font)
        self.box = pg.ViewBox(self, enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.box.sigRangeChangedManually.connect(self._follow_zoom)

    @property
    def frame(self) -> Frame:
        (x, y), size = self.box.viewRange(), self.box.size()
        scales = self.plot.log_y, self.plot.log_x
        return Frame((x[0], x[1]), (y[0], y[1]), size.width(), size.height(), *scales)

    def show_plot(self, plot: Plot, theme: Theme) -> None:
        """A zoom stays for as long as the plot is of the same thing."""
        x, y = full_spans(plot)
        subject, self._subject = self._subject, (plot.x_label, plot.y_label, plot.log_y, x)
        self.plot, self.theme = plot, theme
        self.zoomed = self.zoomed and subject == self._subject
        if not self.zoomed and [list(x), list(y)] != self.box.viewRange():
            self.box.setRange(xRange=x, yRange=y, padding=0)
        self._lay_out()

    def reset_zoom(self) -> None:
        self.zoomed = False
        self.show_plot(self.plot, self.theme)

    def resizeEvent(self, event: object) -> None:
        self._lay_out()

    def paint(self, painter: QPainter, *_: Any) -> None:
        plot, theme, frame = self.plot, self.theme, self.frame
        if plot is EMPTY:
            return
        keys = [each.key for each in plot.series] + [band.key for band in plot.bands]
        styles = styles_for(keys, theme)
        highlighted = self.highlighted if len(styles) > 4 else None
        self._paint_captions(painter)
        painter.save()
        painter.translate(self.box.pos())
        self._paint_axes(painter, frame)
        painter.setClipRect(QRectF(0, 0, frame.width, frame.height), Qt.ClipOperation.IntersectClip)
        paint_marks(painter, plot, frame, styles, theme, highlighted)
        painter.restore()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_legend(painter, self.legend, styles, theme, highlighted)

    def _follow_zoom(self) -> None:
        self.zoomed = True
        self._lay_out()

    def _lay_out(self) -> None:
        line, size = self._metrics.height(), self.size()
        labels = [label for _, label in self._y_ticks(self.frame)]
        widest = max(map(self._metrics.horizontalAdvance, [*labels, "0000"]))
        left = math.ceil(MARGIN + line + 10 + widest)
        width = max(size.width() - left - 3 * MARGIN, 20)
        top = MARGIN + line + 2 if self.titled else 0.0
        corner = QPointF(INDENT + line, top)
        room = max(size.width() - corner.x() - MARGIN, 60)
        self.legend = lay_out_legend(self.plot, self._metrics, corner, room)
        top = math.ceil((self.legend[-1].box.bottom() if self.legend else top) + 6)
        height = max(math.floor(size.height() - top - 2 * line - 12), 20)
        self.box.setGeometry(QRectF(left, top, width, height))
        self.update()

    def _y_ticks(self, frame: Frame) -> list[tuple[float, str]]:
        # From the whole height, as the frame's depends on the room that these labels take.
        return ticks(frame.y, (self.size().height() - 80) / 42, frame.log_y)

    def _paint_captions(self, painter: QPainter) -> None:
        line, size, box = self._metrics.height(), self.size(), self.box.geometry()
        painter.setFont(self._title_font)
        painter.setPen(QColor(self.theme.text))
        room = QRectF(INDENT + line, MARGIN - 2, size.width() - MARGIN - INDENT - line, line + 2)
        fit_text(painter, room, self.plot.title * self.titled, Align.AlignLeft)
        painter.setFont(self._font)
        painter.setPen(QColor(self.theme.muted))
        room = QRectF(box.left(), box.bottom() + line + 7, box.width(), line + 2)
        fit_text(painter, room, self.plot.x_label)
        painter.save()
        painter.translate(MARGIN - 2, box.center().y())
        painter.rotate(-90)
        reach = min(box.center().y(), size.height() - box.center().y())
        fit_text(painter, QRectF(-reach, 0, 2 * reach, line + 2), self.plot.y_label)
        painter.restore()

    def _paint_axes(self, painter: QPainter, frame: Frame) -> None:
        line, lines = self._metrics.height(), []
        advance = self._metrics.horizontalAdvance
        across_ticks = ticks(frame.x, frame.width / 80, frame.log_x, self.plot.x_calendar)
        widest = max((advance(label) for _, label in across_ticks), default=0)
        if widest > 60:
            fewer = frame.width / (1.8 * widest)
            across_ticks = ticks(frame.x, fewer, frame.log_x, self.plot.x_calendar)
        for x, label in _placed(across_ticks, frame.across):
            lines.append(QLineF(x, 0, x, frame.height))
            start = min(x - advance(label) / 2, frame.width + 3 * MARGIN - advance(label) - 3)
            painter.drawText(QPointF(start, frame.height + line + 1), label)
        for y, label in _placed(self._y_ticks(frame), frame.down):
            lines.append(QLineF(0, y, frame.width, y))
            painter.drawText(QPointF(-6 - advance(label), y + line / 3.4), label)
        painter.setPen(QPen(QColor(self.theme.grid), 1))
        painter.drawLines(lines)
        painter.setPen(QPen(QColor(self.theme.border), 1))
        painter.drawLine(QLineF(0, 0, 0, frame.height))
        painter.drawLine(QLineF(0, frame.height, frame.width, frame.height))


def _placed(
    marks: list[tuple[float, str]], to_pixels: Callable[[Floats], Floats]
) -> Iterator[tuple[float, str]]:
    pixels = to_pixels(floats([value for value, _ in marks])).round().tolist()
    return zip(pixels, (label for _, label in marks), strict=True)


def fit_text(painter: QPainter, room: QRectF, text: str, align: Align = Align.AlignHCenter) -> None:
    """Text that is too long is set smaller before any of it is cut."""
    font = painter.font()
    smaller, length = QFont(font), QFontMetricsF(font).horizontalAdvance(text)
    if length > room.width():
        smaller.setPixelSize(max(9, int(font.pixelSize() * room.width() / length)))
        text = QFontMetricsF(smaller).elidedText(text, Qt.TextElideMode.ElideMiddle, room.width())
    painter.setFont(smaller)
    painter.drawText(room, align | Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)
    painter.setFont(font)
