"""The optima of thousands of prefixes, each started from its neighbours.

Anchors a tenth of the data apart are searched from a grid. Their maxima start a climb at the
middle of each run of a few prefixes, and from there one Newton step takes the rest of the run to
their own maxima. A step that does not gain what it promised is followed by a full climb.
"""

from collections.abc import Callable, Sequence

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.core.objective import Objective
from analysis.core.optimiser.newton import hopeless, single_step
from analysis.core.optimiser.optima import Optima, best_of_each, polish, settle
from analysis.core.optimiser.sample import WORTH_COMPRESSING, Sample
from analysis.core.optimiser.starts import grid_starts

_STRETCH = 64
_RUN = 16
_STRETCHES_AT_ONCE = 160
_GAIN_LEFT = 1e-9
"""Small, as steps that fall short on one side add up over thousands of predictions."""
_RIVAL = 15.0
"""A maximum this far below the highest is followed too, as it may overtake it."""
_APART = 0.3
"""Maxima closer than this in every coordinate are taken for one."""


def search_long(exact: Sample, last: Ints, advance: Callable[[float], None]) -> list[Optima]:
    """`advance` is told the share done."""
    stretches, parts = _stretches(exact.objective, last), []
    for top in range(0, len(stretches), _STRETCHES_AT_ONCE):
        batch = stretches[top : top + _STRETCHES_AT_ONCE]
        advance(float(batch[0][0] - last[0]) / last.size)
        found = _along(exact, exact.compressed(batch), batch)
        ends = np.array([stretch[[0, -1]] for stretch in batch])
        sound = agreeing(exact, found[found.last.searchsorted(ends.ravel())]).reshape(-1, 2)
        if doubtful := [each for each, ok in zip(batch, sound, strict=True) if not ok.all()]:
            found = found[~np.isin(found.last, np.concatenate(doubtful))]
            parts.append(_along(exact, exact, doubtful))
        parts.append(found)
    return parts


def agreeing(exact: Sample, optima: Optima) -> Bools:
    """Whether compressed points gave the values that the real ones give."""
    truth = exact.evaluate(optima.last, optima.position[:, None])[0][:, 0]
    return np.abs(truth - optima.value) < 0.05


