"""One module's likelihood for a given number of faults, over how quickly they are found."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.core.optimiser.newton import climb
from analysis.core.optimiser.sample import Sample
from analysis.core.shapes import ZERO
from analysis.data.record import FailureRecord
from analysis.models.nhpp.model import PoissonModel
from analysis.models.nhpp.objectives import PoissonLikelihood
from analysis.models.nhpp.process import PoissonProcess

_GRID = np.exp(np.concatenate((np.arange(-28.0, -4.0, 2.0), np.arange(-4.0, 6.0, 0.5))))


@dataclass(frozen=True, eq=False)
class Detection:
    """The best shapes for each of some numbers of faults."""

    position: Floats
    value: Floats
    """The log-likelihood, without its constants."""
    found: Floats
    """The failures expected in the time observed."""


class ModuleLikelihood:
    """Of a module with at least one failure."""

    def __init__(
        self, record: FailureRecord, model: PoissonModel, heartbeat: Callable[[], None]
    ) -> None:
        # With many faults the shapes are tiny, so they are searched logarithmically all the way.
        shapes = tuple(replace(shape, knee=ZERO) for shape in model.shapes)
        self.record, self._model = record, replace(model, shapes=shapes)
        self._objective = PoissonLikelihood(record, self._model)
        self._sample = Sample.exact(self._objective, heartbeat).of_whole_record()
        self._last = np.array([record.points - 1])
        self.box = self._objective.box()

    def at(self, log_faults: Floats, position: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood at shapes [..., coordinate], and ln of the share of faults found."""
        value, _, log_share = self._profile(position)
        excess = log_faults + log_share - np.log(self.record.failures)
        value = value - self.record.failures * (np.expm1(excess) - excess)
        return np.where(np.isfinite(value), value, -np.inf), log_share

    def best(self, log_faults: Floats) -> Detection:
        axes = (
            np.unique(each.coordinate(_GRID.clip(each.low, each.high)))
            for each in self._model.shapes
        )
        grid = floats(list(product(*axes)))
        starts = grid[self.at(log_faults[:, None], grid)[0].argmax(axis=1)]

        def objective(rows: Ints, at: Floats) -> Floats:
            return self.at(log_faults[rows, None], at)[0]

        position = climb(objective, starts, *self.box).position
        value, log_share = self.at(log_faults, position)
        return Detection(position, value, np.exp(log_faults + log_share))

    def process(self, log_faults: Floats, position: Floats) -> PoissonProcess:
        _, log_scale, log_share = self._profile(position)
        log_scale = log_scale + log_faults + log_share - np.log(self.record.failures)
        return self._objective.process(self._last[0], log_scale, self._values(position))

    def _profile(self, position: Floats) -> tuple[Floats, Floats, Floats]:
        """The value at the best scale, that scale's logarithm, and ln of the share found."""
        flat = position.reshape(1, -1, position.shape[-1])
        value, log_scale = (
            each.reshape(position.shape[:-1]) for each in self._sample.evaluate(self._last, flat)
        )
        shapes = self._values(position)
        end = floats(self.record.duration / self._objective.time_scale[-1])
        log_share = self._model.log_mean(end, *shapes) - self._model.log_limit(*shapes)
        return value, log_scale, np.minimum(log_share, 0.0)

    def _values(self, position: Floats) -> tuple[Floats, ...]:
        return tuple(each.value(position[..., i]) for i, each in enumerate(self._model.shapes))
