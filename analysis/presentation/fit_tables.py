"""Tables of the fits to the whole range."""

import math
from collections.abc import Iterable, Sequence

from analysis.estimation.results import Fit
from analysis.evaluation.result import ModelResult
from analysis.presentation.blocks import Column, Paragraph, Table
from analysis.presentation.context import ViewContext
from analysis.presentation.figures import figure_columns, fit_figures, fit_test_names, model_table
from analysis.presentation.measures import measure_column
from analysis.presentation.numbers import format_number
from analysis.presentation.phrases import percent, sentences, status_word

LIKELIHOOD_MEASURES = ("log_likelihood", "aic", "bic")
ERROR_MEASURES = ("sse", "mse", "r_squared", "prr", "mean_error", "variation", "rmspe")

_LIKELIHOOD_NOTES = {
    "ls": "Likelihood, AIC and BIC are taken at the least-squares estimates, not at the maximum.",
    "cumulative-poisson": "This method treats dependent values as independent, so it gives no "
    "AIC or BIC.",
}
_TREATMENTS = {1: "all intervals", 2: "early intervals dropped", 3: "early intervals pooled"}


def estimates_table(context: ViewContext, results: Sequence[ModelResult] | None = None) -> Table:
    results, unit = results or _results(context), context.record.unit
    columns = [
        measure_column("status", [status_word(result.status) for result in results]),
        measure_column("total_faults", [each.total_faults for each in results]),
        Column("Estimates", [_estimates_in_words(result) for result in results]),
    ]
    method = context.project.fitting.name(context.record.kind)
    note = f"{method}, on the whole range{f', with time in {unit}' if unit else ''}."
    for model in (result.process.model for result in results if result.process):
        if model.own_method:
            note += f" The {model.name.lower()} model always uses {model.own_method.lower()}."
    note += " The digits serve to check a fit: a model's details show how few of them are certain."
    return model_table("Estimates", results, columns, note)


def fit_measure_tables(
    context: ViewContext, results: Sequence[ModelResult] | None = None
) -> tuple[Table, Table]:
    """By default, of every model, in the ranking's order."""
    results = [result for result in results or _results(context) if result.usable]
    figures = [fit_figures(result, context.significance) for result in results]
    names = (*LIKELIHOOD_MEASURES, *fit_test_names(context.record.kind))
    note = sentences(
        f"The fit test is at {percent(context.significance)}.",
        _LIKELIHOOD_NOTES.get(context.project.fitting.method, ""),
    )
    return (
        model_table("Goodness of fit", results, figure_columns(names, figures), note),
        model_table(
            "Errors in cumulative failures", results, figure_columns(ERROR_MEASURES, figures)
        ),
    )


def fit_notes(context: ViewContext) -> tuple[Paragraph, ...]:
    return grouped_notes((result.name, result.note) for result in _results(context))


def grouped_notes(notes: Iterable[tuple[str, str]]) -> tuple[Paragraph, ...]:
    """From pairs of a model's name and a note on it, each note said once."""
    names: dict[str, list[str]] = {}
    for name, text in notes:
        names.setdefault(text, []).append(name)
    return tuple(Paragraph(f"{', '.join(names[text])}: {text}", "note") for text in names if text)


def estimate_cells(fit: Fit) -> dict[str, float | str]:
    """Each estimate, or in words where it goes at a limit."""
    cells = {name: _estimate_cell(fit, value) for name, value in fit.parameters.items()}
    return fit.estimates | cells


def _estimate_cell(fit: Fit, value: float) -> float | str:
    if fit.status != "limit" or (math.isfinite(value) and value != 0):
        return value
    if math.isnan(value):
        return "undefined"
    return "tends to 0" if value == 0 else format_number(value)


def option_settings(results: Sequence[ModelResult]) -> dict[str, str]:
    """The choices that bear on these models, by name."""
    fits = [result.fit for result in results if result.fit and result.usable]
    if not fits:
        return {}
    settings, options = fits[0].settings, fits[0].settings.options
    used = {name for fit in fits for name in fit.model.option_names}
    entries = {}
    if settings.method == "ls" and fits[0].record.kind == "counts":
        on_totals = settings.ls_target == "cumulative"
        entries["Least squares on"] = "cumulative failures" if on_totals else "interval counts"
    if "schneidewind_treatment" in used:
        treatment = options.schneidewind_treatment
        start = f", s {options.schneidewind_start or 'chosen'}" if treatment > 1 else ""
        entries["Schneidewind treatment"] = f"{treatment} ({_TREATMENTS[treatment]}){start}"
    if "exponent" in used:
        given = options.exponent
        entries["Exponent c"] = "estimated" if given is None else f"{given:g}"
    if "forgetting" in used:
        entries["Forgetting factor"] = f"{options.forgetting:g}"
        origin = "estimated" if options.forecast_from_estimate else "observed"
        entries["Autoregressive start"] = f"the last {origin} total"
    if "phases" in used:
        entries["Phase-type order"] = f"{options.phases or 'chosen by AIC at each point'}"
    return entries


def _results(context: ViewContext) -> list[ModelResult]:
    return [row.result for row in context.ranking.rows]


def _estimates_in_words(result: ModelResult) -> str | None:
    if not (result.fit and result.usable):
        return None
    return "; ".join(
        f"{name} {cell}" if isinstance(cell, str) else f"{name} = {format_number(cell)}"
        for name, cell in estimate_cells(result.fit).items()
    )
