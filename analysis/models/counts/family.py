"""Count models in which each interval finds a share of the N - M faults that are left."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, Ints, floats, quiet
from analysis.core.distributions import CountDistribution
from analysis.core.history import History
from analysis.core.likelihood import Likelihood
from analysis.core.model import Model
from analysis.core.objective import (
    Arrays,
    Objective,
    profiled_likelihood,
    profiled_squares,
    squares_as_likelihood,
)
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord
from analysis.models.finite_faults import FiniteFaultsProcess


@dataclass(frozen=True, eq=False, kw_only=True)
class DepletionModel(Model):
    """The time scale is a typical interval, and the count scale the failures seen."""

    kinds = ("counts",)
    has_rate = False
    scaled: ClassVar[bool]
    """Whether the mean is proportional to a scale."""

    @abstractmethod
    def exposure(self, length: Floats, process: CountingProcess) -> Floats:
        """The count expected in an interval of scaled length, with all N faults still there."""

    @abstractmethod
    def rates(self, process: CountingProcess, faults: Floats) -> tuple[Floats, ...]:
        """The parameters after N."""

    def distribution(self, mean: Floats, left: Floats) -> CountDistribution:
        return CountDistribution(mean)

    def objective(self, record: FailureRecord, likelihood: Likelihood) -> Objective:
        return DepletionObjective(record, self, likelihood.squares)


@dataclass(frozen=True, eq=False)
class DepletionProcess(FiniteFaultsProcess):
    """Its curve supposes intervals of typical length; fitted values use the real ones."""

    model: DepletionModel

    @quiet
    def parameters(self) -> tuple[Floats, ...]:
        return self._faults, *self.model.rates(self, self._faults)

    def _decay(self) -> Floats:
        share = np.minimum(self.model.exposure(floats(1.0), self) / self._faults, 1 - 1e-12)
        return floats(-np.log1p(-share) / self.time_scale)

    def mean(self, time: ArrayLike) -> Floats:
        return floats(-self._faults * np.expm1(-self._decay() * floats(time)))

    def intensity(self, time: ArrayLike) -> Floats:
        return self._faults * self._decay() * np.exp(-self._decay() * floats(time))

    @quiet
    def next_count(
        self, time: ArrayLike, failures: ArrayLike, length: ArrayLike
    ) -> CountDistribution:
        left = np.maximum(self._faults - floats(failures), 0.0)
        exposure = self.model.exposure(floats(length) / self.time_scale, self)
        return self.model.distribution(left / self._faults * exposure, left)

    def fitted_cumulative(self, record: FailureRecord) -> Floats:
        means = self.next_count(record.starts, record.earlier, record.lengths).mean
        return floats(np.cumsum(means, axis=-1))

    @quiet
    def projected_cumulative(self, record: FailureRecord, end: int) -> Floats:
        # Each count depends on those before it, so expected counts stand in for the unseen ones.
        time, seen = record.ends[end - 1], record.cumulative[end - 1]
        left = self.remaining(time, seen)
        if left == 0:
            return np.full(record.points - end, seen)
        means = self.next_count(time, seen, record.lengths[end:]).mean
        if np.isinf(left):
            return floats(seen + np.cumsum(means))
        return floats(seen - left * np.expm1(np.cumsum(np.log1p(-np.minimum(means / left, 1.0)))))

    def projected_totals(self, record: FailureRecord, ends: Ints) -> Floats:
        def total(row: Self, end: int) -> Floats:
            whole = end == record.points
            return row.fitted_cumulative(record) if whole else row.projected_cumulative(record, end)

        return floats([total(self[row], end)[-1] for row, end in enumerate(ends)])

    def reliability(self, history: History, mission: Floats) -> Floats:
        # As in forecasts, each fault that is left is found at one rate, whatever the intervals.
        share_left = np.maximum(1 - history.failures / self._faults, 0.0)
        return floats(np.exp(-share_left * self.intensity(0.0) * mission))


class DepletionObjective(Objective):
    """Likelihood or least squares, on each interval's count."""

    compressible = False

    def __init__(self, record: FailureRecord, model: DepletionModel, squares: bool) -> None:
        super().__init__(record, model)
        self.model, self.has_scale = model, model.scaled
        self.time_scale = record.ends / np.arange(1, record.points + 1)
        self.count_scale = record.cumulative
        self._squares = squares
        self.features = (record.earlier, record.lengths, record.counts)
        self.weights = (record.counts if squares or model.scaled else self.ones, self.ones)
        self._observed_squares = np.cumsum(record.counts**2)

    def process(self, last: Ints, log_scale: Floats, shapes: tuple[Floats, ...]) -> CountingProcess:
        return DepletionProcess(
            self.model, log_scale, shapes, self.time_scale[last], self.count_scale[last]
        )

    def terms(self, features: Arrays, last: Ints, shapes: Arrays) -> Arrays:
        earlier, length, count = features
        counts = self.process(last, floats(0.0), tuple(shapes)).next_count(0.0, earlier, length)
        if self._squares:
            return counts.mean, counts.mean**2
        if self.model.scaled:
            return np.log(counts.mean), counts.mean
        return (counts.log_probability(count),)

    def finish(self, sums: Arrays, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        observed = self._observed_squares[last]
        if self.model.scaled and self._squares:
            return profiled_squares(sums, observed, last + 1)
        if self.model.scaled:
            return profiled_likelihood(sums[0], np.log(sums[1]), self.count_scale[last])
        value = sums[0]
        if self._squares:
            value = squares_as_likelihood(observed - 2 * sums[0] + sums[1], observed, last + 1)
        return value, np.zeros_like(value)
