"""Failure modes whose class (A, BC or BD) and number stand in two columns."""

from dataclasses import replace

from analysis.io.table import Row, Table, cell_text
from analysis.io.values.headings import describe_heading

CLASSES = {"A", "BC", "BD", ""}


def with_modes_joined(table: Table) -> Table:
    """Write "BD" and 2 as "BD2". Modes that are named and not numbered get numbers in turn."""
    named = [i for i, each in enumerate(table.headings) if "mode" in describe_heading(each).words]
    classes = next((i for i in range(len(table.columns)) if named and _are_classes(table, i)), None)
    modes = next((place for place in named if place != classes), None)
    if classes is None or modes is None:
        return table
    names = list(map(cell_text, table.columns[modes]))
    are_numbers = all(name.isdecimal() for name in names if name)
    numbers = {
        name: str(number) for number, name in enumerate(dict.fromkeys(filter(None, names)), 1)
    }
    joined: Row = [
        f"{kind}{name if are_numbers else numbers.get(name, '')}" if kind else ""
        for kind, name in zip(table.columns[classes], names, strict=True)
    ]
    columns = list(table.columns)
    columns[classes] = joined
    columns[modes] = joined if are_numbers else columns[modes]
    return replace(table, columns=tuple(columns))


def _are_classes(table: Table, place: int) -> bool:
    cells = {cell_text(cell).upper() for cell in set(table.columns[place])}
    return "BD" in cells and cells <= CLASSES
