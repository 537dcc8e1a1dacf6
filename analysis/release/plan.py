"""A planned day under some assumptions, with the futures that lead up to it and beyond."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.errors import InputError
from analysis.release.counts import some_of
from analysis.release.criteria import Assumptions, is_amount
from analysis.release.futures import Futures
from analysis.release.outlook import STEPS_BEYOND, STEPS_TO_THE_DAY, Outlook
from analysis.release.windows import Windows, windows_ending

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
    on: datetime | None = None
    """The moment at which the planned day ends, since `ahead` cannot place it in a break."""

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
        # Steps are short near now, where chances move fast, and near the day, where windows end.
        up_to = self.ahead * (1 - np.cos(np.linspace(0.0, np.pi, STEPS_TO_THE_DAY + 1))) / 2
        return np.append(up_to, self.ahead + (end - self.ahead) * beyond)

    @property
    def shown(self) -> tuple[Floats, Ints]:
        """The distinct times ahead, and their columns in the futures."""
        return np.unique(self._dates, return_index=True)

    @cached_property
    def futures(self) -> Futures:
        worked = np.maximum.accumulate(np.maximum(self._worked(self._dates), 0.0))
        return Futures(self.outlook, worked, self.what_if.test_effort)

    def _worked(self, ahead: Floats) -> Floats:
        paused = sum(np.clip(ahead, start, end) - start for start, end in self.what_if.pauses)
        return floats(ahead - paused)

    def windows(self, within: float) -> Windows:
        """One for each date."""
        record, on = self.outlook.record, (STEPS_TO_THE_DAY, self.on) if self.on else None
        return windows_ending(record, record.duration + self._dates, within, on)

    def worked_in(self, within: float) -> float:
        """The working time in the planned day's window."""
        starts = self._worked(self.windows(within).starts - self.outlook.record.duration)
        return float((self.futures.times - starts)[STEPS_TO_THE_DAY])

    def new(self, within: float, severities: Sequence[str] = ()) -> Floats:
        """The bugs found in the time before each date, by future and date."""
        history, windows, now = (
            self.outlook.history,
            self.windows(within),
            self.outlook.record.duration,
        )
        to_come, counts = self.futures.found_since(self._worked(windows.starts - now)), floats(0.0)
        for place in history.chosen(severities):
            most, divided, part = history.new_in(windows, now, place)
            counts = counts + to_come[place] + most
            if (divided * part).any():
                luck = self.outlook.timing_luck[1 + place]
                counts -= some_of(np.broadcast_to(divided, counts.shape), part, luck)
        return counts

    def assuming(self, what_if: Assumptions) -> Plan:
        """With other assumptions. If only the pace of fixing differs, the arrivals are reused."""
        plan = replace(self, what_if=what_if)
        if replace(what_if, fix_pace=self.what_if.fix_pace) == self.what_if:
            object.__setattr__(plan, "futures", self.futures)
        return plan

    def open(self, severities: Sequence[str] = ()) -> Floats:
        """The bugs open, by future and date."""
        places = self.outlook.history.chosen_closings(severities)
        if not self.outlook.queues:
            raise InputError(
                "No bug in these data has been closed, so the pace of closing is unknown and open "
                "bugs cannot be forecast. If the export holds open bugs only, export the closed "
                "ones too."
            )
        return floats(sum(self._open[place] for place in places))

    def open_on_the_day(self, severities: Sequence[str], fix_pace: float) -> Floats:
        """The bugs open in each future, at another pace of fixing."""
        places = self.outlook.history.chosen_closings(severities)
        return floats(sum(self.futures.open_on_the_day(place, fix_pace) for place in places))

    @cached_property
    def _open(self) -> list[Floats]:
        places = range(len(self.outlook.queues))
        return [self.futures.still_open(place, self.what_if.fix_pace) for place in places]
