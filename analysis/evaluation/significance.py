"""The Kolmogorov-Smirnov and chi-square tests."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, floats

SMALLEST_CELL = 5.0
_LONG_CELLS = 10
_ROUNDING = 1e-7


@dataclass(frozen=True)
class FitTest:
    statistic: float = math.nan
    log_p: float = math.nan
    """Kept as a logarithm, so that fits too poor for a p-value can still be told apart."""
    degrees: int | None = None
    """Of freedom; chi-square only."""

    @property
    def p_value(self) -> float:
        return math.exp(self.log_p)

    def rejects(self, significance: float) -> bool | None:
        """None when the test cannot be made."""
        return None if math.isnan(self.log_p) else self.p_value < significance


def ks_distance(values: Floats) -> Floats:
    """The two-sided distance from the uniform distribution, along the last axis."""
    count = values.shape[-1]
    above = np.arange(1, count + 1) / count - np.sort(values, axis=-1)
    return floats(np.maximum(above.max(axis=-1), 1 / count - above.min(axis=-1)))


def ks_test(values: Floats) -> FitTest:
    distance = float(ks_distance(values))
    p_value = float(scipy.special.kolmogorov(distance * _ks_scale(values.size)))
    return FitTest(distance, math.log(p_value) if p_value != 0 else -math.inf)


def ks_threshold(count: int, significance: float) -> float:
    """The distance beyond which `count` values are significantly far from uniform."""
    return float(scipy.special.kolmogi(significance)) / _ks_scale(count)


def _ks_scale(count: int) -> float:
    """Stephens's (1970) correction, which makes the limiting distribution serve small samples."""
    return math.sqrt(count) + 0.12 + 0.11 / math.sqrt(count)


def chi_square_test(
    observed: Floats, expected: Floats, parameters: int, dispersion: float = 0.0
) -> FitTest:
    if np.isnan(expected).any():
        return FitTest()
    # From one interval to the next, the estimate of d would hide a wrong curve as scatter.
    # Ten long cells show it, and leave the scatter within them to pay for that estimate.
    smallest = max(SMALLEST_CELL, min(dispersion, 1.0) * float(observed.sum()) / _LONG_CELLS)
    cells = _pooled_cells(observed, expected, smallest)
    statistic = sum(
        (seen - due) * (seen - due) / due if 0 < due < math.inf else math.inf for seen, due in cells
    )
    statistic /= 1 + dispersion
    degrees = len(cells) - 1 - parameters
    if degrees < 1:
        return FitTest(statistic, degrees=0)
    return FitTest(statistic, _log_chi_square_tail(statistic, degrees), degrees)


def _pooled_cells(observed: Floats, expected: Floats, smallest: float) -> list[tuple[float, float]]:
    cells = []
    seen = due = 0.0
    for count, mean in zip(observed.tolist(), expected.tolist(), strict=True):
        seen, due = seen + count, due + mean
        if due >= smallest * (1 - _ROUNDING):
            cells.append((seen, due))
            seen = due = 0.0
    # A last stretch in which nothing was expected and nothing came is no evidence either way.
    if seen > 0 or due > _ROUNDING:
        cells.append((seen, due))
    return cells


def _log_chi_square_tail(statistic: float, degrees: int) -> float:
    shape, x = degrees / 2, statistic / 2
    if math.isinf(x):
        return -math.inf
    tail = float(scipy.special.gammaincc(shape, x))
    if tail > 1e-300:
        return math.log(tail)
    return shape * math.log(x) - x - math.lgamma(shape) - math.log(x - shape + 1)
