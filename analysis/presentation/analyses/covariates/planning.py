"""The answers about effort to come: a plan's failures, a budget's best use, a target's cost."""

from dataclasses import replace

import numpy as np

from analysis.arrays import floats
from analysis.covariates.planning import EffortAllocation, Plan, next_failures
from analysis.presentation.analyses.covariates.doubts import allocation_doubts, beyond_seen
from analysis.presentation.analyses.covariates.effects import model_name
from analysis.presentation.analyses.covariates.findings import CovariateFindings
from analysis.presentation.blocks import (
    Band,
    Block,
    Column,
    Offer,
    Paragraph,
    Plot,
    Series,
    Table,
    cautions,
)
from analysis.presentation.estimates import count_in_words
from analysis.presentation.numbers import format_number
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import against_time, observed_cumulative
from analysis.presentation.precision import rough
from analysis.project.project import Project
from analysis.wording import counted, listed


def plan_blocks(findings: CovariateFindings) -> list[Block]:
    plan, fit = findings.plan, findings.fit
    if plan is None:
        return []
    selection = findings.selection
    numbers = selection.first + selection.record.points + np.arange(float(plan.expected.size))
    total = count_in_words(plan.total, findings.settings.level)
    columns = (
        Column("Interval", numbers, decimals=0),
        *map(Column, fit.covariates, plan.efforts.T),
        Column("Failures expected", plan.expected, decimals=2),
        Column("In all", np.cumsum(plan.expected), decimals=2),
    )
    span = counted(numbers.size, "planned interval")
    return [
        Paragraph(f"Failures to expect in the {span}: {total}.", "conclusion"),
        *cautions(*beyond_seen(fit, plan.efforts)),
        _plan_plot(findings, plan),
        Table("The plan", columns, note=_basis(findings)),
    ]


def budget_blocks(findings: CovariateFindings) -> list[Block]:
    blocks: list[Block] = []
    settings = findings.settings
    if (spent := findings.result.allocation) and settings.budget is not None:
        lead = f"A budget of {format_number(settings.budget)} for the next interval"
        blocks += _allocation_blocks(findings, spent, _spending(findings, spent, lead), "Best use")
    if settings.faults is not None:
        lead = f"To expect {counted(settings.faults, 'more fault')} in the next interval"
        if (least := findings.result.least_cost) is None:
            blocks.append(
                Paragraph(f"{lead} is out of reach: {findings.unreachable}.", "conclusion")
            )
        elif least.cost:
            words = f"{lead} costs about {rough(least.cost)}, for {_purchase(least)}."
            blocks += _allocation_blocks(findings, least, words, "Least cost")
        else:
            blocks += _allocation_blocks(findings, least, f"{lead} costs nothing.", "Least cost")
    if blocks:
        idle = next_failures(findings.fit, np.zeros(len(findings.fit.covariates)))
        note = f"Even with no effort the model expects {rough(idle)} in the next interval."
        blocks.append(Paragraph(sentences(_basis(findings), note), "note"))
    return blocks


def _spending(findings: CovariateFindings, spent: EffortAllocation, lead: str) -> str:
    unspent = (findings.settings.budget or 0.0) - spent.cost
    if not (findings.fit.beta > 0).any():
        return f"{lead} buys nothing: no covariate of the model raises the failures found."
    return sentences(
        f"{lead} is best spent on {_purchase(spent) or 'nothing'}.",
        f"The caps leave {format_number(unspent)} unspent." * (unspent > 1e-9 * spent.cost),
    )


def _purchase(allocation: EffortAllocation) -> str:
    pairs = allocation.efforts.items()
    return listed(f"{name} = {format_number(amount, digits=3)}" for name, amount in pairs if amount)


def _allocation_blocks(
    findings: CovariateFindings, allocation: EffortAllocation, words: str, title: str
) -> list[Block]:
    fit, efforts = findings.fit, floats(list(allocation.efforts.values()))
    found = count_in_words(allocation.failures, findings.settings.level)
    most_seen = fit.likelihood.covariates.values.max(axis=0)
    doubts = list(cautions(*allocation_doubts(fit, findings.result.effects, allocation)))
    if (efforts > most_seen).any() and not findings.settings.cap_at_seen:
        offer = Offer("Cap at the most seen", "--cap-at-seen", _cap_at_seen)
        doubts[0] = replace(doubts[0], offer=offer)
    columns = (
        Column("Covariate", fit.covariates),
        Column("Effort", efforts),
        Column("Cost", efforts * findings.unit_costs),
    )
    return [
        Paragraph(f"{words} Failures to expect: {found}.", "conclusion"),
        *doubts,
        *([Table(title, columns)] if fit.covariates else []),
    ]


def _basis(findings: CovariateFindings) -> str:
    fit = findings.fit
    unused = [name for name in findings.selection.covariates.names if name not in fit.covariates]
    ignored = f", which takes no account of {listed(unused, 6)}" if unused else ""
    return f"The model is {model_name(fit)}{ignored}."


def _plan_plot(findings: CovariateFindings, plan: Plan) -> Plot:
    record, fit = findings.selection.record, findings.fit
    ahead = record.duration * (1 + np.arange(plan.expected.size + 1) / record.points)
    fitted = np.cumsum(fit.expected_counts(plan.efforts))
    ends = record.failures + floats([(0, 0), *((e.low, e.high) for e in plan.totals.values())])
    label = f"{percent(findings.settings.level)} interval"
    band = Band(label, ahead[[0, *plan.totals]], ends[:, 0], ends[:, 1], "combined")
    plot = Plot(
        "Failures under the plan",
        "",
        "Cumulative failures",
        (
            observed_cumulative(record),
            Series(fit.hazard.name, np.append(record.ends, ahead[1:]), fitted, key="combined"),
        ),
        (band,) if np.isfinite(ends).all() else (),
        shaded=((float(ahead[0]), float(ahead[-1])),),
    )
    return against_time(plot, record)


def _cap_at_seen(project: Project) -> Project:
    return replace(project, covariates=replace(project.covariates, cap_at_seen=True))
