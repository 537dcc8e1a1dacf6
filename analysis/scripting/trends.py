"""Whether failures are thinning out at all, judged without any model."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from analysis.arrays import Floats
from analysis.data import trend
from analysis.data.growth_shape import growth_shape
from analysis.data.record import POINT_HEADING, FailureRecord
from analysis.evaluation.settings import RankingSettings
from analysis.scripting.arguments import require_record

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, eq=False)
class TrendTest:
    """The trend of a record. `to_frame` gives its two curves, with a row for each point.

    Attributes:
        laplace: The Laplace factor of the whole record. Negative means growth in reliability.
        verdict: "growth", "decay", "stable" or "undetermined".
        shape: That of the cumulative plot: "concave", "s-shaped", "convex", "straight" or
            "undetermined".
        suited_models: The ids of models that suit that shape.
        laplace_factors: The factor of the data up to each point.
        running_mean: The mean gap up to each point; for counts, the failures per unit of time.

    Example:
        >>> failcast.trend_test(record).running_mean[:2].tolist()
        [9.0, 10.5]
    """

    laplace: float
    verdict: str
    shape: str
    suited_models: tuple[str, ...]
    laplace_factors: Floats = field(repr=False)
    running_mean: Floats = field(repr=False)

    def to_frame(self) -> DataFrame:
        from pandas import DataFrame, RangeIndex

        curves = {"laplace": self.laplace_factors, "running_mean": self.running_mean}
        return DataFrame(curves, RangeIndex(1, len(self.running_mean) + 1, name=POINT_HEADING))


def trend_test(record: FailureRecord, significance: float = 0.05) -> TrendTest:
    """The two-sided Laplace test, and the running mean.

    Args:
        record: The data.
        significance: The level of the test.

    Example:
        >>> failcast.trend_test(record).verdict
        'growth'
    """
    require_record(record)
    level = RankingSettings(significance=significance).significance
    whole, shape = trend.trend_test(record, level), growth_shape(record, level)
    return TrendTest(
        laplace=whole.laplace,
        verdict=whole.verdict,
        shape=shape.shape,
        suited_models=shape.models,
        laplace_factors=trend.laplace_factors(record),
        running_mean=trend.running_mean(record),
    )
