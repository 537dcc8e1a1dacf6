"""The further columns that go with the points."""

import re
from collections.abc import Sequence

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.data.record import CLOSED, Cell
from analysis.data.severity import COUNT_PREFIX, SEVERITY, severity_label
from analysis.io.inference import patterns
from analysis.io.inference.candidates import of_same_group
from analysis.io.inference.columns import Column
from analysis.io.inference.layout import Layout
from analysis.io.values.headings import Meaning

Kept = dict[str, tuple[Cell, ...]]

UNIT_KEYS = ("time unit", "unit", "units")
START_KEY = "observation start"
RESTATING = (Meaning.ELAPSED, Meaning.TOTAL, Meaning.GAP, Meaning.COUNT)
MOST_SEVERITIES = 30


def kept_columns(layout: Layout) -> dict[str, Column]:
    """Everything but what only numbers the rows or restates the time and the count."""
    kept = {SEVERITY: layout.severity} if layout.severity else {}
    for column in layout.others:
        if column.content == "nothing" and not layout.is_plain:
            continue
        if column.heading.key in (UNIT_KEYS[0], START_KEY):
            continue
        if layout.is_plain or not (
            _is_redundant(column, layout) or _is_of_other_group(column, layout)
        ):
            # In a record of counts that heading means the closings.
            is_closings = layout.closed is not None and layout.closed.name == CLOSED
            is_reserved = column.name == CLOSED and layout.count and not is_closings
            kept.setdefault(f"{CLOSED} (unused)" if is_reserved else column.name, column)
    return kept


def _is_of_other_group(column: Column, layout: Layout) -> bool:
    """Such as "R1 hours" and "R1 defects" when the data are "R2 hours" and "R2 defects"."""
    if not (layout.time and layout.count and of_same_group([layout.time], layout.count)):
        return False
    forms = [re.sub(r"\d+", "", each.heading.key) for each in (column, layout.time, layout.count)]
    return forms[0] in forms[1:]


def _is_redundant(column: Column, layout: Layout) -> bool:
    meaning = column.heading.meaning
    if column.content != "numbers" or layout.times_are == "dates":
        return False
    if meaning is Meaning.ROW_NUMBER or meaning in RESTATING or not column.heading.key:
        constant = meaning is Meaning.COUNT and not layout.count and np.ptp(column.known) == 0
        if constant or patterns.numbers_rows(column.known):
            return True
    used = filter(None, (layout.time, layout.count))
    return any(patterns.either_accumulates(column.numbers, each.numbers) for each in used)


def cells_at(layout: Layout, rows: Sequence[int]) -> Kept:
    """The cells of these rows, counted among the rows in use."""
    kept = {name: column.kept() for name, column in kept_columns(layout).items()}
    if rows != list(range(len(layout.main.rows))):
        kept = {name: [cells[row] for row in rows] for name, cells in kept.items()}
    return {name: tuple(cells) for name, cells in kept.items()}


def gathered(layout: Layout, rows: Ints, points: Ints, counts: Floats, size: int) -> Kept:
    """Where row i goes into interval points[i]. Severities become a column of counts each."""
    kept: Kept = {}
    shared = np.unique(points).size < points.size or layout.count is None
    for name, cells in cells_at(layout, rows.tolist()).items():
        if name == SEVERITY and shared:
            kept |= _by_severity(cells, points, counts, size)
        elif not shared:
            by_point = dict(zip(points.tolist(), cells, strict=True))
            kept[name] = tuple(by_point.get(point) for point in range(size))
        elif layout.count and not any(isinstance(cell, str) for cell in cells):
            weights = np.array([cell or 0.0 for cell in cells], dtype=float)
            kept[name] = tuple(np.bincount(points, weights, size).tolist())
    return kept


def _by_severity(cells: tuple[Cell, ...], points: Ints, counts: Floats, size: int) -> Kept:
    labels = [severity_label(cell) for cell in cells]
    names = sorted(set(labels))
    return {
        COUNT_PREFIX + name: tuple(
            np.bincount(points, counts * [label == name for label in labels], size).tolist()
        )
        for name in (names if len(names) <= MOST_SEVERITIES else ())
    }
