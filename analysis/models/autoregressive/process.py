"""The recursion with values for theta and delta, and what it projects."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, Ints, floats, quiet
from analysis.core.conditional import ConditionalProcess, Random, RescaledProcess
from analysis.core.distributions import CountDistribution
from analysis.core.process import CountingProcess, unbounded_beyond
from analysis.data.record import FailureRecord


@dataclass(frozen=True, eq=False, kw_only=True)
class AutoregressiveProcess(CountingProcess):
    """Shapes theta and delta; constants: points seen, the forecast's start, the least mean.

    The time scale is the interval. Its curve is the one-step estimates, then the forecasts.
    """

    estimates: Floats
    """The one-step estimate of each total, from point 0."""
    means: Floats
    """The mean of each count, as predicted one step before it."""
    forgetting: float

    def parameters(self) -> tuple[Floats, ...]:
        return self.shapes

    @quiet
    def _rise(self, total: ArrayLike, steps: Floats) -> Floats:
        """What the recursion adds to a total in a number of intervals."""
        theta, delta = self.shapes
        whole = np.floor(steps + 1e-9)
        series = np.where(theta == 1, whole, (1 - theta**whole) / (1 - theta))
        first = (theta - 1) * floats(total) + delta
        return floats(first * (series + (steps - whole) * theta**whole))

    def mean(self, time: ArrayLike) -> Floats:
        seen, start, _ = self.constants
        steps = floats(time) / self.time_scale
        past = np.interp(steps, np.arange(self.estimates.size), self.estimates)
        future = start + self._rise(start, np.maximum(steps - seen, 0.0))
        return floats(np.where(steps <= seen + 1e-9, past, future))

    def intensity(self, time: ArrayLike) -> Floats:
        seen, start, least = self.constants
        steps = np.floor(floats(time) / self.time_scale + 1e-9)
        past = self.means[np.clip(np.nan_to_num(steps), 0, self.means.size - 1).astype(np.int64)]
        ahead = np.maximum(steps - seen, 0.0)
        future = np.maximum(self._rise(start, ahead + 1) - self._rise(start, ahead), least)
        return floats(np.where(steps < seen, past, future) / self.time_scale)

    @quiet
    def remaining(self, time: ArrayLike, failures: ArrayLike) -> Floats:
        theta, delta = self.shapes
        left = np.where(np.abs(theta) < 1, delta / (1 - theta) - floats(failures), np.inf)
        return unbounded_beyond(left, failures)

    def next_count(
        self, time: ArrayLike, failures: ArrayLike, length: ArrayLike
    ) -> CountDistribution:
        steps = floats(length) / self.time_scale
        return CountDistribution(np.maximum(self._rise(failures, steps), self.constants[2] * steps))

    def point_distribution(self, record: FailureRecord, index: Ints) -> CountDistribution:
        ahead = self.next_count(0.0, record.earlier[index], record.lengths[index]).mean
        past = self.means[np.minimum(index, self.means.size - 1)]
        return CountDistribution(np.where(index < self.constants[0], past, ahead))

    @quiet
    def goel_okumoto_equivalent(self) -> tuple[Floats, Floats]:
        """a and b for each row; NaN unless theta is between 0 and 1."""
        theta, delta = self.shapes
        theta = np.where((theta > 0) & (theta < 1), theta, np.nan)
        return delta / (1 - theta), floats(-np.log(theta) / self.time_scale)

    def forecast_totals(self, steps: int) -> Floats:
        """The totals 1 to `steps` intervals after one fit's last point."""
        return self.mean((self.constants[0] + np.arange(1, steps + 1)) * self.time_scale)

    def _given(self, record: FailureRecord) -> ConditionalProcess:
        return ConditionalAutoregressive(record, self)

    def predictive(
        self, record: FailureRecord, draw: Callable[[int], CountingProcess], count: int, rng: Random
    ) -> ConditionalProcess:
        # It has no likelihood; its level is as uncertain as the few counts that it remembers.
        remembered = record.counts[::-1] @ self.forgetting ** np.arange(record.points) + 1
        level = floats(rng.gamma(remembered, 1 / remembered, (count, 1)))
        return RescaledProcess(record, draw(count).given(record), level, 1.0)


@dataclass(frozen=True, eq=False)
class ConditionalAutoregressive(ConditionalProcess):
    process: AutoregressiveProcess

    def expected(self, ahead: Floats) -> Floats:
        rise = self.process.mean(self.record.duration + ahead) - self.process.constants[1]
        return floats(np.where(ahead == 0, 0.0, np.where(np.isnan(rise), np.inf, rise.clip(0))))

    def intensity(self, ahead: Floats) -> Floats:
        interval = float(self.record.lengths[-1])
        return self.mission_hazard(ahead, interval) / interval

    def mission_hazard(self, ahead: Floats, mission: float) -> Floats:
        return floats(np.maximum(self.expected(ahead + mission) - self.expected(ahead), 0.0))

    def remaining(self) -> Floats:
        return self.process.remaining(self.record.duration, self.process.constants[1])
