"""Models with exponential gaps: Jelinski and Moranda's, and Moranda's geometric."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, floats
from analysis.core.declaration import CONSTANT_RATE
from analysis.core.process import ContinuousProcess, CountingProcess
from analysis.core.shapes import Shape
from analysis.core.special import decayed, log_falling_ratio
from analysis.models.finite_faults import ALL_FOUND, FOUND, FiniteFaultsProcess
from analysis.models.interfailure.model import GROUP, StepwiseModel
from analysis.models.interfailure.process import EndlessProcess, StepwiseProcess
from analysis.models.nhpp import concave


class JelinskiMorandaProcess(FiniteFaultsProcess, StepwiseProcess):
    def parameters(self) -> tuple[Floats, ...]:
        return self._faults, self._rate / self._faults

    def mean(self, time: ArrayLike) -> Floats:
        return self._rate * decayed(floats(time), self.parameters()[1])

    def intensity(self, time: ArrayLike) -> Floats:
        return self._rate * np.exp(-self.parameters()[1] * floats(time))


@dataclass(frozen=True, eq=False, kw_only=True)
class JelinskiMoranda(StepwiseModel):
    exhaustible = True
    process_type = JelinskiMorandaProcess

    def relative_rate(self, earlier: Floats, count_scale: Floats, shape: Floats) -> Floats:
        return floats(np.maximum(1 - shape * (earlier / count_scale), 0.0))

    def log_rate_sum(self, gaps: Floats, count_scale: Floats, shape: Floats) -> Floats:
        return log_falling_ratio(count_scale / shape, gaps)

    def _process(self, values: tuple[np.float64, ...], time_scale: np.float64) -> CountingProcess:
        faults, phi = map(floats, values)
        log_scale = np.log(faults) + np.log(phi * time_scale)
        return JelinskiMorandaProcess(self, log_scale, (floats(1.0),), floats(time_scale), faults)


class GeometricProcess(EndlessProcess):
    """Its curve is the form in time of Gokhale, Lyu and Trivedi."""

    @property
    def _beta(self) -> Floats:
        return self.shapes[0] / self.count_scale

    def parameters(self) -> tuple[Floats, ...]:
        return self._rate, np.exp(-self._beta)

    def mean(self, time: ArrayLike) -> Floats:
        return np.log1p(self._rate * self._beta * np.exp(self._beta) * floats(time)) / self._beta

    def intensity(self, time: ArrayLike) -> Floats:
        return 1 / (self._beta * floats(time) + np.exp(-self._beta) / self._rate)

    def in_time(self) -> ContinuousProcess:
        """D e^beta / (D beta e^beta t + 1) is Musa and Okumoto's rate under other symbols."""
        first_rate, phi = map(float, self.parameters())
        beta = max(-math.log(phi), 1e-12)
        values = {"a": 1 / beta, "b": first_rate * beta / phi}
        process = concave.MUSA_OKUMOTO.process(values, float(self.time_scale))
        assert isinstance(process, ContinuousProcess)
        return process


@dataclass(frozen=True, eq=False, kw_only=True)
class Geometric(StepwiseModel):
    process_type = GeometricProcess

    def relative_rate(self, earlier: Floats, count_scale: Floats, shape: Floats) -> Floats:
        return floats(np.exp(-shape / count_scale * earlier))

    def log_rate_sum(self, gaps: Floats, count_scale: Floats, shape: Floats) -> Floats:
        return -shape / count_scale * gaps * (gaps - 1) / 2

    def _process(self, values: tuple[np.float64, ...], time_scale: np.float64) -> CountingProcess:
        first_rate, phi = values
        fall = floats(self.shapes[0].low if phi == 1 else -np.log(phi))
        return GeometricProcess(
            self, np.log(first_rate * time_scale), (fall,), floats(time_scale), floats(1)
        )


JELINSKI_MORANDA = JelinskiMoranda(
    id="jelinski-moranda",
    name="Jelinski-Moranda",
    group=GROUP,
    assumption="N faults of equal size; each fix lowers the failure rate by the same step.",
    formula="Gap i is exponential with rate phi (N - i + 1)",
    parameters=("N", "phi"),
    finite=True,
    shapes=(FOUND,),
    limits={"found low": CONSTANT_RATE},
    cautions={"found high": ALL_FOUND},
    basins=2,
)

GEOMETRIC = Geometric(
    id="geometric",
    name="Geometric",
    group=GROUP,
    assumption="Failures never run out; each fix lowers the failure rate by the same factor.",
    formula="Gap i is exponential with rate D phi^(i - 1)",
    parameters=("D", "phi"),
    ranges="D must be above zero, and phi above 0 and at most 1.",
    finite=False,
    shapes=(Shape("fall", high=300.0, grid=(0.0, 300.0), step=0.4),),
    limits={
        "fall low": CONSTANT_RATE,
        "fall high": "a failure rate that all but ends with the last gap, which dwarfs the rest",
    },
    basins=2,
)
