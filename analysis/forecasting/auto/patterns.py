"""The patterns that a failure rate may follow, and what a record says under each.

In a pattern the log rate is a Gaussian process: a level, a trend of unknown slope, and a random
walk. Counts scatter about the rate as negative binomials. Posteriors and marginal likelihoods come
from Laplace's approximation (Rasmussen and Williams 2006, chapter 3), on a grid of dispersions.
Time is in units of the record's duration.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.forecasting.auto.periods import Periods

AHEAD = np.linspace(0.0, 1.0, 13) ** 2
"""The times after the data's end at which the rate is forecast."""
_DISPERSIONS = np.geomspace(1.05, 400.0, 9)
"""Variance over mean. The prior on each is its reciprocal."""
_LEVEL_SPREAD = 3.0
_LONGEST_STEP = 2.0
_MOST_STEPS = 40


@dataclass(frozen=True)
class Pattern:
    id: str
    name: str
    log_odds: float
    """Before any data, against the patterns that real projects most often follow."""
    wander: float = 0.0
    """The standard deviation of the random walk over one duration."""
    trend: Callable[[Floats], Floats] = np.zeros_like
    slope: float = 0.0
    slope_spread: float = 0.0
    drifts: bool = False
    """Whether it is expected to wander down more than up."""

    def prior(self, times: Floats) -> tuple[Floats, Floats]:
        """The mean and the covariance of the log rate, relative to the average so far."""
        trend = self.trend(times) - self.trend(floats(0.5))
        from_middle = np.abs(times - 0.5)
        walk = (from_middle[:, None] + from_middle - np.abs(times[:, None] - times)) / 2
        spread = self.slope_spread**2 * np.outer(trend, trend) + self.wander**2 * walk
        return self.slope * trend, _LEVEL_SPREAD**2 + spread


PATTERNS = (
    Pattern("steady", "Steady", -2.0),
    Pattern("slowing", "Falling ever more slowly", 0.4, 0.0, lambda t: np.log(t + 0.1), -0.8, 0.3),
    Pattern("decaying", "Falling exponentially", -2.0, 0.0, lambda t: t, -2.5, 1.0),
    Pattern("creeping", "Creeping up or down", -2.0, 0.5),
    Pattern("wandering", "Wandering", 0.0, 1.2, drifts=True),
    Pattern("swinging", "Swinging widely", 0.0, 2.4, drifts=True),
)


@dataclass(frozen=True, eq=False)
class Posteriors:
    """A row for each pattern. Several records' may be stacked along a first axis."""

    failures: Floats
    log_evidence: Floats
    log_dispersion: Floats
    mean: Floats
    """Of the log rate at each of `AHEAD`."""
    variance: Floats
    """Likewise, leaving out the wandering that is still to come."""


def posteriors(periods: Periods) -> Posteriors:
    lengths, counts, seen = periods.lengths, periods.counts, periods.counts.size
    times = np.concatenate((periods.middles, 1 + AHEAD))
    priors = [pattern.prior(times) for pattern in PATTERNS]
    # The axes are pattern, dispersion and time.
    mean = np.array([each[0] for each in priors])[:, None] + np.log(periods.failures + 0.5)
    covariance = np.array([each[1] for each in priors])[:, None]
    past, across = covariance[..., :seen, :seen], covariance[..., :seen, seen:]
    dispersion = _DISPERSIONS[:, None]

    log_rate = np.log(counts / lengths + 0.3 * (periods.failures + 0.5)) + 0 * dispersion
    for _ in range(_MOST_STEPS):
        expected = np.maximum(lengths * np.exp(log_rate), 1e-12)
        noisy = past + np.eye(seen) * (dispersion / expected)[..., None]
        working = log_rate - mean[..., :seen] + counts / expected - 1
        pull = np.linalg.solve(noisy, working[..., None])
        step = mean[..., :seen] + (past @ pull)[..., 0] - log_rate
        log_rate = log_rate + np.minimum(step, _LONGEST_STEP)
        if np.abs(step).max() < 0.01:
            break

    evidence = (
        _log_probability(counts, np.maximum(lengths * np.exp(log_rate), 1e-12), dispersion)
        - (pull[..., 0] * (log_rate - mean[..., :seen]) + np.log(expected / dispersion)) / 2
    ).sum(axis=-1) - np.linalg.slogdet(noisy)[1] / 2
    ahead = mean[..., seen:] + (across * pull).sum(axis=-2)
    explained = (across * np.linalg.solve(noisy, across)).sum(axis=-2)
    to_come = np.array([pattern.wander**2 * AHEAD for pattern in PATTERNS])[:, None]
    variance = np.diagonal(covariance, axis1=-2, axis2=-1)[..., seen:] - explained - to_come

    evidence -= np.log(_DISPERSIONS)
    total = scipy.special.logsumexp(evidence, axis=1)
    shares = np.exp(evidence - total[:, None])[..., None]
    centre = (shares * ahead).sum(axis=1)
    spread = (shares * (np.maximum(variance, 0.0) + (ahead - centre[:, None]) ** 2)).sum(axis=1)
    log_dispersion = shares[..., 0] @ np.log(_DISPERSIONS)
    return Posteriors(floats([periods.failures]), total, log_dispersion, centre, spread)


def _log_probability(counts: Floats, mean: Floats, dispersion: Floats) -> Floats:
    """Negative binomial, less the term that depends on the counts alone."""
    size, gammaln = mean / (dispersion - 1), scipy.special.gammaln
    ways = gammaln(counts + size) - gammaln(size)
    return floats(ways - size * np.log(dispersion) + counts * np.log1p(-1 / dispersion))
