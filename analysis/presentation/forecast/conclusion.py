"""The forecast in a few sentences, for a reader who will see nothing else."""

import math

from analysis.forecasting.answers import Answers, TargetAnswers
from analysis.forecasting.catalog import AUTO
from analysis.presentation.blocks import Paragraph
from analysis.presentation.estimates import central
from analysis.presentation.forecast.cautions import cautions, too_few
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.wording import target_words, wait_words
from analysis.presentation.numbers import format_time, singular
from analysis.presentation.phrases import sentences
from analysis.presentation.precision import chance, format_estimate, rough_time


def forecast_conclusion(context: ForecastContext) -> tuple[Paragraph, ...]:
    """The answer, whatever should make the reader doubt it, and the figures behind it."""
    answers, model = context.answers, context.model
    if answers is None:
        reason = f"{model.name} has no fit to these data, so it gives no forecast."
        return (Paragraph(sentences(reason, model.note, too_few(context)), "caution"),)
    headline, rest = _future(context, answers), ""
    if answers.target:
        headline, rest = _verdict(context, answers, answers.target), headline
    if model.id != AUTO.id:
        headline = f"By {model.name} alone: {headline}"
    doubts = cautions(context, answers)
    figures = (part(context, answers) for part in (_present, _on_the_way, _costs))
    return (
        Paragraph(headline, "headline"),
        *([Paragraph(doubts, "caution")] if doubts else []),
        Paragraph(sentences(*figures, rest)),
    )


def _verdict(context: ForecastContext, answers: Answers, reached: TargetAnswers) -> str:
    target, time = f"The target of {target_words(context.questions)}", reached.time
    odds = f"the chance that it is met now is {chance(reached.chance_met)}"
    if time.high == 0:
        return f"{target} is met: {odds}."
    if time.value == 0:
        return f"{target} may be met, but that is not certain: {odds}."
    state = f"{target} is {'not' if time.low else 'probably not'} met"
    if answers.no_growth:
        return f"{state}. There is no date for it, as the data show no clear growth."
    if math.isinf(time.value) and answers.growth:
        return f"{state}. There is no date for it, as the failure rate may level off above it."
    if math.isinf(time.value):
        return f"{state}, and on the present trend it will most likely never be."
    when = wait_words(context.record, time, context.interval_name)
    if time.value > context.record.duration:
        return f"{state}, and is far off. At a guess, it is reached {when}."
    return f"{state} yet. Expect it {when}."


def _future(context: ForecastContext, answers: Answers) -> str:
    horizon, count = format_time(context.questions.horizon, context.record.unit), answers.failures
    text = format_estimate(
        count.value, count.low, count.high, "count", "failures", context.interval_name
    )
    if math.isinf(count.value):
        return f"The failures in the next {horizon} are unbounded under this model."
    return f"In the next {horizon}, expect {text}."


def _present(context: ForecastContext, answers: Answers) -> str:
    mtbf, name = answers.mtbf, context.model.name
    if math.isinf(mtbf.value):
        return f"The {name} forecast expects no further failure."
    unit = context.record.unit or "time units"
    time = format_estimate(mtbf.value, mtbf.low, mtbf.high, unit=unit)
    return sentences(
        f"The {name} forecast puts the present mean time between failures (MTBF) at {time}.",
        _in_terms_of_the_target(context, answers),
    )


def _in_terms_of_the_target(context: ForecastContext, answers: Answers) -> str:
    target, unit = context.questions.settings.target, context.record.unit
    if target is None or target.kind == "mtbf":
        return ""
    if target.kind == "intensity":
        rate = answers.intensity
        figure = format_estimate(rate.value, rate.low, rate.high)
        return f"In failures per {singular(unit)}, that is {figure}."
    odds = answers.reliability
    figure = format_estimate(odds.value, odds.low, odds.high, "chance")
    return f"The reliability over {format_time(context.questions.mission_time, unit)} is {figure}."


def _on_the_way(context: ForecastContext, answers: Answers) -> str:
    if answers.target is None or answers.target.time.high == 0:
        return ""
    time, unit = answers.target.time, context.record.unit
    if time.value == 0:
        if math.isinf(time.high):
            return "If the target is not met, there is no saying when it will be."
        return f"If the target is not met, it could take up to {rough_time(time.high, unit)} more."
    met = answers.target.chance_met
    odds = f"The chance that the target is met already is {chance(met)}." * (time.low == 0)
    if math.isinf(time.value):
        soonest = 0 < time.low < math.inf
        return f"At best it takes {rough_time(time.low, unit)} more." if soonest else odds
    return sentences(
        odds,
        f"Reaching the target takes about {central(time, unit=unit or 'time units')} of testing, "
        f"with about {central(answers.target.failures, 'count', 'failures')} on the way.",
    )


def _costs(context: ForecastContext, answers: Answers) -> str:
    if answers.costs is None:
        return ""
    time = answers.costs.time
    if math.isinf(time.value):
        return "No release time of lowest cost can be given."
    if time.value > 0:
        when = wait_words(context.record, time, context.interval_name)
        return f"Costs are lowest with a release {when}."
    more = "more testing"
    if math.isfinite(time.high):
        more = f"up to {rough_time(time.high, context.record.unit)} {more}"
    return f"Costs are lowest with a release now{f', though {more} might pay' * (time.high > 0)}."
