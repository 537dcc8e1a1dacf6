"""How likely a remaining fault is to be found in interval i, given a score z = beta . x.

The chance is q = 1 - exp(-H), and a hazard gives ln H as a link of z plus a baseline.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from analysis.arrays import Floats, floats
from analysis.core.shapes import Shape, Side

Formula = Callable[..., Floats]
Conversion = Callable[..., tuple[Floats, ...]]

_STEP = 2e-4


@dataclass(frozen=True, eq=False, kw_only=True)
class Hazard(ABC):
    id: str
    name: str
    formula: str
    parameters: tuple[str, ...]
    to_parameters: Conversion
    """(level, *shapes): the values of `parameters`."""
    shapes: tuple[Shape, ...] = ()
    starts: tuple[tuple[float, ...], ...] = ((),)
    """The shapes that searches start from."""
    limits: Mapping[Side, str] = field(default_factory=dict)
    """What to say where the shape ends on an edge."""
    lowest_level: float = -200.0

    @abstractmethod
    def baseline(self, i: Floats, level: Floats, *shapes: Floats) -> Floats: ...

    def link(self, predictor: Floats) -> Floats:
        return predictor

    def link_derivatives(self, predictor: Floats) -> tuple[Floats, Floats, Floats]:
        """The link, and its first two derivatives."""
        return predictor, np.ones_like(predictor), np.zeros_like(predictor)

    def inverse_link(self, log_hazard: Floats) -> Floats:
        return log_hazard

    def log_hazard(self, score: Floats, i: Floats, level: Floats, *shapes: Floats) -> Floats:
        return self.link(score + self.baseline(i, level, *shapes))

    def score_for(self, log_hazard: Floats, i: Floats, level: Floats, *shapes: Floats) -> Floats:
        """The inverse of `log_hazard`."""
        return self.inverse_link(log_hazard) - self.baseline(i, level, *shapes)


@dataclass(frozen=True, eq=False, kw_only=True)
class Baseline(Hazard):
    """Proportional hazards: q = 1 - (1 - h)^exp(z)."""

    log_baseline: Formula
    """(i, level, *shapes): ln H at z = 0."""

    def baseline(self, i: Floats, level: Floats, *shapes: Floats) -> Floats:
        return self.log_baseline(i, level, *shapes)


@dataclass(frozen=True, eq=False, kw_only=True)
class Link(Hazard):
    """q = F(c + z), with c as the level."""

    parameters: tuple[str, ...] = ("c",)
    to_parameters: Conversion = lambda c: (c,)
    hazard: Formula
    """(c + z): H."""
    inverse: Formula

    def baseline(self, i: Floats, level: Floats, *shapes: Floats) -> Floats:
        return level

    def link(self, predictor: Floats) -> Floats:
        return floats(np.log(self.hazard(predictor)))

    def link_derivatives(self, predictor: Floats) -> tuple[Floats, Floats, Floats]:
        below, at, above = (self.link(predictor + side * _STEP) for side in (-1, 0, 1))
        return at, (above - below) / (2 * _STEP), (above + below - 2 * at) / _STEP**2

    def inverse_link(self, log_hazard: Floats) -> Floats:
        return self.inverse(np.exp(log_hazard))
