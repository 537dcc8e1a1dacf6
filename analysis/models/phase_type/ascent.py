"""A damped Newton search within bounds, for many rows at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.models.phase_type.likelihood import ChainLikelihood

_SETTLED = 1e-8
_BATCH = 400_000
"""Rows times cells, which bounds the memory."""


@dataclass(frozen=True, eq=False)
class Peaks:
    position: Floats
    value: Floats

    def best(self, count: int) -> Floats:
        """The highest positions, without those that have reached the same height."""
        order = np.argsort(-self.value, kind="stable")
        distinct = np.append(True, np.diff(self.value[order]) < -1e-4)
        return floats(self.position[order[distinct][:count]])


def ascend(
    likelihood: ChainLikelihood, rows: Ints, starts: Floats, steps: int, check: Callable[[], None]
) -> Peaks:
    """Climb from each start on its row's data. `check` is called at every step."""
    batches = np.array_split(np.arange(rows.size), 1 + rows.size * len(likelihood.cells) // _BATCH)
    found = [_ascend(likelihood, rows[each], starts[each], steps, check) for each in batches]
    return Peaks(*map(np.concatenate, zip(*found, strict=True)))


def _ascend(
    likelihood: ChainLikelihood, rows: Ints, starts: Floats, steps: int, check: Callable[[], None]
) -> tuple[Floats, Floats]:
    low, high = likelihood.box(starts.shape[1] // 2)
    position = np.clip(starts, low, high)
    model = likelihood.local_model(rows, position)
    value, damping = model[0], np.full(rows.size, 0.01)
    live = np.flatnonzero(_is_finite(model))
    for _ in range(steps):
        if not live.size:
            break
        check()
        here, (gradient, bend, size) = position[live], (each[live] for each in model[1:])
        step = _step(gradient, bend, size, damping[live], low - here, high - here)
        promised = (step * (gradient - (bend @ step[..., None])[..., 0] / 2)).sum(axis=1)
        trial = np.clip(here + step, low, high)
        tried = likelihood.local_model(rows[live], trial)
        gain = tried[0] - value[live]
        better = (gain > 0) & _is_finite(tried)
        position[live[better]] = trial[better]
        for kept, new in zip(model, tried, strict=True):
            kept[live[better]] = new[better]
        change = np.where(better, np.where(gain > promised / 2, 0.2, 1.0), 6.0)
        damping[live] = np.maximum(damping[live] * change, 1e-12)
        live = live[np.abs(promised) > _SETTLED]
    return position, np.nan_to_num(value, nan=-np.inf)


def _is_finite(model: tuple[Floats, ...]) -> Bools:
    value, _, bend, size = model
    return np.asarray(np.isfinite(value + bend.sum(axis=(1, 2)) + np.log(size).sum(axis=1)))


def _step(
    gradient: Floats, bend: Floats, size: Floats, damping: Floats, least: Floats, most: Floats
) -> Floats:
    """Towards the top of the quadratic, made concave. What would cross a bound stops on it."""
    unit, identity = size**-0.5, np.eye(size.shape[1])
    gradient, least, most = gradient * unit, least / unit, most / unit
    free = ~(((least == 0) & (gradient <= 0)) | ((most == 0) & (gradient >= 0)))
    curvature, axes = np.linalg.eigh(bend * (unit * free)[:, None] * (unit * free)[..., None])
    bend = (axes * (np.abs(curvature) + damping[:, None])[:, None]) @ axes.swapaxes(1, 2)
    step = np.zeros_like(gradient)
    for _ in range(4):
        system = np.where(free[..., None], bend, identity)
        wanted = np.linalg.solve(system, np.where(free, gradient, step)[..., None])[..., 0]
        step = np.clip(np.where(free, wanted, step), least, most)
        if not (crossed := free & (step != wanted)).any():
            break
        free &= ~crossed
    # A hair further, so that rounding cannot leave a coordinate just short of its bound.
    return floats(step * unit * (1 + 1e-14))
