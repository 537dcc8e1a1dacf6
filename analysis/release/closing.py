"""The hazard of closing by a bug's age: piecewise constant, with open bugs censored.

Recent weeks count most. A band of age with few closings leans on a fitted power of age, and a
severity with few leans on the others. Time is in weeks.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.release.constants import Constants
from analysis.release.weeks import WEEKS_BACK, log_variance, recency

_EDGES = np.append(0.0, 2.0 ** np.arange(-3, 9))
_MIDDLES = np.append(_EDGES[1] / 2, _EDGES[1:] * 2**0.5)
_POWERS, _POWER_SPREAD = np.linspace(-0.5, 2.0, 26), 0.4
_PRIOR_CLOSINGS = 4.0
"""The closings at which a band, a severity or the last weeks count as much as the rest."""
_LAST_WEEKS = 2.0
_TIE = 1e-9
"""A time on an edge falls on the same side of it in any unit."""


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """When each bug was opened and closed; at infinity, if it is open."""

    opened: Floats
    closed: Floats

    def in_units_of(self, length: float) -> Lifetimes:
        return Lifetimes(self.opened / length, self.closed / length)


@dataclass(frozen=True, eq=False)
class Hazard:
    rates: Floats
    """In each band of age."""
    doubt: float = 0.0
    """The standard error of its log, beyond what all severities share."""

    def cumulative(self, ages: Floats) -> Floats:
        totals = np.append(0.0, np.cumsum(self.rates[:-1] * np.diff(_EDGES)))
        beyond = self.rates[-1] * np.maximum(ages - _EDGES[-1], 0.0)
        return floats(np.interp(ages, _EDGES, totals) + beyond)


@dataclass(frozen=True, eq=False)
class Closing:
    hazards: list[Hazard]
    """For each severity, at the median pace."""
    spread: float
    """The standard deviation of the log of the pace to come, which all severities share."""


def fit_closing(severities: Sequence[Lifetimes], now: float, constants: Constants) -> Closing:
    # The axes are severity, band of age, and weeks back.
    closings = floats([_closings(each, now) for each in severities])
    exposure = floats([_exposure(each, now) for each in severities])
    weights, lately = recency(constants.memory), recency(_LAST_WEEKS)
    rates = _severity_rates(closings @ weights, exposure @ weights, constants.ageing)

    seen, expected = closings.sum(axis=(0, 1)), np.einsum("sbw,sb->w", exposure, rates)
    last_pace = (seen @ lately + _PRIOR_CLOSINGS) / (expected @ lately + _PRIOR_CLOSINGS)
    variance = log_variance(seen, expected, weights)
    # Mass closings raise the mean pace above the median.
    pace = last_pace**constants.momentum * np.exp(-variance / 2)

    evidence = closings.sum(axis=1) @ weights
    shared_error = 1 / (evidence.sum() + 0.5)
    own_errors = np.maximum(1 / (evidence + 1) - shared_error, 0.0)
    return Closing(
        [Hazard(pace * own, error**0.5) for own, error in zip(rates, own_errors, strict=True)],
        float(np.sqrt(variance + shared_error)),
    )


def paired(lives: Lifetimes, edges: Floats, ageing: float) -> Lifetimes:
    """Likely lifetimes where only the number closed between the `edges` is known.

    Each interval's closings go to bugs then open, by a race of exponential clocks whose hazard
    falls with age as it usually does.
    """
    shape, rng = Hazard(_MIDDLES**-ageing), np.random.default_rng(0)
    ages = np.append(_EDGES, 1e3 * _EDGES[-1])
    totals, closed = shape.cumulative(ages), np.full(lives.opened.size, np.inf)
    found = np.searchsorted(lives.opened, edges[1:], "right")
    closings = np.diff(np.searchsorted(np.sort(lives.closed), edges[1:], "right"), prepend=0)
    for start, end, so_far, count in zip(edges, edges[1:], found, closings, strict=False):
        if not count:
            continue
        waiting = np.flatnonzero(np.isinf(closed[:so_far]))
        opened = lives.opened[waiting]
        before = shape.cumulative(start - opened)
        exposed = np.maximum(shape.cumulative(end - opened) - before, _TIE)
        clocks = rng.exponential(size=waiting.size) / exposed
        first = np.argsort(clocks)[:count]
        reached = before[first] + exposed[first] * clocks[first] / clocks[first[-1]]
        closed[waiting[first]] = np.minimum(opened[first] + np.interp(reached, totals, ages), end)
    return Lifetimes(lives.opened, closed)


def _closings(lives: Lifetimes, now: float) -> Floats:
    """By band of age and weeks back. What came before the record's start is left out."""
    back = now - lives.closed + _TIE
    seen = np.isfinite(lives.closed) & (lives.closed >= 0) & (back < WEEKS_BACK.size)
    bands = np.searchsorted(_EDGES, (lives.closed - lives.opened)[seen] + _TIE, "right") - 1
    cells = bands * WEEKS_BACK.size + back[seen].astype(np.int64)
    return floats(np.bincount(cells, None, _EDGES.size * WEEKS_BACK.size)).reshape(_EDGES.size, -1)


def _exposure(lives: Lifetimes, now: float) -> Floats:
    """The time that bugs were open, by band of age and weeks back."""

    def time_since(times: Floats) -> Floats:
        back = np.clip(now - times, 0.0, min(now, WEEKS_BACK.size))
        week, size = back.astype(np.int64), WEEKS_BACK.size + 1
        whole_weeks = times.size - np.cumsum(np.bincount(week, None, size))
        return floats(whole_weeks + np.bincount(week, back - week, size))[:-1]

    since = [time_since(np.minimum(lives.opened + age, lives.closed)) for age in _EDGES]
    return np.maximum(-np.diff([*since, time_since(lives.closed)], axis=0), 0.0)


def _severity_rates(closings: Floats, exposure: Floats, ageing: float) -> Floats:
    """A row for each severity. The power of age is fitted within severities, since a mixture of
    quick and slow ones would pass for ageing."""
    exposure = exposure + _TIE
    shapes, totals = _MIDDLES ** -_POWERS[:, None], closings.sum(axis=1)
    log_likelihood = np.log(shapes) @ closings.sum(axis=0) - np.log(shapes @ exposure.T) @ totals
    log_prior = -(((_POWERS - ageing) / _POWER_SPREAD) ** 2) / 2
    shape = _MIDDLES ** -(scipy.special.softmax(log_likelihood + log_prior) @ _POWERS)

    def shrunk(closings: Floats, exposure: Floats, prior: Floats, weight: float) -> Floats:
        return floats((closings + weight) / (exposure + weight / prior))

    at_risk = exposure @ shape
    levels = shrunk(totals, at_risk, (totals.sum() + 0.5) / at_risk.sum(), 1.0)
    bands = shrunk(closings.sum(axis=0), levels @ exposure, shape, _PRIOR_CLOSINGS)
    common = floats(np.outer(levels, bands))
    return shrunk(closings, exposure, common, _PRIOR_CLOSINGS) if len(levels) > 1 else common
