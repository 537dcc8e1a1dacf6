"""Every measure against a slow, plain recalculation."""

import math
from dataclasses import astuple, replace
from itertools import accumulate, pairwise

import mpmath
import numpy as np
import pytest
from scipy import stats

from analysis.core.distributions import CountDistribution
from analysis.data.record import FailureRecord
from analysis.estimation.fitting import fit
from analysis.estimation.settings import FitSettings
from analysis.evaluation.holdout import holdout_log_densities, lawson_log_plr
from analysis.evaluation.predictions import score
from analysis.evaluation.prequential import y_values
from analysis.evaluation.ranking import rank_models
from analysis.evaluation.result import assess
from analysis.evaluation.significance import chi_square_test, ks_test, ks_threshold
from analysis.models.catalog import MODELS, expand_models
from tests.made_up_records import growing_counts, growing_times

UNEQUAL = np.resize([1.0, 3.0, 2.0], 24)


def ks(values):
    return stats.kstest(values, "uniform").statistic


def plain_scores(log_densities, us, centres):
    sums = list(accumulate(-math.log(1 - u) for u in us))
    noise = sum(abs(after - before) / before for before, after in pairwise(centres))
    return len(us), -sum(log_densities), ks(us), ks([each / sums[-1] for each in sums]), noise


def scores_of(record, model):
    return rank_models(record, [assess(record, model)]).rows[0].scores


def test_scores_of_times():
    record, rows = growing_times(tail=30), []
    for j in range(21, 40):
        start, phi = fit(record.select(1, j), "geometric").parameters.values()
        gap, seen = stats.expon(scale=1 / (start * phi**j)), record.lengths[j]
        rows.append((gap.logpdf(seen), gap.cdf(seen), gap.median()))
    expected = plain_scores(*zip(*rows, strict=True))
    assert astuple(scores_of(record, "geometric"))[:5] == pytest.approx(expected, rel=1e-5)


def test_scores_of_counts_use_mid_probabilities_and_rates():
    record, rows = growing_counts(lengths=UNEQUAL), []
    for j in range(13, 24):
        a, b = fit(record.select(1, j), "goel-okumoto").parameters.values()
        mean = a * (math.exp(-b * record.ends[j - 1]) - math.exp(-b * record.ends[j]))
        count, seen = stats.poisson(mean), record.counts[j]
        rows.append((count.logpmf(seen), count.cdf(seen) - count.pmf(seen) / 2, mean / UNEQUAL[j]))
    expected = plain_scores(*zip(*rows, strict=True))
    assert astuple(scores_of(record, "goel-okumoto"))[:5] == pytest.approx(expected, rel=1e-5)


def test_a_model_is_optimistic_when_the_software_does_worse_than_predicted():
    relapse = [*np.geomspace(1, 20, 16), *[1.0] * 14]
    assert scores_of(FailureRecord.from_gaps(relapse), "musa-okumoto").optimism > 2
    assert (
        scores_of(FailureRecord.from_counts(relapse[:16] + [80] * 14), "musa-okumoto").optimism > 2
    )
    assert scores_of(FailureRecord.from_counts([9] * 16 + [0] * 14), "musa-okumoto").optimism < -2


def test_goodness_of_fit():
    record = growing_times(tail=30)
    result = assess(record, "goel-okumoto")
    a, b = result.fit.parameters.values()
    fitted = a * (1 - np.exp(-b * record.ends))
    errors = np.arange(1, 41) - fitted
    likelihood = np.log(a * b * np.exp(-b * record.ends)).sum() - a * (
        1 - math.exp(-b * record.duration)
    )
    expected = {
        "sse": sum(errors**2),
        "mse": sum(errors**2) / 40,
        "r_squared": 1 - sum(errors**2) / sum((i - 20.5) ** 2 for i in range(1, 41)),
        "prr": sum((errors / fitted) ** 2),
        "mean_error": errors.mean(),
        "variation": stats.tstd(errors),
        "rmspe": math.sqrt(errors.mean() ** 2 + stats.tvar(errors)),
        "aic": 4 - 2 * likelihood,
        "bic": 2 * math.log(40) - 2 * likelihood,
    }
    assert {name: getattr(result.goodness, name) for name in expected} == pytest.approx(expected)
    uniforms = 1 - np.exp(-np.diff(fitted, prepend=0))
    assert result.goodness.test.statistic == pytest.approx(ks(uniforms))


def test_cumulative_poisson_has_no_information_criteria():
    goodness = assess(growing_counts(), "delayed-s", FitSettings("cumulative-poisson")).goodness
    assert np.isnan([goodness.aic, goodness.bic]).all()
    assert goodness.sse > 0


