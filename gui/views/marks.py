"""Paints what lies inside a plot's axes.

pyqtgraph's own curves use pens of a fixed width in device pixels, which print as hairlines, and
its labels take markup. These are drawn in the frame's pixels, so they scale to any page.
"""

import numpy as np
from pyqtgraph import functions
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from analysis.arrays import Floats
from analysis.presentation.blocks import Band, Marker, Plot, Series
from gui.theme import Theme
from gui.views.geometry import DENSE, Frame, dot_pixels, line_pixels, thinned
from gui.views.styles import Style

BAND_OPACITY = 0.16
HIGHLIGHT_WIDTH = 1.4
_SYMBOLS = (
    ((-2.5, -2.5), (2.5, -2.5), (2.5, 2.5), (-2.5, 2.5)),
    ((0, -4), (3.5, 2.5), (-3.5, 2.5)),
    ((0, -4), (4, 0), (0, 4), (-4, 0)),
    ((0, 4), (3.5, -2.5), (-3.5, -2.5)),
    ((-3, -3), (3, 3), (3, -3), (-3, 3)),
)


def paint_marks(
    painter: QPainter,
    plot: Plot,
    frame: Frame,
    styles: dict[str, Style],
    theme: Theme,
    highlighted: str | None,
) -> None:
    shade = Style(theme.accent).tint(0.08)
    for start, end in plot.shaded:
        left, right = float(frame.across(start)), float(frame.across(end))
        painter.fillRect(QRectF(left, 0, right - left, frame.height), shade)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for band in plot.bands:
        _paint_band(painter, band, frame, styles[band.key])
    for series in sorted(plot.series, key=lambda each: each.key == highlighted):
        style = styles[series.key]
        if series.shape == "points":
            paint_dots(painter, *dot_pixels(series, frame), style, series.key == highlighted)
        elif series.shape == "bars":
            _paint_bars(painter, series, frame, style)
        else:
            pen = style.pen(HIGHLIGHT_WIDTH if series.key == highlighted else 0)
            _paint_line(painter, *line_pixels(series, frame), pen)
    labels: list[QRectF] = []
    for marker in plot.markers:
        _paint_marker(painter, marker, frame, theme, labels)


def paint_dots(painter: QPainter, x: Floats, y: Floats, style: Style, bold: bool) -> None:
    crowded = x.size > DENSE / 4
    if style.symbol and not crowded:
        _paint_symbols(painter, x, y, style, bold)
        return
    pen = QPen(style.tint(0.3 if crowded else 0.8), 3.0 if crowded else 4.6)
    pen.setCapStyle(Qt.PenCapStyle.SquareCap if crowded else Qt.PenCapStyle.RoundCap)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, not crowded)
    painter.setPen(pen)
    painter.drawPoints(_polygon(x, y))
    painter.restore()


def _paint_symbols(painter: QPainter, x: Floats, y: Floats, style: Style, bold: bool) -> None:
    corners = _SYMBOLS[(style.symbol - 1) % len(_SYMBOLS)]
    outline = QPolygonF([QPointF(*corner) for corner in corners])
    painter.setPen(QPen(QColor(style.colour), 2 if bold else 1))
    painter.setBrush(style.tint(1.0 if bold else 0.3))
    for across, down in zip(x.tolist(), y.tolist(), strict=True):
        painter.drawPolygon(outline.translated(across, down))


def _paint_line(painter: QPainter, x: Floats, y: Floats, pen: QPen) -> None:
    painter.save()
    if x.size > DENSE / 4 and np.nansum(np.abs(np.diff(y))) > 10 * DENSE:
        # Stroking a long scribble with a wide pen takes seconds.
        pen.setWidthF(min(pen.widthF(), 1.0))
        pen.setStyle(Qt.PenStyle.SolidLine)
        pen.setCosmetic(painter.paintEngine().type() == painter.paintEngine().Type.Raster)
    painter.setPen(pen)
    for run in _finite_runs(x + y):
        painter.drawPolyline(_polygon(x[run], y[run]))
    painter.restore()


def _paint_band(painter: QPainter, band: Band, frame: Frame, style: Style) -> None:
    x, beyond = frame.across(band.x), frame.height + 1
    # An open end, or zero on a logarithmic axis, reaches the edge of the plot.
    low = np.where(np.isnan(band.low), np.nan, np.nan_to_num(frame.down(band.low), nan=beyond))
    high = np.where(band.high == np.inf, -1, frame.down(band.high))
    low = np.where(band.low == np.inf, np.nan, low)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(style.tint(BAND_OPACITY))
    for run in _finite_runs(x + low + high):
        x_low, y_low = thinned(x[run], low[run], frame.width)
        x_high, y_high = thinned(x[run], high[run], frame.width)
        outline = _polygon(np.append(x_low, x_high[::-1]), np.append(y_low, y_high[::-1]))
        painter.drawPolygon(outline)


def _paint_bars(painter: QPainter, series: Series, frame: Frame, style: Style) -> None:
    x, y = thinned(frame.across(series.x), frame.down(series.y), frame.width)
    width = max(1.0, 0.75 * float(np.diff(x).min(initial=40.0)))
    base = frame.height if frame.log_y else float(frame.down(0.0))
    for across, top in zip(x.tolist(), y.tolist(), strict=True):
        if np.isfinite(across + top):
            bar = QRectF(across - width / 2, top, width, base - top)
            painter.fillRect(bar.normalized(), style.tint(0.55))


def _paint_marker(
    painter: QPainter, marker: Marker, frame: Frame, theme: Theme, labels: list[QRectF]
) -> None:
    """Its label moves down until it clears the earlier `labels`, and is added to them."""
    upright = marker.axis == "x"
    place = float(frame.across(marker.value) if upright else frame.down(marker.value))
    if not 0 <= place <= (frame.width if upright else frame.height):
        return
    style = Style(theme.accent, width=1.4) if marker.handle else Style(theme.muted, (6, 3), 1.2)
    painter.setPen(style.pen())
    painter.drawLine(
        QLineF(place, 0, place, frame.height) if upright else QLineF(0, place, frame.width, place)
    )
    if marker.handle:
        painter.setBrush(QColor(theme.base))
        painter.drawRoundedRect(QRectF(place - 3.5, 2, 7, 18), 3, 3)
    metrics = painter.fontMetrics()
    width = metrics.horizontalAdvance(marker.label)
    if upright:
        fits_on_right = place + width + 10 < frame.width
        corner = QPointF(place + 8 if fits_on_right else place - width - 8, metrics.height())
    else:
        corner = QPointF(8, place - 5 if place > metrics.height() + 5 else place + metrics.height())
    box = QRectF(corner.x(), corner.y() - metrics.ascent(), width, metrics.height())
    while any(map(box.intersects, labels)):
        box.translate(0, metrics.height())
    labels.append(box)
    painter.drawText(QPointF(box.left(), box.top() + metrics.ascent()), marker.label)


def _finite_runs(values: Floats) -> list[slice]:
    edges = np.flatnonzero(np.diff(np.isfinite(values), prepend=False, append=False)).tolist()
    return [slice(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True)]


def _polygon(x: Floats, y: Floats) -> QPolygonF:
    polygon: QPolygonF = functions.create_qpolygonf(x.size)
    if x.size:
        points = functions.ndarray_from_qpolygonf(polygon)
        points[:, 0], points[:, 1] = x, y
    return polygon
