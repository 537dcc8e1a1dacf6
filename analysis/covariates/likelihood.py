"""The likelihood of counts under one hazard, with the number of faults at its best."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.covariates.hazard import Hazard
from analysis.estimation.regressors import Regressors

_STRONGEST_EFFECT = 30.0
"""In ln H for one standard deviation of a covariate. To reach it is to have no bound."""
_HIGHEST_LEVEL = 30.0
_SHARES_FOUND = (0.2, 0.85, 0.995)
"""Searches start as if testing had found these shares of the faults."""
_BLOCK = 8_000


@dataclass(frozen=True, eq=False)
class CovariateLikelihood:
    """A point of the search is a level, the hazard's shapes, and each covariate's effect.

    Effects are per standard deviation, and the level is that at the covariates' means. This only
    straightens the search: the model's own level is worked back, so x is not centred.
    """

    hazard: Hazard
    counts: Floats
    covariates: Regressors
    heartbeat: Callable[[], None] = lambda: None
    """Called between blocks of work, so that a job can be cancelled."""

    @property
    def first_effect(self) -> int:
        return 1 + len(self.hazard.shapes)

    def box(self, effects: int) -> tuple[Floats, Floats]:
        edges: list[tuple[float, float] | Floats] = [
            (self.hazard.lowest_level, _HIGHEST_LEVEL),
            *(shape.coordinate([shape.low, shape.high]) for shape in self.hazard.shapes),
            *[(-_STRONGEST_EFFECT, _STRONGEST_EFFECT)] * effects,
        ]
        low, high = np.array(edges, dtype=np.float64).T
        return low, high

    def starts(self, effects: int) -> Floats:
        """Points [start, coordinate] at which no covariate has an effect."""
        hazard, intervals, zero = self.hazard, self._numbers(self.counts.size), floats(0.0)
        levels = np.arange(hazard.lowest_level, 3.0, 0.5)
        points = []
        for shapes in hazard.starts:
            log_hazards = hazard.log_hazard(zero, intervals, levels[:, None], *floats(shapes))
            found = -np.expm1(-(np.exp(log_hazards) * np.ones_like(intervals)).sum(axis=1))
            coordinates = [
                each.coordinate(x) for each, x in zip(hazard.shapes, shapes, strict=True)
            ]
            for share in _SHARES_FOUND:
                level = max(levels[np.nanargmin(np.abs(found - share))], -25.0)
                points.append([level, *coordinates, *np.zeros(effects)])
        return floats(points)

    def natural(self, points: Floats) -> tuple[Floats, list[Floats]]:
        """The coefficients [..., covariate], and the hazard's level and shapes, each [..., 1]."""
        beta = points[..., self.first_effect :] / self.covariates.spread
        level = points[..., :1] - (beta @ self.covariates.centre)[..., None]
        shapes = enumerate(self.hazard.shapes, 1)
        return beta, [level, *(each.exact_value(points[..., i, None]) for i, each in shapes)]

    def hazards(self, points: Floats, later: Floats | None = None) -> Floats:
        """H [..., interval] of the data, followed by that of intervals with `later` covariates."""
        values = self.covariates.values
        values = values if later is None else np.concatenate((values, later))
        beta, baseline = self.natural(points)
        log_hazards = self.hazard.log_hazard(beta @ values.T, self._numbers(len(values)), *baseline)
        return floats(np.exp(np.minimum(log_hazards, 300.0)))

    def of_hazards(self, hazards: Floats) -> Floats:
        """The full log-likelihood, from H [..., interval]."""
        seen, failures = self.counts > 0, self.counts.sum()
        found = np.log(-np.expm1(-hazards[..., seen])) @ self.counts[seen]
        missed = hazards @ (failures - np.cumsum(self.counts))
        value = found - missed - failures * np.log(-np.expm1(-hazards.sum(axis=-1)))
        return floats(np.where(np.isfinite(value), value + self._constant, -np.inf))

    def at(self, points: Floats) -> Floats:
        flat = points.reshape(-1, points.shape[-1])
        values = [self.of_hazards(self.hazards(flat[block])) for block in self.blocks(len(flat))]
        return np.concatenate(values).reshape(points.shape[:-1])

    def blocks(self, points: int) -> Iterator[slice]:
        """Pieces of so many points, which keep memory small."""
        size = max(1, _BLOCK // self.counts.size)
        for top in range(0, points, size):
            self.heartbeat()
            yield slice(top, top + size)

    @cached_property
    def _constant(self) -> float:
        failures = self.counts.sum()
        factorials = scipy.special.gammaln(self.counts + 1).sum()
        return float(failures * np.log(failures) - failures - factorials)

    @staticmethod
    def _numbers(intervals: int) -> Floats:
        return np.arange(1.0, intervals + 1)
