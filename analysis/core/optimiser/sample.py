"""Evaluating an objective for many prefixes and many shapes at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.core.objective import Objective
from analysis.core.optimiser.compression import compress

BLOCK = 24_000
"""Array elements worked on at a time: small enough for the processor's cache."""
_NODES_AT_ONCE = 1024


@dataclass(frozen=True, eq=False)
class Sample:
    """The points of an objective, with the first of them possibly replaced by fewer nodes."""

    objective: Objective
    heartbeat: Callable[[], None]
    """Called between blocks of work, so that a job can be cancelled."""
    features: tuple[Floats, ...]
    weights: tuple[Floats, ...]
    saved: int = 0
    """How many fewer nodes there are than points."""

    @classmethod
    def exact(cls, objective: Objective, heartbeat: Callable[[], None]) -> Sample:
        return cls(objective, heartbeat, objective.features, objective.weights)

    def compressed(self, points: int, upto: int) -> Sample:
        """For the prefixes of `points` to `upto` points only, at a cost that barely grows."""
        if not self.objective.compressible:
            return self
        old, end = points - self.saved, upto - self.saved
        nodes, weights = compress(
            np.array([each[:old] for each in self.features]),
            np.array([each[:old] for each in self.weights]),
            self.objective.mirror(points),
            self.objective.record.kind == "times",
        )
        return Sample(
            self.objective,
            self.heartbeat,
            tuple(np.append(a, b[old:end]) for a, b in zip(nodes, self.features, strict=True)),
            tuple(np.append(a, b[old:end]) for a, b in zip(weights, self.weights, strict=True)),
            points - nodes.shape[1],
        )

    def evaluate(self, last: Ints, coordinates: Floats) -> tuple[Floats, Floats]:
        """Values and log scales [row, try] at coordinates [row, try, shape]; `last` ascends."""
        objective = self.objective
        shapes = [each.value(coordinates[..., i]) for i, each in enumerate(objective.shapes)]
        rows, tries = coordinates.shape[:2]
        used = last + 1 - self.saved
        tries_at_once = min(tries, max(1, BLOCK // int(used[-1])))
        rows_at_once = max(1, BLOCK // (int(used[-1]) * tries))
        sums = np.zeros((len(self.weights), rows, tries))
        for top in range(0, rows, rows_at_once):
            block = slice(top, top + rows_at_once)
            nodes = int(used[block][-1])
            features = [each[:nodes] for each in self.features]
            inside = (np.arange(nodes) < used[block, None]).astype(np.float64)
            weights = [
                (inside if each is objective.ones else inside * each[:nodes])[:, :, None]
                for each in self.weights
            ]
            for left in range(0, tries, tries_at_once):
                self.heartbeat()
                part = block, slice(left, left + tries_at_once)
                values = [each[part][..., None] for each in shapes]
                terms = objective.terms(features, last[block, None, None], values)
                for total, term, weight in zip(sums, terms, weights, strict=False):
                    total[part] = _weighted_sum(term, weight)
        value, log_scale = objective.finish(list(sums), last[:, None], shapes)
        # A vast scale cancels a vast curve, and leaves only rounding error.
        return _finite_or_worst(np.where(np.abs(log_scale) < 1e11, value, np.nan)), log_scale

    def evaluate_grid(self, last: Ints, axes: Sequence[Floats]) -> Floats:
        """Values [row, node] on the grid with these axes, for prefixes with the same scales.

        One running sum serves every row, so the cost is that of the longest alone. Each shape
        has its own array axis, so what depends on one shape only is computed once.
        """
        objective = self.objective
        mesh = np.ix_(*axes)
        shapes = [
            each.value(at)[..., None] for each, at in zip(objective.shapes, mesh, strict=True)
        ]
        used = last + 1 - self.saved
        value = np.empty((*map(len, axes), last.size))
        at_once = max(1, BLOCK // (int(used[-1]) * value[0, ..., 0].size))
        for left in range(0, len(axes[0]), at_once):
            part = slice(left, left + at_once)
            values = [shapes[0][part], *shapes[1:]]
            sums = self._running_sums(last, values, value[part].shape)
            value[part] = objective.finish(sums, last, values)[0]
        return _finite_or_worst(value.reshape(-1, last.size).T.copy())

    def _running_sums(
        self, last: Ints, shapes: list[Floats], size: tuple[int, ...]
    ) -> list[Floats]:
        used = last + 1 - self.saved
        pieces = np.zeros((len(self.weights), *size))
        for top in range(0, int(used[-1]), _NODES_AT_ONCE):
            self.heartbeat()
            part = slice(top, min(top + _NODES_AT_ONCE, int(used[-1])))
            terms = self.objective.terms([each[part] for each in self.features], last[:1], shapes)
            first, final = np.searchsorted(used, [part.start + 1, part.stop])
            cuts = np.append(0, used[first:final] - top)
            for total, term, weight in zip(pieces, terms, self.weights, strict=False):
                weighted = _weighted(term, weight[part])
                total[..., first : final + 1] += np.add.reduceat(weighted, cuts, axis=-1)
        return list(np.cumsum(pieces, axis=-1))


def _weighted(term: Floats, weight: Floats) -> Floats:
    """A point of no weight adds nothing, even where its term is infinite."""
    if (weight == 1).all():
        return term
    return term * weight if weight.all() else np.where(weight != 0, term * weight, 0.0)


def _weighted_sum(term: Floats, weight: Floats) -> Floats:
    total = (term @ weight)[..., 0]
    if np.isnan(total).any():
        total = _weighted(term, weight.transpose(0, 2, 1)).sum(axis=-1)
    return total


def _finite_or_worst(value: Floats) -> Floats:
    return np.where(np.isfinite(value), value, -np.inf)
