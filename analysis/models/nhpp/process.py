"""A Poisson process: its curve, its next point, its future and its sample paths."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Bools, Floats, floats, quiet
from analysis.core.conditional import ConditionalProcess
from analysis.core.distributions import CountDistribution, GapDistribution, NegativeBinomialCount
from analysis.core.history import History
from analysis.core.process import MOVED, ContinuousProcess, CountingProcess, unbounded_beyond
from analysis.core.roots import solve_increasing
from analysis.core.special import log1p_ratio
from analysis.data.record import FailureRecord
from analysis.models.nhpp.curve import MeanValueCurve


@dataclass(frozen=True, eq=False)
class PoissonProcess(ContinuousProcess):
    model: MeanValueCurve
    pure_death: bool = False
    """Whether the paths of a finite curve a F(t) have exactly a faults, with lifetimes from F."""

    depends_on_history: ClassVar[bool] = False

    def rescaled_like(self, other: CountingProcess, time: Floats) -> Self:
        u = time / self.time_scale
        change = self.model.log_mean(u, *other.shapes) - self.model.log_mean(u, *self.shapes)
        return replace(self, log_scale=other.log_scale + change)

    @quiet
    def parameters(self) -> tuple[Floats, ...]:
        log_a, *others = self.model.to_parameters(self.time_scale, *self.shapes)
        return (np.exp(self.log_scale + log_a), *others)

    @quiet
    def mean(self, time: ArrayLike) -> Floats:
        u = floats(time) / self.time_scale
        return floats(np.exp(self.log_scale + self.model.log_curve(u, *self.shapes)))

    @quiet
    def log_intensity(self, time: ArrayLike) -> Floats:
        log_rate = self.model.log_rate(floats(time) / self.time_scale, *self.shapes)
        return floats(self.log_scale + log_rate - np.log(self.time_scale))

    @quiet
    def intensity(self, time: ArrayLike) -> Floats:
        return floats(np.exp(self.log_intensity(time)))

    @quiet
    def expected(self, time: ArrayLike, length: ArrayLike) -> Floats:
        """The failures expected in an interval, accurate even where `mean` has levelled off."""
        start, span = floats(time) / self.time_scale, floats(length) / self.time_scale
        before = self.model.log_curve(start, *self.shapes)
        after = self.model.log_curve(start + span, *self.shapes)
        rise = self.model.log_increment(start, span, before, after, *self.shapes)
        return floats(np.exp(self.log_scale + rise))

    def _log_total(self) -> Floats:
        return self.model.log_limit(*self.shapes)

    def _endless(self) -> Bools:
        """Where the total is still growing at a limit, however slowly, so that it has no bound."""
        endless = np.zeros((), dtype=bool)
        for at_limit, nearby in self.short_of_limits(self.time_scale):
            growth = self.log_scale + self._log_total() - nearby.log_scale - nearby._log_total()
            endless = endless | (at_limit & (growth > MOVED))
        return endless

    @quiet
    def remaining(self, time: ArrayLike, failures: ArrayLike) -> Floats:
        total = np.where(self._endless(), np.inf, np.exp(self.log_scale + self._log_total()))
        return unbounded_beyond(total - PoissonProcess.mean(self, time), failures)

    @quiet
    def time_at(self, mean: ArrayLike) -> Floats:
        """The inverse of `mean`; infinite beyond the total."""
        model, shapes = self.model, self.shapes
        if model.inverse:
            return self.time_scale * model.inverse(floats(mean) / np.exp(self.log_scale), *shapes)
        log_curve = np.log(floats(mean)) - self.log_scale
        return self.time_scale * solve_increasing(
            lambda u, *shapes: (model.log_mean(u, *shapes), model.log_rate(u, *shapes)),
            np.where(log_curve >= self._log_total(), np.inf, log_curve),
            *shapes,
        )

    def next_gap(self, time: ArrayLike, failures: ArrayLike) -> GapDistribution:
        return PoissonGap(self, floats(time))

    def next_count(
        self, time: ArrayLike, failures: ArrayLike, length: ArrayLike
    ) -> CountDistribution:
        return self.scattered(self.expected(time, length))

    def scattered(self, means: Floats) -> CountDistribution:
        if (self.dispersion > 0).any():
            return NegativeBinomialCount(means, 1 + self.dispersion)
        return CountDistribution(means)

    def mission_hazard(self, time: Floats, mission: ArrayLike) -> Floats:
        """Failures that come in bursts leave more missions free of them."""
        return self.expected(time, mission) * log1p_ratio(self.dispersion)

    def reliability(self, history: History, mission: Floats) -> Floats:
        return floats(np.exp(-self.mission_hazard(history.now, mission)))

    def _given(self, record: FailureRecord) -> ConditionalProcess:
        return ConditionalPoisson(record, self)

    def as_pure_death(self) -> ContinuousProcess:
        return replace(self, pure_death=True)

    @property
    def faults(self) -> float:
        return super().faults if self.pure_death else np.inf

    @quiet
    def rate_after(self, history: History) -> Floats:
        rate = self.intensity(history.now)
        if not self.pure_death:
            return rate
        hazard = rate / np.maximum(self.remaining(history.now, history.failures), 1e-300)
        return floats(self.faults_left(history) * hazard)

    @quiet
    def failure_times(self, history: History, exposures: Floats) -> Floats:
        # The integral of the rate, without any offset that a subclass gives its curve.
        before = PoissonProcess.mean(self, history.now)
        if not self.pure_death:
            return self.time_at(before + exposures.cumsum(axis=1))
        hazards = (exposures / self.faults_left(history, exposures.shape[1])).cumsum(axis=1)
        times = self.time_at(before - (self.total - before) * np.expm1(-hazards))
        return floats(np.where(np.isinf(hazards), np.inf, times))


@dataclass(frozen=True, eq=False)
class PoissonGap(GapDistribution):
    process: PoissonProcess
    start: Floats

    def cumulative_hazard(self, gap: ArrayLike) -> Floats:
        return self.process.expected(self.start, gap)

    def log_hazard(self, gap: ArrayLike) -> Floats:
        return self.process.log_intensity(self.start + floats(gap))

    def gap_at(self, cumulative_hazard: ArrayLike) -> Floats:
        end = self.process.time_at(self.process.mean(self.start) + floats(cumulative_hazard))
        return floats(np.maximum(end - self.start, 0.0))


@dataclass(frozen=True, eq=False)
class ConditionalPoisson(ConditionalProcess):
    process: PoissonProcess

    def expected(self, ahead: Floats) -> Floats:
        return floats(np.where(ahead == 0, 0.0, self.process.expected(self.record.duration, ahead)))

    def intensity(self, ahead: Floats) -> Floats:
        return self.process.intensity(self.record.duration + ahead)

    def mission_hazard(self, ahead: Floats, mission: float) -> Floats:
        return self.process.mission_hazard(self.record.duration + ahead, mission)

    def remaining(self) -> Floats:
        return self.process.remaining(self.record.duration, self.record.failures)

    def counts(self, means: Floats) -> CountDistribution:
        return self.process.scattered(means)

    def time_for(self, failures: Floats) -> Floats:
        return self.process.next_gap(self.record.duration, self.record.failures).gap_at(failures)
