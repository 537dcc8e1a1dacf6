"""Recording a project's forecast, and holding a past one against what then happened."""

from __future__ import annotations

import hashlib
import json
import math
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from analysis.arrays import floats
from analysis.data.filters import ChangeUnit, Filter
from analysis.data.quantities import SECONDS_IN, WORKING
from analysis.errors import InputError
from analysis.forecasting.answers import Estimate, Estimates
from analysis.forecasting.catalog import AUTO
from analysis.forecasting.forecast import make_forecast
from analysis.io.options import LAST_ROW, LATEST, ReadOptions
from analysis.progress import Progress, no_progress
from analysis.project.codec import to_json
from analysis.project.data_sets import earlier_releases
from analysis.project.history import Figure, Snapshot, Verdict
from analysis.project.project import Project
from analysis.release.settings import Limit, WhatIf

# The readiness engine is imported on first use, as the window loads this module at start-up.
if TYPE_CHECKING:
    from analysis.release.history import History

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Outcome:
    """A number of bugs that was forecast for some time ahead, and the number that came."""

    span: float
    forecast: Estimate
    observed: float

    @property
    def within_interval(self) -> bool:
        return self.forecast.low <= self.observed <= self.forecast.high


def take_snapshot(project: Project, progress: Progress = no_progress) -> Snapshot:
    """The default forecast, without the verdict."""
    record, settings = project.selected, project.forecast
    snapshot = Snapshot(
        datetime.now().astimezone().replace(microsecond=0),
        record.points,
        record.failures,
        record.unit,
        project.range_start + record.duration,
        record.end,
        basis_of(project),
        settings.level,
        settings.target,
    )
    try:
        earlier = earlier_releases(project)
        forecast = make_forecast(
            record, (AUTO.id,), project.fitting, settings, progress, earlier=earlier
        )
    except InputError as error:
        return replace(snapshot, note=str(error))
    model = forecast.find(AUTO.id)
    if (answers := model.answers) is None:
        return replace(snapshot, note=model.note or "No model fits these data.")
    target = answers.target
    return replace(
        snapshot,
        horizon=forecast.questions.horizon,
        intensity=Figure.of(answers.intensity),
        time_to_target=Figure.of(target.time) if target else None,
        chance_target_met=target.chance_met if target else None,
        further_failures=_figures(answers.further_failures, answers.further_failures.values.size),
        no_growth=answers.no_growth,
    )


def with_snapshot(
    project: Project, progress: Progress = no_progress, afterwards: bool = False
) -> Project:
    """One from before the source's latest change is marked as made afterwards."""
    snapshot = replace(take_snapshot(project, progress), verdict=_verdict(project))
    latest, as_of = project.source and project.source.latest, project.selected.as_of
    is_typed = project.source and project.source.options.end not in (None, LAST_ROW, LATEST)
    if afterwards or (is_typed and latest and as_of and as_of < latest.date()):
        snapshot = replace(snapshot, recorded=None)
    return replace(project, history=(*project.history, snapshot))


def is_repeat(snapshot: Snapshot, earlier: Snapshot) -> bool:
    return replace(snapshot, recorded=earlier.recorded) == earlier


def distinct(project: Project) -> list[Snapshot]:
    """The history without the updates that changed nothing."""
    history = project.history
    return [*history[:1], *(now for was, now in pairwise(history) if not is_repeat(now, was))]


def without_snapshot(project: Project, number: int) -> Project:
    """`number` counts the distinct ones from 1. Its repeats go too."""
    snapshots = distinct(project)
    if not 1 <= number <= len(snapshots):
        held = f"those numbered 1 to {len(snapshots)}" if snapshots else "none"
        raise InputError(f"There is no forecast {number} in the history, which holds {held}.")
    kept = (each for each in project.history if not is_repeat(each, snapshots[number - 1]))
    return replace(project, history=tuple(kept))


def basis_of(project: Project) -> str:
    """A digest of the choices that decide which failures count, and on which clock.

    A conversion of the unit is not among them. Undated data add the unit as read, since to rename
    that changes what their numbers mean.
    """
    undated = [] if project.record.start else [project.record.unit]
    return _digest(project, _without_conversions(project.filters), *undated)


def scale_in(project: Project, snapshot: Snapshot) -> float | None:
    """How many of today's unit make one of its own. None if it counted other failures or time."""
    unit = project.filtered.unit
    if snapshot.basis != basis_of(project):
        # Format 2 digested the filters alone, conversions included.
        older = (
            (_digest(project, project.filters), unit),
            (_digest(project, _without_conversions(project.filters)), project.record.unit),
        )
        if (snapshot.basis, snapshot.unit) not in older:
            return None
    if snapshot.unit == unit:
        return 1.0
    then, now = (_seconds_in(each, project) for each in (snapshot.unit, unit))
    return then / now if then and now else None


def end_in(project: Project, snapshot: Snapshot) -> float | None:
    """Where its data ended, on the clock of today's. None if it counted other failures or time."""
    if (scale := scale_in(project, snapshot)) is None:
        return None
    time = project.filtered.time_at(snapshot.end_date) if snapshot.end_date else None
    return scale * snapshot.end if time is None else time


