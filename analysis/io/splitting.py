"""Several data sets from one file: its sheets, its groups of columns, or its rows by a column."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path

from analysis.errors import InputError, prefixed
from analysis.io.collection import Entry
from analysis.io.document import Document
from analysis.io.inference.candidates import of_same_group
from analysis.io.inference.columns import Column, column_named, columns_of
from analysis.io.inference.interpretation import Interpretation
from analysis.io.inference.patterns import are_whole
from analysis.io.inference.row_selection import TIMES, names_in, passes, values_in
from analysis.io.options import LAST_ROW, ReadOptions, RowFilter
from analysis.io.questions import Choice, Question, located, quoted
from analysis.io.reading import AUTOMATIC, Attempt, Reading, attempt
from analysis.io.table import Table, cell_text
from analysis.io.values.headings import Meaning, describe_heading
from analysis.progress import Progress, no_progress, part_of

MOST_DATA_SETS = 100
"""In a project, and so in a split."""
_SUCCESSIVE = {"version", "release", "milestone", "sprint", "build", "iteration", "phase"}
_USUAL = _SUCCESSIVE | {"component", "module", "severity", "priority"}


def data_sets_in(
    document: Document, options: ReadOptions, progress: Progress = no_progress
) -> list[Entry]:
    """Where the reader would ask which sheet or which column of counts, each of them."""

    def parts(way: ReadOptions, progress: Progress) -> Iterator[Entry]:
        tried = attempt(document, way, progress)
        ways = alternatives(tried)
        for index, each in enumerate(ways):
            yield from parts(each, part_of(progress, index, len(ways)))
        if not ways:
            sheet = way.sheet if way.sheet != options.sheet else None
            group = _group_name(tried) if way.count_column != options.count_column else None
            yield entry_of(tried, " ".join(filter(None, (sheet, group))))

    return list(parts(options, progress))


def data_sets_in_files(
    paths: Sequence[str | Path], progress: Progress = no_progress
) -> list[Entry]:
    entries = []
    for index, path in enumerate(map(Path, paths)):
        watch = part_of(progress, index, len(paths))
        try:
            entries += data_sets_in(Document.from_file(path, watch), AUTOMATIC, watch)
        except InputError as error:
            entries.append(Entry(path.name, None, str(error)))
    return entries


def alternatives(tried: Attempt) -> list[ReadOptions]:
    """The answers to the reader's question, if each is a data set of its own."""
    choices = tried.outcome.choices if isinstance(tried.outcome, Question) else ()
    if tried.interpretation and choices and all(map(_is_count_alone, choices)):
        return count_columns(tried.interpretation.table, tried.options)
    if any(set(choice.changes) not in ({"sheet"}, {"count_column"}) for choice in choices):
        return []
    ways = [choice.applied_to(tried.options) for choice in choices]
    return [_with_own_time(way, tried) for way in ways if way != tried.options]


def count_columns(
    table: Table, options: ReadOptions, known: Collection[str] = ()
) -> list[ReadOptions]:
    """A reading for each column of a table with a module's or a team's counts in every one.

    The `known` headings are of counts, whatever they may seem to say.
    """
    columns = columns_of(table, options)
    given = (options.time_column, *options.ignored_columns)
    spoken_for = [column_named(columns, name) for name in given if name]
    others = [
        column
        for column in columns
        if column not in spoken_for
        and column.content == "numbers"
        and (column.name in known or column.heading.meaning in (Meaning.UNKNOWN, Meaning.COUNT))
    ]
    if not known and not all(are_whole(column.known) for column in others):
        return []
    names = [column.name for column in others]
    return [
        replace(
            options,
            count_column=name,
            ignored_columns=(*options.ignored_columns, *(n for n in names if n != name)),
        )
        for name in names
    ]


def _is_count_alone(choice: Choice) -> bool:
    return choice.changes.get("time_column", "") is None


def _with_own_time(options: ReadOptions, tried: Attempt) -> ReadOptions:
    """Counts of "R3 defects" go with "R3 hours", not with a column that the groups share."""
    if not (tried.interpretation and options.count_column and options.time_column is None):
        return options
    columns = columns_of(tried.interpretation.table, options)
    times = [each for each in columns if each.heading.meaning in TIMES]
    own = of_same_group(times, column_named(columns, options.count_column))
    return replace(options, time_column=own[0].name) if len(own) == 1 else options


