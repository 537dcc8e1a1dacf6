"""The sheets of xlsx, xls and ods workbooks as grids."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta

from analysis.errors import InputError
from analysis.io.limits import (
    MAX_CELLS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    ROWS_BETWEEN_REPORTS,
    check_count,
    check_size,
)
from analysis.io.table import Grid, RawCell, Row
from analysis.progress import Cancelled, Progress

ZIP_MARK = b"PK\x03\x04"
OLD_OFFICE_MARK = b"\xd0\xcf\x11\xe0"
FILLED_CELL = re.compile(rb' r="([A-Z]+)(\d+)"[^>]{0,500}(?<!/)>')
REPEATED_CELL = re.compile(rb'columns-repeated="(\d{1,9})"[^>]{0,500}(?<!/)>')
REPEATED_ROW = re.compile(rb'rows-repeated="(\d{1,9})"[^>]{0,500}><[^>]{0,500}(?<!/)>')
CHUNK = 1 << 20


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_MARK, OLD_OFFICE_MARK))


class Workbook:
    def __init__(self, content: bytes, progress: Progress) -> None:
        from python_calamine import CalamineWorkbook

        with _refusing_damage():
            if content.startswith(ZIP_MARK):
                _check_archive(content, progress)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            self.sheets = tuple(self._book.sheet_names)

    def grid(self, name: str, progress: Progress) -> Grid:
        rows: list[Row] = []
        numbers = []
        with _refusing_damage():
            sheet = self._book.get_sheet_by_name(name)
            check_count(sheet.height * sheet.width, MAX_CELLS, "cells")
            for index, cells in enumerate(sheet.iter_rows() if sheet.height else ()):
                if index % ROWS_BETWEEN_REPORTS == 0:
                    check_count(len(rows), MAX_ROWS, "rows")
                    progress(index / (sheet.total_height + 1), "Reading rows")
                if cells.count("") < len(cells):
                    row = [cell if type(cell) is float else _raw(cell) for cell in cells]
                    if row.count("") < len(row):
                        rows.append(row)
                        numbers.append(index + 1)
        return Grid(rows, numbers)


def _raw(cell: object) -> RawCell:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, date) and cell.year == 1900 and cell.month == 1:
        # A duration of a day or more, in a cell formatted as a time of day.
        cell = datetime.fromisoformat(cell.isoformat()) - datetime(1899, 12, 31)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return cell if isinstance(cell, date) else float(cell) if isinstance(cell, int) else str(cell)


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
                        width = max(width, *map(_column_number, letters))
                        height = max(height, *map(int, rows))
                    if member.filename == "content.xml":  # An ods file writes equal cells once.
                        width = max([width, *map(int, REPEATED_CELL.findall(chunk))])
                        height += sum(map(int, REPEATED_ROW.findall(chunk)))
            check_count(width * height, MAX_CELLS, "cells in the used range of a sheet")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[:8][::-1]))
