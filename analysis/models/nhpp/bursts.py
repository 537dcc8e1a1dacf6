"""Where a curve could rise as a step. Least squares may prefer that to any gentle curve."""

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.record import FailureRecord

_SIZES = np.unique(np.geomspace(1, 1000, 18).round().astype(int))[:, None]
_MOST_BURSTS = 5
_SHARES_OF_RUN = np.array([0.15, 0.3, 0.6])
_SHARES_OF_TOTAL = np.linspace(0.15, 0.85, 8)
_RELATIVE_WIDTHS = np.array([0.005, 0.02, 0.07])[:, None]


def busiest_runs(record: FailureRecord, points: int) -> Floats:
    """Middles and widths [run, try] of steps through the runs of intervals with most squares."""
    sizes = _SIZES[: _SIZES[:, 0].searchsorted(points / 3, "right") or 1]
    totals, ends = np.append(0.0, record.cumulative[:points]), np.arange(1, points + 1)
    starts = np.maximum(ends - sizes, 0)
    squares = np.pad((totals[ends] - totals[starts]) ** 2 / sizes, ((0, 0), (1, 1)))
    inner = squares[:, 1:-1]
    peaks = np.where((inner > squares[:, :-2]) & (inner >= squares[:, 2:]), inner, 0.0)
    best = np.resize(np.argsort(-peaks, axis=None, kind="stable")[:_MOST_BURSTS], _MOST_BURSTS)
    start, end = record.starts[starts.flat[best], None], record.ends[best % points, None]
    return floats(np.broadcast_arrays((start + end) / 2, _SHARES_OF_RUN * (end - start)))


def middle_failures(record: FailureRecord, points: int) -> Floats:
    """The same [steepness, try] for steps through shares of the running total."""
    totals = np.append(0.0, record.cumulative[:points])
    middles = np.interp(_SHARES_OF_TOTAL * totals[-1], totals, np.append(0.0, record.ends[:points]))
    return floats(np.broadcast_arrays(middles, _RELATIVE_WIDTHS * middles))
