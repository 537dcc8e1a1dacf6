"""A record from dates: timestamps give times between failures, and bare dates give counts."""

import re
from dataclasses import replace
from datetime import datetime, time, timedelta

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.data.record import MAX_POINTS, SECONDS_IN, FailureRecord
from analysis.errors import InputError
from analysis.io.inference.columns import Column
from analysis.io.inference.cross_checks import counts_from_totals, one_each
from analysis.io.inference.extra_columns import cells_at, gathered
from analysis.io.inference.layout import Layout
from analysis.io.inference.time_of_day import with_time_of_day
from analysis.io.inference.trackers import counts_failures, warn_of_repeats
from analysis.io.limits import check_count
from analysis.io.options import LAST_ROW, ReadOptions
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.values.dates import is_date, parse_moment
from analysis.io.values.headings import Meaning

DAY = timedelta(days=1)
SUSPICIOUS_PAUSE_DAYS = 300


def dated_record(layout: Layout, options: ReadOptions, remarks: Remarks) -> FailureRecord:
    assert layout.time
    moments = layout.time.moments(remarks.warnings)
    if not layout.count:
        moments = with_time_of_day(moments, layout.others)
        if layout.others and not any(layout.time.table.headings):
            remarks.warn("There are no headings: each row was read as one failure, at its date.")
        _warn_of_unused_counts(layout, options, remarks)
        warn_of_repeats(layout.time, layout.others, remarks)
    order = sorted(range(len(moments)), key=moments.__getitem__)
    counts = np.ones(len(order))
    if layout.count:
        found = layout.count.values(remarks.warnings)
        is_total = layout.counts_are == "cumulative"
        counts = counts_from_totals(layout.count, found, order) if is_total else found[order]
    timed = not layout.count and 2 * sum(each.time() != time() for each in moments) > len(moments)
    start = observed_from(options)
    end = _after_last_row(layout, timed) if options.end == LAST_ROW else _observed_until(options)
    if start and end and end <= start:
        raise InputError("Observation must end after it begins. Correct one of the two dates.")
    if not timed:
        moments, start = list(map(_midnight, moments)), start and _midnight(start)
    inside = [
        (not start or start <= moments[row]) and (not end or moments[row] < end) for row in order
    ]
    rows, counts = np.array(order)[inside], counts[inside]
    if not rows.size:
        raise InputError(
            f"No row lies in the time of observation: the dates run from {min(moments):%Y-%m-%d} "
            f"to {max(moments):%Y-%m-%d}. Change its start or its end."
        )
    for row, is_inside in zip(order, inside, strict=True):
        if not is_inside:
            remarks.left_out[layout.time.rows[row]] = "unobserved"
    used = [moments[row] for row in rows.tolist()]
    start = start or _midnight(used[0])
    seconds = floats([(moment - start).total_seconds() for moment in used])
    _warn_of_stray_date(layout.time, rows, seconds / SECONDS_IN["days"], remarks)
    if timed:
        remarks.note(f"Time runs from {start:%Y-%m-%d %H:%M} to {end or used[-1]:%Y-%m-%d %H:%M}.")
        unit = options.unit if options.unit in SECONDS_IN else "days"
        gaps = np.diff(seconds, prepend=0.0) / SECONDS_IN[unit]
        tail = (end - used[-1]).total_seconds() / SECONDS_IN[unit] if end else 0.0
        kept = cells_at(layout, rows.tolist())
        return FailureRecord("times", gaps, np.ones_like(gaps), tail, unit, "", start, kept)
    record = _calendar_counts(layout, used, rows, counts, start, end, remarks)
    if record.unit and options.unit in SECONDS_IN and options.unit != record.unit:
        scale = SECONDS_IN[record.unit] / SECONDS_IN[options.unit]
        return replace(record, lengths=record.lengths * scale, unit=options.unit)
    return record


def observed_from(options: ReadOptions) -> datetime | None:
    return _given_moment(options.start, "start") if options.start else None


def _observed_until(options: ReadOptions) -> datetime | None:
    """A bare date includes its day, and a time includes that moment."""
    if not options.end:
        return None
    included = timedelta(microseconds=1) if ":" in options.end else DAY
    return _given_moment(options.end, "end") + included


def _after_last_row(layout: Layout, timed: bool) -> datetime:
    """The rows that do not count show for how long the others were watched."""
    assert layout.time
    cells, used = layout.time.table.columns[layout.time.position], set(layout.time.rows)
    every = layout.taking([row for row, cell in enumerate(cells) if row in used or is_date(cell)])
    assert every.time
    last = max(with_time_of_day(every.time.moments(), every.others if timed else ()))
    return last + timedelta(microseconds=1) if timed else _midnight(last) + DAY


