import numpy as np
import pytest
from scipy import optimize

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.forecasting.settings import ForecastSettings
from analysis.phases.change_point import find_change_point
from analysis.phases.settings import PhaseSettings
from analysis.presentation.analyses.phases.findings import analyse_phases
from analysis.progress import Cancelled
from tests.shared_data import example, handbook
from tests.simulation_helpers import goel_okumoto


def fit_phases(record, settings, first=1):
    return analyse_phases(record, settings, ForecastSettings(), first).result


def plain_log_likelihood(times, duration):
    def minus(log_b):
        b = np.exp(log_b) / duration
        a = len(times) / -np.expm1(-b * duration)
        return -np.sum(np.log(a * b) - b * times) + len(times)

    return -optimize.minimize_scalar(minus, bounds=(-25, 12), options={"xatol": 1e-9}).fun


def simulated(rng, *phases):
    """Each phase is a Goel-Okumoto process (a, b) on its own clock, with its number of failures."""
    gaps = [
        np.diff(goel_okumoto(a, b)[1](rng.standard_exponential(failures).cumsum()), prepend=0)
        for a, b, failures in phases
    ]
    return FailureRecord.from_gaps(np.concatenate(gaps))


def test_the_reference_change_in_sys1():
    found = fit_phases(handbook("sys1"), PhaseSettings())
    change = found.change_point
    assert (change.point, change.time) == (94, 36799)
    assert change.log_likelihood == pytest.approx(-966.0970, abs=1e-3)
    assert found.log_likelihood == pytest.approx(-966.0970, abs=1e-3)
    assert found.one_phase_aic == pytest.approx(4 + 2 * 974.8065, abs=2e-3)
    assert change.statistic == pytest.approx(17.419, abs=1e-3)
    assert change.p_value < 0.01
    assert [(phase.first, phase.last) for phase in found.phases] == [(1, 94), (95, 136)]


@pytest.mark.parametrize("tail", [0.0, 300.0])
@pytest.mark.parametrize("gaps", [example("ntds").lengths, [1, 0, 0, 1] * 4 + [90, 0, 70] * 3])
def test_the_search_matches_a_slow_plain_one(gaps, tail):
    record = FailureRecord.from_gaps(gaps, tail=tail)
    times, end = record.ends, record.duration
    plain = {
        k: plain_log_likelihood(times[:k], times[k - 1])
        + plain_log_likelihood(times[k:] - times[k - 1], end - times[k - 1])
        for k in range(5, record.points - 4)
        if times[k - 1] < times[k]
    }
    change = find_change_point(record)
    assert change.point == max(plain, key=plain.get)
    assert change.log_likelihood == pytest.approx(max(plain.values()), abs=1e-6)
    gain = max(plain.values()) - plain_log_likelihood(times, end)
    assert change.statistic == pytest.approx(2 * gain, abs=1e-6)


def test_a_new_build_is_found_where_it_came():
    record = simulated(np.random.default_rng(1), (120, 0.02, 80), (200, 0.05, 120))
    change = find_change_point(record)
    assert abs(change.point - 80) <= 3
    assert change.p_value == 0.001


def test_without_a_change_the_p_values_are_uniform():
    rng = np.random.default_rng(2)
    p_values = [find_change_point(simulated(rng, (90, 0.01, 30))).p_value for _ in range(100)]
    assert np.quantile(p_values, [0.1, 0.5, 0.9]) == pytest.approx([0.1, 0.5, 0.9], abs=0.12)


def test_the_time_unit_changes_nothing():
    days = example("ntds")
    one, other = (
        find_change_point(days),
        find_change_point(FailureRecord.from_gaps(days.lengths * 1e9)),
    )
    assert (one.point, one.p_value) == (other.point, other.p_value)
    assert one.statistic == pytest.approx(other.statistic)


def test_the_test_can_be_cancelled():
    def cancel(share, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        find_change_point(example("ntds"), progress=cancel)


def test_a_start_inside_a_gap_shares_it_between_the_phases():
    record = example("ntds")
    found, times = fit_phases(record, PhaseSettings((120.0,)), first=11), record.ends
    early = times[times <= 120]
    plain = plain_log_likelihood(early, 120.0)
    plain += plain_log_likelihood(times[len(early) :] - 120, record.duration - 120)
    assert found.log_likelihood == pytest.approx(plain, abs=1e-6)
    assert found.aic == pytest.approx(8 - 2 * plain)
    assert [(each.first, each.last) for each in found.phases] == [
        (11, 10 + len(early)),
        (11 + len(early), 44),
    ]


def test_a_failure_on_a_boundary_belongs_to_the_earlier_phase_despite_rounding():
    record = FailureRecord.from_gaps([0.1] * 9)
    assert record.ends[2] > 0.3
    assert fit_phases(record, PhaseSettings((0.3,))).phases[0].last == 3


def test_counts_are_cut_between_intervals():
    record = FailureRecord.from_counts([9, 6, 3, 1, 12, 8, 5, 2], 7)
    phases = fit_phases(record, PhaseSettings((28.0,), "musa-okumoto")).phases
    assert [phase.failures for phase in phases] == [19, 27]
    with pytest.raises(InputError, match="nearest end of an interval is 28"):
        fit_phases(record, PhaseSettings((27.0,)))


@pytest.mark.parametrize(
    ("record", "settings", "cause"),
    [
        (example("ntds"), PhaseSettings((25.0,)), "Phase 1, .* too few failures: 2"),
        (example("ntds"), PhaseSettings((900.0,)), "outside the data"),
        (example("ntds"), PhaseSettings((100.0,), "geometric"), "Poisson-process"),
        (example("guo"), PhaseSettings(), "the data are counts"),
        (FailureRecord.from_gaps([1] * 9), PhaseSettings(), "needs 5 in each phase"),
        (FailureRecord.from_gaps([1] + [0] * 12), PhaseSettings(), "share one time"),
    ],
)
def test_unsuitable_input_is_refused_with_the_cause(record, settings, cause):
    with pytest.raises(InputError, match=cause):
        fit_phases(record, settings)
