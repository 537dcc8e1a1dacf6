from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from analysis import crow_amsaa
from analysis.data.conversion import to_counts
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.growth import bounds
from analysis.growth.crow_amsaa import estimate_beta, instantaneous_mtbf
from analysis.growth.settings import GrowthSettings
from analysis.io.options import ReadOptions
from analysis.io.reading import read_file
from analysis.presentation.analyses.growth.findings import analyse_growth
from tests.shared_data import example, shared_path


def further(name, **options):
    return read_file(shared_path(f"data/further/{name}.csv"), ReadOptions(**options)).record


def power_law(rng, beta, expected, stopped_by_time):
    """A history with lambda = 1, and its true MTBF at the end."""
    times = rng.standard_exponential(3 * expected).cumsum() ** (1 / beta)
    end = expected ** (1 / beta) if stopped_by_time else times[expected - 1]
    times = times[times <= end]
    record = FailureRecord.from_gaps(np.diff(times, prepend=0), tail=end - times[-1])
    return record, 1 / (beta * end ** (beta - 1))


@pytest.mark.parametrize(
    ("name", "estimates", "mtbf", "statistic", "p_value"),
    [
        ("crow-22", (0.61421, 0.42394, 0.55837), (45.883, 30.745, 84.797), 0.04928, 0.74),
        ("crow-27", (0.71634, 0.45384, 0.68981), (15.511, 9.867, 26.086), 0.09106, 0.37),
    ],
)
def test_published_figures(name, estimates, mtbf, statistic, p_value):
    growth = crow_amsaa(further(name))
    assert (growth.beta, growth.scale, growth.unbiased_beta) == pytest.approx(estimates, abs=6e-6)
    assert growth.growth_rate == pytest.approx(1 - estimates[0], abs=6e-6)
    assert astuple(growth.mtbf) == pytest.approx(mtbf, abs=6e-4)
    assert growth.statistic == pytest.approx(statistic, abs=6e-6)
    assert growth.p_value == pytest.approx(p_value, abs=0.01)


def test_published_cumulative_bounds():
    overall = crow_amsaa(further("crow-22")).cumulative_mtbf
    assert (overall.low, overall.high) == pytest.approx((20.502, 41.628), abs=6e-4)


def test_published_figures_of_counts():
    findings = analyse_growth(further("crow-grouped"), GrowthSettings())
    growth = findings.result
    assert (growth.beta, growth.scale) == pytest.approx((0.75285, 1.52931), abs=6e-6)
    assert (growth.statistic, findings.degrees_of_freedom) == (pytest.approx(5.4504, abs=6e-5), 3)


def test_published_projection():
    findings = analyse_growth(further("crow-modes", end="400"), GrowthSettings())
    projection = findings.result
    assert len(findings.fixes) == 16
    assert projection.demonstrated_mtbf == pytest.approx(7.84708, abs=6e-6)
    assert projection.projected_mtbf == pytest.approx(11.29418, abs=6e-6)


@pytest.mark.parametrize(("failures", "level"), [(3, 0.99), (10, 0.8), (400, 0.9)])
def test_bounds_of_a_test_that_ends_on_a_failure_match_a_plain_integral(failures, level):
    def below(y):
        def at(share):
            return stats.gamma.cdf(y / stats.gamma.ppf(share, failures - 1), failures)

        return integrate.quad(at, 0, 1)[0]

    chances = [below(failures**2 / each) for each in bounds.failure_terminated(failures, level)]
    assert chances == pytest.approx([(1 + level) / 2, (1 - level) / 2], abs=1e-6)


def test_bounds_for_a_long_test_approach_the_normal_ones():
    spread = stats.norm.ppf(0.95) * np.sqrt(2 / 100_000)
    for multiples in (bounds.failure_terminated, bounds.time_terminated):
        assert np.log(multiples(100_000, 0.9)) == pytest.approx([-spread, spread], rel=0.01)


