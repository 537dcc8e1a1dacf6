"""What the user has said about how to read a file. None leaves a choice to the reader."""

from dataclasses import dataclass
from datetime import date
from numbers import Real
from typing import Literal, get_args

from analysis.errors import InputError

TimesAre = Literal["gaps", "cumulative", "dates"]
CountsAre = Literal["per-interval", "cumulative"]
DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]
Direction = Literal["down", "across", "wrapped", "wrapped-down"]
Separator = Literal["comma", "semicolon", "tab", "bar", "space", "none"]
Blanks = Literal["zero", "above", "skip"]
_CHOICES = {
    "times_are": TimesAre,
    "counts_are": CountsAre,
    "date_order": DateOrder,
    "decimal": DecimalMark,
    "direction": Direction,
    "separator": Separator,
    "blanks": Blanks,
}

NO_COLUMN = ""
NO_HEADINGS = "0"
LAST_ROW = "last-row"
LATEST = "latest"


@dataclass(frozen=True)
class RowFilter:
    """Keeps the rows whose cell in a column is one of some values.

    Attributes:
        column: The column's heading.
        values: The cells to keep, as text.
        exclude: Keep all the other rows instead.
        seen: The values that there were to choose from. A value that is new gets a warning.

    Example:
        >>> import pandas
        >>> days = pandas.date_range("2025-03-03", periods=3)
        >>> frame = pandas.DataFrame({"Created": days, "Team": ["A", "B", "A"]})
        >>> options = failcast.ReadOptions(where=(failcast.RowFilter("Team", ("A",)),))
        >>> failcast.FailureRecord.from_frame(frame, options).failures
        2.0
    """

    column: str
    values: tuple[str, ...]
    exclude: bool = False
    seen: tuple[str, ...] = ()


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file or a DataFrame. Whatever is left as None is inferred.

    A sheet or a column is given by name, or by its number from 1 as text; "" says there is none.

    Attributes:
        sheet: A workbook's sheet, or one of several tables in a text file.
        time_column, count_column, severity_column: The column with that role.
        failed_column: The column that is 0 on a last row of failure-free time.
        ignored_columns: Columns to leave out.
        times_are: "gaps", "cumulative" or "dates".
        counts_are: "per-interval" or "cumulative".
        unit: The unit of time.
        where: `RowFilter`s. By default a tracker export keeps its bugs; () keeps every row.
        start: When observation began: a date, a datetime or ISO text.
        end: The as-of date, given likewise: whatever was reported or closed later is unknown.
            "latest" is the last creation, closing or update of any row, counted or not, and
            "last-row" the last creation. For undated times it is a time since the start.
        sort: Put the rows in order of time.
        date_order: "dmy", "mdy" or "ymd".
        decimal: "point" or "comma".
        encoding: That of a text file, such as "cp1252".
        separator: That of a text file: "comma", "semicolon", "tab", "bar", "space" or "none".
        heading_row: The number of the row of headings, or one of its cells; "0" for none.
        direction: "down", "across", or for one series with several values to a line, "wrapped"
            (left to right) or "wrapped-down".
        put_back: Rows to use though they would be left out: the text of a cell in each, or a
            reason such as "totals".
        skip_hidden: Leave out the rows that a workbook hides.
        blanks: What an empty time, date or count means: "zero", "above" (as in the row above) or
            "skip" (leave the row out).
        language: That of the names of months, such as "hr".
        closed_column: The dates of closing or, beside counts, the number closed.
        system_column: The column that names systems which each have their own clock.
        skip_rejected: Leave out duplicates and rejected reports.

    Example:
        >>> options = failcast.ReadOptions(unit="days")
        >>> failcast.read_file("ntds.csv", options).record.unit
        'days'
    """

    sheet: str | None = None
    time_column: str | None = None
    count_column: str | None = None
    severity_column: str | None = None
    failed_column: str | None = None
    ignored_columns: tuple[str, ...] = ()
    times_are: TimesAre | None = None
    counts_are: CountsAre | None = None
    unit: str | None = None
    where: tuple[RowFilter, ...] | None = None
    start: str | None = None
    end: str | None = None
    sort: bool = False
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    separator: Separator | None = None
    heading_row: str | None = None
    direction: Direction | None = None
    put_back: tuple[str, ...] = ()
    skip_hidden: bool = False
    blanks: Blanks | None = None
    language: str | None = None
    closed_column: str | None = None
    system_column: str | None = None
    skip_rejected: bool = False

    def __post_init__(self) -> None:
        for name in ("start", "end"):
            object.__setattr__(self, name, _as_text(getattr(self, name)))
        for name, kind in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *get_args(kind)):
                raise InputError(
                    f"{name} is '{value}'. It must be one of {', '.join(get_args(kind))}."
                )


def _as_text(moment: object) -> str | None:
    if isinstance(moment, date):
        return moment.isoformat()
    if isinstance(moment, Real):
        return repr(float(moment)).removesuffix(".0")
    return None if moment is None else str(moment)
