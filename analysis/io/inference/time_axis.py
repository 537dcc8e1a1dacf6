"""Doubts about the time axis of counts: a heading may name a time and measure something else."""

import re
from collections import Counter
from itertools import groupby, pairwise

import numpy as np

from analysis.errors import InputError
from analysis.io.inference import patterns
from analysis.io.inference.candidates import names_of
from analysis.io.inference.columns import Column
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.values.headings import Meaning, describe_heading
from analysis.io.values.period_labels import are_unbroken, period_of

SAMPLE = 50
CALENDAR_UNITS = ("days", "weeks", "months", "years")


def without_false_times(columns: list[Column]) -> list[Column]:
    """Without such as "Sales (month)" or "Sick days", unless their numbers step like a clock."""
    return [each for each in columns if not _is_doubtful(each) or _steps_evenly(each)]


def _is_doubtful(column: Column) -> bool:
    heading = column.heading
    has_letter_for_unit = heading.key.split()[-1:] in (["m"], ["s"])
    is_calendar = heading.unit in CALENDAR_UNITS or heading.meaning is Meaning.PERIOD
    # In "Full-time staff" the time only qualifies something else.
    names_time = re.search(r"(?i)time\b|second\b", column.name)
    qualifies = names_time and re.search(r"\w-\w+ \w+$", column.name)
    return heading.is_vague and (is_calendar or has_letter_for_unit or bool(qualifies))


def _steps_evenly(column: Column) -> bool:
    steps = np.diff(column.known)
    return steps.size > 1 and np.median(steps) != 0 and (steps == np.median(steps)).mean() >= 0.6


def is_regular(dates: Column) -> bool:
    """Whether the dates come as a calendar's do, and not as failures do."""
    try:
        days = sorted(dates.taking(dates.rows[:SAMPLE]).moments())
    except InputError:
        return False
    apart = [(after - before).days for before, after in pairwise(days)]
    steps = Counter(30 if 28 <= each <= 31 else each for each in apart)
    is_even = len(days) > 3 and max(steps.values()) >= 0.75 * steps.total()
    return is_even and not steps[0] and len({day.time() for day in days}) <= 2


def doubt_vague_time(column: Column, remarks: Remarks) -> None:
    remarks.warn(
        f"{quoted(column.name)} was taken to be the time of testing. If it is something else, "
        "read each row as one equal interval.",
        "Use --time-column ''.",
    )


def warn_of_unnamed_time(columns: list[Column], remarks: Remarks) -> None:
    numeric = [each for each in columns if each.content == "numbers"]
    rivals = [
        each
        for each in numeric
        if each.heading.meaning is Meaning.UNKNOWN
        and not each.heading.unit
        and patterns.never_falls(each.known)
        and not patterns.numbers_rows(each.known)
    ]
    timed = (Meaning.TIME, Meaning.LENGTH, Meaning.ELAPSED)
    if rivals := rivals + [each for each in numeric if each.heading.meaning in timed]:
        remarks.warn(
            f"No heading names the time. If it is in {names_of(rivals)}, choose that column."
        )


def names_periods(column: Column) -> bool:
    """By its heading, or by cells such as "Jan" or "Sprint 3"."""
    if column.content != "text":
        return False
    cells = [str(cell) for cell in column.cells[:SAMPLE]]
    return (
        column.heading.meaning in (Meaning.PERIOD, Meaning.DATE)
        or all(period_of(cell).month for cell in cells)
        or all(_is_numbered_period(cell) for cell in cells)
    )


def _is_numbered_period(label: str) -> bool:
    heading = describe_heading(label)
    return heading.meaning is Meaning.PERIOD and not heading.is_vague and any(period_of(label))


def check_labels(columns: list[Column], remarks: Remarks) -> None:
    """Intervals named in text are read as equal. Warn unless they show that none is missing."""
    for column in columns:
        if names_periods(column) and not are_unbroken([key for key, _ in groupby(column.cells)]):
            for row, (before, after) in enumerate(pairwise(map(period_of, column.cells)), 1):
                if not after.follows(before) and column.cells[row] != column.cells[row - 1]:
                    remarks.warn(
                        f"At {column.place(row)} goes from {quoted(column.cells[row - 1])} to "
                        f"{quoted(column.cells[row])}. Each row was read as one equal interval: "
                        "if some are missing or longer, give numbers or full dates."
                    )
                    break
