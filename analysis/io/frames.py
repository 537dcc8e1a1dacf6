"""A pandas DataFrame as a sheet of cells, to be read like any other."""

from __future__ import annotations

from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any
from warnings import warn

import numpy as np
import pandas as pd

from analysis.data.quantities import DURATION_UNIT, plain_numbers, plain_times
from analysis.data.record import POINT_HEADING, TAIL_HEADING, FailureRecord
from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import attempt
from analysis.io.table import Grid, RawCell, Row
from analysis.io.values.headings import ENDING, describe_heading
from analysis.io.values.numbers import SECONDS
from analysis.io.values.units import unit_named
from analysis.wording import listed

NAME = "DataFrame"
_CALLERS_LEVEL = 3


def read_frame(given: object, options: ReadOptions | None) -> FailureRecord:
    """What would be the reading's warnings become Python's, as only the record is returned."""
    if not isinstance(given, pd.DataFrame | pd.Series):
        raise InputError(
            f"from_frame takes a pandas DataFrame or Series, and not {type(given).__name__}. "
            "For a file, use read_file."
        )
    frame = _with_group_sizes_named(_with_index(pd.DataFrame(given)))
    frame = _with_weeks_from_their_start(frame, given)
    options = options or ReadOptions()
    tails = frame.pop(TAIL_HEADING) if TAIL_HEADING in frame.columns else None
    grid = _grid(frame, unit_named(options.unit or "") or DURATION_UNIT)
    reading = attempt(Document.from_grid(grid, NAME), options).reading()
    for warning in reading.warnings:
        warn(warning, stacklevel=_CALLERS_LEVEL)
    record = replace(reading.record, name=str(given.attrs.get("name", NAME)))
    if tails is not None and not options.end:
        record = replace(record, tail=_tail(tails))
    if lost := given.attrs.get("lost"):
        warn(f"to_frame had no column for {listed(lost)}.", stacklevel=_CALLERS_LEVEL)
    return record


def _tail(tails: pd.Series[Any]) -> float:
    *earlier, tail = plain_numbers(tails.fillna(0), "failure-free time").tolist()
    if any(earlier):
        raise InputError(
            f"{TAIL_HEADING} is not zero before the last row. Add that time to the next gap."
        )
    return float(tail)


def _with_index(frame: pd.DataFrame) -> pd.DataFrame:
    """The index as the first columns, unless it only numbers the rows."""
    index = frame.index
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis([" ".join(map(str, each)) for each in frame.columns], axis=1)
    frame = frame.reset_index(drop=True)
    for level, name in reversed(list(enumerate(index.names))):
        values = index.get_level_values(level)
        numbers_rows = name in (None, POINT_HEADING) and values.dtype.kind in "iu"
        if not numbers_rows and name not in frame.columns:
            frame.insert(0, "" if name is None else name, values, allow_duplicates=True)
    return frame


def _with_group_sizes_named(frame: pd.DataFrame) -> pd.DataFrame:
    """`resample("W").size()` gives dates, and counts that are called "size" or nothing.

    Left so, each row could pass for one failure in a log.
    """
    if frame.shape[1] != 2:
        return frame
    (heading, periods), (name, sizes) = frame.items()
    if name in (0, "size") and sizes.dtype.kind in "iu" and _name_periods(periods):
        return frame.set_axis([heading, "count"], axis=1)
    return frame


def _with_weeks_from_their_start(
    frame: pd.DataFrame, given: pd.DataFrame | pd.Series[Any]
) -> pd.DataFrame:
    """pandas labels a week by its last day, and the reader takes a date for the first."""
    if frame.shape[1] < 2 or len(frame) < 2 or (dates := frame.iloc[:, 0]).dtype.kind != "M":
        return frame
    days = dates.dt.tz_localize(None)
    steps, words = set(days.diff().iloc[1:]), describe_heading(str(dates.name)).words
    is_labelled = words & (ENDING | {"start", "starting", "beginning", "commencing"})
    if len(steps) > 1 or is_labelled or days.isna().any() or (days != days.dt.normalize()).any():
        return frame
    length, weekday = steps.pop(), days.iloc[0].day_name()
    has_rule = isinstance(getattr(given.index, "freq", None), pd.offsets.Week)
    are_sizes = frame.columns[1] == "count"
    # People who date weeks by hand choose their Mondays, which pandas does not by default.
    are_ends = weekday == "Sunday" or (has_rule and (are_sizes or weekday != "Monday"))
    if length.days < 7 or length.days % 7 or not are_ends:
        return frame
    if weekday == "Monday" or not (has_rule or are_sizes):
        warn(
            f"Each {weekday} was taken for the last day of its week, as pandas labels them. If it "
            'is the first, name the dates "Week starting".',
            stacklevel=_CALLERS_LEVEL + 1,
        )
    frame = frame.copy()
    frame.isetitem(0, (days - length + pd.Timedelta(days=1)).to_numpy())
    return frame


def _name_periods(column: pd.Series[Any]) -> bool:
    if column.dtype.kind == "M":
        return column.is_unique and not (column.dt.minute.any() or column.dt.second.any())
    return column.is_unique and pd.api.types.infer_dtype(column) in ("date", "period")


def _grid(frame: pd.DataFrame, unit: str) -> Grid:
    """Rows are numbered from 1, under headings in row 0."""
    # pandas numbers the columns that were given no names.
    headings: Row = [name.strip() if isinstance(name, str) else "" for name in frame.columns]
    # A blank row is passed over, but in a single column it is a value that is missing.
    blank = "NaN" if len(headings) == 1 else ""
    columns = [_cells(column, unit, blank) for _, column in frame.items()]
    rows = [headings, *map(list, zip(*columns, strict=True))]
    kept = [number for number, row in enumerate(rows) if row.count("") < len(row)]
    return Grid([rows[number] for number in kept], kept)


def _cells(column: pd.Series[Any], unit: str, blank: str) -> Row:
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.start_time
    if column.dtype.kind == "m":
        seconds = plain_times(column, "seconds")
        return [blank if np.isnan(each) else _duration(each, unit) for each in seconds]
    cells = [
        blank if missing else _cell(value, unit)
        for value, missing in zip(column, column.isna(), strict=True)
    ]
    moments = [cell for cell in cells if isinstance(cell, datetime)]
    if all(moment.time() == datetime.min.time() for moment in moments):
        # pandas keeps a whole day as its midnight, and so does a workbook.
        return [cell.date() if isinstance(cell, datetime) else cell for cell in cells]
    return [c.isoformat(" ") if isinstance(c, datetime) and c.tzinfo else c for c in cells]


def _cell(value: object, unit: str) -> RawCell:
    if isinstance(value, timedelta | np.timedelta64):
        return _duration(float(plain_times(value, "seconds")), unit)
    if isinstance(value, pd.Timestamp):
        return value.to_pydatetime(warn=False)
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return float(value)
    return value if isinstance(value, date) else str(value).strip()


def _duration(seconds: float, unit: str) -> str:
    # Three decimals could be taken for a group of thousands.
    return f"{np.format_float_positional(seconds / SECONDS[unit], min_digits=4)} {unit}"
