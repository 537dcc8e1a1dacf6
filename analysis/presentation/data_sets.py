"""The data sets of a project side by side."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from analysis.data.record import FailureRecord
from analysis.errors import Hinted
from analysis.forecasting.answers import Estimate
from analysis.forecasting.earlier import Standing, failures_by, unit_factor
from analysis.presentation.blocks import Block, Column, Marker, Paragraph, Plot, Series, Table
from analysis.presentation.data import falling_since
from analysis.presentation.estimates import central
from analysis.presentation.forecast.wording import per_words, rate_unit, scaled, target_words
from analysis.presentation.keys import data_set_key
from analysis.presentation.numbers import with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.precision import chance
from analysis.presentation.scope import SEPARATOR, bug_noun, scope_parts
from analysis.presentation.snapshots import estimate_column, figure_column, span_column
from analysis.presentation.standing import age_words, standing_sentence
from analysis.project.comparing import Best, Comparison, SameAge, Summary, same_age
from analysis.project.data_sets import release_name
from analysis.project.project import Project
from analysis.wording import counted, listed

_TRENDS = {"growth": "growing", "decay": "worsening", "stable": "no clear trend"}
_AGES_PLOTTED = 2
_ALIKE_IN_AGE = 1.1
"""Durations within this ratio need no count at a common age."""


def data_set_keys(project: Project) -> dict[str, str]:
    """By name, the key of each data set's row and curve."""
    return {name: data_set_key(position) for position, name in enumerate(project.records)}


def comparison_blocks(comparison: Comparison) -> tuple[Block, ...]:
    """Releases are compared at the same age, and other data sets at the ends of their data."""
    project, summaries = comparison.project, comparison.summaries
    if releases := same_age(project):
        return *same_age_blocks(project, releases), _table(comparison, None)
    records = [each.data_set.selected for each in summaries]
    names = [each.data_set.name for each in summaries]
    keys = list(map(data_set_keys(project).__getitem__, names))
    if not (factors := _factors(comparison)):
        units = listed(dict.fromkeys(record.unit or "no stated unit" for record in records))
        text = f"The units of time differ ({units}), so only the curves' shapes can be compared."
        curves = (
            _curve(name, key, record, 100 / record.duration, 100 / record.failures)
            for name, key, record in zip(names, keys, records, strict=True)
            if record.duration and record.failures
        )
        labels = "Share of its time (%)", "Share of its failures (%)"
        plot = Plot("Cumulative failures", *labels, tuple(curves))
        return Paragraph(text, "caution"), _table(comparison, None), plot
    durations = np.multiply([record.duration for record in records], factors)
    age = float(durations.min()) if durations.max() > _ALIKE_IN_AGE * durations.min() > 0 else None
    plot = _curves_plot(map(_curve, names, keys, records, factors), project.selected, age)
    return Paragraph(_lead(comparison, age), "conclusion"), _table(comparison, age), plot


