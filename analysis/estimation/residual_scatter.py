"""Whether counts scatter about their fitted means by more than Poisson counts would."""

import numpy as np
import scipy

from analysis.arrays import Floats

SIGNIFICANCE = 0.05


def excess_scatter(counts: Floats, means: Floats, parameters: int) -> float:
    """Pearson's estimate of variance over mean where it is significantly above 1, or else 1.

    Neighbours are pooled until each cell expects a failure, or one stray failure would decide.
    """
    cell = np.floor(np.cumsum(np.minimum(means[::-1], 1.0)) - 1e-9)
    cell = np.minimum(cell, max(cell[-1] - 1, 0)).astype(np.int64).clip(0)
    observed, expected = np.bincount(cell, counts[::-1]), np.bincount(cell, means[::-1])
    freedom = observed.size - parameters
    if freedom < 1:
        return 1.0
    statistic = float(((observed - expected) ** 2 / expected).sum())
    significant = scipy.special.chdtrc(freedom, statistic) < SIGNIFICANCE
    return statistic / freedom if significant else 1.0