def splitting_columns(document: Document, options: ReadOptions) -> dict[str, list[str]]:
    """The columns that divide the rows into a few groups, with their values; likeliest first."""
    found = understood(attempt(document, options))
    columns = columns_of(found.table, options)
    rows = counted_rows(columns, found.filters)
    offered = {
        column.name: values
        for column in columns
        if column.content != "dates"
        and 1 < len(values := _values(column, rows)) <= min(MOST_DATA_SETS, len(rows) / 2)
    }
    return dict(sorted(offered.items(), key=lambda item: not _names(_USUAL, item[0])))


def split_by(
    document: Document, options: ReadOptions, name: str, progress: Progress = no_progress
) -> list[Entry]:
    """A data set for each value of a column. A row with several values counts for each.

    Versions follow one another, so each ends with its own last report. Other parts were all
    watched until the export's last row: the silence of a quiet one is evidence.
    """
    found = understood(attempt(document, options))
    columns = columns_of(found.table, options)
    try:
        column = column_named(columns, name)
    except InputError as error:
        raise located(error, document.name) from error
    values = _values(column, counted_rows(columns, found.filters))
    if len(values) > MOST_DATA_SETS:
        raise InputError(
            f"{document.name}: {quoted(column.name)} has {len(values):,} different values, and a "
            f"split makes at most {MOST_DATA_SETS} data sets. Choose another column."
        )
    if _shares_its_gaps(column, found):
        raise InputError(
            f"{document.name}: each time is counted from the row before, and the values of "
            f"{quoted(column.name)} alternate, so each part would lose the others' time. Give "
            "times since the start or dates, or use the filter by severity."
        )
    dated = found.layout and found.layout.times_are == "dates"
    if dated and not options.end and not _names(_SUCCESSIVE, column.name):
        options = replace(options, end=LAST_ROW)
    entries = []
    for index, value in enumerate(values):
        part = replace(options, where=(*found.filters, RowFilter(column.name, (value,))))
        tried = attempt(document, part, part_of(progress, index, len(values)))
        entries.append(entry_of(tried, f"{column.name} {value or '(empty)'}"))
    return entries


def _shares_its_gaps(column: Column, found: Interpretation) -> bool:
    """Unlike one series under another, such as the failures of two systems."""
    if not found.layout or found.layout.count or found.layout.times_are != "gaps":
        return False
    return len(list(groupby(column.cells))) > len(set(column.cells))


def understood(tried: Attempt) -> Interpretation:
    """Raises the reader's refusal, unless it got as far as giving the columns their roles."""
    if tried.interpretation is None or tried.interpretation.layout is None:
        tried.reading()
    assert tried.interpretation
    return tried.interpretation


def counted_rows(columns: list[Column], rules: Sequence[RowFilter]) -> Sequence[int]:
    rows = columns[0].rows
    for rule in rules:
        cells = column_named(columns, rule.column).taking(rows).cells
        rows = [row for row, cell in zip(rows, cells, strict=True) if passes(cell_text(cell), rule)]
    return rows


def _values(column: Column, rows: Sequence[int]) -> list[str]:
    """In natural order. Row filters ignore case, so this does too."""
    cells = values_in(column.taking(rows))
    names = {name.casefold(): name for cell in cells for name in names_in(cell) if name or not cell}
    return sorted(names.values(), key=natural_order)


def natural_order(text: str) -> list[str]:
    return [part.rjust(20, "0") for part in re.findall(r"\d+|\D", text.casefold())] or ["\uffff"]


def _group_name(tried: Attempt) -> str | None:
    """Such as "R3" for the columns "R3 hours" and "R3 defects"."""
    layout = tried.interpretation and tried.interpretation.layout
    if not (layout and layout.count):
        return None
    of_time = layout.time.name.split() if layout.time else []
    return " ".join(w for w in layout.count.name.split() if w in of_time) or layout.count.name


def entry_of(tried: Attempt, name: str | None) -> Entry:
    """With no name, it keeps the file's."""
    if not isinstance(reading := tried.outcome, Reading):
        return Entry(
            name or "", None, prefixed(f"{name}: ", str(reading)) if name else str(reading)
        )
    name = name or reading.record.name
    return Entry(name, replace(reading, record=replace(reading.record, name=name)))


def _names(nouns: set[str], heading: str) -> bool:
    """Whether the heading holds one of the nouns as a whole word."""
    return any(word.removesuffix("s") in nouns for word in describe_heading(heading).key.split())
