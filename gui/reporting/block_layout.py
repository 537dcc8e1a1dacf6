"""Sections and their blocks as strips."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby, pairwise

from PySide6.QtCore import QRectF

from analysis.presentation.blocks import HeatMap, Paragraph, Plot, Section, Table
from analysis.presentation.formulas import typeset
from gui.reporting.strips import (
    ACCENT,
    BODY,
    NOTE,
    Figure,
    Fill,
    Mark,
    Strip,
    Type,
    Words,
    line_strips,
    width_of,
    wrap,
)
from gui.reporting.table_layout import table_strips
from gui.views.heat_map import heat_map_lines

HEADING = Type(13, bold=True, colour=ACCENT)
PLOT_HEIGHT = 250.0
_TONES = {
    "headline": Type(15, bold=True),
    "conclusion": BODY._replace(bold=True),
    "note": NOTE,
}
_CAUTION_BAR, _CAUTION_TINT, _CAUTION_INDENT = "#8f4a00", "#fcf1df", 9.0
_FORMULA, _SCRIPT, _FORMULA_INDENT = Type(12), Type(9), 18.0
_GUTTER = 14.0
_MOST_SERIES_IN_HALF = 8


def section_strips(
    section: Section, width: float, plot_height: float = PLOT_HEIGHT
) -> Iterator[Strip]:
    yield Strip(6)
    yield from line_strips(section.title, HEADING, width, keep_with_next=True)
    yield Strip(6, (Fill(QRectF(0, 0, width, 0.8), ACCENT),), keep_with_next=True)
    groups = [list(group) for _, group in groupby(section.blocks, _fits_half_a_page)]
    for blocks, following in pairwise([*groups, []]):
        if _fits_half_a_page(blocks[0]):
            plots = [block for block in blocks if isinstance(block, Plot)]
            for start in range(0, len(plots), 2):
                yield from (_figures(plots[start : start + 2], width, plot_height), Strip(8))
            continue
        for place, block in enumerate(blocks, 1):
            if isinstance(block, Paragraph):
                # A verdict stays on the page of the plot that it is about.
                later = chain(blocks[place:], following)
                shown = next((each for each in later if not isinstance(each, Paragraph)), None)
                for strip in (*_paragraph(block, width), Strip(4)):
                    yield replace(strip, keep_with_next=True) if isinstance(shown, Plot) else strip
            elif isinstance(block, Table):
                yield from table_strips(block, width)
                yield Strip(2, keep_with_next=bool(block.note))
                yield from (*line_strips(block.note, NOTE, width), Strip(8))
            else:
                yield from (_figures([block], width, _height(block, plot_height)), Strip(8))


def _fits_half_a_page(block: object) -> bool:
    return isinstance(block, Plot) and _legend_size(block) <= _MOST_SERIES_IN_HALF


def _legend_size(plot: Plot) -> int:
    return len({each.label for each in plot.series if each.label}) + len(plot.bands)


def _height(block: Plot | HeatMap, plot_height: float) -> float:
    if isinstance(block, HeatMap):
        return min(12.5 * heat_map_lines(block), 600)
    return plot_height + min(4 * _legend_size(block), 200)


def _paragraph(paragraph: Paragraph, width: float) -> list[Strip]:
    type = _TONES.get(paragraph.tone, BODY)
    if paragraph.tone == "formula":
        return list(_formula(paragraph.text, width))
    if paragraph.tone == "signature":
        room_to_sign = Strip(2 * type.leading, keep_with_next=True)
        return [room_to_sign, *line_strips(paragraph.text, type, width)]
    if paragraph.tone != "caution":
        return line_strips(paragraph.text, type, width)
    # The bar still sets a caution apart when the page is printed in grey.
    strips = []
    for line in wrap(paragraph.text, type, width - 2 * _CAUTION_INDENT):
        marks = (
            Fill(QRectF(0, 0, width, type.leading + 0.5), _CAUTION_TINT),
            Fill(QRectF(0, 0, 3, type.leading + 0.5), _CAUTION_BAR),
            Words(_CAUTION_INDENT, 0, line, type),
        )
        strips.append(Strip(type.leading, marks, keep_with_next=True))
    return [*strips[:-1], *(replace(last, keep_with_next=False) for last in strips[-1:])]


def _formula(text: str, width: float) -> Iterator[Strip]:
    marks: list[Mark] = []
    x = _FORMULA_INDENT
    for run in typeset(text):
        type = (_SCRIPT if run.level else _FORMULA)._replace(italic=run.italic)
        if x + width_of(run.text, type) > width:
            yield Strip(1.3 * _FORMULA.leading, tuple(marks), keep_with_next=True)
            marks, x = [], _FORMULA_INDENT
        marks.append(Words(x, _FORMULA.leading - type.size - 4 * run.level, run.text, type))
        x += width_of(run.text, type)
    yield Strip(1.3 * _FORMULA.leading, tuple(marks))


def _figures(blocks: Sequence[Plot | HeatMap], width: float, height: float) -> Strip:
    """Side by side, each with its note under it."""
    each_width = (width + _GUTTER) / len(blocks) - _GUTTER
    marks: list[Mark] = []
    notes = [wrap(block.note, NOTE, each_width) for block in blocks]
    for place, (block, lines) in enumerate(zip(blocks, notes, strict=True)):
        left = place * (each_width + _GUTTER)
        text_size = 9.5 if len(blocks) == 1 else 8.5
        marks.append(Figure(QRectF(left, 0, each_width, height), block, text_size))
        marks += (Words(left, height + n * NOTE.leading, t, NOTE) for n, t in enumerate(lines))
    return Strip(height + max(map(len, notes)) * NOTE.leading, tuple(marks))
