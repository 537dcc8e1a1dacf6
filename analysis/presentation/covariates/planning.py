"""The answers about effort to come: a plan's failures, a budget's best use, a target's cost."""

import numpy as np

from analysis.arrays import Floats, floats
from analysis.covariates.findings import CovariateFindings
from analysis.covariates.planning import Allocation, Plan, next_failures
from analysis.presentation.blocks import Band, Block, Column, Paragraph, Plot, Series, Table
from analysis.presentation.covariates.effects import model_name
from analysis.presentation.estimates import count_in_words
from analysis.presentation.numbers import format_number
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.precision import rough
from analysis.wording import counted, listed


def plan_blocks(findings: CovariateFindings, first: int) -> list[Block]:
    plan, fit = findings.plan, findings.fit
    if plan is None:
        return []
    numbers = first + findings.selection.record.points + np.arange(float(plan.expected.size))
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
        *(Paragraph(text, "caution") for text in beyond_seen(findings, plan.efforts)),
        _plan_plot(findings, plan, numbers),
        Table("The plan", columns, note=_basis(findings)),
    ]


def budget_blocks(findings: CovariateFindings) -> list[Block]:
    blocks: list[Block] = []
    settings = findings.settings
    if (spent := findings.best_spending) and settings.budget is not None:
        lead = f"A budget of {format_number(settings.budget)} for the next interval"
        blocks += _allocation_blocks(findings, spent, _spending(findings, spent, lead), "Best use")
    if settings.faults is not None:
        lead = f"To expect {counted(settings.faults, 'more fault')} in the next interval"
        if (least := findings.least_cost) is None:
            blocks.append(
                Paragraph(f"{lead} is out of reach: {findings.unreachable}.", "conclusion")
            )
        elif least.cost:
            words = f"{lead} costs about {rough(least.cost)}, for {_purchase(findings, least)}."
            blocks += _allocation_blocks(findings, least, words, "Least cost")
        else:
            blocks += _allocation_blocks(findings, least, f"{lead} costs nothing.", "Least cost")
    if blocks:
        idle = next_failures(findings.fit, np.zeros(len(findings.fit.covariates)))
        note = f"Even with no effort the model expects {rough(idle)} in the next interval."
        blocks.append(Paragraph(sentences(_basis(findings), note), "note"))
    return blocks


def planning_cautions(findings: CovariateFindings) -> list[str]:
    """All that the blocks of a plan and of a budget warn of."""
    blocks = [*plan_blocks(findings, 1), *budget_blocks(findings)]
    texts = (each.text for each in blocks if isinstance(each, Paragraph) and each.tone == "caution")
    return list(dict.fromkeys(texts))


def beyond_seen(findings: CovariateFindings, efforts: Floats) -> list[str]:
    """A warning if any of `efforts` [interval, covariate] is unlike every interval of the data."""
    fit = findings.fit
    seen, strays = fit.likelihood.covariates.values, []
    for name, past, planned in zip(fit.covariates, seen.T, efforts.T, strict=True):
        if planned.max() > past.max() or planned.min() < past.min():
            value = planned.max() if planned.max() > past.max() else planned.min()
            span = f"{format_number(past.min())} to {format_number(past.max())}"
            strays.append(f"{name} = {format_number(value)} (seen: {span})")
    if not strays and (efforts @ fit.beta).max() > (seen @ fit.beta).max() + 1e-9:
        strays.append("no interval had so much of them all together")
    if not strays:
        return []
    return [
        f"This is beyond the efforts seen: {listed(strays, 5)}. The answer extrapolates, and may "
        "be far out."
    ]


def _spending(findings: CovariateFindings, spent: Allocation, lead: str) -> str:
    unspent = (findings.settings.budget or 0.0) - spent.cost
    if not (findings.fit.beta > 0).any():
        return f"{lead} buys nothing: no covariate of the model raises the failures found."
    return sentences(
        f"{lead} is best spent on {_purchase(findings, spent) or 'nothing'}.",
        f"The caps leave {format_number(unspent)} unspent." * (unspent > 1e-9 * spent.cost),
    )


def _purchase(findings: CovariateFindings, allocation: Allocation) -> str:
    pairs = zip(findings.fit.covariates, allocation.efforts, strict=True)
    return listed(
        f"{format_number(amount, digits=3)} of {name}" for name, amount in pairs if amount
    )


def _allocation_blocks(
    findings: CovariateFindings, allocation: Allocation, words: str, title: str
) -> list[Block]:
    names = findings.fit.covariates
    found = count_in_words(allocation.failures, findings.settings.level)
    cautions = beyond_seen(findings, allocation.efforts[None])
    bought = (name for name, amount in zip(names, allocation.efforts, strict=True) if amount)
    if doubtful := [name for name in bought if findings.effects[name].low <= 0]:
        cautions.append(f"The data do not show that more of {listed(doubtful)} finds more faults.")
    columns = (
        Column("Covariate", names),
        Column("Effort", allocation.efforts),
        Column("Cost", allocation.spending),
    )
    return [
        Paragraph(f"{words} Failures to expect: {found}.", "conclusion"),
        *(Paragraph(text, "caution") for text in cautions),
        *([Table(title, columns)] if names else []),
    ]


def _basis(findings: CovariateFindings) -> str:
    fit = findings.fit
    unused = [name for name in findings.selection.covariates.names if name not in fit.covariates]
    ignored = f", which takes no account of {listed(unused, 6)}" if unused else ""
    return f"The model is {model_name(fit)}{ignored}."


def _plan_plot(findings: CovariateFindings, plan: Plan, numbers: Floats) -> Plot:
    record = findings.selection.record
    past = numbers[0] - np.arange(record.points, 0, -1)
    fitted = np.cumsum(findings.fit.expected_counts(plan.efforts))
    ends = record.failures + floats([(0, 0), *((e.low, e.high) for e in plan.totals.values())])
    label = f"{percent(findings.settings.level)} interval"
    band = Band(label, past[-1] + floats([0, *plan.totals]), ends[:, 0], ends[:, 1], "combined")
    return Plot(
        "Failures under the plan",
        "Interval number",
        "Cumulative failures",
        (
            Series("Observed", past, record.cumulative, "points"),
            Series(findings.fit.hazard.name, np.append(past, numbers), fitted, key="combined"),
        ),
        (band,) if np.isfinite(ends).all() else (),
        shaded=((float(past[-1]), float(numbers[-1])),),
    )
