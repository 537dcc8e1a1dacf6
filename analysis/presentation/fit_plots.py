"""The data beside the models fitted to them."""

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.core.history import History
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.evaluation.result import ModelResult
from analysis.forecasting.questions import Questions
from analysis.presentation.blocks import Plot, Series
from analysis.presentation.context import ViewContext
from analysis.presentation.data import observed_intensity
from analysis.presentation.numbers import format_time, with_unit
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import (
    curve_times,
    held_steps,
    level_line,
    model_line,
    observed_cumulative,
    observed_points,
    point_plot,
    point_values,
    range_near_data,
    rate_label,
    time_plot,
    value_label,
)
from analysis.wording import listed

_CUMULATIVE = "Cumulative failures"
_FAR_OFF = 0.3
_WHOLE_RANGE = "Each model is fitted to the whole range."


def fitted_to_end_plot(context: ViewContext) -> Plot:
    record, end = context.record, context.ranking.end
    curves = [
        model_line(result, *_curve(process, record, end))
        for result in context.shown_results
        if (process := result.process_at(end))
    ]
    note = sentences(
        "Fitted once, to the data before the line, then projected. The ranking refits as it goes.",
        not_drawn(context, curves),
        _missing_the_total(context, curves, end),
    )
    title = f"Cumulative failures, fitted up to point {context.end_point:,}"
    y_range = range_near_data(record.cumulative, curves)
    return time_plot(
        context, title, _CUMULATIVE, [observed_cumulative(record), *curves], y_range, note
    )


def fitted_cumulative_plot(context: ViewContext) -> Plot:
    record = context.record
    curves = [model_line(result, *fitted_curve(result)) for result in context.shown_results]
    series = [observed_cumulative(record), *curves]
    y_range = range_near_data(record.cumulative, curves)
    title = "Cumulative failures, fitted to the whole range"
    note = _missing_the_total(context, curves, record.points)
    return time_plot(context, title, _CUMULATIVE, series, y_range, note)


def _missing_the_total(context: ViewContext, curves: list[Series], end: int) -> str:
    """Without a word, a leading model whose curve is far from its own data looks like a fault."""
    record = context.record
    if record.kind != "times" or not end:
        return ""
    on_gaps = {r.id for r in context.shown_results if r.process and r.process.depends_on_history}
    names = [
        curve.label
        for curve in curves
        if curve.key in on_gaps
        and abs(np.interp(record.ends[end - 1], curve.x, curve.y) - end) > _FAR_OFF * end
    ]
    if not names:
        return ""
    return (
        f"{listed(names, most=2)}: fitted gap by gap, so uneven gaps pull the curve off the total."
    )


def fitted_curve(result: ModelResult) -> tuple[Floats, Floats]:
    if result.process is None:
        return result.record.ends, result.fitted_cumulative
    return _curve(result.process, result.record, result.record.points)


def fitted_points_plot(context: ViewContext) -> Plot:
    record, numbers = context.record, context.point_numbers
    curves = [model_line(result, numbers, result.fitted.centre) for result in context.shown_results]
    if record.kind == "times":
        title, drawn = "Time between failures", "median gap: half the gaps should lie above it"
    else:
        title, drawn = "Failures per interval", "expected count"
    note = f"{_WHOLE_RANGE} Its line is the {drawn}."
    y_range = range_near_data(point_values(record), curves)
    series = [observed_points(context), *curves]
    return point_plot(context, f"{title}, fitted", value_label(record), series, y_range, note)


def intensity_plot(context: ViewContext) -> Plot:
    observed = observed_intensity(context.record)
    curves = [curve for result in context.shown_results if (curve := _intensity(result))]
    note = sentences(_WHOLE_RANGE, not_drawn(context, curves))
    y_range = range_near_data(observed.y, curves)
    series = [observed, *curves]
    return time_plot(
        context, "Failure intensity", rate_label(context.record), series, y_range, note
    )


@quiet
def reliability_growth_plot(context: ViewContext) -> Plot:
    record, mission = context.record, _mission_time(context)
    times = np.append(0.0, record.ends)
    then = History(times, np.append(0.0, record.cumulative), times)
    curves = [
        model_line(result, times, process.reliability(then, floats(mission)))
        for result in context.shown_results
        if (process := result.process)
    ]
    note = sentences(
        "The chance of running that long without a failure, had testing stopped at each time.",
        _WHOLE_RANGE,
        not_drawn(context, curves),
    )
    title = f"Reliability over a mission of {format_time(mission, record.unit)}"
    return time_plot(context, title, "Reliability", curves, (0.0, 1.0), note)


@quiet
def reliability_now_plot(context: ViewContext) -> Plot:
    record = context.record
    recent = max(record.points // 5, 1)
    recent_gap = (record.lengths[-recent:].sum() + record.tail) / max(
        record.counts[-recent:].sum(), 1
    )
    missions = curve_times(4 * max(recent_gap, _mean_gap(record)))
    now = History(*map(floats, (record.duration, record.failures, record.ends[-1])))
    curves = [
        model_line(result, missions, process.reliability(now, missions))
        for result in context.shown_results
        if (process := result.process)
    ]
    note = sentences(
        "The chance of no failure in a further stretch of each length, at the best estimates.",
        not_drawn(context, curves),
    )
    x_label = with_unit("Mission time", record.unit)
    title = "Reliability from the end of the data"
    return Plot(title, x_label, "Reliability", tuple(curves), y_range=(0.0, 1.0), note=note)


def residuals_plot(context: ViewContext) -> Plot:
    numbers, observed = context.point_numbers, context.record.cumulative
    curves = [
        model_line(result, numbers, observed - result.fitted_cumulative)
        for result in context.shown_results
    ]
    note = f"{_WHOLE_RANGE} Above zero, more failures had come than its curve allows."
    series = [level_line("", numbers, 0.0), *curves]
    return point_plot(context, "Residuals", "Observed minus fitted failures", series, note=note)


def not_drawn(context: ViewContext, curves: list[Series]) -> str:
    keys = {curve.key for curve in curves}
    names = [result.name for result in context.shown_results if result.id not in keys]
    return f"No such curve exists for {listed(names, most=3)}." if names else ""


@quiet
def _curve(process: CountingProcess, record: FailureRecord, end: int) -> tuple[Floats, Floats]:
    if process.model.has_rate:
        times = curve_times(record.duration)
        return times, process.mean(times)
    totals = process.fitted_cumulative(record)[:end]
    if end < record.points:
        totals = np.append(totals, process.projected_cumulative(record, end))
    return record.ends, totals


@quiet
def _intensity(result: ModelResult) -> Series | None:
    record, process = result.record, result.process
    if process and not process.depends_on_history:
        times = curve_times(record.duration)[1:]
        return model_line(result, times, process.intensity(times))
    edges = np.append(0.0, record.ends)
    if record.kind == "counts":
        return held_steps(result.name, edges, result.fitted.centre / record.lengths, result.id)
    if process is None:
        return None
    hazard = process.next_gap(edges, np.append(0.0, record.cumulative)).log_hazard(0.0)
    return held_steps(result.name, np.append(edges, record.duration), np.exp(hazard), result.id)


def _mean_gap(record: FailureRecord) -> float:
    return record.duration / max(record.failures, 1) or 1.0


def _mission_time(context: ViewContext) -> float:
    """The forecast's, so that the two tabs agree."""
    try:
        return Questions.of(context.record, context.project.forecast).mission_time
    except InputError:
        return _mean_gap(context.record)