@pytest.mark.parametrize("form", ["ends on a failure", "ends at a time", "counts"])
def test_bounds_hold_the_true_mtbf_as_often_as_they_say(form):
    rng, held = np.random.default_rng(3), []
    for _ in range(300):
        record, truth = power_law(rng, 0.6, 60, stopped_by_time=form != "ends on a failure")
        record = to_counts(record) if form == "counts" else record
        mtbf = instantaneous_mtbf(record, estimate_beta(record)[0], 0.8)
        held.append(mtbf.low <= truth <= mtbf.high)
    assert 0.74 <= np.mean(held) <= 0.88


def test_beta_is_the_maximum_of_the_likelihood_in_any_unit():
    record = replace(example("ntds"), tail=20.0)

    def minus_profile(beta):
        return -np.sum(np.log(beta * record.ends ** (beta - 1) / record.duration**beta))

    growth = crow_amsaa(record)
    assert growth.beta == pytest.approx(optimize.fminbound(minus_profile, 0.1, 3), abs=1e-4)
    hours = crow_amsaa(FailureRecord.from_gaps(record.lengths * 24, tail=480))
    assert astuple(hours.mtbf) == pytest.approx([24 * each for each in astuple(growth.mtbf)])


def test_the_fit_test_rejects_a_step_and_keeps_a_power_law():
    rng = np.random.default_rng(0)
    step = FailureRecord.from_gaps(np.r_[rng.exponential(9, 30), rng.exponential(0.3, 60), 500])
    assert crow_amsaa(step).p_value < 0.01
    tests = [crow_amsaa(power_law(rng, 0.5, 20, False)[0]) for _ in range(200)]
    assert 0.04 < np.mean([test.p_value < 0.1 for test in tests]) < 0.17


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        (FailureRecord.from_gaps([1, 2]), "at least 3 failures"),
        (FailureRecord.from_gaps([0, 1, 2]), "time zero"),
        (FailureRecord.from_gaps([4, 0, 0]), "same time"),
        (FailureRecord.from_counts([9, 0, 0, 0]), "cannot be fitted"),
    ],
)
def test_unsuitable_data_are_refused_with_the_cause(record, cause):
    with pytest.raises(InputError, match=cause):
        crow_amsaa(record)


def with_modes(modes, effectiveness=None):
    columns = {"Class": modes} | ({"EF": effectiveness} if effectiveness else {})
    return replace(FailureRecord.from_gaps([10] * 5, tail=50), columns=columns)


def test_a_projection_by_hand():
    record = with_modes(("BD1", "A", "bd 2", "BD1", "A"), (0.5, None, None, 0.5, None))
    projection = crow_amsaa(record, effectiveness=0.9)
    unseen = 0.7 * 2 / (np.log(100 / 10) + np.log(100 / 30))
    assert projection.demonstrated_mtbf == pytest.approx(20)
    assert projection.projected_mtbf == pytest.approx(100 / (5 - 2 * 0.5 - 0.9 + unseen))


def test_data_without_modes_get_no_projection():
    assert crow_amsaa(with_modes(("A", "B", "A", "C", "A"))).projected_mtbf is None


@pytest.mark.parametrize(
    ("modes", "effectiveness", "cause"),
    [
        (("BD1", "A", None, "BD2", "A"), (0.7,) * 5, 'Point 3: "Class" is empty'),
        (("BD1", "A", "BD", "BD2", "A"), (0.7,) * 5, "the mode's number"),
        (("BD1", "A", "A", "BD2", "A"), None, "BD1 has no effectiveness"),
        (("BD1", "BD1", "A", "BD2", "A"), (0.7, 0.8, None, 0.7, None), "0.7 and 0.8"),
        (("BD1", "A", "A", "BD2", "A"), (70.0,) * 5, "from 0 to 1"),
        (("BD1", "BD1", "A", "A", "A"), (0.7,) * 5, "at least two modes"),
    ],
)
def test_unsuitable_modes_are_refused_with_the_cause(modes, effectiveness, cause):
    with pytest.raises(InputError, match=cause):
        crow_amsaa(with_modes(modes, effectiveness), mode_column="Class")
