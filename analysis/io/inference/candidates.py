"""Narrowing down the columns that could take a role, and asking when several remain."""

import re
from itertools import permutations

import numpy as np

from analysis.arrays import Floats
from analysis.io.inference.columns import Column
from analysis.io.inference.patterns import accumulates, are_whole
from analysis.io.options import ReadOptions
from analysis.io.questions import Choice, Question, quoted
from analysis.io.source import Remarks
from analysis.wording import listed

MOST_COMPARED = 12
LARGEST_LIKELY_COUNT = 30


def by_numbers(
    found: list[Column], time: Column | None, options: ReadOptions, remarks: Remarks
) -> tuple[Column | None, Column | None]:
    """The time and the count where the headings do not say, so the numbers or the user must."""
    found = without_totals(found)
    if len(found) > 1:
        roles = "the failures" if time else "the time and which the failures"
        raise Question(
            f"The headings do not say which of {names_of(found)} holds {roles}.",
            "Choose with --time-column, --count-column, or both.",
            [*_ways_to_read(found, time), *_as_one_series(found)],
        )
    column, about = found[0], found[0].table.preamble.casefold()
    name, values = quoted(column.name), column.known
    says_counts = bool(re.search(r"failure.?counts?|(failures|faults|defects) per", about))
    says_times = bool(re.search(r"between.failures|failure.times", about) or column.unit)
    whole = are_whole(values)
    if whole and (time or options.time_column is not None or (says_counts and not says_times)):
        remarks.warn(f"{name} was taken to be the number of failures.")
        return time, column
    large = values.size and values.max() > LARGEST_LIKELY_COUNT and (values == 0).mean() < 0.15
    if not time and (says_times or not whole or options.times_are or large):
        if not says_times:
            remarks.warn(f"No heading says what {name} is: it was read as time.")
        return column, None
    number = column.position + 1
    raise Question(
        f"Nothing says whether {name} holds times or counts of failures.",
        f"Choose with --time-column {number} or --count-column {number}.",
        _ways_to_read(found, time),
    )


def _ways_to_read(found: list[Column], time: Column | None) -> list[Choice]:
    names = [column.name for column in found[:4]]
    ways: list[tuple[str | None, ...]] = [(None, name) for name in names]
    if not time:
        both = permutations(names) if len(names) == 2 else ()
        ways = [*both, *ways, *((name, None) for name in names)]
    return [
        Choice(
            ", ".join([f"Time in {first}"] * bool(first) + [f"Counts in {second}"] * bool(second)),
            {"time_column": first, "count_column": second or ""},
        )
        for first, second in ways
    ]


def _as_one_series(found: list[Column]) -> list[Choice]:
    if any(found[0].table.headings):
        return []
    return [Choice("One series, from left to right", {"direction": "wrapped"})]


def only(candidates: list[Column], role: str) -> Column | None:
    if len(candidates) > 1:
        more = ", and its time with --time-column" * (role == "count")
        raise Question(
            f"Several columns could be the {role}: {names_of(candidates)}.",
            f"Choose one with --{role}-column{more}.",
            (Choice(column.name, {f"{role}_column": column.name}) for column in candidates),
        )
    return candidates[0] if candidates else None


def without_totals(columns: list[Column]) -> list[Column]:
    """Without those that are the running total of another."""
    few = [other.numbers for other in columns[:MOST_COMPARED]]
    kept = [each for each in columns if not any(accumulates(each.numbers, parts) for parts in few)]
    return kept or columns


def distinct(columns: list[Column]) -> list[Column]:
    """Without those that repeat another: in another unit, or as its running total."""
    kept: list[Column] = []
    for column in without_totals(columns):
        earlier = map(_shares, kept[:MOST_COMPARED])
        if not any(np.allclose(_shares(column), shares, rtol=1e-3) for shares in earlier):
            kept.append(column)
    return kept


def _shares(column: Column) -> Floats:
    return np.nan_to_num(column.numbers) / float(np.nansum(column.numbers))


def of_same_group(candidates: list[Column], partner: Column) -> list[Column]:
    """Such as "R3 defects" for "R3 hours"."""
    marks = {word for word in partner.heading.key.split() if any(map(str.isdigit, word))}
    return [each for each in candidates if marks and marks <= set(each.heading.key.split())]


def names_of(columns: list[Column]) -> str:
    return listed(quoted(column.name) for column in columns)
