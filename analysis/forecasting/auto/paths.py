"""Sample paths: each follows one quantile of the forecast rate, with failures in bursts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.core.conditional import ConditionalProcess, Random, first_time
from analysis.core.distributions import NegativeBinomialCount
from analysis.core.special import log1p_ratio
from analysis.data.record import FailureRecord
from analysis.forecasting.auto.patterns import AHEAD
from analysis.forecasting.auto.periods import MOST_PERIODS
from analysis.forecasting.auto.pooling import RateForecast, deviates

_GOLDEN = (5**0.5 - 1) / 2
_THINNING = 5
_SLOWEST_FALL = 0.5
"""Where the faults left fall by a lower power of time, their number is mere extrapolation."""


@dataclass(frozen=True, eq=False)
class RatePaths(ConditionalProcess):
    """Between the knots, and after the last, a rate is a power of the total test time.

    That is Duane's law, a cautious way to go beyond what back-tests can check.
    """

    span: float
    """The record's duration without its quiet start."""
    knots: Floats
    """Each is ln(1 + ahead / span)."""
    log_rates: Floats
    """A row for each path, in failures per span."""
    dispersion: float
    """The variance of a count about its path, over its mean."""
    growing: bool
    """Without evidence of growth, no fall is carried beyond the last knot."""

    @classmethod
    def of(
        cls, record: FailureRecord, span: float, rate: RateForecast, growing: bool, count: int
    ) -> RatePaths:
        log_rates = rate.median + deviates(count)[:, None] * rate.spread
        return cls(record, span, np.log1p(AHEAD), log_rates, float(rate.dispersion), growing)

    @property
    def median(self) -> RatePaths:
        """Every estimate is read off this one path, so that they agree."""
        return replace(self, log_rates=self.log_rates[None, len(self.log_rates) // 2])

    @cached_property
    def _powers(self) -> Floats:
        """From each knot on. A rate that is still rising at the last one levels off."""
        powers = np.diff(self.log_rates) / np.diff(self.knots)
        return np.hstack((powers, np.minimum(powers[:, -1:], 0.0) * self.growing))

    @cached_property
    def _totals(self) -> Floats:
        """The failures expected by each knot."""
        parts = _area(
            self.log_rates[:, :-1] + self.knots[:-1], self._powers[:, :-1], np.diff(self.knots)
        )
        return np.hstack((np.zeros((len(parts), 1)), np.cumsum(parts, axis=1)))

    def _locate(self, log_time: Floats) -> tuple[tuple[Ints, Ints], Floats]:
        """The last knot before each time, as an index into the rows, and the log time since."""
        knot = np.searchsorted(self.knots, log_time, "right") - 1
        return (np.arange(len(self.log_rates))[:, None], knot), log_time - self.knots[knot]

    def expected(self, ahead: Floats) -> Floats:
        at, since = self._locate(np.log1p(ahead / self.span))
        return self._totals[at] + _area(
            self.log_rates[at] + self.knots[at[1]], self._powers[at], since
        )

    def log_rates_at(self, log_time: Floats) -> Floats:
        """At times on the scale of the knots."""
        at, since = self._locate(log_time)
        return floats(self.log_rates[at] + self._powers[at] * since)

    def intensity(self, ahead: Floats) -> Floats:
        return floats(np.exp(self.log_rates_at(np.log1p(ahead / self.span))) / self.span)

    def remaining(self) -> Floats:
        fall = -1 - self._powers[:, -1:]
        beyond = np.exp(self.log_rates[:, -1:] + self.knots[-1]) / np.where(fall > 0, fall, 1.0)
        return floats(np.where(fall > _SLOWEST_FALL, self._totals[:, -1:] + beyond, np.inf))

    def dispersion_over(self, length: Floats | float) -> Floats:
        """Bursts were measured between periods. To credit them to a shorter time would flatter
        the reliability of a short mission, so there the scatter fades to Poisson's."""
        periods = length * MOST_PERIODS / self.span
        return floats(1 + (self.dispersion - 1) * np.minimum(periods, 1.0))

    def mission_hazard(self, ahead: Floats, mission: float) -> Floats:
        bursts_per_failure = log1p_ratio(self.dispersion_over(mission) - 1)
        return floats(super().mission_hazard(ahead, mission) * bursts_per_failure)

    def counts(self, means: Floats) -> NegativeBinomialCount:
        return NegativeBinomialCount(means, floats(self.dispersion))

    def sample_failures(self, ahead: Floats, rng: Random) -> Floats:
        over_all = replace(self, dispersion=float(self.dispersion_over(ahead.max())))
        return ConditionalProcess.sample_failures(over_all, ahead, rng)

    def sample_times(self, count: int, rng: Random) -> Floats:
        """Inverts the count's distribution. That is slow, so a lattice stands in for chance."""
        some = replace(self, log_rates=self.log_rates[::_THINNING])
        shares = (0.5 + _GOLDEN * np.arange(len(some.log_rates)))[:, None] % 1

        def reached(ahead: Floats) -> Bools:
            counts = NegativeBinomialCount(some.expected(ahead), self.dispersion_over(ahead))
            return counts.cdf(np.arange(count)) <= shares

        return first_time(reached, self.span)


def _area(log_start: Floats, power: Floats, log_span: Floats) -> Floats:
    return floats(np.exp(log_start) * log_span * scipy.special.exprel((power + 1) * log_span))
