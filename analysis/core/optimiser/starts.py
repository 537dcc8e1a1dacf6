"""Where to start climbing: the peaks of a grid of shapes."""

from functools import lru_cache
from itertools import groupby
from math import asinh
from typing import NamedTuple

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.core.objective import Objective
from analysis.core.optimiser.sample import Sample
from analysis.core.shapes import Shape

_MOST_EVEN_STEPS = 100
_BEYOND = np.array([1.5, 4.0, 9.0])
"""Further nodes on the way to a limit, which may be approached from above."""
_FEW_POINTS = 24
_FINER = 1.5
"""With few points, one failure can raise a peak of its own, and a finer grid costs little."""
_GUESS_BEHIND = 0.5
"""For each point, and a few more. In least squares, that is about 3 times the squared error."""
_ROWS_AT_ONCE = 256
_SHARING_COST = 4000
"""Setting up a shared running sum takes about as long as this many terms."""
_AROUND, _DEGREES = np.arange(-3, 4), np.arange(7.0)
_DERIVE = np.diag(_DEGREES[1:], -1)
_TO_DERIVATIVES = np.linalg.inv(_AROUND ** _DEGREES[:, None]) @ [_DERIVE, _DERIVE @ _DERIVE]
"""From values at `_AROUND` to the coefficients of their polynomial's slope and bend."""


class _Grid(NamedTuple):
    shapes: tuple[Shape, ...]
    quickest: int
    """The coordinate of a decay that ends within the first point, for the shapes that need it."""
    fine: bool


