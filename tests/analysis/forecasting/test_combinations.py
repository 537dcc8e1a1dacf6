import numpy as np
import pytest
from scipy import integrate, stats

from analysis.core.distributions import (
    CountDistribution,
    NegativeBinomialCount,
    ParetoGap,
    log_score,
)
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.settings import FitSettings
from analysis.evaluation.fit_store import FitStore
from analysis.forecasting.catalog import AUTO, expand_names, find_forecasters
from analysis.forecasting.recalibration import recalibrate
from analysis.forecasting.settings import Combination
from analysis.forecasting.weighting import discounted_past
from analysis.workflow import analyse
from tests.shared_data import example, handbook

NTDS, GUO = example("ntds"), example("guo").select(1, 40)
TRIO = ("goel-okumoto", "musa-okumoto", "littlewood-verrall-quadratic")


def combined(record, name, own=()):
    (forecaster,) = find_forecasters(name, record.kind, own)
    ensemble = AUTO.one_step if forecaster == AUTO else forecaster
    return ensemble.fit(FitStore(record, FitSettings()))


def densities(ensemble):
    gaps = ensemble.record.lengths[1:]
    parts = np.exp([member.next_points().log_density(gaps) for member in ensemble.members])
    return np.exp(ensemble.next_points().log_density(gaps)), parts


def test_discounted_sums_match_a_plain_loop():
    values, total, expected = np.random.default_rng(0).random(300), 0.0, [0.0]
    for value in values:
        total = 0.9 * total + value
        expected.append(total)
    assert discounted_past(values, 0.9) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "shares"),
    [("elc", (2, 2, 2)), ("mlc", (0, 6, 0)), ("ulc", (1, 4, 1)), ("gloomy", (6, 0, 0))],
)
def test_weights_go_from_the_pessimistic_to_the_optimistic(name, shares):
    ensemble = combined(NTDS, name, [Combination("Gloomy", "order", TRIO, (1, 0, 0))])
    mixed, parts = densities(ensemble)
    medians = np.array([member.next_points().quantile(0.5) for member in ensemble.members])
    for j in range(25, 33):
        assert mixed[j] == pytest.approx(parts[np.argsort(medians[:, j]), j] @ shares / 6)


def test_dlc_weighs_by_the_last_four_predictions():
    mixed, parts = densities(combined(NTDS, "dlc"))
    for j in range(12, 33):
        recent = parts[:, j - 4 : j].prod(axis=1)
        assert mixed[j] == pytest.approx(recent @ parts[:, j] / recent.sum())


def test_fixed_weights_are_normalised():
    own = [Combination("Mine", "fixed", ("geometric", "duane"), (3, 1))]
    mixed, parts = densities(combined(NTDS, "mine", own))
    assert mixed[10:] == pytest.approx((0.75 * parts[0] + 0.25 * parts[1])[10:])


def test_casres_figures_are_averages_of_whole_prequential_likelihoods():
    _, parts = densities(combined(handbook("sys1"), "elc"))
    whole = np.sort(
        np.prod(parts[:, 68:], axis=1)
    )  # Goel-Okumoto, Littlewood-Verrall, Musa-Okumoto
    for shares, published in [((2, 2, 2), 531.72), ((0, 0, 6), 531.18), ((1, 1, 4), 531.41)]:
        assert -np.log(whole @ shares / 6) == pytest.approx(published, abs=0.005)


@pytest.mark.parametrize("name", ["auto", "dlc", "ulc", "recalibrated-musa-okumoto"])
@pytest.mark.parametrize("record", [NTDS, GUO], ids=["times", "counts"])
def test_later_data_change_no_earlier_prediction(record, name):
    kept, rng = 22, np.random.default_rng(3)
    if record.kind == "times":
        other = FailureRecord.from_gaps([*record.lengths[:kept], *rng.exponential(900, 20)], tail=5)
    else:
        other = FailureRecord.from_counts([*record.counts[:kept], *rng.poisson(40, 9)])
    ensembles = combined(record, name), combined(other, name)
    # The prediction of the first point that differs must not have seen it either.
    weights = [ensemble.part_weights[..., :kept] for ensemble in ensembles]
    np.testing.assert_allclose(*weights, atol=1e-5)
    for probe in (0.0, 2.0, 30.0):
        scores = [
            log_score(b.next_points(), np.full(b.record.points - 1, probe)) for b in ensembles
        ]
        assert np.isfinite(scores[0][8:kept]).all()
        np.testing.assert_allclose(scores[0][:kept], scores[1][:kept], atol=1e-4)
        assert abs(scores[0][kept + 1] - scores[1][kept + 1]) > 1e-3


