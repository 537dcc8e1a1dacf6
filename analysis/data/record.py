"""The failure record: what every reader produces and every analysis takes."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from html import escape
from importlib import import_module
from itertools import compress
from typing import TYPE_CHECKING, Any, Literal, cast, get_args

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Bools, Floats, floats, frozen_floats
from analysis.data.bug_log import BugLog, epoch_seconds
from analysis.data.clock import Clock, last_day, monthly_clock
from analysis.data.quantities import DURATION_UNIT, Times, are_durations, plain_numbers, plain_times
from analysis.data.quantities import SECONDS_IN as SECONDS_IN
from analysis.errors import InputError
from analysis.wording import counted

if TYPE_CHECKING:
    from pandas import DataFrame, Series

Kind = Literal["times", "counts"]
Cell = float | str | None

MAX_POINTS = 100_000
POINT_HEADING = "point"
TAIL_HEADING = "failure_free_after"
CLOSED = "closed per interval"
"""The heading of the bugs closed in each interval."""
_LENGTH = {"times": "time between failures", "counts": "interval length"}
_COUNT = "number of failures"


@dataclass(frozen=True, eq=False, repr=False)
class FailureRecord:
    """Points numbered from 1: gaps that each end in one failure, or intervals with counts.

    It is read-only. Make one with `read_file`, `from_gaps`, `from_counts` or `from_frame`.

    Attributes:
        kind: "times" or "counts".
        lengths: Each point's time between failures, or length of interval.
        counts: Each point's failures; for times, all 1.
        tail: Failure-free time after the last failure; times only.
        unit: The unit of time, such as "hours", if it is known.
        name: What reports call the data.
        start: The moment of time zero, where time is calendar time.
        columns: Further values for each point by heading, such as "severity" or test effort.
        bugs, clock, open_at_start: Internal: readers and filters set them.

    Example:
        >>> record
        <FailureRecord 'ntds': 26 times between failures over 250>
        >>> record.points, record.failures, record.duration
        (26, 26.0, 250.0)
    """

    kind: Kind
    lengths: Floats
    counts: Floats
    tail: float = 0.0
    unit: str | None = None
    name: str = ""
    start: datetime | None = None
    columns: Mapping[str, tuple[Cell, ...]] = field(default_factory=dict)
    bugs: BugLog | None = None
    """Each bug's opening and closing, from a tracker."""
    clock: Clock | None = None
    """Set by filters and days off, where time no longer runs as its unit's name says."""
    open_at_start: float = 0.0
    """Set by a range, beside a column of closings: the bugs left open by the points before it."""

    def __post_init__(self) -> None:
        if self.kind not in get_args(Kind):
            raise InputError(f"The kind of data is '{self.kind}'. It must be 'times' or 'counts'.")
        lengths, unit = _lengths_in_unit(self.lengths, self.unit, self.kind)
        tail = plain_times(self.tail, unit, "failure-free time at the end")
        if tail.ndim:
            raise InputError("The failure-free time at the end must be a single number.")
        object.__setattr__(self, "unit", unit)
        object.__setattr__(self, "lengths", frozen_floats(lengths))
        object.__setattr__(self, "counts", frozen_floats(plain_numbers(self.counts, _COUNT)))
        object.__setattr__(self, "tail", float(tail))
        self._check()

    @classmethod
    def from_gaps(
        cls, gaps: Times, tail: float | timedelta = 0.0, unit: str | None = None, name: str = ""
    ) -> FailureRecord:
        """A record of times between failures.

        Args:
            gaps: Numbers, or durations of pandas, NumPy or datetime.
            tail: Failure-free time after the last failure.
            unit: What the numbers are in, or what durations are converted to (by default days).
            name: What reports call the data.

        Example:
            >>> from datetime import timedelta
            >>> gaps = [timedelta(days=2), timedelta(hours=36)]
            >>> failcast.FailureRecord.from_gaps(gaps, unit="days").lengths.tolist()
            [2.0, 1.5]
        """
        lengths, unit = _lengths_in_unit(gaps, unit, "times")
        return cls("times", lengths, np.ones_like(lengths), cast(float, tail), unit, name)

    @classmethod
    def from_counts(
        cls, counts: ArrayLike, lengths: Times = 1.0, unit: str | None = None, name: str = ""
    ) -> FailureRecord:
        """A record of failures counted in successive intervals.

        Args:
            counts: The failures in each interval.
            lengths: One length for all intervals, or one each: numbers or durations.
            unit: What the numbers are in, or what durations are converted to (by default days).
            name: What reports call the data.

        Example:
            >>> failcast.FailureRecord.from_counts([12, 9, 4], lengths=40, unit="hours")
            <FailureRecord: 25 failures in 3 intervals over 120 hours>
        """
        found = plain_numbers(counts, _COUNT)
        spans, unit = _lengths_in_unit(lengths, unit, "counts")
        spans = spans if spans.ndim else np.full_like(found, spans)
        return cls("counts", spans, found, 0.0, unit, name)

    @classmethod
    def from_frame(cls, frame: DataFrame | Series[Any], options: Any = None) -> FailureRecord:
        """A record from a pandas table, whose columns are understood as a file's would be.

        Doubts about the data are raised as Python warnings.

        Args:
            frame: A DataFrame or a Series. An index that is named, or holds dates, is a column.
            options: A `ReadOptions`. Durations are converted to its unit, by default days.

        Example:
            >>> import pandas
            >>> frame = pandas.DataFrame({"Week": [1, 2, 3], "Defects found": [12, 9, 4]})
            >>> failcast.FailureRecord.from_frame(frame)
            <FailureRecord 'DataFrame': 25 failures in 3 intervals over 3 weeks>
        """
        # The readers stand on this module, and this one loads pandas, so it is found when called.
        frames = import_module("..io.frames", __package__)
        return cast(FailureRecord, frames.read_frame(frame, options))

    def to_frame(self) -> DataFrame:
        """A pandas DataFrame with a row for each point, which `from_frame` reads back.

        Example:
            >>> counts.to_frame().columns.tolist()
            ['interval_length', 'failures']
        """
        from pandas import DataFrame, RangeIndex

        table: dict[str, object] = {"time_between_failures": self.lengths}
        if self.kind == "counts":
            table = {"interval_length": self.lengths, "failures": self.counts}
        if self.tail:
            table[TAIL_HEADING] = [0.0] * (self.points - 1) + [self.tail]
        table |= {heading: cells for heading, cells in self.columns.items() if heading not in table}
        if self.unit:
            table["time_unit"] = self.unit
        if self.start and self.clock is None:
            table["observation_start"] = [self.start] + [None] * (self.points - 1)
        frame = DataFrame(table, RangeIndex(1, self.points + 1, name=POINT_HEADING))
        frame.attrs["name"] = self.name
        if lost := beyond_columns(self):
            frame.attrs["lost"] = lost
        return frame

    def __repr__(self) -> str:
        held = f"{counted(self.points, 'time')} between failures"
        if self.kind == "counts":
            held = f"{self.failures:,g} failures in {counted(self.points, 'interval')}"
        span = f"{self.duration:,g} {self.unit or ''}".rstrip()
        return f"<FailureRecord{f' {self.name!r}' * bool(self.name)}: {held} over {span}>"

    def _repr_html_(self) -> str:
        return f"<p>{escape(repr(self)[1:-1])}</p>{self.to_frame().to_html(max_rows=10)}"

    @property
    def points(self) -> int:
        """How many points there are."""
        return len(self.lengths)

    @cached_property
    def ends(self) -> Floats:
        """The time at the end of each point."""
        return frozen_floats(np.cumsum(self.lengths))

    @cached_property
    def starts(self) -> Floats:
        """The time at the start of each point."""
        return frozen_floats(np.concatenate(([0.0], self.ends))[:-1])

    @cached_property
    def cumulative(self) -> Floats:
        """The failures seen by the end of each point."""
        return frozen_floats(np.cumsum(self.counts))

    @cached_property
    def earlier(self) -> Floats:
        """The failures seen before each point."""
        return frozen_floats(np.concatenate(([0.0], self.cumulative))[:-1])

    @property
    def failures(self) -> float:
        """How many failures there are in all."""
        return float(self.cumulative[-1]) if self.points else 0.0

    @property
    def duration(self) -> float:
        """The whole time observed, with the tail."""
        return (float(self.ends[-1]) if self.points else 0.0) + self.tail

    def date_at(self, time: float) -> datetime | None:
        """The calendar moment of a time, or None for undated data or beyond the calendar.

        Args:
            time: Since the start, in the record's unit.

        Example:
            >>> record.date_at(10) is None
            True
        """
        if self.start is None or (clock := self.test_clock) is None:
            return None
        try:
            if self.uneven_clock is None:
                return self.start + timedelta(seconds=time * clock.step)
            return self.start + timedelta(seconds=float(clock.seconds_at(self.start, floats(time))))
        except (OverflowError, ValueError):
            return None

    def time_at(self, moment: datetime) -> float | None:
        """The time of a calendar moment, past or future, or None for undated data.

        Args:
            moment: It is read on the wall clock of the start, whatever its time zone.

        Example:
            >>> from datetime import datetime
            >>> record.time_at(datetime(2026, 6, 30)) is None
            True
        """
        if self.start is None or (clock := self.test_clock) is None:
            return None
        elapsed = (moment.replace(tzinfo=None) - self.start.replace(tzinfo=None)).total_seconds()
        time = float(clock.times_at(self.start, floats(elapsed)))
        return None if math.isnan(time) else time

    @cached_property
    def test_clock(self) -> Clock | None:
        """Internal: how its time runs, or None where the unit's length is not known."""
        steady = Clock(SECONDS_IN[self.unit]) if self.unit in SECONDS_IN else None
        return self.uneven_clock or steady

    @cached_property
    def uneven_clock(self) -> Clock | None:
        """Internal: None where the start and the unit's usual length give every date."""
        if self.clock is None and self.start and (self.kind, self.unit) == ("counts", "months"):
            return monthly_clock(self.start, self.ends)
        return self.clock

    @property
    def unit_seconds(self) -> float | None:
        """Internal: the calendar seconds in one unit of time over an ordinary week, if known."""
        clock = self.test_clock
        return None if clock is None or math.isnan(clock.step) else clock.unit_seconds

    @cached_property
    def end(self) -> datetime | None:
        """The moment at which observation ended, or None for undated data."""
        return self.date_at(self.duration)

    @property
    def as_of(self) -> date | None:
        """The last day observed, or None for undated data."""
        if self.start is None or self.end is None:
            return None
        return max(last_day(self.end), self.start.date())

    def select(self, first: int | None = None, last: int | None = None) -> FailureRecord:
        """Some of the points, with time and numbering restarted. The tail goes with the end.

        Args:
            first, last: Numbered from 1, and both included. By default, the record's own.

        Example:
            >>> record.select(2, 3).lengths.tolist()
            [12.0, 11.0]
        """
        first = 1 if first is None else first
        last = self.points if last is None else last
        if (first, last) == (1, self.points):
            return self
        if not 1 <= first <= last <= self.points:
            raise InputError(
                f"The range {first} to {last} does not fit the data. Choose a first and a last "
                f"point between 1 and {self.points}, in that order."
            )
        kept, to_end = slice(first - 1, last), last == self.points
        opens, closes = self.starts[first - 1], self.duration if to_end else self.ends[last - 1]
        carried = self.open_at_start
        if (closed := closed_counts(self)) is not None:
            carried = max(carried + self.earlier[first - 1] - closed[: first - 1].sum(), 0.0)
        part = replace(
            self,
            lengths=self.lengths[kept],
            counts=self.counts[kept],
            tail=self.tail if to_end else 0.0,
            columns={heading: cells[kept] for heading, cells in self.columns.items()},
            open_at_start=float(carried),
            **dates_between(self, float(opens), float(closes)),
        )
        if to_end or self.bugs is None or part.end is None:
            return part
        known = self.bugs.opened < epoch_seconds(part.end)
        if self.kind == "times":
            known = np.arange(len(self.bugs)) < len(self.bugs) - (self.points - last)
        return replace(part, bugs=self.bugs.keeping(known).known_at(part.end))

    def _check(self) -> None:
        sizes = {self.counts.size, *map(len, self.columns.values())}
        if self.lengths.ndim != 1 or sizes != {self.lengths.size}:
            raise InputError("Every column needs exactly one value for each point.")
        if self.points > MAX_POINTS:
            raise InputError(
                f"There are {self.points:,} points and the limit is {MAX_POINTS:,}. "
                "Group the failures into interval counts, or use part of the data."
            )
        if self.kind == "times":
            _require(self.lengths, self.lengths >= 0, _LENGTH["times"], "zero or more")
            _require(self.counts, self.counts == 1, _COUNT, "exactly 1")
        else:
            _require(self.lengths, self.lengths > 0, _LENGTH["counts"], "above zero")
            _require(self.counts, self.counts >= 0, _COUNT, "zero or more")
        if not 0 <= self.tail < np.inf or (self.tail and self.kind == "counts"):
            raise InputError(
                f"The failure-free time at the end is {self.tail:g}. It must be zero or more, "
                "and only times between failures can have one."
            )
        with np.errstate(over="ignore"):
            if not np.isfinite(self.duration + self.failures):
                raise InputError("The values are too large to add up. Use a larger time unit.")


