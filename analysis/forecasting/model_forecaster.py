"""A single model as a forecaster."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Bools
from analysis.core.conditional import Random
from analysis.core.distributions import Distribution
from analysis.core.model import Model
from analysis.data.record import Kind
from analysis.estimation.results import PrefixFits
from analysis.evaluation.fit_store import FitStore
from analysis.evaluation.result import ModelResult
from analysis.forecasting.forecaster import FittedForecaster, Forecaster
from analysis.forecasting.questions import Questions
from analysis.forecasting.samples import PredictiveSamples, model_samples
from analysis.progress import Progress, no_progress


@dataclass(frozen=True)
class ModelForecaster(Forecaster):
    model: Model

    @classmethod
    def of(cls, model: Model) -> ModelForecaster:
        return cls(model.id, model.name, model.assumption, model)

    @property
    def group(self) -> str:
        return self.model.group

    def suits(self, kind: Kind) -> bool:
        return kind in self.model.kinds

    def needs(self, kind: Kind, earliest: int) -> dict[str, int]:
        return {self.id: earliest}

    def fit(self, fits: FitStore, progress: Progress = no_progress) -> FittedModel:
        result = fits.result(self.id, fits.record.points, progress)
        assert result.prefixes
        return FittedModel(self, fits.record, result, result.prefixes)


@dataclass(frozen=True, eq=False)
class FittedModel(FittedForecaster):
    """It predicts from as early a point as the model was fitted at."""

    assessed: ModelResult
    prefixes: PrefixFits

    @property
    def usable(self) -> Bools:
        return np.pad(self.prefixes.usable, (self.prefixes.points[0] - 1, 0))

    @property
    def status(self) -> str:
        return self.assessed.status

    @property
    def note(self) -> str:
        return self.assessed.note

    def next_points(self) -> Distribution:
        return self.prefixes.next_points()

    def samples(
        self, questions: Questions, rng: Random, progress: Progress = no_progress
    ) -> PredictiveSamples:
        return model_samples(self.prefixes.at(questions.record.points), rng)

    def result(self, progress: Progress = no_progress) -> ModelResult:
        return self.assessed
