"""A record from dates: timestamps give times between failures, and bare dates give counts."""

from collections import Counter
from dataclasses import replace
from datetime import datetime, time

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.data.bug_log import epoch_seconds
from analysis.data.record import SECONDS_IN, FailureRecord
from analysis.errors import InputError
from analysis.io.inference.bug_states import rejections
from analysis.io.inference.calendar_counts import calendar_counts
from analysis.io.inference.closings import LaterDates, seconds_of
from analysis.io.inference.cross_checks import counts_from_totals, one_each
from analysis.io.inference.extra_columns import cells_at
from analysis.io.inference.layout import Layout
from analysis.io.inference.period import INSTANT, midnight, observed_period
from analysis.io.inference.row_selection import with_counts, without
from analysis.io.inference.tallies import tallies_of
from analysis.io.inference.time_of_day import with_time_of_day
from analysis.io.inference.trackers import counts_failures, warn_of_repeats
from analysis.io.inference.unobserved import warn_of_future_dates, warn_of_stray_dates
from analysis.io.options import ReadOptions
from analysis.io.questions import quoted
from analysis.io.source import Origin, Remarks
from analysis.io.values.headings import Meaning
from analysis.wording import counted


def dated_record(layout: Layout, origin: Origin | None, remarks: Remarks) -> FailureRecord:
    assert layout.time
    options, moments = layout.time.options, layout.time.moments(remarks.warnings)
    if not layout.count:
        moments = with_time_of_day(moments, layout.others)
        if layout.others and not any(layout.time.table.headings):
            remarks.warn("There are no headings: each row was read as one failure, at its date.")
        _warn_of_unused_counts(layout, options, remarks)
        warn_of_repeats(layout.time, layout.others, remarks)
    timed = not layout.count and 2 * [each.time() for each in moments].count(time()) < len(moments)
    later = None if layout.count else LaterDates(layout, remarks)
    start, until = observed_period(layout, moments, timed, later, origin, remarks)
    if not timed:
        moments, start = list(map(midnight, moments)), start and midnight(start)
    order = np.array(sorted(range(len(moments)), key=moments.__getitem__))
    counts = _counts_in(layout, order, remarks)
    tallies = tallies_of(layout, order, counts, remarks)
    seconds = seconds_of(moments)[order]
    is_known = seconds <= (epoch_seconds(until) if until else np.inf)
    inside = is_known & (seconds >= (epoch_seconds(start) if start else -np.inf))
    if not inside.any():
        raise InputError(
            f"No row lies in the time of observation: the dates run from {min(moments):%Y-%m-%d} "
            f"to {max(moments):%Y-%m-%d}. Change its start or its end."
        )
    table_rows = np.array(layout.time.rows)[order]
    remarks.left_out |= dict.fromkeys(table_rows[~inside].tolist(), "unobserved")
    if later:
        is_known &= _are_counted(layout, table_rows, inside, remarks)
    inside &= is_known
    rows = order[inside]
    used = [moments[row] for row in rows.tolist()]
    start = start or midnight(used[0])
    if not layout.tested:
        warn_of_stray_dates(layout.time, rows, seconds[inside] / SECONDS_IN["days"], remarks)
    if not layout.count:
        warn_of_future_dates(layout.time, rows.tolist(), used, remarks)
    if timed:
        record = _times(layout, used, rows, start, until, remarks)
    else:
        tallies = {name: each[inside] for name, each in tallies.items()}
        record = calendar_counts(layout, used, rows, counts[inside], tallies, start, until, remarks)
    if later:
        end = record.end or used[-1]
        as_of = until or (used[-1] if timed else end - INSTANT)
        bugs = later.bug_log(table_rows[is_known], seconds[is_known], as_of, end)
        record = replace(record, bugs=bugs)
    if record.unit and options.unit in SECONDS_IN and options.unit != record.unit:
        scale = SECONDS_IN[record.unit] / SECONDS_IN[options.unit]
        return replace(record, lengths=record.lengths * scale, unit=options.unit)
    return record


def _counts_in(layout: Layout, order: Ints, remarks: Remarks) -> Floats:
    if not layout.count:
        return np.ones(order.size)
    found = layout.count.values(remarks.warnings)
    is_total = layout.counts_are == "cumulative"
    return counts_from_totals(layout.count, found, order.tolist()) if is_total else found[order]


def _are_counted(layout: Layout, rows: Ints, inside: Bools, remarks: Remarks) -> Bools:
    """Report the duplicates and rejected reports, and leave them out if asked to."""
    rejected, main = rejections(layout.others), layout.main
    seen = [row for row in rows[inside].tolist() if row in rejected]
    remarks.rejected = Counter(rejected[row] for row in seen)
    said = f"{counted(len(seen), 'report')} marked {with_counts(remarks.rejected)}"
    if not main.options.skip_rejected:
        if seen:
            remarks.warn(
                f"Duplicates and rejected reports are counted: {said}. They can be left out.",
                "Use --skip-rejected.",
            )
        return np.ones(rows.size, dtype=bool)
    if not without(main, seen, "rejected", remarks):
        raise InputError("Every bug is a duplicate or was rejected. Count them, or choose others.")
    if seen:
        remarks.note(f"Duplicates and rejected reports were left out: {said}.")
    return np.array([row not in rejected or row not in remarks.left_out for row in rows.tolist()])


def _times(
    layout: Layout,
    moments: list[datetime],
    rows: Ints,
    start: datetime,
    until: datetime | None,
    remarks: Remarks,
) -> FailureRecord:
    given, until = layout.main.options.unit, until or moments[-1]
    unit = given if given in SECONDS_IN else "days"
    remarks.note(f"Time runs from {start:%Y-%m-%d %H:%M} to {until:%Y-%m-%d %H:%M}.")
    seconds = floats([(moment - start).total_seconds() for moment in moments])
    gaps = np.diff(seconds, prepend=0.0) / SECONDS_IN[unit]
    # A bare date is observed until an instant before midnight, which the rounding makes whole.
    tail = round((until - moments[-1]).total_seconds(), 3) / SECONDS_IN[unit]
    kept = cells_at(layout, rows.tolist())
    return FailureRecord("times", gaps, np.ones_like(gaps), tail, unit, "", start, kept)


def _warn_of_unused_counts(layout: Layout, options: ReadOptions, remarks: Remarks) -> None:
    for column in layout.others if options.count_column is None else ():
        is_count = column.heading.meaning is Meaning.COUNT and counts_failures(column)
        if is_count and column.content == "numbers" and not one_each(column):
            remarks.warn(f"Each row was read as one failure: {quoted(column.name)} was not used.")
