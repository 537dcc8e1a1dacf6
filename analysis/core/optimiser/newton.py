"""Newton's method in a box, for many small problems at once.

Each row has its own trust radius and stops by itself, so no row's result depends on another's.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations

import numpy as np

from analysis.arrays import Bools, Floats, Ints

Function = Callable[[Ints, Floats], Floats]
"""Values [row, try] for some of the rows, at coordinates [row, try, dimension]."""
Quadratic = tuple[Floats, Floats, Floats]
"""Each row's value, gradient and Hessian."""
Derivatives = Callable[[Ints, Floats, Floats], Quadratic]
"""For some of the rows, at coordinates [row, dimension], with a spacing for any differences."""

_GAIN_LEFT = 1e-8
_MOST_STEPS = 150
_HOPELESS = 2.0
_WIDEST_DIFFERENCE = 2e-4


@dataclass(frozen=True, eq=False)
class LocalMaxima:
    position: Floats
    slope: Floats
    curvature: Floats
    """Along each coordinate; positive at a peak."""
    converged: Bools

    def __getitem__(self, rows: Bools) -> LocalMaxima:
        return LocalMaxima(*(each[rows] for each in vars(self).values()))


def climb(
    function: Function, start: Floats, low: Floats, high: Floats, problem: Ints | None = None
) -> LocalMaxima:
    """By finite differences, whose cost grows with the square of the dimensions."""
    return climb_with(partial(differences, function), start, low, high, problem)


def climb_with(
    derivatives: Derivatives, start: Floats, low: Floats, high: Floats, problem: Ints | None = None
) -> LocalMaxima:
    """Rows with the same `problem` number are rival starts, and hopeless ones are given up."""
    rows = len(start)
    blank = np.zeros_like(start)
    maxima = LocalMaxima(start.copy(), blank, blank.copy(), np.zeros(rows, dtype=bool))
    leaders = np.full(rows, -np.inf)
    active = np.arange(rows)
    position = start
    value, slope, bend = _inside(derivatives, active, position, widest(position), low, high)
    radius = np.ones(rows)
    for steps_taken in range(_MOST_STEPS):
        step, gain = _step(slope, bend, radius, low - position, high - position)
        size = np.abs(step).max(axis=1)
        trial = np.minimum(np.maximum(position + step, low), high)
        settled = ~(gain > np.where(size < np.minimum(1e-3, radius / 2), 1e-6, _GAIN_LEFT))
        done = settled | (steps_taken == _MOST_STEPS - 1)
        if problem is not None and steps_taken:
            np.maximum.at(leaders, problem[active], value)
            done |= (radius > 0.3) & hopeless(value, gain, leaders[problem[active]])
        if done.any():
            # A last small step needs no check, and doubles the correct digits.
            ended = active[done]
            maxima.position[ended] = np.where(size[:, None] < 1e-2, trial, position)[done]
            maxima.slope[ended] = slope[done]
            maxima.curvature[ended] = -bend.diagonal(axis1=1, axis2=2)[done]
            maxima.converged[ended] = ((gain < 1e-4) & np.isfinite(value))[done]
            if done.all():
                break
            active = active[~done]
            position, trial, value, slope, bend, radius, gain, size = (
                each[~done] for each in (position, trial, value, slope, bend, radius, gain, size)
            )
        sharpness = np.sqrt(np.abs(bend.diagonal(axis1=1, axis2=2)))
        spacing = np.minimum(np.maximum(2e-3 / sharpness, 1e-8), _WIDEST_DIFFERENCE)
        new_value, new_slope, new_bend = _inside(derivatives, active, trial, spacing, low, high)
        success = (new_value - value) / gain
        better = success > 0
        radius = np.where(success > 0.7, np.maximum(radius, 2 * size), radius)
        radius = np.where(success > 0.2, radius, np.minimum(size, radius) / 3)
        position = np.where(better[:, None], trial, position)
        value = np.where(better, new_value, value)
        slope = np.where(better[:, None], new_slope, slope)
        bend = np.where(better[:, None, None], new_bend, bend)
    return maxima


def hopeless(value: Floats, gain: Floats, leader: Floats) -> Bools:
    """Whether a rival is too far behind to catch up, with the gain promised for its next step."""
    return value + 30 * gain + _HOPELESS < leader


def single_step(
    function: Function, start: Floats, low: Floats, high: Floats
) -> tuple[LocalMaxima, Floats, Floats]:
    """From starts that are all but there: the maxima, the starts' values, and the gain promised."""
    value, slope, bend = local_model(function, start, low, high)
    step, gain = _step(slope, bend, np.ones(len(start)), low - start, high - start)
    position = np.minimum(np.maximum(start + step, low), high)
    size = np.abs(step).max(axis=1)
    near = (size < 0.5) & np.isfinite(value)
    # A move along a wall can turn the slope away from it.
    onward = slope + (bend * step[:, None]).sum(axis=2)
    inward = np.where(position <= low, onward, np.where(position >= high, -onward, 0.0))
    near &= (inward < 1e-5).all(axis=1)
    # The little that is left to gain may decide whether the fit is a limit.
    room = np.minimum(position - low, high - position)
    near &= ((room == 0) | (room > size[:, None])).all(axis=1)
    return LocalMaxima(position, slope, -bend.diagonal(axis1=1, axis2=2), near), value, gain


