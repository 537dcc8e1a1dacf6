"""Cells as a file holds them, and the table with headings that is found among them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from analysis.io.values.dates import is_date
from analysis.io.values.numbers import parse_quantity

RawCell = str | float | date
Row = list[RawCell]

COMMON_VALUE = re.compile(
    r"\(?[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)\)?"
    r"|(?:\d{4}-\d\d-\d\d|\d\d?/\w{1,3}/\d{2,4})(?:[ T][\d:.+Z-]+(?: [AP]M)?)?"
)
DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, each with its line or row number. Text is stripped."""

    rows: list[Row]
    numbers: Sequence[int]
    separator: str | None = None
    """Between the cells of a text file; None for a workbook's sheet."""


@dataclass(frozen=True)
class Table:
    headings: tuple[str, ...]
    """Empty where the file gives none."""
    columns: tuple[Sequence[RawCell], ...]
    numbers: Sequence[int]
    """For each data row, the line, row or column of the file that holds it."""
    numbered: str
    separator: str | None
    preamble: str = ""
    """The text above the headings."""
    warnings: tuple[str, ...] = ()
    is_fixed_form: bool = False
    """Whether a format defines the columns and the decimal mark, which leaves nothing to guess."""
    problem: str = ""
    """Why the cells cannot be trusted to stand under their headings."""

    @property
    def height(self) -> int:
        return len(self.numbers)

    @property
    def names(self) -> tuple[str, ...]:
        """A different name for every column."""
        names: dict[str, None] = {}
        for number, heading in enumerate(self.headings, 1):
            name = heading or f"column {number}"
            while name in names:
                name = f"{name} ({number})"
            names[name] = None
        return tuple(names)

    def place(self, row: int) -> str:
        return f"{self.numbered} {self.numbers[row]} (data row {row + 1})"


def is_value(cell: RawCell) -> bool:
    """Whether it is a number or a date, and so not a heading."""
    if not isinstance(cell, str) or COMMON_VALUE.fullmatch(cell):
        return True
    if len(cell) > 50 or not DIGIT.search(cell):
        return False
    return (not cell[0].isalpha() and parse_quantity(cell) is not None) or is_date(cell)


def cell_text(cell: RawCell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def filled(row: Sequence[RawCell]) -> Row:
    return [cell for cell in row if cell != ""]
