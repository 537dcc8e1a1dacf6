"""Edits of the data table, each making a new record. Rows and columns count from 0."""

import csv
import io
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.data.record import MAX_POINTS, Cell, FailureRecord, with_points
from analysis.data.severity import COUNT_PREFIX, SEVERITY, count_columns, keep_failures
from analysis.data.spans import typed_moment
from analysis.errors import InputError
from analysis.io.values.numbers import parse_number, parse_quantity
from analysis.io.writers import csv_text, exact_text, spreadsheet_safe
from analysis.presentation.dates import Calendar
from gui.editing.closings import bugs_of_rows, bugs_with_rows

Grid = Sequence[Sequence[str]]

MAIN_HEADINGS = {"times": ("Time between failures",), "counts": ("Interval length", "Failures")}
PLAIN_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[+-]\d+)?", re.ASCII)
WHOLE_TABLE_ADVICE = "To have a table with headings read, paste it as new data from the File menu."


def headings(record: FailureRecord) -> tuple[str, ...]:
    return (*MAIN_HEADINGS[record.kind], *record.columns)


def main_width(record: FailureRecord) -> int:
    return len(MAIN_HEADINGS[record.kind])


def column_cells(record: FailureRecord) -> list[Floats | Sequence[Cell]]:
    return [*(record.lengths, record.counts)[: main_width(record)], *record.columns.values()]


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    return cell if isinstance(cell, str) else exact_text(cell)


def typed_number(text: str, what: str, among_commas: bool = False) -> float:
    """Refuses 1,234, which may be either of two numbers; and 1.234 too, among decimal commas."""
    number, shown = parse_number(text), f"\u201c{text.strip():.40}\u201d"
    if number is None:
        found = shown if text.strip() else "empty"
        raise InputError(f"{what} is {found}. Enter a number, such as 1250 or 2.5.")
    quantity = parse_quantity(text) if among_commas or "," in text else None
    if quantity and abs(quantity.with_point - quantity.with_comma) > 0:
        either = " or ".join(map(exact_text, (quantity.with_point, quantity.with_comma)))
        raise InputError(
            f"{what} is {shown}, which could mean {either}. Write it with a decimal point and no "
            "thousands separator."
        )
    return number


def write_cells(record: FailureRecord, row: int, column: int, grid: Grid) -> FailureRecord:
    """Write typed or pasted text from a cell on, adding points where it runs past the end."""
    names, main = headings(record), main_width(record)
    width = max(map(len, grid))
    if column + width > len(names):
        raise InputError(
            f"There are {width} columns to paste and room for {len(names) - column}. Add columns "
            f"first. {WHOLE_TABLE_ADVICE}"
        )
    added = row + len(grid) - record.points
    if added > 0 and column >= main:
        raise InputError(f"Point {record.points + 1} needs its {names[main - 1].lower()} first.")
    grown = insert_rows(record, record.points, added) if added > 0 else record
    cells = column_cells(grown)
    for offset, index in enumerate(range(column, column + width)):
        texts = [line[offset] if offset < len(line) else "" for line in grid]
        new = _column_values(record, index, texts, row + 1)
        old = cells[index]
        if isinstance(old, np.ndarray):
            cells[index] = np.concatenate((old[:row], np.array(new), old[row + len(new) :]))
        else:
            cells[index] = (*old[:row], *new, *old[row + len(new) :])
    written = replace(
        grown,
        lengths=np.asarray(cells[0]),
        counts=np.asarray(cells[1]) if main == 2 else grown.counts,
        columns={name: tuple(c) for name, c in zip(grown.columns, cells[main:], strict=True)},
    )
    if column >= main and any(n.startswith(COUNT_PREFIX) for n in names[column : column + width]):
        return _with_severity_totals(written, slice(row, row + len(grid)))
    return written


def write_date(record: FailureRecord, row: int, text: str) -> FailureRecord:
    """Move one failure, or add one at the end. The others keep their dates."""
    calendar = Calendar.of(record)
    assert calendar
    try:
        time = calendar.time(datetime.fromisoformat(text.strip()))
    except ValueError:
        raise InputError(f"Point {row + 1}: type a date, such as 2026-03-31 14:30.") from None
    times = np.concatenate((record.ends[:row], [time], record.ends[row + 1 :]))
    gaps = np.diff(times, prepend=0.0)
    if gaps.min() < -1e-9 * time or time < 0:
        raise InputError(f"Point {row + 1}: the date must lie between those of its neighbours.")
    grown = insert_rows(record, row) if row == record.points else record
    tail = max(record.duration - times[-1], 0.0) if record.tail else 0.0
    return replace(grown, lengths=np.maximum(gaps, 0.0), tail=tail)


def paste_cells(record: FailureRecord, row: int, column: int, text: str) -> FailureRecord:
    try:
        grid = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), csv.excel_tab))
    except csv.Error as error:
        raise InputError(f"The clipboard does not hold cells. {WHOLE_TABLE_ADVICE}") from error
    if not any(grid):
        raise InputError("There is no text to paste. Copy some cells first.")
    top = grid[0][0] if grid[0] else ""
    if len(grid) > 1 and top.casefold() in map(str.casefold, headings(record)[column:][:1]):
        del grid[0]
    elif len(grid) > 1 and column < main_width(record) and top and parse_number(top) is None:
        raise InputError(f"The first row holds \u201c{top:.40}\u201d. {WHOLE_TABLE_ADVICE}")
    if not any(grid):
        raise InputError("There is only a heading to paste. Copy the cells under it too.")
    return write_cells(record, row, column, grid)


