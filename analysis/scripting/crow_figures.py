"""Reliability growth as MIL-HDBK-189 reports it."""

from __future__ import annotations

from dataclasses import dataclass

from analysis.data.record import FailureRecord
from analysis.forecasting.answers import Estimate
from analysis.growth.assessment import GrowthFindings, analyse_growth
from analysis.growth.settings import GrowthSettings
from analysis.presentation.growth import growth_cautions
from analysis.scripting.arguments import require_record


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


def crow_amsaa(
    record: FailureRecord,
    level: float = 0.9,
    *,
    mode_column: str | None = None,
    effectiveness_column: str | None = None,
    effectiveness: float | None = None,
) -> GrowthFigures:
    """Work out the growth rate and the MTBF with Crow's bounds, and project delayed fixes.

    Args:
        record: The data. With a tail, the test ended at a set time, and otherwise on a failure.
        level: Of the two-sided bounds.
        mode_column: Holds each failure's mode, such as A, BC2 or BD7. By default, one that does.
        effectiveness_column: Holds each delayed fix's effectiveness. By default, one so named.
        effectiveness: From 0 to 1, for the delayed fixes that the data give none.

    Example:
        >>> mtbf = failcast.crow_amsaa(record, 0.8).mtbf
        >>> mtbf.low < mtbf.value < mtbf.high
        True
    """
    require_record(record)
    settings = GrowthSettings(level, mode_column, effectiveness_column, effectiveness)
    return growth_figures(analyse_growth(record, settings))


def growth_figures(findings: GrowthFindings) -> GrowthFigures:
    figures, projection = findings.figures, findings.projection
    return GrowthFigures(
        beta=figures.beta,
        scale=figures.scale,
        unbiased_beta=figures.unbiased_beta,
        growth_rate=figures.growth_rate,
        mtbf=figures.mtbf,
        cumulative_mtbf=figures.cumulative_mtbf,
        statistic=figures.test.statistic,
        p_value=figures.test.p_value,
        demonstrated_mtbf=projection.demonstrated_mtbf if projection else None,
        projected_mtbf=projection.projected_mtbf if projection else None,
        warnings=tuple(growth_cautions(findings)),
    )
