"""Days on which the test clock stands still: days of the week, dates and ranges of dates."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.errors import InputError

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MOST_DATES = 10_000
_FIRST_DAY = np.datetime64("0001-01-01")
_FURTHEST = 4e6
"""In days: beyond the year 9999."""


@dataclass(frozen=True)
class DaysOff:
    weekdays: tuple[int, ...] = ()
    """Monday is 0."""
    ranges: tuple[tuple[date, date], ...] = ()
    """The first and the last day of each. A single date is both."""

    def __post_init__(self) -> None:
        if not set(self.weekdays) <= set(range(7)):
            raise InputError("A day of the week is a number from 0 (Monday) to 6 (Sunday).")
        if len(set(self.weekdays)) == 7:
            raise InputError("Every day of the week is a day off. Leave one for testing.")
        for first, last in self.ranges:
            if last < first:
                raise InputError(f"The days off {first}..{last} end before they begin. Swap them.")
        if sum((last - first).days + 1 for first, last in self.ranges) > MOST_DATES:
            raise InputError(f"There are more than {MOST_DATES:,} days off. Check the years.")

    @classmethod
    def parse(cls, text: str) -> DaysOff:
        """Read a list such as "sat,sun,2026-12-24..2027-01-03"."""
        weekdays: set[int] = set()
        ranges: set[tuple[date, date]] = set()
        for entry in re.findall(r"[^\s,;]+", re.sub(r"\s*\.\.\s*|\s+to\s+", "..", text)):
            if named := _weekdays_named(entry.casefold().removesuffix("s")):
                weekdays.update(named)
                continue
            first, dots, last = entry.partition("..")
            try:
                ranges.add((date.fromisoformat(first), date.fromisoformat(last if dots else first)))
            except ValueError:
                raise InputError(
                    f"\u201c{entry:.40}\u201d is not a day off. Give days of the week, dates and "
                    "ranges, such as Sat, Sun, 2026-05-01, 2026-12-24..2027-01-03."
                ) from None
        return cls(tuple(sorted(weekdays)), tuple(sorted(ranges)))

    def describe(self) -> str:
        """The list that `parse` reads back."""
        dates = (f"{first}..{last}" if last > first else f"{first}" for first, last in self.ranges)
        return ", ".join([*(WEEKDAYS[day][:3] for day in self.weekdays), *dates])

    def __bool__(self) -> bool:
        return bool(self.weekdays or self.ranges)

    def __or__(self, other: DaysOff) -> DaysOff:
        weekdays, ranges = {*self.weekdays, *other.weekdays}, {*self.ranges, *other.ranges}
        return DaysOff(tuple(sorted(weekdays)), tuple(sorted(ranges)))

    @property
    def working_share(self) -> float:
        """The share of an ordinary week that is worked."""
        return 1 - len(set(self.weekdays)) / 7

    def are_worked(self, origin: date, days: Ints) -> Bools:
        """For each number of days after the origin, whether that day is worked."""
        return np.is_busday(np.datetime64(origin) + days, busdaycal=self._working_days)

    def worked_by(self, origin: date, days: Floats) -> Floats:
        """The working days from the origin's midnight to that many calendar days after it."""
        whole = _whole(days)
        before = self._count(origin, whole) - self._count(origin, np.array(0))
        return floats(before + (days - whole) * self.are_worked(origin, whole))

    def days_needed(self, origin: date, worked: Floats) -> Floats:
        """The inverse of `worked_by`. A whole number of days ends when work resumes."""
        whole, first = _whole(worked), np.datetime64(origin)
        day = np.busday_offset(first, whole, "forward", busdaycal=self._working_days)
        return floats((day - first).astype(np.int64) + (worked - whole))

    def _count(self, origin: date, days: Ints) -> Ints:
        until = np.datetime64(origin) + days
        return np.asarray(np.busday_count(_FIRST_DAY, until, busdaycal=self._working_days))

    @cached_property
    def _dates(self) -> tuple[date, ...]:
        spans = (range(first.toordinal(), last.toordinal() + 1) for first, last in self.ranges)
        return tuple(date.fromordinal(day) for span in spans for day in span)

    @property
    def _working_days(self) -> np.busdaycalendar:
        # Not kept, as it cannot be pickled.
        return np.busdaycalendar([day not in self.weekdays for day in range(7)], self._dates)


def _weekdays_named(word: str) -> list[int]:
    if word == "weekend":
        return [5, 6]
    return [d for d, name in enumerate(WEEKDAYS) if len(word) > 1 and name.lower().startswith(word)]


def _whole(days: Floats) -> Ints:
    return np.asarray(np.floor(np.nan_to_num(days).clip(-_FURTHEST, _FURTHEST)), dtype=np.int64)
