"""What the best covariate model says: each effect, the faults left, and how far to trust it."""

import math
from itertools import compress

import numpy as np

from analysis.covariates.answers import CovariateFindings
from analysis.covariates.fitting import CovariateFit
from analysis.presentation.blocks import Block, Column, Paragraph, Plot, Series, Table
from analysis.presentation.estimates import count_in_words, interval_columns, round_step
from analysis.presentation.numbers import format_number
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import against_time
from analysis.presentation.precision import rough, rounded_together
from analysis.wording import counted, listed

TO_EXPLAIN = (
    "These models explain and help to plan. They show what went together, not what caused what, "
    "and they do not replace the automatic forecast."
)
_FAILURES_FOR_A_PARAMETER = 5


def effect_blocks(findings: CovariateFindings) -> list[Block]:
    fit = findings.fit
    words = [Paragraph(_effect_sentence(findings, name)) for name in fit.covariates]
    tables = [_effects_table(findings)] if fit.covariates else []
    return [
        Paragraph(_conclusion(findings), "conclusion"),
        *words,
        *(Paragraph(text, "caution") for text in fit_cautions(findings)),
        _fit_plot(findings),
        *tables,
        Paragraph(sentences(_parameters(fit), _selection_note(findings), TO_EXPLAIN), "note"),
    ]


def model_name(fit: CovariateFit) -> str:
    return f"{fit.hazard.name} with {listed(fit.covariates) or 'no covariate'}"


def fit_cautions(findings: CovariateFindings) -> list[str]:
    fit = findings.fit
    cautions = [*findings.selection.remarks, _too_few_failures(fit), _running_totals(fit)]
    cautions += [fit.note, _disagreement(findings)]
    if findings.scatter > 1:
        cautions.append(
            f"The counts scatter {rough(findings.scatter)} times as much as the model allows, so "
            "something else drives them too. The intervals are widened to match."
        )
    return [text for text in cautions if text]


def _too_few_failures(fit: CovariateFit) -> str:
    failures = fit.likelihood.counts.sum()
    if failures >= _FAILURES_FOR_A_PARAMETER * fit.parameter_count:
        return ""
    return (
        f"With {counted(failures, 'failure')} for {fit.parameter_count} parameters, the model can "
        "follow chance. Do not rely on these estimates or their intervals."
    )


def _running_totals(fit: CovariateFit) -> str:
    steps = np.diff(fit.likelihood.covariates.values, axis=0)
    rising = (steps >= 0).all(axis=0) & ((steps > 0).mean(axis=0) > 0.5)
    if not rising.any():
        return ""
    return (
        f"No interval has less of {listed(compress(fit.covariates, rising))} than the one before, "
        "so its effect is hard to tell from that of time. If it is a running total, give each "
        "interval's own amount."
    )


def _disagreement(findings: CovariateFindings) -> str:
    left, best = (
        [each.remaining_faults for each in findings.selection.rivals],
        findings.remaining_faults,
    )
    if all(best.low - 0.5 <= each <= best.high + 0.5 for each in left):
        return ""
    least, most = (rough(end(*left, best.value), "count") for end in (min, max))
    return (
        f"Other models that fit about as well leave from {least} to {most} faults, so that "
        "number is less sure than its interval says."
    )


def _conclusion(findings: CovariateFindings) -> str:
    fit, selection = findings.fit, findings.selection
    unused = [name for name in selection.covariates.names if name not in fit.covariates]
    measure = "hold-out error" if selection.held_out else "AIC"
    lead = f"The best model by {measure}" if len(selection.candidates) > 1 else "The model"
    left = count_in_words(findings.remaining_faults, findings.settings.level)
    return sentences(
        f"{lead} is {model_name(fit)}.",
        f"It does better without {listed(unused, 6)}." if unused else "",
        f"Faults left: {left}.",
    )


def _effect_sentence(findings: CovariateFindings, name: str) -> str:
    """For a round step of about the covariate's spread."""
    fit, effect = findings.fit, findings.effects[name]
    covariates = fit.likelihood.covariates
    step = round_step(float(covariates.spread[fit.covariates.index(name)]))
    if math.isinf(effect.low) or math.isinf(effect.high):
        return f"The data put no bound on what {name} does, so the estimate means little."
    ratio = findings.rate_ratio(name, step)
    value, least, most = rounded_together(ratio.value, ratio.low, ratio.high)
    return sentences(
        f"With {name} higher by {format_number(step)}, an interval finds the remaining faults",
        f"at about {value} times the rate",
        f"({percent(findings.settings.level)} interval: {least} to {most}).",
        f"The data do not show that {name} has any effect." if effect.low < 0 < effect.high else "",
    )


def _effects_table(findings: CovariateFindings) -> Table:
    covariates = findings.fit.likelihood.covariates
    columns = (
        Column("Covariate", covariates.names),
        *interval_columns("Coefficient", findings.effects.values(), findings.settings.level),
        Column("Least seen", covariates.values.min(axis=0)),
        Column("Most seen", covariates.values.max(axis=0)),
    )
    return Table("Effects", columns, note="A coefficient is beta, for one unit of its covariate.")


def _fit_plot(findings: CovariateFindings) -> Plot:
    record, fit = findings.selection.record, findings.fit
    series = (
        Series("Observed", record.ends, record.counts, "points"),
        Series(fit.hazard.name, record.ends, fit.expected_counts(), key="combined"),
    )
    return against_time(Plot("Failures explained", "", "Failures in the interval", series), record)


def _parameters(fit: CovariateFit) -> str:
    values = ", ".join(f"{name} = {format_number(value)}" for name, value in fit.parameters.items())
    return f"{fit.hazard.name}: {fit.hazard.formula}, with {values}."


def _selection_note(findings: CovariateFindings) -> str:
    tried = len(findings.selection.candidates)
    if tried == 1:
        return ""
    return f"The intervals take this model as given, though it was picked from {tried:,}."
