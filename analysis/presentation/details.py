"""One model in full."""

from dataclasses import replace

from analysis.estimation.results import Fit
from analysis.evaluation.result import ModelResult
from analysis.forecasting.catalog import find_forecasters
from analysis.presentation.blocks import Block, Column, Paragraph, Plot, Series, Table
from analysis.presentation.columns import estimate_columns
from analysis.presentation.context import ViewContext
from analysis.presentation.data import data_columns
from analysis.presentation.fit_tables import estimate_cells, fit_measure_tables
from analysis.presentation.measures import MEASURES
from analysis.presentation.numbers import format_number
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import path_plot
from analysis.presentation.precision import rough

_STATUSES = {
    "ok": "The model was fitted.",
    "limit": "The fit is a limit, which predicts and is ranked like any other.",
    "not-applicable": "The model cannot be fitted to these data.",
    "failed": "The fit failed.",
}
_SURPRISE = (
    "This point's share of the total; unbounded if it was called impossible. Lower is better."
)


def model_details(
    context: ViewContext, result: ModelResult, with_measures: bool = True
) -> tuple[Block, ...]:
    blocks: list[Block] = [
        Paragraph(f"{result.name}. {_assumption(context, result)}", "conclusion")
    ]
    if result.fit:
        blocks.append(Paragraph(result.fit.model.formula, "formula"))
    status = sentences(_STATUSES[result.status], result.note)
    blocks.append(Paragraph(status, "caution" if result.note else "plain"))
    if result.usable:
        if result.fit:
            blocks.append(_parameter_table(result.fit, 1 - context.significance))
        blocks.extend(fit_measure_tables(context, [result]) if with_measures else ())
    return tuple(blocks)


def point_table(context: ViewContext, result: ModelResult) -> Table:
    record = context.record
    noun = "median gap" if record.kind == "times" else "count"
    columns = (
        *data_columns(record, context.point_numbers),
        Column("Fitted cumulative", result.fitted_cumulative, "By the fit to the whole range."),
        Column(
            "Residual",
            record.cumulative - result.fitted_cumulative,
            "Observed minus fitted cumulative failures. Nearer 0 is better.",
        ),
        Column(f"Fitted {noun}", result.fitted.centre, "By the fit to the whole range."),
        Column(f"Predicted {noun}", result.predictions.centre, "By a fit to the earlier points."),
        Column(
            "u",
            result.predictions.u,
            "The chance that the prediction gave to a value no larger than the one that came.",
            4,
        ),
        Column(MEASURES["raw_neg_log_pl"].label, -result.predictions.log_density, _SURPRISE, 3),
    )
    note = "The ranking uses the predictions of the points after the estimation end point."
    return Table(f"{result.name}, point by point", columns, note=note)


def stability_plots(context: ViewContext, result: ModelResult) -> tuple[Plot, ...]:
    """Each estimate against the last point of the data that it was fitted to."""
    if result.prefixes is None:
        return ()
    numbers = context.point_numbers[result.prefixes.points - 1]
    note = (
        "The estimate from the data up to each point. A model that suits the data settles down. "
        "A gap means that there was no finite estimate."
    )
    return tuple(
        path_plot(
            context,
            f"{result.name}: {name} against the end point",
            Series(name, numbers, path, key=result.id),
            "" if place else note,
        )
        for place, (name, path) in enumerate(result.prefixes.parameter_paths().items())
    )


def _assumption(context: ViewContext, result: ModelResult) -> str:
    own = context.project.forecast.combinations
    return find_forecasters(result.id, context.record.kind, own)[0].assumption


def _parameter_table(fit: Fit, level: float) -> Table:
    cells, errors = estimate_cells(fit), list(fit.uncertainty(level).values())
    columns = [Column("Parameter", list(cells)), Column("Estimate", list(cells.values()))]
    if errors:
        spreads = [each.standard_error for each in errors]
        lows, highs = [each.low for each in errors], [each.high for each in errors]
        best, low, high = estimate_columns("", list(fit.estimates.values()), lows, highs)
        words = [c if isinstance(c, str) else best.text(n) for n, c in enumerate(cells.values())]
        columns[1] = replace(columns[1], texts=words)
        share, bound = percent(level), "end of the profile-likelihood interval."
        columns += [
            Column(
                "Standard error",
                spreads,
                "From the curvature of the likelihood; none on a bound or at a limit.",
                texts=[rough(each) for each in spreads],
            ),
            replace(low, heading=f"{share} low", tooltip=f"The lower {bound}"),
            replace(high, heading=f"{share} high", tooltip=f"The upper {bound}"),
        ]
        intervals = "An interval is open-ended where the data do not bound the parameter."
    elif fit.model.own_method or fit.settings.method == "ml":
        intervals = "This model gives no standard errors or intervals."
    else:
        intervals = "Standard errors and intervals come with maximum likelihood only."
    unit = f"Time is in {fit.record.unit}." if fit.record.unit else ""
    total = f"Total faults: {format_number(fit.total_faults, 0)}."
    settings = fit.settings if "dispersion" in cells else replace(fit.settings, scatter="poisson")
    method = fit.model.own_method or settings.name(fit.record.kind)
    return Table(
        f"Estimates of {fit.model.name}: {method}",
        tuple(columns),
        note=sentences(total, unit, intervals),
    )
