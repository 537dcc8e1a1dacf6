"""The faults left in each module, what the metrics explain, and how far to trust it."""

import math

import numpy as np

from analysis.arrays import quiet
from analysis.estimation.residual_scatter import SIGNIFICANCE
from analysis.modules.fitting import Module
from analysis.modules.risk import MOST_BOUNDED, ModuleFindings
from analysis.presentation.blocks import Block, Column, Paragraph, Plot, Section, Series, Table
from analysis.presentation.data_sets import data_set_key
from analysis.presentation.dates import Calendar
from analysis.presentation.estimates import count_in_words, interval_columns, round_step
from analysis.presentation.numbers import format_number, with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import curve_times, observed_cumulative
from analysis.presentation.precision import p_value, rough, rounded_together
from analysis.wording import counted, listed

_MOST_PLOTTED = 5


def modules_section(findings: ModuleFindings) -> Section:
    return Section("Modules", (*risk_blocks(findings), *metric_blocks(findings)))


def risk_blocks(findings: ModuleFindings) -> list[Block]:
    return [
        Paragraph(_conclusion(findings), "conclusion"),
        *(Paragraph(text, "caution") for text in module_cautions(findings)),
        _risk_table(findings),
    ]


def metric_blocks(findings: ModuleFindings) -> list[Block]:
    effects = findings.effects
    words = [Paragraph(_effect_sentence(findings, name)) for name in effects]
    tables = []
    if effects:
        coefficients = interval_columns("Coefficient", effects.values(), findings.settings.level)
        tables = [Table("Effects of the metrics", (Column("Metric", list(effects)), *coefficients))]
    terms = "".join(
        f" {'-' if each.value < 0 else '+'} {abs(each.value):.4g} {name}"
        for name, each in effects.items()
    )
    fit = findings.fit
    model = (
        f"{fit.model.name} in each module, with ln(faults) = {fit.constant:.4g}{terms}. "
        f"Log-likelihood {fit.log_likelihood:,.2f}, AIC {fit.aic:,.2f}. It shows where to look "
        "for faults, and does not replace the automatic forecast."
    )
    return [*words, _fit_plot(findings), *tables, Paragraph(model, "note")]


def module_cautions(findings: ModuleFindings) -> list[str]:
    fit, cautions = findings.fit, []
    if fit.p_value < SIGNIFICANCE:
        cautions.append(
            f"The metrics do not explain the modules well ({p_value(fit.p_value)}), so the "
            "order is in doubt where a module's own fit leaves far fewer faults."
        )
    if fit.scatter > 1:
        cautions.append(
            f"The failures scatter {rough(fit.scatter)} times as much as the model allows. "
            "The intervals are widened to match."
        )
    if silent := [each.name for each in findings.remaining if each.process is None]:
        cautions.append(
            f"No failure has been seen in {listed(silent, 6)}. The model takes that as a lack of "
            "testing, and leaves all the faults that the metrics suggest."
        )
    if findings.without_data:
        cautions.append(
            f"There are metrics but no failure data for {listed(findings.without_data, 6)}: "
            "left out."
        )
    return cautions


def _conclusion(findings: ModuleFindings) -> str:
    (first, most), (second, next_most), *_ = findings.remaining.items()
    if math.isinf(most.value):
        return (
            "The failures show no sign of running out, so the faults left have no bound. The "
            "modules are in the order that their metrics suggest."
        )
    left = count_in_words(most, findings.settings.level)
    total = sum(each.value for each in findings.remaining.values())
    close = next_most.high >= most.value
    return sentences(
        f"The riskiest module is {first.name}. Faults left in it: {left}, of about",
        f"{rough(total, 'count')} in all {counted(len(findings.remaining), 'module')}.",
        f"The next, {second.name}, may have as many." * close,
    )


def _risk_table(findings: ModuleFindings) -> Table:
    modules, level = findings.remaining, findings.settings.level
    alone = [each.left_alone for each in modules]
    columns = (
        Column("Module", [each.name for each in modules]),
        Column("Failures seen", [each.record.failures for each in modules]),
        *interval_columns("Faults left", modules.values(), level, "count"),
        Column("By its own fit", alone, texts=[rough(each, "count") for each in alone]),
    )
    note = sentences(
        f"Low and High are the ends of a {percent(level)} interval",
        f"for the {MOST_BOUNDED} riskiest" * (len(modules) > MOST_BOUNDED),
    )
    note += f". A module's own fit is {findings.fit.model.name} without the metrics."
    return Table("Faults left, riskiest first", columns, note=note)


@quiet
def _effect_sentence(findings: ModuleFindings, name: str) -> str:
    effect, column = findings.effects[name], findings.fit.likelihood.metrics.names.index(name)
    if name in findings.logarithms:
        step, change = math.log(2), f"twice the {name.removeprefix('ln ')}"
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
        f"({percent(findings.settings.level)} interval: {low} to {high}).",
        "The data do not show that it has any effect." * (effect.low < 0 < effect.high),
    )


def _fit_plot(findings: ModuleFindings) -> Plot:
    shown = [each for each in findings.remaining if each.process][:_MOST_PLOTTED]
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
