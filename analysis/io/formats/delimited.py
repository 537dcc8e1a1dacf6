"""From text to a grid: find the separator, and split by it."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import cast

from analysis.errors import InputError
from analysis.io.formats.aligned import aligned_grid
from analysis.io.limits import (
    MAX_CELLS,
    MAX_FILE_BYTES,
    MAX_ROWS,
    ROWS_BETWEEN_REPORTS,
    check_count,
)
from analysis.io.table import Grid, Row, filled, is_value
from analysis.io.values.numbers import parse_number
from analysis.progress import Progress

SEPARATORS = "\t;|,"
ONE_COLUMN = "\x1f"
SAMPLE_LETTERS = 200_000
SAMPLE_ROWS = 300
DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
PROTECTED_FORMULA = re.compile(r"'(?='*[=+\-@])")

csv.field_size_limit(MAX_FILE_BYTES)


def text_grid(text: str, progress: Progress) -> Grid:
    if (declared := DECLARED_SEPARATOR.match(text)) and declared[1] in SEPARATORS:
        text, separator = "\n" + text[declared.end() :], declared[1]
    else:
        separator = _separator_of(text[:SAMPLE_LETTERS])
    if separator == " ":
        return aligned_grid(text, progress)
    check_count(text.count(separator), MAX_CELLS, "cells")
    lines = text.count("\n") + 1
    rows: list[list[str]] = []
    numbers: list[int] = []
    for number, row in _split(text, separator):
        if len(rows) % ROWS_BETWEEN_REPORTS == 0:
            check_count(len(rows), MAX_ROWS, "rows")
            progress(number / lines, "Reading rows")
        rows.append(row)
        numbers.append(number)
    if text.count('"') % 2:
        _refuse_open_quote(rows, numbers, separator)
    if PROTECTED_FORMULA.search(text):
        rows = [
            [cell[1:] if PROTECTED_FORMULA.match(cell) else cell for cell in row] for row in rows
        ]
    return Grid(cast(list[Row], rows), numbers, separator)


def _split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    for cells in reader:
        row = list(map(str.strip, cells))
        if any(row):
            yield number, row
        number = reader.line_num + 1


def _refuse_open_quote(rows: list[list[str]], numbers: list[int], separator: str) -> None:
    """A quotation mark that is never closed swallows the rows after it without a trace."""
    least = max(len(rows[0]) - 1, 1) if rows else 1
    for number, row in zip(numbers, rows, strict=True):
        for cell in row:
            swallowed = cell.split("\n")[1:]
            if swallowed and all(
                line.count(separator) >= least for line in swallowed[:-1] or swallowed
            ):
                raise InputError(
                    f"A quotation mark on line {number} is not closed, and hides the lines "
                    "after it. Close or remove it."
                )


def _separator_of(sample: str) -> str:
    lines = [line.strip() for line in sample.split("\n", 5 * SAMPLE_ROWS)[: 5 * SAMPLE_ROWS]]
    lines = [line for line in lines if line]
    if _is_one_column(lines):
        return ONE_COLUMN
    scores = {mark: _score(sample, mark) for mark in SEPARATORS if mark in sample}
    # Decimal commas also split rows evenly, so the comma has to win by a margin.
    best = max(scores, key=lambda mark: scores[mark] * (0.6 if mark == "," else 1), default=" ")
    spaced = [line for line in lines if len(line) < 500 and all(map(is_value, line.split()))]
    spaced = [line for line in spaced if len(line.split()) > 1 and ", " not in line]
    if best == "\t" and len(spaced) >= scores[best] / 2 and not _has_tabbed_headings(sample):
        return best if re.search(r"\d\t\t+\d|\d \d{3}\b", sample) and _is_even(sample) else " "
    if best == "," and len(spaced) >= scores[best] and not any(map(_has_date_or_unit, spaced[:5])):
        return " "
    return best if scores.get(best, 0) >= max(len(spaced) / 2, 1) or not _has_values(lines) else " "


def _is_one_column(lines: list[str]) -> bool:
    """Such as 0,5 and 1,25 under one heading, or dates with a comma in them."""
    numeric = [row for row, line in enumerate(lines) if re.search(r"\d", line)]
    whole = [row for row in numeric if is_value(lines[row].strip('"'))]
    if (
        not whole
        or len(whole) < 0.8 * sum(row >= whole[0] or lines[row][0].isdigit() for row in numeric) - 1
    ):
        return False
    values = [lines[row] for row in whole]
    if values[0].startswith("("):
        return False
    above = lines[whole[0] - 1] if whole[0] else ""
    if any("," in value for value in values):
        always_split = all("," in value and parse_number(value) is not None for value in values)
        return "," not in above and (bool(above) or not always_split)
    return not all(re.fullmatch(r"\d+(?: \d{3})+", value) for value in values)


def _sample_rows(sample: str, separator: str) -> list[list[str]]:
    return [row for _, (_, row) in zip(range(SAMPLE_ROWS), _split(sample, separator), strict=False)]


def _score(sample: str, separator: str) -> int:
    """The number of rows that it splits and that then hold a number or a date."""
    rows = _sample_rows(sample, separator)
    return sum(len(row) > 1 and any(map(is_value, row[:200])) for row in rows)


def _has_values(lines: list[str]) -> bool:
    return any(is_value(word) for line in lines for word in line.split(maxsplit=20)[:20])


def _has_date_or_unit(line: str) -> bool:
    return bool(re.search(r"\d[-/:]\d|\d[dhm] \d", line))


def _has_tabbed_headings(sample: str) -> bool:
    rows = _sample_rows(sample, "\t")
    widths = Counter(len(filled(row)) for row in rows if any(map(is_value, row)))
    packed = any(re.fullmatch(r"[\d.]+ {2,}[\d. ]+", cell) for row in rows for cell in row)
    return not packed and any(
        len(filled(row)) >= max(widths, default=2) and not is_value(filled(row)[0]) for row in rows
    )


def _is_even(sample: str) -> bool:
    return len({len(row) for row in _sample_rows(sample, "\t") if len(row) > 1}) == 1
