"""Figures that stand under a table and are no part of it."""

from analysis.io.table import Grid, filled, is_value
from analysis.io.values.period_labels import period_of

LONGEST_FOOTER = 6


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
