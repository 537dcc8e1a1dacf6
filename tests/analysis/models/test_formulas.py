import pickle

import numpy as np
import pytest
from scipy import stats

from analysis.core.distributions import BinomialCount, CountDistribution
from analysis.errors import InputError
from analysis.models.catalog import CLASSIC, MODELS, expand_models, find_model
from tests.textbook import MEANS, TYPICAL, cases, log_likelihood, simulated

TIMES = np.array([0.5, 3, 20, 70, 100, 180])


def typical(model, time_scale=100.0):
    return MODELS[model].process(TYPICAL[model], time_scale)


@pytest.mark.parametrize("time_scale", [30.0, 100.0, 700.0])
@pytest.mark.parametrize("model", MEANS)
def test_mean_is_the_published_formula(model, time_scale):
    process = typical(model, time_scale)
    expected = MEANS[model](TIMES, *TYPICAL[model].values())
    assert process.mean(TIMES) == pytest.approx(expected, rel=1e-8)
    assert process.mean(0.0) == 0


@pytest.mark.parametrize("model", TYPICAL)
def test_intensity_is_the_derivative_of_the_mean(model):
    process, t = typical(model), TIMES[:-1]
    slope = (process.mean(t * (1 + 1e-5)) - process.mean(t * (1 - 1e-5))) / (2e-5 * t)
    assert process.intensity(t) == pytest.approx(slope, rel=1e-5)


@pytest.mark.parametrize(("model", "kind"), cases())
def test_likelihood_matches_a_plain_calculation(model, kind):
    record = simulated(model, seed=1, kind=kind)
    expected = log_likelihood(model, list(TYPICAL[model].values()), record)
    assert typical(model).log_likelihood(record) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("model", [model for model, kind in cases() if kind == "times"])
def test_quantiles_invert_the_cdf(model):
    gap, chances = typical(model).next_gap(40.0, 150.0), np.array([0.001, 0.5, 0.99])
    assert gap.cdf(gap.quantile(chances)) == pytest.approx(chances, rel=1e-7)


@pytest.mark.parametrize("model", MEANS)
def test_remaining_faults_are_the_rest_of_the_curve(model):
    mean, values = MEANS[model], TYPICAL[model].values()
    with np.errstate(over="ignore"):
        rest = mean(np.float64(1e40), *values) - mean(50.0, *values)
    expected = rest if MODELS[model].finite else np.inf
    assert typical(model).remaining(50.0, 100.0) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("model", [*CLASSIC[:3], "littlewood-verrall-linear"])
@pytest.mark.parametrize("gaps", [3, 4, 136, 10_000])
def test_closed_forms_match_the_sum_of_log_rates(model, gaps):
    declared, scale = MODELS[model], np.float64(gaps)
    shape = declared.shapes[0]
    values = np.append(np.geomspace(1e-12, shape.high, 200), shape.low)
    with np.errstate(all="ignore"):
        closed = declared.log_rate_sum(scale, scale, values)
    plain = np.log(declared.relative_rate(np.arange(gaps), scale, values[:, None])).sum(axis=1)
    assert closed == pytest.approx(plain, rel=1e-11, abs=1e-11 * gaps)


def test_an_exhausted_process_has_no_median():
    assert typical("weibull").next_gap(250.0, 300.0).quantile(0.5) == np.inf


def test_expected_count_stays_accurate_in_the_far_tail():
    exact = 300 * np.exp(-60) * -np.expm1(-0.3)
    assert typical("goel-okumoto").expected(2000.0, 10.0) == pytest.approx(exact, rel=1e-9, abs=0)


def test_littlewood_verrall_curve_passes_through_expected_failure_times():
    process = MODELS["littlewood-verrall-quadratic"].process({"alpha": 9, "beta0": 5, "beta1": 0.2})
    i = np.arange(1, 40)
    assert process.mean(np.cumsum((5 + 0.2 * i**2) / 8)) == pytest.approx(i)


@pytest.mark.parametrize(
    ("ours", "scipys"),
    [
        (CountDistribution(np.array(3.7)), stats.poisson(3.7)),
        (BinomialCount(np.array(3.0), np.array(10.0)), stats.binom(10, 0.3)),
        (BinomialCount(np.array(3.0), np.array(500.0)), stats.binom(500, 0.006)),
        (BinomialCount(np.array(3.0), np.array(1e15)), stats.poisson(3.0)),
    ],
)
def test_count_distributions_match_scipy(ours, scipys):
    k = np.arange(13)
    assert ours.log_probability(k) == pytest.approx(scipys.logpmf(k))
    assert ours.mid_probability(k) == pytest.approx(scipys.cdf(k) - scipys.pmf(k) / 2)


@pytest.mark.parametrize("model", TYPICAL)
def test_impossible_parameters_are_refused(model):
    for name in set(TYPICAL[model]) - {"mu", "location"}:
        with pytest.raises(InputError, match="cannot have"):
            MODELS[model].process({**TYPICAL[model], name: -2.0}, 100.0)


def test_missing_parameters_are_named():
    with pytest.raises(InputError, match="a, b"):
        MODELS["duane"].process({"a": 1.0})


def test_names_groups_and_aliases():
    assert expand_models(["classic", "musa-basic", " Duane"], "times") == (*CLASSIC, "duane")
    times, counts = (set(expand_models(["all"], kind)) for kind in ("times", "counts"))
    assert {(model, "times") for model in times} | {(model, "counts") for model in counts} >= {
        *cases()
    }
    assert "schneidewind" in counts - times and "geometric" in times - counts
    with pytest.raises(InputError, match="Did you mean weibull"):
        find_model("weibul")


def test_a_process_can_go_to_a_worker_process():
    process = typical("pnz")
    assert pickle.loads(pickle.dumps(process)).mean(20.0) == process.mean(20.0)
