"""What should make the reader doubt a forecast."""

import math

import numpy as np

from analysis.arrays import floats
from analysis.data.record import FailureRecord
from analysis.data.trend import trend_test
from analysis.forecasting.answers import Answers
from analysis.forecasting.auto.growth import Growth
from analysis.forecasting.catalog import AUTO
from analysis.presentation.data import recent_turn, since_words
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.phrases import sentences
from analysis.presentation.precision import rough_time
from analysis.wording import counted

ENOUGH_FAILURES = 20
ENOUGH_POINTS = 8
_WORSENING = "The data show no reliability growth: overall, failures have come faster."


def doubts(context: ForecastContext, answers: Answers) -> str:
    return sentences(
        too_few(context),
        _growth(context, answers.growth) if answers.growth else _trend(context),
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


def _growth(context: ForecastContext, growth: Growth) -> str:
    record, significance = context.record, context.ranking.significance
    laplace = trend_test(record, significance).verdict
    if growth.since is None:
        found = "The data show no reliability growth beyond what chance and bursts explain."
        found = _WORSENING if laplace == "decay" else found
        return sentences(found, _what_would_show_growth(growth, record))
    if laplace == "growth":
        return recent_turn(record, laplace, significance)
    if not growth.since:
        return "The evidence of growth is slight."
    fall = since_words(record, growth.since)
    return f"The evidence of growth is only the fall {fall}, not the whole history."


def _what_would_show_growth(growth: Growth, record: FailureRecord) -> str:
    if math.isinf(growth.quiet_time):
        return "It would take many more failures, and then fewer, to show any."
    waits = floats([growth.quiet_time, growth.halved_time])
    if record.kind == "counts":
        # Weekly counts say nothing until the week is over.
        usual = np.median(record.lengths)
        waits = np.ceil(np.round(waits / usual, 6)) * usual
    quiet, slower = (rough_time(float(each), record.unit) for each in waits)
    halved = f", or {slower} at half the average rate so far," * bool(
        waits[0] < waits[1] < math.inf
    )
    return f"About {quiet} more without a failure{halved} would show it."


def _trend(context: ForecastContext) -> str:
    significance = context.ranking.significance
    verdict = trend_test(context.record, significance).verdict
    turn = recent_turn(context.record, verdict, significance)
    if verdict == "decay":
        found = _WORSENING
    elif verdict == "stable":
        found = "Overall, the data show no reliability growth beyond what chance explains."
    else:
        return turn
    return sentences(found, turn or "Do not count on further testing to lower the rate.")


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
