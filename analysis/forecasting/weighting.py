"""Sums and weights over the past. Column j of a result depends only on the columns before j."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats, quiet

_WORST_REGRET = 8.0
"""The most log score that one point can cost a forecaster, so that a bad miss is not for ever."""


@dataclass(frozen=True)
class Tuning:
    """The constants of recalibration that were chosen on data."""

    memory: float = 0.99
    """The discount, per point, of past scores and of the evidence for a recalibration."""
    short_memory: float = 0.3
    """The same for a second recalibration, which follows bursts and lulls."""
    learning_rate: float = 0.5
    """The power to which likelihoods are raised to weigh raw and recalibrated forms."""
    recent_share: float = 0.05
    """The share of the duration of counts that sets its level when it looks far ahead."""
    times_drift: float = 0.15
    counts_drift: float = 0.7
    """How far the future rate may stray from its forecast, as a coefficient of variation, when
    the data are far more scattered than a Poisson process. Counts tend to be kept in calendar
    time, in which the effort of testing varies."""


TUNING = Tuning()


def discounted_past(values: Floats, discount: float) -> Floats:
    """The discounted sum before each column, and after the last: one column more than given."""
    sums = np.concatenate((np.zeros((*values.shape[:-1], 1)), values), axis=-1)
    reach = 1
    while reach < sums.shape[-1] and discount**reach > 1e-17:
        sums[..., reach:] += discount**reach * sums[..., :-reach]
        reach *= 2
    return sums


def recent_past(values: Floats, window: int) -> Floats:
    """Likewise, the plain sum of the last `window` columns."""
    sums = np.cumsum(np.concatenate((np.zeros((len(values), 1)), values), axis=1), axis=1)
    sums[:, window:] = sums[:, window:] - sums[:, :-window]
    return sums


@quiet
def regrets(log_scores: Floats, worst: float = _WORST_REGRET) -> Floats:
    """Each row's log score less the best, which frees it of the time unit."""
    behind = log_scores - np.fmax.reduce(log_scores, axis=0)
    return floats(np.fmax(behind, -worst))


def softmax(log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max(axis=0))
    return floats(weights / weights.sum(axis=0))
