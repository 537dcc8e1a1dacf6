"""What scripts may rely on. Its results are flat, so that the layers below stay free to change."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.estimation.results import Fit
from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings, Weights
from analysis.forecasting.answers import Estimate
from analysis.forecasting.forecast import ModelForecast, make_forecast
from analysis.forecasting.settings import Costs, ForecastSettings, Target
from analysis.io.options import ReadOptions
from analysis.io.reading import read_file
from analysis.io.writers import write_record
from analysis.models.options import ModelOptions
from analysis.simulation import paths
from analysis.simulation.settings import PathSettings, SimulationSettings
from analysis.workflow import analyse

__all__ = [
    "Costs",
    "Estimate",
    "FailureRecord",
    "Fit",
    "FitSettings",
    "ForecastAnswers",
    "ForecastSettings",
    "InputError",
    "ModelOptions",
    "RankedModel",
    "RankingSettings",
    "ReadOptions",
    "Target",
    "Weights",
    "fit",
    "forecast",
    "rank",
    "read_file",
    "simulate",
    "write_record",
]


@dataclass(frozen=True, kw_only=True)
class RankedModel:
    id: str
    status: str
    note: str
    rank: int | None
    predictions: int
    neg_log_pl: float
    bias: float
    trend: float
    noise: float


@dataclass(frozen=True, kw_only=True)
class ForecastAnswers:
    """An answer is None where the model has no fit, or the question was not asked."""

    id: str
    status: str
    note: str
    intensity: Estimate | None = None
    reliability: Estimate | None = None
    failures: Estimate | None = None
    remaining_faults: Estimate | None = None
    time_to_target: Estimate | None = None
    cheapest_release: Estimate | None = None


def rank(
    record: FailureRecord,
    models: Iterable[str] = ("all",),
    *,
    fitting: FitSettings | None = None,
    settings: RankingSettings | None = None,
) -> list[RankedModel]:
    """The models, named by id or by group, best first."""
    return [
        RankedModel(
            id=row.result.id,
            status=row.result.status,
            note=row.remark or row.result.note,
            rank=row.rank,
            predictions=row.scores.predictions,
            neg_log_pl=row.scores.neg_log_pl,
            bias=row.scores.bias,
            trend=row.scores.trend,
            noise=row.scores.noise,
        )
        for row in analyse(record, models, fitting).rank(settings).rows
    ]


def forecast(
    record: FailureRecord,
    models: Iterable[str] = ("auto",),
    *,
    fitting: FitSettings | None = None,
    settings: ForecastSettings | None = None,
) -> dict[str, ForecastAnswers]:
    """Each model's answers about what follows the record, by id."""
    made = make_forecast(record, models, fitting, settings)
    return {model.id: _flattened(model) for model in made.models}


def _flattened(model: ModelForecast) -> ForecastAnswers:
    answers = model.answers
    if answers is None:
        return ForecastAnswers(id=model.id, status=model.status, note=model.note)
    return ForecastAnswers(
        id=model.id,
        status=model.status,
        note=model.note,
        intensity=answers.intensity,
        reliability=answers.reliability,
        failures=answers.failures,
        remaining_faults=answers.remaining,
        time_to_target=answers.target.time if answers.target else None,
        cheapest_release=answers.costs.time if answers.costs else None,
    )


def simulate(
    model: str,
    parameters: Mapping[str, float],
    *,
    failures: int | None = None,
    until: float | None = None,
    seed: int = 1,
) -> FailureRecord:
    """One history from the exact sampler, up to a number of failures or a time."""
    wanted = PathSettings(model, dict(parameters), failures, until, count=1)
    return paths.simulate(SimulationSettings(seed=seed, paths=wanted)).record()
