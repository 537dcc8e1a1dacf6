"""Likelihood-ratio intervals for any quantities that a likelihood can be held to."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.core.optimiser.newton import Quadratic, climb_with, widest

HeldLikelihood = Callable[[Ints, Floats, Floats, Floats], Quadratic]
"""(quantity [row], its value [row], coordinates [row, dimension], spacing of differences)."""

_MOST_ROUNDS = 40
_CLOSE_ENOUGH = 2e-4
BEYOND_BOUND = 1e4
"""A count that may be this many times the failures seen has no bound worth the name."""


@dataclass(frozen=True, eq=False)
class _Quantities:
    """Arrays by quantity. Each is on a scale where `step` is about the width of an interval."""

    estimate: Floats
    step: Floats
    least: Floats
    most: Floats
    """An interval that reaches either of these ends there."""


def allowed_drop(level: float) -> float:
    """How far below its peak the log-likelihood is at the ends of an interval."""
    return float(scipy.special.ndtri((1 + level) / 2) ** 2 / 2)


def coordinate_intervals(
    likelihood: Callable[[Floats, Floats], Quadratic],
    seeds: Floats,
    first: int,
    box: tuple[Floats, Floats],
    allowed: float,
) -> Floats:
    """Rows of estimate, low and high, for the coordinates from `first` on.

    The first of `seeds` [start, dimension] is the maximum. An end on the box is infinite.
    """
    estimate, least, most = seeds[0, first:], box[0][first:], box[1][first:]

    def held(which: Ints, value: Floats, at: Floats, spacing: Floats) -> Quadratic:
        rows, pinned, at = np.arange(which.size), first + which, at.copy()
        at[rows, pinned] = value
        height, slope, bend = likelihood(at, spacing)
        slope[rows, pinned] = bend[rows, pinned] = bend[rows, :, pinned] = 0.0
        # With no curvature at all, rounding would send the search along that coordinate.
        bend[rows, pinned, pinned] = -1.0
        return height, slope, bend

    quantities = _Quantities(estimate, np.full_like(estimate, 0.2), least, most)
    best = float(likelihood(seeds[:1], widest(seeds[:1]))[0][0])
    low, high = _profile_intervals(held, quantities, seeds, box, best, allowed)
    ends = np.where(low > least, low, -np.inf), np.where(high < most, high, np.inf)
    return np.column_stack((estimate, *ends))


def count_intervals(
    held: HeldLikelihood,
    expected: Floats,
    seen: float,
    seeds: Floats,
    box: tuple[Floats, Floats],
    best: float,
    allowed: float,
) -> Floats:
    """Likewise for counts still to come, in whole numbers. `held` is given ln(1 + count)."""
    estimate = np.log1p(expected)
    most = np.full_like(estimate, np.log(BEYOND_BOUND * (seen + 1)))
    quantities = _Quantities(estimate, np.full_like(estimate, 0.7), np.zeros_like(estimate), most)
    ends = _profile_intervals(held, quantities, seeds, box, best, allowed)
    low, high = np.round(np.expm1(ends))
    return np.column_stack((expected, low, np.where(ends[1] < most, high, np.inf)))


def _profile_intervals(
    held: HeldLikelihood,
    quantities: _Quantities,
    seeds: Floats,
    box: tuple[Floats, Floats],
    best: float,
    allowed: float,
) -> tuple[Floats, Floats]:
    """The values either side of each estimate at which the best of `held` is `allowed` lower.

    Each search starts from `seeds` [start, dimension], the first being the maximum. Each quantity
    may have its own: [quantity, start, dimension].
    """
    which = np.tile(np.arange(quantities.estimate.size), 2)
    side = np.repeat([-1.0, 1.0], quantities.estimate.size)
    origin = np.clip(quantities.estimate, quantities.least, quantities.most)[which]
    end = np.concatenate((quantities.least, quantities.most))
    room = np.abs(end - origin)
    seeds = np.broadcast_to(seeds, (quantities.estimate.size, *seeds.shape[-2:]))[which]
    starts = np.concatenate((seeds[:, :1], seeds), axis=1)

    def excess(rows: Ints, distance: Floats) -> Floats:
        """Zero at an end, and nearly linear in the distance."""
        value = origin[rows] + side[rows] * distance
        height, position = _highest(held, which[rows], value, starts[rows], box)
        inside = height >= best - allowed
        starts[rows[inside], 0] = position[inside]
        return floats(np.sqrt(np.clip((best - height) / allowed, 0.0, 100.0)) - 1)

    distance = _roots(excess, quantities.step[which], room)
    low, high = np.where(distance < room, origin + side * distance, end).reshape(2, -1)
    return low, high


def _highest(
    held: HeldLikelihood, which: Ints, value: Floats, starts: Floats, box: tuple[Floats, Floats]
) -> tuple[Floats, Floats]:
    problem = np.repeat(np.arange(which.size), starts.shape[1])

    def derivatives(rows: Ints, at: Floats, spacing: Floats) -> Quadratic:
        return held(which[problem[rows]], value[problem[rows]], at, spacing)

    found = climb_with(derivatives, starts.reshape(problem.size, -1), *box, problem).position
    heights = derivatives(np.arange(problem.size), found, widest(found))[0]
    heights = np.where(np.isfinite(heights), heights, -np.inf).reshape(starts.shape[:2])
    every, top = np.arange(which.size), heights.argmax(axis=1)
    return heights[every, top], found.reshape(starts.shape)[every, top]


def _roots(excess: Callable[[Ints, Floats], Floats], step: Floats, room: Floats) -> Floats:
    """Of functions that are -1 at zero: widen until the sign changes, then the Illinois method."""
    inner, outer = np.zeros_like(room), np.full_like(room, np.nan)
    below, above = np.full_like(room, -1.0), outer.copy()
    was_inside = np.ones(room.size, dtype=bool)
    tried = np.minimum(step, room)
    rows = np.flatnonzero(room > 0)
    for _ in range(_MOST_ROUNDS):
        if not rows.size:
            break
        found = excess(rows, tried[rows])
        inside = found < 0
        ins, outs = rows[inside], rows[~inside]
        above[ins[was_inside[ins]]] /= 2
        below[outs[~was_inside[outs]]] /= 2
        inner[ins], below[ins] = tried[ins], found[inside]
        outer[outs], above[outs] = tried[outs], found[~inside]
        was_inside[rows] = inside
        open_ended = inner[rows] >= room[rows]
        narrow = outer[rows] - inner[rows] < _CLOSE_ENOUGH * outer[rows]
        rows = rows[~(open_ended | narrow | (np.abs(found) < _CLOSE_ENOUGH))]
        between = inner + (outer - inner) * below / (below - above)
        further = np.minimum(inner * np.minimum(1.05 / (1 + below), 3.0), room)
        tried[rows] = np.where(np.isnan(outer), further, between)[rows]
    return tried
