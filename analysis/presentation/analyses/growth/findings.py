"""The Crow-AMSAA figures of one test, and the doubts about them."""

from dataclasses import dataclass

from analysis.arrays import floats, quiet
from analysis.data.record import FailureRecord
from analysis.errors import InputError, prefixed
from analysis.evaluation.significance import FitTest
from analysis.forecasting.answers import Estimate
from analysis.growth.crow_amsaa import (
    cumulative_mtbf,
    estimate_beta,
    instantaneous_mtbf,
    power_law_test,
)
from analysis.growth.projection import DelayedFix, project_fixes
from analysis.growth.settings import GrowthSettings
from analysis.presentation.analyses.declaration import Findings
from analysis.presentation.data import trend_verdict
from analysis.presentation.precision import p_value

FIT_TESTS = {"times": "Cramér-von Mises", "counts": "chi-square"}
_SIGNIFICANCE = 0.05


@dataclass(frozen=True, kw_only=True)
class GrowthFigures:
    """The Crow-AMSAA figures, for m(t) = scale * t ** beta.

    Attributes:
        beta, scale: By maximum likelihood. The handbook calls the scale lambda.
        unbiased_beta: NaN for counts.
        growth_rate: 1 - beta.
        mtbf: Instantaneous, at the end of the test, with its bounds.
        cumulative_mtbf: Over the whole test, with its bounds.
        statistic, p_value: Of the Cramér-von Mises test, or for counts the chi-square test.
        demonstrated_mtbf, projected_mtbf: Before and after the delayed fixes; None without modes.
        warnings: Always look at them.

    Example:
        >>> figures = failcast.crow_amsaa(record)
        >>> round(figures.beta, 3), round(figures.cumulative_mtbf.value, 2)
        (0.837, 9.62)
    """

    beta: float
    scale: float
    unbiased_beta: float
    growth_rate: float
    mtbf: Estimate
    cumulative_mtbf: Estimate
    statistic: float
    p_value: float
    demonstrated_mtbf: float | None
    projected_mtbf: float | None
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class GrowthFindings(Findings[GrowthFigures]):
    record: FailureRecord
    level: float
    degrees_of_freedom: int | None
    fixes: tuple[DelayedFix, ...]


@quiet
def analyse_growth(
    record: FailureRecord, settings: GrowthSettings, first: int = 1
) -> GrowthFindings:
    """`first` is the table's number for the first point."""
    beta, unbiased_beta = estimate_beta(record)
    test = power_law_test(record, beta)
    warnings, projection = _doubts(record, test), None
    try:
        projection = project_fixes(record, unbiased_beta, settings, first)
    except InputError as error:
        if settings.asks_for_projection:
            raise
        warnings.append(prefixed("There is no projection. ", str(error)))
    figures = GrowthFigures(
        beta=beta,
        scale=float(record.failures / floats(record.duration) ** beta),
        unbiased_beta=unbiased_beta,
        growth_rate=1 - beta,
        mtbf=instantaneous_mtbf(record, beta, settings.level),
        cumulative_mtbf=cumulative_mtbf(record, settings.level),
        statistic=test.statistic,
        p_value=test.p_value,
        demonstrated_mtbf=projection.demonstrated_mtbf if projection else None,
        projected_mtbf=projection.projected_mtbf if projection else None,
        warnings=tuple(warnings),
    )
    fixes = projection.fixes if projection else ()
    return GrowthFindings(figures, record, settings.level, test.degrees, fixes)


def _doubts(record: FailureRecord, test: FitTest) -> list[str]:
    trend = trend_verdict(record, _SIGNIFICANCE)
    doubts = [trend.text] if trend.tone == "caution" else []
    if test.rejects(_SIGNIFICANCE):
        doubts.append(
            f"The {FIT_TESTS[record.kind]} test rejects the power law ({p_value(test.p_value)}), "
            "so these figures and their bounds are in doubt. The test may have had several phases."
        )
    return doubts
