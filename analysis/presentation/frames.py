"""Results as DataFrames, and as short tables at the prompt and in a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from html import escape
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from analysis.errors import InputError
from analysis.estimation.results import Fit
from analysis.presentation.numbers import format_cell

if TYPE_CHECKING:
    from pandas import DataFrame

Row = TypeVar("Row")

_SHOWN_ROWS = 60


def to_frame(result: object) -> DataFrame:
    """A result as a pandas DataFrame.

    Args:
        result: What a function of Failcast returned, or some of its rows. Rows that are models
            are indexed by id. An `Estimate` such as `failures` gives the columns `failures`,
            `failures_low` and `failures_high`.

    Example:
        >>> ranking = failcast.to_frame(failcast.rank(record, ["classic"]))
        >>> int(ranking.loc["goel-okumoto", "predictions"])
        12
    """
    if isinstance(result, Fit):
        return result.summary()
    if hasattr(result, "to_frame"):
        frame: DataFrame = result.to_frame()
        return frame
    if isinstance(result, Mapping):
        return frame_of(result.values())
    return frame_of(result if isinstance(result, Iterable) else [result])


def frame_of(rows: Iterable[object]) -> DataFrame:
    """A row for each dataclass, indexed by its `id` if it has one."""
    from pandas import DataFrame

    table = [_cells(row) for row in rows]
    # The fullest row sets the order of the columns, as an answer of None has no interval.
    names = dict.fromkeys(name for row in sorted(table, key=len, reverse=True) for name in row)
    frame = DataFrame(table, columns=list(names))
    for name, column in frame.items():
        if column.isna().all():
            frame[name] = float("nan")
    return frame.set_index("id") if "id" in frame else frame


def _cells(row: Any, prefix: str = "") -> dict[str, object]:
    if not is_dataclass(row):
        raise InputError(
            f"to_frame takes a result of Failcast, such as a ranking, and not {type(row).__name__}."
        )
    cells: dict[str, object] = {}
    for field in fields(row):
        value = getattr(row, field.name)
        name = prefix[:-1] if prefix and field.name == "value" else prefix + field.name
        cells |= _cells(value, f"{name}_") if is_dataclass(value) else {name: value}
    return cells


class ShownAsTable:
    """For a result that `to_frame` can tabulate. A dataclass needs `repr=False` to inherit this."""

    shown: ClassVar[tuple[str, ...]] = ()
    """The columns that fit on a line, or nothing for all of them."""

    def __repr__(self) -> str:
        table = self._brief().to_string(max_rows=_SHOWN_ROWS, float_format=format_cell)
        return "\n".join([table, *self._warnings()])

    def _repr_html_(self) -> str:
        table = self._brief().to_html(max_rows=_SHOWN_ROWS, float_format=format_cell)
        return table + "".join(f"<p>{escape(text)}</p>" for text in self._warnings())

    def _warnings(self) -> list[str]:
        return [f"Warning: {text}" for text in getattr(self, "warnings", ())]

    def _brief(self) -> DataFrame:
        frame = to_frame(self)
        return frame.filter(items=self.shown) if self.shown else frame


class Rows(ShownAsTable, list[Row]):
    """A list of results that shows as a table."""
