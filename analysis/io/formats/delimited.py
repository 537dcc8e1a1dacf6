"""From text to a grid, by splitting at the separator."""

import csv
import re
from collections import Counter
from typing import cast

from analysis.errors import InputError
from analysis.io.formats.aligned import aligned_grid
from analysis.io.formats.separators import (
    MARKS,
    ONE_COLUMN,
    SAMPLE_ROWS,
    SEPARATORS,
    separator_of,
    split,
)
from analysis.io.limits import MAX_CELLS, MAX_ROWS, ROWS_BETWEEN_REPORTS, check_count
from analysis.io.options import Separator
from analysis.io.table import Grid, Row, is_value
from analysis.progress import Progress
from analysis.wording import listed

DECLARED_SEPARATOR = re.compile(r'"?sep=([\t;|,])"?[,;\t]*\n', re.IGNORECASE)
WRAPPED_ROW = re.compile(r'^"((?:[^"\n]++|"")++)"[,;\t]*$', re.MULTILINE)
EMPTY_CELL = re.compile(r'^ *" *" *$', re.MULTILINE)
PROTECTED_FORMULA = re.compile(r"'(?='*[=+\-@])")


def text_grid(text: str, chosen: Separator | None, progress: Progress) -> Grid:
    if declared := DECLARED_SEPARATOR.match(text):
        text = "\n" + text[declared.end() :]
    text, warnings = (text, ()) if chosen == "none" else _unwrapped(text)
    separator = SEPARATORS[chosen] if chosen else declared[1] if declared else separator_of(text)
    if separator == ONE_COLUMN:
        # The only way to write an empty cell in a single column, where a blank line is no row.
        text = EMPTY_CELL.sub("-", text)
    if separator == " ":
        return aligned_grid(text, progress)
    check_count(text.count(separator), MAX_CELLS, "cells")
    lines = text.count("\n") + 1
    rows: list[list[str]] = []
    numbers: list[int] = []
    for number, row in split(text, separator):
        if len(rows) % ROWS_BETWEEN_REPORTS == 0:
            check_count(len(rows), MAX_ROWS, "rows")
            progress(number / lines, "Reading rows")
        rows.append(row)
        numbers.append(number)
    if lines > len(rows) + text.endswith("\n") and '"' in text:
        _refuse_open_quote(text, rows, numbers, separator)
    if "'" in text and PROTECTED_FORMULA.search(text):
        rows = [
            [cell[1:] if PROTECTED_FORMULA.match(cell) else cell for cell in row] for row in rows
        ]
    return Grid(cast(list[Row], rows), numbers, separator, warnings=warnings)


def _unwrapped(text: str) -> tuple[str, tuple[str, ...]]:
    """Restore the rows that a spreadsheet, expecting another separator, saved as one cell."""
    if '"' not in text or not WRAPPED_ROW.search(text):
        return text, ()
    lines = text.split("\n")
    inner = {
        i: row[1].replace('""', '"')
        for i, line in enumerate(lines)
        if (row := WRAPPED_ROW.fullmatch(line))
    }
    sample = [inner.get(index, line) for index, line in enumerate(lines[:SAMPLE_ROWS]) if line]
    for mark in MARKS.values():
        width = Counter(len(_cells(line, mark)) for line in sample).most_common(1)[0][0]
        rows = {
            index: line
            for index, line in inner.items()
            if len(_cells(line, mark)) == width > 1 and not is_value(line)
        }
        if any(is_value(cell) for line in list(rows.values())[:9] for cell in _cells(line, mark)):
            said = (
                f"A whole row stands in quotation marks at line {listed(i + 1 for i in rows)}. "
                "Each was read as a row."
            )
            return "\n".join(rows.get(index, line) for index, line in enumerate(lines)), (said,)
    return text, ()


def _cells(line: str, separator: str) -> list[str]:
    return next(split(line, separator), (0, []))[1]


def _refuse_open_quote(
    text: str, rows: list[list[str]], numbers: list[int], separator: str
) -> None:
    """A quotation mark that is never closed swallows the rows after it without a trace."""
    least = max(len(rows[0]) - 1, 1) if rows else 1
    lines = text.split("\n")
    for number, end, row in zip(numbers, [*numbers[1:], len(lines) + 1], rows, strict=False):
        for cell in row if end > number + 1 else ():
            swallowed, written = cell.split("\n")[1:], lines[number - 1 : end - 1]
            are_rows = all(line.count(separator) >= least for line in swallowed[:-1] or swallowed)
            if swallowed and are_rows and not _is_well_quoted(written, separator):
                raise InputError(
                    f"A quotation mark on line {number} is not closed, and hides the lines "
                    "after it. Close or remove it."
                )


def _is_well_quoted(lines: list[str], separator: str) -> bool:
    tight = (re.sub(f'" +(?={re.escape(separator)}|$)', '"', line) for line in lines)
    rows = csv.reader(tight, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return bool(list(rows))
    except csv.Error:
        return False
