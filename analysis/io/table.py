"""Cells as a file holds them, and the table with headings that is found among them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from analysis.io.account import Reason
from analysis.io.options import Direction
from analysis.io.values.date_columns import WrittenDates
from analysis.io.values.dates import LONGEST_DATE, is_date
from analysis.io.values.numbers import parse_number, parse_quantity

RawCell = str | float | date
Row = list[RawCell]

SPREADSHEET_ERROR = re.compile(
    r"#[¡¿]?(?:[^\W\d]|[/0_])+[!?]|Err:\d{3}|#(?:N/[BD]|NV|I/T|\u041d/\u0414)"
)
COMMON_VALUE = re.compile(
    r"\(?[+-]?(?:\d+(?:[.,]\d*)?|\.\d+)\)?"
    r"|(?:\d{4}-\d\d-\d\d|\d\d?/\w{1,3}/\d{2,4})(?:[ T][\d:.+Z-]+(?: [AP]M)?)?"
    f"|{SPREADSHEET_ERROR.pattern}"
)
DIGIT = re.compile(r"\d")


class UnsavedFormula(str):
    """A workbook's formula that was never calculated, and so has no value."""

    __slots__ = ()


class BlankZero(float):
    """A blank count that other cells show to be zero."""

    __slots__ = ()


class Merge(NamedTuple):
    """A cell that covers several rows, which are given by their numbers."""

    first: int
    last: int
    column: int


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, each with its line or row number. Text is stripped."""

    rows: list[Row]
    numbers: Sequence[int]
    separator: str | None = None
    """Between the cells of a text file; None for a workbook's sheet."""
    hidden: frozenset[int] = frozenset()
    """The numbers of the rows that a workbook hides."""
    hidden_columns: frozenset[int] = frozenset()
    """Numbered from 1."""
    merges: tuple[Merge, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    encoding: str = ""
    is_web_page: bool = False

    @property
    def numbered(self) -> str:
        return "row" if self.separator is None else "line"

    def follows_blank(self, index: int) -> bool:
        """A row of a text file takes up as many lines as its cells do."""
        above = self.rows[index - 1] if self.separator else ()
        breaks = sum(cell.count("\n") for cell in above if isinstance(cell, str))
        return self.numbers[index] > self.numbers[index - 1] + breaks + 1

    def part(self, start: int, end: int | None) -> "Grid":
        return replace(self, rows=self.rows[start:end], numbers=self.numbers[start:end])


class LeftOutRow(NamedTuple):
    number: int
    cells: Row
    reason: Reason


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
    notes: tuple[str, ...] = ()
    left_out: tuple[LeftOutRow, ...] = ()
    """The rows above the table and in it that are not data."""
    elsewhere: int = 0
    """How many further rows the file or the sheet has."""
    hidden: frozenset[int] = frozenset()
    direction: Direction = "down"
    is_web_page: bool = False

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

    def written_dates(self, position: int) -> WrittenDates:
        if position not in self._written_dates:
            self._written_dates[position] = WrittenDates(self.columns[position])
        return self._written_dates[position]

    @cached_property
    def _written_dates(self) -> dict[int, WrittenDates]:
        return {}

    def with_column(self, heading: str, cells: Sequence[RawCell]) -> "Table":
        return replace(self, headings=(*self.headings, heading), columns=(*self.columns, cells))

    def place(self, row: int) -> str:
        return f"{self.numbered} {self.numbers[row]} (data row {row + 1})"

    def row(self, index: int) -> Row:
        return [column[index] for column in self.columns]


def is_value(cell: RawCell) -> bool:
    """Whether it is a number or a date, or a formula's failure to give one, and so no heading."""
    if type(cell) is not str or COMMON_VALUE.fullmatch(cell):
        return True
    if len(cell) > LONGEST_DATE or not DIGIT.search(cell):
        return False
    may_be_number = not cell[0].isalpha() or cell[0] == "P"
    return (may_be_number and parse_quantity(cell) is not None) or is_date(cell)


def is_broken(cell: RawCell) -> bool:
    """Whether it is a formula's error, or a formula with no value."""
    if isinstance(cell, UnsavedFormula):
        return True
    return isinstance(cell, str) and bool(SPREADSHEET_ERROR.fullmatch(cell))


def cell_text(cell: RawCell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def number_in(cell: RawCell) -> float | None:
    return cell if isinstance(cell, float) else parse_number(str(cell))


def filled(row: Sequence[RawCell]) -> Row:
    return [cell for cell in row if cell != ""]
