"""What a model says of the next point: the distribution of a gap, or of a count."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from analysis.arrays import Floats, floats, quiet
from analysis.core.special import log1p_ratio, log_falling_ratio, log_rising_ratio, patched

_POISSON_TRIALS = 1e9
"""With more trials than this, a binomial count is Poisson to within rounding."""


class GapDistribution(ABC):
    """The time to the next failure. It may never come, so the CDF need not reach 1."""

    @abstractmethod
    def cumulative_hazard(self, gap: ArrayLike) -> Floats: ...

    @abstractmethod
    def log_hazard(self, gap: ArrayLike) -> Floats: ...

    @abstractmethod
    def gap_at(self, cumulative_hazard: ArrayLike) -> Floats:
        """The inverse of `cumulative_hazard`; infinite where no further failure comes."""

    @quiet
    def log_density(self, gap: ArrayLike) -> Floats:
        return self.log_hazard(gap) - self.cumulative_hazard(gap)

    def cdf(self, gap: ArrayLike) -> Floats:
        return floats(-np.expm1(-self.cumulative_hazard(gap)))

    @quiet
    def quantile(self, probability: ArrayLike) -> Floats:
        return self.gap_at(-np.log1p(-floats(probability)))


@dataclass(frozen=True, eq=False)
class ParetoGap(GapDistribution):
    """Hazard rate / (1 + fade x), which is exponential when fade is zero."""

    rate: Floats
    fade: Floats

    @quiet
    def cumulative_hazard(self, gap: ArrayLike) -> Floats:
        x = floats(gap)
        exposure = np.where(self.fade > 0, np.log1p(self.fade * x) / self.fade, x)
        return floats(np.where(self.rate == 0, 0.0, self.rate * exposure))

    @quiet
    def log_hazard(self, gap: ArrayLike) -> Floats:
        return floats(np.log(self.rate) - np.log1p(self.fade * floats(gap)))

    @quiet
    def gap_at(self, cumulative_hazard: ArrayLike) -> Floats:
        exposure = floats(cumulative_hazard) / self.rate
        return floats(np.where(self.fade > 0, np.expm1(self.fade * exposure) / self.fade, exposure))


@dataclass(frozen=True, eq=False)
class CountDistribution:
    """A Poisson count. Fractional counts, as after smoothing, extend it smoothly."""

    mean: Floats

    @quiet
    def log_probability(self, count: ArrayLike) -> Floats:
        k = floats(count)
        return floats(scipy.special.xlogy(k, self.mean) - self.mean - scipy.special.gammaln(k + 1))

    @quiet
    def cdf(self, count: ArrayLike) -> Floats:
        k = floats(count)
        return floats(np.where(k <= -1, 0.0 * self.mean, scipy.special.gammaincc(k + 1, self.mean)))

    def mid_probability(self, count: ArrayLike) -> Floats:
        return (self.cdf(count) + self.cdf(floats(count) - 1)) / 2

    def sample(self, rng: np.random.Generator) -> Floats:
        return floats(rng.poisson(np.minimum(self.mean, 1e18)))


@dataclass(frozen=True, eq=False)
class BinomialCount(CountDistribution):
    """The faults found, out of a real number of `trials` that remain."""

    trials: Floats

    @property
    def _chance(self) -> Floats:
        return floats(np.minimum(self.mean / np.maximum(self.trials, 1e-300), 1.0))

    @quiet
    def log_probability(self, count: ArrayLike) -> Floats:
        k = floats(count)
        spared = np.maximum(self.trials - k, 0.0)
        value = (
            log_falling_ratio(spared + k, k)
            + scipy.special.xlogy(k, self.mean)
            + scipy.special.xlog1py(spared, -self._chance)
            - scipy.special.gammaln(k + 1)
        )
        return floats(np.where(k > self.trials + 1e-9, -np.inf, value))

    @quiet
    def cdf(self, count: ArrayLike) -> Floats:
        k = floats(count)
        trials = np.minimum(self.trials, _POISSON_TRIALS)
        exact = np.where(k >= trials, 1.0, scipy.special.betaincc(k + 1, trials - k, self._chance))
        return floats(np.where((k <= -1) | (trials == _POISSON_TRIALS), super().cdf(k), exact))

    def sample(self, rng: np.random.Generator) -> Floats:
        # Rounding at random keeps the mean when the number of faults left is fractional.
        whole = np.floor(self.trials + rng.random(np.shape(self.mean))).astype(np.int64)
        return floats(rng.binomial(whole, self._chance))


@dataclass(frozen=True, eq=False)
class NegativeBinomialCount(CountDistribution):
    """Its variance is `variance_ratio` times the mean. At 1 it is Poisson."""

    variance_ratio: Floats

    @property
    def _dispersion(self) -> Floats:
        return floats(np.maximum(self.variance_ratio - 1, 1e-15))

    @property
    def _size(self) -> Floats:
        return floats(np.maximum(self.mean, 1e-300) / self._dispersion)

    @quiet
    def log_probability(self, count: ArrayLike) -> Floats:
        k, d = floats(count), self._dispersion
        ways = np.where(k > 0, log_rising_ratio(np.log(self._size), k), 0.0)
        chances = scipy.special.xlogy(k, self.mean / (1 + d)) - self.mean * log1p_ratio(d)
        return floats(ways + chances - scipy.special.gammaln(k + 1))

    def cdf(self, count: ArrayLike) -> Floats:
        k, d = floats(count), self._dispersion
        value = scipy.special.betainc(self._size, k + 1, 1 / (1 + d))
        value = floats(np.where(k <= -1, 0.0 * self.mean, value))
        return patched(
            value, d < 1e-8, lambda mean, k: CountDistribution(mean).cdf(k), self.mean, k
        )

    def sample(self, rng: np.random.Generator) -> Floats:
        return CountDistribution(floats(rng.gamma(self._size, self._dispersion))).sample(rng)


Distribution = GapDistribution | CountDistribution


def log_score(distribution: Distribution, observed: Floats) -> Floats:
    """The log probability of counts, or the log density of gaps."""
    if isinstance(distribution, CountDistribution):
        return distribution.log_probability(observed)
    return distribution.log_density(observed)
