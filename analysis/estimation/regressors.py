"""Columns of numbers that explain something else: covariates of intervals, metrics of modules."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.record import Cell
from analysis.errors import InputError
from analysis.wording import listed

_ROUNDING = 1e-6
"""The share of a column's spread that may be its own, and still be put down to rounding."""


@dataclass(frozen=True, eq=False)
class Regressors:
    names: tuple[str, ...]
    values: Floats
    """[row, column]"""

    @classmethod
    def of(cls, columns: Mapping[str, Floats], rows: int) -> Regressors:
        return cls(tuple(columns), floats(list(columns.values())).reshape(-1, rows).T)

    @cached_property
    def centre(self) -> Floats:
        return floats(self.values.mean(axis=0))

    @cached_property
    def spread(self) -> Floats:
        """Searches measure each column in this, so that its unit drops out."""
        size = np.abs(self.values).max(axis=0)
        return floats((self.values / size).std(axis=0) * size)

    @cached_property
    def standardised(self) -> Floats:
        return (self.values - self.centre) / self.spread

    def only(self, columns: Iterable[int]) -> Regressors:
        kept = list(columns)
        return Regressors(tuple(self.names[each] for each in kept), self.values[:, kept])

    def require_distinct(self, row: str, first: int = 0) -> None:
        """Refuses a constant or collinear column. Those before `first` have passed already."""
        for name, column in zip(self.names[first:], self.values.T[first:], strict=True):
            if np.ptp(column) <= 1e-12 * np.abs(column).max():
                raise InputError(
                    f'"{name}" is constant: it is {column[0]:g} in every {row}, so its effect '
                    "cannot be estimated. Leave it out."
                )
        for last in range(max(first, 1), len(self.names)):
            earlier, column = self.standardised[:, :last], self.standardised[:, last]
            weights = np.linalg.lstsq(earlier, column)[0]
            if (column - earlier @ weights).std() < _ROUNDING:
                others = [f'"{self.names[i]}"' for i in np.flatnonzero(np.abs(weights) > 1e-4)]
                raise InputError(
                    f'"{self.names[last]}" is collinear with {listed(others)}: it can be worked '
                    "out from them, so their effects cannot be told apart. Leave one out."
                )


def numeric_headings(columns: Mapping[str, Sequence[Cell]]) -> tuple[str, ...]:
    """Of the columns that hold more numbers than text."""
    return tuple(
        heading
        for heading, cells in columns.items()
        if sum(map(_is_number, cells)) > sum(isinstance(cell, str) and cell != "" for cell in cells)
    )


def find_heading(name: str, headings: Iterable[str], what: str) -> str:
    """The heading that is `name`, or else the only one that is so but for its case."""
    known = list(headings)
    alike = [each for each in known if each.casefold() == name.strip().casefold()]
    if name in known or len(alike) == 1:
        return name if name in known else alike[0]
    advice = f"Choose from {listed(known, most=20)}." if known else "There are none to choose from."
    raise InputError(f'There is no {what} "{name}". {advice}')


def numbers_in(heading: str, cells: Sequence[Cell], places: Sequence[str]) -> Floats:
    """`places` names each row, for the message about one that holds no number."""
    for place, cell in zip(places, cells, strict=True):
        if not _is_number(cell):
            found = f'is "{cell}", not a number,' if cell and isinstance(cell, str) else "has a gap"
            raise InputError(
                f'"{heading}" {found} at {place}. Give the number, or leave "{heading}" out.'
            )
    return np.array(cells, dtype=np.float64)


def _is_number(cell: Cell) -> bool:
    return cell is not None and not isinstance(cell, str) and bool(np.isfinite(cell))
