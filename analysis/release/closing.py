"""The hazard of closing by a bug's age: piecewise constant, with open bugs censored.

Recent time counts most. Bands with few closings lean on a power of age, and a severity with few
leans on the others. Time is in weeks.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats
from analysis.release.constants import Constants

_EDGES = np.append(0.0, 2.0 ** np.arange(-3, 9))
_WIDTHS = np.append(np.diff(_EDGES), np.inf)
_MIDDLES = np.append(_EDGES[1] / 2, _EDGES[1:] * 2**0.5)
_SEVERITY_PRIOR = 2.0
"""The closings at which a severity's own pace counts as much as the common one."""


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """Groups of bugs that were opened together and closed together; at infinity, if still open."""

    opened: Floats
    closed: Floats
    bugs: Floats

    def in_units_of(self, length: float) -> Lifetimes:
        return Lifetimes(self.opened / length, self.closed / length, self.bugs)


@dataclass(frozen=True, eq=False)
class Hazard:
    rates: Floats
    """In each band of age."""
    doubt: float
    """The standard error of its log, beyond what all severities share."""

    def cumulative(self, ages: Floats) -> Floats:
        totals = np.append(0.0, np.cumsum(self.rates[:-1] * _WIDTHS[:-1]))
        beyond = self.rates[-1] * np.maximum(ages - _EDGES[-1], 0.0)
        return floats(np.interp(ages, _EDGES, totals) + beyond)


def fit_hazards(
    severities: Sequence[Lifetimes], now: float, constants: Constants
) -> tuple[Hazard, list[Hazard]]:
    """The hazard of all bugs, and that of each severity."""
    tables = floats([_experience(each, now, constants.half_life) for each in severities])
    closings, exposure = tables.sum(axis=0)
    shape = _MIDDLES**-constants.ageing
    prior = shape * (closings.sum() + 0.5) / max(exposure @ shape, 1e-9)
    strength = constants.band_prior
    rates = (closings + strength) / (exposure + strength / prior)
    common = Hazard(rates, (closings.sum() + 0.5) ** -0.5)
    if len(severities) == 1:
        return common, [Hazard(rates, 0.0)]
    hazards = []
    for own_closings, own_exposure in tables:
        evidence = own_closings.sum() + _SEVERITY_PRIOR
        scaled = rates * evidence / (own_exposure @ rates + _SEVERITY_PRIOR)
        own = (own_closings + strength) / (own_exposure + strength / scaled)
        hazards.append(Hazard(own, evidence**-0.5))
    return common, hazards


def _experience(lives: Lifetimes, now: float, half_life: float) -> tuple[Floats, Floats]:
    """The closings in each band and the time that bugs spent in it, weighted by recency."""
    decay = np.log(2) / half_life
    left = np.minimum(lives.closed, now)
    ages, was_closed = left - lives.opened, np.isfinite(lives.closed)
    bands = np.searchsorted(_EDGES, ages * (1 + 1e-9), "right") - 1
    weights = lives.bugs * np.exp(decay * (left - now))
    closings = np.bincount(bands, weights * was_closed, _EDGES.size)
    reached = weights[:, None] * np.exp(decay * np.minimum(_EDGES - ages[:, None], 0.0))
    return floats(closings), np.diff(np.append(reached.sum(axis=0), weights.sum())) / decay
