import json
import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy import stats

from analysis.data.conversion import to_counts
from analysis.data.record import FailureRecord
from analysis.forecasting.auto import patterns
from analysis.forecasting.auto.growth import Growth
from analysis.forecasting.auto.periods import Periods, periods_of
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.settings import Costs, ForecastSettings, Target
from analysis.io.writers import write_record
from cli.app import main
from tests.benchmarks.bench_auto import quantiles
from tests.made_up_logs import after_silence, bursts, poisson_log
from tests.shared_data import example, plain_record, shared_path

pytestmark = pytest.mark.filterwarnings("error")

NTDS, GUO = example("ntds"), example("guo")
BURSTS = bursts(np.random.default_rng(1))[0]
STEADY = poisson_log(np.ones_like, 100, np.random.default_rng(0))
UNKNOWN = (math.inf,) * 3


def auto(record, **settings):
    return make_forecast(record, settings=ForecastSettings(**settings)).models[0].answers


def growth_of(record):
    return Growth(periods_of(record), record.duration)


def test_a_posterior_matches_importance_sampling_from_its_prior():
    periods, rng = Periods(np.full(4, 0.25), np.array([14.0, 9, 10, 4])), np.random.default_rng(0)
    found, evidence = patterns.posteriors(periods), []
    priors = patterns.DISPERSION_PRIORS
    for row, pattern in enumerate(patterns.PATTERNS[:2]):
        mean, covariance = pattern.prior(np.append(periods.middles, 1.0))
        lasting = rng.multivariate_normal(mean + np.log(37.5), covariance, 40_000)
        spells = pattern.spells * rng.normal(size=(len(lasting), 4))
        means = np.exp(lasting[:, :4] + spells) / 4
        weights = sum(
            prior * stats.nbinom.pmf(periods.counts, means / (d - 1), 1 / d).prod(axis=1)
            for d, prior in zip(patterns.DISPERSIONS, priors[row], strict=True)
        )
        evidence.append(np.log(weights.mean()))
        now = np.average(lasting[:, 4], weights=weights)
        spread = np.sqrt(np.average((lasting[:, 4] - now) ** 2, weights=weights))
        assert (found.mean[row, 0], found.spread[row, 0]) == pytest.approx((now, spread), abs=0.1)
    assert np.diff(found.log_evidence[:2]) == pytest.approx(np.diff(evidence), abs=0.2)


@pytest.mark.parametrize("record", [NTDS, GUO], ids=["times", "counts"])
def test_intensity_count_target_and_cost_tell_one_story(record):
    now = auto(record).intensity.value
    costs = Costs(now * 10 / 2, 0, 10, field_time=1e4 * record.duration)
    found = auto(record, target=Target("intensity", now / 2), costs=costs)
    wait, (paths,) = found.target.time.value, found.reader.samples.drawn
    times = np.linspace(0, wait, 400)
    rates = np.median(paths.intensity(times[None]), axis=0)
    assert (rates[0], rates[-1]) == pytest.approx((now, now / 2), rel=1e-3)
    until_then = auto(record, horizon=wait).failures.value
    assert until_then == pytest.approx(np.trapezoid(rates, times), rel=1e-3)
    assert found.target.failures.value == pytest.approx(until_then, rel=1e-3)
    # Testing pays until the failures that it prevents are worth no more than it costs.
    assert found.costs.time.value == pytest.approx(wait, rel=0.05)


@pytest.mark.parametrize("record", [NTDS, BURSTS], ids=["sparse", "bursts"])
def test_reliability_is_the_chance_of_no_failure_and_of_a_later_first_one(record):
    mission = auto(record).next_points[0].value
    (paths,) = auto(record).reader.samples.drawn
    reliability = np.exp(-paths.mission_hazard(np.zeros((1, 1)), mission))
    none = paths.sample_failures(np.array([[mission]]), np.random.default_rng(0)) == 0
    assert (reliability.mean(), none.mean()) == pytest.approx((0.5, 0.5), abs=0.03)
    assert auto(record, mission_time=mission).reliability.value == pytest.approx(
        np.median(reliability)
    )


def test_a_reliability_target_is_met_when_it_says():
    found = auto(NTDS, mission_time=30, target=Target("reliability", 0.8))
    (paths,) = found.reader.samples.drawn
    hazards = paths.mission_hazard(np.array([[found.target.time.value]]), 30)
    assert math.exp(-np.median(hazards)) == pytest.approx(0.8, rel=1e-4)


