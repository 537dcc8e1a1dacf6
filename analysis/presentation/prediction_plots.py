"""How the one-step predictions after the estimation end point came true."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats, quiet
from analysis.evaluation.prequential import running_log_plr, y_values
from analysis.evaluation.result import ModelResult
from analysis.evaluation.significance import ks_threshold
from analysis.presentation.blocks import Band, Plot, Series
from analysis.presentation.context import ViewContext
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import (
    against_points,
    level_line,
    model_line,
    observed_points,
    point_plot,
    point_values,
    range_near_data,
    uniform_plot,
    value_label,
)
from analysis.wording import counted, listed


def one_step_plot(context: ViewContext) -> Plot:
    record = context.record
    curves = _lines(context, lambda result: result.predictions.centre[context.ranking.scored])
    values, series = point_values(record), [observed_points(context), *curves]
    # Gaps span orders of magnitude, and a few long ones would flatten the rest.
    log_y = record.kind == "times" and bool(values.any())
    zeros = int((values == 0).sum()) if log_y else 0
    note = sentences(
        f"Each line is the {'median gap' if record.kind == 'times' else 'count'} predicted from "
        "earlier points alone.",
        f"Not drawn: {counted(zeros, 'gap')} of zero." * bool(zeros),
    )
    y_range = range_near_data(values, curves)
    if log_y:
        y_range = float(values[values > 0].min()) / 2, 2 * float(values.max())
    plot = point_plot(context, "One-step predictions", value_label(record), series, y_range, note)
    return replace(plot, log_y=log_y)


def u_plot(context: ViewContext) -> Plot:
    above, below = "optimistic", "pessimistic"
    if context.record.kind == "counts":
        above, below = below, above
    note = f"Unbiased predictions follow the diagonal. Above it they are {above}; below, {below}."
    scored = context.ranking.scored
    return _uniform_plot(context, "u", lambda result: result.predictions.u[scored], note)


def y_plot(context: ViewContext) -> Plot:
    note = "A model whose bias stays the same throughout follows the diagonal."
    scored = context.ranking.scored
    return _uniform_plot(
        context, "y", lambda result: y_values(result.predictions.log_survival[scored]), note
    )


def u_scatter_plot(context: ViewContext) -> Plot:
    scored = context.ranking.scored
    numbers = context.point_numbers[scored]
    series = [
        Series(result.name, numbers, result.predictions.u[scored], "points", result.id)
        for result in _ranked(context)
    ]
    note = (
        "u is the chance that a model gave to a value no larger than the one that came. Good "
        "predictions scatter evenly between 0 and 1."
    )
    series.append(level_line("", numbers, 0.5))
    plot = Plot("u scatter", "", "u", tuple(series), y_range=(0.0, 1.0), note=note)
    return against_points(plot, context)


@quiet
def prequential_likelihood_plot(context: ViewContext) -> Plot:
    scored = context.ranking.scored
    curves = _lines(context, lambda result: -np.cumsum(result.predictions.log_density[scored]))
    note = sentences(
        "The lowest line predicted best. The likelihood ratio magnifies the differences.",
        _cut_short(curves),
    )
    title = "Running prequential likelihood"
    return against_points(Plot(title, "", "-ln PL so far", tuple(curves), note=note), context)


def plr_plot(context: ViewContext) -> Plot:
    scored = context.ranking.scored
    return ratio_plot(
        context,
        "Prequential likelihood ratio",
        context.point_numbers[scored],
        lambda model, other: running_log_plr(model.predictions, other.predictions, scored),
        "While a line rises, that model is predicting better than the reference.",
    )


def ratio_plot(
    context: ViewContext,
    title: str,
    numbers: Floats,
    log_ratio: Callable[[ModelResult, ModelResult], Floats | None],
    note: str,
) -> Plot:
    """Each model in sight against the reference model."""
    reference = context.reference
    if reference is None:
        return against_points(Plot(title, "", "ln PLR", (), note="No model is ranked."), context)
    ratios = {
        result: log_ratio(result, reference)
        for result in _ranked(context)
        if result is not reference
    }
    curves = [model_line(result, numbers, y) for result, y in ratios.items() if y is not None]
    absent = [result.name for result, y in ratios.items() if y is None]
    note = sentences(
        note,
        _cut_short(curves),
        f"A combination has no single fit, so there is no line for {listed(absent, most=3)}."
        * bool(absent),
        "Add another model to compare." * (not ratios),
    )
    zero = Series(f"{reference.name} (reference)", numbers, 0 * numbers, key=reference.id)
    plot = Plot(f"{title} against {reference.name}", "", "ln PLR", (zero, *curves), note=note)
    return against_points(plot, context)


def _ranked(context: ViewContext) -> list[ModelResult]:
    return [row.result for row in context.shown_rows if row.rank]


def _lines(context: ViewContext, values: Callable[[ModelResult], Floats]) -> list[Series]:
    numbers = context.point_numbers[context.ranking.scored]
    return [model_line(result, numbers, values(result)) for result in _ranked(context)]


def _cut_short(curves: list[Series]) -> str:
    names = [curve.label for curve in curves if not np.isfinite(curve.y[-1])]
    if not names:
        return ""
    return (
        f"A line ends where a point came that had been called impossible: {listed(names, most=3)}."
    )


def _uniform_plot(
    context: ViewContext, symbol: str, values: Callable[[ModelResult], Floats], note: str
) -> Plot:
    count = context.ranking.scored.size
    runs = [
        (result.name, each, result.id)
        for result in _ranked(context)
        if not np.isnan(each := values(result)).any()
    ]
    bands: tuple[Band, ...] = ()
    # Mid-probabilities of small counts are not uniform, so the band would not hold for them.
    if count and context.record.kind == "times":
        reach = min(ks_threshold(count, context.significance), 1.0)
        x = np.unique([0, reach, 1 - reach, 1])
        label = f"Within chance, at {percent(context.significance)}"
        bands = (Band(label, x, np.maximum(x - reach, 0), np.minimum(x + reach, 1), "guide"),)
    return replace(uniform_plot(f"{symbol}-plot", symbol, runs, note), bands=bands)
