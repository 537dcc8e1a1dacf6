"""The data on their own, and their trend."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.cleanup import pauses_in_testing
from analysis.data.growth_shape import growth_shape
from analysis.data.record import FailureRecord
from analysis.data.trend import (
    FEWEST_FAILURES,
    Verdict,
    laplace_factors,
    laplace_threshold,
    running_mean,
    trend_test,
)
from analysis.forecasting.auto.growth import Growth
from analysis.forecasting.auto.periods import periods_of
from analysis.models.catalog import MODELS
from analysis.presentation.blocks import Column, Paragraph, Plot, Series, Table
from analysis.presentation.columns import time_column
from analysis.presentation.context import ViewContext
from analysis.presentation.dates import Calendar, point_times
from analysis.presentation.numbers import format_number, format_time, with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import (
    held_steps,
    level_line,
    observed_cumulative,
    observed_points,
    point_plot,
    rate_label,
    time_plot,
    value_label,
)
from analysis.presentation.precision import rough_time
from analysis.wording import counted

_FEWEST_RECENT_POINTS = 8
_TRENDS = {
    "growth": "Reliability is growing: failures are becoming rarer",
    "decay": "Reliability is getting worse: failures are coming more often",
    "stable": "The data show no clear trend",
}
_WHOLE_TRENDS = {"decay": "they have come more often", "stable": "there is no clear trend"}


def data_summary(record: FailureRecord) -> Paragraph:
    text = f"{counted(record.failures, 'failure')} over {format_time(record.duration, record.unit)}"
    if record.points and (calendar := Calendar.of(record)):
        text += f" ({calendar.text(0)} to {calendar.end_text(record.duration)})"
    if record.kind == "counts":
        return Paragraph(f"{text}, counted in {counted(record.points, 'interval')}.")
    if record.tail:
        tail = (rough_time if record.start else format_time)(record.tail, record.unit)
        text += f", the last {tail} without a failure"
    return Paragraph(f"{text}.")


def trend_verdict(record: FailureRecord, significance: float = 0.05) -> Paragraph:
    """The Laplace test, qualified wherever the forecast's own test of growth differs from it."""
    trend = trend_test(record, significance)
    if trend.verdict == "undetermined":
        return Paragraph(
            f"The trend cannot be tested: that takes at least {FEWEST_FAILURES} failures, "
            "spread over time.",
            "caution",
        )
    significant = "not significant" if trend.verdict == "stable" else "significant"
    evidence = (
        f"(Laplace factor {format_number(trend.laplace, 2)}, {significant} at "
        f"{percent(significance)})"
    )
    since = falling_since(record)
    # Growth since a date is not said again as growth over the last points.
    turn = recent_turn(record, trend.verdict, significance, only_decay=bool(since))
    if trend.verdict == "growth" and since is None:
        found = (
            f"Reliability is perhaps growing: failures have become rarer {evidence}, but bursts "
            "or a late rise leave that in doubt."
        )
    elif trend.verdict == "growth" or since is None:
        found = f"{_TRENDS[trend.verdict]} {evidence}."
    elif since:
        found = (
            "Reliability is growing lately: failures have become rarer "
            f"{since_words(record, since)}. Over the whole range, "
            f"{_WHOLE_TRENDS[trend.verdict]} {evidence}."
        )
    else:
        found = f"Reliability is perhaps growing, but the evidence is slight {evidence}."
    clear = trend.verdict == "growth" and since is not None and not turn
    return Paragraph(sentences(found, turn), "plain" if clear else "caution")


@lru_cache(maxsize=1)
def falling_since(record: FailureRecord) -> float | None:
    """When failures began to get rarer, by the test that decides whether Auto gives a date."""
    return Growth(periods_of(record), record.duration).since


def since_words(record: FailureRecord, time: float) -> str:
    if calendar := Calendar.of(record):
        return f"since about {calendar.text(time)}"
    return f"over about the last {rough_time(record.duration - time, record.unit)}"


@lru_cache(maxsize=1)
def shape_verdict(record: FailureRecord) -> Paragraph:
    shape = growth_shape(record)
    names = ", ".join(MODELS[model_id].name for model_id in shape.models)
    advice = f"Models that suit this shape: {names}." if names else ""
    return Paragraph(sentences(f"The cumulative plot {shape.description}.", advice))


