"""A forecast: the same questions put to each of several forecasters."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from zlib import crc32

import numpy as np

from analysis.core.conditional import Random
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.settings import FitSettings
from analysis.evaluation.fit_store import FitStore
from analysis.evaluation.result import ModelResult
from analysis.evaluation.settings import FEWEST_POINTS
from analysis.forecasting.answers import Answers, answer
from analysis.forecasting.catalog import AUTO, find_forecasters
from analysis.forecasting.ensemble import FittedEnsemble
from analysis.forecasting.forecaster import FittedForecaster, fit_forecasters
from analysis.forecasting.questions import Questions
from analysis.forecasting.settings import ForecastSettings
from analysis.progress import Progress, held_at, no_progress, part_of
from analysis.threads import as_finished


@dataclass(frozen=True, eq=False)
class ModelForecast:
    id: str
    name: str
    status: str
    note: str
    answers: Answers | None
    """None where there is no fit."""
    fitted: FittedForecaster

    @property
    def ensemble(self) -> FittedEnsemble | None:
        """Its members and their weights, if it has any."""
        return self.fitted if isinstance(self.fitted, FittedEnsemble) else None


@dataclass(frozen=True, eq=False)
class Forecast:
    questions: Questions
    fitting: FitSettings
    models: tuple[ModelForecast, ...]
    results: Mapping[str, ModelResult]
    """The fits behind it, those of the ensembles' members included."""
    first: int = 1
    """The data table's number for the record's first point."""

    @property
    def record(self) -> FailureRecord:
        return self.questions.record

    @property
    def fits(self) -> FitStore:
        """For further work, which leaves this forecast as it is."""
        return FitStore(self.record, self.fitting, self.results.values())

    def find(self, id: str | None) -> ModelForecast:
        """That model's forecast; failing that `auto`'s, or the first that has answers."""
        return min(self.models, key=lambda m: (m.id != id, m.answers is None, m.id != AUTO.id))


def with_auto(models: Iterable[str] | None) -> tuple[str, ...]:
    """A project's choice of models, led by the default forecast."""
    return (AUTO.id, *(["all"] if models is None else models))


def make_forecast(
    record: FailureRecord,
    models: Iterable[str] | None = (AUTO.id,),
    fitting: FitSettings | None = None,
    settings: ForecastSettings | None = None,
    progress: Progress = no_progress,
    known: Iterable[ModelResult] = (),
    first: int = 1,
    also_fitted: Iterable[str] = (),
    earlier: Iterable[FailureRecord] = (),
) -> Forecast:
    """Forecast from the end of the record. `models` of None means `auto` and all that suit.

    `known` holds earlier results, which are not refitted if they still hold.
    `also_fitted` names models that give no answers but show whether any model fits the data.
    `earlier` holds earlier releases, oldest first.
    """
    fitting, settings = fitting or FitSettings(), settings or ForecastSettings()
    if record.points < FEWEST_POINTS:
        raise InputError(
            f"Too few points: a forecast needs at least {FEWEST_POINTS} and there are "
            f"{record.points}. Add data, or widen the range."
        )
    questions = Questions.of(record, settings, earlier)
    kind, own = record.kind, settings.combinations
    asked = find_forecasters(with_auto(None) if models is None else models, kind, own)
    if not asked:
        raise InputError("No model is chosen. Name at least one, such as auto.")
    fits, step = FitStore(record, fitting, known), part_of(progress, 0, 2)
    fitted = {
        each.forecaster.id: each for each in fit_forecasters(asked, fits, record.points, step)
    }
    behind = (*asked, *find_forecasters(also_fitted, kind, own))
    results = {
        id: fits.result(id, record.points, held_at(step, 1.0))
        for each in behind
        for id in each.needs(kind, record.points)
    }
    tasks = [partial(_forecast, fitted[each.id], questions) for each in asked]
    made = {each.id: each for each in as_finished(tasks, part_of(progress, 1, 2), shared=True)}
    return Forecast(questions, fitting, tuple(made[each.id] for each in asked), results, first)


def generator(seed: int, id: str) -> Random:
    """A stream for one model, so that its answers do not depend on the others chosen."""
    return np.random.default_rng([seed, crc32(id.encode())])


def _forecast(fitted: FittedForecaster, questions: Questions, progress: Progress) -> ModelForecast:
    id, name, answers = fitted.forecaster.id, fitted.forecaster.name, None
    if fitted.usable[-1]:
        progress(0.0, name)
        rng = generator(questions.settings.seed, id)
        samples = fitted.samples(questions, rng, part_of(progress, 0, 2))
        answers = answer(samples, questions, rng, part_of(progress, 1, 2))
    return ModelForecast(id, name, fitted.status, fitted.note, answers, fitted)
