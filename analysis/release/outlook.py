"""What the data say of the time ahead: the fits and random draws that every question reuses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.core.conditional import Random
from analysis.data.quantities import SECONDS_IN
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.forecasting.auto.paths import RatePaths
from analysis.forecasting.auto.rates import rate_paths
from analysis.release.closing import Hazard, Lifetimes, fit_hazards
from analysis.release.constants import LEARNED, Constants
from analysis.release.counts import Luck
from analysis.release.history import History

FUTURES = 2000
STEPS_TO_THE_DAY, STEPS_BEYOND = 12, 12
_PACES = 40
"""Futures share this many paces of closing, so that survival is worked out once for each."""
_COHORTS = 32
_USUAL_WEEKS = 26
"""What a record with no calendar unit is taken to last."""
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
    """A row for each future."""
    week: float
    """On the record's clock."""
    mix: Floats
    """Each severity's share (rows) of the failures to come, in each future."""
    queues: list[Queue]
    """One for each of `history.closed`."""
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
        if not (record.failures and record.duration):
            raise InputError(
                "Nothing can be forecast yet: the data need at least one failure, and must cover "
                "some time."
            )
        history = History.of(record)
        share = constants.decline_share if history.closed else 1.0
        paths = rate_paths(record, earlier, count=FUTURES, decline_share=share)
        return cls.drawn(history, paths, seed, constants)

    @classmethod
    def drawn(
        cls, history: History, paths: RatePaths, seed: int = 0, constants: Constants = LEARNED
    ) -> Outlook:
        """With given paths of the failure rate, lowest first."""
        rng, week = np.random.default_rng(seed), _week(history.record)
        steps = STEPS_TO_THE_DAY + STEPS_BEYOND
        arrival_luck = [Luck.draw(rng, FUTURES, steps) for _ in history.found]
        timing_luck = [Luck.draw(rng, FUTURES) for _ in history.found]
        mix = _mix(history, rng)
        queues = _queues(history, week, rng, constants) if history.closed else []
        return cls(history, paths, week, mix, queues, arrival_luck, timing_luck)

    @property
    def record(self) -> FailureRecord:
        return self.history.record

    @property
    def reach(self) -> float:
        """How far ahead back-tests have checked the chances."""
        return self.record.duration


def _week(record: FailureRecord) -> float:
    if record.unit in SECONDS_IN:
        return SECONDS_IN["weeks"] / SECONDS_IN[record.unit]
    return record.duration / _USUAL_WEEKS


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
    lifetimes = [each.in_units_of(week) for each in history.lifetimes]
    common, hazards = fit_hazards(lifetimes, now, constants)
    shared_spread = np.hypot(constants.pace_spread, common.doubt)
    shared = shared_spread * Luck.draw(rng, FUTURES).normal[:, 0]
    levels = scipy.special.ndtri((np.arange(_PACES) + 0.5) / _PACES)
    queues = []
    for lives, hazard in zip(lifetimes, hazards, strict=True):
        log_paces = shared + hazard.doubt * Luck.draw(rng, FUTURES).normal[:, 0]
        paces = np.exp(np.hypot(shared_spread, hazard.doubt) * levels)
        futures = np.argsort(log_paces).reshape(_PACES, -1)
        luck = Luck.draw(rng, FUTURES), Luck.draw(rng, FUTURES)
        queues.append(Queue(hazard, *_cohorts(lives, now), paces, futures, luck))
    return queues


def _cohorts(lives: Lifetimes, now: float) -> tuple[Floats, Floats]:
    """The open bugs in a few groups of like age: the mean ages, and whole numbers of bugs."""
    still_open = np.isinf(lives.closed)
    ages, bugs = now - lives.opened[still_open], lives.bugs[still_open]
    groups = np.searchsorted(np.geomspace(0.1, 500, _COHORTS - 1), ages)
    sizes = np.bincount(groups, bugs, _COHORTS)
    whole = np.diff(np.rint(np.cumsum(sizes)), prepend=0.0)
    kept = whole > 0
    return np.bincount(groups, bugs * ages, _COHORTS)[kept] / sizes[kept], whole[kept]
