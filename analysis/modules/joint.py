"""The likelihood of all the modules together, as a function of the metrics' coefficients.

A module's detection parameters matter to it alone. So its best log-likelihood is tabulated once
against ln omega, and the joint search has only the coefficients left, however many the modules.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats
from analysis.core.optimiser.newton import climb
from analysis.estimation.regressors import Regressors
from analysis.modules.detection import ModuleLikelihood

_STRONGEST_EFFECT = 15.0
"""In ln omega for one standard deviation of a metric. To reach it is to have no bound."""
_CONSTANT_RANGE = (-10.0, 30.0)
_NODES = 200
_REACH = (-10.0, 18.0)
"""Of the table, in ln of the faults over the failures seen."""
_RANDOM_STARTS = 40


@dataclass(frozen=True, eq=False)
class Profile:
    """Nodes are equally spaced in asinh((ln omega - centre) / width), so dense near the peak."""

    centre: float
    width: float
    nodes: Floats
    values: Floats
    slopes: Floats
    """Against the nodes' own coordinate."""

    @classmethod
    def of(cls, module: ModuleLikelihood | None) -> "Profile":
        """A module without failures fits any number of faults, if they are slow to be found."""
        failures = module.record.failures if module else 1.0
        centre, width = float(np.log(failures)), float((failures + 1) ** -0.5)
        low, high = np.arcsinh(floats(_REACH) / width)
        nodes = np.linspace(low, high, _NODES)
        if module is None:
            return cls(centre, width, nodes, 0 * nodes, 0 * nodes)
        best = module.best(centre + width * np.sinh(nodes))
        slopes = (failures - best.found) * width * np.cosh(nodes)
        return cls(centre, width, nodes, best.value - best.value.max(), slopes)


class JointLikelihood:
    """A point is ln omega at the metrics' means, then each one's effect per standard deviation.

    Values are relative to those of modules that each have their own best number of faults.
    """

    def __init__(self, profiles: Sequence[Profile], metrics: Regressors) -> None:
        self.metrics = metrics
        self.design = np.column_stack((np.ones(len(profiles)), metrics.standardised))
        self._centre, self._width, self._first, self._spacing = floats(
            [(p.centre, p.width, p.nodes[0], p.nodes[1] - p.nodes[0]) for p in profiles]
        ).T
        self._values = floats([each.values for each in profiles])
        self._slopes = floats([each.slopes for each in profiles]) * self._spacing[:, None]
        edges = [_CONSTANT_RANGE, *[(-_STRONGEST_EFFECT, _STRONGEST_EFFECT)] * len(metrics.names)]
        low, high = floats(edges).T
        self.box = low, high

    def each(self, points: Floats) -> Floats:
        """Values [..., module], by cubic Hermite interpolation, and linear beyond the table."""
        place = np.arcsinh((points @ self.design.T - self._centre) / self._width) - self._first
        place /= self._spacing
        left = place.clip(0, _NODES - 2).astype(np.int64)
        s, module = (place - left).clip(0, 1), np.arange(self._centre.size)
        start, end = self._values[module, left], self._values[module, left + 1]
        first, last = self._slopes[module, left], self._slopes[module, left + 1]
        rise = end - start
        curve = start + s * (
            first + s * (3 * rise - 2 * first - last + s * (first + last - 2 * rise))
        )
        return floats(curve + np.minimum(place, 0) * first)

    def at(self, points: Floats) -> Floats:
        return floats(self.each(points).sum(axis=-1))

    def starts(self) -> Floats:
        """Regressions of ln failures on the metrics, as if various shares had been found."""
        fitted = np.linalg.lstsq(self.design, self._centre)[0]
        return floats([fitted + more * np.eye(fitted.size)[0] for more in (0.1, 0.7, 2.0)])

    def maximum(self) -> Floats:
        """A module with too many faults costs only so much, which makes several peaks."""
        rng, (modules, size) = np.random.default_rng(0), self.design.shape
        chosen = (rng.choice(modules, size, replace=False) for _ in range(_RANDOM_STARTS))
        through = [
            np.linalg.lstsq(self.design[rows], self._centre[rows] + 0.2)[0] for rows in chosen
        ]
        starts = np.clip([*self.starts(), *through], *self.box)
        found = climb(lambda _, at: self.at(at), starts, *self.box).position
        return floats(found[self.at(found).round(6).argmax()])
