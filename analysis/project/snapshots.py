"""Recording a project's forecast, and holding a past one against what then happened."""

import hashlib
import json
import math
from dataclasses import MISSING, dataclass, fields, replace
from datetime import datetime

import numpy as np

from analysis.data.record import SECONDS_IN
from analysis.errors import InputError
from analysis.forecasting.answers import Estimate
from analysis.forecasting.catalog import AUTO
from analysis.forecasting.forecast import make_forecast
from analysis.io.options import ReadOptions
from analysis.progress import Progress, no_progress
from analysis.project.codec import to_json
from analysis.project.history import Figure, Snapshot
from analysis.project.project import Project

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Outcome:
    """The failures that were forecast for a stretch of time, and those that came."""

    span: float
    forecast: Estimate
    observed: float

    @property
    def within_interval(self) -> bool:
        return self.forecast.low <= self.observed <= self.forecast.high


def _unanswered(project: Project, recorded: datetime | None) -> Snapshot:
    record, settings = project.selected, project.forecast
    return Snapshot(
        recorded,
        record.points,
        record.failures,
        record.unit,
        project.range_start + record.duration,
        record.date_at(record.duration),
        _basis(project),
        settings.level,
        settings.target,
    )


def is_current(project: Project, snapshot: Snapshot) -> bool:
    """Whether it was made from today's data, for today's target."""
    now = _unanswered(project, snapshot.recorded)
    asked = (each.name for each in fields(Snapshot) if each.default is MISSING)
    return all(getattr(snapshot, name) == getattr(now, name) for name in asked)


def take_snapshot(project: Project, progress: Progress = no_progress) -> Snapshot:
    record, settings = project.selected, project.forecast
    snapshot = _unanswered(project, datetime.now().astimezone().replace(microsecond=0))
    try:
        forecast = make_forecast(record, (AUTO.id,), project.fitting, settings, progress)
    except InputError as error:
        return replace(snapshot, note=str(error))
    model = forecast.find(AUTO.id)
    if (answers := model.answers) is None:
        return replace(snapshot, note=model.note or "No model fits these data.")
    curve, target = answers.further_failures, answers.target
    return replace(
        snapshot,
        horizon=forecast.questions.horizon,
        intensity=Figure.of(answers.intensity),
        time_to_target=Figure.of(target.time) if target else None,
        chance_target_met=target.chance_met if target else None,
        further_failures=tuple(
            Figure.of(curve[step]) or Figure(None, None, None) for step in range(curve.values.size)
        ),
        no_growth=answers.no_growth,
    )


def with_snapshot(
    project: Project, progress: Progress = no_progress, afterwards: bool = False
) -> Project:
    snapshot = take_snapshot(project, progress)
    if afterwards:
        snapshot = replace(snapshot, recorded=None)
    return replace(project, history=(*project.history, snapshot))


def is_repeat(snapshot: Snapshot, earlier: Snapshot) -> bool:
    return replace(snapshot, recorded=earlier.recorded) == earlier


def end_in(project: Project, snapshot: Snapshot) -> float | None:
    """Where its data ended, in the time of today's. None if it counted other failures or time."""
    record = project.filtered
    if (snapshot.basis, snapshot.unit) != (_basis(project), record.unit):
        return None
    if snapshot.end_date and record.start and record.unit in SECONDS_IN:
        since = snapshot.end_date.replace(tzinfo=None) - record.start.replace(tzinfo=None)
        return since.total_seconds() / SECONDS_IN[record.unit]
    return snapshot.end


def outcome_of(project: Project, snapshot: Snapshot) -> Outcome | None:
    """Up to its horizon, or as far as today's data go. Intervals count only whole."""
    record, start = project.filtered, end_in(project, snapshot)
    if start is None or start < 0 or not snapshot.horizon or len(snapshot.further_failures) < 2:
        return None
    slack = _ROUNDING * record.duration
    end = min(start + snapshot.horizon, record.duration)
    later = (record.ends > start + slack) & (record.ends <= end + slack)
    if record.kind == "counts":
        later &= record.starts >= start - slack
        if not later.any():
            return None
        start_of_span, end = float(record.starts[later][0]), float(record.ends[later][-1])
        if start_of_span > start + slack:
            return None
    if end - start <= slack:
        return None
    forecast = _failures_by(snapshot.further_failures, (end - start) / snapshot.horizon)
    return Outcome(end - start, forecast, float(record.counts[later].sum()))


def _failures_by(curve: tuple[Figure, ...], share: float) -> Estimate:
    """Between two stored steps. The ends of the interval stay whole numbers."""
    steps = np.linspace(0.0, 1.0, len(curve))
    rows = [(e.value, e.low, e.high) for e in (figure.estimate for figure in curve)]
    value, low, high = (float(np.interp(share, steps, each)) for each in zip(*rows, strict=True))
    return Estimate(value, *(round(x) if math.isfinite(x) else math.inf for x in (low, high)))


def _basis(project: Project) -> str:
    options = project.source.options if project.source else ReadOptions()
    filters = [(type(each).__name__, each) for each in project.filters]
    rows = [(each.column, each.values, each.exclude) for each in options.where or ()]
    columns = (options.time_column, options.times_are, options.count_column, options.counts_are)
    choices = to_json([filters, rows, options.sheet, columns])
    return hashlib.sha256(json.dumps(choices).encode()).hexdigest()[:12]
