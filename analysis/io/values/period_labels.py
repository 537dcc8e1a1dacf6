"""Intervals that are named in text, such as "Week 3", "Jan" or "Q1 2025"."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from analysis.io.values.date_words import month_named
from analysis.io.values.dates import NUMBERED_MONTH
from analysis.io.values.words import folded

LAST_OF_CYCLE = (4, 12, 28, 29, 30, 31, 52, 53)
"""Quarters, months, days and weeks start again at 1 after these."""


class Period(NamedTuple):
    """A part that the label does not give is 0."""

    year: int
    month: int
    number: int

    def follows(self, before: "Period") -> bool:
        if self.month and not self.number:
            return self.month == before.month % 12 + 1
        starts_again = self.number == 1 and before.number in LAST_OF_CYCLE
        return self.number == before.number + 1 or starts_again


def period_of(label: object) -> Period:
    text, month = folded(f"{label:g}" if isinstance(label, float) else str(label))[:60], 0
    if numbered := NUMBERED_MONTH.search(text):
        text, month = text.replace(numbered[0], " ", 1), int(numbered[1] or numbered[2])
    words = re.findall(r"[^\W\d_]+", text)
    month = month or (len(words) == 1 and month_named(words[0])) or 0
    numbers = [int(digits) for digits in re.findall("[0-9]{1,9}", text)]
    years = [number for number in numbers if 1900 < number < 2200]
    others = [number for number in numbers if number not in years]
    number = (others or [0] * bool(month) or years or [0])[-1]
    return Period(years[0] if years else 0, month, number)


def are_consecutive(labels: Sequence[object]) -> bool:
    periods = map(period_of, labels)
    return len(labels) > 1 and all(after.follows(before) for before, after in pairwise(periods))


def run_backwards(labels: Sequence[object]) -> bool:
    periods = map(period_of, labels)
    falls = all(after < before for before, after in pairwise(periods))
    return len(labels) > 2 and (falls or are_consecutive(labels[::-1]) or _rise(labels[::-1]))


def are_unbroken(labels: Sequence[object]) -> bool:
    """Whether labels in two parts, such as "Q4 24" or "27-Jan", step evenly."""
    parts = _parts(labels)
    if not parts or len(parts[0]) < 2 or not _rise(labels):
        return False
    steps = {after[-1] - before[-1] for before, after in pairwise(parts)}
    forward = [step for step in steps if step > 0]
    turns = steps - {*forward}
    return len(forward) == 1 and all(forward[0] - step in LAST_OF_CYCLE for step in turns)


def _parts(labels: Sequence[object]) -> list[tuple[int, ...]]:
    """The numbers and the months in each label, those that change most seldom first."""
    parts: list[list[int]] = []
    for label in labels:
        words = re.findall(r"[0-9]{1,9}|[^\W\d_]{3,}", folded(str(label))[:60])
        months = list(filter(None, map(month_named, words)))
        parts.append(months + [int(word) for word in words if word.isdecimal()])
        if not isinstance(label, str) or not parts[0] or len(parts[-1]) != len(parts[0]):
            return []
    columns = sorted(zip(*parts, strict=True), key=lambda each: len(list(groupby(each))))
    return list(zip(*columns, strict=True))


def _rise(labels: Sequence[object]) -> bool:
    """In any order of their parts. Without a year, December may turn to January."""
    parts = _parts(labels)
    falls = [(before, after) for before, after in pairwise(parts) if after <= before]
    are_turns = all((before[0], after[0]) == (12, 1) for before, after in falls)
    return len(parts) > 2 + 2 * len(falls) and are_turns
