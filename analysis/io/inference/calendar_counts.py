"""Dated rows gathered into days, weeks or months."""

from calendar import monthrange
from datetime import datetime

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.data.record import MAX_POINTS, FailureRecord
from analysis.io.inference.cross_checks import warn_of_added_rows
from analysis.io.inference.extra_columns import gathered
from analysis.io.inference.layout import Layout
from analysis.io.inference.period import DAY, INSTANT, midnight
from analysis.io.inference.tallies import Tallies, summed
from analysis.io.limits import check_count
from analysis.io.source import Remarks
from analysis.io.values.headings import ENDING


def calendar_counts(
    layout: Layout,
    dates: list[datetime],
    rows: Ints,
    counts: Floats,
    tallies: Tallies,
    start: datetime,
    until: datetime | None,
    remarks: Remarks,
) -> FailureRecord:
    """`dates` are in order, and are those of `rows`, `counts` and `tallies`."""
    assert layout.time
    # The rows that were not observed still show how long the intervals are.
    beyond = [row for row, why in remarks.left_out.items() if why in ("future", "unobserved")]
    unseen = filter(None, layout.time.taking(beyond).dates() if layout.count and beyond else ())
    calendar = [*dates, *map(midnight, unseen)]
    are_months = all(day.day == 1 for day in dates) and len(set(dates)) > 2
    unit = _spacing(calendar) if layout.count or are_months else "days"
    length = DAY * (7 if unit == "weeks" else 1)
    last = max(until - INSTANT, dates[-1]) if until else dates[-1]

    def step_of(day: datetime) -> int:
        return 12 * day.year + day.month - 1 if unit == "months" else (day - dates[0]) // length

    steps, origin = np.array(list(map(step_of, calendar))), step_of(dates[0])
    stride = _stride(steps) if layout.count else 1
    points, cut = np.split((steps - origin) // stride, [len(dates)])
    low, high = ((step_of(day) - origin) // stride for day in (start, last))
    # An interval whose own row was cut off is not known to be free of failures.
    is_cut_low, is_cut_high = low < 0 and low in cut, high > points[-1] and high in cut
    low, high = low + is_cut_low, high - is_cut_high
    first, size, points = origin + stride * low, high - low + 1, points - low
    check_count(size, MAX_POINTS, f"{unit} between the first date and the last")
    dates_end = bool(layout.time.heading.words & ENDING) and start.year > 100
    if unit == "months":
        first -= (stride - 1) * (dates_end or (dates[0].day > 27 and start.year > 100))
        begins = datetime(max(first // 12, 1), first % 12 + 1, 1)
        observed = step_of(last) - first + last.day / monthrange(last.year, last.month)[1]
    else:
        begins = dates[0] + length * first - (length * stride - DAY) * dates_end
        observed = (last.toordinal() + 1 - begins.toordinal()) / length.days
    # An empty interval at either end lasts only as far as it was observed.
    lengths = np.full(size, float(stride))
    if points[-1] < size - 1 and not is_cut_high:
        lengths[-1] = observed - stride * (size - 1)
    if unit != "months" and points[0] > 0 and begins < start < begins + length * stride:
        lengths[0], begins = stride - (start - begins) / length, start
    empty = size - np.unique(points).size
    intervals = unit if stride == 1 else f"intervals of {stride} {unit}"
    remarks.note(
        f"The {intervals} run from {begins:%Y-%m-%d} to {last:%Y-%m-%d}"
        + (f", {empty:,} of them with no row and so no failure." if empty else ".")
    )
    if layout.count:
        _check_spacing(layout, points, unit, remarks)
    totals = np.bincount(points, counts, size).astype(float)
    kept = gathered(layout, rows, points, counts, size) | summed(tallies, points, size)
    return FailureRecord("counts", lengths, totals, 0.0, unit, "", begins, kept)


def _check_spacing(layout: Layout, points: Ints, unit: str, remarks: Remarks) -> None:
    apart = np.diff(np.unique(points))
    if apart.size + 1 < points.size:
        warn_of_added_rows(layout, "date", remarks)
    if apart.size and np.median(apart) > (3 if unit == "days" else 1):
        remarks.warn(
            f"The dates are {unit} apart, and each count was put in the {unit[:-1]} of its date."
        )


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
