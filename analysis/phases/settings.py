"""The user's choices for phases."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from analysis.data.record import SECONDS_IN, FailureRecord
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
        """For other data: the starts keep their dates, or else their times in the same unit."""
        starts = self.starts if old.unit == new.unit else ()
        if (was := old.date_at(0)) and (now := new.date_at(0)):
            earlier = (was.replace(tzinfo=None) - now.replace(tzinfo=None)).total_seconds()
            before, after = SECONDS_IN[old.unit or ""], SECONDS_IN[new.unit or ""]
            starts = tuple(each * (before / after) + earlier / after for each in self.starts)
        return replace(self, starts=tuple(each for each in starts if each > 0))
