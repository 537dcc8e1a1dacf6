"""Logs that give the date and the time of day in two columns."""

import re
from collections.abc import Sequence
from datetime import datetime, time

from analysis.io.inference.columns import Column
from analysis.io.values.clock import HALF_OF_DAY, TIME_OF_DAY
from analysis.io.values.dates import parse_moment

CLOCK_HEADING = re.compile(
    r"(?:failure |created |found |uhr )?time(?: of day| of failure| found| reported)?|hours?"
)


def is_time_of_day(column: Column) -> bool:
    if not CLOCK_HEADING.fullmatch(column.heading.key) or (column.known > 24).any():
        return False
    return bool(TIME_OF_DAY.fullmatch(str(column.cells[0])))


def _has_halves(column: Column) -> bool:
    """AM and PM, in a column of their own. They may also be a tester's initials."""
    is_named = re.fullmatch(r"|am pm|a p|a m p m|meridiem|ampm", column.heading.key)
    return bool(is_named) and all(HALF_OF_DAY.fullmatch(str(cell)) for cell in column.cells)


def with_time_of_day(days: list[datetime], others: Sequence[Column]) -> list[datetime]:
    column = next(filter(is_time_of_day, others), None)
    if column is None or any(day.time() != time() for day in days):
        return days
    halves = next((each.cells for each in others if _has_halves(each)), [""] * len(days))
    parts = zip(days, column.cells, halves, strict=True)
    texts = (f"{day:%Y-%m-%d} {clock} {half}".strip() for day, clock, half in parts)
    joined = [parse_moment(text, "ymd") for text in texts]
    if None in joined:
        raise column.refusal(joined.index(None), "not a time of day")
    return list(filter(None, joined))
