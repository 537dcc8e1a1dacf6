"""Rows of counts for time that has not been tested yet, and dates that cannot be right."""

import re
from bisect import bisect_left
from datetime import datetime
from itertools import groupby

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.errors import InputError
from analysis.io.inference import patterns
from analysis.io.inference.columns import Column
from analysis.io.inference.layout import Layout
from analysis.io.inference.period import DAY, tomorrow
from analysis.io.inference.row_selection import without
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import BlankZero, number_in
from analysis.io.values.headings import RUN, Meaning
from analysis.wording import counted

ISO_WEEK = re.compile(r"(20\d\d)[-/ ]?[CK]?W ?(\d\d?)", re.IGNORECASE)
EFFORTS = (Meaning.TIME, Meaning.LENGTH)
RUNS = RUN | {"tests", "runs"}
FEWEST_ZEROS_NAMED = 5
FEWEST_FAILURES_MISSED = 6
"""A shorter run of zeros is named if the rows before it promise this many failures in it."""
SUSPICIOUS_PAUSE_DAYS = 300
FEWEST_TO_SHOW_A_PACE = 8
STRAY_PAUSE = 5
"""Times the longest pause among the other dates; twice that where they are few."""


def without_days_to_come(layout: Layout, remarks: Remarks) -> Layout:
    """Leave out the zeros at the end that are dated after today, or have no running total."""
    count = layout.count
    if not count or layout.system or not (count.known > 0).any():
        return layout
    dates, moments = _dates_of(layout)
    order = np.array(sorted(range(len(count.rows)), key=moments.__getitem__ if dates else None))
    found = count.numbers[order]
    if layout.counts_are == "cumulative":
        found = np.diff(np.maximum.accumulate(np.nan_to_num(found)), prepend=0.0)
    if dates:
        failed = order[found > 0].tolist()
        warn_of_future_dates(dates, failed, [moments[index] for index in failed], remarks)
    quiet = int(np.flatnonzero(found != 0)[-1]) + 1
    end, cause = len(order), ""
    if dates and (to_come := sum(moments[i] >= tomorrow() for i in order[quiet:].tolist())):
        end, cause = end - to_come, "are dated after today"
    for total in _running_totals(layout, order[:quiet], found[:quiet]):
        has_total = np.flatnonzero(total.numbers[order] > 0)
        if (last := max(int(has_total[-1]) + 1, quiet)) < end:
            end, cause = last, f"have no running total in {quoted(total.name)}"
    if not layout.is_plain and (last := max(_end_of_effort(layout, order), quiet)) < end:
        end, cause = last, "show no testing"
    unseen = [count.rows[index] for index in order[end:].tolist()]
    rows = without(count, unseen, "future", remarks)
    if gone := [row for row in unseen if row in remarks.left_out]:
        remarks.warn(
            f"The rows from {count.table.place(gone[0])} on {cause}, and have no failures. They "
            f"were left out as not yet observed ({len(gone):,})."
        )
    _point_out_zeros(layout, order[:end], found[:end], remarks)
    return layout.taking(rows) if gone else layout


def warn_of_future_dates(
    column: Column, indices: list[int], moments: list[datetime], remarks: Remarks
) -> None:
    """Of the rows with failures, given by index in the column and by date, in order of time."""
    # A timestamp may be in a time zone that is ahead of this computer's.
    limit = tomorrow() + DAY / 2 * (moments[-1].hour > 0)
    if future := indices[bisect_left(moments, limit) :]:
        remarks.warn(
            f"At {column.place(future[0])} is {quoted(column.cells[future[0]])}: failures are "
            f"dated after today in {counted(len(future), 'row')}, and were counted. Check the "
            "dates, and that they are not a plan."
        )


