"""The sheets of xlsx, xls and ods workbooks as grids."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from typing import TYPE_CHECKING

from analysis.errors import InputError
from analysis.io.formats.sheet_details import Place, SheetDetails, column_number, sheet_details
from analysis.io.limits import (
    MAX_CELLS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    ROWS_BETWEEN_REPORTS,
    check_count,
    check_size,
)
from analysis.io.table import Grid, Merge, RawCell, Row
from analysis.io.values.dates import SPREADSHEET_EPOCH
from analysis.progress import Cancelled, Progress

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

ZIP_MARK = b"PK\x03\x04"
OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"
FILLED_CELL = re.compile(rb' r="([A-Z]+)(\d+)"[^>]{0,500}(?<!/)>')
REPEATED_CELL = re.compile(rb'columns-repeated="(\d{1,9})"[^>]{0,500}(?<!/)>')
REPEATED_ROW = re.compile(rb'rows-repeated="(\d{1,9})"[^>]{0,500}><[^>]{0,500}(?<!/)>')
NO_DETAILS = (
    "The workbook could not be checked for hidden rows and for formulas with errors, which would "
    "look like empty cells. To have it checked, save it again as xlsx."
)
CHUNK = 1 << 20
FIRST_YEAR = 1930
"""An earlier date is a duration of a day or more, in a cell formatted as a time of day."""


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_MARK, OLD_OFFICE_MARK))


class Workbook:
    def __init__(self, content: bytes, progress: Progress) -> None:
        from python_calamine import CalamineWorkbook

        with _refusing_damage():
            if content.startswith(ZIP_MARK):
                _check_archive(content, progress)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            self._content = content
            self.sheets = tuple(self._book.sheet_names)

    def grid(self, name: str, progress: Progress) -> Grid:
        with _refusing_damage():
            sheet = self._book.get_sheet_by_name(name)
            rows, durations = _rows_of(sheet, progress)
            spans = sheet.merged_cell_ranges or ()
        warnings: tuple[str, ...] = ()
        try:
            details = sheet_details(self._content, name, durations)
        except Exception:  # The values are read already, whatever this second parser trips over.
            details, warnings = SheetDetails(), (NO_DETAILS,)
        durations |= {place: timedelta(days) for place, days in details.serials.items()}
        changed = details.broken | {place: _duration(span) for place, span in durations.items()}
        for (number, column), cell in changed.items():
            row = rows.setdefault(number, [])
            row += [""] * (column + 1 - len(row))
            row[column] = cell
        merges = [Merge(top + 1, end + 1, left) for (top, left), (end, _) in spans if end > top]
        numbers = sorted(rows)
        return Grid(
            [rows[number] for number in numbers],
            numbers,
            hidden=frozenset(details.hidden),
            hidden_columns=frozenset(details.hidden_columns),
            merges=(*merges, *details.merges),
            warnings=warnings,
        )


def _rows_of(
    sheet: "CalamineSheet", progress: Progress
) -> tuple[dict[int, Row], dict[Place, timedelta]]:
    """The rows by number, and the cells that look like dates and are durations."""
    rows: dict[int, Row] = {}
    durations = {}
    margin: Row = [""] * (sheet.start[1] if sheet.start else 0)
    check_count(sheet.height * (sheet.width + len(margin)), MAX_CELLS, "cells")
    for index, cells in enumerate(sheet.iter_rows() if sheet.height else ()):
        if index % ROWS_BETWEEN_REPORTS == 0:
            check_count(len(rows), MAX_ROWS, "rows")
            progress(index / (sheet.total_height + 1), "Reading rows")
        if cells.count("") == len(cells):
            continue
        row = margin + [cell if type(cell) is float else _raw(cell) for cell in cells]
        for column, cell in enumerate(row):
            if isinstance(cell, date) and cell.year < FIRST_YEAR:
                moment = datetime.fromisoformat(cell.isoformat())
                durations[index + 1, column] = moment - SPREADSHEET_EPOCH
        if row.count("") < len(row):
            rows[index + 1] = row
    return rows, durations


def _raw(cell: object) -> RawCell:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, timedelta):
        return _duration(cell)
    return cell if isinstance(cell, date) else float(cell) if isinstance(cell, int) else str(cell)


def _duration(span: timedelta) -> str:
    minutes, seconds = divmod(round(abs(span.total_seconds()), 3), 60)
    text = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return "-" * (span < timedelta()) + text


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, Cancelled, KeyboardInterrupt):
        raise
    except BaseException as error:  # The library's panics are not Exceptions.
        raise InputError(
            "This is not a workbook that can be read: it is damaged, protected by a password, or "
            "another kind of document. Save it again as xlsx or CSV, or paste the table."
        ) from error


def _check_archive(content: bytes, progress: Progress) -> None:
    """The library sets aside memory for a sheet's whole rectangle, so that is measured first."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        unpacked = sum(member.file_size for member in members)
        check_size(unpacked, MAX_UNPACKED_BYTES, "The unpacked workbook")
        for member in members:
            width = height = 0
            # Reading every member to its end also proves its stated size and its checksum.
            with archive.open(member) as part:
                while chunk := part.read(CHUNK):
                    progress(0.0, "Checking the workbook")
                    if member.filename.endswith(".xml") and (cells := FILLED_CELL.findall(chunk)):
                        letters, rows = map(set, zip(*cells, strict=True))
                        width = max(width, *map(column_number, letters))
                        height = max(height, *map(int, rows))
                    if member.filename == "content.xml":  # An ods file writes equal cells once.
                        width = max([width, *map(int, REPEATED_CELL.findall(chunk))])
                        height += sum(map(int, REPEATED_ROW.findall(chunk)))
            check_count(width * height, MAX_CELLS, "cells in the used range of a sheet")
