"""The random counts against SciPy's distributions and plain convolution."""

from functools import reduce

import numpy as np
import pytest
from scipy import stats

from analysis.release.counts import Luck, count_at, some_of, survivors

DRAWS = 20_000


def luck(seed=0):
    return Luck.draw(np.random.default_rng(seed), DRAWS)


def largest_gap(counts, cdf):
    values = np.arange(counts.max() + 1)
    return np.abs(
        np.searchsorted(np.sort(counts.ravel()), values, "right") / DRAWS - cdf(values)
    ).max()


@pytest.mark.parametrize("mean", [0.01, 0.7, 3.9, 4.1, 12.5, 31, 5000])
@pytest.mark.parametrize("dispersion", [1, 1.3, 5, 30])
def test_counts_follow_the_poisson_and_negative_binomial_distributions(mean, dispersion):
    exact = stats.poisson(mean)
    if dispersion > 1:
        exact = stats.nbinom(mean / (dispersion - 1), 1 / dispersion)
    counts = count_at(np.full((DRAWS, 1), float(mean)), dispersion, luck())
    assert largest_gap(counts, exact.cdf) < (0.012 if mean > 4 else 1e-4)


@pytest.mark.parametrize("trials", [0, 1, 3, 7, 40, 900])
@pytest.mark.parametrize("share", [0, 0.02, 0.4, 0.5, 0.93, 1])
def test_thinning_is_binomial(trials, share):
    counts = some_of(np.full((DRAWS, 1), float(trials)), np.array(float(share)), luck())
    assert largest_gap(counts, stats.binom(trials, share).cdf) < 0.012
    assert 0 <= counts.min() <= counts.max() <= trials


@pytest.mark.parametrize(
    "chances", [[0.95, 0.1], [1, 1, 0.3], [0.6, 0.5, 0.45, 0.02], np.linspace(0, 1, 60)]
)
def test_survivors_with_unlike_chances_follow_their_convolution(chances):
    exact = np.cumsum(reduce(np.convolve, [[1 - each, each] for each in chances]))
    staying = np.array(chances, float)[:, None]
    counts = survivors(np.ones((DRAWS, len(chances))), staying, (luck(1), luck(2)))
    assert largest_gap(counts, lambda values: exact[values.astype(int)]) < 0.012
