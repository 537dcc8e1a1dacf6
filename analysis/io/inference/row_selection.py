"""Which rows of a table count. Each that does not is entered in the remarks, with its reason."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

import numpy as np

from analysis.errors import InputError
from analysis.io.account import REASONS, Reason, is_put_back
from analysis.io.inference import patterns
from analysis.io.inference.columns import Column, column_named
from analysis.io.options import RowFilter
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import cell_text
from analysis.io.values.headings import Meaning
from analysis.io.values.words import folded
from analysis.wording import counted, listed

TIMES = (Meaning.GAP, Meaning.ELAPSED, Meaning.TIME)
NUMBERING = (Meaning.ROW_NUMBER, Meaning.COUNT, Meaning.TOTAL)
LIST_SEPARATOR = re.compile(r"\s*[,;|]\s*")


def without(column: Column, dropped: Iterable[int], reason: Reason, remarks: Remarks) -> list[int]:
    """The column's rows without these, except for those that the user has put back."""
    for row in dropped:
        texts = (cell_text(cells[row]) for cells in column.table.columns)
        if not is_put_back(column.options.put_back, reason, texts):
            remarks.left_out[row] = reason
    return [row for row in column.rows if row not in remarks.left_out]


def values_in(column: Column) -> Counter[str]:
    values: Counter[str] = Counter()
    for cell, rows in Counter(column.cells).items():
        values[cell_text(cell)] += rows
    return values


def names_in(cell: str) -> list[str]:
    """A cell of labels holds several."""
    return [name.strip("[]'\"") for name in LIST_SEPARATOR.split(cell)]


def passes(cell: str, rule: RowFilter) -> bool:
    return _holds(cell, set(map(folded, rule.values))) != rule.exclude


def _holds(cell: str, names: Collection[str]) -> bool:
    return any(name in names for name in (folded(cell), *names_in(folded(cell))))


def with_counts(values: Counter[str]) -> str:
    return listed(f"{_value(value)} ({rows:,})" for value, rows in values.most_common())


def _value(text: str) -> str:
    return quoted(text) if text else "empty"


def filtered_rows(
    columns: list[Column], filters: Sequence[RowFilter], automatic: bool, remarks: Remarks
) -> Sequence[int]:
    rows, total = columns[0].rows, len(columns[0].rows)
    for rule in filters:
        column = column_named(columns, rule.column).taking(rows)
        verdicts = {cell: passes(cell_text(cell), rule) for cell in set(column.cells)}
        failing = [row for row, cell in zip(rows, column.cells, strict=True) if not verdicts[cell]]
        kept = without(column, failing, "types" if automatic else "filtered", remarks)
        values = " or ".join(map(_value, rule.values[:12])) or "ticked"
        condition = f"{quoted(column.name)} is {'not ' * rule.exclude}{values}"
        if not kept:
            found = listed(map(quoted, values_in(column)))
            raise InputError(f"There is no row in which {condition}. Its values are {found}.")
        back = len(kept) - len(rows) + len(failing)
        share = f"{len(kept):,} of {counted(total, 'row')}, in which {condition}"
        share += f", or which were put back ({back:,})" * bool(back)
        gone = values_in(column.taking([row for row in failing if row in remarks.left_out]))
        if automatic and gone:
            # What is left when some kinds are excluded need not all be bugs.
            remarks.warn(
                f"{'Counted' if rule.exclude else 'Only bugs are counted:'} {share}. Left out: "
                f"{with_counts(gone)}. A row filter changes this.",
                "Use --where.",
            )
        elif not automatic:
            remarks.note(
                f"Kept {share}."
                + f" Left out: {with_counts(gone)}." * (bool(gone) and not rule.exclude)
            )
            _warn_of_new_values(column, rule, remarks)
        rows = kept
    return rows


def _warn_of_new_values(column: Column, rule: RowFilter, remarks: Remarks) -> None:
    seen = set(map(folded, (*rule.seen, *rule.values)))
    cells = values_in(column) if rule.seen else Counter()
    if new := Counter({cell: rows for cell, rows in cells.items() if not _holds(cell, seen)}):
        remarks.warn(
            f"{quoted(column.name)} has values that are new since the rows were chosen: "
            f"{with_counts(new)}. They were {'counted' if rule.exclude else 'left out'}. "
            "Check the row filter.",
            "It is set with --where.",
        )


