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
from analysis.release.counts import bursty_share, count_at, some_of, survivors
from analysis.release.outlook import FUTURES, STEPS_TO_THE_DAY, Outlook, Queue

_MOST_KEPT = 8
_NODES = floats([0.04691, 0.23077, 0.5, 0.76923, 0.95309])
_WEIGHTS = _NODES**2 * [0.23693, 0.47863, 0.56889, 0.47863, 0.23693]
"""Gauss-Legendre quadrature over a step, in the cube root of the time before its end: of bugs that
close quickly, only the last to arrive are still open."""


@dataclass(frozen=True, eq=False)
class Futures:
    outlook: Outlook
    times: Floats
    """The working time from now to each date. The first is 0, and there is a step between each."""
    test_effort: float
    _new: dict[bytes, list[Floats]] = field(default_factory=dict, init=False)
    _open: dict[tuple[float, int], Floats] = field(default_factory=dict, init=False)

    @cached_property
    @quiet
    def _expected(self) -> tuple[Floats, Floats]:
        """The mean and the dispersion of each step's failures. Bursts fade as in a forecast whose
        horizon is the planned day."""
        paths, tested = self.outlook.arrival_paths, self.test_effort * self.times
        spans = np.maximum(tested[1:], tested[: STEPS_TO_THE_DAY + 1].max())
        return np.maximum(np.diff(paths.expected(tested[None])), 0.0), paths.dispersion_over(spans)

    @cached_property
    @quiet
    def steps(self) -> list[Floats]:
        """For each severity, the failures in each step."""
        total_luck, *split_luck = self.outlook.arrival_luck
        left = count_at(*self._expected, total_luck)
        shares = self.outlook.mix / np.cumsum(self.outlook.mix[::-1], axis=0)[::-1]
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

    def found_since(self, starts: Floats) -> list[Floats]:
        """For each severity, those to come from each date's start, in working time, to the date."""
        key = starts.tobytes()
        if key not in self._new:
            if len(self._new) >= _MOST_KEPT:
                self._new.clear()
            self._new[key] = self._split_at(starts)
        return self._new[key]

    @quiet
    def _split_at(self, starts: Floats) -> list[Floats]:
        """The step in which a window starts is split at random."""
        means, dispersion = self._expected
        step = np.maximum(np.searchsorted(self.times, starts, "left") - 1, 0)
        part = np.clip(np.nan_to_num((starts - self.times[step]) / np.diff(self.times)[step]), 0, 1)
        burst_luck, *timing_luck = self.outlook.timing_luck
        before = bursty_share(part, means.take(step, 1), dispersion[step], burst_luck)
        return [
            totals - totals.take(step, 1) - some_of(steps.take(step, 1), before, luck)
            for steps, totals, luck in zip(self.steps, self._totals, timing_luck, strict=True)
        ]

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
    arrived = edges[1:] - _NODES[:, None] ** 3 * np.diff(edges)
    each = np.exp(-pace * cumulative(dates - arrived[:, None, :, None]))
    new = np.tensordot(_WEIGHTS / _WEIGHTS.sum(), each, 1)
    return np.concatenate((old, new * (edges[1:, None] <= dates)), axis=1)