def warn_of_stray_dates(column: Column, rows: Ints, days: Floats, remarks: Remarks) -> None:
    """Name a date, or a few, far from the rest at either end. `days` are in order."""
    pauses = np.diff(days)
    if pauses.size < 4:
        return
    is_far = pauses > max(SUSPICIOUS_PAUSE_DAYS, 0.6 * pauses.sum())
    few = min(max(days.size // 10, 1), 3)
    inner = pauses[few:-few]
    factor = STRAY_PAUSE if days.size >= FEWEST_TO_SHOW_A_PACE else 2 * STRAY_PAUSE
    is_far |= pauses > max(factor * max(inner.max(), 1), 0.1 * inner.sum())
    for index in np.flatnonzero(is_far).tolist():
        is_late = 2 * index > pauses.size
        stray = rows[index + is_late]
        remarks.warn(
            f"At {column.place(stray)} is {quoted(column.cells[stray])}, {pauses[index]:,.0f} days "
            f"{'after' if is_late else 'before'} the rest. The time between counts as tested: "
            f"check the date and its year, or set the {'as-of date' if is_late else 'start'}."
        )


def _dates_of(layout: Layout) -> tuple[Column | None, list[datetime]]:
    """The time axis if it is dated, or else a column that dates the rows."""
    for column in filter(None, (layout.time, *layout.others[:20])):
        if column.content == "dates" and column.heading.meaning is not Meaning.OTHER_DATE:
            try:
                return column, column.moments()
            except InputError:
                continue
        weeks = [ISO_WEEK.fullmatch(str(cell)) for cell in column.cells if column.content == "text"]
        if weeks and all(weeks):
            first_weeks = [
                (datetime.fromisocalendar(int(w[1]), 1, 1), int(w[2])) for w in weeks if w
            ]
            return column, [monday + 7 * DAY * (number - 1) for monday, number in first_weeks]
    return None, []


def _running_totals(layout: Layout, rows: Ints, found: Floats) -> list[Column]:
    """Those that are written in every row up to the last failure, and not only on a change."""
    numeric = [each for each in (layout.main, *layout.others[:20]) if each.content == "numbers"]
    is_total = layout.counts_are == "cumulative"
    return [
        each
        for each in numeric
        if (is_total if each is layout.main else patterns.accumulates(each.numbers[rows], found))
        and (each.numbers[rows][np.cumsum(found) > 0] > 0).all()
    ]


def _end_of_effort(layout: Layout, order: Ints) -> int:
    """The number of rows up to the last with any test time, tests run or other work."""
    numeric = [each for each in layout.others[:20] if each.content == "numbers"]
    if not any(each.heading.meaning in EFFORTS or each.heading.words & RUNS for each in numeric):
        return len(order)
    amounts = [
        each for each in (layout.closed, *numeric) if each and not patterns.never_falls(each.known)
    ]
    has_work = np.any([each.numbers[order] > 0 for each in amounts], axis=0)
    return int(np.flatnonzero(has_work)[-1]) + 1 if has_work.any() else len(order)


def _point_out_zeros(layout: Layout, order: Ints, found: Floats, remarks: Remarks) -> None:
    count = layout.main
    *earlier, last = (sum(run) for _, run in groupby((found == 0).tolist()))
    longest = max(earlier[1:], default=0)
    are_blank = isinstance(count.cells[order[-1]], BlankZero)
    missing = last * found[: found.size - last][-3:].min()
    is_sudden = last > 1 and not longest and missing >= FEWEST_FAILURES_MISSED
    is_long = last > longest + 1 if are_blank else last >= max(FEWEST_ZEROS_NAMED, 2 * longest)
    if is_long or is_sudden:
        said = (
            f"{quoted(count.name)} {'is blank' if are_blank else 'has no new failure'} in the last "
            f"{last:,} rows, which were read as free of failures. If they have not been tested "
            "yet, end the range earlier."
        )
        is_typed_in_full = layout.is_plain or count.table.is_fixed_form
        if is_typed_in_full or (not are_blank and _others_failed(count, order)):
            remarks.note(said)
        else:
            remarks.warn(said, "Use --last.")


def _others_failed(count: Column, order: Ints) -> bool:
    """Whether the last rows have failures of another module, whose column is ignored."""
    table, ignored = count.table, set(count.options.ignored_columns)
    rows = [count.rows[index] for index in order[1 - FEWEST_ZEROS_NAMED :].tolist()]
    columns = (
        cells for name, cells in zip(table.names, table.columns, strict=True) if name in ignored
    )
    return any(number_in(cells[row]) for cells in columns for row in rows)
