"""Everything about one model on one record that does not depend on the estimation end point."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from analysis.arrays import Floats, quiet
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord
from analysis.estimation.fitting import fit_prefixes
from analysis.estimation.results import Fit, PrefixFits
from analysis.estimation.settings import FitSettings
from analysis.evaluation.goodness import Goodness, goodness_of_fit
from analysis.evaluation.holdout import holdout_errors, relative_prediction_errors
from analysis.evaluation.predictions import Predictions, score
from analysis.progress import Progress, no_progress


@dataclass(frozen=True, eq=False)
class ModelResult:
    id: str
    name: str
    record: FailureRecord
    status: str
    note: str
    predictions: Predictions
    """Of each point, from a fit to the points before it."""
    fitted: Predictions
    """Of each point, from the fit to the whole range."""
    fitted_cumulative: Floats
    goodness: Goodness = field(default_factory=Goodness)
    fit: Fit | None = None
    """The fit to the whole range. A combination has none, nor any prefix fits."""
    prefixes: PrefixFits | None = None

    @classmethod
    def unusable(cls, id: str, name: str, record: FailureRecord, status: str, note: str) -> Self:
        nothing = Predictions.none(record.points)
        return cls(id, name, record, status, note, nothing, nothing, nothing.u)

    @property
    def usable(self) -> bool:
        return self.status in ("ok", "limit")

    @property
    def process(self) -> CountingProcess | None:
        """The model with the parameters fitted to the whole range."""
        return self.fit.process if self.fit and self.usable else None

    @cached_property
    def total_faults(self) -> float:
        return self.fit.total_faults if self.fit and self.usable else math.nan

    def process_at(self, end: int) -> CountingProcess | None:
        """The model with the parameters fitted to points 1..end, if it could be."""
        if (fits := self.prefixes) is None:
            return None
        row = end - int(fits.points[0])
        return fits.process[row] if 0 <= row < fits.points.size and fits.usable[row] else None

    @quiet
    def holdout_sse(self, end: int) -> float:
        process = self.process_at(end)
        if process is None:
            return math.nan
        return float(np.sum(holdout_errors(process, self.record, end) ** 2))

    @cached_property
    def rpe_curve(self) -> tuple[Floats, Floats]:
        if self.prefixes is None:
            return np.empty(0), np.empty(0)
        return relative_prediction_errors(self.prefixes)


def assess(
    record: FailureRecord,
    model_id: str,
    fitting: FitSettings | None = None,
    earliest: int = 1,
    progress: Progress = no_progress,
) -> ModelResult:
    """Fit a model at every point from `earliest` on, and score it."""
    prefixes = fit_prefixes(record, model_id, fitting or FitSettings(), earliest, progress)
    fit = prefixes.at(record.points)
    model = fit.model
    about = model.id, model.name, record, fit.status, fit.note
    if not fit.usable:
        return replace(ModelResult.unusable(*about), fit=fit, prefixes=prefixes)
    predictions = Predictions.none(record.points)
    if prefixes.usable[:-1].any():
        progress(1.0, model.name)
        index, usable = prefixes.points[:-1], prefixes.usable[:-1]
        predictions = score(prefixes.next_points(), record, index, usable)
    progress(1.0, model.name)
    index = np.arange(record.points)
    fitted = score(fit.process.point_distribution(record, index), record, index)
    curve = fit.fitted_cumulative()
    likelihood = math.nan if math.isnan(fit.aic) else fit.log_likelihood
    dispersed = model.served(prefixes.settings.likelihood(record.kind)).dispersed
    dispersion = fit.dispersion if dispersed else None
    goodness = goodness_of_fit(record, curve, fitted, fit.parameter_count, likelihood, dispersion)
    return ModelResult(*about, predictions, fitted, curve, goodness, fit, prefixes)
