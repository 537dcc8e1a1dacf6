"""Phases of testing, and the search for a change."""

from collections.abc import Iterable

from analysis.data.quantities import plain_times
from analysis.data.record import FailureRecord
from analysis.forecasting.settings import ForecastSettings
from analysis.phases.phases import PhaseFit
from analysis.phases.settings import PhaseSettings
from analysis.presentation.analyses.phases.findings import PhaseResults, analyse_phases
from analysis.scripting.arguments import require_record

__all__ = ["PhaseFit", "PhaseResults", "fit_phases"]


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
    return analyse_phases(record, settings, asked).result
