"""Every view of the data and the models, by tab, for a front end to list and render."""

from collections.abc import Callable
from dataclasses import replace

from analysis.evaluation.result import ModelResult
from analysis.presentation import data, details, fit_plots, holdout_plots, prediction_plots
from analysis.presentation.autoregressive import autoregressive_blocks, autoregressive_result
from analysis.presentation.blocks import Block
from analysis.presentation.comparison import method_comparison
from analysis.presentation.context import ViewContext
from analysis.presentation.fit_tables import estimates_table, fit_measure_tables, fit_notes
from analysis.presentation.ranking import measure_ranks_table, prediction_table, ranking_remarks
from analysis.presentation.view import ViewOf, merged
from analysis.progress import Progress

Blocks = tuple[Block, ...]
View = ViewOf[ViewContext]


def _has_data(context: ViewContext) -> bool:
    return context.record.points > 0


def _has_models(context: ViewContext) -> bool:
    return bool(context.ranking.rows)


def _has_fit(context: ViewContext) -> bool:
    return bool(context.selected and context.selected.process)


def _has_methods(context: ViewContext) -> bool:
    return bool(
        context.selected and context.selected.fit and not context.selected.fit.model.own_method
    )


def _single(
    id: str, title: str, block: Callable[[ViewContext], Block], ratio: bool = False
) -> View:
    return View(id, title, lambda context, _: (block(context),), _has_data, uses_reference=ratio)


def _tables(id: str, title: str, blocks: Callable[[ViewContext], Blocks]) -> View:
    return View(id, title, lambda context, _: blocks(context), _has_models)


def _of_model(
    id: str,
    title: str,
    build: Callable[[ViewContext, ModelResult, Progress], Blocks],
    applies: Callable[[ViewContext], bool],
    slow: bool = False,
) -> View:
    def of_selected(context: ViewContext, progress: Progress) -> Blocks:
        return build(context, context.selected, progress) if context.selected else ()

    return View(id, title, of_selected, applies, slow=slow, per_model=True)


DATA_VIEWS = (
    _single("data-cumulative", "Cumulative failures", data.cumulative_data_plot),
    _single("data-points", "Gaps or counts", data.points_data_plot),
    _single("running-mean", "Running mean", data.running_mean_plot),
    _single("laplace", "Laplace trend test", data.laplace_plot),
)
FIT_VIEWS = (
    _single(
        "cumulative-to-end", "Cumulative, fitted to the end point", fit_plots.fitted_to_end_plot
    ),
    _single(
        "cumulative", "Cumulative, fitted to the whole range", fit_plots.fitted_cumulative_plot
    ),
    _single("fitted-points", "Gaps or counts", fit_plots.fitted_points_plot),
    _single("intensity", "Failure intensity", fit_plots.intensity_plot),
    _single("reliability", "Reliability growth", fit_plots.reliability_growth_plot),
    _single("reliability-now", "Reliability from now on", fit_plots.reliability_now_plot),
    _single("residuals", "Residuals", fit_plots.residuals_plot),
    _tables(
        "estimates",
        "Table of estimates",
        lambda context: (estimates_table(context), *fit_notes(context)),
    ),
    _tables("fit-measures", "Table of measures", fit_measure_tables),
)
PREDICTION_VIEWS = (
    _single("u-plot", "u-plot (bias)", prediction_plots.u_plot),
    _single("y-plot", "y-plot (trend)", prediction_plots.y_plot),
    _single("u-scatter", "u scatter", prediction_plots.u_scatter_plot),
    _single(
        "likelihood", "Running prequential likelihood", prediction_plots.prequential_likelihood_plot
    ),
    _single("plr", "Likelihood ratio (PLR)", prediction_plots.plr_plot, ratio=True),
    _single("one-step", "One-step predictions", prediction_plots.one_step_plot),
    _single("rpe", "Relative prediction error", holdout_plots.rpe_plot),
    _single("holdout-error", "Hold-out error", holdout_plots.holdout_error_plot),
    _single("holdout-plr", "Hold-out PLR", holdout_plots.holdout_plr_plot, ratio=True),
    _single(
        "lawson-plr",
        "Hold-out PLR, Lawson's published form",
        holdout_plots.lawson_plr_plot,
        ratio=True,
    ),
    _tables(
        "prediction-measures",
        "Table of measures",
        lambda context: (prediction_table(context), *ranking_remarks(context)),
    ),
    _tables("ranks", "Rank on each measure", lambda context: (measure_ranks_table(context),)),
)
MODEL_VIEWS = (
    _of_model(
        "details",
        "Details",
        lambda context, result, _: details.model_details(context, result),
        _has_models,
        slow=True,
    ),
    _of_model(
        "point-table",
        "Point by point",
        lambda context, result, _: (details.point_table(context, result),),
        lambda context: bool(context.selected and context.selected.usable),
    ),
    _of_model(
        "stability",
        "Estimates against the end point",
        lambda context, result, _: details.stability_plots(context, result),
        _has_fit,
    ),
    _of_model(
        "ml-against-ls",
        "ML against LS",
        method_comparison,
        _has_methods,
        slow=True,
    ),
    View(
        "autoregressive",
        "Autoregressive paths and forecasts",
        autoregressive_blocks,
        lambda context: autoregressive_result(context) is not None,
        slow=True,
    ),
)
VIEWS = {view.id: view for view in (*DATA_VIEWS, *FIT_VIEWS, *PREDICTION_VIEWS, *MODEL_VIEWS)}


def _page(title: str, *ids: str) -> View:
    return merged(title, *(VIEWS[id] for id in ids))


_OWN_PATHS = replace(
    VIEWS["autoregressive"],
    applies=lambda context: autoregressive_result(context) is context.selected,
)
TAB_VIEWS = {
    "data": (merged("Trend", *DATA_VIEWS),),
    "ranking": (VIEWS["one-step"], VIEWS["cumulative-to-end"]),
    "diagnostics": (
        _page(
            "Fitted curves and residuals", "cumulative", "residuals", "intensity", "fitted-points"
        ),
        _page("Reliability", "reliability", "reliability-now"),
        _page("Estimates and goodness of fit", "estimates", "fit-measures"),
        _page("Bias: u-plot and y-plot", "u-plot", "y-plot", "u-scatter"),
        _page("Prequential likelihood", "plr", "likelihood"),
        _page("Hold-out", "holdout-error", "rpe", "holdout-plr", "lawson-plr"),
        _page("Prediction measures and notes", "prediction-measures", "ranks"),
    ),
    "model": (
        merged("Details", VIEWS["details"], VIEWS["stability"], _OWN_PATHS),
        VIEWS["point-table"],
        VIEWS["ml-against-ls"],
    ),
}
"""The window's pages, which between them hold every view."""
