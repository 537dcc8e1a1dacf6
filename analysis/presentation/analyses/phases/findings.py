"""The phases of a range of the data, and what the last of them predicts."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis.data.record import FailureRecord
from analysis.estimation.fitting import fit
from analysis.estimation.results import Fit
from analysis.evaluation.settings import FEWEST_POINTS
from analysis.forecasting.answers import Estimate
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.questions import Questions
from analysis.forecasting.settings import ForecastSettings
from analysis.phases.change_point import ChangePoint, find_change_point
from analysis.phases.phases import PhaseFit, fit_each_phase, require_poisson_process
from analysis.phases.settings import PhaseSettings
from analysis.presentation.analyses.declaration import Findings
from analysis.presentation.frames import Rows, ShownAsTable, frame_of
from analysis.progress import Progress, held_at, no_progress

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, repr=False)
class PhaseResults(ShownAsTable):
    """A record in phases. As a table, it is the phases.

    Attributes:
        change_point: A `ChangePoint`, which may well be chance; None where starts were given.
        phases: Each a `PhaseFit`.
        log_likelihood, aic: Of the phases together.
        one_phase_aic: Of the same model on the whole record.
        horizon: The time after the record that `failures` is for.
        failures: By the last phase's fit; None, like the horizon, if it is too short to forecast.

    Example:
        >>> results = failcast.fit_phases(record, [100], horizon=50)
        >>> results.failures.low <= results.failures.value <= results.failures.high
        True
    """

    change_point: ChangePoint | None
    phases: list[PhaseFit]
    log_likelihood: float
    aic: float
    one_phase_aic: float
    horizon: float | None
    failures: Estimate | None

    def to_frame(self) -> DataFrame:
        """A row for each phase."""
        return frame_of(self.phases).drop(columns="parameters")


@dataclass(frozen=True, eq=False)
class PhaseFindings(Findings[PhaseResults]):
    fits: tuple[Fit, ...]
    whole: Fit
    """The same model, as one phase."""
    level: float


def analyse_phases(
    record: FailureRecord,
    settings: PhaseSettings,
    asked: ForecastSettings,
    first: int = 1,
    progress: Progress = no_progress,
) -> PhaseFindings:
    """The starts are on the record's clock. Of what is `asked`, the horizon and level count."""
    require_poisson_process(settings.model)
    change = None if settings.starts else find_change_point(record, settings.seed, progress)
    starts = (change.time,) if change else settings.starts
    progress(1.0, "Fitting the phases")
    phases, fits = zip(*fit_each_phase(record, starts, settings.model, first), strict=True)
    whole, last = fit(record, settings.model), fits[-1].record
    horizon = ahead = None
    if last.points >= FEWEST_POINTS:
        horizon = Questions.of(record, asked).horizon
        question = ForecastSettings(horizon=horizon, level=asked.level)
        forecast = make_forecast(last, [settings.model], None, question, held_at(progress, 1.0))
        ahead = forecast.models[0].answers
    log_likelihood = sum(each.log_likelihood for each in fits)
    # A start that was searched for counts as a parameter.
    parameters = sum(each.parameter_count for each in fits) + (change is not None)
    results = PhaseResults(
        change_point=change,
        phases=Rows(phases),
        log_likelihood=log_likelihood,
        aic=2 * (parameters - log_likelihood),
        one_phase_aic=whole.aic,
        horizon=horizon if ahead else None,
        failures=ahead.failures if ahead else None,
    )
    return PhaseFindings(results, fits, whole, asked.level)
