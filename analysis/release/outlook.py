"""What the data say of the time ahead: the fits and random draws that every question reuses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.core.conditional import Random
from analysis.data.record import FailureRecord
from analysis.forecasting.auto.paths import RatePaths
from analysis.forecasting.auto.rates import rate_paths
from analysis.forecasting.earlier import known_releases
from analysis.release.arrivals import near_recent_rate, severity_mix
from analysis.release.closing import Hazard, Lifetimes, fit_closing, paired
from analysis.release.constants import LEARNED, Constants
from analysis.release.counts import Luck
from analysis.release.history import History
from analysis.release.weeks import CHECKED_WEEKS, week_of

FUTURES = 2000
STEPS_TO_THE_DAY, STEPS_BEYOND = 10, 8
_PACES = 40
"""Futures share this many paces of closing, so that survival is worked out once for each."""
_COHORTS = 32
_MOST_PAIRED_INTERVALS = 200
_WITH_PRECEDENT = 3.0
"""How many durations ahead the back-tests with earlier releases commonly reach."""


@dataclass(frozen=True, eq=False)
class Queue:
    """The open bugs of one severity. Times are in weeks."""

    hazard: Hazard
    ages: Floats
    bugs: Floats
    """How many are of about each age."""
    paces: Floats
    """Equally likely factors on the hazard."""
    futures: Ints
    """A row of futures for each pace."""
    luck: tuple[Luck, Luck]
    """In the order of `futures`."""


@dataclass(frozen=True, eq=False)
class Outlook:
    history: History
    paths: RatePaths
    """`auto`'s, with a row for each future. Targets are judged on these, as in a forecast."""
    arrival_paths: RatePaths
    """The same rows, for the bugs to come."""
    week: float
    """On the record's clock."""
    reach: float
    """How far ahead back-tests have checked the chances."""
    mix: Floats
    """Each severity's share (rows) of the failures to come, in each future."""
    queues: list[Queue]
    """One for each of `history.closed`; none if no bug has been closed."""
    arrival_luck: list[Luck]
    """For the failures of each step, and then for splitting off each severity but the last."""
    timing_luck: list[Luck]
    """For where within a step a burst falls, and then each severity's failures."""

    @classmethod
    def of(
        cls,
        record: FailureRecord,
        earlier: Sequence[FailureRecord] = (),
        seed: int = 0,
        constants: Constants = LEARNED,
    ) -> Outlook:
        paths = rate_paths(record, earlier, count=FUTURES)
        longest = max((each.duration for each in known_releases(record, earlier)), default=0.0)
        precedent = max(longest - record.duration, 0.0)
        return cls.drawn(History.of(record), paths, precedent, seed, constants)

    @classmethod
    def drawn(
        cls, history: History, paths: RatePaths, precedent: float, seed: int, constants: Constants
    ) -> Outlook:
        """With `auto`'s paths. Earlier releases were followed for `precedent` beyond this age."""
        rng, week = np.random.default_rng(seed), week_of(history.record)
        steps = STEPS_TO_THE_DAY + STEPS_BEYOND
        arrival_luck = [Luck.draw(rng, FUTURES, steps) for _ in history.found]
        timing_luck = [Luck.draw(rng, FUTURES) for _ in range(1 + len(history.found))]
        mix = severity_mix(history, FUTURES, rng)
        queues = _queues(history, week, rng, constants) if history.closings else []
        runs_on = queues and not (paths.growing or precedent)
        arrivals = near_recent_rate(paths, history, constants) if runs_on else paths
        duration = history.record.duration
        reach = max(duration, min(precedent, _WITH_PRECEDENT * duration))
        if queues:
            reach = CHECKED_WEEKS * week
        return cls(history, paths, arrivals, week, reach, mix, queues, arrival_luck, timing_luck)

    @property
    def record(self) -> FailureRecord:
        return self.history.record


def _queues(history: History, week: float, rng: Random, constants: Constants) -> list[Queue]:
    now = history.record.duration / week
    lifetimes = [each.in_units_of(week) for each in history.closed]
    if not history.matched:
        ends = history.record.ends[:: -(history.record.points // _MOST_PAIRED_INTERVALS + 1)]
        lifetimes = [paired(lifetimes[0], np.append(ends, 0.0)[::-1] / week, constants.ageing)]
    closing = fit_closing(lifetimes, now, constants)
    shared = closing.spread * Luck.draw(rng, FUTURES).normal[:, 0]
    levels = scipy.special.ndtri((np.arange(_PACES) + 0.5) / _PACES)
    queues = []
    for lives, hazard in zip(lifetimes, closing.hazards, strict=True):
        log_paces = shared + hazard.doubt * Luck.draw(rng, FUTURES).normal[:, 0]
        paces = np.exp(np.hypot(closing.spread, hazard.doubt) * levels)
        futures = np.argsort(log_paces).reshape(_PACES, -1)
        luck = Luck.draw(rng, FUTURES), Luck.draw(rng, FUTURES)
        queues.append(Queue(hazard, *_cohorts(lives, now), paces, futures, luck))
    return queues


def _cohorts(lives: Lifetimes, now: float) -> tuple[Floats, Floats]:
    """The open bugs in a few groups of like age: the mean ages, and the numbers of bugs."""
    ages = now - lives.opened[np.isinf(lives.closed)]
    groups = np.searchsorted(np.geomspace(0.1, 500, _COHORTS - 1), ages)
    bugs = floats(np.bincount(groups))
    return np.bincount(groups, ages)[bugs > 0] / bugs[bugs > 0], bugs[bugs > 0]
