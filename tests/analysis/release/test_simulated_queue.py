"""Forecasts of a queue with known rates, against its closed forms.

Of n bugs open now, Binomial(n, exp(-t/m)) are open after t, where m is the mean time to close.
Of those to come, Poisson(rate m (1 - exp(-t/m))) are.
"""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from analysis.release.assessment import assess
from analysis.release.closing import Hazard, Lifetimes, fit_closing
from analysis.release.constants import LEARNED
from analysis.release.criteria import Assumptions, MaxNew, MaxOpen
from analysis.release.outlook import STEPS_TO_THE_DAY, Outlook
from analysis.release.plan import Plan
from tests.made_up_backlogs import SimulatedQueue, tracker_record

QUEUE = SimulatedQueue(
    per_day={"Critical": 0.3, "Major": 1.5, "Minor": 2.0},
    days_to_close={"Critical": 6, "Major": 20, "Minor": 60},
)
DAYS, AHEAD = 364, 42


def open_cdf(open_now, ahead, pace=1.0, effort=1.0):
    """`open_now` has the severities to count."""
    chances = [1.0]
    for name, bugs in open_now.items():
        mean_life = QUEUE.days_to_close[name] / pace
        staying = np.exp(-ahead / mean_life)
        new = stats.poisson(effort * QUEUE.per_day[name] * mean_life * (1 - staying))
        chances = np.convolve(chances, stats.binom.pmf(np.arange(bugs + 1), bugs, staying))
        chances = np.convolve(chances, new.pmf(np.arange(400)))
    return np.cumsum(chances)


def open_now(record, names):
    still_open = np.array(record.bugs.severities)[np.isinf(record.bugs.closed)]
    return {name: int((still_open == name).sum()) for name in names}


@pytest.fixture(scope="module")
def knowing():
    """An outlook with the true rates in place of the fitted ones."""
    outlook = Outlook.of(QUEUE.record(DAYS, np.random.default_rng(0)))
    names, total, paths = outlook.history.severities, sum(QUEUE.per_day.values()), outlook.paths
    steady = np.full_like(paths.log_rates, np.log(total * paths.span))
    queues = [
        replace(
            queue,
            hazard=Hazard(np.full_like(queue.hazard.rates, 7 / QUEUE.days_to_close[name])),
            paces=np.ones_like(queue.paces),
        )
        for name, queue in zip(names, outlook.queues, strict=True)
    ]
    return replace(
        outlook,
        arrival_paths=replace(paths, log_rates=steady, dispersion=1.0),
        mix=np.array([np.full(len(steady), QUEUE.per_day[name] / total) for name in names]),
        queues=queues,
    )


@pytest.mark.parametrize(("pace", "effort"), [(1, 1), (2, 1), (0.5, 1.5)])
@pytest.mark.parametrize("ahead", [2, AHEAD])
def test_with_the_true_rates_open_bugs_have_the_exact_distribution(knowing, ahead, pace, effort):
    plan = Plan(knowing, ahead, Assumptions(pace, effort))
    for names in ["Critical"], ["Minor"], ["Critical", "Major"], list(QUEUE.per_day):
        exact = open_cdf(open_now(knowing.record, names), ahead, pace, effort)
        limits = np.searchsorted(exact, [0.05, 0.5, 0.95])
        found = assess(plan, [MaxOpen(limit, names) for limit in limits]).criteria
        assert [each.chance for each in found] == pytest.approx(exact[limits], abs=0.03)
        forecast = found[0].forecast
        assert [forecast.low, forecast.value, forecast.high] == pytest.approx(limits, abs=1.5)


@pytest.mark.parametrize("within", [0.5, 5, 14, AHEAD])
def test_with_the_true_rates_new_bugs_are_poisson(knowing, within):
    for names, rate in (["Critical"], 0.3), ([], 3.8):
        limit = int(rate * within)
        found = assess(Plan(knowing, AHEAD), [MaxNew(limit, within, names)])
        assert found.chance == pytest.approx(stats.poisson.cdf(limit, rate * within), abs=0.03)


def test_every_date_of_the_curve_has_the_exact_chance(knowing):
    now = open_now(knowing.record, ["Critical"])
    dates, chances = assess(Plan(knowing, 400), [MaxOpen(1, ["Critical"])]).curve
    assert chances == pytest.approx([open_cdf(now, ahead)[1] for ahead in dates], abs=0.03)