def copy_cells(record: FailureRecord, rows: Sequence[int], columns: Sequence[int]) -> str:
    cells = column_cells(record)
    output = io.StringIO()
    csv.writer(output, csv.excel_tab, lineterminator="\n").writerows(
        [csv_text(cells[column][row]) for column in columns] for row in rows
    )
    return output.getvalue()


def insert_rows(record: FailureRecord, row: int, count: int = 1) -> FailureRecord:
    """New gaps are 0. New intervals are empty, and as long as their neighbour.

    They would push later intervals off their dates, so those are dropped.
    """
    if record.points + count > MAX_POINTS:
        raise InputError(f"That would pass the limit of {MAX_POINTS:,} points.")
    length, failures = 0.0, 1.0
    if record.kind == "counts":
        length, failures = record.lengths[max(row - 1, 0)] if record.points else 1.0, 0.0
    blanks = (None,) * count
    return replace(
        record,
        lengths=np.insert(record.lengths, row, np.full(count, length)),
        counts=np.insert(record.counts, row, np.full(count, failures)),
        start=None if length and row < record.points else record.start,
        columns={name: c[:row] + blanks + c[row:] for name, c in record.columns.items()},
        bugs=bugs_with_rows(record, row, count),
    )


def delete_rows(record: FailureRecord, rows: Collection[int]) -> FailureRecord:
    """Remove points with their time. Dates hold only if no later point has moved."""
    kept = _all_but(record, rows)
    leading = int(kept.argmax())
    unbroken = kept[leading : leading + kept.sum()].all() and kept.any()
    start = record.date_at(float(record.starts[leading])) if unbroken else None
    return with_points(
        record, kept, lengths=record.lengths[kept], start=start, bugs=bugs_of_rows(record, kept)
    )


def discount_failures(record: FailureRecord, rows: Collection[int]) -> FailureRecord:
    """Remove failures, such as duplicate reports, and keep the time that was tested."""
    kept = _all_but(record, rows)
    return replace(keep_failures(record, kept), bugs=bugs_of_rows(record, kept))


def set_tail(record: FailureRecord, text: str) -> FailureRecord:
    return replace(record, tail=typed_number(text.strip() or "0", "The failure-free time"))


def set_end(record: FailureRecord, text: str) -> FailureRecord:
    """End dated data at a later moment, or with the last failure if the text is empty."""
    last = record.duration - record.tail
    end = (record.time_at(typed_moment(text, ending=True)) if text else None) or last
    if end < last * (1 - 1e-9):
        raise InputError("To leave out the last points, type that date in the last Range box.")
    if record.kind == "times":
        return replace(record, tail=max(end - last, 0.0))
    return insert_rows(record, record.points, int((end - last) / record.lengths[-1] + 1e-9))


def add_column(record: FailureRecord, heading: str) -> FailureRecord:
    heading = " ".join(heading.split())
    if heading.casefold() == SEVERITY or heading.casefold().startswith(COUNT_PREFIX):
        heading = SEVERITY + heading[len(SEVERITY) :]
    if not heading or heading.casefold() in map(str.casefold, headings(record)):
        raise InputError("A new column needs a name that no other column has.")
    return replace(record, columns={**record.columns, heading: (None,) * record.points})


def remove_column(record: FailureRecord, heading: str) -> FailureRecord:
    return replace(record, columns={k: c for k, c in record.columns.items() if k != heading})


def _all_but(record: FailureRecord, rows: Collection[int]) -> Bools:
    return ~np.isin(np.arange(record.points), list(rows))


def _column_values(record: FailureRecord, column: int, texts: list[str], first: int) -> list[Cell]:
    heading, required = headings(record)[column], column < main_width(record)
    if not required and not (record.kind == "counts" and heading.startswith(COUNT_PREFIX)):
        return [_as_typed(text) for text in texts]
    if all(map(PLAIN_NUMBER.fullmatch, texts)):
        return [float(text) for text in texts]
    commas = any("," in text for text in texts)
    return [
        typed_number(text, f"Point {point}: the {heading.lower()}", commas)
        if required or text.strip()
        else None
        for point, text in enumerate(texts, first)
    ]


def _as_typed(text: str) -> Cell:
    """Only what is plainly a number becomes one: "007" and "1.10" may be names."""
    text = text.strip()
    if text.startswith("'") and spreadsheet_safe(text[1:]) == text:
        return text[1:]
    if PLAIN_NUMBER.fullmatch(text) and exact_text(float(text)) == text:
        return float(text)
    return text or None


def _with_severity_totals(record: FailureRecord, rows: slice) -> FailureRecord:
    """Where counts are split by severity, an interval's count follows its parts."""
    parts = list(count_columns(record).values())
    if not parts:
        return record
    counts = record.counts.copy()
    counts[rows] = np.sum(parts, axis=0)[rows]
    return replace(record, counts=counts)
