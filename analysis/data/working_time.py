"""Stopping the test clock on days off."""

import math
from dataclasses import replace

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.data.clock import DAY, Clock, since_midnight
from analysis.data.days_off import DaysOff
from analysis.data.quantities import SECONDS_IN, WORKING
from analysis.data.record import CLOSED, Cell, FailureRecord, closed_counts, with_points
from analysis.data.severity import COUNT_PREFIX, SEVERITY, counts_by_severity
from analysis.errors import InputError

MAX_DAYS = 100_000
_ROUNDING = 1e-3
"""In seconds: an interval with less working time has none."""


def without_days_off(record: FailureRecord, days_off: DaysOff) -> FailureRecord:
    """The record in working time. A failure found on a day off counts when work resumes.

    Weeks and longer units keep their calendar meaning. Shorter ones become "working days" and
    so on, where days of the week are off.
    """
    if not days_off or not record.points:
        return record
    start, old = record.start, record.test_clock
    if start is None or old is None or math.isnan(old.step):
        raise InputError(
            "Days off need dates and a clock unit, such as hours or days, with no formula on the "
            "times. Give the date on which the data begin, or clear the days off."
        )
    grid, clock = stopped_clock(record, days_off.are_worked(start.date(), _days(record)), days_off)
    lengths = np.diff(np.interp(np.hstack((0.0, record.ends, record.duration)), grid, clock.times))
    lengths[lengths * old.step < _ROUNDING] = 0.0
    if not lengths.any():
        raise InputError("All of these data fall on days off. Check the days off.")
    unit, share = record.unit, clock.days_off.working_share / old.days_off.working_share
    if unit in SECONDS_IN and SECONDS_IN[unit] > DAY:
        lengths, clock = lengths / share, clock.scaled(share)
    elif unit in SECONDS_IN and share < 1 and math.isclose(old.step, SECONDS_IN[unit]):
        unit = WORKING + unit
    if record.kind == "times":
        return replace(record, lengths=lengths[:-1], tail=lengths[-1], unit=unit, clock=clock)
    kept = lengths[:-1] > 0
    moved = _moved_to(record, kept)
    return with_points(moved, kept, lengths=lengths[:-1][kept], unit=unit, clock=clock)


def stopped_clock(record: FailureRecord, worked: Bools, days_off: DaysOff) -> tuple[Floats, Clock]:
    """The knots on the record's own time, and a clock that stands still on its days off.

    `worked` tells for each day of the data, and `days_off` for the future.
    """
    start, old, end = record.start, record.test_clock, record.duration
    assert start and old
    first, last = since_midnight(start), old.seconds_at(start, floats(end))
    midnights = np.arange(1, len(worked)) * DAY - first
    midnights = floats(midnights[midnights < last])
    grid = np.hstack((old.times, old.times_at(start, midnights), floats(end)))
    seconds = np.hstack((old.seconds, midnights, last))
    order = np.lexsort((grid, seconds))
    grid, seconds = np.maximum.accumulate(grid[order]), seconds[order]
    day = ((first + (seconds[:-1] + seconds[1:]) / 2) // DAY).astype(np.int64)
    working = np.append(0.0, np.cumsum(np.diff(grid) * worked[day.clip(0, len(worked) - 1)]))
    return grid, Clock(old.step, old.days_off | days_off, working, seconds)


def _days(record: FailureRecord) -> Ints:
    """Each calendar day of dated data, counted from the first."""
    if not (record.start and record.end) or (record.end - record.start).days > MAX_DAYS:
        raise InputError(f"The data span more than {MAX_DAYS:,} days. Check the time unit.")
    return np.arange((record.end - record.start).days + 2)


def _moved_to(record: FailureRecord, kept: Bools) -> FailureRecord:
    """With the counts of every other interval added to the next kept one, or else to the last."""
    places = np.flatnonzero(kept)
    target = places[np.searchsorted(places, np.arange(record.points)).clip(max=len(places) - 1)]
    parts = {COUNT_PREFIX + name: each for name, each in counts_by_severity(record).items()}
    if (closed := closed_counts(record)) is not None:
        parts[CLOSED] = closed
    columns: dict[str, tuple[Cell, ...]] = {
        h: c for h, c in record.columns.items() if h != SEVERITY
    }
    for heading, counts in parts.items():
        columns[heading] = tuple(np.bincount(target, counts, record.points).tolist())
    return replace(
        record, counts=floats(np.bincount(target, record.counts, record.points)), columns=columns
    )