def local_model(function: Function, position: Floats, low: Floats, high: Floats) -> Quadratic:
    rows = np.arange(len(position))
    return _inside(partial(differences, function), rows, position, widest(position), low, high)


def widest(position: Floats) -> Floats:
    """The spacing of differences where nothing is known of the curvature."""
    return np.full_like(position, _WIDEST_DIFFERENCE)


@cache
def _stencil(dimensions: int) -> tuple[Floats, Floats]:
    """Offsets, and the matrix that turns the values there into first and second differences."""
    unit = np.eye(dimensions)
    pairs = [unit[i] + unit[j] for i, j in combinations(range(dimensions), 2)]
    forward = np.array([*unit, *pairs])
    offsets = np.concatenate((forward, -forward))
    along = len(forward)
    first = np.zeros((2 * along, dimensions))
    second = np.zeros((2 * along, dimensions, dimensions))
    for i in range(dimensions):
        first[[i, along + i], i] = 0.5, -0.5
        second[[i, along + i], i, i] = 1.0
    for k, (i, j) in enumerate(combinations(range(dimensions), 2), start=dimensions):
        second[[k, along + k], i, j] = 0.5
        second[:, i, j] -= (second[:, i, i] + second[:, j, j]) / 2
        second[:, j, i] = second[:, i, j]
    weights = np.concatenate((first, second.reshape(2 * along, -1)), axis=1)
    return np.concatenate((np.zeros((1, dimensions)), offsets)), weights


def differences(function: Function, rows: Ints, centre: Floats, spacing: Floats) -> Quadratic:
    """Central differences. The function may give a vector for each try: [row, try, element]."""
    dimensions = centre.shape[1]
    offsets, weights = _stencil(dimensions)
    values = function(rows, centre[:, None] + spacing[:, None] * offsets)
    both = (values[:, 1:] - values[:, :1]).swapaxes(1, -1) @ weights
    spacing = spacing.reshape(len(spacing), *[1] * (both.ndim - 2), dimensions)
    bend = both[..., dimensions:].reshape(*both.shape[:-1], dimensions, dimensions)
    bend = bend / (spacing[..., None] * spacing[..., None, :])
    return values[:, 0], both[..., :dimensions] / spacing, bend


def _inside(
    derivatives: Derivatives,
    rows: Ints,
    position: Floats,
    spacing: Floats,
    low: Floats,
    high: Floats,
) -> Quadratic:
    """At the box's edges the derivatives are taken just inside, and carried back."""
    centre = np.minimum(np.maximum(position, low + spacing), high - spacing)
    value, slope, bend = derivatives(rows, centre, spacing)
    usable = np.isfinite(value + slope.sum(axis=1) + bend.sum(axis=(1, 2)))
    slope[~usable] = bend[~usable] = 0.0
    back = position - centre
    change = (bend * back[:, None]).sum(axis=2)
    value = value + ((slope + change / 2) * back).sum(axis=1)
    return np.where(usable, value, -np.inf), slope + change, bend


def _step(
    slope: Floats, bend: Floats, radius: Floats, down: Floats, up: Floats
) -> tuple[Floats, Floats]:
    """A step between `down` and `up`, and the gain that the local model promises for it."""
    held = ((down >= 0) & (slope <= 0)) | ((up <= 0) & (slope >= 0))
    step = _free_step(slope, bend, radius, held)
    for _ in range(slope.shape[1] - 1):
        # Go as far as the first wall, then on from there along it.
        room = np.where(step < 0, down, up) / step
        room = np.where(held | (step == 0), np.inf, room)
        reach = room.min(axis=1, keepdims=True)
        blocked = reach < 1
        if not blocked.any():
            break
        held = held | (blocked & (room == reach))
        taken = step * np.minimum(reach, 1.0)
        onward = _free_step(slope + (bend * taken[:, None]).sum(axis=2), bend, radius, held)
        step = np.where(blocked, taken + onward, step)
    step = np.minimum(np.maximum(step, down), up)
    gain = ((slope + (bend * step[:, None]).sum(axis=2) / 2) * step).sum(axis=1)
    return step, np.where(gain < 0, -gain, np.minimum(gain, 4 * np.abs(slope * step).sum(axis=1)))


def _free_step(slope: Floats, bend: Floats, radius: Floats, held: Bools) -> Floats:
    """Newton's step, cut to the radius along each principal axis, so that ridges are followed."""
    slope = np.where(held, 0.0, slope)
    if slope.shape[1] == 1:
        return slope / np.maximum(-bend[:, 0], np.abs(slope) / radius[:, None] + 1e-300)
    curvature, axes = np.linalg.eigh(np.where(held[:, :, None] | held[:, None, :], 0.0, -bend))
    along = (axes * slope[:, :, None]).sum(axis=1)
    along = along / np.maximum(curvature, np.abs(along) / radius[:, None] + 1e-300)
    return np.where(held, 0.0, (axes * along[:, None]).sum(axis=2))
