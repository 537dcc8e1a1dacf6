"""A pivot table's subtotals, which are named for their year or their quarter."""

import re
from collections.abc import Sequence
from itertools import takewhile

from analysis.io.table import Row, cell_text, filled, number_in
from analysis.io.values.period_labels import period_of
from analysis.io.values.words import folded

LONGER_PERIODS = (
    re.compile(r"(?:fy ?)?(?:19|20)\d\d ?[年년]?"),
    re.compile(
        r"(?:\d{4}\W)?(?:q|qtr|qrtl|quarter|quartal|trim|t|第)\.? ?[1-4](?:四半期|\W\d{4})?"
    ),
)
MOST_MONTHS = 600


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
