"""The rows that the import dialog lists, used or not, and what putting one back means."""

from collections.abc import Iterator
from dataclasses import replace
from heapq import merge
from typing import NamedTuple

from analysis.io.account import REASONS, Reason
from analysis.io.inference.interpretation import Interpretation
from analysis.io.options import ReadOptions
from analysis.io.table import Row, Table, cell_text, filled, is_value

ROWS_SHOWN = 200


class PreviewRow(NamedTuple):
    number: int
    cells: Row
    reason: Reason | None = None
    """Why it is left out."""
    is_in_table: bool = True
    """Whether its cells stand under the table's headings."""


def preview_rows(understood: Interpretation) -> list[PreviewRow]:
    """The first rows, and the first of those further down that are left out or were put back."""
    table, reasons = understood.table, understood.remarks.left_out
    later = sorted(row for row in reasons if row >= ROWS_SHOWN)[:ROWS_SHOWN]
    further = {*later, *_put_back_rows(table, understood.options)}
    inside = [
        PreviewRow(table.numbers[row], table.row(row), reasons.get(row))
        for row in sorted({*range(min(table.height, ROWS_SHOWN)), *further})
    ]
    aside = [PreviewRow(*row, is_in_table=False) for row in table.left_out[: 2 * ROWS_SHOWN]]
    above = [row for row in aside if row.reason == "above"]
    among = [row for row in aside if row.reason != "above"]
    return [*above, *merge(inside, among, key=lambda row: row.number)]


def _put_back_rows(table: Table, options: ReadOptions) -> Iterator[int]:
    for text in options.put_back:
        for column in table.columns:
            yield from [row for row, cell in enumerate(column) if cell_text(cell) == text][:1]


def was_put_back(row: PreviewRow, options: ReadOptions) -> bool:
    return not set(options.put_back).isdisjoint(map(cell_text, row.cells))


def with_row(options: ReadOptions, row: PreviewRow, table: Table, is_used: bool) -> ReadOptions:
    if not is_used:
        texts = set(map(cell_text, row.cells))
        return replace(options, put_back=tuple(t for t in options.put_back if t not in texts))
    everywhere = [*table.columns, *(each.cells for each in table.left_out)]
    # The row's rarest cell names it; of several, a short text such as an issue's key.
    name = min(
        filled(row.cells),
        key=lambda cell: (
            sum(cells.count(cell) for cells in everywhere),
            cell in REASONS,
            is_value(cell),
            len(cell_text(cell)),
        ),
    )
    return replace(options, put_back=(*options.put_back, cell_text(name)))
