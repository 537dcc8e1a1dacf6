import math

import numpy as np
import pytest
from scipy import optimize, stats

from analysis import CovariateSettings, FailureRecord, InputError, fit_covariates
from analysis.covariates.catalog import HAZARDS
from analysis.covariates.columns import suits_covariates
from analysis.covariates.selection import select_model
from analysis.presentation.analyses.covariates import ANALYSIS
from analysis.progress import Cancelled
from analysis.project.project import Project
from tests.simulated_effort import effort_record, expected_counts, log_likelihood, with_columns

TRUE_PARAMETERS = {
    "geometric": (0.03,),
    "negative-binomial-2": (0.08,),
    "discrete-weibull-2": (0.998,),
    "discrete-weibull-3": (0.01, 0.6),
    "s": (0.08, 0.85),
    "truncated-logistic": (8.0, 10.0),
    "ifr-salvia-bollinger": (0.9,),
    "generalized-ifr": (0.99, 0.004),
    "logit": (-3.5,),
    "probit": (-2.2,),
    "cloglog": (-3.5,),
}
COUNTS = [9, 4, 7, 2, 5, 1, 2, 1]
HOURS = [8.0, 3, 9, 2, 9, 4, 7, 5]


def one(record, hazard="geometric", **settings):
    settings = {"subsets": False, **settings}
    return fit_covariates(record, CovariateSettings(hazards=(hazard,), **settings))


def matrix(record):
    return np.array(list(record.columns.values()))


@pytest.mark.parametrize("hazard", HAZARDS)
def test_known_parameters_are_recovered_with_the_textbook_likelihood(hazard):
    beta = (0.15, -0.5) if hazard == "ifr-salvia-bollinger" else (0.25, -0.1)
    record = effort_record(hazard, TRUE_PARAMETERS[hazard], beta, omega=1e6)
    fit = select_model(record, CovariateSettings(hazards=(hazard,), subsets=False)).best
    omega, *parameters = fit.parameters.values()
    assert [omega, *parameters] == pytest.approx([1e6, *TRUE_PARAMETERS[hazard]], rel=0.08)
    assert fit.beta == pytest.approx(beta, abs=0.01)
    means = expected_counts(hazard, omega, parameters, fit.beta @ matrix(record))
    assert fit.log_likelihood == pytest.approx(log_likelihood(record.counts, means), abs=1e-5)


def test_an_effects_interval_ends_where_the_profile_likelihood_drops():
    record = effort_record(beta=(0.3,))
    found = one(record)

    def misfit(logs, beta):
        omega, b = np.exp(logs)
        means = expected_counts("geometric", omega, (b,), beta * matrix(record)[0])
        return -log_likelihood(record.counts, means)

    for end in (found.effects["x0"].low, found.effects["x0"].high):
        held = optimize.minimize(misfit, np.log([400, 0.02]), (end,), "Nelder-Mead").fun
        drop = found.models[0].log_likelihood + held
        assert drop == pytest.approx(stats.chi2.ppf(0.9, 1) / 2, abs=2e-3)


def test_with_sure_estimates_a_prediction_interval_is_poissons():
    total = one(effort_record(omega=1e6, parameters=(0.02,)), plan=({"x0": -22, "x1": 0},))
    found = total.planned_failures
    assert 3 < found.value < 30
    assert (found.low, found.high) == pytest.approx(stats.poisson.interval(0.9, found.value), abs=1)


@pytest.mark.parametrize("unit", [1e-9, 3600, 1e200])
def test_a_covariates_unit_changes_only_its_coefficient(unit):
    record = effort_record()
    x0, x1 = matrix(record)
    plain = one(record, "s")
    scaled = one(with_columns(record.counts, x0=x0 * unit, x1=x1), "s")
    assert scaled.models[0].aic == pytest.approx(plain.models[0].aic, abs=1e-6)
    assert scaled.effects["x0"].high * unit == pytest.approx(plain.effects["x0"].high, rel=1e-3)


def test_a_covariate_far_from_zero_does_not_upset_the_search():
    record = effort_record(beta=(0.3,))
    shifted = one(with_columns(record.counts, year=matrix(record)[0] + 20_000))
    assert shifted.models[0].aic == pytest.approx(one(record).models[0].aic, abs=1e-5)


@pytest.mark.parametrize(("covariates", "most_fits"), [(3, 8), (6, 64), (30, 250)])
def test_the_covariates_that_matter_are_found_among_many(covariates, most_fits):
    beta = np.zeros(covariates)
    beta[[1, -1]] = 0.3, -0.2
    record = effort_record(beta=beta, omega=3000, intervals=40)
    found = one(record, subsets=True)
    strong = {
        name: effect.value for name, effect in found.effects.items() if abs(effect.value) > 0.08
    }
    assert strong == pytest.approx({"x1": 0.3, f"x{covariates - 1}": -0.2}, abs=0.05)
    assert len(found.models) <= most_fits
    assert any("too many subsets" in each for each in found.warnings) == (covariates > 7)


def test_hold_out_errors_come_from_a_fit_that_has_not_seen_them():
    record = effort_record()
    models = one(record, subsets=True, rank_by="holdout", holdout=6).models
    assert [each.holdout_sse for each in models] == sorted(each.holdout_sse for each in models)
    early = one(record.select(1, 18)).models[0]
    z = np.array(list(early.beta.values())) @ matrix(record)
    means = expected_counts("geometric", early.parameters["omega"], (early.parameters["b"],), z)
    errors = (np.cumsum(means) - record.cumulative)[18:]
    [both] = [each for each in models if len(each.covariates) == 2]
    assert both.holdout_sse == pytest.approx(errors @ errors, rel=1e-4)


