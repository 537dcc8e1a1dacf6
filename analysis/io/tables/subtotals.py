"""Rows that are no data though nothing calls them totals: a pivot table's years, and footers."""

import re
from collections.abc import Sequence
from itertools import takewhile

from analysis.io.table import Grid, Row, cell_text, filled, is_value, number_in
from analysis.io.values.period_labels import period_of
from analysis.io.values.words import folded

LONGER_PERIODS = (
    re.compile(r"(?:fy ?)?(?:19|20)\d\d ?[年년]?"),
    re.compile(
        r"(?:\d{4}\W)?(?:q|qtr|qrtl|quarter|quartal|trim|t|第)\.? ?[1-4](?:四半期|\W\d{4})?"
    ),
)
MOST_MONTHS = 600
LONGEST_FOOTER = 6


def years_and_quarters(rows: Sequence[Row]) -> list[int]:
    """Those that stand among months, and add up the months before or after them."""
    if len(rows) > MOST_MONTHS:
        return []
    labels = [folded(cell_text(filled(row)[0])) for row in rows]
    amounts = [number_in(filled(row)[-1]) or 0.0 if filled(row)[1:] else 0.0 for row in rows]
    found = []
    for pattern in LONGER_PERIODS:
        marked = {index for index, label in enumerate(labels) if pattern.fullmatch(label)}
        unmarked = set(range(len(rows))) - marked
        for index in marked:
            for side in (range(index + 1, len(rows)), range(index - 1, -1, -1)):
                span = takewhile(unmarked.__contains__, side)
                months = [amounts[row] for row in span if period_of(labels[row]).month]
                if months and (amounts[index] == sum(months) or not filled(rows[index])[1:]):
                    found.append(index)
    return found


def footer_of(grid: Grid, body: list[int]) -> list[int]:
    """A few named figures, such as "Testers, 4", after the only blank line of a longer table."""
    last = body[1:][-LONGEST_FOOTER:]
    start = next(filter(grid.follows_blank, last), None)
    if start is None:
        return []
    footer = body[body.index(start) :]
    above = body[: -len(footer)]
    if len(above) <= len(footer) or any(map(grid.follows_blank, above[1:])):
        return []
    rows = [filled(grid.rows[index]) for index in footer]
    are_named = all(2 <= len(row) <= 3 and not is_value(row[0]) for row in rows)
    return footer if are_named and not any(any(period_of(row[0])) for row in rows) else []
