"""Phases: where they start, what each shows, and what the last predicts."""

from collections.abc import Sequence

from analysis.data.record import FailureRecord
from analysis.presentation.analyses.phases.findings import PhaseFindings
from analysis.presentation.blocks import (
    Block,
    Column,
    Marker,
    Paragraph,
    Plot,
    Series,
    Table,
)
from analysis.presentation.columns import time_column
from analysis.presentation.dates import Calendar
from analysis.presentation.estimates import count_in_words
from analysis.presentation.keys import data_set_key
from analysis.presentation.numbers import format_number, format_time
from analysis.presentation.phases import last_phase_offer
from analysis.presentation.phrases import sentences
from analysis.presentation.plotting import (
    against_time,
    curve_times,
    observed_cumulative,
    rate_label,
)
from analysis.presentation.precision import p_value, rough
from analysis.wording import counted

_SIGNIFICANCE = 0.05
_CLEAR_GAIN = 2.0
"""In AIC."""


def plot_blocks(findings: PhaseFindings) -> list[Block]:
    return [*_answer(findings), _fitted_plot(findings)]


def table_blocks(findings: PhaseFindings) -> list[Block]:
    return [*_answer(findings), _phase_table(findings), *_prediction(findings)]


def marking_plot(
    record: FailureRecord, starts: Sequence[float], curves: Sequence[Series] = ()
) -> Plot:
    """The data, with a line at each start. A line's handle is its place among the starts."""
    markers = tuple(Marker("x", t, f"Phase {i + 2}", str(i)) for i, t in enumerate(starts))
    series = observed_cumulative(record), *curves
    return against_time(Plot("Phases", "", "Cumulative failures", series, markers=markers), record)


def _answer(findings: PhaseFindings) -> list[Paragraph]:
    results, record, model = findings.result, findings.whole.record, findings.whole.model.name
    change = results.change_point
    if change and _is_chance(findings):
        text = (
            f"No change was found ({p_value(change.p_value)}). The likeliest, "
            f"{_when(record, change.time)}, could well be chance."
        )
        return [Paragraph(text, "conclusion")]
    gain, count = results.one_phase_aic - results.aic, counted(len(results.phases), "phase")
    if change:
        text = (
            f"The failures change their course {_when(record, change.time)}, after failure "
            f"{results.phases[0].last:,} ({p_value(change.p_value)})."
        )
        doubt = (
            "Bursts, or a curve unlike Goel-Okumoto's, can look the same: ask what happened then."
        )
    elif gain > _CLEAR_GAIN:
        text = f"{model} fits better in {count} than in one: its AIC is lower by {gain:,.1f}."
        doubt = "Starts chosen by looking at the failures flatter the phases."
    else:
        text, doubt = f"{model} does not fit clearly better in {count} than in one.", ""
    offer = last_phase_offer(results.phases[-1].first)
    return [Paragraph(text, "conclusion", offer), *[Paragraph(doubt, "note")] * bool(doubt)]


def _is_chance(findings: PhaseFindings) -> bool:
    change = findings.result.change_point
    return change is not None and change.p_value >= _SIGNIFICANCE


def _when(record: FailureRecord, time: float) -> str:
    calendar = Calendar.of(record)
    if calendar:
        return f"on {calendar.text(time)}"
    return (
        f"at {format_time(time, record.unit)}" if record.unit else f"at time {format_number(time)}"
    )


def _prediction(findings: PhaseFindings) -> list[Paragraph]:
    horizon, failures = findings.result.horizon, findings.result.failures
    if horizon is None or failures is None or _is_chance(findings):
        return []
    text = (
        f"Failures in the next {format_time(horizon, findings.whole.record.unit)}, by the last "
        f"phase's curve alone: {count_in_words(failures, findings.level)}. For a release, use the "
        "automatic forecast."
    )
    return [Paragraph(text)]


def _fitted_plot(findings: PhaseFindings) -> Plot:
    curves, before, whole = [], 0.0, findings.whole
    shown = [] if _is_chance(findings) else findings.result.phases
    for place, (phase, fit) in enumerate(zip(shown, findings.fits, strict=False)):
        times = curve_times(fit.record.duration)
        totals = before + fit.mean_failures(times)
        label = f"Phase {place + 1}"
        curves.append(Series(label, phase.start + times, totals, key=data_set_key(place)))
        before += phase.failures
    if whole.usable:
        times = curve_times(whole.record.duration)
        curves.append(Series("As one phase", times, whole.mean_failures(times), key="guide"))
    return marking_plot(whole.record, [phase.start for phase in shown[1:]], curves)


def _phase_table(findings: PhaseFindings) -> Table:
    results, whole = findings.result, findings.whole
    phases, rates = results.phases, [each.intensity for each in results.phases]
    columns = (
        Column("Phase", range(1, len(phases) + 1)),
        Column("Points", [f"{each.first:,} to {each.last:,}" for each in phases]),
        time_column(whole.record, [each.start for each in phases], "Start"),
        Column("Failures", [each.failures for each in phases]),
        *(Column(key, [each.parameters[key] for each in phases]) for key in whole.model.parameters),
        Column(f"{rate_label(whole.record)} at its end", rates, texts=list(map(rough, rates))),
        Column("Log-likelihood", [each.log_likelihood for each in phases], decimals=2),
    )
    note = sentences(
        f"{whole.model.name} in each phase, on a clock that starts again.",
        f"Together: log-likelihood {results.log_likelihood:,.2f}, AIC {results.aic:,.2f}.",
        f"As one phase: {whole.log_likelihood:,.2f} and {whole.aic:,.2f}." * whole.usable,
        *(f"Phase {n}: {fit.note}" for n, fit in enumerate(findings.fits, 1) if fit.note),
    )
    title = "The two sides of the likeliest change" if _is_chance(findings) else "Each phase's fit"
    return Table(title, columns, note=note)
