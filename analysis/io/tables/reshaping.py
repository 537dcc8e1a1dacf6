"""Tables that are not laid out as one row a point, such as blocks side by side."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.io.options import Direction
from analysis.io.table import RawCell, Table, cell_text, filled, is_value, number_in
from analysis.io.tables.wrapped import unwrapped
from analysis.io.values.headings import Meaning, describe_heading
from analysis.io.values.numbers import is_missing

FEWEST_IN_TWO_ROWS = 11


def reshaped(table: Table, direction: Direction | None) -> Table:
    if direction in ("wrapped", "wrapped-down"):
        return unwrapped(table, direction) or table
    return (
        _one_cell_a_line(table)
        or _stacked(table)
        or unwrapped(table, direction)
        or (None if direction else _two_rows_across(table))
        or table
    )


def _is_known(text: RawCell) -> bool:
    return describe_heading(cell_text(text)).meaning is not Meaning.UNKNOWN


def _two_rows_across(table: Table) -> Table | None:
    """One or two long rows of values, with no labels."""
    if any(table.headings) or table.height > 2 or len(table.columns) < FEWEST_IN_TWO_ROWS:
        return None
    return replace(
        table,
        headings=("",) * table.height,
        columns=tuple(map(table.row, range(table.height))),
        numbers=range(1, len(table.columns) + 1),
        numbered="column",
        direction="across",
        problem="",
    )


def _one_cell_a_line(table: Table) -> Table | None:
    """A word processor's table, pasted with every cell on a line of its own."""
    if len(table.columns) > 1:
        return None
    cells = table.columns[0]
    first = next(row for row, cell in enumerate(cells) if is_value(cell))
    headings = [table.headings[0], *map(cell_text, cells[:first])]
    for line in reversed(table.preamble.splitlines()):
        if not _is_known(line) or len(line.split()) > 4 or ":" in line:
            break
        headings.insert(0, line)
    width, values = len(headings), cells[first:]
    if width < 2 or len(values) % width or len(values) < 2 * width:
        return None
    leading = [number_in(cell) for cell in values[::width]]
    is_numbered = leading == list(range(1, len(leading) + 1))
    meanings = {describe_heading(text).meaning for text in headings} - {Meaning.UNKNOWN}
    if not is_numbered and len(meanings) < max(width, 3):
        return None
    return replace(
        table,
        headings=tuple(headings),
        columns=tuple(values[column::width] for column in range(width)),
        numbers=table.numbers[first::width],
    )


def _stacked(table: Table) -> Table | None:
    """Blocks with the same headings, which carry on down each block or along each line."""
    total = len(table.columns)
    keys = [describe_heading(heading).key.split()[:2] for heading in table.headings]
    for width in range(2, min(total // 2, 10) + 1):
        repeats = all(key in (keys[place % width], []) for place, key in enumerate(keys))
        if total % width or not repeats:
            continue
        blocks = [table.columns[start : start + width] for start in range(0, total, width)]
        places = [(block, row) for block in blocks for row in range(max(map(_height, block)))]
        if not any(_carries_on(parts, any(keys)) for parts in zip(*blocks, strict=True)):
            places.sort(key=lambda place: place[1])
            if not _counts_up([block[0][row] for block, row in places]):
                continue
        return replace(
            table,
            headings=table.headings[:width],
            columns=tuple([block[place][row] for block, row in places] for place in range(width)),
            numbers=[table.numbers[row] for _, row in places],
        )
    return None


def _carries_on(parts: Sequence[Sequence[RawCell]], headed: bool) -> bool:
    ends = [number_in(cell) for part in map(filled, parts) for cell in (*part[:1], *part[-1:])]
    known = [end for end in ends if end is not None]
    if len(known) < 2 * len(parts) or known != sorted(known) or known[0] == known[1]:
        return False
    joins = zip(known[1::2], known[2::2], strict=False)
    rising = [number_in(cell) or 0.0 for cell in filled(parts[0])]
    if all(after == before + 1 for before, after in joins):
        return headed or abs(rising[-1] - rising[0] - len(rising)) <= 2
    return headed and rising == sorted(rising)


def _counts_up(cells: list[RawCell]) -> bool:
    return len(cells) > 4 and all(number_in(cell) == row for row, cell in enumerate(cells, 1))


def _height(column: Sequence[RawCell]) -> int:
    return max((row + 1 for row, cell in enumerate(column) if not is_missing(cell)), default=0)
