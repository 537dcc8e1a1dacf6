"""Both samplers, against rates and their integrals written out here from the formulas."""

import numpy as np
import pytest
from scipy import stats

from analysis.core.history import History
from analysis.simulation.generators import generator_ids, generator_model, typed_generator
from analysis.simulation.paths import Stop, simulate_paths
from analysis.simulation.samplers import draw
from analysis.simulation.settings import Sampler

BETA = -np.log(0.97)


def in_time(mean):
    return lambda times: np.diff(mean(times), prepend=mean(np.float64(0)))


def by_gap(exposure):
    return lambda times: exposure(np.diff(times, prepend=0), np.arange(1, len(times) + 1))


def lifetime(distribution):
    return in_time(lambda t: 150 * (distribution.cdf(t) - distribution.cdf(0)) / distribution.sf(0))


def imperfect(t):
    return 100 * (1 - np.exp(-0.02 * t)) * (1 - 0.001 / 0.02) + 0.001 * 100 * t


def littlewood_verrall(power):
    return by_gap(lambda x, i: 3 * np.log1p(x / (5 + 0.2 * i**power)))


def values(name, *numbers):
    return dict(zip(generator_model(name).parameters, numbers, strict=True))


# Each generator's parameters, and the true cumulative rate over each gap.
CASES = {
    "jelinski-moranda": ((60, 0.01), by_gap(lambda x, i: 0.01 * (60 - i + 1) * x)),
    "geometric": (
        (2, 0.97),
        in_time(lambda t: np.log1p(2 * BETA * np.exp(BETA) * t) / BETA),
    ),
    "geometric-stepwise": ((2, 0.97), by_gap(lambda x, i: 2 * 0.97 ** (i - 1) * x)),
    "littlewood-verrall-linear": ((3, 5, 0.2), littlewood_verrall(1)),
    "littlewood-verrall-quadratic": ((3, 5, 0.2), littlewood_verrall(2)),
    "goel-okumoto": ((150, 0.01), in_time(lambda t: 150 * (1 - np.exp(-0.01 * t)))),
    "schneidewind": ((1.5, 0.01), in_time(lambda t: 150 * (1 - np.exp(-0.01 * t)))),
    "musa-okumoto": ((30, 0.1), in_time(lambda t: 30 * np.log1p(0.1 * t))),
    "duane": ((2, 0.7), in_time(lambda t: 2 * t**0.7)),
    "littlewood-verrall-nhpp": ((2, 0.3), in_time(lambda t: 4 / 0.3 * (np.sqrt(1 + 0.3 * t) - 1))),
    "littlewood": ((3, 0.02, 2), in_time(lambda t: 150 * (1 - 1 / (1 + 0.02 * t)))),
    "delayed-s": ((150, 0.02), lifetime(stats.gamma(2, scale=50))),
    "inflection-s": (
        (150, 0.02, 4),
        in_time(lambda t: 150 * (1 - np.exp(-0.02 * t)) / (1 + 4 * np.exp(-0.02 * t))),
    ),
    "yamada-imperfect": ((100, 0.02, 0.001), in_time(imperfect)),
    "pnz": ((100, 0.02, 0.001, 3), in_time(lambda t: imperfect(t) / (1 + 3 * np.exp(-0.02 * t)))),
    "weibull": ((150, 1.5, 100), lifetime(stats.weibull_min(1.5, scale=100))),
    "gamma": ((150, 1.5, 0.02), lifetime(stats.gamma(1.5, scale=50))),
    "log-normal": ((150, 4, 1.2), lifetime(stats.lognorm(1.2, scale=np.exp(4)))),
    "log-logistic": ((150, 2, 50), lifetime(stats.fisk(2, scale=50))),
    "log-extreme-max": ((150, 2, 50), lifetime(stats.invweibull(2, scale=50))),
    "truncated-normal": ((150, 30, 50), lifetime(stats.norm(30, 50))),
    "truncated-extreme-max": ((150, 30, 50), lifetime(stats.gumbel_r(30, 50))),
    "truncated-extreme-min": ((150, 30, 50), lifetime(stats.gumbel_l(30, 50))),
}


def generator(name, pure_death=False):
    return typed_generator(name, values(name, *CASES[name][0]), pure_death=pure_death)


def paths_of(source, stop, count, sampler=None):
    return simulate_paths(source, stop, count, 7, sampler or Sampler()).times


def distance_from_unit_exponential(exposures):
    return stats.kstest(np.concatenate(exposures), "expon")


