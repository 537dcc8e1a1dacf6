"""The Cramér-von Mises test of a power-law process."""

import math
from functools import lru_cache

import numpy as np

from analysis.arrays import Floats, floats
from analysis.evaluation.significance import FitTest

_DRAWS = 40_000
_SETTLED = 100
"""Beyond this many failures, the statistic's distribution no longer changes."""


def cramer_von_mises(shares: Floats) -> FitTest:
    """`shares` are the rising failure times over the duration, without one that ended the test."""
    statistic = float(_statistic(np.log(shares)))
    chance = _chance_statistics(min(shares.size, _SETTLED))
    as_high = chance.size - np.searchsorted(chance, statistic)
    return FitTest(statistic, math.log((1 + as_high) / (1 + chance.size)))


def _statistic(log_shares: Floats) -> Floats:
    count = log_shares.shape[-1]
    unbiased_beta = (count - 1) / -log_shares.sum(axis=-1, keepdims=True)
    misses = np.exp(unbiased_beta * log_shares) - (np.arange(count) + 0.5) / count
    return floats(1 / (12 * count) + (misses**2).sum(axis=-1))


@lru_cache(maxsize=8)
def _chance_statistics(count: int) -> Floats:
    """Sorted. They do not depend on beta, so uniform times serve for any."""
    log_shares = -np.random.default_rng(count).standard_exponential((_DRAWS, count))
    return np.sort(_statistic(np.sort(log_shares, axis=1)))