def grid_starts(sample: Sample, last: Ints, under_spike: bool = False) -> tuple[Ints, Floats]:
    """One or more starts for each prefix in `last`: its index again, and coordinates.

    `under_spike` also takes peaks far below the highest, which may be no true maximum.
    """
    objective = sample.objective
    rough = objective.basins > 1 and len(objective.shapes) > 1
    few = rough & (last < _FEW_POINTS)
    keys = np.column_stack((objective.time_scale[last], objective.count_scale[last], few))
    groups = np.split(last, np.flatnonzero((keys[1:] != keys[:-1]).any(axis=1)) + 1)
    found = []
    for grid, run in groupby(groups, lambda group: _grid_for(objective, int(group[0]), rough)):
        alike = list(run)
        rows = np.concatenate(alike)
        nodes, axes = _layout(grid)
        longest = sum(int(group[-1]) for group in alike)
        if len(nodes) * (rows.sum() - longest) < _SHARING_COST * (len(alike) - 1):
            values = [
                sample.evaluate(batch, np.broadcast_to(nodes, (batch.size, *nodes.shape)))[0]
                for batch in np.array_split(rows, 1 + rows.size // _ROWS_AT_ONCE)
            ]
        else:
            values = [sample.evaluate_grid(group, axes) for group in alike]
        found.append(_starts(objective, grid, rows, np.concatenate(values), under_spike))
    rows, starts = (np.concatenate(each) for each in zip(*found, strict=True))
    guesses = objective.guesses(last)
    return (rows, starts) if guesses is None else _with_guesses(sample, rows, starts, guesses)


def _with_guesses(
    sample: Sample, rows: Ints, starts: Floats, guesses: Floats
) -> tuple[Ints, Floats]:
    """The starts, and the best try of each guess that is not far behind them."""
    last, firsts = np.unique(rows, return_index=True)
    leaders = np.maximum.reduceat(sample.evaluate(rows, starts[:, None])[0][:, 0], firsts)
    floor = (leaders - _GUESS_BEHIND * (last + _FEW_POINTS)).repeat(guesses.shape[1])
    last = last.repeat(guesses.shape[1])
    guesses = np.clip(np.concatenate(guesses), *sample.objective.box())
    values = sample.evaluate(last, guesses)[0]
    kept = np.flatnonzero(values.max(axis=1) > floor)
    rows = np.concatenate((rows, last[kept]))
    starts = np.concatenate((starts, guesses[kept, values[kept].argmax(axis=1)]))
    order = np.argsort(rows, kind="stable")
    return rows[order], starts[order]


def _grid_for(objective: Objective, last: int, rough: bool) -> _Grid:
    quickest = 0
    if objective.shapes[0].grid[1] is None:
        quickest = round(asinh(10 * objective.time_scale[last] / objective.first_time))
    return _Grid(objective.shapes, quickest, rough and last < _FEW_POINTS)


@lru_cache(maxsize=256)
def _layout(grid: _Grid) -> tuple[Floats, list[Floats]]:
    """The nodes [node, shape], and the axes that they come from."""
    axes = [_axis(shape, grid) for shape in grid.shapes]
    return np.stack([each.ravel() for each in np.meshgrid(*axes, indexing="ij")], axis=1), axes


def _axis(shape: Shape, grid: _Grid) -> Floats:
    first, last = shape.grid
    reach = np.sinh(grid.quickest) if last is None else last
    start, stop, far = shape.coordinate([max(first, shape.low), min(reach, shape.high), shape.high])
    steps = round((stop - start) / shape.step * (_FINER if grid.fine else 1))
    even = np.linspace(start, stop, min(steps, _MOST_EVEN_STEPS) + 1)
    if last is not None:
        return even
    return np.concatenate((even, stop + _BEYOND[stop + _BEYOND < far], [far]))


def _starts(
    objective: Objective, grid: _Grid, last: Ints, values: Floats, under_spike: bool
) -> tuple[Ints, Floats]:
    nodes, axes = _layout(grid)
    margin = 3 + objective.sharpness * np.maximum(objective.record.cumulative[last], last + 1)
    if under_spike:
        margin += np.inf
    most = objective.basins + under_spike
    rows, peaks = _peaks(values, tuple(map(len, axes)), most, margin)
    starts = nodes[peaks]
    if len(axes) == 1:
        starts[:, 0] += _to_top(axes[0], values, rows, peaks)
    extra_rows, extra = [rows], [starts]
    if grid.quickest:
        # There is no slope to follow on the plateau of very quick decays, so also start before it.
        beyond = starts[:, 0] > grid.quickest - 1
        extra_rows.append(rows[beyond])
        extra.append(np.where(np.arange(len(axes)) == 0, grid.quickest - 1.5, starts[beyond]))
    if under_spike:
        # The spike's flank can hide a low peak from the grid.
        extra_rows.append(np.arange(last.size))
        extra.append(np.tile([axis[len(axis) // 5] for axis in axes], (last.size, 1)))
    order = np.argsort(np.concatenate(extra_rows), kind="stable")
    return last[np.concatenate(extra_rows)[order]], np.concatenate(extra)[order]


def _peaks(values: Floats, sizes: tuple[int, ...], most: int, margin: Floats) -> tuple[Ints, Ints]:
    """Row and node of the highest few nodes that no neighbour beats."""
    if most == 1:
        return np.arange(len(values)), values.argmax(axis=1)
    # The tilt leaves a plateau just one peak.
    values = values - 1e-9 * np.arange(values.shape[1])
    around = values.reshape(-1, *sizes).copy()
    for axis in range(1, around.ndim):
        view = around.swapaxes(axis, 0)
        pairs = np.maximum(view[1:], view[:-1])
        view[:-1] = pairs
        np.maximum(view[1:], pairs, out=view[1:])
    best = values.max(axis=1, keepdims=True)
    is_peak = (values >= around.reshape(values.shape)) & (values > best - margin[:, None])
    is_peak[np.arange(len(values)), values.argmax(axis=1)] = True
    rows, nodes = np.nonzero(is_peak)
    order = np.lexsort((-values[rows, nodes], rows))
    rows, nodes = rows[order], nodes[order]
    kept = np.arange(rows.size) - np.searchsorted(rows, rows) < most
    return rows[kept], nodes[kept]


def _to_top(axis: Floats, values: Floats, rows: Ints, peaks: Ints) -> Floats:
    """From each peak to the top of the polynomial through its neighbours: steps saved."""
    if axis.size < _AROUND.size:
        return np.zeros(peaks.size)
    first = np.minimum(np.maximum(peaks + _AROUND[0], 0), axis.size - _AROUND.size)
    nodes = first[:, None] + np.arange(_AROUND.size)
    near = values[rows[:, None], nodes] - values[rows, peaks, None]
    slope, bend = near @ _TO_DERIVATIVES
    place = start = peaks - first + _AROUND[0]
    for _ in range(3):
        powers = place[:, None] ** _DEGREES
        place = place - (slope * powers).sum(axis=1) / (bend * powers).sum(axis=1)
    spacing = np.diff(axis[nodes])
    even = np.abs(spacing[:, -1] - spacing[:, 0]) < 1e-6
    inside = (peaks > 0) & (peaks < axis.size - 1) & (np.abs(place - start) < 1)
    return np.where(even & inside, (place - start) * spacing[:, 0], 0.0)
