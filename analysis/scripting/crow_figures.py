"""Reliability growth as MIL-HDBK-189 reports it."""

from analysis.data.record import FailureRecord
from analysis.growth.settings import GrowthSettings
from analysis.presentation.analyses.growth.findings import GrowthFigures, analyse_growth
from analysis.scripting.arguments import require_record

__all__ = ["GrowthFigures", "crow_amsaa"]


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
    return analyse_growth(record, settings).result
