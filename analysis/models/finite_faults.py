"""What the models share in which each of N faults is found at the same constant rate."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, floats
from analysis.core.conditional import NOW, ConditionalProcess, Random, even_shares
from analysis.core.distributions import BinomialCount
from analysis.core.process import CountingProcess, unbounded_beyond
from analysis.core.shapes import Share
from analysis.core.special import decayed
from analysis.data.record import FailureRecord

FOUND = Share("found", step=1.7, attainable=("high",))
"""The failures seen, as a share of all the N faults."""

ALL_FOUND = (
    "The estimate is on its bound: every fault has been found, so the model calls a further "
    "failure impossible. Treat that with caution."
)


class FiniteFaultsProcess(CountingProcess):
    """Its first parameter is N, and its first shape `FOUND`."""

    @property
    def _faults(self) -> Floats:
        return self.count_scale / self.shapes[0]

    def remaining(self, time: ArrayLike, failures: ArrayLike) -> Floats:
        return unbounded_beyond(self._faults - floats(failures), failures)

    def _given(self, record: FailureRecord) -> ConditionalProcess:
        return ConditionalFiniteFaults(record, self)

    def predictive(
        self, record: FailureRecord, draw: Callable[[int], CountingProcess], count: int, rng: Random
    ) -> ConditionalProcess:
        # Draws are spread evenly in the search coordinate, which crowds them near "all faults
        # found" and makes intervals optimistic. Spread them evenly in the share found instead.
        drawn = draw(4 * count)
        found = drawn.shapes[0]
        weights = (found + FOUND.knee) * (1 - found + FOUND.knee)
        return drawn[rng.choice(found.size, count, p=weights / weights.sum())].given(record)


@dataclass(frozen=True, eq=False)
class ConditionalFiniteFaults(ConditionalProcess):
    process: FiniteFaultsProcess

    @cached_property
    def _left(self) -> Floats:
        return floats(np.maximum(self.process.parameters()[0] - self.record.failures, 0.0))

    @cached_property
    def _rate(self) -> Floats:
        return self.process.intensity(NOW) / self.process.parameters()[0]

    def expected(self, ahead: Floats) -> Floats:
        return self._left * self._rate * decayed(ahead, self._rate)

    def intensity(self, ahead: Floats) -> Floats:
        return floats(self._left * self._rate * np.exp(-self._rate * ahead))

    def mission_hazard(self, ahead: Floats, mission: float) -> Floats:
        return self.intensity(ahead) * mission

    def remaining(self) -> Floats:
        return self.process.remaining(self.record.duration, self.record.failures)

    def time_for(self, failures: Floats) -> Floats:
        return floats(-np.log1p(-np.minimum(failures / self._left, 1.0)) / self._rate)

    def sample_failures(self, ahead: Floats, rng: Random) -> Floats:
        found, totals = np.zeros_like(self._left), []
        for step in np.diff(ahead[0], prepend=0.0):
            left = np.maximum(self._left - found, 0.0)
            found = found + BinomialCount(-left * np.expm1(-self._rate * step), left).sample(rng)
            totals.append(found)
        return np.hstack(totals)

    def sample_times(self, count: int, rng: Random) -> Floats:
        rates = self._rate * np.maximum(self._left - np.arange(count), 0.0)
        return floats(np.cumsum(-np.log(even_shares(len(rates), count, rng)) / rates, axis=1))

    def sample_remaining(self, rng: Random) -> Floats:
        return self.remaining()

    def sample_until(self, ahead: Floats, rng: Random) -> tuple[Floats, Floats]:
        failures = np.ceil(self.expected(ahead))
        needed = np.clip(failures, 1.0, None)
        share = rng.beta(needed, np.maximum(self._left - needed + 1, 1e-3))
        return floats(np.where(failures > 0, -np.log1p(-share) / self._rate, 0.0)), failures