def recent_turn(
    record: FailureRecord, overall: Verdict, significance: float, only_decay: bool = False
) -> str:
    """The trend of the last quarter of the points, if it differs from the overall trend."""
    recent = record.points // 4
    if recent < _FEWEST_RECENT_POINTS:
        return ""
    verdict = trend_test(record.select(record.points - recent + 1), significance).verdict
    if verdict == overall or verdict not in (("decay",) if only_decay else ("growth", "decay")):
        return ""
    noun = "failures" if record.kind == "times" else "intervals"
    change = "growing" if verdict == "growth" else "getting worse"
    return f"Over the last {recent:,} {noun} alone, reliability has been {change}."


def cumulative_data_plot(context: ViewContext) -> Plot:
    record, pauses = context.record, pauses_in_testing(context.record)
    plot = time_plot(
        context, "Cumulative failures", "Cumulative failures", [observed_cumulative(record)]
    )
    pause_note = "Shaded: stretches so quiet that testing may have paused." if pauses else ""
    note = sentences(shape_verdict(record).text, pause_note)
    return replace(plot, shaded=pauses or plot.shaded, note=note)


def points_data_plot(context: ViewContext) -> Plot:
    title, series = "Time between failures", observed_points(context)
    if context.record.kind == "counts":
        title, series = "Failures per interval", replace(series, shape="bars")
    return point_plot(context, title, value_label(context.record), [series])


def observed_intensity(record: FailureRecord) -> Series:
    """Failures per unit of time. Gaps are pooled in groups, as a single gap is too noisy."""
    if record.kind == "counts":
        edges = np.append(0.0, record.ends)
        return held_steps("Observed", edges, record.counts / record.lengths)
    groups = max(round(record.points**0.5), 1)
    edges = np.append(0.0, record.ends)[np.linspace(0, record.points, groups + 1).astype(int)]
    edges = np.unique(np.append(edges[:-1], record.duration))
    totals = np.searchsorted(record.ends, edges[1:], side="right")
    rates = np.diff(totals, prepend=0) / np.diff(edges)
    return held_steps("Observed, in groups of failures", edges[: 2 * rates.size], floats(rates))


def pooled_intensity(record: FailureRecord) -> Series:
    """The observed intensity with empty intervals pooled, so that a log axis can show them."""
    if record.kind == "times" or record.counts.all() or not record.failures:
        return observed_intensity(record)
    groups = round(record.failures**0.5)
    reached = np.searchsorted(record.cumulative, np.arange(1, groups) * record.failures / groups)
    reached = reached[record.cumulative[reached] < record.failures]
    last = np.unique(np.append(reached, record.points - 1))
    edges = np.append(0.0, record.ends[last])
    rates = np.diff(record.cumulative[last], prepend=0) / np.diff(edges)
    return held_steps("Observed, in groups of intervals", edges, floats(rates))


def running_mean_plot(context: ViewContext) -> Plot:
    record = context.record
    if record.kind == "times":
        y_label, growth = with_unit("Mean time between failures so far", record.unit), "rises"
    else:
        y_label, growth = f"{rate_label(record)} so far", "falls"
    series = [Series("Running mean", context.point_numbers, running_mean(record))]
    note = f"The running mean {growth} while reliability grows."
    return point_plot(context, "Running mean", y_label, series, note=note)


def laplace_plot(context: ViewContext) -> Plot:
    numbers, threshold = context.point_numbers, laplace_threshold(context.significance)
    series = [
        Series("Laplace factor", numbers, laplace_factors(context.record)),
        level_line(f"Significant at {percent(context.significance)}", numbers, -threshold),
        level_line("", numbers, threshold),
    ]
    note = (
        "Below the lower line, the data up to that point show reliability growth; above the "
        "upper one, decay."
    )
    return point_plot(context, "Laplace trend test", "Laplace factor", series, note=note)


def data_columns(record: FailureRecord, numbers: Floats) -> tuple[Column, ...]:
    lengths = "Gap" if record.kind == "times" else "Length"
    counts = (Column("Failures", record.counts),) if record.kind == "counts" else ()
    return (
        Column("Point", numbers, decimals=0),
        Column(with_unit(lengths, record.unit), record.lengths),
        *counts,
        replace(time_column(record, record.ends), dated_at=point_times(record)),
        Column("Cumulative", record.cumulative),
    )


def data_table(context: ViewContext) -> Table:
    record = context.record
    further = (Column(heading, cells) for heading, cells in record.columns.items())
    columns = (*data_columns(record, context.point_numbers), *further)
    return Table("Data", columns, note=data_summary(record).text)
