"""The mean value of a chain of K exponential phases.

Its shapes are K weights and then K rates. The intensity's Laplace transform is the sum of weight j
times the product, over the phases from j on, of (rate + PIVOT) / (rate + s). That stays finite as
a rate falls to zero, so the limit with no end of faults is an ordinary edge.
"""

from functools import cache, reduce
from typing import Any

import numpy as np

from analysis.arrays import Floats, floats
from analysis.core.shapes import SIDES, Shape
from analysis.models.nhpp.model import PoissonModel
from analysis.models.phase_type.contour import contour

PIVOT = 2.0
RATE = Shape("rate", knee=0.5)
ABOUT: dict[str, Any] = {
    "id": "phase-type",
    "name": "Phase-type",
    "group": "On request",
    "assumption": "Each fault passes through a chain of phases before it is found. It can follow "
    "almost any history, which need not make it predict well, and it is slow to rank.",
    "formula": "m(t) = omega F(t). A fault starts in phase j with chance aj, and leaves that and "
    "each later phase i at rate ri",
    "finite": True,
}

_NODES, _WEIGHTS = contour(1.0, 1.0)
_WEIGHTS = _WEIGHTS * np.exp(_NODES)
_FOREVER = 1e20
_BLOCK = 2000
_ENDLESS = "in which the slowest phase never empties, as the failures show no sign of running out"


@cache
def curve_of(phases: int) -> PoissonModel:
    numbers = range(1, phases + 1)
    return _Chain(
        **ABOUT,
        parameters=("omega", "phases", *(f"{symbol}{j}" for symbol in "ar" for j in numbers)),
        shapes=(
            *(Shape(f"weight {j}", 0.0, np.inf, attainable=SIDES) for j in numbers),
            *(RATE,) * phases,
        ),
        ranges="The chances must add up to 1, and omega and the rates must be above zero.",
        limits={"rate low": _ENDLESS},
        log_mean=_log_mean,
        log_rate=_log_rate,
        log_total=_log_total,
        to_parameters=_to_parameters,
        to_shapes=_to_shapes,
    )


class _Chain(PoissonModel):
    @property
    def free_parameters(self) -> int:
        return len(self.shapes)


def in_order(weights: Floats, rates: Floats) -> tuple[Floats, Floats]:
    """The same curves, a row for each, with rates that rise from phase to phase."""
    weights, rates = weights.copy(), rates.copy()
    for end in range(rates.shape[1] - 1, 0, -1):
        for i in range(end):
            kept = np.minimum((rates[:, i + 1] + PIVOT) / (rates[:, i] + PIVOT), 1.0)
            weights[:, i] += (1 - kept) * weights[:, i + 1]
            weights[:, i + 1] *= kept
            rates[:, i : i + 2].sort()
    return weights, rates


def _inverted(u: Floats, shapes: tuple[Floats, ...], shift: Floats, integrated: bool) -> Floats:
    """The intensity times exp(shift u), or its integral."""
    arrays = np.broadcast_arrays(np.minimum(u, _FOREVER), shift, *shapes)
    values = np.empty(arrays[0].size)
    # In blocks, as every value takes a score of complex numbers.
    for start in range(0, values.size, _BLOCK):
        time, less, *rest = (each.flat[start : start + _BLOCK][:, None] for each in arrays)
        total, span = np.zeros((time.size, _NODES.size), complex), np.ones_like(time)
        for weight, rate in zip(rest[: len(rest) // 2], rest[len(rest) // 2 :], strict=True):
            total *= span * (rate + PIVOT)
            total += weight * (rate + PIVOT)
            total /= _NODES + (rate - less) * time
            span = time
        summed = total @ (_WEIGHTS / _NODES) * time[:, 0] if integrated else total @ _WEIGHTS
        values[start : start + _BLOCK] = np.maximum(summed.real, 0.0)
    return values.reshape(arrays[0].shape)


def _log_mean(u: Floats, *shapes: Floats) -> Floats:
    return floats(np.log(_inverted(u, shapes, floats(0.0), integrated=True)))


def _log_rate(u: Floats, *shapes: Floats) -> Floats:
    # With the slowest decay taken out, the far tail keeps its relative accuracy.
    slowest = reduce(np.minimum, shapes[len(shapes) // 2 :])
    return floats(np.log(_inverted(u, shapes, slowest, integrated=False)) - slowest * u)


def _faults(shapes: tuple[Floats, ...]) -> Floats:
    """Those that start in each phase, along a first axis."""
    weights, rates = np.split(floats(np.broadcast_arrays(*shapes)), 2)
    return floats(weights * np.cumprod(1 + PIVOT / rates[::-1], axis=0)[::-1])


def _log_total(*shapes: Floats) -> Floats:
    return floats(np.log(_faults(shapes).sum(axis=0)))


def _to_parameters(time_scale: Floats, *shapes: Floats) -> tuple[Floats, ...]:
    faults, phases = _faults(shapes), len(shapes) // 2
    total = faults.sum(axis=0)
    rates = (each / time_scale for each in shapes[phases:])
    return np.log(total), phases + 0 * total, *(faults / total), *rates


def _to_shapes(time_scale: Floats, phases: Floats, *values: Floats) -> tuple[Floats, ...]:
    chances, rates = np.split(floats(values), 2)
    rates = rates * time_scale
    return (*(chances / _faults((*np.ones_like(rates), *rates))), *rates)
