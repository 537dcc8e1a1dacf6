"""C-SFRAT's data sets: its own figures for the geometric hazard, and pysrat's for the rest."""

from functools import cache

import pytest

from analysis import CovariateSettings, fit_covariates, read_file
from tests.shared_data import shared_path

LOG_LIKELIHOODS = {
    "geometric": (-28.4042, -23.0067),
    "negative-binomial-2": (-27.3553, -25.4511),
    "discrete-weibull-2": (-28.8130, -30.6676),
    "discrete-weibull-3": (-27.4702, -22.5820),
    "s": (-27.1803, -22.8866),
    "truncated-logistic": (-27.9643, -23.0067),
    "ifr-salvia-bollinger": (-169.8498, -92.5622),
    "generalized-ifr": (-27.7625, -23.0067),
    "logit": (-28.1455, -22.9545),
    "probit": (-27.6901, -22.9305),
    "cloglog": (-28.4042, -23.0067),
}


def results(number, **settings):
    record = read_file(shared_path(f"data/further/csfrat-ds{number}.csv")).record
    return fit_covariates(record, CovariateSettings(**settings))


@cache
def with_all_three(number):
    return {model.id: model for model in results(number, subsets=False).models}


@pytest.mark.parametrize("number", [1, 2])
def test_every_log_likelihood(number):
    found = {key: model.log_likelihood for key, model in with_all_three(number).items()}
    known = {key: both[number - 1] for key, both in LOG_LIKELIHOODS.items()}
    assert found == pytest.approx(known, abs=1e-4)


@pytest.mark.parametrize(
    ("number", "omega", "b", "beta"),
    [
        (1, 55.1228, 0.026192, (0.217742, 0.031327, 0.177020)),
        (2, 41.6270, 0.069364, (-0.036439, 0.046648, 0.137326)),
    ],
)
def test_geometric_estimates(number, omega, b, beta):
    model = with_all_three(number)["geometric"]
    assert model.parameters == pytest.approx({"omega": omega, "b": b}, rel=2e-5)
    assert list(model.beta.values()) == pytest.approx(beta, abs=2e-6)


def test_two_hazards_turn_geometric_on_the_second_set():
    logistic, ifr = (with_all_three(2)[key] for key in ("truncated-logistic", "generalized-ifr"))
    assert (logistic.status, ifr.status, ifr.parameters["a"]) == ("limit", "ok", 0)
    assert "geometric" in logistic.note and "geometric" in ifr.note


@pytest.mark.parametrize(("number", "chosen", "aic"), [(1, "EFC", 66.808), (2, "F", 52.582)])
def test_the_subset_chosen(number, chosen, aic):
    models = results(number, hazards=("geometric",)).models
    assert (len(models), models[0].covariates) == (8, tuple(chosen))
    assert models[0].aic == pytest.approx(aic, abs=1e-3)


def test_allocations():
    free = results(1, hazards=("geometric",), budget=10, faults=0.5)
    assert free.allocation.efforts == {"E": 10, "F": 0, "C": 0}
    assert free.allocation.failures.value == pytest.approx(0.234427, abs=1e-6)
    assert free.least_cost.cost == pytest.approx(14.2385, abs=1e-4)
    capped = results(1, hazards=("geometric",), budget=10, cap_at_seen=True).allocation
    assert capped.efforts == pytest.approx({"E": 7.6, "F": 0, "C": 2.4})
    assert capped.failures.value == pytest.approx(0.214843, abs=1e-6)


@pytest.mark.parametrize(
    ("name", "columns"), [("csfrat_effort", "E F C"), ("srats_metrics", "tc ctc cov ccov")]
)
def test_the_peers_files_are_read_as_they_are(name, columns):
    record = read_file(shared_path(f"data/files/{name}.csv")).record
    found = fit_covariates(record, CovariateSettings(hazards=("geometric",), subsets=False))
    assert list(found.effects) == columns.split()
