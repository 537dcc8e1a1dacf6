"""What a model said of each point, scored against what happened."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats, quiet
from analysis.core.distributions import CountDistribution, Distribution
from analysis.data.record import FailureRecord

_FAR_TAIL = 1e-8
_TAIL_TERMS = 20


@dataclass(frozen=True, eq=False)
class Predictions:
    """One value per point of the record: index i is about point i + 1. NaN where none was made."""

    log_density: Floats
    """Of the gap that happened; for counts, the log probability. Minus infinity: impossible."""
    u: Floats
    """The predictive CDF at the gap that happened; for counts, the mid-probability."""
    log_survival: Floats
    """ln(1 - u), which stays exact where u rounds to 1."""
    centre: Floats
    """The median gap, infinite if the next failure may well never come; or the expected count."""

    @classmethod
    def none(cls, points: int) -> Predictions:
        return cls(*np.full((len(fields(cls)), points), np.nan))

    @cached_property
    def made(self) -> Bools:
        return ~(np.isnan(self.log_density) | np.isnan(self.u))


@quiet
def score(
    distribution: Distribution, record: FailureRecord, index: Ints, usable: Bools | bool = True
) -> Predictions:
    """Compare a batch of distributions, one for each point at `index`, with what happened."""
    if isinstance(distribution, CountDistribution):
        counts = record.counts[index]
        u = distribution.mid_probability(counts)
        log_survival = _log_mid_survival(distribution, counts, u)
        scored = distribution.log_probability(counts), u, log_survival, distribution.mean
    else:
        gaps = record.lengths[index]
        hazard = distribution.cumulative_hazard(gaps)
        log_density = np.where(hazard == np.inf, -np.inf, distribution.log_hazard(gaps) - hazard)
        scored = log_density, -np.expm1(-hazard), -hazard, distribution.quantile(0.5)
    table = np.full((len(scored), record.points), np.nan)
    for row, values in zip(table, scored, strict=True):
        row[index] = np.where(usable, values, np.nan)
    table.flags.writeable = False
    return Predictions(*table)


def _log_mid_survival(distribution: CountDistribution, counts: Floats, u: Floats) -> Floats:
    far = 1 - u < _FAR_TAIL
    if not far.any():
        return floats(np.log1p(-u))
    # Where 1 - u is lost to rounding, add up the tail itself, and end with a geometric series.
    first = distribution.log_probability(counts)
    before, term, total = np.ones_like(u), np.ones_like(u), np.full_like(u, 0.5)
    for step in range(1, _TAIL_TERMS):
        before, term = term, np.exp(distribution.log_probability(counts + step) - first)
        total += term
    total += np.where(term < before, term**2 / (before - term), 0.0)
    tail = np.where(np.isfinite(first), first + np.log(total), -np.inf)
    return floats(np.where(far, tail, np.log1p(-u)))
