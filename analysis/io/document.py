"""An opened file or pasted text, and the tables in it."""

import hashlib
from collections.abc import Hashable, Sequence
from dataclasses import replace
from pathlib import Path

from analysis.errors import InputError
from analysis.io.formats.code_pages import CODE_PAGES
from analysis.io.formats.delimited import text_grid
from analysis.io.formats.encodings import decode, encoding_of
from analysis.io.formats.json_lists import is_json, json_grid
from analysis.io.formats.markup import is_markup, markup_grid
from analysis.io.formats.workbooks import Workbook, is_workbook
from analysis.io.inference.blank_cells import with_proven_zeros
from analysis.io.inference.columns import position_of
from analysis.io.inference.legacy_columns import smerfs_table, with_legacy_headings
from analysis.io.limits import MAX_FILE_BYTES, check_size
from analysis.io.options import ReadOptions
from analysis.io.questions import located, quoted
from analysis.io.source import Origin
from analysis.io.table import Grid, Table, filled
from analysis.io.tables.censoring import with_failure_flags
from analysis.io.tables.date_parts import with_joined_date
from analysis.io.tables.detection import find_tables
from analysis.io.tables.failure_modes import with_modes_joined
from analysis.io.tables.heading_rows import NoSuchRow
from analysis.io.tables.tracker_columns import (
    with_labels_joined,
    with_severities_spelled_alike,
    with_severity_from_labels,
    with_types_completed,
)
from analysis.io.values.headings import Meaning, describe_heading
from analysis.progress import Progress, no_progress, part_of

REFINEMENTS = (
    with_legacy_headings,
    with_joined_date,
    with_failure_flags,
    with_modes_joined,
    with_labels_joined,
    with_types_completed,
    with_severity_from_labels,
    with_severities_spelled_alike,
    with_proven_zeros,
)
NEXT_TABLE = ", table "
PASTED = "Pasted data"


class Document:
    """Each sheet is parsed once, so that trying other options is quick."""

    def __init__(self, content: bytes, path: Path | None, progress: Progress = no_progress) -> None:
        check_size(len(content), MAX_FILE_BYTES, "The file")
        self.path = path
        self.origin: Origin | None = None
        self.name = path.name if path else PASTED
        self.sha256 = hashlib.sha256(content).hexdigest()
        self._workbook = Workbook(content, progress) if is_workbook(content) else None
        self._content = b"" if self._workbook else content
        self._grid: Grid | None = None
        self._grids: dict[str | None, tuple[Hashable, Grid]] = {}
        self._found: dict[str | None, tuple[Hashable, list[Table]]] = {}
        """For each sheet, the last that was made, and the options that it depends on."""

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
    def from_tracker(
        cls,
        content: bytes,
        name: str,
        origin: Origin,
        warnings: Sequence[str] = (),
        notes: Sequence[str] = (),
    ) -> "Document":
        """Every issue of a tracker as JSON, with the remarks of the fetch."""
        document = cls(content, None)
        document.name, document.origin = name, origin
        # A fetch reads to the last page, so its warnings replace those about paging.
        grid = json_grid(decode(content, "utf-8"))
        document._grid = replace(grid, warnings=tuple(warnings), notes=tuple(notes))
        return document

    @classmethod
    def from_grid(cls, grid: Grid, name: str) -> "Document":
        """Cells that are in memory already."""
        document = cls(b"", None)
        document.name, document._grid = name, grid
        return document

    @property
    def sheets(self) -> tuple[str, ...]:
        return self._workbook.sheets if self._workbook else ()

    def _sheets_asked(self, options: ReadOptions) -> tuple[str, ...]:
        if options.sheet is None or not self.sheets:
            return self.sheets
        is_whole = options.sheet in self.sheets
        name = options.sheet if is_whole else options.sheet.partition(NEXT_TABLE)[0]
        return (self.sheets[position_of(name, self.sheets, "sheet")],)

    def tables(self, options: ReadOptions, progress: Progress) -> dict[str, Table]:
        """By name: those of the chosen sheet, or else all."""
        if not self._workbook:
            tables = self._tables_of(None, options, progress)
            if not tables:
                raise _no_data(self._grid_of(None, options, progress))
            return {str(number): table for number, table in enumerate(tables, 1)}
        named, sheets, problems = {}, self._sheets_asked(options), []
        for index, sheet in enumerate(sheets):
            try:
                tables = self._tables_of(sheet, options, part_of(progress, index, len(sheets)))
            except NoSuchRow as error:  # The heading row that was named may be on another sheet.
                problems.append(error)
                continue
            for number, table in enumerate(tables, 1):
                named[f"{sheet}{NEXT_TABLE}{number}" if number > 1 else sheet] = table
        if problems and not named:
            raise problems[0]
        return named

    def last_grid(self, sheet: str | None) -> Grid | None:
        """The cells as they were last parsed, if they have been."""
        name = None if not self.sheets else sheet if self.sheets[1:] else self.sheets[0]
        return self._grids[name][1] if name in self._grids else self._grid

    def _grid_of(self, sheet: str | None, options: ReadOptions, progress: Progress) -> Grid:
        if self._grid:
            return self._grid
        names = _names_in(options)
        key = None if self._workbook else (options.encoding, options.separator, names)
        if sheet not in self._grids or self._grids[sheet][0] != key:
            if self._workbook:
                self._grids[sheet] = key, self._workbook.grid(sheet or self.sheets[0], progress)
            else:
                self._grids[sheet] = key, _text_grid(self._content, options, names, progress)
        return self._grids[sheet][1]

    def _tables_of(
        self, sheet: str | None, options: ReadOptions, progress: Progress
    ) -> list[Table]:
        grid = self._grid_of(sheet, options, part_of(progress, 0, 2))
        made_by = self._grids[sheet][0] if sheet in self._grids else None
        key = (made_by, options.heading_row, options.direction, options.put_back)
        if sheet not in self._found or self._found[sheet][0] != key:
            self._found[sheet] = key, _tables_in(grid, options, part_of(progress, 1, 2))
        return self._found[sheet][1]


