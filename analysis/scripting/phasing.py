"""Phases of testing, and the search for a change."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis.data.quantities import plain_times
from analysis.data.record import FailureRecord
from analysis.forecasting.answers import Estimate
from analysis.forecasting.settings import ForecastSettings
from analysis.phases.change_point import ChangePoint
from analysis.phases.prediction import PhaseFindings, analyse_phases
from analysis.phases.settings import PhaseSettings
from analysis.scripting.arguments import require_record
from analysis.scripting.tables import Rows, ShownAsTable, frame_of

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True)
class PhaseFit:
    """One phase, fitted on a clock that starts again.

    Attributes:
        first, last: Its points.
        start: The time at which it began.
        failures: Seen in it.
        status: "ok", or "limit" where the fit is a limiting form of the model.
        parameters: The estimates, by name.
        intensity: At its end.
        log_likelihood: Of its own fit.

    Example:
        >>> [(phase.first, phase.last) for phase in failcast.fit_phases(record, [100]).phases]
        [(1, 18), (19, 26)]
    """

    first: int
    last: int
    start: float
    failures: float
    status: str
    parameters: Mapping[str, float]
    intensity: float
    log_likelihood: float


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


def fit_phases(
    record: FailureRecord,
    starts: Iterable[float] = (),
    model: str = "goel-okumoto",
    *,
    horizon: float | None = None,
    level: float = 0.9,
    seed: int = 1,
) -> PhaseResults:
    """Fit a model to each phase, or search failure times for one change and test it.

    Args:
        record: The data.
        starts: When each phase after the first began. With none, one change is searched for.
        model: The id of a Poisson-process model. The search always uses Goel-Okumoto.
        horizon, level: Of the prediction from the last phase.
        seed: Of the simulated sets that test a change.

    Example:
        >>> failcast.fit_phases(record).change_point.point
        20
    """
    require_record(record)
    times = plain_times(list(starts), record.unit, "start of a phase")
    settings = PhaseSettings(tuple(times.tolist()), model, seed)
    asked = ForecastSettings(horizon=horizon, level=level)
    return phase_results(analyse_phases(record, settings, asked))


def phase_results(findings: PhaseFindings) -> PhaseResults:
    fitted, ahead = findings.fitted, findings.ahead
    phases = Rows(
        PhaseFit(
            first=each.first,
            last=each.last,
            start=each.start,
            failures=each.fit.record.failures,
            status=each.fit.status,
            parameters=each.fit.parameters,
            intensity=each.end_intensity,
            log_likelihood=each.fit.log_likelihood,
        )
        for each in fitted.phases
    )
    return PhaseResults(
        change_point=fitted.change_point,
        phases=phases,
        log_likelihood=fitted.log_likelihood,
        aic=fitted.aic,
        one_phase_aic=fitted.whole.aic,
        horizon=ahead.questions.horizon if ahead else None,
        failures=ahead.failures if ahead else None,
    )
