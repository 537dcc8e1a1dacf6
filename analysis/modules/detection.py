"""Each module's likelihood for a given number of faults, over how quickly they are found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.core.optimiser.newton import climb
from analysis.core.optimiser.sample import WORTH_COMPRESSING, Sample
from analysis.core.process import unbounded_beyond
from analysis.core.shapes import ZERO
from analysis.data.record import FailureRecord
from analysis.models.nhpp.model import PoissonModel
from analysis.models.nhpp.objectives import PoissonLikelihood
from analysis.models.nhpp.process import PoissonProcess

_GRID = np.exp(np.concatenate((np.arange(-28.0, -4.0, 2.0), np.arange(-4.0, 6.0, 0.5))))
_TABLE_STEP = 0.025
"""In ln of the shape. Cubic interpolation is then good to about eight digits."""
_AS_GOOD = 2e-7


@dataclass(frozen=True, eq=False)
class Detection:
    """The best shapes for each of some numbers of faults: [module, number]."""

    position: Floats
    value: Floats
    """The log-likelihood, without its constants."""
    found: Floats
    """The failures expected in the time observed."""


class ModuleLikelihoods:
    """Of modules that each have at least one failure. `which` picks one for each row."""

    def __init__(
        self, records: Sequence[FailureRecord], model: PoissonModel, heartbeat: Callable[[], None]
    ) -> None:
        # With many faults the shapes are tiny, so they are searched logarithmically all the way.
        shapes = tuple(replace(shape, knee=ZERO) for shape in model.shapes)
        self._model, self._heartbeat = replace(model, shapes=shapes), heartbeat
        self._objectives = [PoissonLikelihood(record, self._model) for record in records]
        self._samples: dict[int, Sample] = {}
        self.failures = floats([record.failures for record in records])
        self.box = self._objectives[0].box()

    def at(self, which: Ints, log_faults: Floats, position: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood at shapes [row, try, coordinate], and ln of the share found."""
        value, log_share = self._profile(which, position)
        return self._with_faults(
            value, log_faults + log_share, self.failures[which, None]
        ), log_share

    def best(self, which: Ints, log_faults: Floats) -> Detection:
        """For ln of the numbers of faults [module, number]."""
        self._heartbeat()
        axes = (np.unique(s.coordinate(_GRID.clip(s.low, s.high))) for s in self._model.shapes)
        grid = floats(list(product(*axes)))
        value, log_share = self._profile(which, np.broadcast_to(grid, (which.size, *grid.shape)))
        log_found = log_faults[..., None] + log_share[:, None]
        heights = self._with_faults(value[:, None], log_found, self.failures[which, None, None])
        modules, faults = which.repeat(log_faults.shape[1]), log_faults.reshape(-1, 1)

        def objective(rows: Ints, at: Floats) -> Floats:
            return self.at(modules[rows], faults[rows], at)[0]

        position = climb(objective, grid[heights.argmax(axis=2).ravel()], *self.box).position
        value, log_share = self.at(modules, faults, position[:, None])
        found, size = np.exp(faults + log_share), log_faults.shape
        return Detection(position.reshape(*size, -1), value.reshape(size), found.reshape(size))

    def process(self, module: int, log_faults: float, position: Floats) -> PoissonProcess:
        shapes, objective = self._shapes(position), self._objectives[module]
        last = np.array(objective.record.points - 1)
        return objective.process(last, log_faults - self._model.log_limit(*shapes), shapes)

    def left_alone(self) -> Floats:
        """The faults left by each module's own maximum, or NaN where that needs a full fit."""
        return np.full(self.failures.size, np.nan)

    def _profile(self, which: Ints, position: Floats) -> tuple[Floats, Floats]:
        """The value at the best number of faults, and ln of the share found."""
        cuts = np.flatnonzero(np.diff(which)) + 1
        runs = zip(which[np.append(0, cuts)].tolist(), np.split(position, cuts), strict=True)
        value, log_share = map(
            np.concatenate, zip(*(self._exact(*run) for run in runs), strict=True)
        )
        return value, log_share

    def _exact(self, module: int, position: Floats) -> tuple[Floats, Floats]:
        objective = self._objectives[module]
        if module not in self._samples:
            self._samples[module] = Sample.exact(objective, self._heartbeat).of_whole_record()
        last, flat = (
            np.array([objective.record.points - 1]),
            position.reshape(1, -1, position.shape[-1]),
        )
        value = self._samples[module].evaluate(last, flat)[0].reshape(position.shape[:-1])
        return value, self._log_share(objective, position)

    def _log_share(self, objective: PoissonLikelihood, position: Floats) -> Floats:
        shapes = self._shapes(position)
        end = floats(objective.record.duration / objective.time_scale[-1])
        return np.minimum(self._model.log_mean(end, *shapes) - self._model.log_limit(*shapes), 0.0)

    def _shapes(self, position: Floats) -> tuple[Floats, ...]:
        return tuple(each.value(position[..., i]) for i, each in enumerate(self._model.shapes))

    @staticmethod
    def _with_faults(value: Floats, log_found: Floats, failures: Floats) -> Floats:
        """Less what it costs to expect another number of failures than were seen."""
        excess = log_found - np.log(failures)
        value = value - failures * (np.expm1(excess) - excess)
        return np.where(np.isfinite(value), value, -np.inf)


