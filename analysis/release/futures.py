"""One set of futures: the bugs found and the bugs open at each of some dates.

Arrays have a row for each future and a column for each date. At any one date, the counts are
drawn jointly, so that criteria can be judged together.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.release.counts import count_at, some_of, survivors
from analysis.release.outlook import FUTURES, STEPS_TO_THE_DAY, Outlook, Queue

_MOST_KEPT = 64
_WITHIN_A_STEP = (np.arange(4) + 0.5) / 4


@dataclass(frozen=True, eq=False)
class Futures:
    outlook: Outlook
    times: Floats
    """The working time from now to each date. The first is 0, and there is a step between each."""
    test_effort: float
    _new: dict[tuple[float, int], Floats] = field(default_factory=dict, init=False)
    _open: dict[tuple[float, int], Floats] = field(default_factory=dict, init=False)

    @cached_property
    @quiet
    def steps(self) -> list[Floats]:
        """For each severity, the failures in each step."""
        outlook, tested = self.outlook, self.test_effort * self.times
        means = np.maximum(np.diff(outlook.arrival_paths.expected(tested[None])), 0.0)
        total_luck, *split_luck = outlook.arrival_luck
        # As in a forecast whose horizon is the planned day.
        spans = np.maximum(tested[1:], tested[: STEPS_TO_THE_DAY + 1].max())
        left = count_at(means, outlook.arrival_paths.dispersion_over(spans), total_luck)
        shares = outlook.mix / np.cumsum(outlook.mix[::-1], axis=0)[::-1]
        split = []
        for share, luck in zip(shares, split_luck, strict=False):
            split.append(some_of(left, share[:, None], luck))
            left = left - split[-1]
        return [*split, left]

    @cached_property
    def _totals(self) -> list[Floats]:
        return [np.hstack((np.zeros((FUTURES, 1)), each.cumsum(axis=1))) for each in self.steps]

    def found(self, severities: Sequence[str]) -> Floats:
        """With those found so far."""
        history = self.outlook.history
        so_far = history.found_by(floats(history.record.duration), severities)
        return floats(so_far + sum(self._totals[each] for each in history.chosen(severities)))

    def new(self, within: float, severities: Sequence[str]) -> Floats:
        """Those found in the time before each date, which may begin in the past."""
        history, past = self.outlook.history, np.maximum(within - self.times, 0.0)
        so_far = history.new_at(floats(history.record.duration), past, severities)
        to_come = sum(self._new_to_come(within, each) for each in history.chosen(severities))
        return floats(so_far + to_come)

    @quiet
    def _new_to_come(self, within: float, place: int) -> Floats:
        if (kept := self._new.get((within, place))) is not None:
            return kept
        if len(self._new) > _MOST_KEPT:
            self._new.clear()
        starts, totals = self.times - within, self._totals[place]
        step = np.maximum(np.searchsorted(self.times, starts, "left") - 1, 0)
        part = np.clip(np.nan_to_num((starts - self.times[step]) / np.diff(self.times)[step]), 0, 1)
        in_step = some_of(self.steps[place].take(step, 1), part, self.outlook.timing_luck[place])
        return self._new.setdefault((within, place), totals - totals.take(step, 1) - in_step)

    def still_open(self, place: int, fix_pace: float, dates: slice = slice(None)) -> Floats:
        """The bugs open in one of the outlook's queues, old and new."""
        queue, times = self.outlook.queues[place], self.times / self.outlook.week
        staying = _staying(queue, fix_pace * queue.paces, times, times[dates])
        counts = np.empty((FUTURES, staying.shape[-1]))
        counts[queue.futures.ravel()] = survivors(self._cohorts[place], staying, queue.luck)
        return counts

    def open_on_the_day(self, place: int, fix_pace: float) -> Floats:
        if (fix_pace, place) not in self._open:
            day = slice(STEPS_TO_THE_DAY, STEPS_TO_THE_DAY + 1)
            self._open[fix_pace, place] = self.still_open(place, fix_pace, day)[:, 0]
        return self._open[fix_pace, place]

    @cached_property
    def _cohorts(self) -> list[Floats]:
        """For each queue, its bugs by pace, future and cohort: the old, and then each step's."""
        new = self.steps if self.outlook.history.matched else [np.sum(self.steps, axis=0)]
        return [
            np.hstack((np.tile(queue.bugs, (FUTURES, 1)), steps))[queue.futures]
            for queue, steps in zip(self.outlook.queues, new, strict=True)
        ]


def _staying(queue: Queue, paces: Floats, edges: Floats, dates: Floats) -> Floats:
    """The chance of being open, by pace, cohort and date."""
    cumulative, ages, pace = queue.hazard.cumulative, queue.ages[:, None], paces[:, None, None]
    old = np.exp(-pace * (cumulative(ages + dates) - cumulative(ages)))
    arrived = edges[:-1] + _WITHIN_A_STEP[:, None] * np.diff(edges)
    new = np.exp(-pace * cumulative(dates - arrived[:, None, :, None])).mean(axis=0)
    return np.concatenate((old, new * (edges[1:, None] <= dates)), axis=1)
