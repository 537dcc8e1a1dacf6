"""Further counts beside the failures: the number closed, and the failures of each severity."""

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.data.record import CLOSED
from analysis.data.severity import COUNT_PREFIX
from analysis.io.inference import patterns
from analysis.io.inference.closing_columns import says_cumulative
from analysis.io.inference.columns import Column
from analysis.io.inference.layout import Layout
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.values.numbers import is_missing
from analysis.wording import listed

Tallies = dict[str, Floats]
"""By the heading that each gets in the record, its amount in each row."""


def tallies_of(layout: Layout, order: Ints, counts: Floats, remarks: Remarks) -> Tallies:
    """Like `counts`, with the rows taken in this order."""
    is_total = layout.counts_are == "cumulative"
    parts = {name: _amounts(each.numbers[order], is_total) for name, each in layout.parts.items()}
    if parts and not np.allclose(np.sum(list(parts.values()), axis=0), counts):
        names = listed(quoted(each.name) for each in layout.parts.values())
        remarks.warn(f"{names} do not add up to {quoted(layout.main.name)}, which was used.")
    tallies = {COUNT_PREFIX + name: amounts for name, amounts in parts.items()}
    if layout.count and layout.closed:
        closed = layout.closed.taking([layout.closed.rows[index] for index in order.tolist()])
        tallies[CLOSED] = _closings(closed, layout, counts, remarks)
    return tallies


def summed(tallies: Tallies, points: Ints, size: int) -> dict[str, tuple[float, ...]]:
    """Where row i goes into interval points[i]."""
    return {name: tuple(np.bincount(points, each, size).tolist()) for name, each in tallies.items()}


def _closings(column: Column, layout: Layout, found: Floats, remarks: Remarks) -> Floats:
    name, numbers = quoted(column.name), column.numbers
    unread = (
        i for i in np.flatnonzero(np.isnan(numbers)).tolist() if not is_missing(column.cells[i])
    )
    if (index := next(unread, None)) is not None:
        remarks.warn(
            f"At {column.place(index)} is {quoted(column.cells[index])}, not a number. It was "
            "read as no closings."
        )
    rises = patterns.never_falls(column.known) or patterns.mostly_rises(column.known)
    is_excessive = column.known.sum() > found.sum() >= column.known.max(initial=0)
    seems_total = rises and (layout.counts_are == "cumulative" or is_excessive)
    is_total = says_cumulative(column) or (seems_total and not layout.is_plain)
    closed = _amounts(numbers, is_total)
    remarks.note(
        f"Read {name} as the {'total' if is_total else 'number'} closed."
        + f" Open bugs are counted from its copy, {quoted(CLOSED)}." * (column.name != CLOSED)
    )
    if closed.sum() > found.sum() + 1e-9:
        remarks.warn(
            f"{name} closes {closed.sum():,g} bugs, and only {found.sum():,g} were found. If some "
            "were open before the first row, the number open is too low."
        )
    return closed


def _amounts(numbers: Floats, is_total: bool) -> Floats:
    """A blank is zero, or leaves a running total as it was."""
    if not is_total:
        return np.nan_to_num(numbers)
    is_known, amounts = ~np.isnan(numbers), np.zeros_like(numbers)
    amounts[is_known] = patterns.differences(numbers[is_known])
    return amounts