def has_known_headings(table: Table) -> bool:
    vague = (Meaning.UNKNOWN, Meaning.ROW_NUMBER, Meaning.OTHER_DATE)
    return any(describe_heading(heading).meaning not in vague for heading in table.headings)


def _names_in(options: ReadOptions) -> tuple[str, ...]:
    """What the user has named that can tell one encoding from another."""
    names = [options.time_column, options.count_column, options.severity_column]
    names += [options.failed_column, options.closed_column, options.system_column]
    names += [options.heading_row, *options.ignored_columns]
    names += [name for rule in options.where or () for name in (rule.column, *rule.values[:20])]
    return tuple(name for name in names if name and not name.isascii())


def _text_grid(
    content: bytes, options: ReadOptions, names: tuple[str, ...], progress: Progress
) -> Grid:
    encoding = options.encoding or encoding_of(content, names)
    text = decode(content, encoding)
    if is_json(text) and not options.separator:
        grid = json_grid(text)
    elif is_markup(text) and not options.separator:
        grid = markup_grid(text, progress)
    else:
        grid = text_grid(text, options.separator, progress)
    grid = replace(grid, encoding=encoding)
    if options.encoding or encoding not in CODE_PAGES:
        return grid
    return replace(grid, notes=(f"The text's encoding was taken to be {CODE_PAGES[encoding]}.",))


def _tables_in(grid: Grid, options: ReadOptions, progress: Progress) -> list[Table]:
    if options.heading_row is None and not options.direction and (smerfs := smerfs_table(grid)):
        return [smerfs]
    tables = find_tables(grid, options, progress)
    for refined in REFINEMENTS:
        tables = list(map(refined, tables))
    return tables


def _no_data(grid: Grid) -> InputError:
    if not grid.rows:
        return InputError("It is empty. Choose a file that holds failure data.")
    row = min(1, len(grid.rows) - 1)
    cell = max(filled(grid.rows[row]), key=lambda each: sum(map(str.isdigit, str(each)[:50])))
    found = "is followed by no data" if not row else "is not a number or a date"
    return InputError(
        f"There are no failure data in it: {quoted(cell)} on line "
        f"{grid.numbers[row]} {found}. It needs a column of times, dates or counts."
    )