def observed_values(record: FailureRecord) -> Floats:
    """What is left to chance at each point: its gap, or its count."""
    return record.lengths if record.kind == "times" else record.counts


def closed_counts(record: FailureRecord) -> Floats | None:
    """The bugs closed in each interval, where a column of numbers gives them."""
    cells = record.columns.get(CLOSED) if record.kind == "counts" else None
    if cells is None or any(isinstance(cell, str) for cell in cells):
        return None
    return np.nan_to_num(floats([cell or 0.0 for cell in cells]))


def beyond_columns(record: FailureRecord) -> list[str]:
    """What the record holds that a table of its points cannot."""
    held = {
        "the dates": record.start is not None and record.clock is not None,
        "when each bug was closed": record.bugs is not None,
        "the bugs open at the start": record.open_at_start > 0,
    }
    return [what for what, is_held in held.items() if is_held]


def dates_between(record: FailureRecord, first: float, last: float) -> dict[str, Any]:
    """The start and the clock for a record that holds only this stretch of the time."""
    clock = record.clock
    if clock and record.start:
        clock = clock.between(record.start, first, last, ending=record.kind == "counts")
    return {"start": record.date_at(first), "clock": clock}


def with_points(record: FailureRecord, kept: Bools, **changes: Any) -> FailureRecord:
    """Only the kept points, each with its cells. `changes` say what becomes of the time."""
    columns = {name: tuple(compress(cells, kept)) for name, cells in record.columns.items()}
    return replace(record, counts=record.counts[kept], columns=columns, **changes)


def _lengths_in_unit(lengths: object, unit: str | None, kind: Kind) -> tuple[Floats, str | None]:
    if not unit and are_durations(lengths):
        unit = DURATION_UNIT
    return plain_times(lengths, unit, _LENGTH[kind]), unit


def _require(values: Floats, valid: ArrayLike, what: str, rule: str) -> None:
    wrong = np.flatnonzero(~(np.isfinite(values) & np.asarray(valid, dtype=bool)))
    if wrong.size:
        value = values[wrong[0]]
        found = "missing (nan)" if np.isnan(value) else f"{value:g}"
        raise InputError(
            f"Point {wrong[0] + 1}: the {what} is {found}, and must be a number, "
            f"{rule}. Correct or remove it."
        )
