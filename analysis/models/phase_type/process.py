"""Fitted chains as a Poisson process."""

from dataclasses import replace
from typing import Any, Self

import numpy as np

from analysis.arrays import Floats, floats
from analysis.models.nhpp.process import PoissonProcess
from analysis.models.phase_type.curve import curve_of
from analysis.models.phase_type.likelihood import LEAST_LOG_DISPERSION
from analysis.models.phase_type.search import parts

_OVER_AT_ONCE = 10.0


class ChainProcess(PoissonProcess):
    """Its constants are the order, and the rate beyond which the data cannot measure a phase.

    In a batch, the shorter chains are led by empty phases.
    """

    @classmethod
    def of(cls, positions: list[Floats], time_scale: Floats, blur: float) -> Self:
        """A row for each position. What is over within the time `blur` is not seen in detail."""
        orders = np.array([each.size // 2 for each in positions])
        longest = int(orders.max())
        weights, rates = np.zeros((2, orders.size, longest))
        dispersion = np.zeros(orders.size)
        for k in np.unique(orders):
            (rows,) = (orders == k).nonzero()
            weights[rows, -k:], rates[rows, -k:], log_d = parts(
                floats([positions[i] for i in rows])
            )
            dispersion[rows] = (np.exp(log_d) * (log_d > LEAST_LOG_DISPERSION)).sum(axis=1)
        # The rate of a phase that no fault enters means nothing, and must not pass for a limit.
        entered = (weights > 0).argmax(axis=1)[:, None]
        rates = np.maximum(rates, np.take_along_axis(rates, entered, axis=1))
        ones, shapes = np.ones(orders.size), (*weights.T, *rates.T)
        constants = floats(orders), _OVER_AT_ONCE * time_scale / blur
        curve = curve_of(longest)
        return cls(curve, 0 * ones, shapes, time_scale, ones, constants, dispersion=dispersion)

    def __getitem__(self, rows: Any) -> Self:
        """Without the leading phases that none of these rows has."""
        chosen, half = super().__getitem__(rows), len(self.shapes) // 2
        k = int(np.nanmax(chosen.constants[0], initial=1))
        shapes = (*chosen.shapes[half - k : half], *chosen.shapes[-k:])
        return replace(chosen, model=curve_of(k), shapes=shapes)

    def parameters(self) -> tuple[Floats, ...]:
        omega, _, *others = super().parameters()
        return omega, self.constants[0] + 0 * self.log_scale, *others

    def note(self) -> str:
        if self.shapes[-1] < self.constants[1]:
            return ""
        return "The last phase is too short for the data to measure: its rate only means very fast."
