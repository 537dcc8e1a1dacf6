"""An opened file or pasted text, and the tables in it."""

import hashlib
from pathlib import Path

from analysis.errors import InputError
from analysis.io.formats.delimited import text_grid
from analysis.io.formats.encodings import decode
from analysis.io.formats.markup import markup_grid
from analysis.io.formats.workbooks import Workbook, is_workbook
from analysis.io.inference.columns import position_of
from analysis.io.inference.legacy_columns import smerfs_table, with_legacy_headings
from analysis.io.limits import MAX_FILE_BYTES, check_size
from analysis.io.options import ReadOptions
from analysis.io.questions import located, quoted
from analysis.io.table import Grid, Table, filled
from analysis.io.tables.censoring import with_failure_flags
from analysis.io.tables.date_parts import with_joined_date
from analysis.io.tables.detection import find_tables
from analysis.io.values.headings import Meaning, describe_heading
from analysis.progress import Progress, no_progress, part_of

NEXT_TABLE = ", table "
PASTED = "Pasted data"


class Document:
    """Each sheet is parsed once, so that trying other options is quick."""

    def __init__(self, content: bytes, path: Path | None, progress: Progress = no_progress) -> None:
        check_size(len(content), MAX_FILE_BYTES, "The file")
        self.path = path
        self.name = path.name if path else PASTED
        self.sha256 = hashlib.sha256(content).hexdigest()
        self._workbook = Workbook(content, progress) if is_workbook(content) else None
        self._content = b"" if self._workbook else content
        self._grid: Grid | None = None
        self._found: dict[str | None, list[Table]] = {}

    @classmethod
    def from_file(cls, path: Path, progress: Progress = no_progress) -> "Document":
        try:
            check_size(path.stat().st_size, MAX_FILE_BYTES, "The file")
            with path.open("rb") as file:
                return cls(file.read(MAX_FILE_BYTES + 1), path, progress)
        except InputError as error:
            raise located(error, path.name) from error
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"{path} cannot be opened: {reason}. Check the name.") from error

    @classmethod
    def from_text(cls, text: str) -> "Document":
        return cls(text.encode(errors="replace"), None)

    @classmethod
    def from_grid(cls, grid: Grid, name: str) -> "Document":
        """Cells that are in memory already."""
        document = cls(b"", None)
        document.name, document._grid = name, grid
        return document

    @property
    def sheets(self) -> tuple[str, ...]:
        return self._workbook.sheets if self._workbook else ()

    def tables(self, options: ReadOptions, progress: Progress) -> dict[str, Table]:
        """By name: those of the chosen sheet, or else all."""
        if not self._workbook:
            tables = self._text_tables(options.encoding, progress)
            return {str(number): table for number, table in enumerate(tables, 1)}
        sheets = self.sheets
        if options.sheet is not None:
            name = (
                options.sheet if options.sheet in sheets else options.sheet.partition(NEXT_TABLE)[0]
            )
            sheets = (sheets[position_of(name, sheets, "sheet")],)
        named = {}
        for index, sheet in enumerate(sheets):
            if sheet not in self._found:
                watch = part_of(progress, index, len(sheets))
                grid = self._workbook.grid(sheet, watch)
                self._found[sheet] = _tables_in(grid, watch, required=False)
            for number, table in enumerate(self._found[sheet], 1):
                named[f"{sheet}{NEXT_TABLE}{number}" if number > 1 else sheet] = table
        return named

    def _text_tables(self, encoding: str | None, progress: Progress) -> list[Table]:
        if encoding not in self._found:
            text = decode(self._content, encoding)
            first, second = part_of(progress, 0, 2), part_of(progress, 1, 2)
            grid = self._grid or markup_grid(text, first) or text_grid(text, first)
            self._found[encoding] = _tables_in(grid, second, required=True)
        return self._found[encoding]


def has_known_headings(table: Table) -> bool:
    vague = (Meaning.UNKNOWN, Meaning.ROW_NUMBER, Meaning.OTHER_DATE)
    return any(describe_heading(heading).meaning not in vague for heading in table.headings)


def _tables_in(grid: Grid, progress: Progress, required: bool) -> list[Table]:
    if smerfs := smerfs_table(grid):
        return [smerfs]
    tables = find_tables(grid, progress)
    if required and not grid.rows:
        raise InputError("It is empty. Choose a file that holds failure data.")
    if required and not tables:
        row = min(1, len(grid.rows) - 1)
        found = "is followed by no data" if not row else "is not a number or a date"
        raise InputError(
            f"There are no failure data in it: {quoted(filled(grid.rows[row])[0])} on line "
            f"{grid.numbers[row]} {found}. It needs a column of times, dates or counts."
        )
    return [with_failure_flags(with_joined_date(with_legacy_headings(table))) for table in tables]
