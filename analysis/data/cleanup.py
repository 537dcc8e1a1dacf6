"""Lawson's clean-up: find the pauses in testing, and take days off out of the time."""

import math
from collections.abc import Collection
from dataclasses import replace
from datetime import date, datetime, time

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.data.days_off import DaysOff
from analysis.data.record import SECONDS_IN, FailureRecord, with_points
from analysis.data.working_time import MAX_DAYS, stopped_clock
from analysis.errors import InputError

FALSE_ALARM_RISK = 0.05
NEIGHBOURS = 10
# In days: a moment this close to midnight is midnight.
ROUNDING = 1e-8


def pauses_in_testing(record: FailureRecord) -> tuple[tuple[float, float], ...]:
    """Failure-free stretches (from, to) too long for chance at the rates before and after them.

    Each side is judged alone, so a rate that falls for good is growth and not a pause. For the
    same reason the quiet time before the first failure and after the last is never marked.
    """
    busy = np.flatnonzero(record.counts > 0)
    opens = record.ends[busy[:-1]]
    closes = (record.ends if record.kind == "times" else record.starts)[busy[1:]]
    quiet = closes - opens
    if not quiet.any():
        return ()
    position = np.arange(len(quiet))
    earliest = busy[np.maximum(position + 1 - NEIGHBOURS, 0)]
    latest = busy[np.minimum(position + 1 + NEIGHBOURS, len(busy) - 1)]
    seen = record.cumulative[busy[:-1]]
    before = _surprise(quiet, seen - record.earlier[earliest], opens - record.starts[earliest])
    resumed = seen + (record.kind == "times")
    after = _surprise(quiet, record.cumulative[latest] - resumed, record.ends[latest] - closes)
    marked = np.minimum(before, after) > math.log(len(quiet) / FALSE_ALARM_RISK)
    return tuple(zip(opens[marked].tolist(), closes[marked].tolist(), strict=True))


def _surprise(quiet: Floats, failures: Floats, span: Floats) -> Floats:
    """Minus the log chance of so long a silence, at a rate known only from `failures` in `span`."""
    with np.errstate(all="ignore"):
        return np.where(span > 0, failures * np.log1p(quiet / span), 0.0)


def remove_idle_days(
    record: FailureRecord,
    weekend: Collection[int] = (5, 6),
    holidays: Collection[date] = (),
    first_day: date | None = None,
) -> FailureRecord:
    """Take out each weekend day (Monday is 0) and holiday on which no failure was found.

    Saved projects have this filter. `without_days_off` has taken its place.
    """
    start = datetime.combine(first_day, time()) if first_day else record.start
    if first_day is None and not _runs_as_named(record):
        raise InputError("Earlier filters have changed the time. Move this filter before them.")
    if start is None:
        raise InputError("These data have no dates. Give the day on which they begin.")
    if record.unit not in SECONDS_IN:
        raise InputError("Set the time unit first, to a clock unit such as hours or days.")
    per_day = SECONDS_IN["days"] / SECONDS_IN[record.unit]
    if record.duration / per_day > MAX_DAYS:
        raise InputError(f"The data span more than {MAX_DAYS:,} days. Check the time unit.")
    since_midnight = start - start.replace(hour=0, minute=0, second=0, microsecond=0)
    origin = since_midnight.total_seconds() / SECONDS_IN["days"]
    edges = origin + np.concatenate(([0.0], record.ends, [record.duration])) / per_day
    edges = np.where(abs(edges - edges.round()) < ROUNDING, edges.round(), edges)

    days = np.arange(int(edges[-1]) + 1)
    idle = np.isin((days + start.weekday()) % 7, list(weekend))
    idle |= np.isin(days, [(holiday - start.date()).days for holiday in holidays])
    idle &= ~_days_with_failures(record, edges[:-1], len(days))

    idle_so_far = np.interp(edges, np.arange(len(days) + 1), np.append(0, np.cumsum(idle)))
    lengths = np.append(record.lengths, record.tail) - np.diff(idle_so_far) * per_day
    lengths[(lengths < ROUNDING * per_day) & (np.diff(idle_so_far) > 0)] = 0.0
    kept = (lengths[:-1] > 0) | (record.kind == "times")
    # The days were counted from `start` at the pace of the unit's name, and so are the dates.
    dated = replace(
        record, start=start, clock=None, bugs=record.bugs if start == record.start else None
    )
    # A future with no working day could have no dates.
    future = DaysOff(tuple(sorted(set(weekend)))[:6], tuple((day, day) for day in holidays))
    clock = stopped_clock(dated, ~idle, future)[1]
    return with_points(dated, kept, lengths=lengths[:-1][kept], tail=lengths[-1], clock=clock)


def _runs_as_named(record: FailureRecord) -> bool:
    clock = record.clock
    return clock is None or (clock.step == SECONDS_IN.get(record.unit or "") and not clock.days_off)


def _days_with_failures(record: FailureRecord, edges: Floats, days: int) -> Bools:
    found = np.zeros(days, dtype=bool)
    if record.kind == "times":
        found[edges[1:].astype(np.int64)] = True
        return found
    too_long = np.flatnonzero(np.diff(edges) > 1 + ROUNDING)
    if too_long.size:
        raise InputError(
            f"Point {too_long[0] + 1} is longer than a day, so it is not known on which days its "
            "failures were found. Days can be removed from daily or finer data only."
        )
    busy = record.counts > 0
    found[edges[:-1][busy].astype(np.int64)] = True
    found[np.ceil(edges[1:][busy]).astype(np.int64) - 1] = True
    return found