def test_each_of_these_generators_is_offered():
    assert set(CASES) <= set(generator_ids())


@pytest.mark.parametrize("name", CASES)
def test_rescaled_gaps_are_independent_unit_exponentials(name):
    exposures = np.array([CASES[name][1](t) for t in paths_of(generator(name), Stop(50), 400)])
    assert distance_from_unit_exponential(exposures).pvalue > 0.001
    correlation = np.corrcoef(exposures[:, 1:].ravel(), exposures[:, :-1].ravel())[0, 1]
    assert abs(correlation) < 3.5 / np.sqrt(exposures.size)


def test_rescaling_tells_a_slightly_wrong_rate():
    wrong = typed_generator("musa-okumoto", {"a": 32, "b": 0.1})
    exposures = [CASES["musa-okumoto"][1](t) for t in paths_of(wrong, Stop(50), 400)]
    assert distance_from_unit_exponential(exposures).pvalue < 1e-6


@pytest.mark.parametrize("name", CASES)
def test_fine_steps_give_unit_exponentials_too(name):
    paths = paths_of(generator(name), Stop(10), 100, Sampler("stepped", 0.01))
    assert distance_from_unit_exponential([CASES[name][1](t) for t in paths]).pvalue > 0.001


@pytest.mark.parametrize("name", ["jelinski-moranda", "musa-okumoto", "littlewood-verrall-linear"])
def test_the_stepped_sampler_converges_to_the_exact_one(name):
    def gaps(sampler):
        return np.diff(paths_of(generator(name), Stop(10), 1000, sampler), prepend=0).ravel()

    exact = gaps(Sampler())
    tests = [stats.ks_2samp(exact, gaps(Sampler("stepped", dt))) for dt in (0.3, 0.06, 0.002)]
    distances = [test.statistic for test in tests]
    assert distances[0] > 2 * distances[1] > 4 * distances[2]
    assert tests[0].pvalue < 1e-9
    assert tests[2].pvalue > 0.001


def test_a_step_fails_with_the_chance_lambda_dt():
    constant = typed_generator("duane", {"a": 0.3, "b": 1})
    counts = [len(t) for t in paths_of(constant, Stop(until=50), 4000, Sampler("stepped", 1))]
    assert np.mean(counts) == pytest.approx(50 * 0.3, rel=0.015)
    assert np.var(counts) == pytest.approx(50 * 0.3 * 0.7, rel=0.08)


def test_counts_by_a_time_are_poisson_across_many_blocks():
    source = typed_generator("musa-okumoto", {"a": 300, "b": 0.1})
    counts = [len(times) for times in paths_of(source, Stop(until=200), 2000)]
    assert np.mean(counts) == pytest.approx(300 * np.log(21), rel=0.003)
    assert np.var(counts) == pytest.approx(300 * np.log(21), rel=0.1)


@pytest.mark.parametrize("kind", ["exact", "stepped"])
@pytest.mark.parametrize("faults", [12, 12.9])
@pytest.mark.parametrize("name", ["jelinski-moranda", "goel-okumoto"])
def test_a_death_process_ends_with_its_last_fault(name, faults, kind):
    source = typed_generator(name, values(name, faults, 0.05), pure_death=True)
    for stop in (Stop(100), Stop(until=1000)):
        assert {len(times) for times in paths_of(source, stop, 50, Sampler(kind))} == {12}


@pytest.mark.parametrize("kind", ["exact", "stepped"])
def test_a_death_process_has_binomial_counts(kind):
    paths = paths_of(generator("weibull", pure_death=True), Stop(until=100), 600, Sampler(kind))
    counts, share = [len(times) for times in paths], 1 - np.exp(-1)
    assert np.mean(counts) == pytest.approx(150 * share, rel=0.01)
    assert np.var(counts) == pytest.approx(150 * share * (1 - share), rel=0.2)


@pytest.mark.parametrize("step", [None, 0.02])
def test_a_path_resumes_from_its_count_and_the_time_since_its_last_failure(step):
    column = np.ones((3000, 1))
    history = History(now=30 * column, failures=9 * column, last_failure=20 * column)
    rate = generator("littlewood-verrall-linear").process
    waits = draw(rate, history, 1, np.inf, step, np.random.default_rng(1)).times[:, 0] - 30
    psi = 5 + 0.2 * 10
    assert stats.kstest(waits, stats.lomax(3, scale=psi + 10).cdf).pvalue > 0.001