def _stretches(objective: Objective, last: Ints) -> list[Ints]:
    """Short runs of prefixes within which the scales barely change."""
    stretches = []
    for run in np.split(last, np.flatnonzero(_jumps(objective, last[:-1], last[1:])) + 1):
        while run.size:
            size = min(_STRETCH, int(run[0]) // 10)
            stretches.append(run[:size])
            run = run[size:]
    return stretches


def _jumps(objective: Objective, before: Ints, after: Ints) -> Bools:
    """Where a scale, and so the meaning of a shape, changes abruptly."""
    scales = np.array([objective.time_scale, objective.count_scale])
    return np.asarray((np.abs(np.log(scales[:, after] / scales[:, before])) > 0.1).any(axis=0))


def _spans(objective: Objective, stretches: Sequence[Ints]) -> list[tuple[int, int]]:
    """Pairs of anchors. Each pair adds at most a tenth to the data, so their maxima are alike."""
    firsts, ends = np.array([stretch[[0, -1]] for stretch in stretches]).T
    joined = (firsts[1:] == ends[:-1] + 1) & ~_jumps(objective, ends[:-1], firsts[1:])
    spans = [(int(firsts[0]), int(ends[0]))]
    for first, end, follows in zip(firsts[1:].tolist(), ends[1:].tolist(), joined, strict=True):
        if follows and end <= 1.1 * spans[-1][0]:
            spans[-1] = spans[-1][0], end
        else:
            spans.append((first - 1 if follows else first, end))
    return spans


def _along(exact: Sample, sample: Sample, stretches: Sequence[Ints]) -> Optima:
    """The best optimum of each prefix in the stretches."""
    objective = sample.objective
    spans = _spans(objective, stretches)
    anchors = _anchors(exact, sample, np.unique(spans))
    bounds = [(top, each[-1]) for each in stretches for top in each[::_RUN]]
    tops, limits = np.array(bounds).T[..., None]
    runs = np.minimum(tops + np.arange(_RUN), limits)
    middles = (runs[:, 0] + runs[:, -1]) // 2
    starts = _starts_between(_contenders(anchors, objective), spans, middles)
    guides = _contenders(polish(sample, *starts), objective)
    followers = _follow(sample, runs[middles.searchsorted(guides.last)], guides.position)
    return best_of_each(Optima.joined([anchors, *followers]), objective)


def _anchors(exact: Sample, sample: Sample, last: Ints) -> Optima:
    early = last < WORTH_COMPRESSING
    found = [
        grid_starts(points, rows, sample.objective.spike_at_zero)
        for points, rows in ((exact, last[early]), (sample, last[~early]))
        if rows.size
    ]
    rows, starts = (np.concatenate(each) for each in zip(*found, strict=True))
    return polish(sample, rows, starts, prune=False)


def _contenders(optima: Optima, objective: Objective) -> Optima:
    """For each prefix its best maximum, then the distinct ones that are not far behind."""
    best = best_of_each(optima, objective)
    own = best.last.searchsorted(optima.last)
    behind = best.value[own] - optima.value
    apart = np.abs(optima.position - best.position[own]).max(axis=1) > _APART
    close = np.flatnonzero(apart & (behind > -1e-3) & (behind < _RIVAL))
    both = Optima.joined([best, optima[close[np.argsort(behind[close], kind="stable")]]])
    both = both[np.argsort(both.last, kind="stable")]
    repeated = np.zeros(both.last.size, dtype=bool)
    for lag in range(1, int(np.bincount(both.last - both.last[0]).max())):
        near = np.abs(both.position[lag:] - both.position[:-lag]).max(axis=1) <= _APART
        repeated[lag:] |= near & (both.last[lag:] == both.last[:-lag])
    return both[~repeated]


def _starts_between(
    anchors: Optima, spans: Sequence[tuple[int, int]], wanted: Ints
) -> tuple[Ints, Floats]:
    """For the wanted prefixes of each span, a start for each maximum of either of its anchors."""
    rows, starts, done = [], [], 0
    for first, end in spans:
        upto = int(wanted.searchsorted(end, "right"))
        inside, done = wanted[done:upto], upto
        before, after = (anchors.position[anchors.last == each] for each in (first, end))
        distance = np.abs(after[:, None] - before).max(axis=2)
        matched = distance.min(axis=1, keepdims=True) <= _APART
        origin = np.where(matched, before[distance.argmin(axis=1)], after)
        lost = before[distance.min(axis=0) > _APART]
        origin, goal = np.concatenate((origin, lost)), np.concatenate((after, lost))
        share = (inside - first)[:, None, None] / max(end - first, 1)
        rows.append(inside.repeat(len(goal)))
        starts.append((origin + share * (goal - origin)).reshape(-1, goal.shape[1]))
    return np.concatenate(rows), np.concatenate(starts)


def _follow(sample: Sample, runs: Ints, guides: Floats) -> list[Optima]:
    """From a maximum in each run [run, member] to that of every member."""
    order = np.argsort(runs.ravel(), kind="stable")
    order = order[(np.diff(runs, prepend=-1) > 0).ravel()[order]]
    last, starts = runs.ravel()[order], guides.repeat(_RUN, axis=0)[order]
    era = sample.objective.era

    def shared(_: Ints, at: Floats) -> Floats:
        if (era[runs[:, 0]] != era[runs[:, -1]]).any():
            return sample.evaluate(last, at)[0]
        values = sample.evaluate_runs(runs, at[order % _RUN == 0])
        return values.swapaxes(1, 2).reshape(runs.size, -1)[order]

    maxima, before, gain = single_step(shared, starts, *sample.objective.box())
    prefix, leader = last.searchsorted(last), np.full(last.size, -np.inf)
    np.maximum.at(leader, prefix, before)
    rows = ~hopeless(before, gain, leader[prefix])
    found, gain = settle(sample, last[rows], maxima[rows]), gain[rows]
    gained = found.value - before[rows]
    # A step that misses its promise by e leaves about 9 e^2 / (4 gain) still to gain.
    allowed = np.minimum(np.sqrt(_GAIN_LEFT * gain * 4 / 9), 0.02 * gain) + 2e-8
    kept = found.converged & (np.abs(gained - gain) < allowed)
    if kept.all():
        return [found]
    onward = np.where(gained[:, None] > 0, found.position, starts[rows])
    return [found[kept], polish(sample, found.last[~kept], onward[~kept])]
