"""A project's question in words, in the units in which it was typed."""

from analysis.data.spans import is_date, span_parts
from analysis.forecasting.answers import Estimate
from analysis.forecasting.questions import Questions
from analysis.presentation.dates import Calendar
from analysis.presentation.numbers import format_number, format_time, singular, unit_after
from analysis.presentation.phrases import sentences
from analysis.project.project import Project
from analysis.project.question import TargetUnit, plain_unit, resolve, target_unit


def target_words(project: Project) -> str:
    """Such as "2 failures per week" or "an MTBF of 3 days"."""
    target = project.forecast.target
    assert target
    if target.kind == "mtbf":
        unit = mtbf_unit(project)
        return f"an MTBF of {format_time(target.value / unit.length, unit.unit)}"
    if target.kind == "intensity":
        rate = format_number(target.value * rate_unit(project).length)
        return f"{rate} {unit_after(rate, 'failures')} {per_words(project)}"
    return f"a reliability of {target.value:.10g} over {length_words(project, 'mission_time')}"


def refusal_words(project: Project) -> str:
    """Why parts of the question go unanswered, such as a deadline that has passed. Else empty."""
    return sentences(*resolve(project.asked, project.forecast, project.selected).refusals.values())


def length_words(project: Project, name: str) -> str:
    """The "horizon", "mission_time", "field_time" or "objective_mtbf", as typed or by default."""
    record, asked = project.selected, project.asked
    text = _typed(project, name)
    if name == "mission_time":
        text = text or _typed(project, "horizon")
    elif name == "objective_mtbf" and asked.target_kind == "mtbf":
        text = text or _typed(project, "target")
    if not text or is_date(text):
        return format_time(getattr(Questions.of(record, project.forecast), name), record.unit)
    number, unit = span_parts(text)
    return format_time(number, unit or plain_unit(record))


def horizon_date(project: Project) -> str | None:
    """The day on which the horizon ends. None for undated data."""
    if is_date(typed := _typed(project, "horizon")):
        return typed
    record = project.selected
    calendar, horizon = Calendar.of(record), Questions.of(record, project.forecast).horizon
    return calendar.end_text(record.duration + horizon) if calendar else None


def horizon_words(project: Project) -> str:
    """Such as "in the next 6 weeks" or "by 2026-06-30"."""
    typed = _typed(project, "horizon")
    return f"by {typed}" if is_date(typed) else f"in the next {length_words(project, 'horizon')}"


def rate_unit(project: Project) -> TargetUnit:
    return _unit(project, "intensity")


def mtbf_unit(project: Project) -> TargetUnit:
    return _unit(project, "mtbf")


def per_words(project: Project) -> str:
    """What intensities are given over, such as "per week" or "per 14 days"."""
    over = rate_unit(project)
    return f"per {singular(over.unit) if over.count == 1 else format_time(over.count, over.unit)}"


def scaled(estimate: Estimate, factor: float) -> Estimate:
    return Estimate(estimate.value * factor, estimate.low * factor, estimate.high * factor)


def _unit(project: Project, kind: str) -> TargetUnit:
    if project.asked.target_kind == kind:
        return target_unit(project.asked, project.selected)
    return TargetUnit(1.0, 1.0, project.selected.unit)


def _typed(project: Project, name: str) -> str:
    refused = resolve(project.asked, project.forecast, project.selected).refusals
    return "" if name in refused else str(getattr(project.asked, name)).strip()
