"""Empty cells where a time, a date or a count belongs."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from analysis.arrays import Bools, Floats, floats
from analysis.io.inference.columns import Column, columns_of
from analysis.io.inference.layout import Layout
from analysis.io.inference.row_selection import without
from analysis.io.options import Blanks, ReadOptions
from analysis.io.questions import Choice, Question, quoted
from analysis.io.source import Remarks
from analysis.io.table import BlankZero, RawCell, Table
from analysis.io.values.headings import Meaning
from analysis.io.values.numbers import is_missing
from analysis.wording import counted

COUNTING = (Meaning.COUNT, Meaning.TOTAL, Meaning.UNKNOWN, Meaning.DATE_FOUND)
MOST_COMPARED = 12
ANSWERS: dict[Blanks, str] = {
    "zero": "No failures",
    "above": "As in the row above",
    "skip": "Leave the row out",
}


def with_proven_zeros(table: Table) -> Table:
    """Blank counts are zero where the running total beside them stands still."""
    every = columns_of(table, ReadOptions())
    columns = [each for each in every if each.heading.meaning in COUNTING]
    numeric = [each for each in columns[:MOST_COMPARED] if each.content == "numbers"]
    for count in numeric if len(numeric) > 1 else ():
        blank = np.array([is_missing(cell) for cell in count.cells])
        totals = (each for each in numeric if each is not count and blank.any())
        if total := next((each for each in totals if _proves_zeros(each, count, blank)), None):
            table = _with_zeros(table, count, total, blank & ~np.isnan(_carried(total.numbers)))
    return table


def _carried(totals: Floats) -> Floats:
    """A total may be written only where it changes. After the last, nothing is known."""
    known = np.flatnonzero(~np.isnan(totals))
    carried = np.append(0.0, totals[known])[np.cumsum(~np.isnan(totals))]
    return floats(np.where(np.arange(totals.size) <= known.max(initial=-1), carried, np.nan))


def _proves_zeros(total: Column, count: Column, blank: Bools) -> bool:
    for order in (slice(None), slice(None, None, -1)):
        steps = np.diff(_carried(total.numbers[order]), prepend=0.0)[order]
        known = ~np.isnan(steps)
        agrees = np.isclose(steps, np.nan_to_num(count.numbers))
        shown, given = agrees[known & blank], agrees[known & ~blank]
        # Where the total is blank too, only the next total vouches for the zero.
        least = 1 if (np.isnan(total.numbers) & known).any() else 0.6
        enough = given.size > (total.heading.meaning is not Meaning.TOTAL)
        if shown.size and shown.all() and enough and given.mean() >= least:
            return True
    return False


def _with_zeros(table: Table, count: Column, total: Column, zeros: Bools) -> Table:
    columns = list(table.columns)
    pairs = zip(count.cells, zeros, strict=True)
    columns[count.position] = [BlankZero() if is_zero else cell for cell, is_zero in pairs]
    said = f"{counted(int(zeros.sum()), 'blank')} in {quoted(count.name)} read as zero"
    notes = (*table.notes, f"{said}, as {quoted(total.name)} shows.")
    return replace(table, columns=tuple(columns), notes=notes)


def with_blanks_settled(layout: Layout, options: ReadOptions, remarks: Remarks) -> Layout:
    """As the user has said, or else by asking. Blanks at the end only pad a short series."""
    main = layout.main
    if options.blanks == "skip":
        blank = {row for each in (layout.time, main) if each for row in _blank_rows(each)}
        rows = without(main, sorted(blank), "blank", remarks)
        return layout.taking(rows) if rows else layout
    if options.blanks == "above" and layout.time and layout.times_are != "gaps":
        layout = replace(layout, time=_filled(layout.time, None, remarks))
    is_total = layout.counts_are == "cumulative"
    if layout.count and (options.blanks == "zero" or (options.blanks == "above" and is_total)):
        layout = replace(layout, count=_filled(layout.count, None if is_total else 0.0, remarks))
    layout = _without_padding(layout, remarks)
    if layout.time:
        are_gaps = layout.times_are == "gaps"
        _ask_about_blanks(layout.time, ["skip"] if are_gaps else ["above", "skip"])
    if layout.count:
        _ask_about_blanks(layout.count, ["zero", "skip"])
    return layout


def _blank_rows(column: Column) -> list[int]:
    pairs = zip(column.rows, column.cells, strict=True)
    return [row for row, cell in pairs if is_missing(cell)]


def _filled(column: Column, value: float | None, remarks: Remarks) -> Column:
    """With the value, or for None with the cell above."""

    def fill(above: RawCell, cell: RawCell) -> RawCell:
        return cell if not is_missing(cell) else above if value is None else value

    if blanks := len(_blank_rows(column)):
        meaning = "the value above" if value is None else "zero"
        remarks.note(f"{counted(blanks, 'blank')} in {quoted(column.name)} read as {meaning}.")
    columns = list(column.table.columns)
    columns[column.position] = list(accumulate(["", *columns[column.position]], fill))[1:]
    return replace(column, table=replace(column.table, columns=tuple(columns)))


def _without_padding(layout: Layout, remarks: Remarks) -> Layout:
    """A short series beside longer ones, or intervals planned and not yet run."""
    main = layout.main
    end = len(main.rows)
    while end and is_missing(main.cells[end - 1]) and not layout.is_plain:
        end -= 1
    if end in (0, len(main.rows)):
        return layout
    beside = any(each.heading.meaning is main.heading.meaning for each in layout.others)
    if not beside and _are_failures_lost(layout, end):
        return layout
    rows = without(main, main.rows[end:], "blank", remarks)
    if len(rows) < len(main.rows):
        (remarks.note if beside and layout.times_are != "dates" else remarks.warn)(
            f"{quoted(main.name)} has no values from {main.table.place(main.rows[end])} on: "
            "the data end there."
        )
    return layout.taking(rows)


def _are_failures_lost(layout: Layout, end: int) -> bool:
    """Whether the last rows describe failures with no time. Charts pad counts with #N/A."""
    last = layout.main.cells[end:]
    if layout.count:
        return last == ["#N/A"]
    has_text = any(each.content == "text" and each.cells[end] != "" for each in layout.others)
    return "#N/A" in last or (has_text and layout.times_are == "dates")


def _ask_about_blanks(column: Column, answers: Sequence[Blanks]) -> None:
    if blanks := column.cells.count("") + column.cells.count("-"):
        first = next(index for index, cell in enumerate(column.cells) if cell in ("", "-"))
        more = f", as it is in {counted(blanks - 1, 'more row')}" * (blanks > 1)
        offered = [each for each in answers if each != column.options.blanks]
        raise Question(
            f"At {column.place(first)} is empty{more}. Fill it in, or say what that means.",
            f"Use {' or '.join(f'--blanks {each}' for each in offered)}." if offered else "",
            (Choice(ANSWERS[each], {"blanks": each}) for each in offered),
        )
