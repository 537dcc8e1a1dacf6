"""The family of models whose hazard steps at each failure."""

from dataclasses import dataclass

from analysis.core.likelihood import Likelihood
from analysis.core.model import Model
from analysis.core.objective import Objective
from analysis.data.record import FailureRecord
from analysis.models.interfailure.objectives import GapLikelihood, GapSquares
from analysis.models.interfailure.process import SteppedHazard

GROUP = "Stepwise hazard"


@dataclass(frozen=True, eq=False, kw_only=True)
class StepwiseModel(SteppedHazard, Model):
    kinds = ("times",)
    no_maximum = (
        "There are so many gaps of zero that this model's likelihood has no maximum. "
        "Record the times more finely, or group the failures into interval counts."
    )

    def objective(self, record: FailureRecord, likelihood: Likelihood) -> Objective:
        return (GapSquares if likelihood.squares else GapLikelihood)(record, self)
