"""Littlewood and Verrall's models, whose gaps are Pareto."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import nan

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, Ints, floats, quiet
from analysis.core.declaration import CONSTANT_RATE
from analysis.core.likelihood import Likelihood
from analysis.core.model import Refusals
from analysis.core.process import CountingProcess
from analysis.core.roots import solve_increasing
from analysis.core.shapes import Shape
from analysis.core.special import decayed, log_rising_product
from analysis.data.record import FailureRecord
from analysis.models.interfailure.model import GROUP, StepwiseModel
from analysis.models.interfailure.objectives import ParetoShapeLikelihood
from analysis.models.interfailure.process import EndlessProcess
from analysis.progress import Progress, part_of

_LONGEST_GAP = 1000.0
"""A Pareto gap's mean can be infinite, so curves cap it at this many times 1 / hazard."""


@dataclass(frozen=True, eq=False)
class LittlewoodVerrallProcess(EndlessProcess):
    """Its curve passes through the expected time of each failure."""

    model: LittlewoodVerrall

    @property
    def _slope(self) -> Floats:
        return self.shapes[0] / self.count_scale**self.model.power

    def parameters(self) -> tuple[Floats, ...]:
        first_psi = self.time_scale / (self.shapes[1] * (1 + self.shapes[0]))
        alpha = np.exp(self.log_scale) / self.shapes[1]
        return alpha, first_psi * (1 - self._slope), first_psi * self._slope

    def _first_gap(self) -> Floats:
        alpha = self.parameters()[0]
        excess = np.where(alpha == 1, 1e-100, alpha - 1)
        in_hazards = alpha * decayed(np.log1p(_LONGEST_GAP / alpha), excess)
        return in_hazards / (self._rate * (1 + self.shapes[0]))

    def _gaps_until(self, m: Floats) -> tuple[Floats, Floats]:
        """The expected time of failure m, in first gaps, and its slope."""
        linear = self.model.power == 1
        total = m * (m - 1) / 2 if linear else m * (m - 1) * (2 * m + 5) / 6
        step = m - 0.5 if linear else m * (m + 1) - 5 / 6
        slope = np.where(m > 1, self._slope, 0.0)
        return m + slope * total, 1 + slope * step

    @quiet
    def mean(self, time: ArrayLike) -> Floats:
        def log_curve(share: Floats) -> tuple[Floats, Floats]:
            gaps, slope = self._gaps_until(share * guess)
            return np.log(gaps), np.log(slope * guess)

        target, degree = floats(time) / self._first_gap(), self.model.power + 1
        guess = np.fmin(target, 1 + (degree * target / self._slope) ** (1 / degree))
        return guess * solve_increasing(log_curve, np.log(target))

    @quiet
    def intensity(self, time: ArrayLike) -> Floats:
        return 1 / (self._first_gap() * self._gaps_until(self.mean(time))[1])


@dataclass(frozen=True, eq=False, kw_only=True)
class LittlewoodVerrall(StepwiseModel):
    """psi(i) is proportional to 1 + slope (i^power - 1) / count scale^power."""

    power: int

    process_type = LittlewoodVerrallProcess

    def relative_rate(self, earlier: Floats, count_scale: Floats, shape: Floats) -> Floats:
        position = ((earlier + 1) ** self.power - 1) / count_scale**self.power
        return (1 + shape) / (1 + shape * position)

    def log_rate_sum(self, gaps: Floats, count_scale: Floats, shape: Floats) -> Floats:
        slope = shape / count_scale**self.power
        return floats(gaps * np.log1p(shape) - log_rising_product(gaps, slope, self.power))

    def _process(self, values: tuple[np.float64, ...], time_scale: np.float64) -> CountingProcess:
        alpha, beta0, beta1 = map(floats, values)
        slope = beta1 / (beta0 + beta1)
        fade = time_scale / (beta0 + 2 * beta1)
        return LittlewoodVerrallProcess(
            self, np.log(alpha * fade), (slope, fade), floats(time_scale), floats(1)
        )

    def estimate(
        self, record: FailureRecord, likelihood: Likelihood, points: Ints, progress: Progress
    ) -> tuple[CountingProcess, Refusals]:
        if not likelihood.squares:
            return super().estimate(record, likelihood, points, progress)
        line, refused = super().estimate(record, likelihood, points, part_of(progress, 0, 2))
        by_prefix = line[np.clip(np.arange(record.points) + 1 - points[0], 0, points.size - 1)]
        alpha = ParetoShapeLikelihood(record, self, by_prefix)
        process, late = self._optimum(alpha, points, part_of(progress, 1, 2))
        return process, late | refused

    def log_likelihood(
        self, process: CountingProcess, record: FailureRecord, likelihood: Likelihood
    ) -> float:
        first_gap_has_no_spread = likelihood.squares and process.shapes[0] >= self.shapes[0].high
        return nan if first_gap_has_no_spread else process.log_likelihood(record)


LITTLEWOOD_VERRALL_LINEAR = LittlewoodVerrall(
    id="littlewood-verrall-linear",
    name="Littlewood-Verrall linear",
    group=GROUP,
    assumption="A fix may help or harm; on average, gaps lengthen steadily.",
    formula="Gap i has density alpha psi^alpha / (x + psi)^(alpha + 1), psi = beta0 + beta1 i",
    parameters=("alpha", "beta0", "beta1"),
    ranges="alpha and beta0 + beta1 must be above zero, and beta1 zero or more.",
    finite=False,
    power=1,
    shapes=(
        Shape("slope", low=0.0, high=1e30, grid=(0.0, 1e5), step=0.9, attainable=("low",)),
        Shape("fade", high=1e100, knee=0.1, grid=(0.0, 1e3), step=0.9),
    ),
    limits={
        "slope low, fade low": CONSTANT_RATE,
        "slope high": "a line of mean gaps that starts from zero at the first failure",
        "fade low": "exponential gaps with a growing mean, as they scatter no more than that",
    },
    cautions={"slope low": "The estimate of beta1 is 0: the model sees no reliability growth."},
    basins=3,
)

LITTLEWOOD_VERRALL_QUADRATIC = replace(
    LITTLEWOOD_VERRALL_LINEAR,
    id="littlewood-verrall-quadratic",
    name="Littlewood-Verrall quadratic",
    assumption="A fix may help or harm; on average, gaps lengthen ever faster.",
    formula=LITTLEWOOD_VERRALL_LINEAR.formula + "^2",
    power=2,
)