@pytest.mark.parametrize("factor", [1e-6, 1e6])
def test_auto_does_not_depend_on_the_time_unit(factor):
    plain, _ = densities(combined(NTDS, "auto"))
    scaled, _ = densities(combined(FailureRecord.from_gaps(NTDS.lengths * factor), "auto"))
    assert scaled[5:] * factor == pytest.approx(plain[5:], rel=1e-4)


def test_autos_density_is_proper_and_finite_at_zero():
    gaps = NTDS.lengths.copy()
    gaps[[20, 21, 22, 29]] = 0
    ahead = combined(FailureRecord.from_gaps(gaps), "auto").next_points()
    assert np.isfinite(ahead.log_density(np.zeros(33))[5:]).all()
    medians, x = ahead.quantile(0.5), np.append(0, np.geomspace(1e-9, 1, 1500))[:, None]
    areas = integrate.simpson(np.exp(ahead.log_density(x * medians)), x=x[:, 0], axis=0) * medians
    assert areas[5:] == pytest.approx(0.5, abs=1e-4)


def test_autos_count_probabilities_add_up_to_its_cdf():
    ahead, counts = combined(GUO, "auto").next_points(), np.arange(3000.0)[:, None]
    chances = np.exp(ahead.log_probability(counts))[:, 15:]
    assert chances.sum(axis=0) == pytest.approx(1)
    assert chances[:8].sum(axis=0) == pytest.approx(ahead.cdf(7.0)[15:])
    assert counts[:, 0] @ chances == pytest.approx(ahead.mean[15:])


def test_scattered_counts_are_negative_binomial():
    count, k = NegativeBinomialCount(np.array(6.0), np.array(2.5)), np.arange(20.0)
    assert count.log_probability(k) == pytest.approx(stats.nbinom.logpmf(k, 4, 0.4))
    assert count.cdf(k) == pytest.approx(stats.nbinom.cdf(k, 4, 0.4))


def test_recalibration_straightens_the_u_plot_of_a_wrong_model():
    gaps = 3 * np.random.default_rng(0).weibull(0.6, 600)
    raw = ParetoGap(np.ones(600), np.zeros(600))
    assert stats.kstest(raw.cdf(gaps)[100:], "uniform").pvalue < 1e-6
    assert stats.kstest(recalibrate(raw, gaps, 0.99).cdf(gaps)[100:], "uniform").pvalue > 0.1


def test_recalibration_learns_the_level_and_scatter_of_counts():
    counts = np.random.default_rng(0).negative_binomial(4, 0.25, 600).astype(float)
    corrected = recalibrate(CountDistribution(np.full(600, 5.0)), counts, 0.99)
    assert corrected.mean[-1] == pytest.approx(12, rel=0.1)
    assert corrected.variance_ratio[-1] == pytest.approx(4, rel=0.25)


def test_ensembles_are_ranked_like_models():
    names = ["auto", "elc", "mlc", "ulc", "dlc", "recalibrated-duane", "duane"]
    for record in (NTDS, GUO):
        assert {row.result.id for row in analyse(record, names).rank().ranked} == set(names)


def test_a_member_without_a_fit_is_named_but_does_not_stop_auto():
    assert (
        "Geometric" in combined(GUO, "x", [Combination("x", "fixed", ("duane", "geometric"))]).note
    )
    starts_at_zero = FailureRecord.from_gaps([0, *NTDS.lengths])
    auto = combined(starts_at_zero, "auto")
    assert auto.weights[AUTO.one_step.models.index("duane"), -1] == 0
    assert auto.weights[:, -1].sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "models", "weights", "words"),
    [
        ("Auto", TRIO, (), "another name"),
        ("Duane", TRIO, (), "another name"),
        ("all", TRIO, (), "another name"),
        ("!", TRIO, (), "letter or digit"),
        ("x", ("duane",), (), "two or more"),
        ("x", ("musa-basic", "goel-okumoto"), (), "twice"),
        ("x", ("duane", "nope"), (), "no model"),
        ("x", TRIO, (1, 2), "3 weights"),
        ("x", TRIO, (0, 0, 0), "3 weights"),
        ("x", TRIO, (1, np.nan, 1), "3 weights"),
    ],
)
def test_impossible_combinations_are_refused(name, models, weights, words):
    with pytest.raises(InputError, match=words):
        expand_names(["x"], "times", [Combination(name, "fixed", models, weights)])
