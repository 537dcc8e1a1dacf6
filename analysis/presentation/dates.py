"""The times of dated data as dates."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

from analysis.arrays import Floats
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
    """One unit of time."""
    with_time: bool = False
    """Whether the time of day is worth showing."""

    @classmethod
    def of(cls, record: FailureRecord) -> Calendar | None:
        """None for data that have no dates."""
        if record.start is None or record.date_at(record.duration) is None:
            return None
        step = timedelta(seconds=SECONDS_IN[record.unit or ""])
        return cls(record.start, step, record.duration < _BRIEF_RECORD / step)

    def moment(self, time: float) -> datetime | None:
        """To the second. None if the time is not finite, or lies beyond the calendar."""
        try:
            return self.start + timedelta(seconds=round(time * self.step.total_seconds()))
        except (OverflowError, ValueError):
            return None

    def time(self, moment: datetime) -> float:
        """The moment is read on the start's own clock."""
        return (moment.replace(tzinfo=self.start.tzinfo) - self.start) / self.step

    def text(self, time: float) -> str:
        if (moment := self.moment(time)) is None:
            return NEVER if time == math.inf else UNDEFINED
        return moment.isoformat(" ", "minutes")[: 16 if self.with_time else 10]

    def end_text(self, time: float) -> str:
        """A span that ends at midnight ends with the day before."""
        return self.text(time if self.with_time else time - timedelta(seconds=1) / self.step)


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
    return ahead * SECONDS_IN[record.unit or ""] > _DATED_YEARS * 365.25 * SECONDS_IN["days"]


def date_after(record: FailureRecord, ahead: float) -> str:
    """The date that long after the end of dated data."""
    calendar = Calendar.of(record)
    assert calendar
    if is_remote(record, ahead) and math.isfinite(ahead):
        return f"over {_DATED_YEARS} years away"
    return calendar.text(record.duration + ahead)
