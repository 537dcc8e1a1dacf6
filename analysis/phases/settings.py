"""The user's choices for phases."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from analysis.data.record import FailureRecord
from analysis.errors import InputError


@dataclass(frozen=True)
class PhaseSettings:
    starts: tuple[float, ...] = ()
    """When each phase after the first began, or none to search for one change.

    They count from the first point of the data and not of the range, so a new range moves none.
    """
    model: str = "goel-okumoto"
    seed: int = 1
    """Of the test of a change."""

    def __post_init__(self) -> None:
        if not all(left < right for left, right in pairwise((0, *self.starts, math.inf))):
            raise InputError("The starts of phases must be times above zero, in rising order.")
        if self.seed < 0:
            raise InputError(f"The seed is {self.seed}. It must be a whole number, zero or more.")

    def carried_over(self, old: FailureRecord, new: FailureRecord) -> Self:
        """For other data: the starts keep their dates, or else their test time."""
        if old.date_at(0) and new.date_at(0):
            moved = (new.time_at(date) for date in map(old.date_at, self.starts) if date)
        else:
            factor = _unit_factor(old, new)
            moved = (start * factor for start in self.starts if factor)
        # Starts within one stretch of days off fall together.
        return replace(self, starts=tuple(sorted({each for each in moved if each and each > 0})))


def _unit_factor(old: FailureRecord, new: FailureRecord) -> float | None:
    """None where another unit is a new name or a formula's result, and no conversion."""
    if old.unit == new.unit:
        return 1.0
    if not (old.unit_seconds and new.unit_seconds):
        return None
    factor = old.unit_seconds / new.unit_seconds
    return factor if math.isclose(old.duration * factor, new.duration) else None
