"""Shape parameters: what the optimiser searches, once the scale has dropped out.

A model is written so that each of its limiting forms lies on an edge of a shape's range.
"No finite estimate" is then an ordinary result of a bounded search, and the formulas that
predict from an interior optimum also predict from a limit.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, floats

Side = Literal["low", "high"]
SIDES: tuple[Side, ...] = ("low", "high")

ZERO = 1e-13
"""Stands for a limit at zero: near enough to give the limit's values, yet safe to divide by."""
HUGE = 1e250


@dataclass(frozen=True)
class Shape:
    """Searched on a coordinate that is linear below `knee` and logarithmic above it."""

    name: str
    low: float = ZERO
    high: float = 1e15
    knee: float = 1.0
    grid: tuple[float, float | None] = (0.0, None)
    """The values that the starting grid spans. None reaches a decay within the first point."""
    step: float = 0.5
    """The grid's spacing, in the search coordinate."""
    attainable: tuple[Side, ...] = ()
    """The edges that are values of the model, and not limits."""
    capped: bool = False
    """Whether the high edge is only where computing stops, so that a fit there means nothing."""

    def coordinate(self, value: ArrayLike) -> Floats:
        return floats(np.arcsinh(floats(value) / self.knee))

    def _unclipped(self, coordinate: Floats) -> Floats:
        return floats(self.knee * np.sinh(coordinate))

    def value(self, coordinate: Floats) -> Floats:
        return floats(np.minimum(np.maximum(self._unclipped(coordinate), self.low), self.high))

    def exact_value(self, coordinate: Floats) -> Floats:
        """As `value`, with edges free of rounding so that they can be recognised."""
        low, high = self.coordinate([self.low, self.high])
        inside = np.where(coordinate <= low, self.low, self.value(coordinate))
        return floats(np.where(coordinate >= high, self.high, inside))

    def edge(self, side: Side) -> float:
        return self.low if side == "low" else self.high

    def short_of(self, side: Side) -> float:
        """A value on the way to an edge, to tell which quantities diverge there."""
        edge = self.edge(side)
        return edge * 10 if abs(edge) < 1 else edge / 2


@dataclass(frozen=True)
class Share(Shape):
    """A fraction, searched logarithmically down to `knee` from both 0 and 1."""

    high: float = 1.0
    knee: float = 1e-3
    grid: tuple[float, float | None] = (0.0, 1.0)

    def coordinate(self, value: ArrayLike) -> Floats:
        share = floats(value)
        return floats(np.log((share + self.knee) / (1 - share + self.knee)))

    def _unclipped(self, coordinate: Floats) -> Floats:
        return floats((1 + 2 * self.knee) / (1 + np.exp(-coordinate)) - self.knee)

    def short_of(self, side: Side) -> float:
        return self.low * 10 if side == "low" else 1 - (1 - self.high) * 10