class TabulatedLikelihoods(ModuleLikelihoods):
    """With one shape, each module is evaluated once on a fine grid, and then interpolated."""

    def __init__(
        self, records: Sequence[FailureRecord], model: PoissonModel, heartbeat: Callable[[], None]
    ) -> None:
        super().__init__(records, model, heartbeat)
        [low], [high] = self.box
        self._nodes, self._step = np.linspace(
            low, high, int((high - low) / _TABLE_STEP), retstep=True
        )
        self._tables = np.empty((2, len(records), self._nodes.size))
        alike: dict[object, list[int]] = {}
        for module, each in enumerate(self._objectives):
            if each.record.kind == "counts" and each.record.points <= WORTH_COMPRESSING:
                key = each.record.lengths.tobytes(), float(each.time_scale[-1])
                alike.setdefault(key, []).append(module)
            else:
                self._tables[:, module] = self._exact(module, self._nodes[:, None])
        for modules in alike.values():
            heartbeat()
            self._tabulate_together(modules)

    def left_alone(self) -> Floats:
        """A full fit is left to the data that it may refuse, and to a single burst."""
        values, modules = self._tables[0], np.arange(self.failures.size)
        starts = self._nodes[values.argmax(axis=1), None]
        peaks = climb(lambda rows, at: self._profile(rows, at)[0], starts, *self.box).position
        highest, log_share = (each[:, 0] for each in self._profile(modules, peaks[:, None]))
        left = unbounded_beyond(self.failures * np.expm1(-log_share), self.failures)
        left[values[:, 0] >= highest - _AS_GOOD] = np.inf
        records = (each.record for each in self._objectives)
        ordinary = [record.points > 2 and record.ends[0] > 0 for record in records]
        return np.where((values[:, -1] < highest - _AS_GOOD) & ordinary, left, np.nan)

    def _tabulate_together(self, modules: Sequence[int]) -> None:
        """Counts in the same intervals differ only in their weights on the same terms."""
        objective, position = self._objectives[modules[0]], self._nodes[:, None]
        last, (shape,) = np.array([objective.record.points - 1]), self._shapes(position)
        [terms] = objective.terms(objective.features, last, [shape[:, None]])
        end = floats(objective.record.duration / objective.time_scale[-1])
        log_chances = np.maximum(terms.T - self._model.log_mean(end, shape), -1e250)
        counts = floats([self._objectives[each].record.counts for each in modules])
        self._tables[0, modules] = counts @ log_chances
        self._tables[1, modules] = self._log_share(objective, position)

    def _profile(self, which: Ints, position: Floats) -> tuple[Floats, Floats]:
        place = (position[..., 0] - self._nodes[0]) / self._step
        node = place.astype(np.int64).clip(1, self._nodes.size - 3)
        s, index = place - node, node + which[:, None] * self._nodes.size
        outer, inner = s * (s - 1) / 6, (s + 1) * (s - 2) / 2
        weights = {-1: outer * (2 - s), 1: -inner * s, 2: outer * (s + 1)}

        def interpolated(table: Floats) -> Floats:
            here = table.take(index)
            return floats(
                here + sum(w * (table.take(index + k) - here) for k, w in weights.items())
            )

        return interpolated(self._tables[0]), np.minimum(interpolated(self._tables[1]), 0.0)


def module_likelihoods(
    records: Sequence[FailureRecord], model: PoissonModel, heartbeat: Callable[[], None]
) -> ModuleLikelihoods:
    kind = TabulatedLikelihoods if len(model.shapes) == 1 else ModuleLikelihoods
    return kind(records, model, heartbeat)
