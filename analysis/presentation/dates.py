"""The times of dated data as dates."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from analysis.arrays import Floats, floats
from analysis.data.clock import Clock, last_day
from analysis.data.record import SECONDS_IN, FailureRecord
from analysis.presentation.numbers import UNDEFINED, with_unit

NEVER = "never"
_BRIEF_RECORD = timedelta(days=7)
_DATED_YEARS = 20
"""A day further off than this would only look precise."""


@dataclass(frozen=True)
class Calendar:
    """Turns a plot's or a column's numbers into moments."""

    start: datetime
    step: timedelta = timedelta(days=1)
    """One unit of time, on average over an ordinary week."""
    with_time: bool = False
    """Whether the time of day is worth showing."""
    clock: Clock | None = None
    """None where time runs steadily."""

    @classmethod
    def of(cls, record: FailureRecord) -> Calendar | None:
        """None for data that have no dates, or whose time a formula has bent."""
        if record.start is None or record.end is None or record.unit_seconds is None:
            return None
        step, brief = (
            timedelta(seconds=record.unit_seconds),
            record.end - record.start < _BRIEF_RECORD,
        )
        return cls(record.start, step, brief, record.uneven_clock)

    def counted_from(self, origin: float, unit: float = 1.0) -> Calendar:
        """For numbers that count from the time `origin`, in steps of the time `unit`."""
        if self.clock is None:
            return replace(self, start=self.start + origin * self.step, step=self.step * unit)
        clock = self.clock.between(self.start, origin, max(origin, self.clock.times[-1]))
        start = self.moment(origin) or self.start
        return replace(self, start=start, step=self.step * unit, clock=clock.scaled(unit))

    def moment(self, time: float, ending: bool = False) -> datetime | None:
        """To the second. None if the time is not finite, or lies beyond the calendar.

        A time at which the clock stood still is when it resumed or, if `ending`, stopped.
        """
        seconds = time * self.step.total_seconds()
        if self.clock and math.isfinite(time):
            seconds = float(self.clock.seconds_at(self.start, floats(time), ending))
        try:
            return self.start + timedelta(seconds=round(seconds))
        except (OverflowError, ValueError):
            return None

    def time(self, moment: datetime) -> float:
        """The moment is read on the start's own clock."""
        elapsed = moment.replace(tzinfo=self.start.tzinfo) - self.start
        if self.clock is None:
            return elapsed / self.step
        return float(self.clock.times_at(self.start, floats(elapsed.total_seconds())))

    def last_day(self, time: float) -> date | None:
        """Of a span that ends at that time, before any days off that follow."""
        moment = self.moment(time, ending=True)
        return moment and max(last_day(moment), min(moment, self.start).date())

    def text(self, time: float) -> str:
        if (moment := self.moment(time)) is None:
            return NEVER if time == math.inf else UNDEFINED
        return moment.isoformat(" ", "minutes")[: 16 if self.with_time else 10]

    def end_text(self, time: float) -> str:
        day = None if self.with_time else self.last_day(time)
        return day.isoformat() if day else self.text(time)


def point_times(record: FailureRecord) -> Floats:
    """What dates a point: when its failure came, or its interval began."""
    return record.ends if record.kind == "times" else record.starts


def format_duration(span: timedelta) -> str:
    """In its two largest units, such as "2 d 13 h" or "41 min"."""
    parts: list[str] = []
    left = round(span.total_seconds())
    for name, size in (("d", 86_400), ("h", 3600), ("min", 60), ("s", 1)):
        count, left = divmod(left, size)
        if parts or count:
            parts.append(f"{count:,} {name}" if count else "")
    return " ".join(parts[:2]).strip() or "0"


def time_label(record: FailureRecord) -> str:
    return "Date" if Calendar.of(record) else with_unit("Time", record.unit)


def is_remote(record: FailureRecord, ahead: float) -> bool:
    """Whether that long after the end of dated data is too far off to be given a date."""
    return ahead * (record.unit_seconds or 0.0) > _DATED_YEARS * SECONDS_IN["years"]


def date_after(record: FailureRecord, ahead: float) -> str:
    """The date that long after the end of dated data."""
    calendar = Calendar.of(record)
    assert calendar
    if is_remote(record, ahead) and math.isfinite(ahead):
        return f"over {_DATED_YEARS} years away"
    return calendar.text(record.duration + ahead)