def same_age_blocks(project: Project, found: SameAge) -> tuple[Block, ...]:
    judged, rows, keys = found.judged, found.releases, data_set_keys(project)
    unit, noun = judged.selected.unit, bug_noun(judged.selected)
    names = [release_name(each.data_set) or each.data_set.name for each in rows]
    row_keys = tuple(keys[each.data_set.name] for each in rows)
    own = [each.data_set.name for each in rows].index(judged.name)
    counts = [(name, each.found or 0.0) for name, each in zip(names, rows, strict=True)]
    others = (counts[i] for i, each in enumerate(rows) if i != own and each.found is not None)
    standing = Standing(found.age, counts[own][1], tuple(others))
    subject = f"release {names[own]}" if release_name(judged) else names[own]
    later = [
        None if each.found is None or place == own else each.record.failures - each.found
        for place, each in enumerate(rows)
    ]
    columns = (
        Column("Release", names),
        Column("Began", [str(e.record.start.date()) if e.record.start else None for e in rows]),
        _counts(f"{noun.capitalize()}s", [each.found for each in rows]),
        _counts(
            f"Of them, in the last {age_words(found.window, unit)}", [each.recent for each in rows]
        ),
        _counts("Open then", [each.still_open for each in rows]),
        _counts("Found later", later),
    )
    missing = listed(name for name, each in zip(names, rows, strict=True) if each.found is None)
    table = Table(
        f"At the same age: {age_words(found.age, unit)}",
        tuple(each for each in columns if any(value is not None for value in each.values)),
        row_keys,
        f"The data of {missing} end before that age." if missing else "",
    )
    curve_keys = ("data" if place == own else key for place, key in enumerate(row_keys))
    curves = map(_curve, names, curve_keys, (e.record for e in rows), (e.factor for e in rows))
    shown = (_until(each, _AGES_PLOTTED * found.age) for each in curves)
    return (
        Paragraph(SEPARATOR.join(scope_parts(judged))),
        Paragraph(standing_sentence(standing, unit, noun, subject), "conclusion"),
        table,
        _curves_plot(shown, judged.selected, found.age),
    )


def _counts(heading: str, values: Sequence[float | None]) -> Column:
    return Column(heading, values, decimals=0)


def _factors(comparison: Comparison) -> list[float]:
    """From each one's unit of time to the current one's. Empty unless all can be converted."""
    records = (each.data_set.selected for each in comparison.summaries)
    factors = [unit_factor(each, comparison.project.selected) or 0.0 for each in records]
    return factors if all(factors) else []


def _rates(comparison: Comparison) -> tuple[list[Estimate | None], str]:
    """Each intensity, in the unit of the current target where all can be, and that unit."""
    figures = (each.forecast.intensity for each in comparison.summaries)
    rates = [each.estimate if each else None for each in figures]
    if not (factors := _factors(comparison)):
        return rates, "per unit of its time"
    length, pairs = rate_unit(comparison.project).length, zip(rates, factors, strict=True)
    converted = [rate and scaled(rate, length / factor) for rate, factor in pairs]
    return converted, per_words(comparison.project)


def _found_by(comparison: Comparison, age: float) -> list[float]:
    pairs = zip(comparison.summaries, _factors(comparison), strict=True)
    return [float(failures_by(each.data_set.selected, age / factor)) for each, factor in pairs]


def _lead(comparison: Comparison, age: float | None) -> str:
    names, unit = [e.data_set.name for e in comparison.summaries], comparison.project.selected.unit
    assumed = "" if unit else "No unit is stated: this assumes one for all."
    if age:
        found = sorted(zip(_found_by(comparison, age), names, strict=True))
        (fewest, best), (most, worst) = found[0], found[-1]
        verdict = (
            f"{best} had the fewest failures ({fewest:,.0f}) and {worst} the most ({most:,.0f})"
        )
        if round(fewest) == round(most):
            verdict = f"each had {counted(round(most), 'failure')}"
        return sentences(f"In their first {age_words(age, unit)}, {verdict}.", assumed)
    estimates, per = _rates(comparison)
    rates = {name: rate for name, rate in zip(names, estimates, strict=True) if rate}
    if len(names) == 1:
        return Hinted("There is only one data set.", "Use --release latest or --split-by.")
    if len(rates) < 2:
        return "Fewer than two of the data sets have a forecast, so no rates can be compared."
    best, *_, worst = sorted(rates, key=lambda name: rates[name].value)
    return sentences(
        f"At the end of their data, {best} fails least often ({central(rates[best])} {per}) and "
        f"{worst} most often ({central(rates[worst])}).",
        "The difference may be chance." * (rates[best].high >= rates[worst].low),
        assumed,
    )