@pytest.mark.parametrize("factor", [1e-6, 3600.0])
@pytest.mark.parametrize("record", [NTDS, GUO], ids=["times", "counts"])
def test_the_time_unit_changes_nothing(record, factor):
    def found(factor):
        answers = auto(
            replace(record, lengths=record.lengths * factor),
            horizon=20 * factor,
            target=Target("mtbf", 100 * factor),
            costs=Costs(0.5 / factor, 1, 50),
        )
        times = np.array(
            [astuple(e) for e in (answers.mtbf, answers.target.time, answers.costs.time)]
        )
        return np.append(times / factor, [astuple(answers.failures), astuple(answers.reliability)])

    assert found(factor) == pytest.approx(found(1), rel=1e-3)


@pytest.mark.parametrize("record", [NTDS, BURSTS])
def test_times_and_their_own_counts_agree(record):
    # Counts cannot tell when in its interval the first failure came.
    record = replace(record, lengths=np.append(0.0, record.lengths[1:]))
    times, counts = (auto(each, horizon=50) for each in (record, to_counts(record, intervals=60)))
    assert astuple(times.failures) == pytest.approx(astuple(counts.failures))


@pytest.mark.parametrize("share", [0.03, 0.2])
@pytest.mark.parametrize("record", [NTDS, GUO, BURSTS, STEADY])
def test_a_quiet_start_changes_no_forecast(record, share):
    plain, late = (
        auto(each, horizon=3 * record.duration) for each in (record, after_silence(record, share))
    )
    assert astuple(late.failures) == pytest.approx(astuple(plain.failures))
    assert astuple(late.intensity) == pytest.approx(astuple(plain.intensity))
    assert late.no_growth == plain.no_growth


def test_a_fall_is_dated_on_the_records_own_clock():
    hump = FailureRecord.from_counts([2, 5, 9, 14, 20, 26, 30, 24, 17, 11, 6, 3])
    assert growth_of(after_silence(hump, 0.2)).since == pytest.approx(growth_of(hump).since + 3)
    assert growth_of(after_silence(FailureRecord.from_counts([40, 20, 10, 5]), 0.2)).since == 0


def test_two_close_failures_after_a_long_silence_are_still_rare():
    assert auto(FailureRecord.from_gaps([998, 1, 1]), horizon=100).failures.value < 3


def test_no_decline_is_carried_past_the_last_knot_without_growth():
    sagging = FailureRecord.from_counts([6, 9, 4, 7, 8, 3, 6, 5, 7, 4])
    for record, falls_on in ((sagging, False), (NTDS, True)):
        found = auto(record)
        ahead = record.duration * np.array([[0.5, 1, 50]])
        before, at_knot, far = found.reader.samples.best.intensity(ahead)[0]
        assert at_knot < before and found.no_growth != falls_on
        assert far < at_knot / 2 if falls_on else far == pytest.approx(at_knot)


def test_a_clean_decay_is_followed_to_its_true_figures():
    found = auto(FailureRecord.from_counts(2000 * np.exp(-np.arange(0.5, 30) / 15)), horizon=15)
    now = 2000 * math.exp(-2)
    truths = now, 15 * now * -math.expm1(-1), 15 * now
    for each, truth in zip((found.intensity, found.failures, found.remaining), truths, strict=True):
        assert each.value == pytest.approx(truth, rel=0.1)
        assert each.low < truth < each.high


def test_bursts_at_a_constant_rate_are_not_taken_for_the_end():
    rng = np.random.default_rng(0)
    logs = [bursts(rng) for _ in range(20)]
    factors = np.array([quantiles(known, 100)[2] / happened for known, happened in logs])
    assert np.sum((factors >= 0.5) & (factors <= 2)) >= 17
    assert factors.min() >= 0.25


@pytest.mark.parametrize("name", ["bursts", "steady"])
def test_the_traps_get_their_average_rate_and_no_date(name):
    record = plain_record(shared_path(f"data/traps/{name}.csv"))
    found = auto(record, horizon=record.duration / 2, target=Target("intensity", 0.01))
    assert found.failures.value == pytest.approx(record.failures / 2, rel=0.25)
    assert astuple(found.target.time) == UNKNOWN


@pytest.mark.parametrize("record", [STEADY, BURSTS, FailureRecord.from_counts(np.arange(30))])
def test_without_growth_there_is_no_date_and_no_count_of_faults(record):
    found = auto(record, target=Target("intensity", 0.01), costs=Costs(1, 1, 20))
    for each in (found.target.time, found.remaining, found.costs.time, found.costs.cost):
        assert astuple(each) == UNKNOWN
    assert auto(record, target=Target("intensity", 1000)).target.time.high == 0


def test_chance_seldom_passes_for_growth():
    rng = np.random.default_rng(0)
    steady = [growth_of(poisson_log(np.ones_like, 100, rng)).evident for _ in range(200)]
    bursty = [growth_of(bursts(rng)[0]).evident for _ in range(200)]
    assert max(np.mean(steady), np.mean(bursty)) < 0.1


