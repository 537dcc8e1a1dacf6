"""Random counts by inversion, so that the same uniforms serve every what-if."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, floats, quiet
from analysis.core.conditional import Random

_SKEWED_BELOW = 4.0
"""Under this mean, in units of the dispersion, a count is summed exactly."""
_LONG_SUM = 12.0
"""Beyond this mean it is summed only if its mode is 0, as the sum takes long."""
_ALL_OR_NONE = 100.0


@dataclass(frozen=True, eq=False)
class Luck:
    """Uniform draws with a row for each future, and their normal quantiles."""

    uniform: Floats
    normal: Floats

    @classmethod
    def draw(cls, rng: Random, futures: int, columns: int = 1) -> Luck:
        """Each column is stratified: a Latin hypercube."""
        ranks = rng.permuted(np.repeat(np.arange(futures)[:, None], columns, axis=1), axis=0)
        shares = (np.arange(futures) + 0.5) / futures
        return cls(shares[ranks], scipy.special.ndtri(shares)[ranks])


@quiet
def count_at(mean: Floats, dispersion: Floats | float, luck: Luck) -> Floats:
    """Quantiles of counts whose variance is `dispersion` times their mean.

    They are binomial below 1, Poisson at 1 and negative binomial above. Small counts are summed by
    Panjer's recursion. Large ones come from Wilson and Hilferty's approximation to the shifted
    gamma distribution with the same three moments.
    """
    ratio = np.broadcast_to(dispersion, mean.shape)
    small = mean < np.minimum(_SKEWED_BELOW * ratio, np.maximum(_LONG_SUM, ratio))
    if small.all():
        counts = np.zeros(mean.shape)
    else:
        deviation = np.sqrt(mean * ratio)
        skew = (ratio / 3 - 1 / 6) / deviation
        shifted = luck.normal - skew
        bend = skew * shifted
        counts = np.rint(mean + deviation * shifted * (1 + bend * (1 + bend / 3)))
        counts = np.fmax(counts, 0.0) * ~small
    # A count is 0 with a chance of at least 1 - mean, so most small ones need no sum.
    places = np.flatnonzero(small & (luck.uniform + mean > 1))
    uniform = np.broadcast_to(luck.uniform, mean.shape)
    counts.put(places, _summed(*(each.ravel()[places] for each in (mean, ratio, uniform))))
    return floats(counts)


def _summed(mean: Floats, ratio: Floats, uniform: Floats) -> Floats:
    ratio = np.where(np.abs(ratio - 1) < 1e-9, 1 + 1e-9, ratio)
    chance = np.exp(-mean * np.log(ratio) / (ratio - 1))
    slope, rise, left = 1 - 1 / ratio, mean / ratio, uniform - chance
    counts, places, count = np.zeros(mean.size), np.arange(mean.size), 0
    while places.size:
        passed = np.zeros(places.size)
        for _ in range(2 + count // 2):
            count += 1
            chance *= rise
            chance /= count
            # A binomial with a fractional number of trials runs out of terms before they add to 1.
            going = (left > 0) & (chance > 0)
            passed += going
            left -= chance
            left *= going
            rise += slope
        counts[places] += passed
        kept = np.flatnonzero(left > 0)
        chance, slope, rise, left = (each[kept] for each in (chance, slope, rise, left))
        places = places[kept]
    return counts


@quiet
def some_of(counts: Floats, share: Floats, luck: Luck) -> Floats:
    """Binomial quantiles. The rarer outcome is drawn, which is quicker and more accurate."""
    most, rare = share > 0.5, np.minimum(share, 1 - share)
    drawn = np.minimum(count_at(counts * rare, 1 - rare, luck), counts)
    return floats(np.where(most, counts - drawn, drawn))


@quiet
def bursty_share(part: Floats, mean: Floats, dispersion: Floats, luck: Luck) -> Floats:
    """The share of a negative binomial count's rate that falls in a part of its time.

    It has a beta distribution, whose quantiles are slow. This probit-normal one has the same mean,
    and about the same variance.
    """
    middle = scipy.special.ndtri(part)
    variance = part * (1 - part) * (dispersion - 1) / mean
    spread = np.nan_to_num(np.sqrt(2 * np.pi * variance * np.exp(middle**2))).clip(max=_ALL_OR_NONE)
    return floats(scipy.special.ndtr(middle * np.hypot(1, spread) + spread * luck.normal))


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
        chances = chances * among
        size, mean = total(floats(among)), total(chances)
        dispersion = np.fmax(1 - total(chances**2) / mean, 0.5)
        return size, np.minimum(count_at(mean, dispersion, luck), size)

    likely, gone = exceptions(staying > 0.5, 1 - staying, luck[0])
    return likely - gone + exceptions(staying <= 0.5, staying, luck[1])[1]
