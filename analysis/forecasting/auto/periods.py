"""A record as counts in a few periods, so that times and their own counts are treated alike."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.conversion import ROUNDING
from analysis.data.record import FailureRecord

MOST_PERIODS = 30
_TIE = 1e-9
"""Settles which of two equally near ends is taken, which rounding would leave to the time unit."""
_LONGEST_QUIET_START = 0.5
"""As a share of the duration. A few failures after a longer silence may be a rare event."""


@dataclass(frozen=True, eq=False)
class Periods:
    """Time is in units of their span, which ends where the record does."""

    lengths: Floats
    counts: Floats
    share: float = 1.0
    """Their span, as a share of the record's duration."""

    @property
    def ends(self) -> Floats:
        return np.cumsum(self.lengths)

    @property
    def middles(self) -> Floats:
        return self.ends - self.lengths / 2

    @property
    def failures(self) -> float:
        return float(self.counts.sum())


def quiet_start(record: FailureRecord) -> float:
    """The time before the first failure, or before the first interval that has one.

    It says when the clock was started and little about the software, so `auto` leaves it out.
    """
    if not record.failures:
        return 0.0
    times = record.ends if record.kind == "times" else record.starts
    return min(float(times[np.argmax(record.counts > 0)]), _LONGEST_QUIET_START * record.duration)


def periods_of(record: FailureRecord) -> Periods:
    """Periods after the quiet start, as nearly equal as whole intervals allow."""
    origin = quiet_start(record)
    span = record.duration - origin
    ends, share = (record.ends - origin) / span, span / record.duration
    if record.kind == "times":
        # A failure on a boundary belongs to the period that ends there.
        period = np.ceil(ends * MOST_PERIODS * (1 - ROUNDING)).clip(1, MOST_PERIODS) - 1
        counts = np.bincount(period.astype(np.int64), minlength=MOST_PERIODS)
        return Periods(np.full(MOST_PERIODS, 1 / MOST_PERIODS), floats(counts), share)
    edges, totals = np.append(0.0, ends[ends > 0]), np.append(0.0, record.cumulative[ends > 0])
    wanted = np.linspace(0.0, 1.0, MOST_PERIODS + 1)[1:-1]
    nearest = np.searchsorted((edges[1:] + edges[:-1]) / 2, wanted + _TIE)
    kept = np.unique([0, *nearest, edges.size - 1])
    return Periods(np.diff(edges[kept]), np.diff(totals[kept]), share)
