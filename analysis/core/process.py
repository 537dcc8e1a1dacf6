"""A model with values for its parameters: one set, or a batch that broadcasts like NumPy."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.core.conditional import ConditionalProcess, Random
from analysis.core.declaration import Declaration
from analysis.core.distributions import CountDistribution, Distribution, GapDistribution
from analysis.core.history import History
from analysis.core.shapes import SIDES
from analysis.data.record import FailureRecord
from analysis.errors import InputError

MOVED = 1e-4
"""The relative change that counts as following a step back from a limit."""
_UNBOUNDED_RATIO = 1e9


@dataclass(frozen=True, eq=False)
class CountingProcess(ABC):
    model: Declaration
    log_scale: Floats
    shapes: tuple[Floats, ...]
    time_scale: Floats
    """The time that the shapes count as 1, which frees them of the data's unit."""
    count_scale: Floats
    """Likewise for the number of failures."""
    constants: tuple[Floats, ...] = ()
    """Further values that were set and not searched."""
    dispersion: Floats = field(default_factory=lambda: floats(0.0), kw_only=True)
    """d, where a count's variance is (1 + d) times its mean."""

    depends_on_history: ClassVar[bool] = True

    def __getitem__(self, rows: Any) -> Self:
        return self.transformed(lambda values: values[rows])

    def transformed(self, change: Callable[[Floats], ArrayLike]) -> Self:
        """The batch with the same change made to each of its arrays."""
        size = np.broadcast(self.log_scale, self.time_scale, *self.shapes).shape

        def changed(values: Floats) -> Floats:
            whole = values if np.shape(values) == size else np.broadcast_to(values, size)
            return floats(change(whole))

        return replace(
            self,
            log_scale=changed(self.log_scale),
            shapes=tuple(map(changed, self.shapes)),
            time_scale=changed(self.time_scale),
            count_scale=changed(self.count_scale),
            constants=tuple(map(changed, self.constants)),
            dispersion=changed(self.dispersion),
        )

    def short_of_limits(self, time: Floats) -> Iterator[tuple[Bools, Self]]:
        """For each limit that some rows are at: those rows, and the batch a step back from it.

        The mean at `time` stays the same. What follows such a step has no finite, non-zero limit.
        """
        for index, shape in enumerate(self.model.shapes):
            for side in SIDES:
                at_limit = self.shapes[index] == shape.edge(side)
                if side not in shape.attainable and at_limit.any():
                    shapes = list(self.shapes)
                    shapes[index] = np.where(at_limit, shape.short_of(side), shapes[index])
                    yield at_limit, replace(self, shapes=tuple(shapes)).rescaled_like(self, time)

    def rescaled_like(self, other: CountingProcess, time: Floats) -> Self:
        """With the scale that matches another's mean at `time`, if shapes can change the scale."""
        return self

    @abstractmethod
    def parameters(self) -> tuple[Floats, ...]:
        """The values of `model.parameters`. At a limit, a diverging one is merely extreme."""

    @abstractmethod
    def mean(self, time: ArrayLike) -> Floats:
        """The failures expected from time zero to `time`."""

    @abstractmethod
    def intensity(self, time: ArrayLike) -> Floats:
        """The slope of `mean`."""

    @abstractmethod
    def remaining(self, time: ArrayLike, failures: ArrayLike) -> Floats:
        """The failures still to come after `failures` by `time`; infinite if unbounded."""

    def next_gap(self, time: ArrayLike, failures: ArrayLike) -> GapDistribution:
        """The next gap, given `failures` so far, the last of them at `time`."""
        raise InputError(f"{self.model.name} describes interval counts, not failure times.")

    def next_count(
        self, time: ArrayLike, failures: ArrayLike, length: ArrayLike
    ) -> CountDistribution:
        """The count in an interval that starts at `time`, given `failures` before it."""
        raise InputError(f"{self.model.name} describes failure times, not interval counts.")

    def point_distribution(self, record: FailureRecord, index: Ints) -> Distribution:
        """The distribution of the points at `index` (from 0), each given the points before it."""
        if record.kind == "times":
            return self.next_gap(record.starts[index], record.earlier[index])
        return self.next_count(record.starts[index], record.earlier[index], record.lengths[index])

    def fitted_cumulative(self, record: FailureRecord) -> Floats:
        return self.mean(record.ends)

    def log_likelihood(self, record: FailureRecord) -> float:
        """The full log-likelihood of one set of parameters."""
        points = self.point_distribution(record, np.arange(record.points))
        if isinstance(points, CountDistribution):
            return float(points.log_probability(record.counts).sum())
        after_last = self.next_gap(record.ends[-1], record.failures)
        tail = after_last.cumulative_hazard(record.tail)
        return float(points.log_density(record.lengths).sum() - tail)

    def projected_cumulative(self, record: FailureRecord, end: int) -> Floats:
        """The cumulative failures expected at each point after `end`, without a look at any."""
        return self.mean(record.ends[end:])

    def projected_totals(self, record: FailureRecord, ends: Ints) -> Floats:
        """The record's final total, as each row projects it from its own end."""
        return self.mean(record.duration)

    def expected_by_point(self, record: FailureRecord) -> Floats:
        """The failures expected in each point, and then in the failure-free tail."""
        if record.kind == "counts":
            return np.append(self.next_count(record.starts, record.earlier, record.lengths).mean, 0)
        gaps = self.next_gap(np.append(0.0, record.ends), np.arange(record.points + 1.0))
        return gaps.cumulative_hazard(np.append(record.lengths, record.tail))

    def reliability(self, history: History, mission: Floats) -> Floats:
        """The chance of no failure in a mission that starts at `history.now`."""
        return floats(np.exp(-self.intensity(history.now) * mission))

    def note(self) -> str:
        """What a reader should know of one set of estimates."""
        return ""

    def given(self, record: FailureRecord) -> ConditionalProcess:
        """What lies ahead of the record, for one set of values or a batch with one axis."""
        return self.transformed(lambda values: np.reshape(values, (-1, 1)))._given(record)

    def _given(self, record: FailureRecord) -> ConditionalProcess:
        raise InputError(f"{self.model.name} has no fit to forecast from.")

    def predictive(
        self, record: FailureRecord, draw: Callable[[int], CountingProcess], count: int, rng: Random
    ) -> ConditionalProcess:
        """Likewise for `count` plausible sets of values, which `draw` takes from the likelihood."""
        return draw(count).given(record)


