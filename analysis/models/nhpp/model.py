"""The family of Poisson-process models. One declaration makes a new member."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from analysis.arrays import floats
from analysis.core.likelihood import (
    CUMULATIVE_POISSON,
    FULL_LIKELIHOOD,
    INTERVAL_SQUARES,
    LEAST_SQUARES,
    NEGATIVE_BINOMIAL,
    Likelihood,
)
from analysis.core.model import AT_ZERO, Model
from analysis.core.objective import Objective
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord, Kind
from analysis.models.nhpp.curve import MeanValueCurve
from analysis.models.nhpp.negative_binomial import NegativeBinomialLikelihood
from analysis.models.nhpp.objectives import CumulativePoisson, CurveSquares, PoissonLikelihood
from analysis.models.nhpp.process import PoissonProcess

_OBJECTIVES: dict[Likelihood, Callable[[FailureRecord, MeanValueCurve], Objective]] = {
    FULL_LIKELIHOOD: PoissonLikelihood,
    NEGATIVE_BINOMIAL: NegativeBinomialLikelihood,
    LEAST_SQUARES: partial(CurveSquares, cumulative=True),
    INTERVAL_SQUARES: partial(CurveSquares, cumulative=False),
    CUMULATIVE_POISSON: CumulativePoisson,
}


@dataclass(frozen=True, eq=False, kw_only=True)
class PoissonModel(MeanValueCurve, Model):
    kinds: ClassVar[tuple[Kind, ...]] = ("times", "counts")
    likelihoods = tuple(_OBJECTIVES)
    is_poisson_process = True
    has_pure_death = True

    def unsuited(self, record: FailureRecord, likelihood: Likelihood) -> str:
        reason = super().unsuited(record, likelihood)
        if not reason and record.ends[0] == 0 and not likelihood.squares:
            rate = self.log_rate(floats(0.0), *(floats(0.5) for _ in self.shapes))
            if not (likelihood.exact and np.isfinite(rate)):
                return AT_ZERO.format("where this model has no finite likelihood")
        return reason

    def objective(self, record: FailureRecord, likelihood: Likelihood) -> Objective:
        return _OBJECTIVES[likelihood](record, self)

    def _process(self, values: tuple[np.float64, ...], time_scale: np.float64) -> CountingProcess:
        shapes = tuple(map(floats, self.to_shapes(time_scale, *values[1:])))
        log_scale = np.log(values[0]) - self.to_parameters(time_scale, *shapes)[0]
        return PoissonProcess(self, log_scale, shapes, floats(time_scale), floats(1.0))
