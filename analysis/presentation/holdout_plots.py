"""How single fits, made at earlier points, fared against the later data."""

from collections.abc import Callable

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.core.process import CountingProcess
from analysis.evaluation.holdout import holdout_errors, holdout_log_densities, lawson_log_plr
from analysis.evaluation.result import ModelResult
from analysis.presentation.blocks import Plot
from analysis.presentation.context import ViewContext
from analysis.presentation.fit_plots import not_drawn
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import (
    against_points,
    level_line,
    model_line,
    percent_range,
    time_plot,
)
from analysis.presentation.prediction_plots import ratio_plot
from analysis.wording import counted


def rpe_plot(context: ViewContext) -> Plot:
    curves = [
        model_line(result, result.rpe_curve[0], 100 * result.rpe_curve[1])
        for result in context.shown_results
        if result.rpe_curve[0].size
    ]
    note = sentences(
        "From a fit up to each time, the error in the failures predicted by the end of the data. "
        "A good model settles on zero early.",
        not_drawn(context, curves),
    )
    series = [level_line("", floats([0, context.record.duration]), 0.0), *curves]
    title = "Relative prediction error"
    return time_plot(
        context, title, "Error in the final total (%)", series, percent_range(curves), note
    )


@quiet
def holdout_error_plot(context: ViewContext) -> Plot:
    record, end = context.record, context.ranking.end
    numbers = context.point_numbers[end:]
    curves = [
        model_line(result, numbers, 100 * holdout_errors(process, record, end) / record.failures)
        for result in context.shown_results
        if (process := result.process_at(end))
    ]
    plot = Plot(
        "Hold-out error",
        "",
        "Error (% of the final total)",
        (level_line("", numbers, 0.0), *curves),
        y_range=percent_range(curves),
        note=sentences(
            _one_fit(context),
            "Below zero, it expected too few failures.",
            not_drawn(context, curves),
        ),
    )
    return against_points(plot, context)


def holdout_plr_plot(context: ViewContext) -> Plot:
    record, end = context.record, context.ranking.end

    @quiet
    def log_ratio(model: CountingProcess, reference: CountingProcess) -> Floats:
        own, other = (holdout_log_densities(each, record, end) for each in (model, reference))
        return floats(np.cumsum(own - other))

    note = "Above zero, it made the later points more probable than the reference did."
    return _holdout_ratio_plot(context, "Hold-out likelihood ratio", log_ratio, note)


def lawson_plr_plot(context: ViewContext) -> Plot:
    end = context.ranking.end
    times, totals = context.record.ends[end:], context.record.cumulative[end:]

    @quiet
    def log_ratio(model: CountingProcess, reference: CountingProcess) -> Floats:
        return lawson_log_plr(totals, model.intensity(times), reference.intensity(times))

    note = (
        "This form favours whichever model has the higher intensity, and changes with the time "
        "unit. Use it to compare with the paper, not to choose a model."
    )
    return _holdout_ratio_plot(context, "Lawson's published form of the ratio", log_ratio, note)


def _holdout_ratio_plot(
    context: ViewContext,
    title: str,
    log_ratio: Callable[[CountingProcess, CountingProcess], Floats],
    note: str,
) -> Plot:
    end = context.ranking.end

    def of_results(model: ModelResult, reference: ModelResult) -> Floats | None:
        own, other = model.process_at(end), reference.process_at(end)
        return log_ratio(own, other) if own and other else None

    note = sentences(_one_fit(context), note)
    return ratio_plot(context, title, context.point_numbers[end:], of_results, note)


def _one_fit(context: ViewContext) -> str:
    held = context.record.points - context.ranking.end
    return f"Each model is fitted once, without the last {counted(held, 'point')}."
