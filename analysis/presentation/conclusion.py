"""What the ranking comes to, in plain words."""

import math
from functools import lru_cache

from analysis.data.record import FailureRecord
from analysis.data.trend import trend_test
from analysis.evaluation.ranking import Row
from analysis.evaluation.settings import FEWEST_POINTS
from analysis.presentation.blocks import Paragraph, cautions
from analysis.presentation.context import ViewContext
from analysis.presentation.data import falling_since, recent_turn, since_words
from analysis.presentation.figures import leaning, leans_clearly
from analysis.presentation.phases import spanned_phases
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.scatter import scatter_advice
from analysis.wording import counted, listed

CLEAR_LEAD = 2.0
"""In -ln PL: one model made what happened about seven times as probable as the other did."""
FEW_PREDICTIONS = 10
_NO_GROWTH = {
    "decay": "Taken as a whole, the data show reliability getting worse.",
    "stable": "Taken as a whole, the data show no clear reliability growth.",
}


def ranking_conclusion(context: ViewContext) -> tuple[Paragraph, ...]:
    if not context.ranking.ranked:
        return (Paragraph(_why_none_is_ranked(context), "caution"),)
    best = context.ranking.ranked[0]
    conclusion = Paragraph(sentences(_winner(context), _rivals(context, best)), "conclusion")
    doubts = sentences(
        _no_growth(context.record, context.significance),
        _few_predictions(context),
        _poor_fit(context, best),
        _poor_predictions(context, best),
        f"{best.result.name}: {best.result.note}" if best.result.note else "",
    )
    return (conclusion, *cautions(doubts), *scatter_advice(context), *spanned_phases(context))


def _why_none_is_ranked(context: ViewContext) -> str:
    rows = context.ranking.rows
    if context.record.points < FEWEST_POINTS:
        return f"Ranking takes at least {FEWEST_POINTS} points. Add data, or widen the range."
    if not rows:
        return "There are no models to rank."
    if rows[0].result.usable:
        return "No model can be ranked: there are too few points, or failures, to predict from."
    return f"No model can be ranked on these data. {rows[0].result.name}: {rows[0].remark}"


def _winner(context: ViewContext) -> str:
    ranked, numbers = context.ranking.ranked, context.point_numbers[context.ranking.scored]
    winners = [row.result.name for row in ranked if row.rank == 1]
    span = f"point {numbers[0]:,.0f}"
    if numbers.size > 1:
        span = f"points {numbers[0]:,.0f} to {numbers[-1]:,.0f}"
    basis = f"on {counted(numbers.size, 'prediction')} ({span})"
    if len(ranked) == 1:
        return f"{winners[0]} is the only model ranked, {basis}, so it is compared with no other."
    verb = "ranks first" if len(winners) == 1 else "share first place"
    return f"{listed(winners, most=3)} {verb} of {len(ranked)} models, {basis}."


def _rivals(context: ViewContext, best: Row) -> str:
    """Models are named in the table's order."""
    others = [row for row in context.ranking.ranked if row.rank != 1]
    if not others:
        return ""
    error, keenest = best.scores.neg_log_pl, min(others, key=lambda row: row.ranks["neg_log_pl"])
    if math.isinf(min(error, keenest.scores.neg_log_pl)):
        return ""
    if keenest.scores.neg_log_pl <= error - CLEAR_LEAD:
        return (
            f"On prediction error alone, {keenest.result.name} (rank {keenest.rank}) did clearly "
            f"better than {best.result.name}."
        )
    close = [row for row in others if row.scores.neg_log_pl - error < CLEAR_LEAD]
    if close and close[0] is others[0]:
        return f"{listed([row.result.name for row in close], most=3)} predicted about as well."
    if close:
        names = [f"{row.result.name} (rank {row.rank})" for row in close]
        return f"Further down, {listed(names, most=2)} predicted about as well."
    if len(context.ranking.ranked) - len(others) > 1:
        return f"The models in lower places predicted clearly worse than {best.result.name}."
    return f"{best.result.name} predicted clearly better than every model ranked below it."


@lru_cache(maxsize=1)
def _no_growth(record: FailureRecord, significance: float) -> str:
    verdict = trend_test(record, significance).verdict
    turn = recent_turn(record, verdict, significance)
    if not turn and verdict in _NO_GROWTH and (since := falling_since(record)):
        turn = f"It has grown only {since_words(record, since)}."
    return sentences(_NO_GROWTH.get(verdict, ""), turn)


def _few_predictions(context: ViewContext) -> str:
    if context.ranking.scored.size >= FEW_PREDICTIONS:
        return ""
    return "With so few predictions, the order owes much to chance."


def _poor_fit(context: ViewContext, best: Row) -> str:
    level = context.significance
    if not best.result.goodness.test.rejects(level):
        return ""
    ranked = context.ranking.ranked
    if len(ranked) > 1 and all(row.result.goodness.test.rejects(level) for row in ranked):
        return f"The fit test rejects every ranked model at {percent(level)}: none fits well."
    return f"The fit test rejects {best.result.name} at {percent(level)}."


def _poor_predictions(context: ViewContext, best: Row) -> str:
    name, scores = best.result.name, best.scores
    if scores.impossible:
        return f"{name} gave no chance to {counted(scores.impossible, 'point')} that then came."
    if not leans_clearly(scores, context.significance):
        return ""
    outcome = "worse" if scores.optimism > 0 else "better"
    return (
        f"{name} has been {leaning(scores, context.significance)}: the software did {outcome} "
        "than it predicted."
    )