@pytest.mark.parametrize("count", [4, 15, 136, 2000])
def test_the_ks_test_holds_its_level(count):
    threshold = ks_threshold(count, 0.05)
    assert stats.kstwo.sf(threshold, count) == pytest.approx(0.05, abs=0.002)
    test = ks_test((1 - threshold) * np.arange(1, count + 1) / count)
    assert (test.statistic, test.p_value) == pytest.approx((threshold, 0.05))


def test_chi_square_pools_from_the_left_and_keeps_a_short_last_cell():
    test = chi_square_test(np.array([9, 1, 2, 4, 4, 3]), np.array([6, 2, 3, 4, 4, 1.0]), 1)
    statistic = 9 / 6 + 4 / 5 + 0 / 8 + 4 / 1
    assert (test.statistic, test.degrees) == (pytest.approx(statistic), 2)
    assert test.p_value == pytest.approx(stats.chi2.sf(statistic, 2))


def test_chi_square_gives_no_verdict_without_degrees_of_freedom():
    assert chi_square_test(np.array([9, 1, 7]), np.array([6.0, 6, 5]), 2).rejects(0.05) is None


def test_chi_square_rejects_failures_where_none_could_come():
    assert chi_square_test(np.array([5, 5, 5, 1]), np.array([5.0, 5, 5, 0]), 1).rejects(0.05)


def test_fits_too_poor_for_a_p_value_keep_their_order():
    test = chi_square_test(np.array([100, 0] * 20), np.full(40, 50.0), 2)
    exact = mpmath.log(mpmath.gammainc(37 / 2, 1000, regularized=True))
    assert (test.p_value, test.log_p) == (0, pytest.approx(float(exact), abs=1e-3))


def test_a_count_far_in_the_tail_keeps_its_true_weight():
    record = FailureRecord.from_counts([60])
    scored = score(CountDistribution(np.array([4.0])), record, np.arange(1))
    assert scored.u[0] == 1
    exact = math.log(stats.poisson.sf(60, 4) + stats.poisson.pmf(60, 4) / 2)
    assert scored.log_survival[0] == pytest.approx(exact)


def test_y_values_survive_a_certainty_that_failed():
    assert y_values(np.array([-1, -np.inf, -2, -np.inf])).tolist() == [0, 0.5, 0.5, 1]


def test_holdout_measures_come_from_the_one_fit_at_the_end_point():
    record = growing_times()
    result = assess(record, "musa-okumoto")
    a, b = fit(record.select(1, 30), "musa-okumoto").parameters.values()
    curve = a * np.log1p(b * record.ends)
    assert result.holdout_sse(30) == pytest.approx(sum((curve[30:] - np.arange(31, 41)) ** 2), 1e-4)
    densities = np.log(a * b / (1 + b * record.ends[30:])) - np.diff(curve)[29:]
    assert holdout_log_densities(result.process_at(30), record, 30) == pytest.approx(
        densities, 1e-5
    )
    times, errors = result.rpe_curve
    assert errors[times == record.ends[29]] == pytest.approx([curve[-1] / 40 - 1], abs=1e-5)
    assert (times[-1], errors[-1]) == pytest.approx((record.duration, 0), abs=1e-9)


def test_a_depletion_model_is_projected_through_its_own_expected_counts():
    record = growing_counts(lengths=UNEQUAL)
    process = MODELS["schick-wolverton"].process({"N": 200, "phi": 0.02}, 2)
    totals = [record.cumulative[11]]
    for length in UNEQUAL[12:]:
        totals.append(totals[-1] + 0.02 * (200 - totals[-1]) * length**2 / 2)
    assert process.projected_cumulative(record, 12) == pytest.approx(totals[1:])


def test_lawsons_form():
    ratio = lawson_log_plr(np.array([10, 11]), np.array([2.0, 3.0]), np.array([1.0, 3.0]))
    assert ratio == pytest.approx([10 * math.log(2) - 1] * 2)


@pytest.mark.parametrize(
    ("kind", "model"),
    [(kind, model) for kind in ("times", "counts") for model in expand_models(["all"], kind)],
)
def test_nothing_predicted_changes_when_later_data_change(kind, model):
    record, end = (growing_times(20) if kind == "times" else growing_counts(20)), 15
    if kind == "times":
        changed = replace(record, lengths=[*record.lengths[:end], 90, 0, 1, 2, 700], tail=50)
    else:
        changed = replace(record, counts=[*record.counts[:end], 40, 0, 1, 30, 0])
    before, after = (assess(each, model, earliest=12) for each in (record, changed))
    for name, known in ("log_density", end), ("u", end), ("centre", end + 1):
        values = [getattr(each.predictions, name)[12:known] for each in (before, after)]
        assert values[0] == pytest.approx(values[1], rel=1e-4)
    projected = before.process_at(end).projected_cumulative(record, end)
    if kind == "counts":
        assert projected == pytest.approx(
            after.process_at(end).projected_cumulative(changed, end), 1e-4
        )
