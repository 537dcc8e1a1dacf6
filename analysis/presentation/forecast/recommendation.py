"""The one recommendation: which forecast to use, and how the ranked models compare with it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from analysis.evaluation.equivalence import equivalent_models
from analysis.evaluation.ranking import Ranking, Row, rank_models
from analysis.forecasting.answers import Answers, Estimate
from analysis.forecasting.catalog import AUTO
from analysis.forecasting.forecast import make_forecast
from analysis.presentation.blocks import Paragraph
from analysis.presentation.estimates import central
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.trust import track_record_words
from analysis.presentation.forecast.wording import faults_words, time_ahead
from analysis.presentation.numbers import format_time
from analysis.presentation.phrases import sentences
from analysis.presentation.precision import rough
from analysis.progress import Progress, no_progress, part_of
from analysis.wording import listed
from analysis.workflow import assess_models, resolve_models

FINITE_MODELS_QUOTED = 3
_DISAGREE = 1.5
"""Counts or waits further apart than this factor would lead to different plans."""
_FEWEST_FOR_A_RATIO = 5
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
    """The same whichever model the context describes."""
    ranking = _ranking(context, part_of(progress, 0, 3))
    leader = next((row for row in ranking.ranked if row.result.id != AUTO.id), None)
    finite = _leading_finite(ranking)
    auto = _with_forecasts(context, ranking, [leader, *finite], part_of(progress, 1, 3))
    if auto.model.id != AUTO.id or auto.answers is None:
        return (Paragraph("No forecast can be recommended on these data.", "caution"),)
    track = auto.track_record(part_of(progress, 2, 3))
    return (
        Paragraph(_USE_AUTO),
        track_record_words(auto, track),
        *(_comparison(auto, auto.answers, leader) if leader else ()),
        *_faults_left(auto, auto.answers, finite, leader),
    )


def _ranking(context: ForecastContext, progress: Progress) -> Ranking:
    forecast, record, own = (
        context.forecast,
        context.record,
        context.questions.settings.combinations,
    )
    ids = () if context.ticked == () else resolve_models(context.ticked, record.kind, own)
    end = context.ranking.end_within(record.points, forecast.first)
    known = forecast.results.values()
    results = assess_models(record, ids, forecast.fitting, own, known, progress, end)
    ordered = sorted(results, key=lambda result: ids.index(result.id))
    return rank_models(record, ordered, context.ranking, forecast.first)


def _leading_finite(ranking: Ranking) -> list[Row]:
    """A fit at a limit or on a bound is a last resort: its interval starts at its estimate."""
    repeats = equivalent_models(ranking)
    rows = [row for row in ranking.ranked if math.isfinite(row.result.total_faults)]
    finite = {row.result.id: row for row in [r for r in rows if not r.result.note] or rows}
    return [row for id, row in finite.items() if repeats.get(id) not in finite][
        :FINITE_MODELS_QUOTED
    ]


def _with_forecasts(
    context: ForecastContext, ranking: Ranking, rows: Sequence[Row | None], progress: Progress
) -> ForecastContext:
    """A context that describes Auto, and has the forecasts of these rows too."""
    forecast = context.forecast
    wanted = dict.fromkeys((AUTO.id, *(row.result.id for row in rows if row)))
    if missing := [id for id in wanted if id not in {each.id for each in forecast.models}]:
        known = (*(row.result for row in ranking.rows), *forecast.results.values())
        settings = forecast.questions.settings
        more = make_forecast(context.record, missing, forecast.fitting, settings, progress, known)
        forecast = replace(forecast, models=(*forecast.models, *more.models))
    return replace(context, forecast=forecast, chosen=AUTO.id)


def _answers_of(context: ForecastContext, row: Row) -> Answers | None:
    model = context.forecast.find(row.result.id)
    return model.answers if model.id == row.result.id else None


def _comparison(context: ForecastContext, auto: Answers, leader: Row) -> tuple[Paragraph, ...]:
    theirs = _answers_of(context, leader)
    if theirs is None:
        return ()
    expected, ours = theirs.failures, auto.failures
    outside = not ours.low <= expected.value <= ours.high + 1
    counts_differ = outside or _apart(expected.value + _SLACK, ours.value + _SLACK)
    waits = [each.target.time for each in (theirs, auto) if each.target]
    waits_differ = bool(waits) and _apart(waits[0].value, waits[1].value)
    horizon = format_time(context.questions.horizon, context.record.unit)
    stance = "disagrees" if counts_differ or waits_differ else "agrees"
    text = sentences(
        f"{leader.result.name}, the best-ranked model, {stance} with {AUTO.name}"
        f"{' on the target' * (waits_differ and not counts_differ)}. It expects "
        f"{central(expected, 'count', 'failures')} in the next {horizon}, and {AUTO.name} "
        f"{central(ours, 'count')}{_factor(ours.value, expected.value) * counts_differ}.",
        f"It {_on_target(context, waits[0])}; {AUTO.name} {_on_target(context, waits[1])}."
        if waits_differ
        else "",
    )
    return (Paragraph(text, "plain" if stance == "agrees" else "caution"),)


def _apart(one: float, other: float) -> bool:
    return max(one, other) > _DISAGREE * min(one, other)


def _factor(ours: float, theirs: float) -> str:
    if min(ours, theirs) < _FEWEST_FOR_A_RATIO or math.isinf(max(ours, theirs)):
        return ""
    if ours > theirs:
        return f", {rough(ours / theirs)} times as many"
    return f", {1 - ours / theirs:.0%} fewer"


def _on_target(context: ForecastContext, wait: Estimate) -> str:
    if wait.value == 0:
        return "finds the target met"
    if math.isinf(wait.value):
        return "has no date for the target"
    return f"expects the target {time_ahead(context.record, wait)}"


def _faults_left(
    context: ForecastContext, auto: Answers, finite: Sequence[Row], leader: Row | None
) -> tuple[Paragraph, ...]:
    if auto.no_growth:
        return (Paragraph("Without evidence of growth, the faults left cannot be counted."),)
    counts = [(row, theirs.remaining) for row in finite if (theirs := _answers_of(context, row))]
    if not counts:
        none = "No ranked model finds a limit to the number of faults, so none counts those left."
        return (Paragraph(none),) if leader else ()
    found = context.record.failures
    views = [
        f"{faults_words(left, found)} by {r.result.name} (rank {r.rank})" for r, left in counts
    ]
    quoted = (float(central(left, "count").replace(",", "")) for _, left in counts)
    totals = [found + left for left in quoted]
    total = " to ".join(dict.fromkeys(f"{each:,.0f}" for each in (min(totals), max(totals))))
    rejected = all(r.result.goodness.test.rejects(context.ranking.significance) for r, _ in counts)
    ours = "cannot put a limit on them"
    if math.isfinite(auto.remaining.value):
        ours = f"puts them at {faults_words(auto.remaining, found)}"
    elif auto.failures.value > max(totals) - found + 1:
        ours = "expects more than that within the horizon alone"
    unlimited = leader is not None and math.isinf(leader.result.total_faults)
    text = sentences(
        f"Faults left, if one assumes that their number is finite: {listed(views)}.",
        f"At the best estimate{'s' * (len(counts) > 1)}, that makes {total} in all.",
        f"{AUTO.name} makes no such assumption, and {ours}.",
        "The best-ranked model finds no limit." * unlimited,
        "The fit test rejects the models quoted." * rejected,
    )
    return (Paragraph(text),)
