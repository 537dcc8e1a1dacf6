"""Evaluating an objective for many prefixes and many shapes at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.core.objective import Arrays, Objective
from analysis.core.optimiser.compression import compress

BLOCK = 80_000
"""Array elements worked on at a time: small enough for the processor's cache."""
WORTH_COMPRESSING = 1000
_NODES_AT_ONCE = 1024
_REBASE = 1024
"""Points are compressed in two stages, of which the first is renewed after this many."""

# Until it has once freed a larger block, glibc hands each working array back to the system, and
# fetching the pages again takes as long as the arithmetic.
np.empty(12 * BLOCK)


class _Piece(NamedTuple):
    """The points as the prefixes from `first` on see them: the earlier ones as fewer nodes."""

    first: int
    features: Arrays
    weights: Arrays
    saved: int
    """How many fewer nodes there are than points."""


_RECENT: dict[object, tuple[_Piece, ...]] = {}
"""Compressed points, by their content. Most models of a ranking see the same ones."""
_MOST_RECENT = 16


@dataclass(frozen=True, eq=False)
class Sample:
    """The points of an objective. Prefixes are given by the index of their last point."""

    objective: Objective
    heartbeat: Callable[[], None]
    """Called between blocks of work, so that a job can be cancelled."""
    pieces: tuple[_Piece, ...]

    @classmethod
    def exact(cls, objective: Objective, heartbeat: Callable[[], None]) -> Sample:
        return cls(objective, heartbeat, (_Piece(0, objective.features, objective.weights, 0),))

    def of_whole_record(self) -> Sample:
        """For the last prefix only, compressed if that pays."""
        points = self.objective.record.points
        return self.compressed([np.array([points - 1])]) if points > WORTH_COMPRESSING else self

    def compressed(self, stretches: Sequence[Ints]) -> Sample:
        """For these short, ascending runs of prefixes only, at a cost that barely grows."""
        if not self.objective.compressible:
            return self
        objective, exact = self.objective, self.pieces[0]
        points = blake2b(np.array([*exact.features, *exact.weights]).tobytes()).digest()
        bounds = tuple((int(each[0]), int(each[-1])) for each in stretches)
        key = points, len(exact.features), objective.mirror(1), objective.record.kind, bounds
        if (pieces := _RECENT.get(key)) is None:
            if len(_RECENT) >= _MOST_RECENT:
                _RECENT.clear()
            pieces = _RECENT[key] = self._pieces(stretches)
        return Sample(objective, self.heartbeat, pieces)

    def _pieces(self, stretches: Sequence[Ints]) -> tuple[_Piece, ...]:
        exact = base = self.pieces[0]
        pieces = []
        for stretch in stretches:
            self.heartbeat()
            first = int(stretch[0])
            if first >= base.first + _REBASE:
                base = self._shortened(exact, first, first + 2 * _REBASE)
            pieces.append(self._shortened(base, first, int(stretch[-1]) + 1))
        return tuple(pieces)

    def _shortened(self, piece: _Piece, points: int, upto: int) -> _Piece:
        old, end = points - piece.saved, upto - piece.saved
        nodes, weights = compress(
            np.array([each[:old] for each in piece.features]),
            np.array([each[:old] for each in piece.weights]),
            self.objective.mirror(points),
            self.objective.record.kind == "times",
        )
        return _Piece(
            points,
            [np.append(a, b[old:end]) for a, b in zip(nodes, piece.features, strict=True)],
            [np.append(a, b[old:end]) for a, b in zip(weights, piece.weights, strict=True)],
            points - nodes.shape[1],
        )

    def _by_piece(self, last: Ints) -> Iterator[tuple[_Piece, int, int]]:
        """Each piece that serves some of these ascending prefixes, and their range of rows."""
        cuts = [*last.searchsorted([piece.first for piece in self.pieces]).tolist(), last.size]
        spans = zip(self.pieces, cuts, cuts[1:], strict=False)
        return ((piece, start, end) for piece, start, end in spans if start < end)

    def evaluate(self, last: Ints, coordinates: Floats) -> tuple[Floats, Floats]:
        """Values and log scales [row, try] at coordinates [row, try, shape]; `last` ascends."""
        shapes = self._shapes(coordinates)
        return self._finish(self._sums(last, shapes), last[:, None], shapes)

    def evaluate_runs(self, last: Ints, coordinates: Floats) -> Floats:
        """Values [run, try, member] for runs of prefixes that share their coordinates and scales.

        `last` is [run, member]. It ascends by one along a run, whose end may be repeated.
        """
        objective, shapes = self.objective, self._shapes(coordinates)
        sums = self._sums(last[:, 0], shapes)[..., None].repeat(last.shape[1], axis=-1)
        added, new = last[:, None, 1:], np.diff(last)[:, None]
        shapes = [each[..., None] for each in shapes]
        features = [each[added] for each in objective.features]
        terms = objective.terms(features, added[..., :1], shapes)
        for total, term, weight in zip(sums, terms, objective.weights, strict=False):
            total[..., 1:] += np.cumsum(_weighted(term, weight[added] * new), axis=-1)
        return self._finish(sums, last[:, None], shapes)[0]

    def _shapes(self, coordinates: Floats) -> list[Floats]:
        return [each.value(coordinates[..., i]) for i, each in enumerate(self.objective.shapes)]

    def _finish(self, sums: Floats, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        value, log_scale = self.objective.finish(list(sums), last, shapes)
        # A vast scale cancels a vast curve, and leaves only rounding error.
        sound = np.isfinite(value) & (np.abs(log_scale) < 1e11)
        return np.where(sound, value, -np.inf), log_scale

    def _sums(self, last: Ints, shapes: Arrays) -> Floats:
        """[term, row, try]."""
        objective, tries = self.objective, shapes[0].shape[1]
        sums = np.zeros((len(objective.weights), last.size, tries))
        firsts, saved, all_features, all_weights = self._table
        piece = firsts.searchsorted(last, "right") - 1
        used = last + 1 - saved[piece]
        most = int(used.max(initial=1))
        tries_at_once = min(tries, max(1, BLOCK // most))
        rows_at_once = max(1, BLOCK // (most * tries))
        for top in range(0, last.size, rows_at_once):
            block = slice(top, min(top + rows_at_once, last.size))
            nodes, final = int(used[block].max()), block.stop - 1
            # Rows with the same points and scales share the work that involves no shape.
            own = piece[top] if piece[top] == piece[final] else piece[block, None]
            alike = objective.era[last[top]] == objective.era[last[final]]
            scales = last[top : top + 1] if alike else last[block, None, None]
            features = [each[own, :nodes] for each in all_features]
            inside = np.arange(nodes) < used[block, None, None]
            weights = [(inside * each[own, :nodes]).swapaxes(1, 2) for each in all_weights]
            for left in range(0, tries, tries_at_once):
                self.heartbeat()
                part = block, slice(left, left + tries_at_once)
                values = [each[part][..., None] for each in shapes]
                terms = objective.terms(features, scales, values)
                for total, term, weight in zip(sums, terms, weights, strict=False):
                    total[part] = _weighted_sum(term, weight)
        return sums

    @cached_property
    def _table(self) -> tuple[Ints, Ints, Floats, Floats]:
        """The pieces side by side, so that one block can span several: [kind, piece, node]."""
        firsts, features, weights, saved = zip(*self.pieces, strict=True)
        index = np.arange(max(each[0].size for each in features))

        def padded(pieces: Sequence[Arrays]) -> Floats:
            return np.stack([np.take(each, index, 1, mode="clip") for each in pieces], axis=1)

        return np.array(firsts), np.array(saved), padded(features), padded(weights)

    def evaluate_grid(self, last: Ints, axes: Sequence[Floats]) -> Floats:
        """Values [row, node] on the grid with these axes, for prefixes with the same scales.

        One running sum serves the rows of a piece, so the cost is that of the longest alone. Each
        shape has its own array axis, so what depends on one shape only is computed once.
        """
        objective = self.objective
        mesh = np.ix_(*axes)
        shapes = [
            each.value(at)[..., None] for each, at in zip(objective.shapes, mesh, strict=True)
        ]
        value = np.empty((*map(len, axes), last.size))
        for piece, start, end in self._by_piece(last):
            rows = last[start:end]
            nodes = min(int(rows[-1]) + 1 - piece.saved, _NODES_AT_ONCE)
            at_once = max(1, BLOCK // (nodes * value[0, ..., 0].size))
            for left in range(0, len(axes[0]), at_once):
                part = slice(left, left + at_once)
                values, out = [shapes[0][part], *shapes[1:]], value[part, ..., start:end]
                sums = self._running_sums(piece, rows, values, out.shape)
                out[...] = objective.finish(sums, rows, values)[0]
        value = value.reshape(-1, last.size).T.copy()
        return np.where(np.isfinite(value), value, -np.inf)

    def _running_sums(
        self, piece: _Piece, last: Ints, shapes: list[Floats], size: tuple[int, ...]
    ) -> list[Floats]:
        used = last + 1 - piece.saved
        steps = np.zeros((len(piece.weights), *size))
        for top in range(0, int(used[-1]), _NODES_AT_ONCE):
            self.heartbeat()
            part = slice(top, min(top + _NODES_AT_ONCE, int(used[-1])))
            terms = self.objective.terms([each[part] for each in piece.features], last[:1], shapes)
            first, final = used.searchsorted([part.start + 1, part.stop])
            cuts = np.concatenate(([0], used[first:final] - top))
            for total, term, weight in zip(steps, terms, piece.weights, strict=False):
                weighted = _weighted(term, weight[part])
                total[..., first : final + 1] += np.add.reduceat(weighted, cuts, axis=-1)
        return list(steps.cumsum(axis=-1))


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
