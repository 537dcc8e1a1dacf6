"""Bounds on the MTBF of a power-law process, as (low, high) multiples of its estimate."""

import math
from collections.abc import Callable

import numpy as np
import scipy

from analysis.arrays import Floats, quiet

_NORMAL_SCORES = np.linspace(-7.0, 7.0, 281)


def failure_terminated(failures: int, level: float) -> tuple[float, float]:
    """Crow's: N^2 times estimate over truth is a product of two independent gamma variables."""
    weights = np.exp(-(_NORMAL_SCORES**2) / 2)
    second = scipy.special.gammaincinv(failures, scipy.special.ndtr(_NORMAL_SCORES))

    def chance_below(y: float) -> float:
        return float(np.average(scipy.special.gammainc(failures - 1, y / second), weights=weights))

    tail = (1 - level) / 2
    return _multiple(chance_below, 1 - tail, failures), _multiple(chance_below, tail, failures)


def time_terminated(failures: int, level: float) -> tuple[float, float]:
    """Crow's, from the distribution of the number of failures given the sum of their log times."""
    counts = np.arange(1.0, 2 * failures * math.exp(_reach(failures) / 2) + 50)
    log_divisors = scipy.special.gammaln(counts + 1) + scipy.special.gammaln(counts)

    def chance_above(count: int) -> Callable[[float], float]:
        return lambda y: scipy.special.softmax(counts * math.log(y) - log_divisors)[count:].sum()

    tail = (1 - level) / 2
    return (
        _multiple(chance_above(failures), 1 - tail, failures),
        _multiple(chance_above(failures - 1), tail, failures),
    )


@quiet
def grouped(shares: Floats, failures: float, level: float) -> tuple[float, float]:
    """From the Fisher information. `shares` are the fitted shares of failures by each interval."""
    edges = np.append(0.0, shares)
    information = np.nansum(np.diff(scipy.special.xlogy(edges, edges)) ** 2 / np.diff(edges))
    spread = scipy.special.ndtri((1 + level) / 2) * np.sqrt((1 + 1 / information) / failures)
    return float(np.exp(-spread)), float(np.exp(spread))


def cumulative(failures: float, complete_gaps: float, level: float) -> tuple[float, float]:
    """The chi-square bounds. `complete_gaps` leaves out a failure that ended the test."""
    tail = (1 - level) / 2
    most, fewest = scipy.special.gammaincinv([complete_gaps + 1, failures], [1 - tail, tail])
    return float(failures / most), float(failures / fewest)


def _reach(failures: int) -> float:
    """How far ln y can lie from ln N^2, at any level that is offered."""
    return 20 / math.sqrt(failures)


def _multiple(rising: Callable[[float], float], chance: float, failures: int) -> float:
    """N^2 / y, for the y at which the function reaches the chance."""
    low, high = -_reach(failures), _reach(failures)
    while high - low > 1e-11:
        middle = (low + high) / 2
        if rising(failures**2 * math.exp(middle)) < chance:
            low = middle
        else:
            high = middle
    return math.exp(-low)