def without_hidden(column: Column, remarks: Remarks) -> Sequence[int]:
    table = column.table
    hidden = [row for row in column.rows if table.hidden and table.numbers[row] in table.hidden]
    if not hidden:
        return column.rows
    if column.options.skip_hidden:
        if not (rows := without(column, hidden, "hidden", remarks)):
            raise InputError("Every row is hidden. Show some in the workbook, or count them all.")
        return rows
    remarks.warn(
        f"A filter or the workbook's author hides {counted(len(hidden), table.numbered)} "
        f"({table.numbered} {listed(table.numbers[row] for row in hidden)}). Hidden "
        f"{table.numbered}s are counted; they can be left out instead.",
        "Use --skip-hidden.",
    )
    return column.rows


def without_total(columns: list[Column], rows: Sequence[int], remarks: Remarks) -> Sequence[int]:
    """A last row that adds up the others, with no label or an unknown one."""
    table = columns[0].table
    if len(rows) < 4 or rows[-1] != table.height - 1:
        return rows
    summed = [each for each in columns if each.cells[-1] != "" and each.content != "text"]
    if not summed or not all(each.content == "numbers" for each in summed):
        return rows
    if not all(
        each.numbers[-1] > 0 and np.isclose(np.nansum(each.numbers[:-1]), each.numbers[-1], 1e-9, 0)
        for each in summed
    ):
        return rows
    is_apart = table.numbers[-1] - 1 > table.numbers[-2] == table.numbers[0] + table.height - 2
    if is_apart or any(each.cells[-1] == "" and "" not in each.cells[:-1] for each in columns[:2]):
        return without(columns[0].taking(rows), rows[-1:], "totals", remarks)
    if (len(rows) > 5 and not patterns.never_falls(summed[0].known)) or len(summed) > 1:
        remarks.warn(
            f"The last row, {table.place(rows[-1])}, is the sum of the others. If it is a total, "
            "remove it."
        )
    return rows


def without_origin(columns: list[Column], rows: Sequence[int], remarks: Remarks) -> Sequence[int]:
    """A first row of failure 0 at time 0 is where a plot starts, and is no failure."""
    if len(rows) < 4 or rows[0] != 0 or columns[0].name == "time_between_failures":
        return rows
    times = [each for each in columns if each.heading.meaning in TIMES]
    numbering = [each for each in columns if each.heading.meaning in NUMBERING]
    if not times or any(each.numbers[0] != 0 for each in times + numbering):
        return rows
    counting = [each for each in numbering if each.numbers[:4].tolist() == [0, 1, 2, 3]]
    if not counting:
        return rows
    rows = without(columns[0].taking(rows), [0], "origin", remarks)
    if rows[0] != 0:
        (remarks.note if counting[0].heading.meaning is Meaning.TOTAL else remarks.warn)(
            f"The zeros at {columns[0].table.place(0)} were read as the start, not as a failure."
        )
    return rows


def warn_of_lost_time(gaps: Column, remarks: Remarks) -> None:
    """Dropping gaps suits one system listed under another, and not severities that alternate."""
    first, last = min(gaps.rows), max(gaps.rows)
    chosen = [row for row, why in remarks.left_out.items() if why in ("filtered", "hidden")]
    if between := sum(first < row < last for row in chosen):
        remarks.warn(
            f"The time in {quoted(gaps.name)} of {counted(between, 'row')} among the others was "
            "left out too. To keep the time and drop only the failures, read every row and then "
            "filter the data."
        )


def check_put_back(columns: list[Column], remarks: Remarks) -> None:
    """The row that a stored choice names may be gone, or have got a twin."""
    for text in (each for each in columns[0].options.put_back if each not in REASONS):
        rows = {
            row
            for column in columns
            for row, cell in enumerate(column.cells)
            if cell_text(cell) == text
        }
        if len(rows) != 1:
            remarks.warn(
                f"A row that holds {quoted(text)} was to be put back, and "
                + (f"{len(rows):,} do. None of them is left out." if rows else "none does."),
                "Check --put-back.",
            )
