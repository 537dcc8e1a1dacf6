"""What the best covariate model says: each effect, the faults left, and how far to trust it."""

import math

import numpy as np

from analysis.covariates.fitting import CovariateFit
from analysis.presentation.analyses.covariates.findings import CovariateFindings
from analysis.presentation.blocks import Block, Column, Paragraph, Plot, Series, Table, cautions
from analysis.presentation.estimates import count_in_words, interval_columns, round_step
from analysis.presentation.numbers import format_number
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import against_time
from analysis.presentation.precision import rounded_together
from analysis.wording import listed

_MOST_IN_WORDS = 3


def effect_blocks(findings: CovariateFindings) -> list[Block]:
    fit = findings.fit
    return [
        Paragraph(_conclusion(findings), "conclusion"),
        *(Paragraph(_effect_sentence(findings, name)) for name in _strongest(fit)),
        *cautions(*findings.doubts),
        _fit_plot(findings),
        *([_effects_table(findings)] if fit.covariates else []),
        Paragraph("This shows what went together, not what caused what.", "note"),
    ]


def _strongest(fit: CovariateFit) -> list[str]:
    """The covariates with the largest effects for one standard deviation."""
    strength = np.abs(fit.beta * fit.likelihood.covariates.spread)
    return [fit.covariates[each] for each in np.argsort(-strength)[:_MOST_IN_WORDS]]


def model_name(fit: CovariateFit) -> str:
    return f"{fit.hazard.name} with {listed(fit.covariates, 6) or 'no covariate'}"


def _conclusion(findings: CovariateFindings) -> str:
    used = findings.fit.covariates
    unused = [name for name in findings.selection.covariates.names if name not in used]
    left = count_in_words(findings.result.remaining_faults, findings.settings.level)
    return sentences(
        f"Faults left: {left}.",
        f"The best model uses {listed(used, 4) or 'no covariate'}"
        + (f", and not {listed(unused, 4)}." if used and unused else "."),
    )


def _effect_sentence(findings: CovariateFindings, name: str) -> str:
    """For a round step of about the covariate's spread."""
    fit, effect = findings.fit, findings.result.effects[name]
    covariates = fit.likelihood.covariates
    step = round_step(float(covariates.spread[fit.covariates.index(name)]))
    if math.isinf(effect.low) or math.isinf(effect.high):
        return f"The data put no bound on what {name} does, so the estimate means little."
    ratio = findings.rate_ratio(name, step)
    value, least, most = rounded_together(ratio.value, ratio.low, ratio.high)
    return sentences(
        f"With {name} higher by {format_number(step)}, faults are found about {value} times",
        f"as fast ({percent(findings.settings.level)} interval: {least} to {most}).",
        f"The data do not show that {name} has any effect." if effect.low < 0 < effect.high else "",
    )


def _effects_table(findings: CovariateFindings) -> Table:
    covariates = findings.fit.likelihood.covariates
    columns = (
        Column("Covariate", covariates.names),
        *interval_columns(
            "Coefficient for one unit", findings.result.effects.values(), findings.settings.level
        ),
        Column("Least seen", covariates.values.min(axis=0)),
        Column("Most seen", covariates.values.max(axis=0)),
    )
    return Table(
        "Effects",
        columns,
    )


def _fit_plot(findings: CovariateFindings) -> Plot:
    record, fit = findings.selection.record, findings.fit
    series = (
        Series("Observed", record.ends, record.counts, "points"),
        Series(fit.hazard.name, record.ends, fit.expected_counts(), key="combined"),
    )
    return against_time(Plot("Failures explained", "", "Failures in the interval", series), record)
