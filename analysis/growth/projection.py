"""The MTBF to expect once the fixes that wait for the end of the test have been made."""

import re
from dataclasses import dataclass

import numpy as np

from analysis.data.record import Cell, FailureRecord
from analysis.errors import Hinted, InputError
from analysis.growth.modes import MODE, mode_column
from analysis.growth.settings import GrowthSettings

_EFFECTIVENESS = re.compile(r"effectiveness|^f?ef$", re.IGNORECASE)


@dataclass(frozen=True)
class DelayedFix:
    mode: str
    failures: int
    first_time: float
    effectiveness: float


@dataclass(frozen=True)
class Projection:
    fixes: tuple[DelayedFix, ...]
    demonstrated_mtbf: float
    projected_mtbf: float


def effectiveness_column(record: FailureRecord, settings: GrowthSettings) -> str | None:
    return settings.effectiveness_column or next(
        filter(_EFFECTIVENESS.search, record.columns), None
    )


def project_fixes(
    record: FailureRecord, unbiased_beta: float, settings: GrowthSettings, first: int = 1
) -> Projection | None:
    """None for data without failure modes. `first` is the table's number for the first point."""
    heading = mode_column(record, settings)
    if heading is None and settings.asks_for_projection:
        raise InputError(
            Hinted(
                "A projection needs a column with each failure's mode, such as A, BC2 or BD7, and "
                "none was found. Name it, or leave out the effectiveness.",
                "Use --mode-column.",
            )
        )
    if heading is None:
        return None
    if record.kind == "counts":
        raise InputError("A projection needs the time of each failure, and the data are counts.")
    modes = [_mode(cell, heading, first + i) for i, cell in enumerate(_cells(record, heading))]
    given = effectiveness_column(record, settings)
    values = _cells(record, given) if given else (None,) * record.points
    rows: dict[str, list[int]] = {}
    for index, mode in enumerate(modes):
        if mode.startswith("BD"):
            rows.setdefault(mode, []).append(index)
    fixes = tuple(
        DelayedFix(
            mode,
            len(found),
            float(record.ends[found[0]]),
            _effectiveness(mode, {values[index] for index in found} - {None, ""}, settings),
        )
        for mode, found in rows.items()
    )
    if len(fixes) < 2:
        raise InputError(
            f'A projection needs at least two modes with a delayed fix (BD), and "{heading}" has '
            f"{len(fixes)}."
        )
    fixed_in_test = any(mode.startswith("BC") for mode in modes)
    now = record.failures * (unbiased_beta if fixed_in_test else 1.0) / record.duration
    return Projection(fixes, 1 / now, 1 / _projected(now, fixes, record.duration))


def _projected(intensity: float, fixes: tuple[DelayedFix, ...], duration: float) -> float:
    """Less what the fixes remove, plus the share of that which is due to modes not yet seen."""
    removed = sum(fix.effectiveness * fix.failures for fix in fixes)
    log_times = sum(np.log(duration / fix.first_time) for fix in fixes)
    if log_times == 0:
        raise InputError("Every delayed mode first appeared at the very end. Test for longer.")
    unseen = sum(fix.effectiveness for fix in fixes) * (len(fixes) - 1) / log_times
    projected = float(intensity + (unseen - removed) / duration)
    if projected <= 0:
        raise InputError(
            "The delayed fixes would remove more failures than now occur, so the projection has "
            "no meaning. Check their effectiveness, and whether they were in fact made earlier."
        )
    return projected


def _cells(record: FailureRecord, heading: str) -> tuple[Cell, ...]:
    for name, cells in record.columns.items():
        if name.casefold() == heading.casefold():
            return cells
    others = f"Choose from {', '.join(record.columns)}." if record.columns else "They have none."
    raise InputError(f'The data have no further column "{heading}". {others}')


def _mode(cell: Cell, heading: str, point: int) -> str:
    match = MODE.fullmatch(str(cell).strip())
    if match is None or match[0].upper() == "BD":
        shown = "empty" if cell is None else f'"{cell}"'
        raise InputError(
            f'Point {point}: "{heading}" is {shown}. Write A for a mode that stays unfixed, BC '
            "for one fixed during the test, or BD and the mode's number for one fixed after it."
        )
    return match[1].upper() + match[2]


def _effectiveness(mode: str, given: set[Cell], settings: GrowthSettings) -> float:
    value = next(iter(given), settings.effectiveness)
    if value is None:
        raise InputError(
            Hinted(
                f"Mode {mode} has no effectiveness: the share of its failures that the fix "
                'removes. Give it in a column "effectiveness", or give one for all modes.',
                "Use --effectiveness.",
            )
        )
    if len(given) > 1 or isinstance(value, str) or not 0 <= value <= 1:
        shown = " and ".join(sorted(map(str, given)))
        raise InputError(
            f"Mode {mode} has an effectiveness of {shown}. Give each mode one number from 0 to 1."
        )
    return value
