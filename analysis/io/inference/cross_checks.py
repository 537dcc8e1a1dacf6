"""Checks of the columns in use, against themselves and against the others."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np

from analysis.arrays import Floats
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.io.inference import patterns
from analysis.io.inference.columns import Column
from analysis.io.inference.layout import Layout
from analysis.io.inference.row_selection import values_in, with_counts
from analysis.io.inference.systems import rises_within
from analysis.io.inference.time_axis import names_periods
from analysis.io.questions import Choice, Question, quoted
from analysis.io.source import Remarks
from analysis.io.values.headings import FAILURE, Meaning
from analysis.io.values.numbers import is_missing
from analysis.wording import listed

START = re.compile(r"from|(?:interval )?start(?: time| of interval)?")


def require_forward_time(time: Column, values: Floats, others: Sequence[Column] = ()) -> None:
    backwards = np.flatnonzero(np.diff(values) < 0) + 1
    if not backwards.size:
        return
    rows = [time.rows[index] for index in backwards.tolist()]
    plural = "s" * (len(rows) > 1)
    choices = [Choice("Sort the rows by time", {"sort": True})]
    hint = "Correct the file, or sort the rows with --sort."
    if backwards.size > 0.2 * values.size or values.size < 20:
        choices.append(
            Choice("They are gaps or lengths, not times since the start", {"times_are": "gaps"})
        )
        hint += " If the values are gaps or lengths, use --times-are gaps."
    for column in (each for each in others[:20] if len(set(each.cells)) <= values.size / 2):
        if not time.options.sort and rises_within(column, values):
            label = f"Each {column.name} is a system with its own clock"
            choices.insert(0, Choice(label, {"system_column": column.name}))
            hint += f" For a clock in each {quoted(column.name)}, use --system-column."
    ties = listed(row + 1 for row in compress(time.rows[1:], np.diff(values) == 0))
    raise Question(
        f"Time goes backwards in {quoted(time.name)} at data row{plural} "
        f"{listed(row + 1 for row in rows)} ({time.table.numbered}{plural} "
        f"{listed(time.table.numbers[row] for row in rows)})"
        + (f", and stands still at data row {ties}." if ties else "."),
        hint,
        choices,
    )


def check_first_stretch(time: Column, record: FailureRecord, remarks: Remarks) -> None:
    """A clock that did not start with the test makes the first point far too long."""
    first, later = record.lengths[0], record.lengths[1:]
    if later.size < 5:
        return
    if first > (5 * later.max() if record.kind == "counts" else 2 * later.sum()):
        remarks.warn(
            f"{quoted(time.name)} was measured from zero, so the first point lasts {first:.12g}, "
            "far longer than the others. If observation began later, start the range at point 2.",
            "Use --first 2.",
        )


def counts_from_totals(count: Column, totals: Floats, order: list[int]) -> Floats:
    """The totals of the column's rows, taken in this order."""
    ordered = totals[order]
    for index in np.flatnonzero(np.diff(ordered) < 0)[:1]:
        before = count.table.place(count.rows[order[index]])
        raise InputError(
            f"The running total {quoted(count.name)} falls after {before}, from "
            f"{ordered[index]:.12g} to {ordered[index + 1]:.12g} in the next row. A cumulative "
            "count cannot fall: correct one of the two."
        )
    return patterns.differences(ordered)


def check_others(layout: Layout, lengths: Floats, counts: Floats, remarks: Remarks) -> None:
    """Columns that say the same thing another way catch slips of the keyboard."""
    if layout.is_plain:
        return
    if layout.count and not layout.count.table.is_fixed_form and not patterns.are_whole(counts):
        remarks.warn(
            f"{quoted(layout.count.name)} holds fractions. Check that they are numbers of "
            "failures, and not rates or shares."
        )
    if layout.time:
        _check_ranges(layout.time, remarks)
    numeric = [column for column in layout.others[:20] if column.content == "numbers"]
    is_marked = layout.failed or layout.results
    if (
        layout.time
        and not (layout.count or layout.results)
        and layout.time.options.count_column is None
    ):
        periods = any(column.heading.meaning is Meaning.PERIOD for column in numeric)
        meaning = layout.time.heading.meaning
        if meaning is Meaning.LENGTH or (periods and meaning is Meaning.TIME):
            remarks.warn("No column counts failures, so each row was read as one failure.")
        elif meaning is not Meaning.GAP and not layout.failed:
            _check_for_counts(layout.time, numeric, remarks)
    for column in numeric:
        meaning = column.heading.meaning
        if layout.time and layout.count and START.fullmatch(column.heading.key):
            _check_starts(column, layout.time, lengths, remarks)
        if meaning is Meaning.TOTAL and not layout.count:
            column.values(remarks.warnings)
        numbers_failures = meaning is Meaning.TOTAL or (
            meaning is Meaning.COUNT and patterns.numbers_rows(column.known) and not is_marked
        )
        if meaning is Meaning.ROW_NUMBER or (numbers_failures and not layout.count):
            _check_numbering(column, remarks)
            if not (layout.count or is_marked):
                _check_last_is_numbered(column, remarks)
        elif meaning is Meaning.COUNT and not (layout.count or is_marked or one_each(column)):
            remarks.warn(f"Each row was read as one failure: {quoted(column.name)} was not used.")
    for used, parts, meanings in (
        (layout.time, lengths, (Meaning.ELAPSED, Meaning.TIME)),
        (layout.count, counts, (Meaning.TOTAL, Meaning.COUNT)),
    ):
        others = [each for each in numeric if each.heading.meaning in meanings]
        totals = [each for each in others if patterns.accumulates(each.numbers, parts)]
        if not totals and (used is layout.count or not layout.count):
            totals = [each for each in others if each.heading.meaning is meanings[0]]
        if used and totals and used.heading.meaning is not meanings[0]:
            _compare(used, parts, totals[0], used is layout.time, remarks)


