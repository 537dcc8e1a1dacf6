"""The phases of a range of the data, and what the last of them predicts."""

from dataclasses import dataclass

from analysis.data.record import FailureRecord
from analysis.evaluation.settings import FEWEST_POINTS
from analysis.forecasting.answers import Answers
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.questions import Questions
from analysis.forecasting.settings import ForecastSettings
from analysis.phases.phases import Phases, fit_phases
from analysis.phases.settings import PhaseSettings
from analysis.progress import Progress, held_at, no_progress


@dataclass(frozen=True, eq=False)
class PhaseFindings:
    fitted: Phases
    ahead: Answers | None
    """By the last phase's own fit, if it has the points for a forecast."""


def analyse_phases(
    record: FailureRecord,
    settings: PhaseSettings,
    asked: ForecastSettings,
    first: int = 1,
    progress: Progress = no_progress,
) -> PhaseFindings:
    """The starts are on the record's clock. Of what is `asked`, the horizon and level count."""
    fitted = fit_phases(record, settings, first, progress)
    last = fitted.phases[-1].fit.record
    if last.points < FEWEST_POINTS:
        return PhaseFindings(fitted, None)
    ahead = ForecastSettings(horizon=Questions.of(record, asked).horizon, level=asked.level)
    forecast = make_forecast(last, [settings.model], None, ahead, held_at(progress, 1.0))
    return PhaseFindings(fitted, forecast.models[0].answers)
