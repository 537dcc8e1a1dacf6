"""Plots that carry the data on into the future."""

import math
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.forecasting.answers import Answers, Estimates
from analysis.presentation.blocks import Band, Marker, Plot, Series
from analysis.presentation.data import pooled_intensity
from analysis.presentation.dates import Calendar, date_after
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.wording import length_words, per_words, rate_unit, target_words
from analysis.presentation.numbers import with_unit
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import against_time, curve_times, observed_cumulative

_FARTHEST_SHOWN = 10.0
"""A plot looks at most this many times the data's duration ahead."""
_MEDIAN_COSTS = (
    "Each sample path has its own cheapest time, and the upright line is their median. The "
    "curve is their median cost, so it can be lowest elsewhere."
)


def answer_plot(context: ForecastContext, answers: Answers) -> Plot:
    return (intensity_plot if answers.target else failures_plot)(context, answers)


def failures_plot(context: ForecastContext, answers: Answers) -> Plot:
    record, further = context.record, answers.further_failures
    totals = Estimates(*(record.failures + v for v in (further.values, further.low, further.high)))
    line, band = _curve(context, record.duration + context.questions.near, totals)
    top = min(float(totals.high[-1]), 3 * float(totals.values[-1]))
    plot = Plot(
        "Failures to come",
        "",
        "Cumulative failures",
        (observed_cumulative(record), line),
        (band,),
        (Marker("x", record.duration, "Now"),),
        y_range=(0.0, top) if top < totals.high[-1] else None,
    )
    return against_time(plot, record)


@quiet
def intensity_plot(context: ForecastContext, answers: Answers) -> Plot:
    record, questions, project = context.record, context.questions, context.project
    per = rate_unit(project).length
    kept = _reach(context, 1.5 * questions.horizon)
    rates = answers.intensities
    rates = Estimates(rates.values * per, rates.low * per, rates.high * per)
    line, band = _curve(context, record.duration + questions.far[:kept], rates)
    observed = pooled_intensity(record)
    series = [replace(observed, y=observed.y * per), line]
    markers = [Marker("x", record.duration, "Now")]
    result = context.forecast.results.get(context.model.id)
    if result and result.process:
        times = curve_times(record.duration)[10:]
        series.append(Series("", times, result.process.intensity(times) * per, key=result.id))
    if target := (questions.target_intensity or 0.0) * per:
        markers.append(Marker("y", target, f"Target: {target_words(project)}"))
        markers.append(Marker("x", record.duration + questions.horizon, "Horizon"))
    # A band that dives by many powers of ten would flatten the rest.
    levels = np.concatenate((series[0].y, line.y, [target]))
    levels = levels[np.isfinite(levels) & (levels > 0)]
    log_y = bool(levels.size and (line.y > 0).all())
    dives = log_y and band.low.min() < levels.min() / 10
    plot = Plot(
        "Failure intensity",
        "",
        f"Failures {per_words(project)}",
        tuple(series),
        (band,),
        tuple(markers),
        log_y=log_y,
        y_range=(levels.min() / 10, 2 * max(levels.max(), band.high[0])) if dives else None,
    )
    return against_time(plot, record)


def reliability_plot(context: ForecastContext, answers: Answers) -> Plot:
    questions, target = context.questions, context.questions.settings.target
    line, band = _curve(context, questions.missions, answers.reliabilities)
    markers = [Marker("x", questions.mission_time, "Mission")]
    if target and target.kind == "reliability":
        markers.append(Marker("y", target.value, "Target"))
    return Plot(
        "Reliability of a mission that starts now",
        with_unit("Mission time", context.record.unit),
        "Chance of no failure",
        (line,),
        (band,),
        tuple(markers),
        y_range=(0.0, 1.0),
    )


def cost_plot(context: ForecastContext, answers: Answers) -> Plot:
    assert answers.costs
    wait, unit = answers.costs.time.value, context.record.unit
    times = context.questions.far[: _reach(context, 2.5 * wait)]
    line, band = _curve(context, times, answers.cost_curve)
    label = "Cheapest"
    if calendar := Calendar.of(context.record):
        label += f", {date_after(context.record, wait)}"
        calendar = calendar.counted_from(context.record.duration)
    return Plot(
        "Cost of each release time",
        "Release date" if calendar else with_unit("Further test time", unit),
        "Expected cost from now on",
        (line,),
        (band,),
        (Marker("x", wait, label),) if wait <= times[-1] else (),
        note=sentences(
            "Testing, its fixes, and the failures of "
            f"{length_words(context.project, 'field_time')} in the field.",
            "" if answers.reader.samples.best else _MEDIAN_COSTS,
        ),
        x_calendar=calendar,
    )


def _reach(context: ForecastContext, time: float) -> int:
    """The number of `far` times needed to cover both `time` and the horizon."""
    time = time if math.isfinite(time) else 0.0
    shown = max(min(time, _FARTHEST_SHOWN * context.record.duration), context.questions.horizon)
    return int(np.searchsorted(context.questions.far, shown)) + 1


def _curve(context: ForecastContext, x: Floats, estimates: Estimates) -> tuple[Series, Band]:
    y, low, high = (floats(v[: x.size]) for v in (estimates.values, estimates.low, estimates.high))
    key = context.model.id
    return Series(context.model.name, x, y, key=key), Band(context.interval_name, x, low, high, key)
