"""A project's release question, as typed, put to the readiness engine."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from analysis.data.days_off import DaysOff
from analysis.data.filters import KeepSeverities
from analysis.data.quantities import SECONDS_IN
from analysis.data.record import FailureRecord
from analysis.data.severity import severity_totals
from analysis.data.spans import is_date, span_in, span_parts, span_text, time_until, typed_moment
from analysis.errors import InputError
from analysis.forecasting.questions import Questions
from analysis.project.data_sets import earlier_releases
from analysis.project.project import Project
from analysis.project.question import resolve
from analysis.release.assessment import Assessment, assess
from analysis.release.criteria import Assumptions, Criterion, MaxNew, MaxOpen
from analysis.release.outlook import Outlook
from analysis.release.plan import Plan
from analysis.release.settings import Limit, ReleaseSettings, WhatIf
from analysis.wording import listed


@dataclass(frozen=True, eq=False)
class Readiness:
    project: Project
    earlier: tuple[FailureRecord, ...]
    on: datetime | None
    """The end of the planned day. None for undated data."""
    forecast: Assessment
    """Without the what-ifs."""
    shown: Assessment
    """With the what-ifs. Its criteria are the project's limits, and then its target."""

    @property
    def record(self) -> FailureRecord:
        return self.project.selected

    @property
    def ahead(self) -> float:
        return self.forecast.plan.ahead


def judge(project: Project, known: Readiness | None = None) -> Readiness:
    """Raises InputError if any part of the question has no meaning for the data.

    The futures of `known` are reused where they still hold.
    """
    record, settings = project.selected, project.release
    criteria = _criteria(project)
    ahead, on = planned_day(record, settings.planned)
    if known and same_data(known.project, project):
        earlier, outlook = known.earlier, known.forecast.plan.outlook
        assessed = [known.forecast, known.shown]
    else:
        earlier = tuple(earlier_releases(project))
        outlook, assessed = Outlook.of(record, earlier, project.forecast.seed), []
    mission_time = Questions.of(record, project.forecast).mission_time
    same_settings = known is not None and known.project.forecast == project.forecast

    def under(assumptions: Assumptions) -> Assessment:
        same_day = [each for each in assessed if (each.plan.ahead, each.plan.on) == (ahead, on)]
        old = next((each for each in same_day if each.plan.what_if == assumptions), None)
        if old and same_settings and old.asked == tuple(criteria):
            return old
        if old:
            plan = old.plan
        elif same_day:
            plan = same_day[-1].plan.assuming(assumptions)
        else:
            plan = Plan(outlook, ahead, assumptions, on)
        return assess(plan, criteria, project.forecast.level, mission_time)

    forecast = under(Assumptions())
    shown = under(_assumptions(settings.what_if, record)) if settings.what_if else forecast
    return Readiness(project, earlier, on, forecast, shown)


def same_data(one: Project, other: Project) -> bool:
    """Whether both have the same futures."""
    same_seed = one.forecast.seed == other.forecast.seed
    return same_seed and one.selected is other.selected and one.others == other.others


def has_criteria(project: Project) -> bool:
    return bool(project.release.limits or project.asked.target.strip())


def has_day(project: Project) -> bool:
    return bool(with_day(project).release.planned)


def with_day(project: Project) -> Project:
    """A project with no planned day takes the forecast's horizon, if one was typed."""
    planned = project.release.planned or project.asked.horizon.strip()
    return replace(project, release=replace(project.release, planned=planned))


def checked(settings: ReleaseSettings, before: Project) -> ReleaseSettings:
    """The settings with a unit's name after each plain number, which thus keeps its meaning.

    Raises InputError if a text that differs from the project's has no meaning for the data.
    """
    record, old = before.selected, before.release
    planned = settings.planned.strip()
    if planned and planned != old.planned:
        planned = planned if is_date(planned) else with_unit(record, planned)
        planned_day(record, planned)
    windows, limits = {limit.within for limit in old.limits}, []
    for limit in settings.limits:
        if limit.within is not None and limit.within not in windows:
            limit = replace(limit, within=with_unit(record, limit.within))
            criterion_of(limit, record)
        limits.append(limit)
    if settings.what_if.days_off != old.what_if.days_off:
        _assumptions(settings.what_if, record)
    return replace(settings, planned=planned, limits=tuple(limits))


