"""The pieces that pages are filled with. Lengths are in pixels, at 96 to the inch."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from analysis.presentation.blocks import HeatMap, Plot
from gui.views.chart import chart_font
from gui.views.pictures import paint_picture

INK, MUTED, ACCENT = "#111820", "#48515d", "#0b4a78"


class Type(NamedTuple):
    size: int
    bold: bool = False
    colour: str = INK
    italic: bool = False

    @property
    def leading(self) -> float:
        return 1.32 * self.size


BODY, CAPTION, NOTE = Type(11), Type(10, bold=True), Type(9, colour=MUTED)


@dataclass(frozen=True, slots=True)
class Words:
    x: float
    top: float
    text: str
    type: Type

    def paint(self, painter: QPainter) -> None:
        painter.setFont(_font(self.type))
        painter.setPen(QColor(self.type.colour))
        painter.drawText(QPointF(self.x, self.top + self.type.size), self.text)


@dataclass(frozen=True, slots=True)
class Fill:
    area: QRectF
    colour: str

    def paint(self, painter: QPainter) -> None:
        painter.fillRect(self.area, QColor(self.colour))


@dataclass(frozen=True, slots=True)
class Figure:
    area: QRectF
    block: Plot | HeatMap
    text_size: float

    def paint(self, painter: QPainter) -> None:
        width = self.area.width() * chart_font().pixelSize() / self.text_size
        paint_picture(painter, self.area, self.block, width)


Mark = Words | Fill | Figure


@dataclass(frozen=True, slots=True)
class Strip:
    """A band across the page that is never split. With no marks, it is only space."""

    height: float
    marks: tuple[Mark, ...] = ()
    keep_with_next: bool = False
    carried_over: tuple["Strip", ...] = ()
    """What goes above it if it opens a page, such as its table's headings."""


@lru_cache(maxsize=4096)
def width_of(text: str, type: Type) -> float:
    return _metrics(type).horizontalAdvance(text)


def wrap(text: str, type: Type, width: float) -> list[str]:
    """Lines no wider than `width`. A word that is too long is broken, never cut."""
    lines: list[str] = []
    for word in text.split():
        if lines and width_of(f"{lines[-1]} {word}", type) <= width:
            lines[-1] += f" {word}"
        elif width_of(word, type) <= width:
            lines.append(word)
        else:
            lines.append(word[0])
            for letter in word[1:]:
                if width_of(lines[-1] + letter, type) > width:
                    lines.append("")
                lines[-1] += letter
    return lines


def line_strips(text: str, type: Type, width: float, keep_with_next: bool = False) -> list[Strip]:
    """A short text stays on one page, and a long one may run on."""
    lines = wrap(text, type, width)
    return [
        Strip(type.leading, (Words(0, 0, line, type),), keep_with_next or number < len(lines))
        for number, line in enumerate(lines, 1)
    ]


@cache
def _font(type: Type) -> QFont:
    font = chart_font(type.bold)
    font.setPixelSize(type.size)
    font.setItalic(type.italic)
    # Unhinted text is as wide on paper as it measures here.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Ligatures would hide words from a PDF reader's search.
    font.setFeature(QFont.Tag("liga"), 0)
    return font


@cache
def _metrics(type: Type) -> QFontMetricsF:
    return QFontMetricsF(_font(type))