def test_a_window_within_one_long_step_keeps_its_bursts(knowing):
    bursty = replace(knowing, arrival_paths=replace(knowing.arrival_paths, dispersion=8.0))
    dates, chances = assess(Plan(bursty, AHEAD), [MaxNew(5, within=4)]).curve
    exact = stats.nbinom.cdf(5, 4 * 3.8 / 7, 1 / 8)
    assert chances[dates > 4] == pytest.approx(exact, abs=0.03)


def test_the_joint_chance_knows_that_new_bugs_are_the_open_ones(knowing):
    """With none new in the last 4 days, only those from before can be open."""
    criteria = [MaxOpen(0, ["Critical"]), MaxNew(0, 4, ["Critical"])]
    found = assess(Plan(knowing, AHEAD), criteria)
    exact = np.exp(-0.3 * 4) * np.exp(-0.3 * 6 * np.exp(-4 / 6))
    assert found.chance == pytest.approx(exact, abs=0.02)
    assert found.chance > 2 * found.criteria[0].chance * found.criteria[1].chance


def test_the_pace_needed_is_that_of_the_closed_form(knowing):
    now = open_now(knowing.record, QUEUE.per_day)
    exact = next(x / 10 for x in range(10, 99) if open_cdf(now, AHEAD, x / 10)[90] >= 0.8)
    found = assess(Plan(knowing, AHEAD), [MaxOpen(90)])
    assert found.pace_needed() == pytest.approx(exact, abs=0.11)


@pytest.fixture(scope="module")
def fitted():
    rng = np.random.default_rng(1)
    return [Plan(Outlook.of(QUEUE.record(DAYS, rng)), AHEAD) for _ in range(16)]


@pytest.mark.parametrize("name", list(QUEUE.per_day))
def test_fitted_forecasts_centre_on_the_truth_and_hold_it(fitted, name):
    errors, gaps, held = [], [], []
    for plan in fitted:
        exact = open_cdf(open_now(plan.outlook.record, [name]), AHEAD)
        median = np.searchsorted(exact, 0.5)
        found = assess(plan, [MaxOpen(median, [name])]).criteria[0]
        errors.append(plan.open([name])[:, STEPS_TO_THE_DAY].mean() / (1 - exact).sum() - 1)
        gaps.append(found.chance - exact[median])
        low, high = int(found.forecast.low), int(found.forecast.high)
        held.append(exact[high] - (exact[low - 1] if low else 0))
    assert abs(np.mean(errors)) < 0.05
    assert abs(np.mean(gaps)) < 0.07
    # The rates are not known to be steady, so the intervals allow for more than this queue does.
    assert 0.9 < np.mean(held) < 0.995


def cumulative_hazards(severities, weeks):
    lives = [Lifetimes(o, np.where(c <= 100, c, np.inf)) for o, c in severities]
    return [each.cumulative(np.array(weeks)) for each in fit_closing(lives, 100, LEARNED).hazards]


def test_a_hazard_that_falls_with_age_is_recovered():
    rng = np.random.default_rng(2)
    opened = rng.uniform(0, 100, 20_000)
    (found,) = cumulative_hazards([(opened, opened + 9 * rng.weibull(0.5, 20_000))], [1, 4, 16, 64])
    assert found == pytest.approx(np.sqrt(np.array([1, 4, 16, 64]) / 9), rel=0.06)


def test_a_rare_severity_borrows_from_the_rest_and_a_common_one_does_not():
    rng = np.random.default_rng(3)
    many, quick = rng.uniform(0, 100, (2, 3000))
    rest, fast, lone = cumulative_hazards(
        [
            (many, many + rng.exponential(8, 3000)),
            (quick, quick + rng.exponential(1, 3000)),
            (np.array([99.9]), np.array([np.inf])),
        ],
        2.0,
    )
    assert (rest, fast) == pytest.approx((2 / 8, 2), rel=0.12)
    assert rest < lone < fast


def test_bugs_from_before_the_start_are_open_but_their_waiting_then_is_not_evidence():
    opened, closed, _ = QUEUE.bugs(500, np.random.default_rng(4))
    kept = closed > 400
    record = tracker_record(opened[kept] - 400, closed[kept] - 400, 100)
    found = assess(Plan(Outlook.of(record), AHEAD), [MaxOpen(0)]).criteria[0]
    assert found.now == (closed > 500).sum()
    steady = sum(QUEUE.per_day[name] * QUEUE.days_to_close[name] for name in QUEUE.per_day)
    assert found.forecast.value == pytest.approx(steady, rel=0.15)
