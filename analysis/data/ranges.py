"""A range of points that may begin at a typed date."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from analysis.data.record import FailureRecord, dates_between

_ROUNDING = 1e-10
"""As a share of the duration."""


def in_range(
    record: FailureRecord, first: int | None, last: int | None, begins: datetime | None = None
) -> FailureRecord:
    """The points, with the clock starting at `begins` if that lies in the first one's gap."""
    part = record.select(first, last)
    if (time := time_within(record, first or 1, begins)) is None:
        return part
    cut = min(time - float(record.starts[(first or 1) - 1]), float(part.lengths[0]))
    lengths = np.append(part.lengths[0] - cut, part.lengths[1:])
    return replace(part, lengths=lengths, **dates_between(part, cut, part.duration))


def time_within(record: FailureRecord, point: int, moment: datetime | None) -> float | None:
    """The moment's time, if it lies inside that time between failures. Intervals are not cut."""
    if moment is None or record.kind == "counts" or not 1 <= point <= record.points:
        return None
    time, slack = record.time_at(moment), _ROUNDING * record.duration
    if (
        time is None
        or not record.starts[point - 1] + slack < time <= record.ends[point - 1] + slack
    ):
        return None
    return time


def first_point_from(record: FailureRecord, moment: datetime, after: bool = False) -> int:
    """The first failure from a moment on (or strictly `after` it), or the interval holding it."""
    time, slack = record.time_at(moment) or 0.0, _ROUNDING * record.duration
    from_then = time + slack if after or record.kind == "counts" else time - slack
    return 1 + int(np.searchsorted(record.ends, from_then))
