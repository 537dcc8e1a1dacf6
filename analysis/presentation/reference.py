"""The recommended forecast's score beside the ranking, which it does not enter."""

import numpy as np

from analysis.arrays import Floats, quiet
from analysis.core.distributions import log_score
from analysis.data.record import observed_values
from analysis.estimation.settings import FitSettings
from analysis.evaluation.fit_store import FitStore
from analysis.evaluation.ranking import Ranking
from analysis.forecasting.catalog import AUTO
from analysis.presentation.blocks import Paragraph
from analysis.presentation.numbers import format_cell
from analysis.progress import Progress, no_progress


@quiet
def reference_scores(
    ranking: Ranking, fitting: FitSettings, progress: Progress = no_progress
) -> Floats:
    """Auto's log density of each point, or NaN. It holds at every end point."""
    record = ranking.record
    auto = AUTO.one_step.fit(FitStore(record, fitting, (r.result for r in ranking.rows)), progress)
    observed = observed_values(record)
    made = auto.usable[:-1] & auto.usable[-1]
    return np.append(np.nan, np.where(made, log_score(auto.next_points(), observed[1:]), np.nan))


def reference_remark(ranking: Ranking, auto: Floats) -> tuple[Paragraph, ...]:
    """Nothing if Auto is in the table, or did not predict the same points as the models."""
    error = -float(auto[ranking.scored].sum())
    if ranking.row(AUTO.id) or not ranking.ranked or np.isnan(error):
        return ()
    gap = error - min(row.scores.neg_log_pl for row in ranking.ranked)
    side = "above" if gap > 0 else "below"
    text = (
        f"For reference, {AUTO.name}, the forecast to use, has a prediction error "
        f"{format_cell(abs(gap), 2)} {side} the table's lowest."
    )
    return (Paragraph(text, "note"),)