class ContinuousProcess(CountingProcess):
    """One with a failure rate at every moment, from which sample paths are drawn."""

    @cached_property
    def total(self) -> float:
        """The failures expected in all time."""
        return float(self.remaining(0.0, 0.0))

    @property
    def faults(self) -> float:
        """The whole number of faults that a pure death process starts with; else infinity."""
        return float(np.floor(self.total + 1e-7))

    @abstractmethod
    def rate_after(self, history: History) -> Floats:
        """The rate at `history.now`, which may hold several times for each path."""

    @abstractmethod
    def failure_times(self, history: History, exposures: Floats) -> Floats:
        """When the rate has accumulated by each further exposure; infinite if it never does."""

    def faults_left(self, history: History, ahead: int = 1) -> Floats:
        """Before each of the next failures. A fraction of a fault cannot fail."""
        return floats(np.maximum(self.faults - history.failures - np.arange(ahead), 0.0))

    def in_time(self) -> ContinuousProcess:
        """The form whose rate depends on time alone, where the literature simulates one."""
        return self

    def as_pure_death(self) -> ContinuousProcess:
        """The form with an exact number of faults."""
        return self


def unbounded_beyond(remaining: Floats, failures: ArrayLike) -> Floats:
    """Infinity in place of the vast number that stands for it at a limit."""
    vast = remaining > _UNBOUNDED_RATIO * (floats(failures) + 1)
    return floats(np.where(vast, np.inf, np.maximum(remaining, 0.0)))
