"""A record from columns of numbers."""

from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.data.record import MAX_POINTS, FailureRecord
from analysis.errors import InputError
from analysis.io.inference import patterns
from analysis.io.inference.columns import Column
from analysis.io.inference.cross_checks import (
    check_first_stretch,
    check_others,
    counts_from_totals,
    require_forward_time,
    warn_of_added_rows,
)
from analysis.io.inference.extra_columns import cells_at, gathered
from analysis.io.inference.layout import Layout
from analysis.io.inference.outcomes import Outcome, outcomes_in, rows_not_failed
from analysis.io.inference.systems import accumulated_times, common_ends, rows_by_system
from analysis.io.inference.tallies import summed, tallies_of
from analysis.io.inference.time_axis import names_periods
from analysis.io.limits import check_count
from analysis.io.options import ReadOptions
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.tables.censoring import FLAGS, flag_text
from analysis.io.tables.date_parts import running_on
from analysis.io.values.headings import Meaning
from analysis.wording import listed


def undated_record(layout: Layout, options: ReadOptions, remarks: Remarks) -> FailureRecord:
    time, count = layout.time, layout.count
    times = time.values(remarks.warnings) if time else None
    found = count.values(remarks.warnings) if count else None
    if layout.system and times is not None:
        return _pooled(layout, layout.system, times, found, remarks)
    size = len((time or count or layout.others[0]).rows)
    order = np.arange(size)
    lengths = np.ones(size) if times is None else times
    if time and layout.times_are == "cumulative":
        if count and time.heading.meaning is Meaning.PERIOD:
            lengths = running_on(lengths, time.unit)
        if options.sort:
            order = np.argsort(lengths, kind="stable")
            remarks.note("The rows were sorted by time.")
        require_forward_time(time, lengths[order], () if count else layout.others)
        lengths = patterns.differences(lengths[order])
    counts = np.zeros(size) if found is None else found[order]
    if count and found is not None and layout.counts_are == "cumulative":
        # Totals that already rise belong to the rows' positions, not to their times.
        rising = bool((np.diff(found) >= 0).all())
        steps = counts_from_totals(count, found, list(range(size)) if rising else order.tolist())
        counts = steps[order] if rising else steps
    if not options.sort:
        check_others(layout, lengths, counts, remarks)
    outcomes = np.array(_outcomes(layout, remarks))[order]
    failed = outcomes == "failure"
    if layout.times_are == "cumulative":
        lengths = lengths * (outcomes != "start")  # The time before a start was not tested.
    is_srats = layout.failed is not None and layout.failed.heading.key == "indicator"
    if count is None or (is_srats and not counts.any()):
        record = _times(layout, lengths, failed, order)
    else:
        record = _counts(layout, lengths, counts + failed * is_srats, order, remarks)
    if time and layout.times_are == "cumulative":
        check_first_stretch(time, record, remarks)
    return record


def _outcomes(layout: Layout, remarks: Remarks) -> list[Outcome]:
    if layout.results:
        remarks.left_out |= dict.fromkeys(rows_not_failed(layout.results, remarks), "passed")
        return outcomes_in(layout.results)
    if not (column := layout.failed):
        return ["failure"] * len(layout.main.rows)
    flags = [FLAGS.get(flag_text(cell)) for cell in column.cells]
    if None in flags:
        raise column.refusal(flags.index(None), "and must be 1 for a failure or 0 for none")
    return ["failure" if flag else "pass" for flag in flags]


def _pooled(
    layout: Layout, systems: Column, times: Floats, found: Floats | None, remarks: Remarks
) -> FailureRecord:
    """The failures of several systems, on the test time of all of them together."""
    assert layout.time
    time, clocks = layout.time, times.copy()
    for rows in rows_by_system(systems).values():
        if layout.times_are == "gaps":
            clocks[rows] = np.cumsum(times[rows])
        elif not time.options.sort:
            require_forward_time(time.taking([time.rows[i] for i in rows.tolist()]), times[rows])
    outcomes: list[Outcome] = ["end"] * times.size if layout.count else _outcomes(layout, remarks)
    order = np.argsort(clocks, kind="stable")
    together = accumulated_times(systems, clocks, outcomes, remarks)[order]
    if layout.count is None or found is None:
        failed = np.array(outcomes)[order] == "failure"
        return _times(layout, patterns.differences(together).clip(0), failed, order)
    counts, ends = found.copy(), common_ends(systems, clocks)
    if layout.counts_are == "cumulative":
        for rows in rows_by_system(systems).values():
            counts[rows] = counts_from_totals(layout.count, found, rows.tolist())
        layout = replace(layout, closed=None, parts={})  # Each system has its own totals.
    points = np.searchsorted(ends, clocks[order])
    lengths = patterns.differences(together[np.searchsorted(clocks[order], ends)])
    return _counted(layout, lengths, counts[order], order, points, remarks)