def test_without_growth_omega_is_a_limit_and_a_plan_follows_the_rate():
    hours = np.array([1.0, 2] * 5)
    found = one(
        with_columns([5, 10, 5, 10, 6, 12, 7, 14, 7, 14], hours=hours), plan=({"hours": 2},)
    )
    assert (found.models[0].status, found.remaining_faults.value) == ("limit", math.inf)
    assert found.planned == pytest.approx([12], rel=1e-3)
    assert 0 < found.remaining_faults.low < math.inf


def test_an_effect_that_the_data_do_not_bound_has_an_open_interval():
    found = one(with_columns([9, 0, 7, 0, 5, 3, 0, 1], closed=[0.0, 1, 0, 1, 0, 0, 1, 0]))
    assert found.effects["closed"].low == -math.inf < found.effects["closed"].high < 0


def test_extra_scatter_widens_the_intervals():
    record = effort_record(beta=(0.3,))
    plain, clumped = one(record), one(with_columns(record.counts * 9, x0=matrix(record)[0]))
    widths = [each.effects["x0"].high - each.effects["x0"].low for each in (plain, clumped)]
    assert widths[1] > 0.7 * widths[0]
    assert not plain.warnings and "scatter" in clumped.warnings[0]


@pytest.mark.parametrize(
    ("record", "settings", "cause"),
    [
        (with_columns(COUNTS, a=[2.0] * 8), {"use": ("a",)}, '"a" is constant: it is 2'),
        (with_columns(COUNTS, a=[0.0] * 8), {}, '"a" is constant'),
        (
            with_columns(COUNTS, a=HOURS, b=COUNTS, c=[2 * x + 1 for x in HOURS]),
            {"use": ("a", "b", "c")},
            '"c" is collinear with "a":',
        ),
        (with_columns(COUNTS, a=[1.0, 2, None, *HOURS[3:]]), {}, '"a" has a gap at interval 3'),
        (with_columns(COUNTS, a=["ill", *HOURS[1:]]), {}, '"ill", not a number, at interval 1'),
        (with_columns(COUNTS, [1] * 7 + [2], a=HOURS), {}, "unequal: interval 8 is 2 long, not 1"),
        (with_columns(COUNTS, a=HOURS), {"use": ("b",)}, 'no covariate "b". Choose from a'),
        (with_columns(COUNTS, a=HOURS), {"hazards": ("gamma",)}, "no hazard 'gamma'"),
        (with_columns(COUNTS * 1251, a=HOURS * 1251), {}, "10,008 intervals, and the limit"),
        (with_columns(COUNTS, **dict.fromkeys(map(str, range(41)), HOURS)), {}, "the limit is 40"),
        (with_columns(COUNTS), {}, "no covariates"),
        (with_columns([0] * 8, a=HOURS), {}, "no failures"),
        (with_columns(COUNTS[:4], a=HOURS[:4], b=COUNTS[:4]), {"use": ("a", "b")}, "too few inter"),
        (FailureRecord.from_gaps(HOURS), {}, "counted in intervals"),
        (with_columns(COUNTS, a=HOURS), {"rank_by": "holdout", "holdout": 5}, "too few are left"),
        (with_columns(COUNTS, a=[1.0] * 7 + [2]), {"rank_by": "holdout"}, 'held out, "a" is const'),
    ],
)
def test_unsuitable_input_is_refused_with_its_cause(record, settings, cause):
    with pytest.raises(InputError, match=cause):
        fit_covariates(record, CovariateSettings(**settings))


def test_an_unsuitable_column_that_was_not_asked_for_is_left_out_with_a_remark():
    found = one(with_columns(COUNTS, a=HOURS, b=[3.0] * 8, note=["x"] * 8, severity=HOURS))
    assert list(found.effects) == ["a"]
    assert '"b" is constant' in found.warnings[0]


@pytest.mark.parametrize(
    ("counts", "hours", "caution"),
    [
        ([0, 0, 1, 0, 0, 0, 0, 0], HOURS, "With 1 failure for 3 parameters"),
        (COUNTS, np.cumsum(HOURS).tolist(), "If it is a running total"),
    ],
)
def test_data_that_fit_but_mislead_get_a_caution(counts, hours, caution):
    assert caution in " ".join(one(with_columns(counts, a=hours)).warnings)
    assert not one(with_columns(COUNTS, a=HOURS)).warnings


def test_which_data_suit():
    months = [31, 28, 31, 30, 31, 30, 31, 31]
    assert suits_covariates(with_columns(COUNTS, months, a=HOURS))
    assert not suits_covariates(with_columns(COUNTS, HOURS, a=HOURS))
    assert not suits_covariates(with_columns(COUNTS, note=["x"] * 8))


def test_progress_rises_and_can_cancel():
    shares = []

    def watch(share, step):
        shares.append(share)
        if step == "Intervals":
            raise Cancelled

    with pytest.raises(Cancelled):
        ANALYSIS.run(
            Project(effort_record(), covariates=CovariateSettings(hazards=("s", "logit"))), watch
        )
    assert shares == sorted(shares) and len(set(shares)) == 3
