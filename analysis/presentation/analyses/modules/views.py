"""The faults left in each module, what the metrics explain, and how far to trust it."""

import math

import numpy as np

from analysis.arrays import quiet
from analysis.forecasting.answers import Estimate
from analysis.modules.fitting import Module
from analysis.modules.risk import MOST_BOUNDED, ModuleRisk
from analysis.presentation.analyses.modules.findings import ModuleFindings
from analysis.presentation.blocks import (
    Block,
    Column,
    Paragraph,
    Plot,
    Series,
    Table,
    cautions,
)
from analysis.presentation.dates import Calendar
from analysis.presentation.estimates import count_in_words, interval_columns, round_step
from analysis.presentation.keys import data_set_key
from analysis.presentation.numbers import format_number, with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import curve_times, observed_cumulative
from analysis.presentation.precision import rough, rounded_together
from analysis.wording import counted

_MOST_PLOTTED = 5


def risk_blocks(findings: ModuleFindings) -> list[Block]:
    answer = Paragraph(_conclusion(findings), "conclusion")
    return [answer, *cautions(*findings.result.warnings), _risk_table(findings)]


def metric_blocks(findings: ModuleFindings) -> list[Block]:
    effects = findings.result.effects
    words = [Paragraph(_effect_sentence(findings, column)) for column in range(len(effects))]
    tables = []
    if effects:
        coefficients = interval_columns("Coefficient", effects.values(), findings.level)
        tables = [Table("Effects of the metrics", (Column("Metric", list(effects)), *coefficients))]
    terms = "".join(
        f" {'-' if each.value < 0 else '+'} {abs(each.value):.4g} {name}"
        for name, each in effects.items()
    )
    fit = findings.fit
    model = (
        f"{fit.model.name} in each module, with ln(faults) = {fit.constant:.4g}{terms}. "
        f"Log-likelihood {fit.log_likelihood:,.2f}, AIC {fit.aic:,.2f}."
    )
    return [*words, _fit_plot(findings), *tables, Paragraph(model, "note")]


def _conclusion(findings: ModuleFindings) -> str:
    first, second, *_ = modules = findings.result.modules
    if math.isinf(first.remaining_faults):
        return (
            "The failures show no sign of running out, so the faults left have no bound. The "
            "modules are in the order that their metrics suggest."
        )
    left = count_in_words(_left(first), findings.level)
    total = sum(each.remaining_faults for each in modules)
    return sentences(
        f"The riskiest module is {first.name}. Faults left in it: {left}, of about",
        f"{rough(total, 'count')} in all {counted(len(modules), 'module')}.",
        f"The next, {second.name}, may have as many." * (second.high >= first.remaining_faults),
    )


def _left(module: ModuleRisk) -> Estimate:
    return Estimate(module.remaining_faults, module.low, module.high)


def _risk_table(findings: ModuleFindings) -> Table:
    modules, level = findings.result.modules, findings.level
    alone = [each.by_own_fit for each in modules]
    columns = (
        Column("Module", [each.name for each in modules]),
        Column("Failures seen", [each.failures for each in modules]),
        *interval_columns("Faults left", map(_left, modules), level, "count"),
        Column("By its own fit", alone, texts=[rough(each, "count") for each in alone]),
    )
    some = f" for the {MOST_BOUNDED} riskiest" * (len(modules) > MOST_BOUNDED)
    note = f"With {percent(level)} intervals{some}. A module's own fit leaves out the metrics."
    return Table("Faults left, riskiest first", columns, note=note)


@quiet
def _effect_sentence(findings: ModuleFindings, column: int) -> str:
    effect = list(findings.result.effects.values())[column]
    name, as_logarithm = list(findings.use.items())[column]
    if as_logarithm:
        step, change = math.log(2), f"twice the {name}"
    else:
        step = round_step(float(findings.fit.likelihood.metrics.spread[column]))
        change = f"{format_number(step)} more of {name}"
    if math.isinf(effect.low) or math.isinf(effect.high):
        return f"The data put no bound on what {change} does, so the estimate means little."
    value, low, high = rounded_together(
        *np.exp(step * np.array([effect.value, effect.low, effect.high])).tolist()
    )
    return sentences(
        f"A module with {change} has about {value} times the faults",
        f"({percent(findings.level)} interval: {low} to {high}).",
        "The data do not show that it has any effect." * (effect.low < 0 < effect.high),
    )


def _fit_plot(findings: ModuleFindings) -> Plot:
    fitted = {each.name: each for each in findings.fit.modules}
    shown = [fitted[each.name] for each in findings.result.modules if each.failures][:_MOST_PLOTTED]
    units = {each.record.unit for each in shown}
    calendars = [calendar for each in shown if (calendar := Calendar.of(each.record))]
    dated = len(calendars) == len(shown) and len(units) == 1
    calendar = calendars[0] if dated else None
    starts = [calendar.time(each.start) for each in calendars] if calendar else [0.0] * len(shown)
    return Plot(
        "The riskiest modules, observed and fitted",
        "Date" if calendar else with_unit("Time", units.pop() if len(units) == 1 else None),
        "Cumulative failures",
        tuple(
            series
            for place, (each, start) in enumerate(zip(shown, starts, strict=True))
            for series in _curves(each, place, start)
        ),
        x_calendar=calendar,
    )


def _curves(module: Module, place: int, start: float) -> list[Series]:
    assert module.process
    times, key = curve_times(module.record.duration), data_set_key(place)
    observed = observed_cumulative(module.record)
    return [
        Series("", start + observed.x, observed.y, "points", key),
        Series(module.name, start + times, module.process.mean(times), key=key),
    ]