def _times(layout: Layout, lengths: Floats, failed: Bools, order: Ints) -> FailureRecord:
    """Failure-free time joins the next gap, or is the tail."""
    stops = np.flatnonzero(failed) + 1
    if not stops.size:
        raise InputError("No row ends in a failure. Check the column that says which rows do.")
    check_count(stops.size, MAX_POINTS, "points")
    gaps = np.add.reduceat(lengths[: stops[-1]], np.append(0, stops[:-1]))
    tail = float(lengths[stops[-1] :].sum())
    kept = cells_at(layout, order[failed].tolist())
    return FailureRecord("times", gaps, np.ones_like(gaps), tail, columns=kept)


def _counts(
    layout: Layout, lengths: Floats, counts: Floats, order: Ints, remarks: Remarks
) -> FailureRecord:
    time = layout.time
    if (numbers := _interval_numbers(layout)) is not None:
        return _split_by_severity(layout, numbers, lengths, counts, remarks)
    if time and _numbers_periods(time, lengths, counts, layout):
        starts_late = layout.counts_are == "cumulative" and lengths[0] > 1
        if starts_late and counts[0] > 2 * counts[1:].max():
            remarks.warn(
                f"The running total starts at {counts[0]:g}, and all of that was put in one "
                "interval. If it includes earlier ones, start the range at point 2.",
                "Use --first 2.",
            )
        if (lengths[1:] == 0).any():
            warn_of_added_rows(layout, quoted(time.name), remarks)
        points, lengths = _periods(time, lengths, remarks)
    elif time and _are_interval_starts(lengths, counts):
        remarks.warn(
            f"{quoted(time.name)} starts at 0 with failures: it was read as interval starts."
        )
        points, lengths = np.arange(lengths.size), np.full_like(lengths, lengths[1])
    elif time and (lengths == 0).any():
        points = _without_empty_lengths(time, lengths, counts, order, layout, remarks)
        lengths = lengths[lengths > 0]
    elif not time and (label := _repeated_label(layout)):
        warn_of_added_rows(layout, quoted(label.name), remarks)
        points = np.cumsum([0, *(before != after for before, after in pairwise(label.cells))])
        lengths = np.ones(points[-1] + 1)
    else:
        points = np.arange(lengths.size)
    return _counted(layout, lengths, counts, order, points, remarks)


def _counted(
    layout: Layout, lengths: Floats, counts: Floats, order: Ints, points: Ints, remarks: Remarks
) -> FailureRecord:
    """Where row order[i], with counts[i] failures, goes into interval points[i]."""
    check_count(lengths.size, MAX_POINTS, "points")
    totals = np.bincount(points, counts, lengths.size).astype(float)
    kept = gathered(layout, order, points, counts, lengths.size)
    kept |= summed(tallies_of(layout, order, counts, remarks), points, lengths.size)
    return FailureRecord("counts", lengths, totals, columns=kept)


def _repeated_label(layout: Layout) -> Column | None:
    """Such as "Week 1" on a row for each module, unless a finer label tells the rows apart."""
    runs = {each: len(list(groupby(each.cells))) for each in filter(names_periods, layout.others)}
    finest = max(runs, key=runs.__getitem__, default=None)
    if finest is None or finest.options.time_column is not None or "" in finest.cells:
        return None
    is_headed = finest.heading.meaning in (Meaning.PERIOD, Meaning.DATE)
    return finest if is_headed and 1 < runs[finest] < len(finest.rows) else None


def _numbers_periods(time: Column, steps: Floats, counts: Floats, layout: Layout) -> bool:
    """Weeks 23, 24, 25 name their intervals; hours 23, 24, 25 are where the intervals end."""
    if layout.times_are != "cumulative":
        return False
    later = steps[1:][steps[1:] > 0]
    if not later.size or not patterns.are_whole(steps) or np.median(later) != 1:
        return False
    from_zero = steps[0] == 0 and counts[0] > 0
    named = time.heading.meaning is Meaning.PERIOD and (steps[0] > 0 or from_zero)
    return (named and (layout.counts_are == "per-interval" or (later == 1).all())) or from_zero


