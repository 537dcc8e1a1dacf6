"""What the plots of data and models have in common."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.record import FailureRecord
from analysis.evaluation.result import ModelResult
from analysis.evaluation.settings import FEWEST_POINTS
from analysis.presentation.blocks import Marker, Plot, Series
from analysis.presentation.context import END_POINT, END_TIME, ViewContext
from analysis.presentation.dates import Calendar, time_label
from analysis.presentation.numbers import singular, with_unit
from analysis.presentation.phrases import sentences

_CURVE_POINTS = 200
_END_LABEL = "Estimation end"


def time_plot(
    context: ViewContext,
    title: str,
    y_label: str,
    series: Iterable[Series],
    y_range: tuple[float, float] | None = None,
    note: str = "",
) -> Plot:
    """A plot against time, with the end point's line and the prediction part shaded."""
    record = context.record
    markers, shaded = _end_line(context, record.ends, record.duration, END_TIME)
    plot = Plot(title, "", y_label, tuple(series), (), markers, shaded, y_range=y_range, note=note)
    return against_time(plot, record)


def against_time(plot: Plot, record: FailureRecord) -> Plot:
    """With an x axis of the record's time: dates, if it has them."""
    return replace(plot, x_label=time_label(record), x_calendar=Calendar.of(record))


def point_plot(
    context: ViewContext,
    title: str,
    y_label: str,
    series: Iterable[Series],
    y_range: tuple[float, float] | None = None,
    note: str = "",
) -> Plot:
    """As `time_plot`, against the data table's point numbers."""
    last = context.ranking.first - 1 + context.record.points
    markers, shaded = _end_line(context, context.point_numbers, last, END_POINT)
    plot = Plot(title, "", y_label, tuple(series), (), markers, shaded, y_range=y_range, note=note)
    return against_points(plot, context)


def against_points(plot: Plot, context: ViewContext) -> Plot:
    """With an x axis of point numbers: dates, for dated intervals of one length."""
    record, calendar = context.record, Calendar.of(context.record)
    if calendar is None or record.kind == "times" or np.unique(record.lengths[:-1]).size != 1:
        label = "Failure number" if record.kind == "times" else "Interval number"
        return replace(plot, x_label=label)
    # Equal intervals are themselves a unit of time.
    length = float(record.lengths[0])
    numbered = calendar.counted_from(-context.ranking.first * length, length)
    return replace(plot, x_label="Date", x_calendar=numbered)


def value_label(record: FailureRecord) -> str:
    if record.kind == "times":
        return with_unit("Time between failures", record.unit)
    return "Failures in the interval"


def rate_label(record: FailureRecord) -> str:
    return f"Failures per {singular(record.unit)}"


def point_values(record: FailureRecord) -> Floats:
    return record.lengths if record.kind == "times" else record.counts


def observed_points(context: ViewContext) -> Series:
    return Series("Observed", context.point_numbers, point_values(context.record), "points")


def observed_cumulative(record: FailureRecord) -> Series:
    if record.kind == "counts":
        return Series("Observed", record.ends, record.cumulative, "points")
    times = np.concatenate(([0.0], record.ends, [record.duration]))
    totals = np.concatenate(([0.0], record.cumulative, [record.failures]))
    return Series("Observed", times, totals, "steps")


def model_line(result: ModelResult, x: Floats, y: Floats) -> Series:
    return Series(result.name, x, y, "line" if x.size > 1 else "points", result.id)


def held_steps(label: str, edges: Floats, values: Floats, key: str = "data") -> Series:
    """One value between each pair of neighbouring edges."""
    return Series(label, edges, np.append(values, values[-1:]), "steps", key)


def level_line(label: str, x: Floats, level: float) -> Series:
    ends = np.concatenate((x[:1], x[-1:]))
    return Series(label, ends, np.full(ends.size, level), key="guide")


def curve_times(end: float) -> Floats:
    """Times from zero to `end`, closer together at the start, where curves bend the most."""
    return floats(end * np.linspace(0, 1, _CURVE_POINTS) ** 1.5)


def range_near_data(observed: Floats, series: Iterable[Series]) -> tuple[float, float] | None:
    """A range from zero that keeps the data legible, or None if no curve strays beyond it."""
    top = 1.5 * float(observed[np.isfinite(observed)].max(initial=0.0))
    return (0.0, top) if top > 0 and _strays(series, top) else None


def percent_range(series: Iterable[Series]) -> tuple[float, float] | None:
    return (-100.0, 100.0) if _strays(series, 100.0) else None


def path_plot(context: ViewContext, title: str, path: Series, note: str) -> Plot:
    """An estimate as the data arrive, on a scale that its wildest values do not flatten."""
    finite = np.pad(np.isfinite(path.y), 1)
    if (finite[1:-1] & ~finite[:-2] & ~finite[2:]).any():
        # A line would lose the values that have a gap on either side.
        path = replace(path, shape="points")
    y_range = _range_of_most(path.y[finite[1:-1]])
    note = sentences(note, "Some extreme values lie off the scale." if y_range else "")
    return point_plot(context, title, path.label, [path], y_range, note)


def uniform_plot(
    title: str, symbol: str, runs: Iterable[tuple[str, Floats, str]], note: str
) -> Plot:
    """The distribution of each run, a label with values and a key, beside the uniform one."""
    unit = floats([0, 1])
    series = [Series("Ideal", unit, unit, key="guide")]
    for label, values, key in runs:
        shares = np.append(np.linspace(0, 1, values.size + 1), 1.0)
        series.append(Series(label, np.sort(np.append(values, unit)), shares, "steps", key))
    y_label = f"Share with this {symbol} or less"
    return Plot(title, symbol, y_label, tuple(series), y_range=(0.0, 1.0), note=note)


def _strays(series: Iterable[Series], size: float) -> bool:
    return any((np.isfinite(each.y) & (np.abs(each.y) > size)).any() for each in series)


def _range_of_most(values: Floats) -> tuple[float, float] | None:
    if not values.size:
        return None
    low, high = np.sort(values)[[values.size // 5, -1 - values.size // 5]]
    margin = 2 * (high - low) or abs(high)
    kept = (low - margin <= values) & (values <= high + margin)
    kept[-1] = True
    least, most = float(values[kept].min()), float(values[kept].max())
    return (least, most) if least < most and not kept.all() else None


def _end_line(
    context: ViewContext, places: Floats, last: float, handle: str
) -> tuple[tuple[Marker, ...], tuple[tuple[float, float], ...]]:
    if context.record.points < FEWEST_POINTS:
        return (), ()
    place = float(places[context.ranking.end - 1])
    return (Marker("x", place, _END_LABEL, handle),), ((place, last),)
