"""Fitting a table to the page's width: smaller type, then wrapped text, then several parts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from PySide6.QtCore import QRectF

from analysis.presentation.blocks import Table
from gui.reporting.strips import (
    CAPTION,
    INK,
    Fill,
    Mark,
    Strip,
    Type,
    Words,
    line_strips,
    width_of,
    wrap,
)

LARGE, SMALL = Type(10), Type(9)
PADDING = 4.0
STRIPE = "#eff2f5"
WHOLE_UP_TO_ROWS = 12
_NARROW_PROSE, _NARROWEST_PROSE = 150.0, 95.0
_WIDEST_TEXT_GAP = 16.0
_MOST_LINES = 20
_LONGEST_MEASURED = 200


@dataclass(frozen=True)
class _Column:
    heading: str
    cells: Sequence[str]
    is_text: bool
    wraps_at: float = _NARROW_PROSE

    def natural(self, type: Type) -> float:
        """The width at which no cell wraps, nor any word of the heading."""
        longest = sorted(self.cells, key=len)[-_LONGEST_MEASURED:]
        widths = [width_of(cell, type) for cell in longest]
        widths += [width_of(word, type._replace(bold=True)) for word in self.heading.split()]
        return max(widths, default=0) + 2 * PADDING + 0.5

    def least(self, type: Type) -> float:
        return min(self.natural(type), self.wraps_at)


def table_strips(table: Table, width: float) -> Iterator[Strip]:
    columns = [_Column(each.heading, each.all_texts(), each.is_text) for each in table.columns]
    is_prose = len(columns) <= 3 or sum(each.natural(LARGE) for each in columns) <= width
    type = LARGE if is_prose else SMALL
    squeezed = [replace(each, wraps_at=_NARROWEST_PROSE) for each in columns]
    parts = min(_parts(columns, type, width), _parts(squeezed, type, width), key=len)
    for number, part in enumerate(parts, 1):
        title = table.title
        if len(parts) > 1:
            title = f"{title or 'Part'} ({number} of {len(parts)})"
        if number > 1:
            yield Strip(8)
        yield from _part_strips(title, part, type, width, number == len(parts) and bool(table.note))


def _parts(columns: list[_Column], type: Type, width: float) -> list[list[_Column]]:
    """Each part repeats the columns that name the rows."""
    if not columns:
        return []
    naming = 2 if len(columns) > 2 and columns[1].is_text and not columns[0].is_text else 1
    keys, rest = columns[:naming], columns[naming:]
    room = width - sum(each.least(type) for each in keys)
    needs = [each.least(type) for each in rest]
    even_share = sum(needs) / (sum(needs) // room + 1)
    parts, used = [list(keys)], 0.0
    for column, need in zip(rest, needs, strict=True):
        if used and (used + need > room or used >= even_share):
            parts.append(list(keys))
            used = 0.0
        parts[-1].append(column)
        used += need
    return parts


def _widths(columns: list[_Column], type: Type, width: float) -> list[float]:
    least = [each.least(type) for each in columns]
    natural = [each.natural(type) for each in columns]
    bold = type._replace(bold=True)
    roomy = [
        max(need, width_of(each.heading, bold) + 2 * PADDING + 0.5)
        for each, need in zip(columns, natural, strict=True)
    ]
    widths = least
    for wanted in (natural, roomy):
        # Columns that ask for little are satisfied first.
        order = sorted(range(len(columns)), key=lambda i: wanted[i] - widths[i])
        for served, index in enumerate(order):
            fair = max(width - sum(widths), 0) / (len(order) - served)
            widths[index] += min(wanted[index] - widths[index], fair)
    return widths


def _part_strips(
    title: str, columns: list[_Column], type: Type, width: float, has_note: bool
) -> Iterator[Strip]:
    widths = _widths(columns, type, width)
    gap = (width - sum(widths)) / max(len(columns) - 1, 1)
    if all(each.is_text for each in columns):
        gap = min(gap, _WIDEST_TEXT_GAP)
    lefts = [0.0, *accumulate(each + gap for each in widths)]

    def lines_of(texts: Sequence[str], type: Type) -> list[list[str]]:
        return [wrap(text, type, w - 2 * PADDING) for text, w in zip(texts, widths, strict=True)]

    def words(cells: list[list[str]], type: Type) -> Iterator[Mark]:
        for index, lines in enumerate(cells):
            for number, line in enumerate(lines):
                x = lefts[index] + PADDING
                if not columns[index].is_text:
                    x += widths[index] - 2 * PADDING - width_of(line, type)
                if line:
                    yield Words(x, 1.2 + number * type.leading, line, type)

    bold = type._replace(bold=True)
    headings = lines_of([each.heading for each in columns], bold)
    depth = max(map(len, headings))
    headings = [[""] * (depth - len(lines)) + lines for lines in headings]
    height = depth * bold.leading + 4
    rule = Fill(QRectF(0, height - 0.8, width, 0.8), INK)
    head = Strip(height, (*words(headings, bold), rule), keep_with_next=True)
    yield from (*line_strips(title, CAPTION, width, keep_with_next=True), head)

    again = (*line_strips(f"{title}, continued" if title else "Continued", CAPTION, width), head)
    count = len(columns[0].cells)
    for number, texts in enumerate(zip(*(each.cells for each in columns), strict=True), 1):
        cells = lines_of(texts, type)
        keep = count <= WHOLE_UP_TO_ROWS or number < 3 or number >= count - 2
        for start in range(0, max(*map(len, cells), 1), _MOST_LINES):
            piece = [lines[start : start + _MOST_LINES] for lines in cells]
            height = max(*map(len, piece), 1) * type.leading + 2.4
            stripe = [Fill(QRectF(0, 0, width, height), STRIPE)] if number % 2 == 0 else []
            marks = (*stripe, *words(piece, type))
            yield Strip(height, marks, has_note if number == count else keep, again)
