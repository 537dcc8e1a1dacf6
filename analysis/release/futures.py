"""One set of futures: the bugs found and the bugs open at each of some dates.

Arrays have a row for each future and a column for each date. At any one date, the counts are
drawn jointly, so that criteria can be judged together.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.release.counts import count_at, some_of, survivors
from analysis.release.outlook import FUTURES, Outlook, Queue

_WITHIN_A_STEP = (np.arange(6) + 0.5) / 6


@dataclass(frozen=True, eq=False)
class Arrivals:
    outlook: Outlook
    times: Floats
    """The working time from now to each date. The first is 0, and there is a step between each."""
    test_effort: float

    @cached_property
    @quiet
    def steps(self) -> list[Floats]:
        """For each severity, the failures in each step."""
        outlook, tested = self.outlook, self.test_effort * self.times
        means = np.maximum(np.diff(outlook.arrival_paths.expected(tested[None])), 0.0)
        total_luck, *split_luck = outlook.arrival_luck
        left = count_at(means, outlook.arrival_paths.dispersion, total_luck)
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

    @quiet
    def new(self, within: float, severities: Sequence[str]) -> Floats:
        """Those found in the time before each date, which may begin in the past."""
        history, starts = self.outlook.history, self.times - within
        before = history.found_by(history.record.duration + np.minimum(starts, 0.0), severities)
        step = np.maximum(np.searchsorted(self.times, starts, "left") - 1, 0)
        part = np.clip(np.nan_to_num((starts - self.times[step]) / np.diff(self.times)[step]), 0, 1)
        for each in history.chosen(severities):
            in_step = some_of(self.steps[each][:, step], part, self.outlook.timing_luck[each])
            before = before + self._totals[each][:, step] + in_step
        return self.found(severities) - before


def still_open(
    arrivals: Arrivals, place: int, fix_pace: float, dates: slice = slice(None)
) -> Floats:
    """The bugs open in one of the outlook's queues, old and new."""
    outlook = arrivals.outlook
    queue, times = outlook.queues[place], arrivals.times / outlook.week
    new = arrivals.steps[place] if outlook.history.matched else np.sum(arrivals.steps, axis=0)
    cohorts = np.hstack((np.tile(queue.bugs, (FUTURES, 1)), new))[queue.futures]
    staying = _staying(queue, fix_pace * queue.paces, times, times[dates])
    counts = np.empty((FUTURES, staying.shape[-1]))
    counts[queue.futures.ravel()] = survivors(cohorts, staying, queue.luck)
    return counts


def _staying(queue: Queue, paces: Floats, edges: Floats, dates: Floats) -> Floats:
    """The chance of being open, by pace, cohort (the old, and then each step's) and date."""
    cumulative, ages, pace = queue.hazard.cumulative, queue.ages[:, None], paces[:, None, None]
    old = np.exp(-pace * (cumulative(ages + dates) - cumulative(ages)))
    arrived = edges[:-1] + _WITHIN_A_STEP[:, None] * np.diff(edges)
    new = np.exp(-pace * cumulative(dates - arrived[:, None, :, None])).mean(axis=0)
    return np.concatenate((old, new * (edges[1:, None] <= dates)), axis=1)
