"""What lies ahead for a model whose hazard steps down at each failure, without end."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, floats
from analysis.core.conditional import MAX_NEXT_POINTS, ConditionalProcess, Random, even_shares
from analysis.core.distributions import GapDistribution
from analysis.core.process import CountingProcess

_FAILURES = np.concatenate(
    (np.arange(float(MAX_NEXT_POINTS)), np.round(np.geomspace(MAX_NEXT_POINTS, 1e13, 260)))
)
"""Further failures at which times are kept: each of the first, then in growing strides."""
_STRIDES = np.diff(_FAILURES)
_MIDDLES = _FAILURES[:-1] + (_STRIDES - 1) / 2
_CELLS = 8192
_MOST_CONVOLUTIONS = 400


@dataclass(frozen=True, eq=False)
class ConditionalStepwise(ConditionalProcess):
    """Its curves follow the mean gaps; its samples draw the gaps themselves."""

    process: CountingProcess

    def _gap(self, further: Floats | float) -> GapDistribution:
        return self.process.next_gap(self.record.duration, self.record.failures + further)

    def _rest_of_gap(self, wait: Floats | float) -> Floats:
        """The cumulative hazard of the gap that is running, from the end of the data."""
        gap, tail = self._gap(0.0), self.record.tail
        return gap.cumulative_hazard(tail + wait) - gap.cumulative_hazard(tail)

    @cached_property
    def mean_gap_ratio(self) -> Floats:
        """A gap's mean times its first hazard. A Pareto mean can be infinite, so this leaves
        out the gaps that are too rare to be seen in a few hundred."""
        edges = np.linspace(0, np.log(max(self.record.failures, 300.0)), 25)
        gap, middles = self._gap(0.0), (edges[1:] + edges[:-1]) / 2
        weights = -np.diff(np.exp(-edges))
        scaled = gap.gap_at(middles) * np.exp(gap.log_hazard(0.0))
        return floats((scaled @ weights / (middles @ weights))[:, None])

    @cached_property
    def _mean_gaps(self) -> Floats:
        return floats(self.mean_gap_ratio * np.exp(-self._gap(_MIDDLES).log_hazard(0.0)))

    @cached_property
    def _mean_times(self) -> Floats:
        return _times(self._mean_gaps * _STRIDES)

    def expected(self, ahead: Floats) -> Floats:
        if not ahead.any():
            return np.zeros_like(self.mean_gap_ratio * ahead)
        return _failures_by(self._mean_times, ahead)

    def intensity(self, ahead: Floats) -> Floats:
        now = self._gap(0.0).log_hazard(self.record.tail)
        return floats(np.exp(np.minimum(now, self._gap(self.expected(ahead)).log_hazard(0.0))))

    def steady_intensity(self, ahead: Floats) -> Floats:
        hazard = np.exp(self._gap(self.expected(ahead)).log_hazard(0.0))
        return floats(hazard / self.mean_gap_ratio)

    def mission_hazard(self, ahead: Floats, mission: float) -> Floats:
        later = self._gap(self.expected(ahead)).cumulative_hazard(mission)
        return floats(np.minimum(self._rest_of_gap(mission), later))

    def remaining(self) -> Floats:
        return self.process.remaining(self.record.duration, self.record.failures)

    def time_for(self, failures: Floats) -> Floats:
        return _time_of(self._mean_times, failures)

    def exact_expected(self, ahead: Floats) -> Floats:
        """Adds up the chances that each further failure has come, by convolving the gaps."""
        approximate = self.expected(ahead)
        if approximate.max() > _MOST_CONVOLUTIONS / 2:
            return approximate
        cell = ahead.max() / (_CELLS - 1)
        edges = np.maximum(np.arange(_CELLS + 1) - 0.5, 0.0) * cell
        chances = -np.diff(np.exp(-self._rest_of_gap(edges)))[0]
        total = chances.copy()
        for further in range(1, _MOST_CONVOLUTIONS):
            gap = np.diff(self._gap(float(further)).cdf(edges))[0]
            spectrum = np.fft.rfft(chances, 2 * _CELLS) * np.fft.rfft(gap, 2 * _CELLS)
            chances = np.fft.irfft(spectrum)[:_CELLS]
            total += chances
            if chances.sum() < 1e-6 * total.sum():
                return floats(np.interp(ahead, edges, np.append(0.0, np.cumsum(total))))
        return approximate

    def _sample_gaps(self, hazards: Floats) -> Floats:
        hazards[:, :1] += self._gap(0.0).cumulative_hazard(self.record.tail)
        gaps = self._gap(_MIDDLES[: hazards.shape[1]]).gap_at(hazards)
        gaps[:, 0] -= self.record.tail
        return gaps

    def _sample_path(self, rng: Random) -> Floats:
        # One drawn gap stands for a whole stride, with the mean and the variance of their sum.
        gaps, root = (
            self._sample_gaps(rng.standard_exponential(self._mean_gaps.shape)),
            np.sqrt(_STRIDES),
        )
        return _times(root * gaps + np.where(root > 1, (_STRIDES - root) * self._mean_gaps, 0.0))

    def sample_failures(self, ahead: Floats, rng: Random) -> Floats:
        first = self.sample_times(MAX_NEXT_POINTS, rng)
        if first[:, -1].min() > ahead.max():
            return floats(np.column_stack([(first <= time).sum(axis=1) for time in ahead[0]]))
        return floats(np.floor(_failures_by(self._sample_path(rng), ahead)))

    def sample_times(self, count: int, rng: Random) -> Floats:
        hazards = -np.log(even_shares(len(self.mean_gap_ratio), count, rng))
        return floats(np.cumsum(self._sample_gaps(hazards), axis=1))

    def sample_until(self, ahead: Floats, rng: Random) -> tuple[Floats, Floats]:
        failures = np.ceil(self.expected(ahead))
        return _time_of(self._sample_path(rng), failures), failures


def _times(durations: Floats) -> Floats:
    start = np.zeros((len(durations), 1))
    return floats(np.minimum(np.hstack((start, np.cumsum(durations, axis=1))), 1e300))


def _failures_by(times: Floats, ahead: Floats) -> Floats:
    """Linear interpolation in each row of `times`, by a binary search of all rows at once."""
    rows, last = np.arange(len(times))[:, None], _STRIDES.size - 1
    index = np.zeros((len(times), ahead.shape[1]), dtype=np.int64)
    for bit in reversed(range(last.bit_length())):
        trial = np.minimum(index + (1 << bit), last)
        index = np.where(times[rows, trial] <= ahead, trial, index)
    before, after = times[rows, index], times[rows, index + 1]
    return floats(_FAILURES[index] + _STRIDES[index] * (ahead - before) / (after - before))


def _time_of(times: Floats, failures: Floats) -> Floats:
    rows = np.arange(len(times))[:, None]
    index = np.clip(np.searchsorted(_FAILURES, failures, "right") - 1, 0, _STRIDES.size - 1)
    before, after = times[rows, index], times[rows, index + 1]
    return floats(before + (after - before) * (failures - _FAILURES[index]) / _STRIDES[index])
