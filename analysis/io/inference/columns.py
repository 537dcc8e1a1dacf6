"""One column of a table, read as numbers, as dates, or as values to keep."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from typing import Any, Literal, cast

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.record import Cell
from analysis.errors import Hinted, InputError
from analysis.io.options import DecimalMark, ReadOptions
from analysis.io.questions import Choice, Question, quoted
from analysis.io.table import RawCell, Table, UnsavedFormula, cell_text, is_broken
from analysis.io.values import date_columns
from analysis.io.values.date_words import LANGUAGE_NAMES
from analysis.io.values.dates import is_date, moment_of_number
from analysis.io.values.headings import (
    DATE_MEANINGS,
    Heading,
    Meaning,
    describe_heading,
    heading_key,
)
from analysis.io.values.numbers import SECONDS, Quantity, is_missing, parse_quantity
from analysis.io.values.ranges import Ranges, ranges_in
from analysis.io.values.units import clock_unit
from analysis.wording import listed

SAMPLE = 60
NO_QUANTITY = Quantity(math.nan, math.nan)
CLOCKS = ("time", "day", "week", "week of", "month")


@dataclass(frozen=True, eq=False)
class Column:
    table: Table
    position: int
    name: str
    options: ReadOptions
    rows: Sequence[int]
    """The table's rows that are in use, in the order of use."""

    def taking(self, rows: Sequence[int]) -> "Column":
        return replace(self, rows=rows)

    @property
    def whole(self) -> "Column":
        """With every row of the table, in use or not."""
        every = range(self.table.height)
        return self if self.rows == every else self.taking(every)

    @cached_property
    def cells(self) -> list[RawCell]:
        cells = self.table.columns[self.position]
        return list(cells) if self.rows == range(len(cells)) else [cells[row] for row in self.rows]

    @property
    def heading(self) -> Heading:
        if self.ranges:
            return replace(self._heading, meaning=Meaning.LENGTH, is_vague=False)
        return self._heading

    @property
    def _heading(self) -> Heading:
        return describe_heading(self.table.headings[self.position])

    @cached_property
    def ranges(self) -> Ranges | None:
        """For a column of labels such as "0-10", whose numbers are then the intervals' lengths."""
        heading = self._heading
        is_amount = heading.meaning in (Meaning.COUNT, Meaning.TOTAL, Meaning.ROW_NUMBER)
        is_amount |= heading.meaning in (Meaning.GAP, Meaning.SEVERITY)
        return None if is_amount or len(self.table.columns) < 2 else ranges_in(self.cells)

    @cached_property
    def _short_months(self) -> dict[object, datetime]:
        says_month = self._heading.unit == "months"
        return date_columns.short_months(self.cells, says_month, self.options.language or "")

    @property
    def unit(self) -> str | None:
        return self._numbers[1] or self.heading.unit or clock_unit(self.heading.key)

    @property
    def numbers(self) -> Floats:
        """NaN for a cell that is not a number. For looking at; `values` is for using."""
        return self._numbers[0]

    @cached_property
    def known(self) -> Floats:
        return self.numbers[~np.isnan(self.numbers)]

    @cached_property
    def content(self) -> Literal["numbers", "dates", "text", "nothing"]:
        spread = self.cells[:: len(self.cells) // 2000 + 1]
        cells = [cell for cell in spread if not is_missing(cell)]
        if not cells:
            return "nothing"
        cells = [cell for cell in cells[:: len(cells) // SAMPLE + 1] if not is_broken(cell)]
        if self._heading.unit == "months" and self._short_months:
            return "dates"
        if self.ranges or not cells:
            return "numbers" if self.ranges else "text"
        found = [number for cell in cells if not math.isnan(number := _quantity(cell).value)]
        if 2 * len(found) >= len(cells):
            as_dates = self.heading.meaning in DATE_MEANINGS or self.heading.key in CLOCKS
            calendar = all(map(moment_of_number, found)) and max(found) < 1.3 * min(found)
            return "dates" if as_dates and calendar else "numbers"
        if self.heading.unit == "weeks" and all(len(str(cell)) < 8 for cell in cells):
            return "text"  # 03/2025 is a week here, and not a month.
        is_dated = 2 * sum(map(is_date, cells)) >= len(cells)
        return "dates" if is_dated or self._short_months else "text"

    def place(self, index: int) -> str:
        return f"{self.table.place(self.rows[index])}, {quoted(self.name)}"

    def refusal(self, index: int, problem: str) -> InputError:
        cell = self.cells[index]
        if isinstance(cell, UnsavedFormula):
            formula = f"the formula {quoted(cell)}" if cell != "=" else "a formula"
            return InputError(
                f"At {self.place(index)} is {formula}, with no saved value. Open the workbook in "
                "a spreadsheet program and save it, so that its formulas are calculated."
            )
        if is_broken(cell) or cell == "#N/A":
            problem = "a formula's error and not a number"
        elif self.ranges and math.isnan(self.numbers[index]):
            problem = "which does not give the interval's start and end"
        if cell == "":
            return InputError(f"At {self.place(index)} is empty. Fill it in or remove the row.")
        return InputError(f"At {self.place(index)} is {quoted(cell)}, {problem}. Correct it.")

    def values(self, warnings: list[str]) -> Floats:
        """Numbers of zero or more, or a refusal that names the first cell that is not one."""
        numbers, _, doubtful = self._numbers
        for index in np.flatnonzero(~(numbers >= 0))[:1]:
            raise self.refusal(index, "which is negative" if numbers[index] < 0 else "not a number")
        if doubtful is not None:
            self._raise_doubt(doubtful, warnings)
        return numbers

    @cached_property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @cached_property
    def has_dates(self) -> bool:
        """Whether any cell is a date, as among closing dates that mostly say "open"."""
        spread = self.cells[:: len(self.cells) // SAMPLE + 1]
        return self.content == "dates" or (self.content == "text" and any(map(is_date, spread)))

    def dates(
        self, warnings: list[str] | None = None, like: "Column | None" = None
    ) -> list[datetime | None]:
        """None for a cell that is no date. Every row, in use or not, helps to settle the order of
        day and month and the language, as does the column that these dates are written `like`."""
        if self._short_months:
            return [self._short_months.get(cell) for cell in self.cells]
        written = self.table.written_dates(self.position)
        days = written.days
        if days and like:
            days = [*days, *like.table.written_dates(like.position).days]
        order = self.options.date_order or date_columns.order_of(days, self.name)
        language = self.options.language or self._language(days, warnings)
        if days and warnings is not None:
            doubts = date_columns.doubts_about(self.cells)
            warnings += [f"In {quoted(self.name)}, {doubt}" for doubt in doubts]
        found = zip(written.parsed(self.rows, order, language), self.cells, strict=True)
        return [
            each or (moment_of_number(_quantity(cell).value) if cell else None)
            for each, cell in found
        ]

    def moments(self, warnings: list[str] | None = None) -> list[datetime]:
        """Dates, or a refusal that names the first cell that is not one."""
        found = self.dates(warnings)
        for index in (i for i, each in enumerate(found[:SAMPLE]) if each and each.year == 1900):
            raise self.refusal(index, "a duration that a spreadsheet has written as a date")
        if None in found:
            raise self.refusal(found.index(None), "not a date with a day, a month and a year")
        return cast(list[datetime], found)

    def _language(self, days: list[str], warnings: list[str] | None) -> str:
        first, *rivals = date_columns.languages_in(days) or [""]
        if rivals and warnings is not None:
            doubt = (
                f"The months in {quoted(self.name)} were read as {LANGUAGE_NAMES[first]}. They are "
                f"others in {LANGUAGE_NAMES[rivals[0]]}."
            )
            warnings.append(Hinted(doubt, f"For that, use --language {rivals[0]}."))
        return first

    def kept(self) -> list[Cell]:
        if self.content != "numbers" or self.ranges:
            return [(cell if type(cell) is str else cell_text(cell)) or None for cell in self.cells]
        return [
            (None if is_missing(cell) else cell_text(cell)) if math.isnan(number) else number
            for number, cell in zip(self.numbers.tolist(), self.cells, strict=True)
        ]

    @cached_property
    def _numbers(self) -> tuple[Floats, str | None, int | None]:
        """The numbers, the unit in the cells, and a cell whose decimal mark is a guess."""
        if self.ranges:
            return self.ranges.lengths, self.ranges.unit, None
        if (plain := self._plain_numbers()) is not None:
            return plain, None, None
        parsed = {cell: _quantity(cell) for cell in set(self.cells)}
        quantities = [parsed[cell] for cell in self.cells]
        point = floats([quantity.with_point for quantity in quantities])
        comma = floats([quantity.with_comma for quantity in quantities])
        mark, doubtful = self._decimal_mark(point, comma)
        numbers, other = (point, comma) if mark == "point" else (comma, point)
        if not self.options.decimal:
            numbers = np.where(np.isnan(numbers), other, numbers)
        units = Counter(quantity.unit for quantity in quantities if quantity.unit)
        if not units:
            return numbers, None, doubtful
        unit = self.heading.unit or units.most_common(1)[0][0]
        scales = [SECONDS[quantity.unit or unit] / SECONDS[unit] for quantity in quantities]
        return numbers * scales, unit, doubtful

    def _plain_numbers(self) -> Floats | None:
        """The quick way, for a column in which nothing needs thought."""
        try:
            numbers = floats(list(map(float, cast(list[Any], self.cells))))
        except (TypeError, ValueError):
            return None
        text = "\n".join(cell for cell in self.cells if isinstance(cell, str))
        doubtful = self.table.separator != "," and re.search(r"\.\d{3}$", text, re.MULTILINE)
        if "_" in text or doubtful or self.options.decimal == "comma":
            return None
        return numbers if np.isfinite(numbers).all() else None

    def _decimal_mark(self, point: Floats, comma: Floats) -> tuple[DecimalMark, int | None]:
        either = np.flatnonzero(np.abs(point - comma) > 0)
        if self.options.decimal or not either.size:
            return self.options.decimal or "point", None
        if shown := _mark_shown(point, comma) or self._mark_of_table():
            return shown, None
        if self.table.is_fixed_form and "." in str(self.cells[either[0]]):
            return "point", None
        valid = ~np.isnan(point)
        rising = [bool((np.diff(numbers[valid]) >= 0).all()) for numbers in (point, comma)]
        if rising[0] != rising[1] and valid.sum() > 4:
            return "point" if rising[0] else "comma", None
        has_point = "." in str(self.cells[either[0]])
        # Only whole numbers beside 1.204 suggest that the point groups thousands.
        whole = point[(point == comma) & (point > 0)]
        if (whole >= 1000).any():
            return "point" if has_point else "comma", None
        hundreds = (whole >= 100).sum() >= 3 and np.minimum(point, comma)[either].max() < 100
        if hundreds and (self.table.separator == ";" or not has_point):
            return "comma" if has_point else "point", None
        usual = has_point and (not whole.size or self.heading.key == "time between failures")
        sure = self.table.separator == "," or (usual and self.table.separator != ";")
        return "point", None if sure else int(either[0])

    def _mark_of_table(self) -> DecimalMark | None:
        cells = {cell for column in self.table.columns[:50] for cell in column[:200]}
        point, comma = floats([_quantity(cell)[:2] for cell in cells]).T
        return _mark_shown(point, comma)

    def _raise_doubt(self, index: int, warnings: list[str]) -> None:
        cell = self.cells[index]
        point, comma, _ = _quantity(cell)
        cause = f"At {self.place(index)} is {quoted(cell)}, which could be {point:g} or {comma:g}"
        if self.table.separator == " " and point < comma:
            warnings.append(f"{cause}. It was read as {point:g}.")
            return
        raise Question(
            f"{cause}: the decimal mark is ambiguous.",
            "Say which with --decimal point or --decimal comma.",
            (
                Choice(f"Decimal point: {point:g}", {"decimal": "point"}),
                Choice(f"Decimal comma: {comma:g}", {"decimal": "comma"}),
            ),
        )


def columns_of(table: Table, options: ReadOptions) -> list[Column]:
    rows = range(table.height)
    return [Column(table, place, name, options, rows) for place, name in enumerate(table.names)]


def column_named(columns: Sequence[Column], name: str) -> Column:
    names = [column.name for column in columns]
    return columns[position_of(name, names, "column")]


def position_of(name: str, names: Sequence[str], thing: str) -> int:
    """By exact name, by name in any case or spacing, or by number from 1."""
    if name in names:
        return names.index(name)
    keys = [heading_key(each).replace(" ", "") for each in names]
    if (key := heading_key(name).replace(" ", "")) and key in keys:
        return keys.index(key)
    if re.fullmatch("[0-9]{1,6}", name) and 1 <= int(name) <= len(names):
        return int(name) - 1
    raise InputError(
        f"There is no {thing} {quoted(name)}. Choose from {listed(map(quoted, names), 40)}."
    )


def _quantity(cell: RawCell) -> Quantity:
    if isinstance(cell, float):
        return Quantity(cell, cell) if math.isfinite(cell) else NO_QUANTITY
    return (isinstance(cell, str) and parse_quantity(cell)) or NO_QUANTITY


def _mark_shown(point: Floats, comma: Floats) -> DecimalMark | None:
    """The mark that some cells prove, unless others prove the opposite."""
    only_point = (np.isnan(comma) & ~np.isnan(point)).any()
    only_comma = (np.isnan(point) & ~np.isnan(comma)).any()
    return None if only_point == only_comma else "point" if only_point else "comma"
