"""A planned day and exit criteria to start from, where the user has set none."""

import math
from dataclasses import replace
from datetime import date, timedelta

from analysis.data.record import FailureRecord
from analysis.data.spans import span_in
from analysis.errors import InputError
from analysis.forecasting.settings import default_horizon
from analysis.project.project import Project
from analysis.project.readiness import criterion_of, has_criteria, with_day, with_unit
from analysis.release.assessment import value_at
from analysis.release.history import History
from analysis.release.settings import Limit

_WINDOWS = {"2 weeks": 14, "1 week": 7, "1 day": 1}
_GRAVEST = frozenset({"showstopper", "blocker", "critical", "fatal", "highest", "urgent", "p0"})


def with_proposals(project: Project) -> Project:
    """With a planned day and criteria proposed, where the user has set none."""
    project = with_day(project)
    record, settings = project.selected, project.release
    if not record.duration:
        return project
    planned = settings.planned or _proposed_day(record)
    limits = settings.limits if has_criteria(project) else proposed_limits(record)
    return replace(project, release=replace(settings, planned=planned, limits=limits))


def proposed_limits(record: FailureRecord) -> tuple[Limit, ...]:
    """Half of today's open bugs and of today's new ones, and no open bug of the gravest kinds."""
    history = History.of(record)

    def halved(limit: Limit) -> Limit:
        now = value_at(history, criterion_of(limit, record), record.duration)
        return replace(limit, most=int(float(f"{now // 2:.2g}")))

    new = halved(Limit(0, _proposed_window(record)))
    if not history.closings:
        return (new,)
    gravest = tuple(name for name in history.severities if name.casefold() in _GRAVEST)
    by_severity = gravest and history.tells_open(gravest)
    return halved(Limit(0)), *([Limit(0, None, gravest)] if by_severity else []), new


def with_addition(project: Project, kind: str) -> Project:
    """With the proposals accepted, and one more criterion: "open", "new" or a kind of target."""
    project = with_proposals(project)
    record, settings = project.selected, project.release
    if not (record.failures and record.duration):
        raise InputError("Criteria need data with at least one failure.")
    if kind in ("open", "new"):
        alike = (e for e in proposed_limits(record) if (e.within is None) == (kind == "open"))
        limit = next(alike, Limit(0))
        return replace(project, release=replace(settings, limits=(*settings.limits, limit)))
    window = _proposed_window(record)
    allowed = max(proposed_limits(record)[-1].most, 1)
    gap = span_in(record, window) / allowed
    texts = {
        "intensity": f"{allowed} per {window.replace(',', '')}",
        "mtbf": _typed(record, gap, 2).replace(",", ""),
        "reliability": "0.9",
    }
    return project.with_question(target_kind=kind, target=texts[kind])


def _proposed_day(record: FailureRecord) -> str:
    """About a fifth of the data's length ahead: for dated data, whole weeks or days."""
    if not (record.start and record.end and record.as_of and record.unit_seconds):
        return _typed(record, default_horizon(record.duration), 2)
    days = math.ceil((record.end - record.start) / timedelta(days=5))
    days = min(days if days < 7 else 7 * round(days / 7), 91, (date.max - record.as_of).days - 1)
    return str(record.as_of + timedelta(days=days))


def _proposed_window(record: FailureRecord) -> str:
    """For daily data up to two weeks. Otherwise a tenth of the data, in whole intervals."""
    if record.start and record.end and record.unit_seconds:
        days = (record.end - record.start) / timedelta(days=1)
        is_daily = record.kind == "times" or days < 2 * record.points
        fitting = [text for text, length in _WINDOWS.items() if is_daily and 3 * length <= days]
        if fitting:
            return fitting[0]
    length = float(f"{record.duration / 10:.1g}")
    if record.kind == "counts":
        length = max(round(length / record.lengths[-1]), 1) * float(record.lengths[-1])
    return _typed(record, length, 4)


def _typed(record: FailureRecord, length: float, digits: int) -> str:
    """A typed number counts days off too, which the record's own time does not."""
    return with_unit(record, f"{length / span_in(record, '1'):.{digits}g}")
