from dataclasses import replace
from math import inf, isnan, sqrt

import numpy as np
import pytest
from scipy import optimize, stats

from analysis.estimation.fitting import fit
from analysis.estimation.settings import FitSettings
from tests.shared_data import example
from tests.textbook import log_likelihood, simulated


def profile(model, record, estimates, fixed, value):
    """The best log-likelihood with one parameter held, by a plain optimiser."""

    def loss(logs):
        with np.errstate(all="ignore"):
            values = np.insert(np.delete(estimates, fixed) * np.exp(logs), fixed, value)
            return np.nan_to_num(-log_likelihood(model, values, record), nan=1e9)

    start = np.zeros(len(estimates) - 1)
    simplex = np.vstack((start, 0.2 * np.eye(start.size)))
    return -optimize.minimize(
        loss, start, method="Nelder-Mead", options={"initial_simplex": simplex}
    ).fun


@pytest.mark.parametrize(
    ("model", "kind"),
    [
        ("goel-okumoto", "times"),
        ("jelinski-moranda", "times"),
        ("littlewood-verrall-quadratic", "times"),
        ("log-normal", "times"),
        ("inflection-s", "counts"),
        ("pnz", "counts"),
        ("brooks-motley-binomial", "counts"),
    ],
)
def test_the_profile_drops_by_the_chi_square_quantile_at_each_end(model, kind):
    record = simulated(model, seed=6, kind=kind)
    result = fit(record, model)
    estimates = list(result.parameters.values())
    for index, interval in enumerate(result.uncertainty(0.9).values()):
        for end in (interval.low, interval.high):
            drop = result.log_likelihood - profile(model, record, estimates, index, end)
            assert 2 * drop == pytest.approx(stats.chi2.ppf(0.9, 1), abs=0.01)


def test_standard_errors_match_the_closed_form_for_duane():
    result = fit(replace(example("ntds"), tail=30.0), "duane")
    (a, b), n = result.parameters.values(), result.record.points
    errors = list(result.standard_errors.values())
    for_a = a * sqrt((1 + (b * np.log(result.record.duration)) ** 2) / n)
    assert errors == pytest.approx([for_a, b / sqrt(n)], rel=1e-4)


def test_intervals_are_open_where_the_data_do_not_bound_them():
    found = fit(example("singh"), "goel-okumoto").uncertainty()
    assert (found["a"].high, found["b"].low) == (inf, 0)
    assert 0 < found["a"].low < 23.46


def test_a_limit_has_an_interval_but_no_standard_error():
    found = fit(example("ntds").select(1, 15), "goel-okumoto").uncertainty()
    assert isnan(found["b"].standard_error)
    assert found["b"].low == 0 < found["b"].high < inf


def test_only_maximum_likelihood_has_intervals():
    assert not fit(example("ntds"), "duane", FitSettings("ls")).uncertainty()


def test_draws_follow_the_exact_posterior_for_duane():
    result = fit(simulated("duane", seed=7, size=0.2), "duane")
    n, b = result.record.points, result.parameters["b"]
    draws = result.draws(4000, np.random.default_rng(0))
    assert stats.kstest(draws.parameters()[1], stats.gamma(n, scale=b / n).cdf).statistic < 0.05
    assert stats.kstest(draws.mean(result.record.duration), stats.gamma(n).cdf).statistic < 0.03
