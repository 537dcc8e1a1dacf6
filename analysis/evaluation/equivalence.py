"""Models that predict these data alike, as when one has reduced to another."""

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.evaluation.ranking import Ranking

PREDICTIONS_WITHIN = 0.02
"""On average, as a share of each prediction."""
NEG_LOG_PL_WITHIN = 0.25
_POINTS_COMPARED = 40


@quiet
def equivalent_models(ranking: Ranking) -> dict[str, str]:
    """For each ranked model that repeats one above it, the id of the highest such model."""
    rows = ranking.ranked
    if len(rows) < 2:
        return {}
    points = ranking.scored[:: -max(ranking.scored.size // _POINTS_COMPARED, 1)]
    predictions = np.log([row.result.predictions.centre[points] for row in rows])
    alike = _differences(predictions).mean(axis=2) <= PREDICTIONS_WITHIN
    alike &= _differences(floats([row.scores.neg_log_pl for row in rows])) <= NEG_LOG_PL_WITHIN
    distinct: list[int] = []
    repeats = {}
    for place, matches in enumerate(alike.tolist()):
        twin = next((other for other in distinct if matches[other]), None)
        if twin is None:
            distinct.append(place)
        else:
            repeats[rows[place].result.id] = rows[twin].result.id
    return repeats


def _differences(rows: Floats) -> Floats:
    """Between every pair of rows. Two infinities agree, and a missing value agrees with none."""
    one, other = rows[:, None], rows[None]
    return np.where(one == other, 0.0, np.abs(one - other))
