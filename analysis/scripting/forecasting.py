"""What follows the data."""

from collections.abc import Iterable
from dataclasses import dataclass

from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings
from analysis.forecasting.answers import Estimate
from analysis.forecasting.forecast import ModelForecast, make_forecast
from analysis.forecasting.settings import ForecastSettings
from analysis.scripting.arguments import as_records, require_record
from analysis.scripting.tables import ShownAsTable


@dataclass(frozen=True, kw_only=True)
class ForecastAnswers:
    """One model's answers, each an `Estimate`; None where it has no fit or nothing was asked.

    Attributes:
        id: The model's id.
        status: "ok", "limit", "not-applicable" or "failed".
        note: A caution, or why there are no answers.
        intensity: The failures per unit of time now.
        reliability: The chance of no failure in the mission time.
        failures: The failures within the horizon.
        remaining_faults: The failures still to come if testing never ended.
        time_to_target: The further test time until the target is met.
        cheapest_release: The further test time at which the total cost is lowest.

    Example:
        >>> answers = failcast.forecast(record, ["goel-okumoto"])["goel-okumoto"]
        >>> round(answers.remaining_faults.value, 2), answers.time_to_target
        (7.99, None)
    """

    id: str
    status: str
    note: str
    intensity: Estimate | None = None
    reliability: Estimate | None = None
    failures: Estimate | None = None
    remaining_faults: Estimate | None = None
    time_to_target: Estimate | None = None
    cheapest_release: Estimate | None = None


class _Forecast(ShownAsTable, dict[str, ForecastAnswers]):
    shown = ("status", "intensity", "failures", "failures_low", "failures_high", "remaining_faults")


def forecast(
    record: FailureRecord,
    models: Iterable[str] = ("auto",),
    *,
    fitting: FitSettings | None = None,
    settings: ForecastSettings | None = None,
    earlier: Iterable[FailureRecord] = (),
) -> dict[str, ForecastAnswers]:
    """Say what follows the record, with intervals.

    Args:
        record: The data.
        models: Ids, or the groups "classic" and "all". "auto" is the recommended forecaster.
        fitting: How the models are fitted.
        settings: The horizon, the level of the intervals, and further questions.
        earlier: Records of earlier releases, oldest first, from which "auto" learns what came at
            the same age. Where the data are dated, what came after the record's end is left out.

    Returns:
        A dict of `ForecastAnswers` by id.

    Example:
        >>> settings = failcast.ForecastSettings(horizon=60)
        >>> failures = failcast.forecast(record, settings=settings)["auto"].failures
        >>> failures.low <= failures.value <= failures.high
        True
    """
    require_record(record)
    made = make_forecast(record, models, fitting, settings, earlier=as_records(earlier))
    return _Forecast({model.id: _flattened(model) for model in made.models})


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
