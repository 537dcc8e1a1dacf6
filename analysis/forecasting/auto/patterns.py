"""The patterns that a failure rate may follow, and what a record says under each.

In a pattern the log rate is a Gaussian process: a level, a trend of unknown slope, a random walk,
and spells that pass. Counts scatter about the rate as negative binomials. Posteriors and marginal
likelihoods come from Laplace's approximation (Rasmussen and Williams 2006, chapter 3), on a grid
of dispersions. Time is in units of the periods' span.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.forecasting.auto.periods import Periods

AHEAD = np.linspace(0.0, 1.0, 13) ** 2
"""The times after the data's end at which the rate is forecast."""
DISPERSIONS = np.geomspace(1.05, 120.0, 6)
"""Variance over mean."""
_SPELL_LENGTH = 0.07
_PAST = np.linspace(0.01, 0.99, 50)
_LEVEL_SPREAD = 3.0
_LONGEST_STEP = 2.0
_MOST_STEPS = 40


@dataclass(frozen=True)
class Pattern:
    id: str
    name: str
    log_odds: float = 0.0
    """Before any data."""
    trend: Callable[[Floats], Floats] = np.positive
    slope: float = 0.0
    slope_spread: float = 0.0
    wander: float = 0.0
    """The standard deviation of the random walk over one duration."""
    spells: float = 0.0
    """That of busy and quiet spells, which say nothing of what follows them."""
    bursty: bool = False
    """If so, large dispersions are as likely as small ones."""
    unsettled: bool = False
    """Real rates that wander this far tend to end lower, and belong to small projects."""
    lurches: float = 0.0
    """A wilder walk in the earlier half. Such a pattern needs a later half with no failure:
    after shorter pauses, real logs resume."""
    hump: float = 0.0
    """The expected curvature of a log rate that rises and falls, uncertain by half its size."""

    def prior(self, times: Floats) -> tuple[Floats, Floats]:
        """The mean and covariance of the lasting log rate, relative to the average so far."""
        trend = self.trend(times) - self.trend(floats(0.5))
        # However steep the trend, the average rate so far stays as it was.
        level = -np.log(np.exp(self._shape(_PAST)).mean())
        from_middle = np.abs(times - 0.5)
        walk = (from_middle[:, None] + from_middle - np.abs(times[:, None] - times)) / 2
        spread = self.slope_spread**2 * np.outer(trend, trend) + self.wander**2 * walk
        spread += self.lurches**2 * np.maximum(0.5 - np.maximum.outer(times, times), 0.0)
        spread += (self.hump / 2) ** 2 * np.outer(from_middle**2, from_middle**2)
        return level + self._shape(times), _LEVEL_SPREAD**2 + spread

    def _shape(self, times: Floats) -> Floats:
        trend = self.trend(times) - self.trend(floats(0.5))
        return self.slope * trend - self.hump * (times - 0.5) ** 2


def _log_time(times: Floats) -> Floats:
    return np.log(times + 0.1)


def _opening(times: Floats) -> Floats:
    return np.exp(-times / 0.03)


PATTERNS = (
    Pattern("steady", "Steady or drifting", -0.5, slope_spread=0.5, wander=0.4, bursty=True),
    Pattern("slowing", "Falling ever more slowly", 0.0, _log_time, -0.8, 0.3, spells=0.45),
    Pattern("decaying", "Falling exponentially", -4.0, slope=-2.5, slope_spread=1.2, wander=0.15),
    Pattern("peaking", "Rising, then falling", -7.0, slope_spread=2.0, wander=0.5, hump=8.0),
    Pattern("wandering", "Wandering", wander=1.2, unsettled=True),
    Pattern("swinging", "Swinging widely", wander=2.4, unsettled=True),
    Pattern(
        "rush", "Wandering after an opening rush", -3.0, _opening, 7.0, 3.0, 1.2, unsettled=True
    ),
    Pattern("stopped", "Stopped abruptly", -2.0, wander=1.2, unsettled=True, lurches=8.0),
)
_SPELLS = floats([each.spells for each in PATTERNS])
_NEEDS_SILENCE = np.array([each.lurches > 0 for each in PATTERNS])
DISPERSION_PRIORS = floats([DISPERSIONS ** (0 if each.bursty else -2) for each in PATTERNS])
DISPERSION_PRIORS /= DISPERSION_PRIORS.sum(axis=1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Posteriors:
    """A row for each pattern. Several records' may be stacked along a first axis."""

    failures: Floats
    log_evidence: Floats
    log_dispersion: Floats
    mean: Floats
    """Of the log rate at each of `AHEAD`."""
    spread: Floats


def posteriors(periods: Periods) -> Posteriors:
    lengths, counts, seen = periods.lengths, periods.counts, periods.counts.size
    times = np.concatenate((periods.middles, 1 + AHEAD))
    priors = [pattern.prior(times) for pattern in PATTERNS]
    # The axes are pattern, dispersion and time.
    mean = np.array([each[0] for each in priors])[:, None] + np.log(periods.failures + 0.5)
    covariance = np.array([each[1] for each in priors])[:, None]
    spells = np.exp(-np.abs(times[:seen, None] - times[:seen]) / _SPELL_LENGTH)
    past = covariance[..., :seen, :seen] + _SPELLS[:, None, None, None] ** 2 * spells
    across = covariance[..., :seen, seen:]
    dispersion = DISPERSIONS[:, None]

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
    variance = np.diagonal(covariance, axis1=-2, axis2=-1)[..., seen:] - explained

    evidence += np.log(DISPERSION_PRIORS)
    total = scipy.special.logsumexp(evidence, axis=1)
    shares = np.exp(evidence - total[:, None])[..., None]
    if counts[periods.middles > 0.5 + 1e-9].any():
        total[_NEEDS_SILENCE] = -np.inf
    centre = (shares * ahead).sum(axis=1)
    variance = (shares * (np.maximum(variance, 0.0) + (ahead - centre[:, None]) ** 2)).sum(axis=1)
    log_dispersion = shares[..., 0] @ np.log(DISPERSIONS)
    return Posteriors(floats([periods.failures]), total, log_dispersion, centre, np.sqrt(variance))


def _log_probability(counts: Floats, mean: Floats, dispersion: Floats) -> Floats:
    """Negative binomial, less the term that depends on the counts alone."""
    size, gammaln = mean / (dispersion - 1), scipy.special.gammaln
    ways = gammaln(counts + size) - gammaln(size)
    return floats(ways - size * np.log(dispersion) + counts * np.log1p(-1 / dispersion))
