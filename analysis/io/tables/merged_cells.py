"""A cell that is merged over several rows belongs to each of them."""

from bisect import bisect_left, bisect_right
from dataclasses import replace

from analysis.io.table import Grid, RawCell, is_value, number_in
from analysis.io.values.headings import DATE_MEANINGS, Meaning, describe_heading

ROWS_SEARCHED = 50
NAMING = (Meaning.PERIOD, Meaning.ROW_NUMBER, Meaning.SEVERITY, Meaning.ELAPSED, Meaning.TOTAL)


def with_merges_filled(grid: Grid) -> Grid:
    if not grid.merges:
        return grid
    rows = [list(row) for row in grid.rows]
    meanings: dict[int, Meaning] = {}
    for first, last, column in sorted(grid.merges):
        top, end = bisect_left(grid.numbers, first), bisect_right(grid.numbers, last)
        if end - top < 2 or grid.numbers[top] != first or column >= len(rows[top]):
            continue
        if not any(map(is_value, rows[top])):
            continue  # These are headings.
        if column not in meanings:
            meanings[column] = _meaning_above(grid, top, column)
        for row in rows[top + 1 : end]:
            row += [""] * (column + 1 - len(row))
            row[column] = row[column] or _share(rows[top][column], meanings[column])
    return replace(grid, rows=rows, merges=())


def _meaning_above(grid: Grid, index: int, column: int) -> Meaning:
    for row in reversed(grid.rows[: min(index, ROWS_SEARCHED)]):
        if column < len(row) and row[column] != "" and not is_value(row[column]):
            return describe_heading(str(row[column])).meaning
    return Meaning.UNKNOWN


def _share(cell: RawCell, meaning: Meaning) -> RawCell:
    """What a row under the first has of it. An amount must not count again in every row."""
    if number_in(cell) is None or meaning in NAMING + DATE_MEANINGS:
        return cell
    return 0.0 if meaning is Meaning.COUNT else ""
