"""Which models have predicted the data best."""

from collections.abc import Iterable
from dataclasses import dataclass

from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings
from analysis.scripting.arguments import require_record
from analysis.scripting.tables import Rows
from analysis.workflow import analyse


@dataclass(frozen=True, kw_only=True)
class RankedModel:
    """One model's place in a ranking, and its scores on the points after the estimation end.

    Attributes:
        id: The model's id.
        status: "ok", "limit", "not-applicable" or "failed".
        note: A caution, or why the model has no rank.
        rank: From 1, or None if the model could not be compared.
        predictions: How many points it predicted.
        neg_log_pl: The negative log prequential likelihood. Lower is better, as for those below.
        bias: The u-plot's distance from the diagonal.
        trend: The y-plot's distance from the diagonal.
        noise: How much successive predictions jump about.

    Example:
        >>> best = failcast.rank(record, ["classic"])[0]
        >>> best.rank, best.predictions
        (1, 12)
    """

    id: str
    status: str
    note: str
    rank: int | None
    predictions: int
    neg_log_pl: float
    bias: float
    trend: float
    noise: float


class _Ranking(Rows[RankedModel]):
    shown = ("rank", "status", "neg_log_pl", "bias", "trend", "noise")


def rank(
    record: FailureRecord,
    models: Iterable[str] = ("all",),
    *,
    fitting: FitSettings | None = None,
    settings: RankingSettings | None = None,
) -> list[RankedModel]:
    """Refit the models at every point, and order them by how well they predicted the next.

    Args:
        record: The data.
        models: Ids, or the groups "classic" and "all".
        fitting: How the models are fitted.
        settings: Where estimation ends, and how the measures are weighed.

    Returns:
        A list of `RankedModel`, best first.

    Example:
        >>> [model.id for model in failcast.rank(record, ["duane", "goel-okumoto"])]
        ['goel-okumoto', 'duane']
    """
    require_record(record)
    return _Ranking(
        RankedModel(
            id=row.result.id,
            status=row.result.status,
            note=row.remark or row.result.note,
            rank=row.rank,
            predictions=row.scores.predictions,
            neg_log_pl=row.scores.neg_log_pl,
            bias=row.scores.bias,
            trend=row.scores.trend,
            noise=row.scores.noise,
        )
        for row in analyse(record, models, fitting).rank(settings).rows
    )
