"""A record's bugs with their closings, on its own clock."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.bug_log import epoch_seconds
from analysis.data.record import CLOSED, FailureRecord, closed_counts
from analysis.data.severity import NO_SEVERITY

MOST_COUNTED_BUGS = 2_000_000


@dataclass(frozen=True, eq=False)
class Backlog:
    """In order of opening. A bug opened before the record's start has a time of zero or less."""

    opened: Floats
    closed: Floats
    """Infinite for a bug that is open at the record's end."""
    severities: tuple[str, ...]
    matched: bool
    """False where only counts are known. The closings are then paired first in, first out, so
    the number open is right at each interval's end, and the bugs' ages mean nothing."""


def has_closings(record: FailureRecord) -> bool:
    return record.bugs is not None or (record.kind == "counts" and CLOSED in record.columns)


def backlog_of(record: FailureRecord) -> Backlog | None:
    """None where the data do not say when bugs were closed."""
    bugs, clock = record.bugs, record.test_clock
    if bugs is None or record.start is None or clock is None:
        return _from_counts(record)
    origin, is_closed = epoch_seconds(record.start), np.isfinite(bugs.closed)
    opened, closed = (
        np.nan_to_num(clock.times_at(record.start, moments - origin)).clip(max=record.duration)
        for moments in (bugs.opened, np.where(is_closed, bugs.closed, bugs.opened))
    )
    return Backlog(opened, np.where(is_closed, closed, np.inf), bugs.severities, matched=True)


def _from_counts(record: FailureRecord) -> Backlog | None:
    closings, earlier = closed_counts(record), round(record.open_at_start)
    if closings is None or record.failures + earlier > MOST_COUNTED_BUGS:
        return None
    opened = np.append(np.zeros(earlier), _spread(record, record.cumulative))
    # No more can be closed than were found, and a negative count reopens.
    total = np.minimum(np.cumsum(closings), record.cumulative + earlier).clip(0)
    closed = _spread(record, np.minimum.accumulate(total[::-1])[::-1])[: len(opened)]
    closed = np.append(closed, np.full(len(opened) - len(closed), np.inf))
    return Backlog(opened, np.maximum(closed, opened), (NO_SEVERITY,) * len(opened), matched=False)


def _spread(record: FailureRecord, totals: Floats) -> Floats:
    """Event times, evenly within each interval, from the running total at each one's end."""
    whole = np.rint(totals).astype(np.int64)
    counts = np.diff(whole, prepend=0)
    point = np.repeat(np.arange(record.points), counts)
    share = (np.arange(len(point)) + 0.5 - (whole - counts)[point]) / counts[point]
    return floats(record.starts[point] + share * record.lengths[point])
