"""Which rows of a log of bugs are closed, and which are duplicates or rejected reports."""

from collections import Counter
from collections.abc import Sequence
from itertools import compress

import numpy as np

from analysis.arrays import Bools
from analysis.io.inference.closing_columns import resolution_columns, status_columns
from analysis.io.inference.columns import Column
from analysis.io.inference.row_selection import names_in
from analysis.io.table import RawCell, cell_text
from analysis.io.tables.censoring import FLAGS
from analysis.io.values.headings import LABELS
from analysis.io.values.numbers import is_missing
from analysis.io.values.words import cells_meaning, key_of

OPEN, RESOLVED = cells_meaning("open"), cells_meaning("resolved")
REJECTED = cells_meaning("rejected")
CLOSED = cells_meaning("closed") | REJECTED
DUPLICATE_RELATION = "Is duplicate of"
"""As Redmine's CSV lists it among the related issues."""


def status_of(columns: Sequence[Column]) -> Column | None:
    """The first column of statuses in which any is known to mean open or closed."""
    known = (each for each in status_columns(columns) if _verdicts(each, RESOLVED))
    return next(known, None)


def closed_by_status(status: Column, evidence: Bools, closes_later: bool) -> Bools:
    """A status that is not known means what the evidence shows for most of its rows.

    With `closes_later`, the same goes for "Resolved": Redmine and Azure close in a further step.
    """
    verdicts = _verdicts(status, frozenset() if closes_later else RESOLVED)
    rows = Counter(status.cells)
    shown = Counter(compress(status.cells, evidence.tolist()))
    for cell in (each for each in rows if not is_missing(each)):
        verdicts.setdefault(cell, 2 * shown[cell] >= rows[cell])
    pairs = zip(status.cells, evidence.tolist(), strict=True)
    return np.array([verdicts.get(cell, sign) for cell, sign in pairs])


def have_resolutions(columns: Sequence[Column]) -> Bools:
    for column in resolution_columns(columns):
        if "resolution" in column.heading.words:
            given = {c for c in set(column.cells) if _key(c) not in OPEN and not is_missing(c)}
            return np.array([cell in given for cell in column.cells])
    return np.zeros(len(columns[0].rows), dtype=bool)


def rejections(columns: Sequence[Column]) -> dict[int, str]:
    """The rows that are duplicates or rejected, each with the word that says so."""
    labels = [each for each in columns if LABELS.fullmatch(each.heading.key)]
    related = [each for each in columns if each.heading.key == "related issues"]
    found: dict[int, str] = {}
    for column in (*resolution_columns(columns), *status_columns(columns), *labels, *related):
        said = {cell: _rejection(cell_text(cell), column in labels) for cell in set(column.cells)}
        pairs = zip(column.rows, column.cells, strict=True) if any(said.values()) else ()
        found = {row: said[cell] for row, cell in pairs if said[cell]} | found
    return found


def _rejection(text: str, is_list: bool) -> str:
    if DUPLICATE_RELATION in text:
        return "Duplicate"
    names = names_in(text) if is_list else [text]
    last_parts = {name: name.replace("/", ":").rpartition(":")[2] for name in names}
    return next((name for name in names if {_key(name), _key(last_parts[name])} & REJECTED), "")


def _verdicts(status: Column, also_closed: frozenset[str]) -> dict[RawCell, bool]:
    """Whether each known status means closed. A column of yes and no says so by its heading."""
    is_flag = status.heading.words.isdisjoint({"status", "state"})
    verdicts = {}
    for cell in set(status.cells):
        key = _key(cell)
        if is_flag and key in FLAGS:
            verdicts[cell] = FLAGS[key] != ("open" in status.heading.words)
        elif key in OPEN or key in CLOSED or key in also_closed:
            verdicts[cell] = key not in OPEN
    return verdicts


def _key(cell: RawCell) -> str:
    """Without the number that orders a status, as in "3 - Closed"."""
    return key_of(cell_text(cell)[:60]).lstrip("0123456789 ")
