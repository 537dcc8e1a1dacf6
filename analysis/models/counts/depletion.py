"""The generalized Poisson, Schick-Wolverton and Brooks-Motley models."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from analysis.arrays import Floats, floats
from analysis.core.declaration import CONSTANT_RATE, COUNTS_ONLY
from analysis.core.distributions import BinomialCount, CountDistribution
from analysis.core.process import CountingProcess
from analysis.core.shapes import Shape
from analysis.core.special import decayed
from analysis.data.record import FailureRecord
from analysis.models.counts.family import DepletionModel, DepletionProcess
from analysis.models.finite_faults import ALL_FOUND, FOUND


@dataclass(frozen=True, eq=False, kw_only=True)
class PowerOfLength(DepletionModel):
    """Mean factor phi (N - M) L^c. Without an exponent, c is a second shape."""

    exponent: float | None = 1.0
    factor: float = 1.0

    scaled: ClassVar[bool] = True

    @property
    def free_parameters(self) -> int:
        return 1 + len(self.shapes)

    def with_options(self, options: Mapping[str, Any]) -> Self:
        model = super().with_options(options)
        if model.exponent is not None:
            return model
        free = Shape("c", 0.0, 10.0, grid=(0.0, 4.0), attainable=("low", "high"))
        on_bound = "The estimate of c is on a bound of its range, 0 to 10."
        cautions = {**self.cautions, "c low": on_bound, "c high": on_bound}
        return replace(model, shapes=(FOUND, free), cautions=cautions)

    def adapted_to(self, record: FailureRecord) -> tuple[Self, str]:
        if self.exponent is None and np.ptp(record.lengths) <= 1e-6 * record.lengths[0]:
            caution = "Intervals of equal length say nothing of c, so it stays 1."
            return replace(self, exponent=1.0, shapes=(FOUND,)), caution
        return self, ""

    def exposure(self, length: Floats, process: CountingProcess) -> Floats:
        power = process.shapes[1] if self.exponent is None else self.exponent
        return floats(np.exp(process.log_scale) * length**power)

    def rates(self, process: CountingProcess, faults: Floats) -> tuple[Floats, ...]:
        c = process.shapes[1] if self.exponent is None else self.exponent + 0 * process.shapes[0]
        phi = np.exp(process.log_scale) / (self.factor * faults * process.time_scale**c)
        return (phi, c) if "c" in self.parameters else (phi,)

    def _process(self, values: tuple[np.float64, ...], time_scale: np.float64) -> CountingProcess:
        faults, phi, *given = map(floats, values)
        model = replace(self, exponent=float(np.clip(given[0], 0, 10))) if given else self
        log_scale = np.log(faults) + np.log(self.factor * phi)
        return DepletionProcess(model, log_scale, (floats(1.0),), floats(1.0), faults)


@dataclass(frozen=True, eq=False, kw_only=True)
class BrooksMotley(DepletionModel):
    """The second shape is the initial failure rate, per time scale."""

    binomial: bool

    scaled: ClassVar[bool] = False

    def exposure(self, length: Floats, process: CountingProcess) -> Floats:
        found, initial = process.shapes
        return initial * decayed(length, initial * found / process.count_scale)

    def rates(self, process: CountingProcess, faults: Floats) -> tuple[Floats, ...]:
        return (-np.expm1(-process.shapes[1] / (faults * process.time_scale)),)

    def distribution(self, mean: Floats, left: Floats) -> CountDistribution:
        return BinomialCount(mean, left) if self.binomial else CountDistribution(mean)

    def _process(self, values: tuple[np.float64, ...], time_scale: np.float64) -> CountingProcess:
        faults, q = map(floats, values)
        shapes = floats(1.0), -faults * np.log1p(-q)
        return DepletionProcess(self, 0 * np.log(faults), shapes, floats(1.0), faults)


GENERALIZED_POISSON = PowerOfLength(
    id="generalized-poisson",
    name="Generalized Poisson",
    group=COUNTS_ONLY,
    assumption="Each count is proportional to the faults left and a power of the interval.",
    formula="Count i is Poisson with mean phi (N - M(i-1)) L(i)^c",
    parameters=("N", "phi", "c"),
    ranges="N and phi must be above zero, and c from 0 to 10.",
    finite=True,
    shapes=(FOUND,),
    limits={"found low": CONSTANT_RATE},
    cautions={"found high": ALL_FOUND},
    option_names=("exponent",),
)

SCHICK_WOLVERTON = replace(
    GENERALIZED_POISSON,
    id="schick-wolverton",
    name="Schick-Wolverton",
    assumption="The failure rate is proportional to the faults left, and climbs in each interval.",
    formula="Count i is Poisson with mean phi (N - M(i-1)) L(i)^2 / 2",
    parameters=("N", "phi"),
    ranges="N and phi must be above zero.",
    option_names=(),
    exponent=2.0,
    factor=0.5,
)

BROOKS_MOTLEY_BINOMIAL = BrooksMotley(
    id="brooks-motley-binomial",
    name="Brooks-Motley binomial",
    group=COUNTS_ONLY,
    assumption="Each fault left has the same chance q of being found in a unit of time.",
    formula="Count i is binomial: N - M(i-1) trials, each with chance 1 - (1 - q)^L(i)",
    parameters=("N", "q"),
    ranges="N must be above zero, and q between 0 and 1.",
    finite=True,
    binomial=True,
    shapes=(
        replace(FOUND, step=2.0),
        Shape("initial", knee=0.01, grid=(0.1, 1e4), step=1.0),
    ),
    limits={"found low": CONSTANT_RATE, "initial high": "every fault being found at once"},
    cautions={"found high": ALL_FOUND},
    basins=2,
)

BROOKS_MOTLEY_POISSON = replace(
    BROOKS_MOTLEY_BINOMIAL,
    id="brooks-motley-poisson",
    name="Brooks-Motley Poisson",
    assumption="As the binomial form, with Poisson scatter around the same mean.",
    formula="Count i is Poisson with mean (N - M(i-1)) (1 - (1 - q)^L(i))",
    binomial=False,
)
