"""One series that is printed with several values to a line."""

import re
from dataclasses import replace
from itertools import pairwise

from analysis.errors import Hinted
from analysis.io.formats.aligned import LINKING_WORDS
from analysis.io.options import Direction
from analysis.io.table import RawCell, Table, filled, is_value, number_in
from analysis.io.values.headings import HOW_MANY, Meaning, describe_heading
from analysis.io.values.ranges import ranges_in

SAYS_ACROSS = re.compile(
    r"\b(?:left.to.right|(?:by|along|across) (?:the )?rows?|row.?wise|read across)\b"
)
SAYS_DOWN = re.compile(
    r"\b(?:top.to.bottom|(?:by|down) (?:the )?columns?|column.?wise|read down)\b"
)
MANY_TO_A_LINE = 5


def unwrapped(table: Table, direction: Direction | None) -> Table | None:
    """None for a table of any other kind."""
    about = "\n".join(filter(None, [table.preamble, " ".join(filter(None, table.headings))]))
    if direction in (None, "wrapped") and _is_indexed(table):
        table = replace(table, headings=table.headings[1:], columns=table.columns[1:])
        direction = "wrapped"
    is_sure = direction in ("wrapped", "wrapped-down")
    if not is_sure:
        if direction or not _may_be_wrapped(table):
            return None
        direction, is_sure = _guess(table, about)
        if direction is None:
            return None
    cells, numbers = _series(table, direction)
    way = "from left to right" if direction == "wrapped" else "down each column"
    said = f"The values were read as one series, {way}."
    doubt = Hinted(f"{said} If they run another way, choose the direction.", "Use --direction.")
    return replace(
        table,
        headings=(_heading(about, _rises(cells)),),
        columns=(cells,),
        numbers=numbers,
        preamble=about,
        direction=direction or "wrapped",
        problem="",
        warnings=() if is_sure else (doubt,),
        notes=(*table.notes, *[said] * is_sure),
    )


def _is_indexed(table: Table) -> bool:
    """Whether each line starts with the numbers of its values, such as "6-10"."""
    ranges = ranges_in(table.columns[0]) if len(table.columns) > 3 else None
    if ranges is None or len(set(filter(None, table.headings))) > len(table.columns) / 2 + 1:
        return False
    return all(len(filled(table.row(row))) - 1 == size for row, size in enumerate(ranges.lengths))


def _may_be_wrapped(table: Table) -> bool:
    named = [describe_heading(heading).key for heading in table.headings if heading]
    # Spaces or commas may have cut a title into what looks like headings.
    is_title = len(set(named)) < 2 or 2 * len(named) <= len(table.columns)
    if len(table.columns) < 3 or not (is_title or LINKING_WORDS & set(named)):
        return False
    first = [number_in(cell) or 0.0 for cell in table.columns[0][:200]]
    steps = [after - before in (0, 1) for before, after in pairwise(first)]
    is_numbered = first[0] in (0, 1) and len(steps) > 0 and sum(steps) >= 0.7 * len(steps)
    cells = [cell for column in table.columns for cell in filled(column[:200])]
    return not is_numbered and sum(number_in(cell) is not None for cell in cells) > 0.9 * len(cells)


def _guess(table: Table, about: str) -> tuple[Direction | None, bool]:
    """The direction, and whether the table or its title proves it."""
    if SAYS_ACROSS.search(about.casefold()):
        return "wrapped", True
    if SAYS_DOWN.search(about.casefold()):
        return "wrapped-down", True
    width, is_named = len(table.columns), bool(_heading(about, rises=True))
    if table.height == 1:
        return ("wrapped", True) if width >= MANY_TO_A_LINE or is_named else (None, False)
    for direction in ("wrapped", "wrapped-down"):
        if (is_named or width > 3) and _rises(_series(table, direction)[0]):
            return direction, True
    lengths = [len(filled(table.row(row))) for row in range(table.height)]
    is_even = len(set(lengths[:-1])) == 1
    if is_even and width - lengths[-1] > 1:
        return "wrapped", True
    has_clock = table.height >= 6 and any(_rises(filled(column)) for column in table.columns)
    if has_clock or not (is_named or (width >= MANY_TO_A_LINE and table.height > 2)):
        return None, False
    if not is_even and lengths == sorted(lengths, reverse=True) and lengths[-1] == width - 1:
        return "wrapped-down", True
    return "wrapped", is_named and (lengths[-1] < width or not is_even)


def _series(table: Table, direction: str | None) -> tuple[list[RawCell], list[int]]:
    places = [(row, column) for column in table.columns for row in range(table.height)]
    if direction == "wrapped":
        places.sort(key=lambda place: place[0])
    places = [(row, column) for row, column in places if column[row] != ""]
    return [column[row] for row, column in places], [table.numbers[row] for row, _ in places]


def _rises(cells: list[RawCell]) -> bool:
    values = [number_in(cell) or 0.0 for cell in cells if is_value(cell)]
    return values == sorted(values) and len(set(values)) > 2


def _heading(about: str, rises: bool) -> str:
    """The line of the title that says what the values are, if one does."""
    for line in reversed(about.splitlines()):
        heading = describe_heading(line)
        says_count = heading.unit or set(heading.key.split()) & (HOW_MANY | {"number"})
        if heading.meaning in (Meaning.GAP, Meaning.TOTAL) or (
            (heading.meaning is Meaning.ELAPSED and rises)
            or (heading.meaning is Meaning.COUNT and says_count)
        ):
            return line
    return ""