def _table(comparison: Comparison, age: float | None) -> Table:
    project, summaries = comparison.project, comparison.summaries
    data_sets, forecasts = [e.data_set for e in summaries], [e.forecast for e in summaries]
    (rates, per), (shared, own_scopes) = _rates(comparison), _scopes(data_sets)
    columns = [Column("Data set", [each.name for each in data_sets])]
    if any(own_scopes):
        columns.append(Column("Counting", own_scopes))
    if age:
        heading = f"First {age_words(age, project.selected.unit)}"
        columns.append(_counts(heading, _found_by(comparison, age)))
    columns += [
        Column("Failures", [each.selected.failures for each in data_sets]),
        span_column("Over", [(each.selected.duration, each.selected.unit) for each in data_sets]),
        Column("Reliability", [_trend_words(each) for each in summaries]),
        Column("Best model", [_best_words(each.best) for each in summaries]),
        estimate_column("Intensity", rates),
        span_column("In the next", [(each.horizon, each.unit) for each in forecasts]),
        figure_column("Forecast", [each.within_horizon for each in forecasts], "count"),
    ]
    asked = [target_words(each) if each.forecast.target else None for each in data_sets]
    targets = set(asked) - {None}
    if len(targets) > 1:
        columns.append(Column("Target", asked))
    if targets:
        met = [each.chance_target_met for each in forecasts]
        columns.append(Column("Target met now", [None if e is None else chance(e) for e in met]))
    levels = " or ".join(dict.fromkeys(percent(each.level) for each in forecasts))
    note = sentences(
        f"Counting: {shared}." if shared else "",
        f"Intensity ({per}) and forecast are Auto's, with {levels} intervals.",
        f"The target is {targets.pop()}." if len(targets) == 1 else "",
        *(f"{e.data_set.name}: {e.forecast.note}" for e in summaries if e.forecast.note),
    )
    keys = data_set_keys(project)
    row_keys = tuple(keys[each.name] for each in data_sets)
    return Table("Each at the end of its data", tuple(columns), row_keys, note)


def _scopes(data_sets: Sequence[Project]) -> tuple[str, list[str | None]]:
    """What all of them count, and each one's further filters and range."""
    whole = list(map(scope_parts, data_sets))
    shared = [part for part in whole[0] if all(part in parts for parts in whole)]
    # Without its source, a scope leaves out the rows of a split, which the name gives.
    own = (scope_parts(replace(each, source=None), with_date=False) for each in data_sets)
    further = [SEPARATOR.join(part for part in parts if part not in shared) for parts in own]
    return SEPARATOR.join(shared), [each or None for each in further]


def _trend_words(summary: Summary) -> str | None:
    """The forecast's own test allows for bursts, and for a rise before the fall."""
    overall, forecast = summary.trend.verdict, summary.forecast
    if forecast.intensity and (overall == "growth") == forecast.no_growth:
        return "growing lately" if falling_since(summary.data_set.selected) else "perhaps growing"
    return _TRENDS.get(overall)


def _best_words(best: Best | None) -> str | None:
    return best.name + " (poor fit)" * bool(best.rejected) if best else None


def _curves_plot(curves: Iterable[Series], common: FailureRecord, age: float | None) -> Plot:
    title, x_label = f"Cumulative {bug_noun(common)}s", with_unit("Age", common.unit)
    markers = (Marker("x", age),) if age else ()
    return Plot(title, x_label, title, tuple(curves), markers=markers)


def _until(curve: Series, end: float) -> Series:
    if curve.x[-1] <= end:
        return curve
    kept = curve.x < end
    last = curve.y[kept][-1] if curve.shape == "steps" else np.interp(end, curve.x, curve.y)
    return replace(curve, x=np.append(curve.x[kept], end), y=np.append(curve.y[kept], last))


def _curve(name: str, key: str, record: FailureRecord, across: float, up: float = 1.0) -> Series:
    times = np.concatenate(([0.0], record.ends, [record.duration]))
    totals = np.concatenate(([0.0], record.cumulative, [record.failures]))
    return Series(
        name, across * times, up * totals, "steps" if record.kind == "times" else "line", key
    )