def test_the_further_testing_that_it_names_would_show_growth():
    even = FailureRecord.from_counts(np.full(30, 4.0))
    growth = growth_of(even)
    for wait, count in ((growth.quiet_time, 0), (growth.halved_time, 2)):
        soon, then = (
            growth_of(FailureRecord.from_counts(np.append(even.counts, np.full(added, count))))
            for added in (round(wait / 2), round(wait) + 1)
        )
        assert then.evident and not soon.evident


def test_an_s_counts_as_growth_once_past_its_peak():
    counts = (30 * np.exp(-(((np.arange(40) - 25) / 9) ** 2))).round()
    past, rising = FailureRecord.from_counts(counts), FailureRecord.from_counts(counts[:26])
    found = auto(past, target=Target("intensity", 1))
    assert found.growth.since == pytest.approx(25, abs=5)
    assert found.target.time.low < 3 < found.target.time.high < math.inf  # It takes about 3.
    assert found.target.time.value == pytest.approx(3, rel=0.25)
    assert not growth_of(rising).evident


def test_growth_that_a_late_rise_has_undone_does_not_count():
    falling = (40 * 0.85 ** np.arange(24)).round()
    assert growth_of(FailureRecord.from_counts(falling)).evident
    assert not growth_of(FailureRecord.from_counts([*falling, 4, 7, 10, 14, 18, 20])).evident


@pytest.mark.parametrize("silence", [1, 10, 1000])
def test_a_long_silence_is_growth_and_few_failures_follow(silence):
    record = FailureRecord.from_gaps(np.ones(200), tail=200 * silence)
    found = auto(record)
    assert found.growth.evident
    assert found.failures.value < 3


def test_a_backlog_entered_on_the_first_day_does_not_set_the_rate():
    found = auto(FailureRecord.from_counts([100] + [2] * 29), horizon=6)
    assert found.failures.value == pytest.approx(12, rel=0.3)


def test_unequal_intervals_are_weighed_by_their_length():
    lengths = np.tile([0.01, 9, 1, 20], 5)
    found = auto(FailureRecord.from_counts((4 * lengths).round(), lengths))
    assert found.intensity.value == pytest.approx(4, rel=0.05)


def test_the_largest_record_gets_its_rate():
    found = auto(FailureRecord.from_gaps(np.random.default_rng(0).exponential(2, 100_000)))
    assert found.intensity.low < 0.5 < found.intensity.high < 0.55


@pytest.mark.parametrize("record", [NTDS, STEADY])
def test_horizons_far_shorter_and_far_longer_than_the_data(record):
    horizons = record.duration * np.array([1e-9, 1e-3, 1, 1e3])
    found = [auto(record, horizon=horizon) for horizon in horizons]
    assert np.all(np.diff([each.failures.value for each in found]) > 0)
    assert found[0].failures.value == pytest.approx(found[0].intensity.value * horizons[0])
    assert 1 - found[0].reliability.value == pytest.approx(found[0].failures.value, rel=1e-3)
    if found[0].no_growth:
        assert found[-1].failures.value > 1e3 * record.failures / 2


@pytest.mark.parametrize(
    "record",
    [
        FailureRecord.from_counts([0, 1, 0]),
        FailureRecord.from_counts([0.01, 0.02, 0]),
        FailureRecord.from_counts([1e9, 5e8, 2e8, 1e8]),
        FailureRecord.from_counts([500, 3, 4], [1e6, 1, 1]),
        FailureRecord.from_gaps([5] + [0] * 99),
        FailureRecord.from_gaps([0] * 50, tail=4),
    ],
)
def test_degenerate_data_give_finite_ordered_answers(record):
    found = auto(record)
    for each in (found.intensity, found.failures, found.reliability):
        assert 0 <= each.low <= each.value <= each.high < math.inf


def test_no_failure_gives_no_forecast():
    (model,) = make_forecast(FailureRecord.from_counts([0, 0, 0, 0])).models
    assert (model.answers, model.note) == (None, "It needs at least one failure.")


@pytest.mark.parametrize(("record", "growth"), [(STEADY, False), (NTDS, True)])
def test_the_json_says_why_a_date_is_null(record, growth, tmp_path, capsys):
    write_record(record, path := tmp_path / "log.csv")
    assert main(["forecast", str(path), "--models=auto", "--target-mtbf=100", "--json"]) == 0
    (model,) = json.loads(capsys.readouterr().out)["models"]
    assert (model["evidence_of_growth"], model["time_to_target"] is not None) == (growth, growth)
    assert sum(model["weights"].values()) == pytest.approx(1)
