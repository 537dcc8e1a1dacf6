"""Which rows of a table count: the user's filter, or a tracker's bugs."""

import re
from collections import Counter
from collections.abc import Sequence

from analysis.errors import InputError
from analysis.io.inference.columns import Column, column_named
from analysis.io.options import RowFilter
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import DIGIT, cell_text
from analysis.io.values.headings import Meaning
from analysis.wording import counted, listed

TIMES = (Meaning.GAP, Meaning.ELAPSED, Meaning.TIME)
NUMBERING = (Meaning.ROW_NUMBER, Meaning.COUNT, Meaning.TOTAL)
STATISTIC = re.compile(
    r"(?:mtbf|mttf|count|m(?:in|ax)(?:imum)?|st(?:an)?d(?:ard)?\.? ?dev(?:iation)?|sd|variance"
    r"|average|mean|all|gesamt\w+|somme|suma|moyenne|promedio|\u03a3)\b\D{0,25}",
    re.IGNORECASE,
)
LIST_SEPARATOR = re.compile(r"\s*[,;|]\s*")


def values_in(column: Column) -> Counter[str]:
    return Counter(map(cell_text, column.cells))


def filtered_rows(
    columns: list[Column], filters: Sequence[RowFilter], automatic: bool, remarks: Remarks
) -> Sequence[int]:
    rows, total = columns[0].rows, len(columns[0].rows)
    for rule in filters:
        column = column_named(columns, rule.column).taking(rows)
        verdicts = {cell: passes(cell_text(cell), rule) for cell in set(column.cells)}
        rows = [row for row, cell in zip(rows, column.cells, strict=True) if verdicts[cell]]
        values = " or ".join(quoted(value) if value else "empty" for value in rule.values)
        condition = f"{quoted(column.name)} is {'not ' * rule.exclude}{values}"
        if not rows:
            found = listed(map(quoted, values_in(column)))
            raise InputError(f"There is no row in which {condition}. Its values are {found}.")
        share = f"{len(rows):,} of {counted(total, 'row')}, in which {condition}"
        if automatic:
            remarks.warn(f"Only bugs are counted: {share}. A row filter (--where) changes this.")
        else:
            remarks.note(f"Kept {share}.")
    return rows


def without_statistics(
    columns: list[Column], rows: Sequence[int], remarks: Remarks
) -> Sequence[int]:
    """Rows such as "MTBF" or "Std dev" at the foot of rows that are numbered or dated."""
    labels, end = columns[0].table.columns[0], len(rows)
    while end and STATISTIC.fullmatch(cell_text(labels[rows[end - 1]])):
        end -= 1
    if len(columns) < 2 or end in (0, len(rows)) or not DIGIT.search(str(labels[rows[end - 1]])):
        return rows
    remarks.note(f"Left out {listed(quoted(labels[row]) for row in rows[end:])}, under the data.")
    return rows[:end]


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
    is_sure = counting[0].heading.meaning is Meaning.TOTAL
    (remarks.note if is_sure else remarks.warn)(
        f"The zeros at {columns[0].table.place(0)} were read as the start, and not as a failure."
    )
    return rows[1:]


def names_in(cell: str) -> list[str]:
    """A cell of labels holds several."""
    return [name.strip("[]'\"") for name in LIST_SEPARATOR.split(cell)]


def passes(cell: str, rule: RowFilter) -> bool:
    names = {cell.casefold(), *names_in(cell.casefold())}
    return names.isdisjoint(value.casefold() for value in rule.values) == rule.exclude
