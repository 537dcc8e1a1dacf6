"""Plots that carry the data on into the future."""

import math

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.forecasting.answers import Answers, Estimates
from analysis.forecasting.catalog import AUTO
from analysis.presentation.blocks import Band, Marker, Plot, Series
from analysis.presentation.data import observed_intensity
from analysis.presentation.forecast.scene import ForecastScene
from analysis.presentation.forecast.wording import date_after, is_dated
from analysis.presentation.numbers import format_time, with_unit
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import curve_times, observed_cumulative, rate_label

_FARTHEST_SHOWN = 10.0
"""In durations of the data, which must stay visible."""
_MEDIAN_COSTS = (
    "Each plausible future has its own cheapest time, and the upright line is their median. The "
    "curve is their median cost, so it can be lowest elsewhere."
)


def failures_plot(scene: ForecastScene, answers: Answers) -> Plot:
    record, further = scene.record, answers.further_failures
    totals = Estimates(*(record.failures + v for v in (further.values, further.low, further.high)))
    line, band = _curve(scene, record.duration + scene.questions.near, totals)
    top = min(float(totals.high[-1]), 3 * float(totals.values[-1]))
    return Plot(
        "Failures to come",
        with_unit("Time", record.unit),
        "Cumulative failures",
        (observed_cumulative(record), line),
        (band,),
        (_now(scene),),
        y_range=(0.0, top) if top < totals.high[-1] else None,
    )


@quiet
def intensity_plot(scene: ForecastScene, answers: Answers) -> Plot:
    record, questions = scene.record, scene.questions
    wait = answers.target.time.value if answers.target else 0.0
    kept = _reach(scene, 1.5 * wait if math.isfinite(wait) else record.duration)
    line, band = _curve(scene, record.duration + questions.far[:kept], answers.intensities)
    series, markers = [observed_intensity(record), line], [_now(scene)]
    result = scene.forecast.results.get(scene.model.id)
    if result and result.process:
        times = curve_times(record.duration)[10:]
        series.append(Series("", times, result.process.intensity(times), key=result.id))
    if target := questions.target_intensity:
        markers.append(Marker("y", target, "Target"))
        if 0 < wait <= questions.far[kept - 1]:
            markers.append(Marker("x", record.duration + wait, _dated(scene, "Reached", wait)))
    # A band that dives by many powers of ten would flatten the rest.
    levels = np.concatenate((series[0].y, line.y, [target or 0.0]))
    levels = levels[np.isfinite(levels) & (levels > 0)]
    log_y = bool(levels.size and (line.y > 0).all())
    dives = log_y and band.low.min() < levels.min() / 10
    return Plot(
        "Failure intensity",
        with_unit("Time", record.unit),
        rate_label(record),
        tuple(series),
        (band,),
        tuple(markers),
        log_y=log_y,
        y_range=(levels.min() / 10, 2 * max(levels.max(), band.high[0])) if dives else None,
    )


def reliability_plot(scene: ForecastScene, answers: Answers) -> Plot:
    questions, target = scene.questions, scene.questions.settings.target
    line, band = _curve(scene, questions.missions, answers.reliabilities)
    markers = [Marker("x", questions.mission_time, "Mission")]
    if target and target.kind == "reliability":
        markers.append(Marker("y", target.value, "Target"))
    return Plot(
        "Reliability of a mission that starts now",
        with_unit("Mission time", scene.record.unit),
        "Chance of no failure",
        (line,),
        (band,),
        tuple(markers),
        y_range=(0.0, 1.0),
    )


def cost_plot(scene: ForecastScene, answers: Answers) -> Plot:
    assert answers.costs
    wait, unit = answers.costs.time.value, scene.record.unit
    times = scene.questions.far[: _reach(scene, 2.5 * wait)]
    line, band = _curve(scene, times, answers.cost_curve)
    return Plot(
        "Cost of each release time",
        with_unit("Further test time", unit),
        "Expected cost from now on",
        (line,),
        (band,),
        (Marker("x", wait, _dated(scene, "Cheapest", wait)),) if wait <= times[-1] else (),
        note=sentences(
            "Testing, its fixes, and the failures of "
            f"{format_time(scene.questions.field_time, unit)} in the field.",
            _MEDIAN_COSTS if scene.model.id == AUTO.id else "",
        ),
    )


def _reach(scene: ForecastScene, time: float) -> int:
    """How many of the far times it takes to pass this one, and the horizon."""
    shown = max(min(time, _FARTHEST_SHOWN * scene.record.duration), scene.questions.horizon)
    return int(np.searchsorted(scene.questions.far, shown)) + 1


def _curve(scene: ForecastScene, x: Floats, estimates: Estimates) -> tuple[Series, Band]:
    y, low, high = (floats(v[: x.size]) for v in (estimates.values, estimates.low, estimates.high))
    key = scene.model.id
    return Series(scene.model.name, x, y, key=key), Band(scene.interval_name, x, low, high, key)


def _now(scene: ForecastScene) -> Marker:
    return Marker("x", scene.record.duration, _dated(scene, "Now", 0.0))


def _dated(scene: ForecastScene, label: str, ahead: float) -> str:
    return f"{label}, {date_after(scene.record, ahead)}" if is_dated(scene.record) else label
