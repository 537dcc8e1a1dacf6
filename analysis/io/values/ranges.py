"""Labels that give an interval's start and end, such as "0-10", "(10, 20]" or "Days 8 to 14"."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats
from analysis.io.values.numbers import parse_number
from analysis.io.values.units import unit_named
from analysis.io.values.words import folded

_NUMBER = r"(\d[\d.,]*?)"
_WORD = r"([^\W\d]+\.?)?"
_TO = r"(?:--?|[\u2010-\u2015\u2212\u301c~]|\.\.+|to|bis|a|<=? ?[tx] ?[<\u2264]=?)"
RANGE = re.compile(
    rf"{_WORD} ?[>(\[]? ?{_NUMBER} ?{_WORD} ?{_TO} ?(?:<|\1)? ?{_NUMBER}[)\]]? ?{_WORD}"
)
BRACKETS = re.compile(r"()[(\[\]] ?(\d[\d.]*)() ?[,;] ?(\d[\d.]*) ?[)\]\[] ?([^\W\d]+)?")
LEADING = re.compile(r"^(?:from|von|de|t(?: ?=)?) ?(?=\d)")
UP_TO = re.compile(r"^(?:[<\u2264]=?|up to|under) ?(?=\d)")
LEAST_JOINED = 0.6


@dataclass(frozen=True)
class Ranges:
    """NaN for a cell that is no such label."""

    starts: Floats
    ends: Floats
    unit: str | None

    @property
    def lengths(self) -> Floats:
        return np.round(self.ends - self.starts, 9)


def ranges_in(cells: Sequence[object]) -> Ranges | None:
    """None unless most of the labels join up, which days and months such as 3-10 do not."""
    if len(cells) < 2 or all(_range(cell) is None for cell in cells[:2]):
        return None
    found = [_range(cell) or _single(cell) for cell in cells]
    units = {each[2] for each in found} - {None}
    for step in (0, 1, 0.1, 0.01):
        starts, ends = floats([each[:2] for each in found]).T
        starts[(starts == ends) & (step != 1)] = math.nan
        order = np.argsort(starts)[: np.isfinite(starts).sum()]
        steps = starts[order][1:] - ends[order][:-1]
        # An unreadable label between two others accounts for a break.
        joins = np.isclose(steps, step)
        joined = joins.sum() + joins.any() * min(len(cells) - order.size, (~joins).sum(), 1)
        if steps.size and joined >= LEAST_JOINED * steps.size and len(units) < 2:
            # Days 8 to 14 follow days 1 to 7, and are seven days; so are days 0 to 6.
            widths = np.round(ends - starts, 9)[order]
            starts = starts - step if widths[0] == widths[1] else np.maximum(starts - step, 0)
            return Ranges(starts, ends, units.pop() if units else None)
    return None


def _single(cell: object) -> tuple[float, float, None]:
    """Week 5 between weeks 3-4 and 6-8."""
    number = cell if isinstance(cell, float) else parse_number(str(cell))
    return (math.nan, math.nan, None) if number is None else (number, number, None)


def _range(cell: object) -> tuple[float, float, str | None] | None:
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    text = UP_TO.sub("0-", LEADING.sub("", folded(cell))).replace("時間", "h")
    if not (match := BRACKETS.fullmatch(text) or RANGE.fullmatch(text)):
        return None
    start, end = parse_number(match[2]), parse_number(match[4])
    units = [unit_named(word) for word in match.group(1, 3, 5) if word]
    if start is None or end is None or end < start or None in units:
        return None
    return start, end, units[0] if units else None
