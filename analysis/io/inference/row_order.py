"""Gaps and lengths do not show their own order in time, but a column beside them may."""

import re

import numpy as np

from analysis.arrays import Floats, floats
from analysis.errors import InputError
from analysis.io.inference import patterns
from analysis.io.inference.columns import Column
from analysis.io.inference.layout import Layout
from analysis.io.inference.time_axis import names_periods
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.values.headings import Meaning, words_of
from analysis.io.values.period_labels import period_of, run_backwards

RISING = (Meaning.PERIOD, Meaning.ELAPSED, Meaning.TOTAL)
NUMBERING = (Meaning.ROW_NUMBER, Meaning.COUNT)
AMOUNT = re.compile(r"total$|(?:\w+ )?(?:day|week|month|year)s\b")
"""Each row's own total, or days worked or left, may well fall."""
KINDS = words_of(
    "module modules component subsystem package file class feature function area team tester owner "
    "assignee priority severity category type cause system rig product platform screen page "
    "requirement service application project site customer"
)
STAGES = words_of("build version release cycle round run session phase")
SHUFFLED_SHARE = 0.2
"""Fewer dates than this out of order are slips of the keyboard."""


def in_time_order(layout: Layout) -> Column | None:
    """The column that shows the order, with its rows in that order.

    None unless the rows are newest first, or their dates are shuffled.
    """
    if layout.time and _is_newest_first(layout.time, layout):
        return layout.time.taking(layout.time.rows[::-1])
    if layout.times_are != "gaps" or layout.is_plain:
        return None
    for column in sorted(layout.others[:20], key=lambda each: each.content != "dates"):
        if _has_labels_backwards(column):
            return column.taking(column.rows[::-1])
        if len(column.rows) < 4 or (clock := _clock(column)) is None:
            continue
        if patterns.never_falls(clock[::-1]):
            order = np.arange(clock.size)[::-1]
        elif column.content == "dates" and (np.diff(clock) < 0).mean() > SHUFFLED_SHARE:
            order = np.argsort(clock, kind="stable")
        elif patterns.never_falls(clock):
            return None
        else:
            continue
        return column.taking([column.rows[index] for index in order.tolist()])
    return None


def _is_newest_first(time: Column, layout: Layout) -> bool:
    if time.ranges:
        return patterns.never_falls(time.ranges.starts[::-1])
    is_clock = layout.times_are == "cumulative" and time.heading.meaning in RISING
    is_reversed = is_clock and len(time.rows) > 3 and patterns.never_falls(time.numbers[::-1])
    return is_reversed and not time.options.sort


def _has_labels_backwards(column: Column) -> bool:
    """Such as "Week 5", "Week 4", or the names of months."""
    if column.content != "text":
        return False
    return (names_periods(column) or not column.heading.key) and run_backwards(column.cells)


def _clock(column: Column) -> Floats | None:
    """Values that rise with time, if the column holds such."""
    meaning = column.heading.meaning
    if column.content == "dates" and meaning is not Meaning.OTHER_DATE:
        try:
            moments = column.moments()
        except InputError:
            return None
        return floats([(moment - moments[0]).total_seconds() for moment in moments])
    if column.content != "numbers" or (column.heading.key and meaning not in RISING + NUMBERING):
        return None
    if AMOUNT.match(column.heading.key):
        return None
    numbers = column.numbers
    is_numbering = patterns.numbers_rows(numbers) or patterns.numbers_rows(numbers[::-1])
    return numbers if meaning in RISING or is_numbering else None


def warn_of_unordered_rows(layout: Layout, remarks: Remarks) -> None:
    """Counts whose rows are named for things, such as modules, and not for successive times."""
    if not layout.count or layout.times_are != "gaps" or layout.is_plain:
        return
    columns = [*layout.others[:20], *filter(None, [layout.severity])]
    if layout.main.table.is_fixed_form or any(map(_orders_rows, columns)):
        return
    for column in columns:
        is_kind = bool(column.heading.words & KINDS)
        is_name = column.position == 0 and column.content == "text"
        is_name = is_name and not all(any(period_of(cell)) for cell in column.cells)
        if (is_kind or is_name) and len(set(column.cells)) == len(column.cells) > 2:
            remarks.warn(
                f"Each row is one {quoted(column.name)}, and nothing puts the rows in order of "
                "time. They were read as successive intervals: unless they are, the trend and "
                "every forecast are meaningless."
            )
            return


def _orders_rows(column: Column) -> bool:
    if column.content == "numbers":
        return column.heading.meaning in (Meaning.PERIOD, Meaning.ELAPSED)
    return column.content == "dates" or names_periods(column) or bool(column.heading.words & STAGES)
