"""A record as counts in a few periods, so that times and their own counts are treated alike."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.conversion import to_counts
from analysis.data.record import FailureRecord

MOST_PERIODS = 30
_TIE = 1e-9
"""Settles which of two equally near ends is taken, which rounding would leave to the time unit."""


@dataclass(frozen=True, eq=False)
class Periods:
    """Time is in units of the record's duration."""

    lengths: Floats
    counts: Floats

    @property
    def ends(self) -> Floats:
        return np.cumsum(self.lengths)

    @property
    def middles(self) -> Floats:
        return self.ends - self.lengths / 2

    @property
    def failures(self) -> float:
        return float(self.counts.sum())


def periods_of(record: FailureRecord) -> Periods:
    """Periods as nearly equal as can be had without splitting an interval."""
    counted = to_counts(record, intervals=MOST_PERIODS) if record.kind == "times" else record
    edges = np.append(0.0, counted.ends) / counted.duration
    wanted = np.linspace(0.0, 1.0, MOST_PERIODS + 1)[1:-1]
    nearest = np.searchsorted((edges[1:] + edges[:-1]) / 2, wanted + _TIE)
    kept = np.unique([0, *nearest, counted.points])
    return Periods(np.diff(edges[kept]), floats(np.diff(np.append(0.0, counted.cumulative)[kept])))
