"""Times between failures to interval counts, and back. Both keep the failures and the duration."""

import math
from dataclasses import replace

import numpy as np

from analysis.data.record import MAX_POINTS, FailureRecord
from analysis.errors import InputError

# A failure this close to the end of an interval, as a share of its time, is on that end.
ROUNDING = 1e-11


def suggested_intervals(record: FailureRecord) -> int:
    """About five failures an interval, in enough intervals to rank and few enough to read."""
    return min(max(round(record.failures / 5), 10), 100)


def to_counts(
    record: FailureRecord, length: float | None = None, intervals: int | None = None
) -> FailureRecord:
    """Count failures in intervals of a given length, or in a number of equal intervals.

    A failure on a boundary belongs to the interval that ends there. With a `length`, the last
    interval stops where observation stopped, so it may be shorter.
    """
    if record.kind == "counts":
        if length is None and intervals is None:
            return record
        raise InputError("These data are interval counts already: only times can be grouped.")
    if record.duration == 0:
        raise InputError("No time has passed in these data, so they cannot be cut into intervals.")
    if length is None:
        intervals = suggested_intervals(record) if intervals is None else intervals
        if not 1 <= intervals <= MAX_POINTS:
            raise InputError(f"The number of intervals must be between 1 and {MAX_POINTS:,}.")
        length = record.duration / intervals
    if not record.duration / MAX_POINTS <= length < math.inf or length == 0:
        raise InputError(
            f"The interval length is {length:g}. It must be at least "
            f"{record.duration / MAX_POINTS:.3g}, which gives the limit of {MAX_POINTS:,} points."
        )
    span = record.duration / length
    lengths = np.full(max(math.ceil(span * (1 - ROUNDING)), 1), length)
    if span < len(lengths) * (1 - ROUNDING):
        lengths[-1] = record.duration - length * (len(lengths) - 1)
    index = np.ceil(record.ends / length * (1 - ROUNDING)).astype(np.int64) - 1
    counts = np.bincount(index.clip(0, len(lengths) - 1), minlength=len(lengths)).astype(float)
    # Months of equal length must not pass for the calendar's.
    clock = record.test_clock if record.start and record.unit == "months" else record.clock
    return replace(
        record, kind="counts", lengths=lengths, counts=counts, tail=0.0, columns={}, clock=clock
    )


def to_times(record: FailureRecord, seed: int | None = None) -> FailureRecord:
    """Place each interval's failures evenly in it, the last on its end, or at random by `seed`.

    Empty intervals stay in the time: they lengthen the next gap or become the tail.
    """
    if record.kind == "times":
        return record
    fractional = np.flatnonzero(record.counts % 1)
    if fractional.size:
        raise InputError(
            f"Point {fractional[0] + 1} has {record.counts[fractional[0]]:g} failures, and only "
            "whole failures can be given times. Round the counts first."
        )
    if record.failures > MAX_POINTS:
        raise InputError(
            f"{record.failures:,.0f} failures would pass the limit of {MAX_POINTS:,} points. "
            "Keep them as counts, or use part of the data."
        )
    if seed is not None and seed < 0:
        raise InputError("The seed must be a whole number, zero or more.")
    index = np.repeat(np.arange(record.points), record.counts.astype(np.int64))
    if seed is None:
        share = (np.arange(1, len(index) + 1) - record.earlier[index]) / record.counts[index]
    else:
        share = 1 - np.random.default_rng(seed).random(len(index))
    times = np.sort(record.starts[index] + share * record.lengths[index])
    gaps = np.diff(times, prepend=0.0)
    tail = max(record.duration - float(times.max(initial=0.0)), 0.0)
    return replace(
        record,
        kind="times",
        lengths=gaps,
        counts=np.ones_like(gaps),
        tail=tail,
        columns={},
        clock=record.uneven_clock,
    )
