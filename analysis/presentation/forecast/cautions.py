"""What should make the reader doubt a forecast."""

import math

import numpy as np

from analysis.arrays import floats
from analysis.data.record import FailureRecord
from analysis.forecasting.answers import Answers
from analysis.forecasting.auto.growth import Growth
from analysis.forecasting.catalog import AUTO
from analysis.presentation.data import trend_verdict
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.phrases import sentences
from analysis.presentation.precision import rough_time
from analysis.wording import counted

ENOUGH_FAILURES = 20
ENOUGH_POINTS = 8


def doubts(context: ForecastContext, answers: Answers) -> str:
    return sentences(
        too_few(context),
        _trend(context, answers.growth),
        "" if context.model.id == AUTO.id else _no_fit(context),
        _too_far(context, answers),
        "" if context.model.ensemble else context.model.note,
    )


def too_few(context: ForecastContext) -> str:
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


def _trend(context: ForecastContext, growth: Growth | None) -> str:
    """The data's own verdict on the trend, unless that is clear growth."""
    trend = trend_verdict(context.record, context.ranking.significance)
    return sentences(
        trend.text * (trend.tone == "caution"),
        _what_would_show_growth(growth, context.record) if growth and not growth.evident else "",
    )


def _what_would_show_growth(growth: Growth, record: FailureRecord) -> str:
    if math.isinf(growth.quiet_time):
        return "It would take many more failures, and then fewer, to show growth."
    waits = floats([growth.quiet_time, growth.halved_time])
    if record.kind == "counts":
        # Weekly counts say nothing until the week is over.
        usual = np.median(record.lengths)
        waits = np.ceil(np.round(waits / usual, 6)) * usual
    quiet, slower = (rough_time(float(each), record.unit) for each in waits)
    halved = f", or {slower} at half the average rate so far," * bool(
        waits[0] < waits[1] < math.inf
    )
    return f"About {quiet} more without a failure{halved} would show growth."


def _no_fit(context: ForecastContext) -> str:
    model, results = context.model, context.forecast.results
    rejected = {id: context.rejects(each) for id, each in results.items() if each.usable}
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
    reaches = context.questions.horizon, answers.costs.time.value if answers.costs else 0.0
    if any(context.record.duration < reach < math.inf for reach in reaches):
        return "This looks further ahead than the data look back, where models differ widely."
    return ""
