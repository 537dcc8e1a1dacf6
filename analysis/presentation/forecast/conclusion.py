"""The forecast in a few sentences, for a reader who will see nothing else."""

import math

from analysis.forecasting.answers import Answers, TargetAnswers
from analysis.forecasting.catalog import AUTO
from analysis.presentation.blocks import Paragraph, cautions
from analysis.presentation.dates import Calendar, date_after, is_remote
from analysis.presentation.forecast import wording
from analysis.presentation.forecast.cautions import doubts, too_few
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.phrases import sentences
from analysis.presentation.precision import chance, format_estimate, rough_time


def forecast_conclusion(context: ForecastContext) -> tuple[Paragraph, ...]:
    """The headline, the figures behind it, and whatever should make the reader doubt it."""
    answers, model = context.answers, context.model
    refused = wording.refusal_words(context.project)
    if answers is None:
        reason = f"{model.name} has no fit to these data, so it gives no forecast."
        return cautions(sentences(reason, model.note, too_few(context), refused))
    headline, rest = _future(context, answers), ""
    if answers.target:
        headline, rest = _verdict(context, answers.target), headline
    if model.id != AUTO.id:
        headline = f"By {model.name} alone: {headline}"
    return (
        Paragraph(headline, "headline"),
        Paragraph(sentences(_present(context, answers), rest, _costs(context, answers))),
        *cautions(sentences(refused, doubts(context, answers))),
    )


def _verdict(context: ForecastContext, reached: TargetAnswers) -> str:
    """It is "met" or "not met" only where the present interval lies wholly on one side."""
    project, now = context.project, reached.chance_met
    tail = (1 - project.forecast.level) / 2
    if now > 0.5:
        state = "is met" if now >= 1 - tail else "may be met"
    else:
        state = "is not met" if now <= tail else "is probably not met"
    day = wording.horizon_date(project)
    then = f"on {day}" if day else f"after another {wording.length_words(project, 'horizon')}"
    return (
        f"The target of {wording.target_words(project)} {state}: the chance is {chance(now)} now, "
        f"and {chance(reached.chance_at_horizon)} {then}."
    )


def _future(context: ForecastContext, answers: Answers) -> str:
    when, count = wording.horizon_words(context.project), answers.failures
    if math.isinf(count.value):
        return f"The failures {when} are unbounded under this model."
    text = format_estimate(
        count.value, count.low, count.high, "count", "failures", context.interval_name
    )
    return f"Expect {text} {when}."


def _present(context: ForecastContext, answers: Answers) -> str:
    """In the terms and the unit of the target."""
    project, target = context.project, context.project.forecast.target
    if math.isinf(answers.mtbf.value):
        return f"The {context.model.name} forecast expects no further failure."
    if target and target.kind == "intensity":
        rate = wording.scaled(answers.intensity, wording.rate_unit(project).length)
        per = wording.per_words(project)
        return f"Failures {per} are now {format_estimate(rate.value, rate.low, rate.high)}."
    if target and target.kind == "reliability":
        odds, mission = answers.reliability, wording.length_words(project, "mission_time")
        figure = format_estimate(odds.value, odds.low, odds.high, "chance")
        return f"The reliability over {mission} is now {figure}."
    unit = wording.mtbf_unit(project)
    mtbf = wording.scaled(answers.mtbf, 1 / unit.length)
    time = format_estimate(mtbf.value, mtbf.low, mtbf.high, unit=unit.unit or "time units")
    return f"The mean time between failures (MTBF) is now {time}."


def _costs(context: ForecastContext, answers: Answers) -> str:
    if answers.costs is None:
        return ""
    time, record = answers.costs.time, context.record
    if math.isinf(time.value):
        return "No release time of lowest cost can be given."
    if time.value > 0:
        unit = record.unit or "time units"
        wait = format_estimate(time.value, time.low, time.high, unit=unit)
        dated = Calendar.of(record) and not is_remote(record, time.value)
        day = f", around {date_after(record, time.value)}" if dated else ""
        return f"Costs are lowest with a release in {wait}{day}."
    more = "more testing"
    if math.isfinite(time.high):
        more = f"up to {rough_time(time.high, record.unit)} {more}"
    return f"Costs are lowest with a release now{f', though {more} might pay' * (time.high > 0)}."
