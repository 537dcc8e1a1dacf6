"""How single fits, made at earlier points, fared against the later data."""

from collections.abc import Callable

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.evaluation.holdout import holdout_errors, holdout_log_densities, lawson_log_plr
from analysis.evaluation.result import ModelResult
from analysis.models.process import Process
from analysis.presentation.blocks import Plot
from analysis.presentation.fit_plots import not_drawn
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import (
    level_line,
    model_line,
    percent_range,
    point_label,
    time_plot,
)
from analysis.presentation.prediction_plots import ratio_plot
from analysis.presentation.scene import Scene
from analysis.wording import counted


def rpe_plot(scene: Scene) -> Plot:
    curves = [
        model_line(result, result.rpe_curve[0], 100 * result.rpe_curve[1])
        for result in scene.shown_results
        if result.rpe_curve[0].size
    ]
    note = sentences(
        "From a fit up to each time, the error in the failures predicted by the end of the data. "
        "A good model settles on zero early.",
        not_drawn(scene, curves),
    )
    series = [level_line("", floats([0, scene.record.duration]), 0.0), *curves]
    title = "Relative prediction error"
    return time_plot(
        scene, title, "Error in the final total (%)", series, percent_range(curves), note
    )


@quiet
def holdout_error_plot(scene: Scene) -> Plot:
    record, end = scene.record, scene.ranking.end
    numbers = scene.point_numbers[end:]
    curves = [
        model_line(result, numbers, 100 * holdout_errors(process, record, end) / record.failures)
        for result in scene.shown_results
        if (process := result.process_at(end))
    ]
    return Plot(
        "Hold-out error",
        point_label(record),
        "Error (% of the final total)",
        (level_line("", numbers, 0.0), *curves),
        y_range=percent_range(curves),
        note=sentences(
            _one_fit(scene), "Below zero, it expected too few failures.", not_drawn(scene, curves)
        ),
    )


def holdout_plr_plot(scene: Scene) -> Plot:
    record, end = scene.record, scene.ranking.end

    @quiet
    def log_ratio(model: Process, reference: Process) -> Floats:
        own, other = (holdout_log_densities(each, record, end) for each in (model, reference))
        return floats(np.cumsum(own - other))

    note = "Above zero, it made the later points more probable than the reference did."
    return _holdout_ratio_plot(scene, "Hold-out likelihood ratio", log_ratio, note)


def lawson_plr_plot(scene: Scene) -> Plot:
    end = scene.ranking.end
    times, totals = scene.record.ends[end:], scene.record.cumulative[end:]

    @quiet
    def log_ratio(model: Process, reference: Process) -> Floats:
        return lawson_log_plr(totals, model.intensity(times), reference.intensity(times))

    note = (
        "This form favours whichever model has the higher intensity, and changes with the time "
        "unit. Use it to compare with the paper, not to choose a model."
    )
    return _holdout_ratio_plot(scene, "Lawson's published form of the ratio", log_ratio, note)


def _holdout_ratio_plot(
    scene: Scene, title: str, log_ratio: Callable[[Process, Process], Floats], note: str
) -> Plot:
    end = scene.ranking.end

    def of_results(model: ModelResult, reference: ModelResult) -> Floats | None:
        own, other = model.process_at(end), reference.process_at(end)
        return log_ratio(own, other) if own and other else None

    note = sentences(_one_fit(scene), note)
    return ratio_plot(scene, title, scene.point_numbers[end:], of_results, note)


def _one_fit(scene: Scene) -> str:
    held = scene.record.points - scene.ranking.end
    return f"Each model is fitted once, without the last {counted(held, 'point')}."
