"""Negative binomial scatter, against SciPy's distribution and a general-purpose search."""

import numpy as np
import pytest
from scipy import optimize, stats

from analysis.data.record import FailureRecord
from analysis.estimation.fitting import fit
from analysis.estimation.settings import FitSettings
from analysis.evaluation.result import assess
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.settings import ForecastSettings
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import context_of
from analysis.project.project import Project
from analysis.workflow import analyse
from tests.made_up_records import AWKWARD, growing_times
from tests.textbook import MEANS, TYPICAL, count_distribution, scattered_counts

SCATTERED = FitSettings(scatter="negative-binomial")
RECORD = scattered_counts("goel-okumoto", seed=1)


def plain_log_likelihood(model, values, record):
    means = np.diff(MEANS[model](record.ends, *values[:-1]), prepend=0)
    return count_distribution(means, values[-1]).logpmf(record.counts).sum()


def plain_maximum(log_likelihood, start):
    with np.errstate(all="ignore"):
        found = optimize.minimize(
            lambda x: np.nan_to_num(-log_likelihood(np.exp(x)), nan=1e9),
            np.log(start),
            method="Nelder-Mead",
            options={"xatol": 1e-4, "fatol": 1e-6},
        )
    return -found.fun


@pytest.mark.parametrize("model", MEANS)
def test_every_poisson_process_model_reaches_the_plain_maximum(model):
    record = scattered_counts(model, seed=5)
    result = fit(record, model, SCATTERED)
    means = np.diff(result.mean_failures(record.ends), prepend=0)
    at_estimates = count_distribution(means, result.dispersion).logpmf(record.counts).sum()
    best = plain_maximum(
        lambda values: plain_log_likelihood(model, values, record), [*TYPICAL[model].values(), 4]
    )
    assert result.log_likelihood == pytest.approx(at_estimates, abs=1e-6)
    assert result.log_likelihood >= best - 1e-4
    assert result.aic == pytest.approx(2 * len(TYPICAL[model]) + 2 - 2 * at_estimates)


def test_counts_that_scatter_less_than_poisson_give_the_poisson_fit():
    record = FailureRecord.from_counts(np.geomspace(30, 3, 20).round())
    scattered, poisson = fit(record, "goel-okumoto", SCATTERED), fit(record, "goel-okumoto")
    assert (scattered.status, scattered.dispersion, poisson.dispersion) == ("ok", 0, 0)
    assert scattered.parameters == pytest.approx(poisson.parameters, rel=1e-5)
    assert scattered.standard_errors["a"] == pytest.approx(poisson.standard_errors["a"], rel=1e-3)


@pytest.mark.parametrize(("place", "name"), list(enumerate(["a", "b", "dispersion"])))
def test_an_interval_ends_where_the_plain_profile_likelihood_has_dropped(place, name):
    result = fit(RECORD, "goel-okumoto", SCATTERED)
    others = np.delete(list(result.estimates.values()), place)
    for end in result.intervals(0.95)[name]:
        best = plain_maximum(
            lambda x, end=end: plain_log_likelihood(
                "goel-okumoto", np.insert(x, place, end), RECORD
            ),
            others,
        )
        assert 2 * (result.log_likelihood - best) == pytest.approx(
            stats.chi2.ppf(0.95, 1), abs=0.01
        )


def test_each_prediction_is_scored_with_the_dispersion_known_before_it():
    predictions = assess(RECORD, "goel-okumoto", SCATTERED).predictions
    for known in (12, 25, 39):
        earlier = fit(RECORD.select(1, known), "goel-okumoto", SCATTERED)
        (mean,) = np.diff(earlier.mean_failures(RECORD.ends[known - 1 : known + 1]))
        plain, count = count_distribution(mean, earlier.dispersion), RECORD.counts[known]
        assert predictions.log_density[known] == pytest.approx(plain.logpmf(count), abs=1e-4)
        middle = plain.cdf(count) - plain.pmf(count) / 2
        assert predictions.u[known] == pytest.approx(middle, abs=1e-4)


def test_the_fit_test_forgives_scatter_and_not_a_wrong_curve():
    def rejected(model, settings):
        records = [scattered_counts("delayed-s", seed, size=3) for seed in range(12)]
        results = [assess(each, model, settings, each.points) for each in records]
        return sum(each.goodness.test.rejects(0.05) for each in results)

    assert rejected("delayed-s", FitSettings()) == 12
    assert rejected("delayed-s", SCATTERED) <= 2
    assert rejected("duane", SCATTERED) >= 10


def test_a_forecast_interval_is_as_wide_as_the_scatter():
    record = scattered_counts("duane", seed=2, size=20, points=400)
    forecast = make_forecast(record, ["duane"], SCATTERED, ForecastSettings(horizon=2))
    result, answers = forecast.results["duane"].fit, forecast.models[0].answers
    (mean,) = np.diff(result.mean_failures([100, 102]))
    plain = count_distribution(mean, result.dispersion)
    assert (answers.failures.low, answers.failures.high) == pytest.approx(
        plain.interval(0.9), abs=3
    )
    assert np.log(answers.reliability.value) == pytest.approx(plain.logpmf(0))


@pytest.mark.parametrize("name", [name for name in AWKWARD if AWKWARD[name].kind == "counts"])
def test_awkward_counts_are_fitted_or_refused(name):
    for model in ("goel-okumoto", "weibull", "schneidewind"):
        result = fit(AWKWARD[name], model, SCATTERED)
        assert result.status != "failed"
        if result.usable:
            assert result.log_likelihood >= fit(AWKWARD[name], model).log_likelihood - 1e-6


def test_a_fit_says_where_the_scatter_is_not_used():
    assert "own scatter" in fit(RECORD, "brooks-motley-binomial", SCATTERED).note
    assert "interval counts" in fit(growing_times(), "duane", SCATTERED).note


def offers(project):
    results = analyse(project.record, project.models, project.fitting).results
    return [each.offer for each in ranking_conclusion(context_of(project, results)) if each.offer]


def test_a_refit_is_offered_where_scatter_is_why_the_models_are_rejected():
    project = Project(RECORD, models=("goel-okumoto", "weibull"))
    (offer,) = offers(project)
    assert offer.change(project).fitting == SCATTERED
    assert not offers(offer.change(project))


def test_no_refit_is_offered_where_the_curve_is_wrong():
    record = scattered_counts("delayed-s", seed=1, size=3, dispersion=1e-6)
    assert assess(record, "duane").goodness.test.rejects(0.05)
    assert not offers(Project(record, models=("duane",)))
