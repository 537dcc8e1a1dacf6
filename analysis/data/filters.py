"""Filters: steps that turn one record into another and leave the original as it was."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

import numpy as np

from analysis.arrays import Floats
from analysis.data.cleanup import remove_idle_days
from analysis.data.clock import Clock
from analysis.data.conversion import to_counts, to_times
from analysis.data.days_off import WEEKDAYS
from analysis.data.record import CLOSED, SECONDS_IN, FailureRecord, observed_values
from analysis.data.severity import keep_severities
from analysis.errors import InputError

Formula = Literal["a*x+b", "(a*x)^b", "ln(a*x+b)", "exp(a*x+b)"]


class Filter(ABC):
    @abstractmethod
    def apply(self, record: FailureRecord) -> FailureRecord: ...

    @abstractmethod
    def describe(self) -> str:
        """One line with all that is needed to set the filter up again."""


def apply_filters(record: FailureRecord, filters: Iterable[Filter]) -> FailureRecord:
    for number, step in enumerate(filters, 1):
        # A table that is still empty has nothing to filter.
        if record.points == 0:
            break
        try:
            record = step.apply(record)
        except InputError as error:
            raise InputError(f"Filter {number} ({step.describe()}): {error}") from error
    return record


@dataclass(frozen=True)
class Transform(Filter):
    """A formula on each time between failures, or on each interval's count or length."""

    formula: Formula = "a*x+b"
    a: float = 1.0
    b: float = 0.0
    on_lengths: bool = False
    """For counts: change the interval lengths and not the numbers of failures."""

    def apply(self, record: FailureRecord) -> FailureRecord:
        if record.kind == "counts" and not self.on_lengths:
            # The counts are no longer bugs that can be closed.
            return replace(_with_values(record, self._of(record.counts)), bugs=None)
        # Only a shift leaves the values in their unit.
        unit = record.unit if self.formula == "a*x+b" and self.a == 1 else None
        lengths = self._of(record.lengths)
        after = replace(record, lengths=lengths, tail=self._tail(record.tail), unit=unit)
        if record.test_clock and self.formula == "a*x+b" and self.b == 0 and self.a > 0:
            return replace(after, clock=record.test_clock.scaled(1 / self.a))
        return _on_dates_of(record, after, linear=False)

    def describe(self) -> str:
        target = ", on interval lengths" if self.on_lengths else ""
        return f"{self.formula} with a = {self.a:.15g}, b = {self.b:.15g}{target}"

    def _of(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            if self.formula == "(a*x)^b":
                return (self.a * x) ** self.b
            line = self.a * x + self.b
            if self.formula == "a*x+b":
                return line
            return np.log(line) if self.formula == "ln(a*x+b)" else np.exp(line)

    def _tail(self, tail: float) -> float:
        """The tail says that the next gap is longer, which only a rising formula keeps true."""
        if tail == 0:
            return 0.0
        if (self.b if self.formula == "(a*x)^b" else self.a) <= 0:
            raise InputError(
                "This formula does not rise with x, so the failure-free time at the end would "
                "lose its meaning. Set that time to 0 first."
            )
        return float(np.fmax(self._of(np.array(tail)), 0.0))


@dataclass(frozen=True)
class ChangeUnit(Filter):
    unit: str = "hours"
    factor: float | None = None
    """How many of the present unit make one new unit; None where both are clock units."""

    def apply(self, record: FailureRecord) -> FailureRecord:
        clock = None
        if record.unit in SECONDS_IN and self.unit in SECONDS_IN:
            clock = SECONDS_IN[self.unit] / SECONDS_IN[record.unit]
        factor = clock if self.factor is None else self.factor
        if factor is None or not 0 < factor < np.inf:
            raise InputError(
                f"Say how many {record.unit or 'of the present time units'} make one of the new "
                "unit, as a number above zero."
            )
        with np.errstate(over="ignore"):
            lengths = record.lengths / factor
        after = replace(record, lengths=lengths, tail=record.tail / factor, unit=self.unit)
        if record.test_clock is None:
            return replace(after, start=None)
        as_named = record.uneven_clock is None and factor == clock
        return after if as_named else replace(after, clock=record.test_clock.scaled(factor))

    def describe(self) -> str:
        factor = "" if self.factor is None else f", dividing by {self.factor:.15g}"
        return f"Time in {self.unit}{factor}"


@dataclass(frozen=True)
class Smooth(Filter):
    """The Hann window. With the ends repeated it keeps the total."""

    def apply(self, record: FailureRecord) -> FailureRecord:
        padded = np.pad(observed_values(record), 1, mode="edge")
        smoothed = padded[:-2] / 4 + padded[1:-1] / 2 + padded[2:] / 4
        return _on_dates_of(record, _with_values(record, smoothed))

    def describe(self) -> str:
        return "Hann smoothing (1/4, 1/2, 1/4)"


@dataclass(frozen=True)
class Round(Filter):
    """To the nearest whole number, with halves going up as they do in a spreadsheet."""

    def apply(self, record: FailureRecord) -> FailureRecord:
        rounded = _with_values(record, np.floor(observed_values(record) + 0.5))
        return _on_dates_of(record, replace(rounded, tail=np.floor(record.tail + 0.5)))

    def describe(self) -> str:
        return "Round to whole numbers"


@dataclass(frozen=True)
class KeepSeverities(Filter):
    severities: tuple[str, ...] = ()

    def apply(self, record: FailureRecord) -> FailureRecord:
        return keep_severities(record, self.severities)

    def describe(self) -> str:
        return f"Keep severity {', '.join(self.severities)}"


@dataclass(frozen=True)
class ToCounts(Filter):
    length: float | None = None
    intervals: int | None = None
    """The number of equal intervals, where no length is given."""

    def apply(self, record: FailureRecord) -> FailureRecord:
        return to_counts(record, self.length, self.intervals)

    def describe(self) -> str:
        if self.length is not None:
            return f"Counts in intervals of length {self.length:.15g}"
        return f"Counts in {self.intervals or 'a suitable number of'} equal intervals"


@dataclass(frozen=True)
class ToTimes(Filter):
    seed: int | None = None
    """None spreads the failures evenly."""

    def apply(self, record: FailureRecord) -> FailureRecord:
        return to_times(record, self.seed)

    def describe(self) -> str:
        how = "spread evenly" if self.seed is None else f"placed at random with seed {self.seed}"
        return f"Times between failures, {how}"


@dataclass(frozen=True)
class RemoveIdleDays(Filter):
    weekend: tuple[int, ...] = (5, 6)
    """Days of the week, with Monday as 0."""
    holidays: tuple[date, ...] = ()
    first_day: date | None = None
    """The day on which the data begin, where they carry no dates."""

    def __post_init__(self) -> None:
        if not set(self.weekend) <= set(range(len(WEEKDAYS))):
            raise InputError("A day of the week is a number from 0 (Monday) to 6 (Sunday).")

    def apply(self, record: FailureRecord) -> FailureRecord:
        return remove_idle_days(record, self.weekend, self.holidays, self.first_day)

    def describe(self) -> str:
        days = [f"{WEEKDAYS[day]}s" for day in self.weekend] + [str(day) for day in self.holidays]
        origin = f"; the data begin on {self.first_day}" if self.first_day else ""
        return f"Remove days without a failure: {', '.join(days)}{origin}"


def _with_values(record: FailureRecord, values: Floats) -> FailureRecord:
    if record.kind == "times":
        return replace(record, lengths=values)
    columns = {heading: cells for heading, cells in record.columns.items() if heading != CLOSED}
    return replace(record, counts=values, columns=columns)


def _on_dates_of(old: FailureRecord, new: FailureRecord, linear: bool = True) -> FailureRecord:
    """The new record with each point on the date that it had, though its length has changed."""
    clock = old.test_clock
    if clock is None or (linear and (old.start is None or old.kind == "counts")):
        return new
    step = clock.step if linear else np.nan
    if old.start is None:
        return replace(new, clock=Clock(step))
    was, now = (np.hstack((0.0, each.ends, each.duration)) for each in (old, new))
    # Where each point is a knot already, points that share a time still have their own dates.
    are_knots = was.shape == clock.times.shape and np.allclose(was, clock.times, rtol=1e-9, atol=0)
    seconds = clock.seconds if are_knots else clock.seconds_at(old.start, was)
    return replace(new, clock=Clock(step, clock.days_off, now, np.maximum.accumulate(seconds)))