def _check_ranges(time: Column, remarks: Remarks) -> None:
    if time.ranges and (breaks := ~np.isclose(time.ranges.starts[1:], time.ranges.ends[:-1])).any():
        row = int(breaks.argmax()) + 1
        remarks.warn(
            f"At {time.place(row)} goes from {quoted(time.cells[row - 1])} to "
            f"{quoted(time.cells[row])}. The intervals were read as following one another."
        )


def _check_for_counts(time: Column, others: list[Column], remarks: Remarks) -> None:
    """Unless a heading says that a row is a failure, unexplained whole numbers may count them."""
    words = {word for column in (time, *others) for word in column.heading.key.split()}
    if words & (FAILURE | {"fn", "ft", "ttf", "severity"}):
        return
    for column in others:
        vague = column.heading.meaning is Meaning.UNKNOWN or column.heading.key == "n"
        restates = patterns.accumulates(column.numbers, time.numbers)
        if vague and patterns.are_whole(column.known) and not (one_each(column) or restates):
            remarks.warn(
                f"Each row was read as one failure. If {quoted(column.name)} counts failures, "
                "choose it as the count.",
                "Use --count-column.",
            )
            return


def _check_starts(starts: Column, time: Column, lengths: Floats, remarks: Remarks) -> None:
    """Days 8 to 14 follow days 1 to 7, so a step of one is no break."""
    if time.heading.meaning is not Meaning.ELAPSED:
        return
    late = starts.numbers - (np.cumsum(lengths) - lengths)
    if (breaks := np.flatnonzero(~np.isclose(late, 0, atol=1e-6) & ~np.isclose(late, 1))).size:
        remarks.warn(
            f"{quoted(starts.name)} is not the end of the interval before, or zero, at data row "
            f"{listed(starts.rows[index] + 1 for index in breaks.tolist())}. Each interval was "
            "read as running from the end of the one before."
        )


def one_each(column: Column) -> bool:
    return bool((column.known == 1).all()) or patterns.numbers_rows(column.known)


def _compare(used: Column, parts: Floats, total: Column, is_time: bool, remarks: Remarks) -> None:
    steps = np.diff(total.numbers, prepend=0.0)
    ratios = (parts / steps)[(steps > 0) & (parts > 0)]
    scale = float(np.median(ratios)) if is_time and ratios.size else 1.0
    scale = 1.0 if abs(scale - 1) < 0.2 else scale
    places = patterns.decimal_places(total.known)
    rounding = 1.01 * 10.0**-places if places or (places == 0 and scale != 1) else 0.0
    slack = scale * (rounding + 1e-9 * np.nanmax(total.numbers)) + (scale != 1) * 0.01 * parts
    wrong = np.flatnonzero(np.abs(steps * scale - parts) > slack)
    if wrong.size:
        rows = listed(used.rows[index] + 1 for index in wrong.tolist())
        remarks.warn(
            f"{quoted(used.name)} and {quoted(total.name)} disagree at data row"
            f"{'s' * (wrong.size > 1)} {rows}. {quoted(used.name)} was used."
        )


def _check_last_is_numbered(column: Column, remarks: Remarks) -> None:
    if is_missing(column.cells[-1]) and column.known.size == len(column.rows) - 1:
        remarks.warn(
            f"At {column.place(-1)} has no number, but the row was read as a failure. If it is "
            'failure-free time, write "End of test" there.'
        )


def _check_numbering(column: Column, remarks: Remarks) -> None:
    values = column.numbers
    if len(column.rows) < column.table.height - 1 or column.options.sort:
        return
    if patterns.numbers_rows(column.known[::-1]):
        remarks.warn(f"{quoted(column.name)} runs backwards, but the rows were read from the top.")
    elif patterns.numbers_rows(column.known):
        expected = np.arange(values.size) + column.known[0]
        slips = np.flatnonzero((values != expected) & (np.diff(values, prepend=np.nan) != 1))
        wrong = [index for index in slips.tolist() if not is_missing(column.cells[index])]
        if wrong:
            first = wrong[0]
            remarks.warn(
                f"The numbering is broken at data row {listed(column.rows[i] + 1 for i in wrong)}: "
                f"row {column.rows[first] + 1} is numbered {quoted(column.cells[first])}. The rows "
                "were read in the file's order; check that none is missing or repeated."
            )


def warn_of_added_rows(layout: Layout, period: str, remarks: Remarks) -> None:
    """Name the column that tells such rows apart, as some may not count failures."""
    said = f"Rows with the same {period} were added together"
    kinds = (each for each in layout.others if each.content == "text" and not names_periods(each))
    for column in kinds:
        if 1 < len(values := values_in(column)) <= len(column.rows) / 2:
            remarks.warn(
                f"{said}, whatever their {quoted(column.name)}: {with_counts(values)}. If some of "
                "these are not failures found, filter the rows.",
                "Use --where.",
            )
            return
    remarks.warn(f"{said}.")
