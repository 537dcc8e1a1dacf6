"""Whether the failure rate has fallen by more than chance and bursts explain.

Laplace's test is applied from the start, and from each later period to the end, so that a history
which rose and has passed its peak counts. It is scaled by the scatter between neighbouring periods.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.evaluation.scatter import ratio_of_counts
from analysis.forecasting.auto.periods import MOST_PERIODS, Periods

_FROM_THE_START, _FROM_LATER = 2.0, 2.6
"""The thresholds. Together they pass about 6% of Poisson records with a constant rate."""
_SHORTEST_STRETCH = 0.15
_LONGEST_WAIT = 3
"""In durations."""


@dataclass(frozen=True, eq=False)
class Growth:
    """Times are in the record's unit."""

    periods: Periods
    duration: float

    @property
    def evident(self) -> bool:
        return self.since is not None

    @cached_property
    def since(self) -> float | None:
        """When the fall began: at 0, or at the peak of an S. None if there is no such fall."""
        start = _fall_start(self.periods, self._dispersion)
        # A fall from the first failure on is a fall from the start.
        return start and self.duration - (1 - start) * self._span

    @cached_property
    def quiet_time(self) -> float:
        """About how much further testing without a failure would make growth evident."""
        return self._wait(0.0)

    @property
    def halved_time(self) -> float:
        """The same with failures at half the average rate so far. Either may be infinite."""
        return self._wait(0.5)

    @property
    def _span(self) -> float:
        return self.periods.share * self.duration

    @cached_property
    def _dispersion(self) -> float:
        ratio = ratio_of_counts(self.periods.counts, self.periods.lengths)
        # Failures that all came at the very start would otherwise pass for one chance burst.
        return max(min(ratio, self.periods.failures / 2), 1.0) if ratio > 1 else 1.0

    def _wait(self, share_of_rate: float) -> float:
        for added in range(_LONGEST_WAIT * MOST_PERIODS + 1):
            lengths = np.full(added, 1 / MOST_PERIODS)
            longer = Periods(
                np.append(self.periods.lengths, lengths),
                np.append(self.periods.counts, share_of_rate * self.periods.failures * lengths),
            )
            if _fall_start(longer, self._dispersion) is not None:
                return added / MOST_PERIODS * self._span
        return np.inf


def _fall_start(periods: Periods, dispersion: float) -> float | None:
    """The start of the clearest fall, unless the rate has clearly risen since a later time."""
    starts, end = periods.ends - periods.lengths, periods.ends[-1]
    judged = end - starts >= _SHORTEST_STRETCH * end * (1 - 1e-9)
    falls = -_laplace_to_the_end(periods)[judged] / np.sqrt(dispersion)
    clear = falls > np.where(np.arange(falls.size), _FROM_LATER, _FROM_THE_START)
    if not clear.any() or falls[np.flatnonzero(clear)[-1] :].min() < -_FROM_LATER:
        return None
    return float(starts[np.where(clear, falls, 0.0).argmax()])


@quiet
def _laplace_to_the_end(periods: Periods) -> Floats:
    """Laplace's factor for the stretch that begins with each period."""
    lengths, counts, before_end = (
        periods.lengths,
        periods.counts,
        periods.middles - periods.ends[-1],
    )

    def onward(values: Floats) -> Floats:
        return np.cumsum(values[::-1])[::-1]

    failures, centre = onward(counts), onward(lengths * before_end) / onward(lengths)
    variance = onward(lengths * before_end**2) / onward(lengths) - centre**2
    factors = (onward(counts * before_end) - failures * centre) / np.sqrt(failures * variance)
    factors[-1] = 0.0
    return floats(np.where(np.isfinite(factors), factors, 0.0))
