"""The covariate models, best first."""

from analysis.covariates.catalog import HAZARDS
from analysis.covariates.selection import CLOSE_AIC, CovariateModel, Selection
from analysis.presentation.analyses.covariates.effects import model_name
from analysis.presentation.blocks import Block, Column, Paragraph, Table
from analysis.presentation.measures import measure_column
from analysis.presentation.numbers import format_number
from analysis.presentation.phrases import sentences
from analysis.wording import counted, listed

_MOST_ROWS = 25


def ranking_blocks(selection: Selection) -> list[Block]:
    groups = _equivalents(selection)
    shown = groups[:_MOST_ROWS]
    leaders = [group[0] for group in shown]
    errors = Column(
        "Hold-out SSE",
        [each.holdout_sse for each in leaders],
        "Squared errors of the cumulative failures in the intervals held out. Lower is better.",
    )
    columns = (
        Column("Hazard", [_names(group) for group in shown]),
        Column("Covariates", [listed(each.covariates, 6) or "none" for each in leaders]),
        *([errors] if selection.held_out else []),
        measure_column("aic", [each.aic for each in leaders]),
        Column("Log-likelihood", [each.log_likelihood for each in leaders], decimals=2),
        Column("Faults left", [selection.faults_left(each) for each in leaders], decimals=0),
        Column("Fit", [each.status for each in leaders], "A limit has no finite estimate."),
    )
    note = sentences(
        "Only the hold-out error is of a fit to part of the data." * bool(selection.held_out),
        f"The best {len(shown)} of {len(groups):,} are shown." * (len(groups) > len(shown)),
        "Hazards that give the same fit share a row." * any(len(group) > 1 for group in shown),
    )
    fit = selection.best
    values = listed(f"{name} = {format_number(value)}" for name, value in fit.parameters.items())
    best = sentences(
        f"{fit.hazard.formula}, with {values}.",
        "The intervals do not allow for the choice among models." * (len(selection.models) > 1),
    )
    return [
        Paragraph(
            f"The best model is {model_name(fit)}. {_verdict(selection, groups)}", "conclusion"
        ),
        Paragraph(best, "note"),
        Table("Covariate models", columns, note=note),
    ]


def _equivalents(selection: Selection) -> list[list[CovariateModel]]:
    groups: dict[object, list[CovariateModel]] = {}
    for each in selection.models:
        key = each.covariates, round(each.aic, 4), f"{each.holdout_sse:.3g}"
        groups.setdefault(key, []).append(each)
    return list(groups.values())


def _names(group: list[CovariateModel]) -> str:
    return HAZARDS[group[0].id].name + f" (+{len(group) - 1})" * (len(group) > 1)


def _verdict(selection: Selection, groups: list[list[CovariateModel]]) -> str:
    if selection.held_out:
        return (
            f"Fitted without the last {counted(selection.held_out, 'interval')}, it predicts "
            "them best."
        )
    close, within = selection.rivals, f"within {CLOSE_AIC:g} of"
    rivals = sum(group[0] in close for group in groups[1:])
    if not rivals:
        return f"No other comes {within} its AIC."
    return f"The data can hardly tell it from {counted(rivals, 'other')} {within} its AIC."
