"""The data sets of a project side by side."""

from collections.abc import Sequence

import numpy as np

from analysis.data.record import SECONDS_IN, FailureRecord
from analysis.forecasting.answers import Estimate
from analysis.presentation.blocks import Block, Column, Paragraph, Plot, Series, Table
from analysis.presentation.data import falling_since
from analysis.presentation.estimates import central
from analysis.presentation.numbers import singular, with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.snapshots import (
    estimate_column,
    figure_column,
    no_date_note,
    release_words,
    span_column,
    target_words,
)
from analysis.project.comparing import Best, Summary
from analysis.wording import listed

_TRENDS = {"growth": "growing", "decay": "worsening", "stable": "no clear trend"}


def data_set_key(position: int) -> str:
    return f"set-{position}"


def comparison_blocks(summaries: Sequence[Summary]) -> tuple[Block, ...]:
    """Times are in the first data set's unit, where the others' can be converted to it."""
    records = [each.data_set.selected for each in summaries]
    scales = [_scale(record.unit, records[0].unit) for record in records]
    if None in scales:
        units = listed(dict.fromkeys(record.unit or "no stated unit" for record in records))
        lead = Paragraph(
            f"The data sets are timed in different units ({units}), so only the shapes of their "
            "curves can be compared.",
            "caution",
        )
        return lead, _table(summaries, None), _shares_plot(summaries)
    factors = [scale or 1.0 for scale in scales]
    lead = Paragraph(_lead(summaries, factors), "conclusion")
    return lead, _table(summaries, factors), _curves_plot(summaries, factors)


def _scale(unit: str | None, common: str | None) -> float | None:
    """How many of the common unit make one of `unit`."""
    if unit == common:
        return 1.0
    if unit in SECONDS_IN and common in SECONDS_IN:
        return SECONDS_IN[unit] / SECONDS_IN[common]
    return None


def _intensity(summary: Summary, scale: float) -> Estimate | None:
    if summary.forecast.intensity is None:
        return None
    own = summary.forecast.intensity.estimate
    return Estimate(own.value / scale, own.low / scale, own.high / scale)


def _lead(summaries: Sequence[Summary], scales: Sequence[float]) -> str:
    rates = {
        each.data_set.name: rate
        for each, scale in zip(summaries, scales, strict=True)
        if (rate := _intensity(each, scale))
    }
    if len(rates) < 2:
        return "Fewer than two of the data sets have a forecast, so no rates can be compared."
    best, *_, worst = sorted(rates, key=lambda name: rates[name].value)
    overlap = rates[best].high >= rates[worst].low
    unit = singular(summaries[0].data_set.selected.unit)
    return sentences(
        f"At the end of their data, {best} fails least often ({central(rates[best])} per "
        f"{unit}) and {worst} most often ({central(rates[worst])}).",
        "Their intervals overlap, so the difference may be chance." * overlap,
        ""
        if summaries[0].data_set.selected.unit
        else "No unit is stated: this assumes one for all.",
    )


def _table(summaries: Sequence[Summary], scales: Sequence[float] | None) -> Table:
    records = [each.data_set.selected for each in summaries]
    forecasts = [each.forecast for each in summaries]
    rates = list(map(_intensity, summaries, scales or [1.0] * len(summaries)))
    columns = [
        Column("Data set", [each.data_set.name for each in summaries]),
        Column("Failures", [record.failures for record in records]),
        span_column("Over", [(record.duration, record.unit) for record in records]),
        Column("Reliability", [_trend_words(each) for each in summaries]),
        Column("Best model", [_best_words(each.best) for each in summaries]),
        estimate_column("Intensity", rates),
        span_column("In the next", [(each.horizon, each.unit) for each in forecasts]),
        figure_column("Forecast", [each.within_horizon for each in forecasts], "count"),
    ]
    targets = {target_words(each.target, each.unit) for each in forecasts if each.target}
    if len(targets) > 1:
        columns.append(Column("Target", [target_words(s.target, s.unit) for s in forecasts]))
    if targets:
        columns.append(Column("Target met", [release_words(each) for each in forecasts]))
    levels = " or ".join(dict.fromkeys(percent(each.level) for each in forecasts))
    unit = singular(records[0].unit) if scales else "unit of its own time"
    note = sentences(
        f"Intensity is in failures per {unit}. It and the forecast of failures are Auto's, with "
        f"{levels} intervals in brackets.",
        f"The target is {targets.pop()}." if len(targets) == 1 else "",
        no_date_note(forecasts),
        *(
            f"{each.data_set.name}: {each.forecast.note}"
            for each in summaries
            if each.forecast.note
        ),
    )
    keys = tuple(map(data_set_key, range(len(summaries))))
    return Table("Each data set", tuple(columns), keys, note)


def _trend_words(summary: Summary) -> str | None:
    """The forecast's own test allows for bursts, and for a rise before the fall."""
    overall, forecast = summary.trend.verdict, summary.forecast
    if forecast.intensity and (overall == "growth") == forecast.no_growth:
        return "growing lately" if falling_since(summary.data_set.selected) else "perhaps growing"
    return _TRENDS.get(overall)


def _best_words(best: Best | None) -> str | None:
    return best.name + ", but its fit is rejected" * bool(best.rejected) if best else None


def _curves_plot(summaries: Sequence[Summary], scales: Sequence[float]) -> Plot:
    curves = (
        _curve(position, each.data_set.name, each.data_set.selected, scale, 1.0)
        for position, (each, scale) in enumerate(zip(summaries, scales, strict=True))
    )
    x_label = with_unit("Time since its start", summaries[0].data_set.selected.unit)
    return Plot("Cumulative failures", x_label, "Cumulative failures", tuple(curves))


def _shares_plot(summaries: Sequence[Summary]) -> Plot:
    curves = (
        _curve(position, each.data_set.name, record, 100 / record.duration, 100 / record.failures)
        for position, each in enumerate(summaries)
        if (record := each.data_set.selected).duration and record.failures
    )
    labels = "Share of its time (%)", "Share of its failures (%)"
    return Plot("Cumulative failures", *labels, tuple(curves))


def _curve(position: int, name: str, record: FailureRecord, across: float, up: float) -> Series:
    times = np.concatenate(([0.0], record.ends, [record.duration]))
    totals = np.concatenate(([0.0], record.cumulative, [record.failures]))
    key = data_set_key(position)
    return Series(
        name, across * times, up * totals, "steps" if record.kind == "times" else "line", key
    )
