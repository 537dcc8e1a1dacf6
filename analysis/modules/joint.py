"""The likelihood of all the modules together, as a function of the metrics' coefficients.

A module's detection parameters matter to it alone. So its best log-likelihood is tabulated once
against ln omega, and the joint search has only the coefficients left, however many the modules.
"""

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.core.optimiser.newton import Quadratic, climb_with
from analysis.estimation.regressors import Regressors
from analysis.modules.detection import ModuleLikelihoods
from analysis.progress import Progress

_STRONGEST_EFFECT = 15.0
"""In ln omega for one standard deviation of a metric. To reach it is to have no bound."""
_CONSTANT_RANGE = (-10.0, 30.0)
_NODES = 200
_REACH = (-10.0, 18.0)
"""Of the table, in ln of the faults over the failures seen."""
_RANDOM_STARTS = 40
_MODULES_AT_ONCE = 25


class JointLikelihood:
    """A point is ln omega at the metrics' means, then each one's effect per standard deviation.

    Values are relative to those of modules that each have their own best number of faults. A
    module without failures fits any number of faults, if they are slow to be found: it adds 0.
    """

    def __init__(
        self, own: ModuleLikelihoods, failing: Ints, metrics: Regressors, progress: Progress
    ) -> None:
        """`failing` gives the row of the metrics for each module of `own`."""
        self.metrics = metrics
        self.design = np.column_stack((np.ones(len(metrics.values)), metrics.standardised))
        self._log_failures = np.zeros(len(self.design))
        self._log_failures[failing] = self._centre = np.log(own.failures)
        self._rows = self.design[failing]
        # Nodes are equally spaced in asinh((ln omega - centre) / width), so dense near the peak.
        self._width = (own.failures + 1) ** -0.5
        self._first, last = np.arcsinh(floats(_REACH)[:, None] / self._width)
        self._spacing = (last - self._first) / (_NODES - 1)
        self._cubics = np.empty((4, failing.size, _NODES - 1))
        for top in range(0, failing.size, _MODULES_AT_ONCE):
            progress(top / failing.size, "Fitting the modules")
            self._tabulate(own, np.arange(top, min(top + _MODULES_AT_ONCE, failing.size)))
        edges = [_CONSTANT_RANGE, *[(-_STRONGEST_EFFECT, _STRONGEST_EFFECT)] * len(metrics.names)]
        low, high = floats(edges).T
        self.box = low, high

    def _tabulate(self, own: ModuleLikelihoods, which: Ints) -> None:
        """The coefficients of the cubic Hermite polynomial between each node and the next."""
        width, spacing = self._width[which, None], self._spacing[which, None]
        nodes = self._first[which, None] + spacing * np.arange(_NODES)
        best = own.best(which, self._centre[which, None] + width * np.sinh(nodes))
        values = best.value - best.value.max(axis=1, keepdims=True)
        slopes = (own.failures[which, None] - best.found) * width * np.cosh(nodes) * spacing
        rise, first, last = np.diff(values), slopes[:, :-1], slopes[:, 1:]
        self._cubics[:, which] = (
            values[:, :-1],
            first,
            3 * rise - 2 * first - last,
            first + last - 2 * rise,
        )

    def derivatives(self, points: Floats, without: Ints | None = None) -> Quadratic:
        """At points [row, coordinate]. `without` is a module to leave out of each row, or -1."""
        z = (points @ self._rows.T - self._centre) / self._width
        place = (np.arcsinh(z) - self._first) / self._spacing
        left = place.clip(0, _NODES - 2).astype(np.int64)
        s, module = (place - left).clip(0, 1), np.arange(self._centre.size)
        a, b, c, d = self._cubics.reshape(4, -1).take(left + module * (_NODES - 1), axis=1)
        # Below the table the value is linear, and above it constant.
        value = a + s * (b + s * (c + s * d)) + np.minimum(place, 0) * b
        square = 1 + z * z
        pace = (place < _NODES - 1) / (self._spacing * self._width * np.sqrt(square))
        if without is not None:
            kept = module != without[:, None]
            value, pace = np.where(kept, value, 0.0), pace * kept
        slope = (b + s * (2 * c + 3 * s * d)) * pace
        bend = (place > 0) * (2 * c + 6 * s * d) * pace**2 - slope * z / (square * self._width)
        return value.sum(axis=1), slope @ self._rows, (self._rows.T * bend[:, None]) @ self._rows

    def starts(self) -> Floats:
        """Regressions of ln failures on the metrics, as if various shares had been found."""
        fitted = np.linalg.lstsq(self.design, self._log_failures)[0]
        return floats([fitted + more * np.eye(fitted.size)[0] for more in (0.1, 0.7, 2.0)])

    def maximum(self) -> tuple[Floats, float]:
        """Its place and value. A module with too many faults costs only so much: several peaks."""
        rng, (modules, size) = np.random.default_rng(0), self.design.shape
        chosen = (rng.choice(modules, size, replace=False) for _ in range(_RANDOM_STARTS))
        through = [
            np.linalg.lstsq(self.design[rows], self._log_failures[rows] + 0.2)[0] for rows in chosen
        ]
        starts = np.clip([*self.starts(), *through], *self.box)
        found = climb_with(lambda _, at, __: self.derivatives(at), starts, *self.box).position
        values = self.derivatives(found)[0]
        best = values.round(6).argmax()
        return found[best], float(values[best])
