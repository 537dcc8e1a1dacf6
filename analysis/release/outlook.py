"""What the data say of the time ahead: the fits and random draws that every question reuses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.core.conditional import Random
from analysis.data.quantities import SECONDS_IN
from analysis.data.record import FailureRecord
from analysis.forecasting.auto.paths import RatePaths
from analysis.forecasting.auto.rates import rate_paths
from analysis.release.closing import Hazard, Lifetimes, fit_closing, paired
from analysis.release.constants import LEARNED, Constants
from analysis.release.counts import Luck
from analysis.release.history import History

FUTURES = 2000
STEPS_TO_THE_DAY, STEPS_BEYOND = 12, 12
_PACES = 40
"""Futures share this many paces of closing, so that survival is worked out once for each."""
_COHORTS = 32
_FEWEST_WEEKS = 26
"""A shorter record, or one with no calendar unit, is scaled to last this long."""
_MOST_PAIRED_INTERVALS = 200
_MIX_MEMORY = 0.25
"""The share of the duration after which a failure counts half in the mix of severities."""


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
    mix: Floats
    """Each severity's share (rows) of the failures to come, in each future."""
    queues: list[Queue]
    """One for each of `history.closed`; none if no bug has been closed."""
    arrival_luck: list[Luck]
    """For the failures of each step, and then for splitting off each severity but the last."""
    timing_luck: list[Luck]
    """For where a severity's failures fall within a step."""

    @classmethod
    def of(
        cls,
        record: FailureRecord,
        earlier: Sequence[FailureRecord] = (),
        seed: int = 0,
        constants: Constants = LEARNED,
    ) -> Outlook:
        paths = rate_paths(record, earlier, count=FUTURES)
        return cls.drawn(History.of(record), paths, bool(earlier), seed, constants)

    @classmethod
    def drawn(
        cls, history: History, paths: RatePaths, informed: bool, seed: int, constants: Constants
    ) -> Outlook:
        """With `auto`'s paths, which earlier releases may have `informed`."""
        rng, week = np.random.default_rng(seed), _week(history.record)
        steps = STEPS_TO_THE_DAY + STEPS_BEYOND
        arrival_luck = [Luck.draw(rng, FUTURES, steps) for _ in history.found]
        timing_luck = [Luck.draw(rng, FUTURES) for _ in history.found]
        mix = _mix(history, rng)
        queues = _queues(history, week, rng, constants) if history.closings else []
        # `auto` expects a decline, as in a release's test. A project's tracker runs on.
        runs_on = queues and not (paths.growing or informed)
        arrivals = _near_recent_rate(paths, week, constants) if runs_on else paths
        return cls(history, paths, arrivals, week, mix, queues, arrival_luck, timing_luck)

    @property
    def record(self) -> FailureRecord:
        return self.history.record

    @property
    def reach(self) -> float:
        """How far ahead back-tests have checked the chances."""
        return _FEWEST_WEEKS * self.week if self.queues else self.record.duration


def _week(record: FailureRecord) -> float:
    longest, seconds = record.duration / _FEWEST_WEEKS, record.unit_seconds
    return min(SECONDS_IN["weeks"] / seconds, longest) if seconds else longest


def _near_recent_rate(paths: RatePaths, week: float, constants: Constants) -> RatePaths:
    """With the median path drawn towards a moving average of the rate, on a log scale."""
    record, memory = paths.record, constants.arrival_memory * week
    middles = record.ends - record.lengths / 2 * (record.kind == "counts")
    found = record.counts @ 2 ** ((middles - record.duration) / memory) + 0.5
    time = (1 - 2 ** (-paths.span / memory)) * memory / np.log(2)
    gap = np.log(found * paths.span / time) - paths.median.log_rates
    return replace(paths, log_rates=paths.log_rates + constants.recent_weight * gap)


def _mix(history: History, rng: Random) -> Floats:
    """A Dirichlet distribution about the recent mix, with Jeffreys's prior."""
    if len(history.found) == 1:
        return np.ones((1, FUTURES))
    duration = history.record.duration
    recent = [
        each.counts @ 2 ** (((each.starts + each.ends) / 2 / duration - 1) / _MIX_MEMORY)
        for each in history.found
    ]
    return floats(rng.dirichlet(floats(recent) + 0.5, FUTURES).T)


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
