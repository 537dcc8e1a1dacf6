"""Phases: where they start, what each shows, and what the last predicts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.data.record import FailureRecord
from analysis.phases.phases import Phases
from analysis.phases.prediction import PhaseFindings
from analysis.presentation.blocks import (
    Block,
    Column,
    Marker,
    Offer,
    Paragraph,
    Plot,
    Section,
    Series,
    Table,
)
from analysis.presentation.columns import time_column
from analysis.presentation.context import ViewContext
from analysis.presentation.data_sets import data_set_key
from analysis.presentation.dates import Calendar
from analysis.presentation.estimates import count_in_words
from analysis.presentation.numbers import format_number, format_time
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import (
    against_time,
    curve_times,
    observed_cumulative,
    rate_label,
)
from analysis.presentation.precision import p_value, rough
from analysis.project.phase_marks import starts_in_range
from analysis.wording import counted

TITLE = "Phases"
_SIGNIFICANCE = 0.05
_CLEAR_GAIN = 2.0
"""In AIC."""


def phases_section(findings: PhaseFindings) -> Section:
    return Section(TITLE, (*plot_blocks(findings), _phase_table(findings.fitted)))


def plot_blocks(findings: PhaseFindings) -> list[Block]:
    return [*phase_conclusion(findings), _fitted_plot(findings.fitted)]


def table_blocks(findings: PhaseFindings) -> list[Block]:
    return [*phase_conclusion(findings), _phase_table(findings.fitted)]


def marking_plot(
    record: FailureRecord, starts: Sequence[float], curves: Sequence[Series] = ()
) -> Plot:
    """The data, with a line at each start. A line's handle is its place among the starts."""
    markers = tuple(Marker("x", t, f"Phase {i + 2}", str(i)) for i, t in enumerate(starts))
    series = observed_cumulative(record), *curves
    return against_time(Plot(TITLE, "", "Cumulative failures", series, markers=markers), record)


def phase_conclusion(findings: PhaseFindings) -> list[Paragraph]:
    fitted = findings.fitted
    change, model = fitted.change_point, fitted.whole.model.name
    if change and _is_chance(fitted):
        text = (
            f"No change was found ({p_value(change.p_value)}). The likeliest, "
            f"{_when(fitted.record, change.time)}, could well be chance."
        )
        return [Paragraph(text, "conclusion")]
    gain, count = fitted.whole.aic - fitted.aic, counted(len(fitted.phases), "phase")
    if change:
        text = (
            f"The failures change their course {_when(fitted.record, change.time)}, after failure "
            f"{fitted.phases[0].last:,} ({p_value(change.p_value)})."
        )
        doubt = (
            "The test also finds a change where the failures come in bursts, or do not follow "
            "Goel-Okumoto's curve. Ask what happened to the software or the testing then."
        )
    elif gain > _CLEAR_GAIN:
        text = f"{model} fits better in {count} than in one: its AIC is lower by {gain:,.1f}."
        doubt = "That flatters the phases if their starts were chosen by looking at the failures."
    else:
        text, doubt = f"{model} does not fit clearly better in {count} than in one.", ""
    offer = _last_phase_offer(fitted.phases[-1].first)
    notes = sentences(doubt, _prediction(findings))
    return [Paragraph(text, "conclusion", offer), *[Paragraph(notes, "note")] * bool(notes)]


def spanned_phases(context: ViewContext) -> tuple[Paragraph, ...]:
    """For the ranking, whose models take the range as one phase."""
    if not (starts := starts_in_range(context.project)):
        return ()
    before = int(np.searchsorted(context.record.ends, starts[-1] * (1 + 1e-12), side="right"))
    text = f"The range spans {len(starts) + 1} marked phases, which the models take as one."
    offer = _last_phase_offer(context.ranking.first + before)
    return (Paragraph(text, "caution", offer if before < context.record.points else None),)


def _is_chance(fitted: Phases) -> bool:
    return fitted.change_point is not None and fitted.change_point.p_value >= _SIGNIFICANCE


def _last_phase_offer(first: int) -> Offer:
    return Offer(
        "Set the range to the last phase",
        f"--first {first}",
        lambda project: replace(
            project, first=first, ranking=replace(project.ranking, estimation_end=None)
        ),
    )


def _when(record: FailureRecord, time: float) -> str:
    calendar = Calendar.of(record)
    if calendar:
        return f"on {calendar.text(time)}"
    return (
        f"at {format_time(time, record.unit)}" if record.unit else f"at time {format_number(time)}"
    )


def _prediction(findings: PhaseFindings) -> str:
    if findings.ahead is None:
        return ""
    questions, fitted = findings.ahead.questions, findings.fitted
    failures = count_in_words(findings.ahead.failures, questions.settings.level)
    return (
        f"Failures in the next {format_time(questions.horizon, fitted.record.unit)}, by the last "
        f"phase's curve alone: {failures}. For a release, use the automatic forecast."
    )


def _fitted_plot(fitted: Phases) -> Plot:
    curves, before = [], 0.0
    shown = () if _is_chance(fitted) else fitted.phases
    for place, phase in enumerate(shown):
        times = curve_times(phase.fit.record.duration)
        totals = before + phase.fit.mean_failures(times)
        label = f"Phase {place + 1}"
        curves.append(Series(label, phase.start + times, totals, key=data_set_key(place)))
        before += phase.fit.record.failures
    if fitted.whole.usable:
        times = curve_times(fitted.record.duration)
        curves.append(Series("As one phase", times, fitted.whole.mean_failures(times), key="guide"))
    return marking_plot(fitted.record, [phase.start for phase in shown[1:]], curves)


def _phase_table(fitted: Phases) -> Table:
    phases, whole = fitted.phases, fitted.whole
    fits = [phase.fit for phase in phases]
    rates = [phase.end_intensity for phase in phases]
    columns = (
        Column("Phase", range(1, len(phases) + 1)),
        Column("Points", [f"{phase.first:,} to {phase.last:,}" for phase in phases]),
        time_column(fitted.record, [phase.start for phase in phases], "Start"),
        Column("Failures", [fit.record.failures for fit in fits]),
        *(Column(name, [fit.parameters[name] for fit in fits]) for name in whole.model.parameters),
        Column(f"{rate_label(fitted.record)} at its end", rates, texts=list(map(rough, rates))),
        Column("Log-likelihood", [fit.log_likelihood for fit in fits], decimals=2),
    )
    note = sentences(
        f"{whole.model.name} in each phase, on a clock that starts again.",
        f"Together: log-likelihood {fitted.log_likelihood:,.2f}, AIC {fitted.aic:,.2f}.",
        f"As one phase: {whole.log_likelihood:,.2f} and {whole.aic:,.2f}." * whole.usable,
        *(f"Phase {number}: {fit.note}" for number, fit in enumerate(fits, 1) if fit.note),
    )
    title = "The two sides of the likeliest change" if _is_chance(fitted) else "Each phase's fit"
    return Table(title, columns, note=note)
