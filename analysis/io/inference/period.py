"""When the observation of dated data began, and its as-of date."""

import re
from collections.abc import Sequence
from datetime import datetime, time, timedelta

from analysis.data.bug_log import epoch_seconds
from analysis.errors import InputError
from analysis.io.inference.closings import LaterDates
from analysis.io.inference.layout import Layout
from analysis.io.inference.time_of_day import with_time_of_day
from analysis.io.options import LAST_ROW, LATEST, ReadOptions
from analysis.io.questions import quoted
from analysis.io.source import Origin, Remarks
from analysis.io.values.dates import parse_moment

DAY = timedelta(days=1)
INSTANT = timedelta(microseconds=1)


def tomorrow() -> datetime:
    """The first moment that is after today."""
    return midnight(datetime.now()) + DAY


def midnight(moment: datetime) -> datetime:
    return datetime(moment.year, moment.month, moment.day)


def observed_from(options: ReadOptions) -> datetime | None:
    return _given_moment(options.start, "start") if options.start else None


def observed_period(
    layout: Layout,
    moments: list[datetime],
    timed: bool,
    later: LaterDates | None,
    origin: Origin | None,
    remarks: Remarks,
) -> tuple[datetime | None, datetime | None]:
    """The first and the last moment observed. None leaves it to the first or the last failure."""
    options = layout.main.options
    uncounted = set(range(layout.main.table.height)).difference(layout.main.rows)
    last_row = latest = max([*moments, *_moments_of(layout, sorted(uncounted), timed)])
    if later:
        # A day's margin allows for the tracker's time zone.
        seconds = later.latest(before=tomorrow() + DAY) - epoch_seconds(last_row)
        remarks.latest = latest = last_row + timedelta(seconds=max(seconds, 0.0))
    start, until = observed_from(options), None
    if options.end and options.end not in (LAST_ROW, LATEST):
        until = _given_moment(options.end, "end")
        until = until if ":" in options.end else _end_of_day(until)
        _warn_if_unobserved(until, origin, remarks)
    elif origin:
        until = max(origin.fetched, last_row)
    elif options.end:
        until = latest if options.end == LATEST else last_row
        is_bare = until > last_row and until.time() == time()
        until = _end_of_day(until) if is_bare or not timed else until
    if tested := _moments_of(layout, list(layout.tested), timed):
        first, last = min(*tested, *moments), max(*tested, *moments)
        is_started = any(each == "start" for each in layout.tested.values())
        start = start or (first if is_started else midnight(first))
        until = until or (last if timed else _end_of_day(last))
    if start and until and until < start:
        raise InputError("Observation must end after it begins. Correct one of the two dates.")
    return start, until


def _warn_if_unobserved(until: datetime, origin: Origin | None, remarks: Remarks) -> None:
    if until >= (midnight(origin.fetched) + DAY if origin else tomorrow()):
        remarks.warn(
            f"The as-of date, {until:%Y-%m-%d}, is after {'the fetch' if origin else 'today'}. "
            "The days between count as free of failures, though they have not been observed."
        )


def _moments_of(layout: Layout, rows: Sequence[int], timed: bool) -> list[datetime]:
    """The dates of rows that are not counted, which show how long the others were watched."""
    assert layout.time
    if layout.count or not rows:
        return []
    found = {r: day for r, day in zip(rows, layout.time.taking(rows).dates(), strict=True) if day}
    days = list(found.values())
    try:
        return with_time_of_day(days, layout.taking(list(found)).others if days and timed else ())
    except InputError:
        return days


def _end_of_day(moment: datetime) -> datetime:
    return datetime.combine(moment, time.max)


def _given_moment(text: str, what: str) -> datetime:
    is_unambiguous = re.search(r"^\s*\d{4}|[a-z]{3}", text, re.I)
    moment = parse_moment(text.strip(), "ymd") if is_unambiguous else None
    if moment is None or not 1900 <= moment.year < 9000:
        raise InputError(
            f"The {what} of observation, {quoted(text)}, is not a date. Write it as 2025-03-31 or "
            "2025-03-31 17:00."
        )
    return moment
