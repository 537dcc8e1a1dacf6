"""From starts to optima: climbing, moving onto limits, and choosing among rivals."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.core.objective import Objective
from analysis.core.optimiser.newton import LocalMaxima, climb
from analysis.core.optimiser.sample import Sample

_AS_GOOD = 2e-7
"""A limit this close to the best value is the answer: the data cannot tell them apart."""
_FIRM = 0.01
"""A maximum that is this much higher than its surroundings is not on the way to a limit."""
_STILL_RISING = 0.2


@dataclass(frozen=True, eq=False)
class Optima:
    last: Ints
    position: Floats
    value: Floats
    log_scale: Floats
    converged: Bools
    endless: Bools
    """Still rising steeply at the far edge of a shape's range: there is no maximum."""

    def __getitem__(self, rows: Any) -> Optima:
        return Optima(*(getattr(self, each.name)[rows] for each in fields(self)))

    @staticmethod
    def joined(parts: list[Optima]) -> Optima:
        names = [each.name for each in fields(Optima)]
        return Optima(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))


def open_ended(objective: Objective) -> Bools:
    """The shapes whose high edge only stands for infinity."""
    return np.array([each.high > 1 and "high" not in each.attainable for each in objective.shapes])


def polish(sample: Sample, last: Ints, starts: Floats, prune: bool = True) -> Optima:
    low, high = sample.objective.box()
    problem = np.searchsorted(last, last)
    rivals = problem if prune and (last[1:] == last[:-1]).any() else None
    maxima = climb(lambda rows, at: sample.evaluate(last[rows], at)[0], starts, low, high, rivals)
    return settle(sample, last, maxima)


def settle(sample: Sample, last: Ints, maxima: LocalMaxima) -> Optima:
    low, high = sample.objective.box()
    position = maxima.position
    pushing = (position >= high) & open_ended(sample.objective) & (maxima.slope > _STILL_RISING)
    to_edge = np.minimum(np.minimum(position - low, high - position), 1.0)
    loose = ((to_edge > 0) & (maxima.curvature * to_edge**2 < _FIRM)).any(axis=1)
    if loose.any():
        position[loose] = onto_edges(sample, last[loose], position[loose], low, high)
    value, log_scale = (each[:, 0] for each in sample.evaluate(last, position[:, None]))
    return Optima(last, position, value, log_scale, maxima.converged, pushing.sum(axis=1) > 0)


def onto_edges(sample: Sample, last: Ints, position: Floats, low: Floats, high: Floats) -> Floats:
    """Move each shape to an edge that is as good. Newton's method only creeps towards a limit."""
    dimensions = len(low)
    moves = np.concatenate((np.eye(dimensions), np.eye(dimensions), np.zeros((1, dimensions)))) > 0
    edges = np.repeat([low, high, low], [dimensions, dimensions, 1], axis=0)
    rows = np.arange(last.size)
    for _ in range(dimensions):
        here = position[rows]
        tries = np.where(moves, edges, here[:, None])
        values = sample.evaluate(last[rows], tries)[0]
        inside = np.tile((here > low) & (here < high), 2)
        good = values >= values[:, -1:] - _AS_GOOD
        if sample.objective.spike_at_zero:
            good &= values <= values[:, -1:] + 1e-3
        good[:, :-1] &= inside
        choice = good.argmax(axis=1)
        position[rows] = tries[np.arange(rows.size), choice]
        rows = rows[choice < 2 * dimensions]
        if not rows.size:
            break
    return position


def best_of_each(optima: Optima, objective: Objective) -> Optima:
    """The highest maximum of each prefix; of equals, the one on most edges, which is simplest."""
    low, high = objective.box()
    on_edges = (2 * (optima.position <= low) + (optima.position >= high)).sum(axis=1)
    artefact = optima.endless & objective.spike_at_zero
    order = np.lexsort((-optima.value - _AS_GOOD * on_edges, artefact, optima.last))
    return optima[order[np.unique(optima.last[order], return_index=True)[1]]]
