"""From a file or pasted text to a failure record."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.io.document import NEXT_TABLE, Document, has_known_headings
from analysis.io.inference.columns import position_of
from analysis.io.inference.interpretation import Interpretation
from analysis.io.options import ReadOptions
from analysis.io.questions import Choice, Question, located, quoted
from analysis.io.source import Source
from analysis.io.table import Grid, Table
from analysis.progress import Progress, no_progress, part_of
from analysis.wording import listed

AUTOMATIC = ReadOptions()


@dataclass(frozen=True)
class Reading:
    record: FailureRecord
    source: Source

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.source.warnings

    def __repr__(self) -> str:
        return f"Reading(record={self.record!r}, warnings={self.warnings!r})"


@dataclass(frozen=True)
class Attempt:
    """A reading or the reason for none, with what the import dialog shows in either case."""

    outcome: Reading | InputError
    options: ReadOptions
    parts: tuple[str, ...] = ()
    """The sheets and tables to choose from."""
    part: str = ""
    interpretation: Interpretation | None = None
    grid: Grid | None = None
    """The cells of the text or the sheet, even if no table was found among them."""

    @property
    def can_be_corrected(self) -> bool:
        """Whether other options may give a reading."""
        has_rows = self.grid is not None and len(self.grid.rows) > 1
        return has_rows or len(self.parts) > 1 or isinstance(self.outcome, Question)

    def reading(self) -> Reading:
        if isinstance(self.outcome, InputError):
            raise self.outcome
        return self.outcome


def read_file(
    path: str | Path, options: ReadOptions = AUTOMATIC, progress: Progress = no_progress
) -> Reading:
    """Read failure data from a text file or a workbook, inferring what its columns hold.

    Args:
        path: The file.
        options: A `ReadOptions`, for whatever cannot be inferred. An `InputError` says what.
        progress: Called now and then with the share done and the name of the step.

    Returns:
        A reading, with the `record` and any `warnings` about it. Always look at those.

    Example:
        >>> reading = failcast.read_file("ntds.csv")
        >>> reading.record.points, reading.warnings
        (34, ())
    """
    return attempt(Document.from_file(Path(path), progress), options, progress).reading()


@contextmanager
def _without_collection() -> Iterator[None]:
    """Reading makes many lists and no cycles, so collecting garbage would only cost time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collection()
def attempt(document: Document, options: ReadOptions, progress: Progress = no_progress) -> Attempt:
    parts, part, place, interpretation = document.sheets, "", document.name, None
    outcome: Reading | InputError
    try:
        tables = document.tables(options, part_of(progress, 0, 2))
        parts = tuple(dict.fromkeys([*parts, *tables]))
        part = _chosen(tables, document, options)
        if len(parts) > 1:
            place += f", sheet {quoted(part)}" if document.sheets else f", table {part}"
        interpretation = Interpretation(tables[part], options, document.origin)
        record = interpretation.record(part_of(progress, 1, 2))
        remarks = interpretation.remarks
        if others := _passed_over(tables, part, document, options):
            remarks.warn(
                f"There is more than one table, and only one was read. To read {others}, choose it "
                "as the sheet.",
                "Use --sheet.",
            )
        name = document.path.stem if document.path else document.name
        name += f" {part}" if len(document.sheets) > 1 else ""
        path = str(document.path.absolute()) if document.path else ""
        said = tuple(remarks.warnings), tuple(remarks.notes)
        rows = interpretation.account()
        source = Source(
            path, document.sha256, options, *said, rows, document.origin, remarks.latest
        )
        outcome = Reading(replace(record, name=name), source)
    except InputError as error:
        outcome = located(error, place)
    sheet = part.partition(NEXT_TABLE)[0] or options.sheet
    return Attempt(outcome, options, parts, part, interpretation, document.last_grid(sheet))


def data_parts(tables: dict[str, Table]) -> list[str]:
    """Those that look like failure data, and not like a page of notes."""
    sizeable = [name for name, table in tables.items() if table.height > 2] or list(tables)
    return [name for name in sizeable if has_known_headings(tables[name])] or sizeable


def _chosen(tables: dict[str, Table], document: Document, options: ReadOptions) -> str:
    names = list(tables)
    if not names:
        where = "The workbook" if options.sheet is None else f"The sheet {quoted(options.sheet)}"
        raise InputError(f"{where} holds no numbers or dates. Choose one with failure data.")
    if options.sheet is not None and (not document.sheets or NEXT_TABLE in options.sheet):
        return names[position_of(options.sheet.removeprefix("table "), names, "table")]
    candidates = data_parts(tables)
    sheets = list(dict.fromkeys(name.partition(NEXT_TABLE)[0] for name in candidates))
    if document.sheets and len(sheets) > 1:
        raise Question(
            f"Several sheets hold data: {listed(map(quoted, sheets), 40)}.",
            "Choose one with --sheet.",
            (Choice(sheet, {"sheet": sheet}) for sheet in sheets),
        )
    return candidates[0]


def _passed_over(
    tables: dict[str, Table], part: str, document: Document, options: ReadOptions
) -> str:
    """The other tables of the text file or the sheet, unless the user has chosen among them."""
    if document.sheets:
        others = [quoted(name) for name in tables if name.startswith(part + NEXT_TABLE)]
    else:
        others = [f"table {name}" for name in tables if name != part and options.sheet is None]
    return " or ".join(others[:5])
