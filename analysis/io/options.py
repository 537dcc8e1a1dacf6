"""What the user has said about how to read a file. None leaves a choice to the reader."""

from dataclasses import dataclass
from typing import Literal

TimesAre = Literal["gaps", "cumulative", "dates"]
CountsAre = Literal["per-interval", "cumulative"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]

NO_COLUMN = ""


@dataclass(frozen=True)
class RowFilter:
    """Keeps the rows whose cell in a column is one of the values, or with `exclude`, is not."""

    column: str
    values: tuple[str, ...]
    exclude: bool = False


@dataclass(frozen=True)
class ReadOptions:
    """A sheet or a column is given by name, or by number from 1; NO_COLUMN says there is none."""

    sheet: str | None = None
    """A workbook's sheet, or one of several tables in a text file."""
    time_column: str | None = None
    count_column: str | None = None
    severity_column: str | None = None
    failed_column: str | None = None
    ignored_columns: tuple[str, ...] = ()
    times_are: TimesAre | None = None
    counts_are: CountsAre | None = None
    unit: str | None = None
    where: tuple[RowFilter, ...] | None = None
    """By default a tracker export keeps its bugs; an empty tuple keeps every row."""
    start: str | None = None
    end: str | None = None
    """When observation began and ended, as ISO dates. For undated times, `end` is a number."""
    sort: bool = False
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
