"""The recommended forecast's score beside the ranking, which it does not enter."""

from analysis.estimation.settings import FitSettings
from analysis.evaluation.ranking import Ranking
from analysis.evaluation.result import ModelResult
from analysis.forecasting.catalog import AUTO
from analysis.presentation.blocks import Paragraph
from analysis.presentation.measures import measure_column
from analysis.progress import Progress, no_progress
from analysis.workflow import assess_models


def reference_result(
    ranking: Ranking, fitting: FitSettings, progress: Progress = no_progress
) -> ModelResult:
    """It holds at every end point."""
    known = [row.result for row in ranking.rows]
    return next(assess_models(ranking.record, [AUTO.id], fitting, (), known, progress))


def reference_remark(ranking: Ranking, auto: ModelResult) -> tuple[Paragraph, ...]:
    """Nothing if Auto is in the table, or did not predict the same points as the models."""
    comparable = ranking.ranked and auto.predictions.made[ranking.scored].all()
    if ranking.row(AUTO.id) or not comparable:
        return ()
    error = -float(auto.predictions.log_density[ranking.scored].sum())
    lowest = min(row.scores.neg_log_pl for row in ranking.ranked)
    own, best = measure_column("neg_log_pl", [error, lowest]).all_texts()
    text = (
        f"For reference, {AUTO.name}, the forecast to use, has a prediction error of {own}; the "
        f"table's lowest is {best}."
    )
    return (Paragraph(text, "note"),)