def planned_day(record: FailureRecord, text: str) -> tuple[float, datetime | None]:
    """The time from the data's end, and the moment. A length of time runs through days off."""
    if not text:
        raise InputError("No day is planned for the release. Give one.")
    ahead = time_until(record, text)
    if is_date(text):
        return ahead, typed_moment(text, ending=True)
    number, unit = span_parts(text)
    if record.end is None or unit not in SECONDS_IN:
        return ahead, record.date_at(record.duration + ahead)
    try:
        on = record.end + timedelta(seconds=number * SECONDS_IN[unit])
    except OverflowError:
        raise InputError(f"{text} from now is beyond the calendar. Choose a nearer day.") from None
    return ahead, on


def criterion_of(limit: Limit, record: FailureRecord) -> MaxOpen | MaxNew:
    if limit.within is None:
        return MaxOpen(limit.most, limit.severities)
    if not (within := span_in(record, limit.within)):
        raise InputError("The time in which new bugs are counted must be above zero.")
    return MaxNew(limit.most, within, limit.severities)


def _criteria(project: Project) -> list[Criterion]:
    _require_severities_kept(project)
    limits = [criterion_of(limit, project.selected) for limit in project.release.limits]
    refusals = resolve(project.asked, project.forecast, project.selected).refusals
    is_reliability = project.asked.target and project.asked.target_kind == "reliability"
    if refusal := refusals.get("target") or (is_reliability and refusals.get("mission_time")):
        raise InputError(refusal)
    return [*limits, *filter(None, [project.forecast.target])]


def _require_severities_kept(project: Project) -> None:
    """A limit would seem to hold for want of the bugs that a filter has left out."""
    named = {name.casefold() for limit in project.release.limits for name in limit.severities}
    for step in project.filters:
        if named and isinstance(step, KeepSeverities):
            dropped = severity_totals(project.record).keys() - set(step.severities)
            if missed := sorted(name for name in dropped if name.casefold() in named):
                raise InputError(
                    f"A criterion counts the severity {listed(missed)}, which a filter leaves out. "
                    "Change the criterion, or remove the filter on the Data tab."
                )


def _assumptions(what_if: WhatIf, record: FailureRecord) -> Assumptions:
    days_off = DaysOff.parse(what_if.days_off)
    if days_off.weekdays:
        # The pace so far already averages over them, so to pause on them would count them twice.
        raise InputError(
            "Days of the week are off in the past too: give them as the data's own days off. A "
            "what-if takes dates and ranges, such as 2026-12-24..2027-01-03."
        )
    pauses: list[tuple[float, float]] = []
    for first, last in days_off.ranges:
        moments = typed_moment(str(first)), typed_moment(str(last), ending=True)
        start, end = map(record.time_at, moments)
        if start is None or end is None:
            raise InputError("These data have no dates, so days off cannot be placed.")
        start = max(start - record.duration, pauses[-1][1] if pauses else 0.0)
        if end - record.duration > start:
            pauses.append((start, end - record.duration))
    return Assumptions(what_if.fix_pace, what_if.test_effort, tuple(pauses))


def with_unit(record: FailureRecord, text: str) -> str:
    """A typed length as it stands in sentences: "14" and "14d" both become "14 days"."""
    number, unit = span_parts(text)
    if not unit and record.unit:
        # A unit such as "100 km" could not be told from the number.
        with suppress(InputError):
            number, unit = span_parts(span_text(record, span_in(record, text)))
    return (
        f"{number:,.12g} {unit.removesuffix('s') if number == 1 else unit}"
        if unit
        else f"{number:.12g}"
    )
