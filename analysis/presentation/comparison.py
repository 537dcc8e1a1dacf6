"""One model fitted by maximum likelihood and by least squares, side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from analysis.data.record import Cell
from analysis.estimation.settings import Method
from analysis.evaluation.ranking import rank_models
from analysis.evaluation.result import ModelResult
from analysis.presentation.blocks import Block, Column, Series, Table
from analysis.presentation.cached_fits import refitted
from analysis.presentation.context import ViewContext
from analysis.presentation.figures import (
    figure_columns,
    fit_figures,
    fit_test_names,
    prediction_figures,
)
from analysis.presentation.fit_plots import fitted_curve
from analysis.presentation.fit_tables import estimate_cells, grouped_notes
from analysis.presentation.measures import measure_column
from analysis.presentation.phrases import status_word
from analysis.presentation.plotting import observed_cumulative, range_near_data, time_plot
from analysis.progress import Progress, no_progress, part_of

_PREDICTION_MEASURES = ("predictions", "neg_log_pl", "bias", "trend", "noise", "holdout_sse")


def method_comparison(
    context: ViewContext, result: ModelResult, progress: Progress = no_progress
) -> tuple[Block, ...]:
    fitting = context.project.fitting
    methods: list[Method] = list(dict.fromkeys(("ml", "ls", fitting.method)))
    results = {
        each.name(context.record.kind): refitted(
            result, result.id, each, part_of(progress, i, len(methods))
        )
        for i, each in enumerate(replace(fitting, method=method) for method in methods)
    }
    curves = [
        Series(name, *fitted_curve(each), key=method)
        for method, (name, each) in zip(methods, results.items(), strict=True)
        if each.usable
    ]
    plot = time_plot(
        context,
        f"{result.name}, fitted to the whole range by each method",
        "Cumulative failures",
        [observed_cumulative(context.record), *curves],
        range_near_data(context.record.cumulative, curves),
    )
    fit_measures = (
        "log_likelihood",
        "sse",
        "r_squared",
        "prr",
        *fit_test_names(context.record.kind),
    )
    fits = [fit_figures(each, context.significance) for each in results.values()]
    return (
        plot,
        _method_table("Estimates", results, _estimate_columns(list(results.values()))),
        _method_table("Goodness of fit", results, figure_columns(fit_measures, fits)),
        _method_table(
            f"Prediction quality after point {context.end_point:,}",
            results,
            figure_columns(_PREDICTION_MEASURES, _predictions(context, list(results.values()))),
        ),
        *grouped_notes((name, each.note) for name, each in results.items()),
    )


def _method_table(title: str, results: Mapping[str, ModelResult], columns: list[Column]) -> Table:
    return Table(title, (Column("Method", list(results)), *columns))


def _estimate_columns(results: Sequence[ModelResult]) -> list[Column]:
    fits = [result.fit for result in results if result.fit]
    cells = [estimate_cells(fit) for fit in fits]
    return [
        measure_column("status", [status_word(fit.status) for fit in fits]),
        *(Column(name, [each.get(name) for each in cells]) for name in cells[0]),
        measure_column("total_faults", [fit.total_faults for fit in fits]),
    ]


def _predictions(context: ViewContext, results: Sequence[ModelResult]) -> list[dict[str, Cell]]:
    ranking = rank_models(context.record, results, context.ranking.settings, context.ranking.first)
    scores = {row.result: row.scores for row in ranking.rows}
    return [
        {
            **prediction_figures(scores[result], context.significance),
            "holdout_sse": result.holdout_sse(ranking.end),
        }
        for result in results
    ]
