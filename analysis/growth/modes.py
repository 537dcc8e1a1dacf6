"""Finding the column of failure modes."""

import re
from functools import lru_cache

from analysis.data.record import Cell, FailureRecord
from analysis.growth.settings import GrowthSettings

MODE = re.compile(r"(A|BC|BD)[\s_-]*(\d*)", re.IGNORECASE)
_CELLS_JUDGED = 50


def suits_growth(record: FailureRecord, settings: GrowthSettings) -> bool:
    """Whether the data have failure modes, or the user has made a choice for these figures."""
    return settings != GrowthSettings() or _found_modes(record) is not None


def mode_column(record: FailureRecord, settings: GrowthSettings) -> str | None:
    """The user's choice, or else the first column that is mostly modes, some of them BD."""
    return settings.mode_column or _found_modes(record)


@lru_cache(maxsize=4)
def _found_modes(record: FailureRecord) -> str | None:
    for heading, cells in record.columns.items() if record.kind == "times" else ():
        opening = cells[:_CELLS_JUDGED]
        if 2 * sum(map(bool, map(_class_of, opening))) > len(opening) and (
            "BD" in map(_class_of, cells)
        ):
            return heading
    return None


def _class_of(cell: Cell) -> str:
    match = MODE.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return match[1].upper() if match else ""
