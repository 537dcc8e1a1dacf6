"""Which models there are, and how closely each follows the data."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import nan
from typing import get_args

from analysis.data.record import FailureRecord, Kind
from analysis.estimation.settings import FitSettings
from analysis.evaluation.result import ModelResult
from analysis.forecasting.catalog import listed_forecasters
from analysis.models.catalog import MODELS
from analysis.scripting.arguments import require_record
from analysis.scripting.tables import Rows
from analysis.workflow import assess_models, resolve_models


@dataclass(frozen=True, kw_only=True)
class ModelInfo:
    """A model, or a forecaster that is not one growth curve, such as "auto".

    Attributes:
        id: What the other functions call it.
        name: What the window calls it.
        group: Its heading in the window's list.
        kinds: The data that it takes: "times", "counts" or both.
        parameters: Their names. With none, it is for `rank` and `forecast`, and not for `fit`.
        assumption: What it takes the failures to do, in a sentence.

    Example:
        >>> models = {model.id: model for model in failcast.list_models()}
        >>> models["goel-okumoto"].parameters, models["auto"].parameters
        (('a', 'b'), ())
    """

    id: str
    name: str
    group: str
    kinds: tuple[str, ...]
    parameters: tuple[str, ...]
    assumption: str


class _Models(Rows[ModelInfo]):
    shown = ("name", "kinds", "parameters")


def list_models() -> list[ModelInfo]:
    """Everything that can be ranked, as a list of `ModelInfo`.

    Example:
        >>> "duane" in [model.id for model in failcast.list_models() if "counts" in model.kinds]
        True
    """
    return _Models(
        ModelInfo(
            id=each.id,
            name=each.name,
            group=each.group,
            kinds=tuple(kind for kind in get_args(Kind) if each.suits(kind)),
            parameters=MODELS[each.id].parameters if each.id in MODELS else (),
            assumption=each.assumption,
        )
        for each in listed_forecasters()
    )


@dataclass(frozen=True, kw_only=True)
class GoodnessOfFit:
    """How closely one model, fitted to all the data, follows them. NaN where undefined.

    Attributes:
        id: The model's id.
        status: "ok", "limit", "not-applicable" or "failed".
        note: A caution, or why there is no fit.
        log_likelihood, aic, bic: The log-likelihood, and the criteria that charge for parameters.
        sse, mse, r_squared, prr, mean_error, variation, rmspe: Measures of the errors in the
            cumulative failures.
        ks: The Kolmogorov-Smirnov distance, for times.
        chi_square, degrees_of_freedom: The test for counts.
        p_value: Of whichever test applies. A small one rejects the model.
        dispersion: For counts, d in variance = (1 + d) x mean. It is 0 with Poisson scatter.

    Example:
        >>> (measures,) = failcast.goodness_of_fit(record, ["goel-okumoto"])
        >>> round(measures.aic, 2), measures.p_value > 0.05
        (169.38, True)
    """

    id: str
    status: str
    note: str
    log_likelihood: float
    aic: float
    bic: float
    sse: float
    mse: float
    r_squared: float
    prr: float
    mean_error: float
    variation: float
    rmspe: float
    ks: float
    chi_square: float
    degrees_of_freedom: int | None
    p_value: float
    dispersion: float


class _Goodness(Rows[GoodnessOfFit]):
    shown = ("status", "log_likelihood", "aic", "sse", "p_value")


def goodness_of_fit(
    record: FailureRecord, models: Iterable[str] = ("all",), *, fitting: FitSettings | None = None
) -> list[GoodnessOfFit]:
    """Fit models to all the data, and test each fit. A close fit need not predict well: see `rank`.

    Args:
        record: The data.
        models: Ids, or the groups "classic" and "all".
        fitting: How the models are fitted.

    Returns:
        A list of `GoodnessOfFit`.

    Example:
        >>> table = failcast.to_frame(failcast.goodness_of_fit(record, ["duane", "delayed-s"]))
        >>> table["aic"].idxmin()
        'delayed-s'
    """
    require_record(record)
    ids = resolve_models(models, record.kind)
    results = assess_models(record, ids, fitting or FitSettings(), earliest=record.points)
    return _Goodness(map(_measures, results))


def _measures(result: ModelResult) -> GoodnessOfFit:
    goodness, is_times = result.goodness, result.record.kind == "times"
    return GoodnessOfFit(
        id=result.id,
        status=result.status,
        note=result.note,
        log_likelihood=result.fit.log_likelihood if result.fit else nan,
        aic=goodness.aic,
        bic=goodness.bic,
        sse=goodness.sse,
        mse=goodness.mse,
        r_squared=goodness.r_squared,
        prr=goodness.prr,
        mean_error=goodness.mean_error,
        variation=goodness.variation,
        rmspe=goodness.rmspe,
        ks=goodness.test.statistic if is_times else nan,
        chi_square=nan if is_times else goodness.test.statistic,
        degrees_of_freedom=goodness.test.degrees,
        p_value=goodness.test.p_value,
        dispersion=result.fit.dispersion if result.fit else nan,
    )
