"""Sample paths: each follows one quantile of the forecast rate, with failures in bursts."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.core.conditional import ConditionalProcess, Random
from analysis.core.distributions import NegativeBinomialCount
from analysis.data.record import FailureRecord
from analysis.forecasting.auto.patterns import AHEAD
from analysis.forecasting.auto.pooling import RateForecast

_KNOTS = np.log1p(AHEAD)
_SLOWEST_FALL = 0.5
"""Where the faults left fall by a lower power of time, their number is mere extrapolation."""


@dataclass(frozen=True, eq=False)
class RatePaths(ConditionalProcess):
    """Between the times of `AHEAD`, and after the last, a rate is a power of the total test time.

    That is Duane's law, a cautious way to go beyond what back-tests can check.
    """

    log_rates: Floats
    """A row for each path, in failures per duration."""
    dispersion: float

    @classmethod
    def of(cls, record: FailureRecord, rate: RateForecast, count: int) -> RatePaths:
        normal = scipy.special.ndtri((np.arange(count) + 0.5) / count)
        return cls(record, rate.mean + normal[:, None] * rate.spread, float(rate.dispersion))

    @cached_property
    def _powers(self) -> Floats:
        """From each knot on. A rate that is still rising at the last one levels off."""
        powers = np.diff(self.log_rates) / np.diff(_KNOTS)
        return np.hstack((powers, np.minimum(powers[:, -1:], 0.0)))

    @cached_property
    def _totals(self) -> Floats:
        """The failures expected by each knot."""
        parts = _area(self.log_rates[:, :-1] + _KNOTS[:-1], self._powers[:, :-1], np.diff(_KNOTS))
        return np.hstack((np.zeros((len(parts), 1)), np.cumsum(parts, axis=1)))

    def _locate(self, ahead: Floats) -> tuple[tuple[Ints, Ints], Floats]:
        """The last knot before each time, as an index into the rows, and the log time since."""
        log_time = np.log1p(ahead / self.record.duration)
        knot = np.searchsorted(_KNOTS, log_time, "right") - 1
        return (np.arange(len(self.log_rates))[:, None], knot), log_time - _KNOTS[knot]

    def expected(self, ahead: Floats) -> Floats:
        at, since = self._locate(ahead)
        return self._totals[at] + _area(self.log_rates[at] + _KNOTS[at[1]], self._powers[at], since)

    def intensity(self, ahead: Floats) -> Floats:
        at, since = self._locate(ahead)
        return floats(np.exp(self.log_rates[at] + self._powers[at] * since) / self.record.duration)

    def remaining(self) -> Floats:
        fall = -1 - self._powers[:, -1:]
        beyond = np.exp(self.log_rates[:, -1:] + _KNOTS[-1]) / np.where(fall > 0, fall, 1.0)
        return floats(np.where(fall > _SLOWEST_FALL, self._totals[:, -1:] + beyond, np.inf))

    def scatter(self, means: Floats, rng: Random) -> Floats:
        finite = np.isfinite(means)
        counts = NegativeBinomialCount(np.where(finite, means, 0.0), floats(self.dispersion))
        return floats(np.where(finite, counts.sample(rng), means))


def _area(log_start: Floats, power: Floats, log_span: Floats) -> Floats:
    return floats(np.exp(log_start) * log_span * scipy.special.exprel((power + 1) * log_span))
