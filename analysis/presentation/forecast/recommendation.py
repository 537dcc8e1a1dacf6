"""The one recommendation: which forecast to use, and how the ranked models compare with it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from analysis.evaluation.equivalence import equivalent_models
from analysis.evaluation.ranking import Ranking, Row
from analysis.forecasting.answers import Answers, Estimate
from analysis.forecasting.catalog import AUTO
from analysis.forecasting.forecast import make_forecast
from analysis.presentation.blocks import Paragraph
from analysis.presentation.context import chosen_results, context_of
from analysis.presentation.estimates import central
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.wording import horizon_words
from analysis.presentation.phrases import sentences
from analysis.presentation.precision import chance, format_estimate
from analysis.progress import Progress, no_progress, part_of
from analysis.wording import listed

FINITE_MODELS_QUOTED = 3
_DISAGREE = 1.5
"""Counts further apart than this factor would lead to different plans."""
_CHANCES_DISAGREE = 0.25
_NO_REAL_LIMIT = 100
"""An interval that ends this many times above all the faults expected is as good as open."""
_SLACK = 3
"""Added to both counts, as a failure or two is no disagreement however few are expected."""
_USE_AUTO = (
    f"Use the {AUTO.name} forecast, whichever model ranks first. The ranking scores only the very "
    f"next point, and each model holds to one curve; {AUTO.name} lets the failure rate hold, fall "
    "or wander, and allows for bursts."
)


def recommendation(
    context: ForecastContext, progress: Progress = no_progress
) -> tuple[Paragraph, ...]:
    """Recommends Auto, and compares it with the best models that pass the fit test."""
    ranking = _ranking(context, part_of(progress, 0, 2))
    models = [row for row in ranking.ranked if row.result.id != AUTO.id]
    fitting = [row for row in models if not context.rejects(row.result)]
    finite = _leading_finite(ranking, fitting)
    auto = _with_forecasts(context, ranking, [*fitting[:1], *finite], part_of(progress, 1, 2))
    if auto.model.id != AUTO.id or auto.answers is None:
        return (Paragraph("No forecast can be recommended on these data.", "caution"),)
    if not fitting:
        rejected = "The fit test rejects every ranked model, so none offers a second opinion."
        return Paragraph(_USE_AUTO), *([Paragraph(rejected)] if models else [])
    role = "the best-ranked model" + " that passes the fit test" * (fitting[0] is not models[0])
    return (
        Paragraph(_USE_AUTO),
        *_comparison(auto, auto.answers, fitting[0], role),
        Paragraph(_faults_left(auto, auto.answers, finite, fitting[0])),
    )


def _ranking(context: ForecastContext, progress: Progress) -> Ranking:
    project, forecast = context.project, context.forecast
    end = project.ranking.end_within(context.record.points, forecast.first)
    results = chosen_results(project, forecast.results.values(), progress, end)
    return context_of(project, results).ranking


def _leading_finite(ranking: Ranking, among: Sequence[Row]) -> list[Row]:
    """The best distinct models with finitely many faults.

    Fits at a limit or on a bound count only if there are no others: their intervals are one-sided.
    """
    repeats = equivalent_models(ranking)
    rows = [row for row in among if math.isfinite(row.result.total_faults)]
    finite = {row.result.id: row for row in [r for r in rows if not r.result.note] or rows}
    distinct = [row for id, row in finite.items() if repeats.get(id) not in finite]
    return distinct[:FINITE_MODELS_QUOTED]


def _with_forecasts(
    context: ForecastContext, ranking: Ranking, rows: Sequence[Row], progress: Progress
) -> ForecastContext:
    """A context that describes Auto, and has the forecasts of these rows too."""
    forecast = context.forecast
    wanted = dict.fromkeys((AUTO.id, *(row.result.id for row in rows)))
    if missing := [id for id in wanted if id not in {each.id for each in forecast.models}]:
        known = (*(row.result for row in ranking.rows), *forecast.results.values())
        settings, earlier = forecast.questions.settings, forecast.questions.earlier
        more = make_forecast(
            context.record, missing, forecast.fitting, settings, progress, known, earlier=earlier
        )
        forecast = replace(forecast, models=(*forecast.models, *more.models))
    return replace(context, forecast=forecast, chosen=AUTO.id)


def _answers_of(context: ForecastContext, row: Row) -> Answers | None:
    model = context.forecast.find(row.result.id)
    return model.answers if model.id == row.result.id else None


def _comparison(
    context: ForecastContext, auto: Answers, leader: Row, role: str
) -> tuple[Paragraph, ...]:
    theirs = _answers_of(context, leader)
    if theirs is None:
        return ()
    expected, ours = theirs.failures, auto.failures
    fewer, more = sorted((expected.value + _SLACK, ours.value + _SLACK))
    counts_differ = not ours.low <= expected.value <= ours.high + 1 or more > _DISAGREE * fewer
    odds = [each.target.chance_at_horizon for each in (theirs, auto) if each.target]
    odds_differ = bool(odds) and abs(odds[0] - odds[1]) > _CHANCES_DISAGREE
    stance = "disagrees" if counts_differ or odds_differ else "agrees"
    text = sentences(
        f"{leader.result.name}, {role}, {stance} with {AUTO.name}"
        f"{' on the target' * (odds_differ and not counts_differ)}. It expects "
        f"{central(expected, 'count', 'failures')} {horizon_words(context.project)}, and "
        f"{AUTO.name} {central(ours, 'count')}.",
        f"Its chance that the target is met then is {chance(odds[0])}, against {chance(odds[1])}."
        if odds_differ
        else "",
    )
    return (Paragraph(text, "plain" if stance == "agrees" else "caution"),)


def _faults_left(
    context: ForecastContext, auto: Answers, finite: Sequence[Row], leader: Row
) -> str:
    if auto.no_growth:
        return "Without evidence of growth, the faults left cannot be counted."
    counts = [(row, theirs.remaining) for row in finite if (theirs := _answers_of(context, row))]
    if not counts:
        return "No model that passes the fit test finds a limit to the number of faults."
    found = context.record.failures
    views = [f"{_faults(left, found)} by {r.result.name} (rank {r.rank})" for r, left in counts]
    ours = "cannot put a limit on them"
    if math.isfinite(auto.remaining.value):
        ours = f"puts them at {_faults(auto.remaining, found)}"
    elif auto.failures.value > max(left.value for _, left in counts) + 1:
        ours = "expects more than that within the horizon alone"
    return sentences(
        f"Faults left, if one assumes that their number is finite: {listed(views)}.",
        f"{AUTO.name} makes no such assumption, and {ours}.",
        f"{leader.result.name} finds no limit." * math.isinf(leader.result.total_faults),
    )


def _faults(left: Estimate, found: float) -> str:
    if left.high < 0.5:
        return "none"
    high = left.high if left.high < _NO_REAL_LIMIT * (found + left.value) else math.inf
    return format_estimate(left.value, left.low, high, "count")
