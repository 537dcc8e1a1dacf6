import math
from dataclasses import astuple, replace

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.forecasting.answers import Reader
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.samples import model_samples
from analysis.forecasting.settings import Combination, Costs, ForecastSettings, Target
from analysis.models.catalog import MODELS
from analysis.progress import Cancelled
from tests.shared_data import example

NTDS, GUO = example("ntds"), example("guo")


def answers(record, model, **settings):
    return make_forecast(record, [model], settings=ForecastSettings(**settings)).models[0].answers


def estimates(found):
    return [
        *(found.intensity, found.mtbf, found.reliability, found.remaining, found.failures),
        *(found.next_points[0], found.target.time, found.costs.time, found.costs.cost),
    ]


@pytest.mark.parametrize("record", [replace(NTDS, tail=20), GUO], ids=["times", "counts"])
def test_goel_okumoto_matches_its_closed_forms(record):
    a, b = fit(record, "goel-okumoto").parameters.values()
    left = a * math.exp(-b * record.duration)
    costs = Costs(0.01, 10, 500, field_time=1e7)
    found = answers(
        record, "goel-okumoto", horizon=30, target=Target("intensity", 1e-4), costs=costs
    )
    assert found.intensity.value == pytest.approx(left * b)
    assert found.mtbf.value == pytest.approx(1 / (left * b))
    assert found.remaining.value == pytest.approx(left)
    assert found.failures.value == pytest.approx(left * -math.expm1(-30 * b))
    assert found.reliability.value == pytest.approx(math.exp(-found.failures.value))
    assert found.target.time.value == pytest.approx(math.log(left * b / 1e-4) / b)
    assert found.target.failures.value == pytest.approx(left - 1e-4 / b)
    # Okumoto and Goel's policy: stop when the intensity falls to 0.01 / (500 - 10).
    assert found.costs.time.value == pytest.approx(math.log(left * b * 49_000) / b, rel=1e-4)


def test_the_three_kinds_of_target():
    a, b = fit(NTDS, "musa-okumoto").parameters.values()
    by_mtbf = answers(NTDS, "musa-okumoto", target=Target("mtbf", 500)).target.time.value
    assert by_mtbf == pytest.approx(500 * a - 1 / b - NTDS.duration)
    wait = answers(NTDS, "musa-okumoto", mission_time=50, target=Target("reliability", 0.9))
    release = NTDS.duration + wait.target.time.value
    assert ((1 + b * release) / (1 + b * (release + 50))) ** a == pytest.approx(0.9)
    met = answers(NTDS, "musa-okumoto", target=Target("intensity", 1.0)).target
    assert (met.time.high, met.failures.high, met.chance_met) == (0, 0, 1)


def test_jelinski_moranda_counts_from_the_failures_actually_seen():
    record = NTDS.select(1, 26)
    found, left, phi = answers(record, "jelinski-moranda", horizon=40), 31.216 - 26, 0.0068494
    assert found.remaining.value == pytest.approx(left, rel=1e-3)
    assert found.reliability.value == pytest.approx(math.exp(-left * phi * 40), rel=1e-3)
    assert found.failures.value == pytest.approx(left * -math.expm1(-phi * 40), rel=1e-3)


@pytest.mark.parametrize("horizon", [5.0, 400.0, 3e6])
def test_littlewood_verrall_matches_a_plain_simulation(horizon):
    record, rng = replace(NTDS, tail=60), np.random.default_rng(0)
    process = MODELS["littlewood-verrall-linear"].process({"alpha": 4, "beta0": 10, "beta1": 3})
    psi = 10 + 3 * np.arange(35, 35 + (2600 if horizon > 1e3 else 60))
    gaps = rng.pareto(4, (int(3e6 / psi.size), psi.size)) * (psi + 60 * (psi == psi[0]))
    counts = (gaps.cumsum(axis=1) <= horizon).sum(axis=1)
    outlook, ahead = process.given(record), np.array([[horizon]])
    assert outlook.exact_expected(ahead)[0, 0] == pytest.approx(counts.mean(), rel=0.04)
    hazard = outlook.mission_hazard(np.zeros((1, 1)), horizon)[0, 0]
    assert hazard == pytest.approx(4 * math.log1p(horizon / (psi[0] + 60)))
    batch = process.transformed(lambda value: np.full(3000, value)).given(record)
    drawn = batch.sample_failures(ahead, rng)
    assert (drawn.mean(), drawn.std()) == pytest.approx((counts.mean(), counts.std()), rel=0.12)


def test_next_failure_times_follow_the_gamma_law_when_the_rate_is_known():
    steady = FailureRecord.from_gaps(np.full(4000, 2.0))
    third = answers(steady, "goel-okumoto").next_points[2]
    assert astuple(third) == pytest.approx((2 * 2.674, 2 * 0.8177, 2 * 6.296), rel=0.05)


def test_a_constant_rate_never_reaches_a_lower_target():
    steady = FailureRecord.from_gaps(np.linspace(3, 2, 30))
    for model in ("goel-okumoto", "jelinski-moranda", "geometric", "musa-okumoto"):
        found = answers(steady, model, target=Target("mtbf", 50))
        assert found.target.time.value == found.remaining.value == math.inf
        assert math.isnan(found.target.failures.value)