def _given_moment(text: str, what: str) -> datetime:
    is_unambiguous = re.search(r"^\s*\d{4}|[a-z]{3}", text, re.I)
    moment = parse_moment(text.strip(), "ymd") if is_unambiguous else None
    if moment is None or not 1900 <= moment.year < 9000:
        raise InputError(
            f"The {what} of observation, {quoted(text)}, is not a date. Write it as 2025-03-31 or "
            "2025-03-31 17:00."
        )
    return moment


def _midnight(moment: datetime) -> datetime:
    return datetime(moment.year, moment.month, moment.day)


def _warn_of_unused_counts(layout: Layout, options: ReadOptions, remarks: Remarks) -> None:
    for column in layout.others if options.count_column is None else ():
        is_count = column.heading.meaning is Meaning.COUNT and counts_failures(column)
        if is_count and column.content == "numbers" and not one_each(column):
            remarks.warn(f"Each row was read as one failure: {quoted(column.name)} was not used.")


def _warn_of_stray_date(column: Column, rows: Ints, days: Floats, remarks: Remarks) -> None:
    pauses = np.diff(days)
    if pauses.size > 3 and pauses.max() > max(SUSPICIOUS_PAUSE_DAYS, 0.6 * pauses.sum()):
        longest = int(pauses.argmax())
        stray = rows[longest + (2 * longest > pauses.size)]
        remarks.warn(
            f"At {column.place(stray)} is {quoted(column.cells[stray])}, {pauses.max():,.0f} days "
            "from its neighbour in time. Check the year."
        )


def _calendar_counts(
    layout: Layout,
    dates: list[datetime],
    rows: Ints,
    counts: Floats,
    start: datetime,
    end: datetime | None,
    remarks: Remarks,
) -> FailureRecord:
    assert layout.time
    are_months = all(day.day == 1 for day in dates) and len(set(dates)) > 2
    unit = _spacing(dates) if layout.count or are_months else "days"
    last = max(end - timedelta(seconds=1), dates[-1]) if end else dates[-1]
    length = DAY * (7 if unit == "weeks" else 1)
    if unit == "months":
        steps = np.array([12 * day.year + day.month - 1 for day in (start, *dates, last)])
    else:
        steps = np.array([(day - dates[0]) // length for day in (start, *dates, last)])
    stride, origin = _stride(steps[1:-1]) if layout.count else 1, int(steps[1])
    steps = (steps - origin) // stride
    first = origin + stride * int(steps[0])
    dates_end = "end" in layout.time.heading.key and start.year > 100
    if unit == "months":
        first -= (stride - 1) * (dates_end or (dates[0].day > 27 and start.year > 100))
        start = datetime(max(first // 12, 1), first % 12 + 1, 1)
    else:
        start = dates[0] + length * first - (length * stride - DAY) * dates_end
    points, size = steps[1:-1] - steps[0], int(steps[-1] - steps[0]) + 1
    check_count(size, MAX_POINTS, f"{unit} between the first date and the last")
    empty = size - np.unique(points).size
    intervals = unit if stride == 1 else f"intervals of {stride} {unit}"
    remarks.note(
        f"The {intervals} run from {start:%Y-%m-%d} to {last:%Y-%m-%d}"
        + (f", {empty:,} of them with no row and so no failure." if empty else ".")
    )
    if layout.count and np.unique(points).size < points.size:
        remarks.warn("Rows with the same date were added together.")
    apart = np.diff(np.unique(points))
    if layout.count and apart.size and np.median(apart) > (3 if unit == "days" else 1):
        remarks.warn(
            f"The dates are {unit} apart, and each count was put in the {unit[:-1]} of its date."
        )
    totals = np.bincount(points, counts, size).astype(float)
    kept = gathered(layout, rows, points, counts, size)
    return FailureRecord("counts", np.full(size, float(stride)), totals, 0.0, unit, "", start, kept)


def _stride(steps: Ints) -> int:
    """Counts dated every second week, or every third month, are of intervals that long."""
    apart = np.diff(np.unique(steps))
    if apart.size < 3:
        return 1
    stride = int(np.gcd.reduce(apart))
    return stride if (apart == stride).mean() >= 0.75 else 1


def _spacing(dates: list[datetime]) -> str:
    distinct = sorted(set(dates))
    if len(distinct) < 3:
        return "days"
    are_month_ends = all(day.year < 9999 and (day + DAY).day == 1 for day in distinct)
    if are_month_ends or len({day.day for day in distinct}) == 1:
        return "months"
    return "weeks" if len({day.weekday() for day in distinct}) == 1 else "days"
