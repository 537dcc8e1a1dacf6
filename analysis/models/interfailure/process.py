"""A hazard that steps at each failure, and may fade in the time since the last one."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, floats, quiet
from analysis.core.conditional import ConditionalProcess
from analysis.core.declaration import Declaration
from analysis.core.distributions import GapDistribution, ParetoGap
from analysis.core.history import History
from analysis.core.process import ContinuousProcess
from analysis.data.record import FailureRecord
from analysis.models.interfailure.conditional import ConditionalStepwise


@dataclass(frozen=True, eq=False, kw_only=True)
class SteppedHazard(Declaration):
    """The first shape sets how the hazard steps down. A second makes it fade within a gap."""

    process_type: ClassVar[type[StepwiseProcess]]
    exhaustible: ClassVar[bool] = False
    """Whether the count scale must be the number of failures seen."""

    @abstractmethod
    def relative_rate(self, earlier: Floats, count_scale: Floats, shape: Floats) -> Floats:
        """The hazard after `earlier` failures, in units of the scale."""

    @abstractmethod
    def log_rate_sum(self, gaps: Floats, count_scale: Floats, shape: Floats) -> Floats:
        """The sum of ln `relative_rate` over the first gaps, in closed form."""


@dataclass(frozen=True, eq=False)
class StepwiseProcess(ContinuousProcess):
    model: SteppedHazard

    @property
    def _rate(self) -> Floats:
        return floats(np.exp(self.log_scale) / self.time_scale)

    @quiet
    def next_gap(self, time: ArrayLike, failures: ArrayLike) -> GapDistribution:
        relative = self.model.relative_rate(floats(failures), self.count_scale, self.shapes[0])
        fade = self.shapes[1] / self.time_scale if len(self.shapes) > 1 else 0.0
        return ParetoGap(self._rate * relative, fade * relative)

    def reliability(self, history: History, mission: Floats) -> Floats:
        gap = self.next_gap(history.last_failure, history.failures)
        waited = history.now - history.last_failure
        hazard = gap.cumulative_hazard(waited + mission) - gap.cumulative_hazard(waited)
        return floats(np.exp(-hazard))

    def rate_after(self, history: History) -> Floats:
        gap = self.next_gap(history.last_failure, history.failures)
        rate = np.exp(gap.log_hazard(history.now - history.last_failure))
        return floats(np.where(history.failures < self.faults, rate, 0.0))

    @quiet
    def failure_times(self, history: History, exposures: Floats) -> Floats:
        ahead = exposures.shape[1]
        under_way = self.next_gap(history.last_failure, history.failures)
        survived = under_way.cumulative_hazard(history.now - history.last_failure)
        exposures = np.hstack([exposures[:, :1] + survived, exposures[:, 1:]])
        gaps = self.next_gap(0.0, history.failures + np.arange(ahead)).gap_at(exposures)
        gaps = np.where(self.faults_left(history, ahead) > 0, gaps, np.inf)
        return floats(history.last_failure + gaps.cumsum(axis=1))


class EndlessProcess(StepwiseProcess):
    """One whose failures never run out."""

    def remaining(self, time: ArrayLike, failures: ArrayLike) -> Floats:
        return floats(np.inf + self.log_scale + floats(failures))

    def _given(self, record: FailureRecord) -> ConditionalProcess:
        return ConditionalStepwise(record, self)

    def expected_by_point(self, record: FailureRecord) -> Floats:
        gaps = self.next_gap(np.append(0.0, record.ends), np.arange(record.points + 1.0))
        ratio = ConditionalStepwise(record, self[None, None]).mean_gap_ratio[0]
        return floats(np.append(record.lengths, record.tail) * np.exp(gaps.log_hazard(0.0)) / ratio)