def test_an_interval_that_ends_out_of_sight_is_open():
    near, far = (answers(NTDS, "duane", target=Target("mtbf", mtbf)).target for mtbf in (55, 2000))
    assert near.time.high < math.inf
    assert far.time.value < far.time.high == far.failures.high == math.inf


def test_a_fixed_combination_averages_its_members():
    own = (Combination("mine", "fixed", ("goel-okumoto", "duane"), (3, 1)),)
    mine, first, second = (answers(GUO, m, combinations=own) for m in ("mine", *own[0].models))
    assert mine.failures.value == pytest.approx(
        (3 * first.failures.value + second.failures.value) / 4
    )
    assert mine.failures.low < second.failures.low


def test_intervals_cover_on_simulated_data_where_chance_alone_does_not():
    rng, covered, by_chance = np.random.default_rng(0), [], []
    means = np.diff(400 * -np.expm1(-np.arange(25) / 12))
    for _ in range(200):
        counts = rng.poisson(means)
        samples = model_samples(fit(FailureRecord.from_counts(counts[:12]), "goel-okumoto"), rng)
        found = Reader(samples, 0.9, rng).further_failures(np.array([12.0]))[0]
        covered.append(found.low <= counts[12:].sum() <= found.high)
        by_chance.append(abs(counts[12:].sum() - found.value) <= 1.645 * found.value**0.5)
    assert 0.85 <= np.mean(covered) <= 0.95
    assert np.mean(by_chance) < 0.7


def test_jelinski_moranda_is_not_optimistic_about_the_last_faults():
    rng, exceeded = np.random.default_rng(0), []
    for _ in range(150):
        times = np.sort(rng.exponential(size=60))
        seen = times[times <= 2]
        record = FailureRecord.from_gaps(np.diff(seen, prepend=0), tail=2 - seen[-1])
        samples = model_samples(fit(record, "jelinski-moranda"), rng)
        found = Reader(samples, 0.9, rng).further_failures(np.array([1.0]))[0]
        exceeded.append(np.sum(times <= 3) - seen.size > found.high)
    assert np.mean(exceeded) <= 0.07


def test_auto_widens_its_interval_only_for_scattered_data():
    rng, means = np.random.default_rng(0), 40 * np.exp(-np.arange(72) / 60)
    regular = FailureRecord.from_counts(means[:60].round())
    auto, plain = (answers(regular, model).failures for model in ("auto", "goel-okumoto"))
    assert auto.high - auto.low < 2 * (plain.high - plain.low)
    scattered = rng.poisson(means * rng.gamma(2, 0.5, (1000, 72)))
    low, high = np.quantile(scattered[:, 60:].sum(axis=1), [0.05, 0.95])
    auto = answers(FailureRecord.from_counts(scattered[0, :60]), "auto").failures
    assert auto.high - auto.low > high - low > plain.high - plain.low


def test_auto_follows_a_fall_in_the_counts_that_its_models_miss():
    auto, plain = (answers(GUO, model).intensity for model in ("auto", "goel-okumoto"))
    assert auto.value == pytest.approx(GUO.counts[-14:].mean(), rel=0.4)
    assert plain.value > 2 * auto.value


@pytest.mark.parametrize("record", [NTDS, GUO], ids=["times", "counts"])
def test_answers_repeat_for_a_seed(record):
    def found(seed):
        return astuple(answers(record, "auto", seed=seed, horizon=5000).failures)

    assert found(0) == found(0)
    assert any(found(0) != found(seed) for seed in range(1, 6))


AWKWARD = {
    "three points": FailureRecord.from_gaps([3, 5, 40]),
    "ties": FailureRecord.from_gaps([0, 0, 4, 0, 1, 0, 0, 9, 0, 30, 0], tail=500),
    "worsening": FailureRecord.from_gaps(np.geomspace(100, 0.1, 15)),
    "ends quiet": FailureRecord.from_counts([9, 4, 0, 0, 0, 0, 0]),
    "explodes": FailureRecord.from_counts([0, 0, 1, 3.5, 20, 900]),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_data_give_ordered_intervals(name):
    models = ["auto", "dlc", "classic", "schick-wolverton", "autoregressive"]
    settings = ForecastSettings(target=Target("reliability", 0.99), costs=Costs(1, 5, 100))
    forecast = make_forecast(AWKWARD[name], models, settings=settings)
    assert forecast.find("auto").answers
    for model in forecast.models:
        for each in estimates(model.answers) if model.answers else ():
            assert 0 <= each.low <= each.value <= each.high, model.id


def test_a_forecast_can_be_cancelled():
    def cancel(share, step):
        if step == "Forecasting":
            raise Cancelled

    with pytest.raises(Cancelled):
        make_forecast(NTDS, progress=cancel)


@pytest.mark.parametrize(
    ("record", "settings", "words"),
    [
        (NTDS.select(1, 2), {}, "Too few"),
        (FailureRecord.from_gaps([0, 0, 0]), {}, "no time"),
        (NTDS, {"horizon": 1e300}, "proportion"),
        (NTDS, {"horizon": -1}, "horizon"),
        (NTDS, {"mission_time": math.nan}, "mission"),
        (NTDS, {"level": 90}, "level"),
    ],
)
def test_impossible_questions_are_refused(record, settings, words):
    with pytest.raises(InputError, match=words):
        answers(record, "auto", **settings)