def outcome_of(project: Project, snapshot: Snapshot) -> Outcome | None:
    """The failures up to its horizon, or as far as today's data go. Intervals count only whole."""
    record, start, scale = project.filtered, end_in(project, snapshot), scale_in(project, snapshot)
    if start is None or start < 0 or not (scale and snapshot.horizon):
        return None
    slack, horizon = _ROUNDING * record.duration, scale * snapshot.horizon
    end = min(start + horizon, record.duration)
    later = (record.ends > start + slack) & (record.ends <= end + slack)
    if record.kind == "counts":
        later &= record.starts >= start - slack
        if not later.any() or record.starts[later][0] > start + slack:
            return None
        end = float(record.ends[later][-1])
    if end - start <= slack or len(snapshot.further_failures) < 2:
        return None
    forecast = _between_steps(snapshot.further_failures, (end - start) / horizon)
    return Outcome(end - start, forecast, float(record.counts[later].sum()))


def open_outcome_of(project: Project, snapshot: Snapshot, history: History) -> Outcome | None:
    """The bugs open on its planned day, or as far as today's filtered data, `history`, go."""
    verdict, start, scale = snapshot.verdict, end_in(project, snapshot), scale_in(project, snapshot)
    if not (verdict and scale and history.closed) or start is None or len(verdict.open_bugs) < 2:
        return None
    duration, ahead = history.record.duration, scale * verdict.ahead
    span = min(ahead, duration - start)
    if start < 0 or span <= _ROUNDING * duration:
        return None
    observed = float(history.open_at(floats(start + span)))
    return Outcome(span, _between_steps(verdict.open_bugs, span / ahead), observed)


def was_ready(project: Project, snapshot: Snapshot, history: History) -> bool | None:
    """Whether its criteria held on its planned day. None until the data reach that day, and
    where that rests on a target, which cannot be counted."""
    verdict, start, scale = snapshot.verdict, end_in(project, snapshot), scale_in(project, snapshot)
    if not (verdict and scale) or start is None:
        return None
    held = limits_held(history, verdict.limits, start + scale * verdict.ahead)
    return None if held is None or (all(held) and snapshot.target) else all(held)


def limits_held(history: History, limits: tuple[Limit, ...], time: float) -> list[bool] | None:
    """None for a time outside the data, or limits that these cannot count."""
    from analysis.project.readiness import criterion_of
    from analysis.release.assessment import value_at

    if not 0 <= time <= history.record.duration * (1 + _ROUNDING):
        return None
    try:
        criteria = [criterion_of(limit, history.record) for limit in limits]
        return [value_at(history, each, time) <= each.limit for each in criteria]
    except InputError:
        return None


def _verdict(project: Project) -> Verdict | None:
    """None where no release is planned, or its question does not suit the data."""
    from analysis.project.readiness import has_criteria, judge, with_day
    from analysis.release.assessment import flows

    if not has_criteria(project):
        return None
    try:
        plain = replace(project, release=replace(project.release, what_if=WhatIf()))
        readiness = judge(with_day(plain))
    except InputError:
        return None
    forecast, limits = readiness.forecast, project.release.limits
    verdict = Verdict(readiness.ahead, readiness.on, limits, forecast.chance)
    if (bugs := flows(forecast.plan, level=forecast.level).open) is None:
        return verdict
    steps = int(np.count_nonzero(bugs.ahead <= readiness.ahead))
    return replace(verdict, open_now=float(bugs.past[-1]), open_bugs=_figures(bugs.forecast, steps))


def _figures(curve: Estimates, steps: int) -> tuple[Figure, ...]:
    return tuple(Figure.of(curve[step]) or Figure(None, None, None) for step in range(steps))


def _between_steps(curve: tuple[Figure, ...], share: float) -> Estimate:
    """The ends of the interval stay whole numbers."""
    steps = np.linspace(0.0, 1.0, len(curve))
    rows = [(e.value, e.low, e.high) for e in (figure.estimate for figure in curve)]
    value, low, high = (float(np.interp(share, steps, each)) for each in zip(*rows, strict=True))
    return Estimate(value, *(round(x) if math.isfinite(x) else math.inf for x in (low, high)))


def _seconds_in(unit: str | None, project: Project) -> float | None:
    """Calendar seconds, over an ordinary week."""
    name = (unit or "").removeprefix(WORKING)
    share = 1.0 if name == unit else project.days_off.working_share
    return SECONDS_IN[name] / share if name in SECONDS_IN else None


def _without_conversions(filters: tuple[Filter, ...]) -> tuple[Filter, ...]:
    """Only those at the end: a later filter may hold a length in the converted unit."""
    while filters and isinstance(filters[-1], ChangeUnit) and filters[-1].factor is None:
        filters = filters[:-1]
    return filters


def _digest(project: Project, filters: tuple[Filter, ...], *more: object) -> str:
    options = project.source.options if project.source else ReadOptions()
    steps = [(type(each).__name__, each) for each in filters]
    rows = [(each.column, each.values, each.exclude) for each in options.where or ()]
    columns = (options.time_column, options.times_are, options.count_column, options.counts_are)
    # Choices that format 2 lacked count only where they are made, so that its digests still match.
    newer = filter(None, (project.days_off, options.skip_rejected, options.system_column))
    choices = to_json([steps, rows, options.sheet, columns, *newer, *more])
    return hashlib.sha256(json.dumps(choices).encode()).hexdigest()[:12]
