"""The forecast in a few sentences, for a reader who will see nothing else."""

import math

from analysis.data.trend import trend_test
from analysis.forecasting.answers import Answers, Estimate
from analysis.presentation.blocks import Paragraph
from analysis.presentation.data import recent_turn
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.wording import (
    chance,
    date_after,
    is_dated,
    rough,
    rough_time,
    span,
    target_words,
)
from analysis.presentation.numbers import format_time
from analysis.presentation.phrases import sentences
from analysis.wording import counted

ENOUGH_FAILURES = 20
ENOUGH_POINTS = 8


def forecast_conclusion(context: ForecastContext) -> tuple[Paragraph, ...]:
    """The answer, then whatever should make the reader doubt it."""
    answers = context.answers
    if answers is None:
        reason = f"{context.model.name} has no fit to these data, so it gives no forecast."
        return (Paragraph(sentences(reason, context.model.note, _too_few(context)), "caution"),)
    lead, *rest = filter(
        None, (part(context, answers) for part in (_target, _present, _future, _costs))
    )
    doubts = sentences(
        _too_few(context),
        _no_growth(context),
        _no_fit(context),
        _too_far(context, answers),
        _bound(context),
    )
    cautions = [Paragraph(doubts, "caution")] if doubts else []
    return Paragraph(lead, "conclusion"), *cautions, Paragraph(sentences(*rest))


def _present(context: ForecastContext, answers: Answers) -> str:
    mtbf, pace = answers.mtbf, "expects no further failure"
    if math.isfinite(mtbf.value):
        time = rough_time(mtbf.value, context.record.unit)
        pace = f"puts the present mean time between failures (MTBF) at {time}"
    return f"The {context.model.name} forecast {pace} ({context.interval_name}: {span(mtbf)})."


def _future(context: ForecastContext, answers: Answers) -> str:
    def count(estimate: Estimate) -> str:
        if math.isinf(estimate.value):
            return "unbounded under this model"
        return f"{rough(estimate.value)} ({span(estimate)})"

    horizon = format_time(context.questions.horizon, context.record.unit)
    return (
        f"Failures expected in the next {horizon}: {count(answers.failures)}. "
        f"Faults remaining: {count(answers.remaining)}."
    )


def _target(context: ForecastContext, answers: Answers) -> str:
    if answers.target is None:
        return ""
    time, failures = answers.target.time, answers.target.failures
    target = f"The target of {target_words(context.questions)}"
    met = f"the chance that it is met now is {chance(answers.target.chance_met)}"
    if time.high == 0:
        return f"{target} is met: {met}."
    if time.value == 0:
        unsure = f"{target} appears to be met, but that is not certain: {met}."
        if math.isinf(time.high):
            return f"{unsure} If it is not, it may never be reached."
        return f"{unsure} It could take up to {rough_time(time.high, context.record.unit)} more."
    if math.isinf(time.value):
        soonest = f", and at best after {rough_time(time.low, context.record.unit)} more"
        return (
            f"{target} is not met, and on the present trend it never will be."
            if math.isinf(time.low)
            else f"{target} is probably not met: on the present trend it will most likely never "
            f"be reached{soonest if time.low else f', though {met}'}."
        )
    state = "is not met yet" if time.low > 0 else f"is probably not met yet ({met})"
    reaching = "Reaching it should take"
    if trend_test(context.record, context.ranking.significance).verdict != "growth":
        reaching = "The data do not show that more testing will reach it; if it does, that takes"
    found = counted(float(f"{failures.value:.2g}"), "further failure")
    return f"{target} {state}. {reaching} {_wait(context, time)}, with about {found} on the way."


def _wait(context: ForecastContext, time: Estimate) -> str:
    record = context.record
    text = f"about {rough_time(time.value, record.unit)} more testing"
    if not is_dated(record):
        return f"{text} ({context.interval_name}: {span(time)})"
    dates = f"{date_after(record, time.low)} to {date_after(record, time.high)}"
    return f"{text}, until {date_after(record, time.value)} ({context.interval_name}: {dates})"


def _costs(context: ForecastContext, answers: Answers) -> str:
    if answers.costs is None:
        return ""
    time = answers.costs.time
    if time.value > 0:
        return f"Costs are lowest after {_wait(context, time)}."
    doubt = f", though up to {rough_time(time.high, context.record.unit)} more testing might pay"
    return f"Costs are lowest with a release now{doubt if time.high else ''}."


def _too_few(context: ForecastContext) -> str:
    record = context.record
    if record.failures >= ENOUGH_FAILURES and record.points >= ENOUGH_POINTS:
        return ""
    few_failures = record.failures < ENOUGH_FAILURES
    had = (
        counted(record.failures, "failure") if few_failures else counted(record.points, "interval")
    )
    return (
        f"The data are too few for a dependable forecast: {had}, where "
        f"{ENOUGH_FAILURES if few_failures else ENOUGH_POINTS} or more are needed."
    )


def _no_growth(context: ForecastContext) -> str:
    significance = context.ranking.significance
    verdict = trend_test(context.record, significance).verdict
    turn = recent_turn(context.record, verdict, significance)
    if verdict == "decay":
        found = "The data show no reliability growth: overall, failures have come faster."
    elif verdict == "stable":
        found = "Overall, the data show no reliability growth beyond what chance explains."
    else:
        return turn
    return sentences(found, turn or "Do not count on further testing to lower the rate.")


def _no_fit(context: ForecastContext) -> str:
    significance, model = context.ranking.significance, context.model
    rejected = {
        id: result.goodness.test.rejects(significance)
        for id, result in context.forecast.results.items()
        if result.usable
    }
    if len(rejected) > 1 and all(rejected.values()):
        return (
            f"The data fit no model: all {len(rejected)} tried fail the goodness-of-fit test, so "
            "treat the figures as rough."
        )
    if rejected.get(model.id):
        return (
            f"The data do not fit {model.name}, so its intervals are likely to be too narrow. "
            "Auto allows for that."
        )
    return ""


def _too_far(context: ForecastContext, answers: Answers) -> str:
    reaches = [context.questions.horizon]
    reaches += [each.time.value for each in (answers.target, answers.costs) if each]
    if any(context.record.duration < reach < math.inf for reach in reaches):
        return "This looks further ahead than the data look back, where models differ widely."
    return ""


def _bound(context: ForecastContext) -> str:
    return "" if context.model.ensemble else context.model.note
