"""What the descriptions of a forecast are made from."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from analysis.data.record import FailureRecord
from analysis.evaluation.result import ModelResult
from analysis.evaluation.settings import RankingSettings
from analysis.forecasting.answers import Answers
from analysis.forecasting.forecast import Forecast, ModelForecast, make_forecast, with_auto
from analysis.forecasting.questions import Questions
from analysis.forecasting.track_record import TrackRecord, track_record
from analysis.presentation.phrases import percent
from analysis.progress import Progress, no_progress
from analysis.project.data_sets import earlier_releases
from analysis.project.project import Project


@dataclass(frozen=True, eq=False)
class ForecastContext:
    forecast: Forecast
    project: Project
    chosen: str | None = None
    """The model to describe; by default `auto`."""
    _track_records: dict[str, TrackRecord | None] = field(default_factory=dict, repr=False)

    @property
    def record(self) -> FailureRecord:
        return self.forecast.record

    @property
    def ranking(self) -> RankingSettings:
        return self.project.ranking

    @property
    def questions(self) -> Questions:
        return self.forecast.questions

    @property
    def model(self) -> ModelForecast:
        return self.forecast.find(self.chosen)

    @property
    def answers(self) -> Answers | None:
        return self.model.answers

    @property
    def interval_name(self) -> str:
        return f"{percent(self.questions.settings.level)} interval"

    def rejects(self, result: ModelResult) -> bool:
        """Whether the fit test rejects that model."""
        return bool(result.usable and result.goodness.test.rejects(self.ranking.significance))

    def track_record(self, progress: Progress = no_progress) -> TrackRecord | None:
        if self.model.id not in self._track_records:
            self._track_records[self.model.id] = track_record(self.forecast, self.model, progress)
        return self._track_records[self.model.id]


def forecast_context(
    project: Project,
    known: Iterable[ModelResult] = (),
    progress: Progress = no_progress,
    models: Iterable[str] | None = None,
) -> ForecastContext:
    """Forecast with `models`; by default with `auto` and the project's own choice."""
    ticked = with_auto(project.models)
    forecast = make_forecast(
        project.selected,
        ticked if models is None else models,
        project.fitting,
        project.forecast,
        progress,
        known,
        project.first or 1,
        also_fitted=ticked,
        earlier=earlier_releases(project),
    )
    return ForecastContext(forecast, project)
