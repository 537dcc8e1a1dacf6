"""The user's choices of how models are scored and ranked."""

import math
from dataclasses import astuple, dataclass, field
from typing import Literal, get_args

from analysis.errors import InputError, require_one_of

Scheme = Literal["equal", "casre"]

SCHEME_NAMES: dict[Scheme, str] = {"equal": "Weighted ranks", "casre": "CASRE's priorities"}
EARLIEST_END = 2
FEWEST_POINTS = EARLIEST_END + 1


@dataclass(frozen=True)
class Weights:
    """How much the rank on each measure counts in the weighted scheme.

    Attributes:
        fit: The goodness-of-fit test, on all of the data.
        neg_log_pl, bias, trend, noise: The measures of prediction, as in `RankedModel`.
        aic: Akaike's information criterion.
        holdout_sse: The squared error of the curve fitted up to the estimation end, beyond it.

    Example:
        >>> only_aic = failcast.Weights(fit=0, neg_log_pl=0, bias=0, trend=0, aic=1)
        >>> settings = failcast.RankingSettings(weights=only_aic)
        >>> failcast.rank(record, ["duane", "goel-okumoto"], settings=settings)[0].id
        'goel-okumoto'
    """

    fit: float = 1.0
    neg_log_pl: float = 1.0
    bias: float = 1.0
    trend: float = 1.0
    noise: float = 0.0
    aic: float = 0.0
    holdout_sse: float = 0.0

    def __post_init__(self) -> None:
        weights = astuple(self)
        if not (min(weights) >= 0 and 0 < sum(weights) < math.inf):
            raise InputError("Each weight must be zero or more, and at least one above zero.")


@dataclass(frozen=True)
class RankingSettings:
    """How models are scored and ranked.

    Attributes:
        estimation_end: The last point before predictions are scored, numbered as in the data
            table. By default, just past the middle of the range.
        scheme: "equal" for weighted ranks, or "casre" for CASRE's priorities.
        weights: The `Weights` of the weighted ranks.
        significance: The level of the tests of fit, bias and trend.
        reference: The model that likelihood ratios are taken against; by default the best.

    Example:
        >>> settings = failcast.RankingSettings(estimation_end=18)
        >>> failcast.rank(record, ["duane"], settings=settings)[0].predictions
        8
    """

    estimation_end: int | None = None
    scheme: Scheme = "equal"
    weights: Weights = field(default_factory=Weights)
    significance: float = 0.05
    reference: str | None = None

    def __post_init__(self) -> None:
        require_one_of(self.scheme, get_args(Scheme))
        if not 0 < self.significance <= 0.5:
            raise InputError(
                f"The significance level is {self.significance:g}. It must be above 0 and at "
                "most 0.5, such as 0.05."
            )

    def end_within(self, points: int, first: int = 1) -> int:
        """The end point counted within a range that starts at `first`, and kept inside it."""
        if self.estimation_end is None or points < FEWEST_POINTS:
            return min(points // 2 + 1, points)
        low, high = end_limits(points, first)
        return min(max(self.estimation_end, low), high) - first + 1


def end_limits(points: int, first: int = 1) -> tuple[int, int]:
    """The earliest and latest end points of a range, numbered as in the data table."""
    return first - 1 + EARLIEST_END, first - 1 + points - 1
