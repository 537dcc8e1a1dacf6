"""The autoregressive model's paths and forecasts, beside Goel-Okumoto's."""

from typing import cast

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.core.process import CountingProcess
from analysis.estimation.results import PrefixFits
from analysis.evaluation.result import ModelResult
from analysis.models.autoregressive.model import AUTOREGRESSIVE
from analysis.models.autoregressive.process import AutoregressiveProcess
from analysis.models.nhpp.concave import GOEL_OKUMOTO
from analysis.presentation.blocks import Block, Column, Paragraph, Plot, Series, Table
from analysis.presentation.cached_fits import refitted
from analysis.presentation.columns import time_column
from analysis.presentation.context import ViewContext
from analysis.presentation.numbers import format_number, singular
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import (
    level_line,
    model_line,
    path_plot,
    percent_range,
    point_plot,
)
from analysis.progress import Progress, no_progress

_RELATIVE_ERROR = "Estimated minus observed, as a percentage of the final total."


def autoregressive_result(context: ViewContext) -> ModelResult | None:
    row = context.ranking.row(AUTOREGRESSIVE.id)
    return row.result if row and row.result.usable else None


def autoregressive_blocks(
    context: ViewContext, progress: Progress = no_progress
) -> tuple[Block, ...]:
    result = autoregressive_result(context)
    if not (result and result.prefixes and result.process):
        return ()
    rival = refitted(result, GOEL_OKUMOTO.id, context.project.fitting, progress)
    totals = {each: _totals(context, each) for each in (result, rival)}
    forgetting = context.project.fitting.options.forgetting
    return (
        Paragraph(
            f"Each interval counts {forgetting:g} times as much as the one after it. For ranking, "
            "the next count is taken as Poisson, with the rise in the one-step estimate as its "
            "mean, kept above zero."
        ),
        _error_plot(context, totals),
        _holdout_table(context, totals),
        _future_table(context, result.process),
        *_path_plots(context, result.prefixes),
    )


def _totals(context: ViewContext, result: ModelResult) -> Floats:
    """Estimates up to the end point, and forecasts from there on."""
    process = result.process_at(context.ranking.end)
    return process.mean(context.record.ends) if process else np.full(context.record.points, np.nan)


@quiet
def _relative_errors(context: ViewContext, totals: Floats) -> Floats:
    return 100 * (totals - context.record.cumulative) / context.record.failures


def _error_plot(context: ViewContext, totals: dict[ModelResult, Floats]) -> Plot:
    numbers = context.point_numbers
    series = [level_line("", numbers, 0.0)]
    series += [
        model_line(each, numbers, _relative_errors(context, totals[each])) for each in totals
    ]
    note = f"{_RELATIVE_ERROR} In the shaded part, both models forecast from the end point."
    return point_plot(
        context, "Relative errors", "Relative error (%)", series, percent_range(series), note
    )


@quiet
def _holdout_table(context: ViewContext, totals: dict[ModelResult, Floats]) -> Table:
    end, observed = context.ranking.end, context.record.cumulative
    columns = [
        Column("Steps ahead", floats(np.arange(1, observed.size - end + 1)), decimals=0),
        Column("Point", context.point_numbers[end:], decimals=0),
        Column("Observed total", observed[end:]),
    ]
    for result, values in totals.items():
        columns.append(Column(result.name, values[end:], "The forecast total.", 0))
        errors = _relative_errors(context, values)[end:]
        columns.append(Column(f"{result.name} error (%)", errors, _RELATIVE_ERROR, 1))
    sums = ", ".join(f"{each.name} {format_number(each.holdout_sse(end))}" for each in totals)
    title = f"Forecasts from point {context.end_point:,}"
    return Table(title, tuple(columns), note=f"Hold-out SSE: {sums}.")


@quiet
def _future_table(context: ViewContext, process: CountingProcess) -> Table:
    record = context.record
    totals = cast(AutoregressiveProcess, process).forecast_totals(
        context.project.forecast.next_points
    )
    steps = floats(np.arange(1, totals.size + 1))
    columns = (
        Column("Steps ahead", steps, decimals=0),
        time_column(record, record.duration + steps * record.lengths[0]),
        Column("Forecast total", totals, decimals=0),
    )
    falls = (np.diff(totals, prepend=record.failures) < -1e-3).any()
    note = "A total cannot fall: read a fall here as no further failures." if falls else ""
    return Table("Forecasts from the end of the data", columns, note=note)


def _path_plots(context: ViewContext, prefixes: PrefixFits) -> list[Plot]:
    total, rate = cast(AutoregressiveProcess, prefixes.process).goel_okumoto_equivalent()
    paths = {**prefixes.parameter_paths(), "a": total, "b": rate}
    equivalent = "It exists only while theta is between 0 and 1."
    notes = {
        "theta": "The share of each total that carries into the next.",
        "delta": "What each interval adds to that share.",
        "a": sentences("Goel-Okumoto's total faults, as theta and delta imply.", equivalent),
        "b": f"Goel-Okumoto's rate per {singular(context.record.unit)}. {equivalent}",
    }
    numbers = context.point_numbers[prefixes.points - 1]
    return [
        path_plot(
            context,
            f"{name} as the data arrive",
            Series(name, numbers, path, key=AUTOREGRESSIVE.id),
            notes[name],
        )
        for name, path in paths.items()
    ]
