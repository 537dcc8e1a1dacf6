"""`auto` as a forecaster: sample paths from the rate's patterns, single points from an ensemble."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.core.conditional import Random
from analysis.core.distributions import Distribution
from analysis.evaluation.fit_store import FitStore
from analysis.evaluation.result import ModelResult
from analysis.forecasting.auto.growth import Growth
from analysis.forecasting.auto.patterns import PATTERNS, posteriors
from analysis.forecasting.auto.periods import periods_of
from analysis.forecasting.auto.pooling import LEARNED, Constants, pool
from analysis.forecasting.auto.rates import rate_paths
from analysis.forecasting.ensemble import Ensemble
from analysis.forecasting.forecaster import FittedForecaster, Forecaster
from analysis.forecasting.questions import Questions
from analysis.forecasting.samples import PredictiveSamples
from analysis.progress import Progress, no_progress


@dataclass(frozen=True)
class Auto(Forecaster):
    constants: Constants = LEARNED

    @property
    def one_step(self) -> Ensemble:
        """What predicts the very next point, where a burst under way matters more than a trend."""
        return Ensemble(
            self.id,
            self.name,
            self.assumption,
            "auto",
            ("geometric", "littlewood-verrall-quadratic", "goel-okumoto", "musa-okumoto", "duane"),
            count_models=("goel-okumoto", "musa-okumoto", "delayed-s", "weibull"),
        )

    def fit(self, fits: FitStore, progress: Progress = no_progress) -> FittedAuto:
        return FittedAuto(self, fits.record, fits)


@dataclass(frozen=True, eq=False)
class FittedAuto(FittedForecaster):
    """It fits no model unless it is ranked."""

    forecaster: Auto
    fits: FitStore

    @cached_property
    def usable(self) -> Bools:
        elapsed = np.append(self.record.ends[:-1], self.record.duration)
        return np.asarray((self.record.cumulative > 0) & (elapsed > 0))

    @property
    def note(self) -> str:
        return "" if self.usable[-1] else "It needs at least one failure."

    @property
    def member_names(self) -> dict[str, str]:
        return {pattern.id: pattern.name for pattern in PATTERNS}

    def weights_after(self, points: Ints) -> Floats:
        found = (posteriors(periods_of(self.record.select(1, j))) for j in points.tolist())
        return floats([pool(each, self.forecaster.constants).weights for each in found]).T

    def next_points(self) -> Distribution:
        return self.forecaster.one_step.fit(self.fits).next_points()

    def result(self, progress: Progress = no_progress) -> ModelResult:
        return self.forecaster.one_step.fit(self.fits, progress).result(progress)

    def samples(
        self, questions: Questions, rng: Random, progress: Progress = no_progress
    ) -> PredictiveSamples:
        record = questions.record
        paths = rate_paths(record, questions.earlier, constants=self.forecaster.constants)
        growth = Growth(periods_of(record), record.duration)
        return PredictiveSamples((paths,), paths.median, growth, exact=False)
