"""A recorded forecast as JSON, under the keys that `failcast forecast` uses."""

from analysis.presentation.snapshots import release_date
from analysis.project.history import Figure, Snapshot

_UNKNOWN = Figure(None, None, None)


def forecast_json(snapshot: Snapshot) -> dict[str, object]:
    figures = {
        "intensity": snapshot.intensity or _UNKNOWN,
        "time_to_target": snapshot.time_to_target or _UNKNOWN,
    }
    failures = snapshot.within_horizon or _UNKNOWN
    date = release_date(snapshot, figures["time_to_target"].value)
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
