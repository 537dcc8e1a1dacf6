"""Tables that are not laid out as one row a point: across the page, or in blocks side by side."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.io.table import RawCell, Table, cell_text, filled, is_value
from analysis.io.values.headings import Meaning, describe_heading
from analysis.io.values.numbers import is_missing, parse_number

FEWEST_ACROSS = 3
MOST_ROWS_ACROSS = 50


def reshaped(table: Table) -> Table:
    if _runs_across(table):
        return _transposed(table)
    return _one_cell_a_line(table) or _stacked(table) or table


def _is_known(text: RawCell) -> bool:
    return describe_heading(cell_text(text)).meaning is not Meaning.UNKNOWN


def _runs_across(table: Table) -> bool:
    labels, *rest = table.columns
    if len(rest) < FEWEST_ACROSS or table.height > MOST_ROWS_ACROSS:
        return False
    headed = any(table.headings[1:])
    if any(map(is_value, labels)):
        wide = len(rest) >= (FEWEST_ACROSS + 1 if table.height == 1 else 10)
        return wide and table.height <= 2 and not headed
    if not all(is_value(cell) or is_missing(cell) for column in rest[:2] for cell in column):
        return False
    if not headed:
        return any(map(_is_known, labels)) or len(rest) > table.height
    counted = any(
        describe_heading(str(label)).meaning in (Meaning.COUNT, Meaning.TOTAL) for label in labels
    )
    return counted and len({describe_heading(text).meaning for text in table.headings[1:-1]}) == 1


def _transposed(table: Table) -> Table:
    rows = [list(row) for row in zip(*table.columns, strict=True)]
    if any(table.headings[1:]):
        rows.insert(0, [*table.headings])
    labelled = not any(is_value(row[0]) for row in rows)
    end = len(rows[0]) - (cell_text(rows[0][-1]).casefold() in ("total", "sum"))
    return replace(
        table,
        headings=tuple(cell_text(row[0]) if labelled else "" for row in rows),
        columns=tuple(row[labelled:end] for row in rows),
        numbers=range(1 + labelled, end + 1),
        numbered="column",
        warnings=(),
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
    leading = [_number(cell) for cell in values[::width]]
    is_numbered = leading == list(range(1, len(leading) + 1))
    if not is_numbered and len(
        {describe_heading(text).meaning for text in headings} - {Meaning.UNKNOWN}
    ) < max(width, 3):
        return None
    return replace(
        table,
        headings=tuple(headings),
        columns=tuple(values[column::width] for column in range(width)),
        numbers=table.numbers[first::width],
    )


def _stacked(table: Table) -> Table | None:
    """Blocks with the same headings, each carrying on from the one on its left."""
    total = len(table.columns)
    keys = [describe_heading(heading).key.split()[:2] for heading in table.headings]
    for width in range(2, min(total // 2, 10) + 1):
        repeats = all(key in (keys[place % width], []) for place, key in enumerate(keys))
        if total % width or not repeats:
            continue
        blocks = [table.columns[start : start + width] for start in range(0, total, width)]
        if not any(
            _carries_on([block[place] for block in blocks], any(keys)) for place in range(width)
        ):
            continue
        heights = [max(map(_height, block)) for block in blocks]
        return replace(
            table,
            headings=table.headings[:width],
            columns=tuple(
                [
                    cell
                    for block, height in zip(blocks, heights, strict=True)
                    for cell in block[place][:height]
                ]
                for place in range(width)
            ),
            numbers=[number for height in heights for number in table.numbers[:height]],
        )
    return None


def _carries_on(parts: list[Sequence[RawCell]], headed: bool) -> bool:
    ends = [_number(cell) for part in map(filled, parts) for cell in (*part[:1], *part[-1:])]
    known = [end for end in ends if end is not None]
    if len(known) < 2 * len(parts) or known != sorted(known) or known[0] == known[1]:
        return False
    joins = zip(known[1::2], known[2::2], strict=False)
    if all(after == before + 1 for before, after in joins):
        return True
    rising = [_number(cell) or 0.0 for cell in filled(parts[0])]
    return headed and rising == sorted(rising)


def _height(column: Sequence[RawCell]) -> int:
    return max((row + 1 for row, cell in enumerate(column) if not is_missing(cell)), default=0)


def _number(cell: RawCell) -> float | None:
    return parse_number(cell_text(cell))
