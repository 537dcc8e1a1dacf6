"""Reading a table with a column of counts for each module, in time proportional to its size."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from analysis.data.metrics import name_key
from analysis.errors import InputError
from analysis.io.collection import Entry
from analysis.io.document import Document
from analysis.io.inference.columns import position_of
from analysis.io.inference.interpretation import Interpretation
from analysis.io.options import ReadOptions
from analysis.io.reading import Reading, attempt
from analysis.io.source import Source
from analysis.io.splitting import count_columns, data_sets_in, entry_of
from analysis.io.table import RawCell, Table, number_in
from analysis.modules.settings import require_module_count
from analysis.progress import Progress, no_progress

_WHOLE = re.compile("0|[1-9][0-9]{0,3}")


def module_data_sets(
    document: Document, options: ReadOptions, modules: Iterable[str], progress: Progress
) -> list[Entry]:
    """As `data_sets_in`, but headings that name modules settle what the columns hold."""
    table, keys = _table_in(document, options, progress), set(map(name_key, modules))
    known = {name for name in table.names if name_key(name) in keys} if table else set()
    if not table or len(known) < 2:
        return data_sets_in(document, options, progress)
    require_module_count(len(known))
    table = _with_numbers_parsed(table)
    return list(_entries(document, table, options, known, progress))


def _table_in(document: Document, options: ReadOptions, progress: Progress) -> Table | None:
    try:
        tables = list(document.tables(options, progress).values())
    except InputError:
        return None
    if len(tables) == 1:
        return tables[0]
    chosen = attempt(document, options, progress).interpretation
    return chosen.table if chosen else None


def _with_numbers_parsed(table: Table) -> Table:
    """Once, and not again for each module's reading."""
    cells = {cell for column in table.columns for cell in column}
    plain: dict[RawCell, float] = {
        cell: float(cell) for cell in cells if type(cell) is str and _WHOLE.fullmatch(cell)
    }
    columns = ([plain.get(cell, cell) for cell in column] for column in table.columns)
    return replace(table, columns=tuple(columns))


def _entries(
    document: Document,
    table: Table,
    options: ReadOptions,
    known: Collection[str],
    progress: Progress,
) -> Iterator[Entry]:
    """The reader judges every column that it is given, so each module gets a table of its own."""
    names, ways = table.names, count_columns(table, options, known)
    places = {name: place for place, name in enumerate(names)}
    counts = [places[way.count_column] for way in ways if way.count_column]
    shared = {*places.values()} - {*counts}

    def named(column: str) -> str:
        return names[position_of(column, names, "column")]

    # Their numbers would mean other columns in a narrower table.
    time = options.time_column and named(options.time_column)
    ignored = tuple(map(named, options.ignored_columns))
    # Beside the time alone, no column can hold types of issue, and the search for one is slow.
    where = options.where if len(shared) > 1 else options.where or ()
    # A module that fails in the last row shows the reader that a quiet one was under test too.
    failing = [place for place in counts if number_in(table.columns[place][-1])][:1]
    for done, (way, own) in enumerate(zip(ways, counts, strict=True)):
        progress(done / len(ways), "Reading the modules")
        beside = [] if number_in(table.columns[own][-1]) else failing
        kept = sorted({*shared, *beside, own})
        narrow = replace(
            table,
            headings=tuple(table.headings[place] for place in kept),
            columns=tuple(table.columns[place] for place in kept),
        )
        others = (*ignored, *(names[place] for place in beside))
        found = Interpretation(
            narrow, replace(way, time_column=time, ignored_columns=others, where=where)
        )
        try:
            entry = Entry(names[own], _reading(document, found, names[own]))
        except InputError:
            # The whole table gives the refusal its place, or has the column that an option names.
            entry = entry_of(attempt(document, way), names[own])
        yield entry
        if entry.problem:
            return


def _reading(document: Document, found: Interpretation, name: str) -> Reading:
    record, path = found.record(no_progress), str(document.path.absolute()) if document.path else ""
    said = tuple(found.remarks.warnings), tuple(found.remarks.notes)
    return Reading(replace(record, name=name), Source(path, document.sha256, found.options, *said))
