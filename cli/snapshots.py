"""A recorded forecast as JSON, under the keys that `failcast forecast` uses."""

from dataclasses import replace
from datetime import datetime

from analysis.data.record import FailureRecord
from analysis.presentation.dates import is_remote
from analysis.project.history import Figure, Snapshot
from analysis.project.project import Project
from analysis.project.snapshots import end_in, scale_in

_UNKNOWN = Figure(None, None, None)


def forecast_json(snapshot: Snapshot, project: Project) -> dict[str, object]:
    figures = {
        "intensity": snapshot.intensity or _UNKNOWN,
        "time_to_target": snapshot.time_to_target or _UNKNOWN,
    }
    failures = snapshot.within_horizon or _UNKNOWN
    date = _date_after(project, snapshot, figures["time_to_target"].value)
    return {
        **{name: each.value for name, each in figures.items()},
        "target_date": date and date.isoformat(timespec="seconds"),
        "chance_target_met": snapshot.chance_target_met,
        "evidence_of_growth": not snapshot.no_growth if snapshot.intensity else None,
        "horizon": snapshot.horizon,
        "forecast": {"expected": failures.value, "low": failures.low, "high": failures.high},
        "level": snapshot.level,
        "intervals": {name: {"low": e.low, "high": e.high} for name, e in figures.items()},
        "note": snapshot.note,
    }


def _date_after(project: Project, snapshot: Snapshot, wait: float | None) -> datetime | None:
    """By the project's calendar or, for a forecast on another clock, by the unit's name."""
    if wait is None or snapshot.end_date is None:
        return None
    record, end, scale = project.filtered, end_in(project, snapshot), scale_in(project, snapshot)
    if end is None or scale is None:
        record = replace(FailureRecord.from_gaps([], unit=snapshot.unit), start=snapshot.end_date)
        end, scale = 0.0, 1.0
    return None if is_remote(record, scale * wait) else record.date_at(end + scale * wait)
