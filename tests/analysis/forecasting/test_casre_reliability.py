"""The reliabilities in CASRE's guide, over 20,000 s after failures 100 to 194 of its sample."""

import numpy as np
import pytest
from scipy import optimize

from analysis import ForecastSettings, forecast, read_file
from tests.shared_data import shared_path

MISSION = 20_000
MEMBERS = ("goel-okumoto", "musa-okumoto", "littlewood-verrall-quadratic")
CASRE_ELC = 0.8646886


@pytest.fixture(scope="module")
def record():
    return read_file(shared_path("data/files/casre_tbe_tst2.dat")).record.select(100, 194)


def littlewood_verrall(gaps, alpha):
    """At this alpha: the highest log-likelihood, and psi for the next gap."""
    squares = np.arange(1, gaps.size + 2) ** 2

    def psi(logs):
        return alpha * (np.exp(logs[0]) + np.exp(logs[1]) * squares)

    def minus(logs):
        scale = psi(logs)[:-1]
        return -np.sum(np.log(alpha / scale) - (alpha + 1) * np.log1p(gaps / scale))

    best = optimize.minimize(minus, [8, 2], method="Nelder-Mead", options={"xatol": 1e-8})
    return -best.fun, psi(best.x)[-1]


def test_elc_differs_only_as_littlewood_verrall_has_no_finite_estimate(record):
    found = forecast(record, [*MEMBERS, "elc"], settings=ForecastSettings(horizon=MISSION))
    goel, musa, littlewood, elc = (each.reliability.value for each in found.values())
    assert (goel, musa) == pytest.approx((0.930611, 0.843687), abs=1e-6)
    assert elc == pytest.approx((goel + musa + littlewood) / 3)

    alphas = np.array([2, 3, 5, 10, 100, 1e4, 1e7])
    heights, psi = np.array([littlewood_verrall(record.lengths, each) for each in alphas]).T
    exact = (1 + MISSION / psi) ** -alphas
    assert (np.diff(heights) > 0).all() and littlewood == pytest.approx(exact[-1], abs=1e-6)
    implied = 3 * CASRE_ELC - goel - musa
    by_mean_gap = np.exp(-MISSION * (alphas - 1) / psi)
    assert exact.max() < implied and by_mean_gap[2] < implied < by_mean_gap[1]
