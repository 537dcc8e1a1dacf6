"""A counting process given its history: what lies ahead of the data.

Every array has a row for each set of parameter values, or each sample path. `ahead` is time after
the end of the data, with one row for all or a row for each.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, floats
from analysis.core.distributions import CountDistribution
from analysis.data.record import FailureRecord

Random = np.random.Generator
MAX_NEXT_POINTS = 100
NOW = np.zeros((1, 1))
FARTHEST = 1e9
"""What takes more than this many times the data's duration counts as never happening."""


@dataclass(frozen=True, eq=False)
class ConditionalProcess(ABC):
    """Chance is that of a Poisson process unless a subclass says otherwise."""

    record: FailureRecord

    @abstractmethod
    def expected(self, ahead: Floats) -> Floats:
        """The further failures expected by then."""

    @abstractmethod
    def intensity(self, ahead: Floats) -> Floats: ...

    @abstractmethod
    def remaining(self) -> Floats:
        """The failures expected from now on; infinite if unbounded."""

    def mission_hazard(self, ahead: Floats, mission: float) -> Floats:
        """-ln of the reliability of a mission that starts then."""
        rise = self.expected(ahead + mission) - self.expected(ahead)
        lost_to_rounding = mission < 1e-6 * (self.record.duration + ahead)
        return floats(np.where(lost_to_rounding, self.intensity(ahead) * mission, rise))

    def steady_intensity(self, ahead: Floats) -> Floats:
        """The slope of `expected`, where a hazard that fades within each gap differs from it."""
        return self.intensity(ahead)

    def exact_expected(self, ahead: Floats) -> Floats:
        """For one set of values and a rising row of times, where `expected` is approximate."""
        return self.expected(ahead)

    def time_for(self, failures: Floats) -> Floats:
        """When that many further failures are expected: the inverse of `expected`."""
        return first_time(lambda ahead: self.expected(ahead) >= failures, self.record.duration)

    def counts(self, means: Floats) -> CountDistribution:
        return CountDistribution(means)

    def scatter(self, means: Floats, rng: Random) -> Floats:
        """Counts that could happen, around their means."""
        finite = np.isfinite(means)
        counts = self.counts(np.where(finite, means, 0.0)).sample(rng)
        return floats(np.where(finite, counts, means))

    def sample_failures(self, ahead: Floats, rng: Random) -> Floats:
        """The further failures by each of a rising row of times."""
        expected = np.maximum.accumulate(self.expected(ahead), axis=1)
        rises = np.where(np.isinf(expected), np.inf, np.diff(expected, prepend=0.0))
        return floats(np.cumsum(self.scatter(rises, rng), axis=1))

    def sample_times(self, count: int, rng: Random) -> Floats:
        """The times of the next failures; infinite for those that never come."""
        return self.time_for(rng.permutation(_even_arrivals(len(self.remaining()), count)))

    def sample_remaining(self, rng: Random) -> Floats:
        return self.scatter(self.remaining(), rng)

    def sample_until(self, ahead: Floats, rng: Random) -> tuple[Floats, Floats]:
        """The time and the failures that it takes to get as far as is expected by `ahead`."""
        return ahead, self.scatter(self.expected(ahead), rng)


@dataclass(frozen=True, eq=False)
class RescaledProcess(ConditionalProcess):
    """Another's curve times a level, with a variance of `dispersion` times Poisson's."""

    model: ConditionalProcess
    level: Floats
    dispersion: float

    def expected(self, ahead: Floats) -> Floats:
        return self.level * self.model.expected(ahead)

    def intensity(self, ahead: Floats) -> Floats:
        return self.level * self.model.steady_intensity(ahead)

    def remaining(self) -> Floats:
        return self.level * self.model.remaining()

    def time_for(self, failures: Floats) -> Floats:
        return self.model.time_for(failures / self.level)

    def scatter(self, means: Floats, rng: Random) -> Floats:
        excess = self.dispersion - 1
        if excess > 0:
            means = floats(rng.gamma(np.where(means > 0, means, 0.0) / excess, excess))
        return super().scatter(means, rng)

    def sample_times(self, count: int, rng: Random) -> Floats:
        shapes = np.arange(1.0, count + 1) / self.dispersion
        shares = even_shares(len(self.level), 1, rng)
        return self.time_for(self.dispersion * scipy.special.gammaincinv(shapes, shares))


def even_shares(rows: int, columns: int, rng: Random) -> Floats:
    """Uniform values, evenly spread and shuffled in each column, which steadies quantiles."""
    return floats(rng.permuted(np.tile((np.arange(rows) + 0.5) / rows, (columns, 1)), axis=1).T)


@lru_cache(maxsize=8)
def _even_arrivals(rows: int, count: int) -> Floats:
    """Evenly spread quantiles of the first failure times at a rate of 1."""
    shares = (np.arange(rows)[:, None] + 0.5) / rows
    return floats(scipy.special.gammaincinv(np.arange(1.0, count + 1), shares))


def first_time(reached: Callable[[Floats], Bools], duration: float) -> Floats:
    """When a condition that stays true first holds: 0 if it does now, infinite if never."""
    at_once = reached(NOW)
    high = np.full(at_once.shape, np.log(FARTHEST))
    ever, width = reached(duration * np.exp(high)), 3 * np.log(FARTHEST)
    while (width := width / 2) > 1e-7:
        high = np.where(reached(duration * np.exp(high - width)), high - width, high)
    return floats(np.where(at_once, 0.0, np.where(ever, duration * np.exp(high), np.inf)))