def _are_interval_starts(steps: Floats, counts: Floats) -> bool:
    return bool(steps.size > 2 and steps[0] == 0 < counts[0] and np.ptp(steps[1:]) == 0 < steps[1])


def _periods(time: Column, steps: Floats, remarks: Remarks) -> tuple[Ints, Floats]:
    check_count(int(steps[1:].sum()) + 1, MAX_POINTS, "points")
    points = np.cumsum(np.append(0, steps[1:])).astype(np.int64)
    if steps[0] != 1:
        remarks.note(f"{quoted(time.name)} starts at {steps[0]:g}, which is the first interval.")
    if (skips := np.flatnonzero(steps[1:] > 1)).size:
        after = listed(f"{points[index] + steps[0]:g}" for index in skips)
        remarks.warn(
            f"{quoted(time.name)} skips after {after}. Missing intervals count as failure-free."
        )
    return points, np.ones(points[-1] + 1)


def _without_empty_lengths(
    time: Column, lengths: Floats, counts: Floats, order: Ints, layout: Layout, remarks: Remarks
) -> Ints:
    """A row that takes no time joins the interval before it, or the first."""
    empty = np.flatnonzero(lengths == 0)
    stated = layout.times_are == "gaps" and time.heading.meaning is Meaning.LENGTH
    if stated or empty.size == lengths.size:
        raise time.refusal(order[empty[0]], "and an interval's length must be above zero")
    rows = listed(time.rows[order[index]] + 1 for index in empty)
    if counts[empty].any():
        remarks.warn(
            f"No time passes in {quoted(time.name)} at data row {rows}. The failures there were "
            "added to the interval before, or to the first."
        )
    else:
        remarks.note(f"Data row {rows} had no time and no failures, and was left out.")
        for index in empty:
            remarks.left_out[time.rows[order[index]]] = "unobserved"
    return np.asarray(np.cumsum(lengths > 0) - 1, dtype=np.int64).clip(0)


def _interval_numbers(layout: Layout) -> Floats | None:
    """CASRE repeats an interval's number, once for each severity."""
    if not layout.severity or layout.times_are != "gaps" or layout.is_plain:
        return None
    for column in layout.others:
        is_numbering = column.heading.meaning in (Meaning.ROW_NUMBER, Meaning.PERIOD)
        if is_numbering and (np.diff(column.numbers) == 0).any():
            return column.values([])
    return None


def _split_by_severity(
    layout: Layout, numbers: Floats, lengths: Floats, counts: Floats, remarks: Remarks
) -> FailureRecord:
    assert layout.severity
    starts = np.diff(numbers, prepend=-1) != 0
    points, size = np.cumsum(starts) - 1, int(starts.sum())
    for index in np.flatnonzero(lengths != lengths[starts][points])[:1]:
        assert layout.time
        raise layout.time.refusal(index, "unlike the row above for the same interval")
    if (slips := np.flatnonzero(np.diff(numbers[starts]) != 1)).size:
        after = listed(f"{number:g}" for number in numbers[starts][slips])
        remarks.warn(f"The numbering is broken after interval {after}. Check that none is missing.")
    is_total = layout.severity.numbers == 0
    parts = np.bincount(points, counts * ~is_total, size)
    stated = np.bincount(points, counts * is_total, size)
    has_parts = np.bincount(points, ~is_total, size) > 0
    has_total = np.bincount(points, is_total, size) > 0
    wrong = np.flatnonzero(has_parts & has_total & ~np.isclose(parts, stated, 1e-3, 1e-3))
    if wrong.size:
        remarks.warn(
            f"The total (severity 0) is not the sum of the severities in interval "
            f"{listed(wrong + 1)}. The total was used."
        )
    rows = np.flatnonzero(~is_total)
    kept = gathered(layout, rows, points[rows], counts[rows], size)
    kept = {name: cells for name, cells in kept.items() if name.startswith("severity")}
    totals = np.where(has_total, stated, parts)
    return FailureRecord("counts", lengths[starts], totals, columns=kept)
