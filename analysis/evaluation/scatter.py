"""How much more the data scatter than a Poisson process would, whatever its curve."""

import numpy as np
import scipy

from analysis.arrays import Floats, quiet
from analysis.data.record import FailureRecord


@quiet
def variance_ratio(record: FailureRecord, expected: Floats) -> float:
    """Variance over Poisson variance, from neighbouring points so that slow misfit stays out."""
    if record.kind == "times":
        ratio = np.sum(np.diff(expected) ** 2) / (2 * (expected.size - 1) * expected.mean() ** 2)
    else:
        ratio = ratio_of_counts(record.counts, expected + 1e-9)
    return float(ratio) if 1 < ratio < np.inf else 1.0


@quiet
def ratio_of_counts(counts: Floats, means: Floats) -> float:
    """With no floor of 1, and NaN for no failures. The means matter only up to a factor."""
    pairs = means[1:] + means[:-1]
    squares = means[1:] * means[:-1] / pairs * np.diff(counts / means) ** 2
    return float(squares.sum() / np.sum((counts[1:] + counts[:-1]) / pairs))


def clear_variance_ratio(record: FailureRecord, expected: Floats, significance: float) -> float:
    """The same, or 1 where chance could explain it."""
    ratio = variance_ratio(record, expected)
    # Neighbouring differences overlap, which leaves them two thirds of their degrees of freedom.
    degrees = 2 / 3 * np.minimum(expected[1:] + expected[:-1], 1.0).sum()
    return ratio if scipy.special.chdtrc(degrees, degrees * ratio) < significance else 1.0
