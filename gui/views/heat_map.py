"""Paints a heat map, the same on screen and on paper."""

import math
import re

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from analysis.presentation.blocks import HeatMap
from analysis.presentation.numbers import format_number
from gui.theme import LIGHT, Theme
from gui.views.chart import chart_font, fit_text

Align = Qt.AlignmentFlag
_BEST, _WORST = np.array([21, 85, 150]), np.array([240, 246, 252])
_MOST_LEVEL_HEADINGS = 6
_SLANT = 45


def heat_map_lines(block: HeatMap) -> float:
    """The height that it needs, in lines of text."""
    headings = 5.5 if len(block.column_labels) <= _MOST_LEVEL_HEADINGS else 11
    return headings + 1.9 * len(block.row_labels)


def paint_heat_map(painter: QPainter, size: QSizeF, block: HeatMap, theme: Theme) -> None:
    """The lowest value is the darkest."""
    font = chart_font()
    metrics = QFontMetricsF(font)
    line, (rows, columns) = metrics.height(), block.values.shape
    widest = max(map(metrics.horizontalAdvance, block.row_labels), default=0)
    left = min(widest + 20, size.width() / 3)
    width = (size.width() - left - 8) / max(columns, 1)
    words = re.findall(r"[^\s-]+-?", " ".join(block.column_labels))
    slanted = max(map(metrics.horizontalAdvance, words), default=0) > width
    top = min(10 * line, size.height() - 1.2 * line * rows - 8) if slanted else 0
    top = max(top, 4.6 * line)
    height = (size.height() - top - 8) / max(rows, 1)
    painter.setPen(QColor(theme.text))
    painter.setFont(chart_font(bold=True))
    painter.drawText(QRectF(8, 6, size.width() - 16, line + 2), Align.AlignLeft, block.title)
    painter.setFont(font)
    for row, label in enumerate(block.row_labels):
        text = metrics.elidedText(label, Qt.TextElideMode.ElideRight, left - 12)
        room = QRectF(0, top + row * height, left - 8, height)
        painter.drawText(room, Align.AlignRight | Align.AlignVCenter, text)
    for column, label in enumerate(block.column_labels):
        room = QRectF(left + column * width, 1.5 * line, width, top - 1.6 * line)
        if slanted:
            foot = QPointF(room.center().x(), top - 2)
            _paint_slanted(painter, label, foot, top - 2.2 * line)
        else:
            flags = Align.AlignHCenter | Align.AlignBottom | Qt.TextFlag.TextWordWrap
            painter.drawText(room, flags, label)
    finite = block.values[np.isfinite(block.values)]
    low, spread = (finite.min(), np.ptp(finite) or 1.0) if finite.size else (0.0, 1.0)
    for (row, column), value in np.ndenumerate(block.values):
        share = (value - low) / spread if np.isfinite(value) else 1.0
        cell = QRectF(left + column * width, top + row * height, width - 2, height - 2)
        painter.fillRect(cell, QColor(*(_BEST + share * (_WORST - _BEST)).astype(int).tolist()))
        painter.setPen(QColor(LIGHT.base if share < 0.35 else LIGHT.text))
        text = format_number(float(value), 2)
        if metrics.horizontalAdvance(text) > cell.width():
            text = format_number(float(value), 1)
        fit_text(painter, cell, text)


def _paint_slanted(painter: QPainter, text: str, foot: QPointF, height: float) -> None:
    length = height / math.sin(math.radians(_SLANT))
    metrics = painter.fontMetrics()
    text = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, int(length))
    painter.save()
    painter.translate(foot)
    painter.rotate(_SLANT)
    painter.drawText(QPointF(-metrics.horizontalAdvance(text), 0), text)
    painter.restore()
