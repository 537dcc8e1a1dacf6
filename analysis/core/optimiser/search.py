"""The best shapes for every prefix of a data set. A single fit is the batch of one."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from analysis.arrays import Bools, Floats, Ints, quiet
from analysis.core.objective import Objective
from analysis.core.optimiser.newton import climb
from analysis.core.optimiser.sample import Sample
from analysis.core.optimiser.starts import grid_starts
from analysis.core.optimiser.zoom import zoom
from analysis.progress import Progress

_SHORT = 400
"""Each prefix up to this length gets its own grid. Longer ones start from their neighbours."""
_STRETCH = 128
_REBASE = 2048
_AS_GOOD = 2e-7
"""A limit this close to the best value is the answer: the data cannot tell them apart."""
_FIRM = 0.01
"""A maximum that is this much higher than its surroundings is not on the way to a limit."""
_RIVAL = 2.0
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


class _Clock:
    """Turns the heartbeat of the inner loops into progress."""

    def __init__(self, progress: Progress, step: str) -> None:
        self._progress, self._step, self.share = progress, step, 0.0

    def __call__(self) -> None:
        self._progress(self.share, self._step)


@quiet
def search(objective: Objective, last: Ints, progress: Progress, step: str) -> Optima:
    """One optimum for each prefix, given by the index of its last point; `last` ascends by one."""
    clock = _Clock(progress, step)
    exact = Sample.exact(objective, clock)
    own_grid = (last < _SHORT) | (last == last[-1])
    parts = _from_grid(exact, last[own_grid])
    if not own_grid.all():
        parts += _along_long_data(exact, last[~own_grid], clock)
    best = _best_of_each(Optima.joined(parts), objective)
    stalled = ~(best.converged | best.endless)
    if len(objective.shapes) != 2 or objective.spike_at_zero or not stalled.any():
        return best
    return _best_of_each(Optima.joined([best[~stalled], _rescue(exact, best[stalled])]), objective)


def _rescue(sample: Sample, stalled: Optima) -> Optima:
    last, (low, high) = stalled.last, sample.objective.box()
    position = zoom(lambda at: sample.evaluate(last, at)[0], stalled.position, low, high)
    position = _onto_edges(sample, last, position, low, high)
    value, log_scale = (each[:, 0] for each in sample.evaluate(last, position[:, None]))
    capped = (position > high - 1e-2) & _open_ended(sample.objective)
    return Optima(last, position, value, log_scale, np.isfinite(value), capped.sum(axis=1) > 0)


def _open_ended(objective: Objective) -> Bools:
    """The shapes whose high edge only stands for infinity."""
    return np.array([each.high > 1 and "high" not in each.attainable for each in objective.shapes])


def _from_grid(sample: Sample, last: Ints) -> list[Optima]:
    found = _polish(sample, *grid_starts(sample, last))
    spiked = np.unique(found.last[found.endless])
    if not (sample.objective.spike_at_zero and spiked.size):
        return [found]
    beneath = _polish(sample, *grid_starts(sample, spiked, under_spike=True), prune=False)
    return [found[~np.isin(found.last, spiked)], beneath]


def _along_long_data(exact: Sample, last: Ints, clock: _Clock) -> list[Optima]:
    """Search the ends of each short stretch in full, and start the prefixes between from there."""
    objective = exact.objective
    stretches = _stretches(objective, last)
    parts: list[Optima] = []
    for top in range(0, len(stretches), _REBASE // _STRETCH):
        batch = stretches[top : top + _REBASE // _STRETCH]
        base = exact.compressed(int(batch[0][0]), int(batch[-1][-1]) + 1)
        ends = np.unique([end for stretch in batch for end in (stretch[0], stretch[-1])])
        rows, starts = grid_starts(exact, ends, objective.spike_at_zero)
        for stretch in batch:
            clock.share = float(stretch[0] - last[0]) / last.size
            sample = base.compressed(int(stretch[0]), int(stretch[-1]) + 1)
            own = np.isin(rows, stretch[[0, -1]])
            anchors = _polish(sample, rows[own], starts[own], prune=False)
            best = _best_of_each(anchors, objective)
            if not _agree(exact, best):
                sample = exact
                anchors = _polish(exact, rows[own], starts[own], prune=False)
                best = _best_of_each(anchors, objective)
            between = _starts_between(anchors, best, stretch)
            repeated = np.repeat(stretch, between.shape[1])
            parts += [anchors, _polish(sample, repeated, between.reshape(repeated.size, -1))]
    return parts


def _stretches(objective: Objective, last: Ints) -> list[Ints]:
    """Runs of prefixes within which the scales, and so the meaning of a shape, barely change."""
    jumps = np.zeros(last.size - 1, dtype=bool)
    for scale in (objective.time_scale[last], objective.count_scale[last]):
        jumps |= np.abs(np.log(scale[1:] / scale[:-1])) > 0.1
    runs = np.split(last, np.flatnonzero(jumps) + 1)
    stretches = []
    for run in runs:
        # A stretch adds at most a tenth to the data, so that the maxima at its ends are alike.
        while run.size:
            size = min(_STRETCH, int(run[0]) // 10)
            stretches.append(run[:size])
            run = run[size:]
    return stretches


def _agree(exact: Sample, optima: Optima) -> bool:
    """Whether compressed points gave the values that the real ones give."""
    truth = exact.evaluate(optima.last, optima.position[:, None])[0][:, 0]
    return bool((np.abs(truth - optima.value) < 0.05).all())


def _starts_between(anchors: Optima, best: Optima, stretch: Ints) -> Floats:
    """[prefix, start, shape]: each distinct maximum that could be the highest in the stretch."""
    behind = best.value[np.searchsorted(best.last, anchors.last)] - anchors.value
    close = np.flatnonzero((behind > -1e-3) & (behind < _RIVAL))
    kept = [best.position[-1]]
    for position in anchors.position[close[np.argsort(behind[close])]]:
        if np.abs(np.array(kept) - position).max(axis=1).min() > 0.3:
            kept.append(position)
    starts = np.tile(kept, (stretch.size, 1, 1))
    if np.abs(best.position[0] - kept[0]).max() <= 0.3:
        starts[:, 0] = np.linspace(best.position[0], kept[0], stretch.size)
    return starts


def _polish(sample: Sample, last: Ints, starts: Floats, prune: bool = True) -> Optima:
    low, high = sample.objective.box()
    problem = np.searchsorted(last, last)
    rivals = problem if prune and (last[1:] == last[:-1]).any() else None
    maxima = climb(lambda rows, at: sample.evaluate(last[rows], at)[0], starts, low, high, rivals)
    open_ended = _open_ended(sample.objective)
    pushing = (maxima.position >= high) & open_ended & (maxima.slope > _STILL_RISING)
    position = maxima.position
    to_edge = np.minimum(np.minimum(position - low, high - position), 1.0)
    loose = ((to_edge > 0) & (maxima.curvature * to_edge**2 < _FIRM)).any(axis=1)
    if loose.any():
        position[loose] = _onto_edges(sample, last[loose], position[loose], low, high)
    value, log_scale = (each[:, 0] for each in sample.evaluate(last, position[:, None]))
    return Optima(last, position, value, log_scale, maxima.converged, pushing.sum(axis=1) > 0)


def _onto_edges(sample: Sample, last: Ints, position: Floats, low: Floats, high: Floats) -> Floats:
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


def _best_of_each(optima: Optima, objective: Objective) -> Optima:
    """The highest maximum of each prefix; of equals, the one on most edges, which is simplest."""
    low, high = objective.box()
    on_edges = (2 * (optima.position <= low) + (optima.position >= high)).sum(axis=1)
    artefact = optima.endless & objective.spike_at_zero
    order = np.lexsort((-optima.value - _AS_GOOD * on_edges, artefact, optima.last))
    return optima[order[np.unique(optima.last[order], return_index=True)[1]]]
