"""A planned day under some assumptions, with the futures that lead up to it and beyond."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.errors import InputError
from analysis.release.criteria import Assumptions, MaxOpen, is_amount
from analysis.release.futures import Arrivals, still_open
from analysis.release.outlook import STEPS_BEYOND, STEPS_TO_THE_DAY, Outlook

_PAST_THE_DAY = 1.5
_FARTHEST = 100
"""In durations."""


@dataclass(frozen=True, eq=False)
class Plan:
    """Futures are worked out on first use and kept, so further criteria cost next to nothing."""

    outlook: Outlook
    ahead: float
    """The time from the end of the data to the planned day, with any pauses."""
    what_if: Assumptions = field(default_factory=Assumptions)
    _open: dict[int, Floats] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        duration = self.outlook.record.duration
        if not is_amount(self.ahead):
            raise InputError(
                f"The time to the planned release is '{self.ahead}'. It must be a number, zero or "
                "more, in the data's unit."
            )
        if self.ahead > _FARTHEST * duration:
            raise InputError(
                f"The planned release is more than {_FARTHEST} times as far ahead as the data are "
                "long. Choose a nearer day, or check the unit."
            )

    @property
    def reach(self) -> float:
        """How far ahead back-tests have checked the chances."""
        return self.outlook.reach

    @property
    def beyond_reach(self) -> bool:
        return self.ahead > self.reach * (1 + 1e-9)

    @cached_property
    def _dates(self) -> Floats:
        end = max(_PAST_THE_DAY * self.ahead, self.reach)
        beyond = np.linspace(0.0, 1.0, STEPS_BEYOND + 1)[1:] ** 1.5
        up_to = np.linspace(0.0, self.ahead, STEPS_TO_THE_DAY + 1)
        return np.append(up_to, self.ahead + (end - self.ahead) * beyond)

    @property
    def shown(self) -> tuple[Floats, Ints]:
        """The distinct times ahead, and their columns in the futures."""
        return np.unique(self._dates, return_index=True)

    @cached_property
    def arrivals(self) -> Arrivals:
        dates = self._dates
        paused = sum(np.clip(dates, start, end) - start for start, end in self.what_if.pauses)
        worked = np.maximum.accumulate(np.maximum(dates - paused, 0.0))
        return Arrivals(self.outlook, worked, self.what_if.test_effort)

    def open(self, severities: Sequence[str] = ()) -> Floats:
        """The bugs open, by future and date."""
        places = self.outlook.history.chosen_closings(severities)
        if not self.outlook.queues:
            raise InputError(
                "No bug in these data has been closed, so the pace of closing is unknown and open "
                "bugs cannot be forecast. If the export holds open bugs only, export the closed "
                "ones too."
            )
        for place in places:
            if place not in self._open:
                self._open[place] = still_open(self.arrivals, place, self.what_if.fix_pace)
        return floats(sum(self._open[place] for place in places))

    def open_on_the_day(self, fix_pace: float, criteria: Sequence[MaxOpen]) -> list[Floats]:
        """What each criterion would count in each future, at another pace of fixing."""
        day = slice(STEPS_TO_THE_DAY, STEPS_TO_THE_DAY + 1)
        chosen = [self.outlook.history.chosen_closings(each.severities) for each in criteria]
        needed = {place for places in chosen for place in places}
        counts = {place: still_open(self.arrivals, place, fix_pace, day)[:, 0] for place in needed}
        return [floats(sum(counts[place] for place in places)) for places in chosen]
