"""Random counts by inversion, so that the same uniforms serve every what-if."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, floats, quiet
from analysis.core.conditional import Random

_EXACT_BELOW = 6.0
"""Under this mean, in units of the dispersion, a count is too skewed for an approximation."""
_LARGEST_SUMMED = 200.0


@dataclass(frozen=True, eq=False)
class Luck:
    """Uniform draws with a row for each future, and their normal quantiles."""

    uniform: Floats
    normal: Floats

    @classmethod
    def draw(cls, rng: Random, futures: int, columns: int = 1) -> Luck:
        """Each column is stratified: a Latin hypercube."""
        ranks = rng.permuted(np.tile(np.arange(futures), (columns, 1)), axis=1).T
        shares = (np.arange(futures) + 0.5) / futures
        return cls(shares[ranks], scipy.special.ndtri(shares)[ranks])


@quiet
def count_at(mean: Floats, dispersion: Floats | float, luck: Luck) -> Floats:
    """Quantiles of counts whose variance is `dispersion` times their mean.

    They are binomial below 1, Poisson at 1 and negative binomial above. Small counts are summed by
    Panjer's recursion, and large ones come from the Cornish-Fisher expansion.
    """
    mean, ratio, uniform, normal = np.broadcast_arrays(mean, dispersion, luck.uniform, luck.normal)
    counts = np.zeros(mean.shape)
    small = mean < np.minimum(_EXACT_BELOW * ratio, _LARGEST_SUMMED)
    large = ~small
    z, wide = normal[large], ratio[large]
    skew = (2 * wide - 1) * (z * z - 1) / 6
    counts[large] = np.maximum(np.rint(mean[large] + np.sqrt(mean[large] * wide) * z + skew), 0.0)
    # A count is 0 with a chance of at least 1 - mean, so most small ones need no sum.
    summed = small & (uniform > 1 - mean)
    counts[summed] = _summed(mean[summed], ratio[summed], uniform[summed])
    return counts


def _summed(mean: Floats, ratio: Floats, uniform: Floats) -> Floats:
    ratio = np.where(np.abs(ratio - 1) < 1e-9, 1 + 1e-9, ratio)
    chance = np.exp(-mean * np.log(ratio) / (ratio - 1))
    slope, offset = 1 - 1 / ratio, mean / ratio
    counts, places, left = np.zeros(mean.size), np.arange(mean.size), uniform - chance
    count = 0
    while (going := np.flatnonzero((left > 0) & (chance > 0))).size:
        places, slope, offset = places[going], slope[going], offset[going]
        chance = chance[going] * (slope * count + offset) / (count + 1)
        left = left[going] - chance
        count += 1
        counts[places] = count - (chance <= 0)
    return counts


@quiet
def some_of(counts: Floats, share: Floats, luck: Luck) -> Floats:
    """Binomial quantiles. The rarer outcome is drawn, which is quicker and more accurate."""
    most, rare = share > 0.5, np.minimum(share, 1 - share)
    drawn = np.minimum(count_at(counts * rare, 1 - rare, luck), counts)
    return floats(np.where(most, counts - drawn, drawn))


@quiet
def survivors(cohorts: Floats, staying: Floats, luck: tuple[Luck, Luck]) -> Floats:
    """How many of the cohorts (..., future, cohort) stay, given each bug's chance of staying
    (..., cohort, date). The result is (future, date).

    The sum of unlike chances is drawn as two binomials with its mean and variance: the unlikely
    that stay, and the likely that go. One binomial would misjudge the chance that none is left.
    """

    def total(values: Floats) -> Floats:
        return floats((cohorts @ values).reshape(-1, values.shape[-1]))

    def exceptions(among: Bools, chances: Floats, luck: Luck) -> tuple[Floats, Floats]:
        size, mean = total(floats(among)), total(chances * among)
        dispersion = np.fmax(1 - total(chances**2 * among) / mean, 0.5)
        return size, np.minimum(count_at(mean, dispersion, luck), size)

    likely, gone = exceptions(staying > 0.5, 1 - staying, luck[0])
    return likely - gone + exceptions(staying <= 0.5, staying, luck[1])[1]
