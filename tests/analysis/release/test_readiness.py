"""What `readiness` answers and refuses, and what its answers do not depend on."""

from dataclasses import astuple, replace

import numpy as np
import pandas as pd
import pytest

from analysis import (
    FailureRecord,
    ForecastSettings,
    InputError,
    MaxNew,
    MaxOpen,
    ReadOptions,
    Target,
    forecast,
    readiness,
)
from analysis.data.record import CLOSED
from analysis.release.assessment import assess, flows
from analysis.release.criteria import Assumptions
from analysis.release.outlook import Outlook
from analysis.release.plan import Plan
from tests.made_up_backlogs import START, SimulatedQueue, tracker_record
from tests.shared_data import example

QUEUE = SimulatedQueue({"Critical": 0.2, "Minor": 1.0}, {"Critical": 5, "Minor": 30})
OPENED, CLOSED_ON, SEVERITIES = QUEUE.bugs(210, np.random.default_rng(5))
TRACKER = tracker_record(OPENED, CLOSED_ON, 210, SEVERITIES)
CRITERIA = [MaxOpen(30), MaxOpen(0, ["Critical"]), MaxNew(17, within=14)]
FALLING = FailureRecord.from_counts(np.rint(60 * 0.85 ** np.arange(16)), unit="weeks")


def with_closed(found, closed, **columns):
    record = FailureRecord.from_counts(found, unit="weeks")
    columns = {
        name: tuple(map(float, cells)) for name, cells in {CLOSED: closed, **columns}.items()
    }
    return replace(record, columns=columns)


def numbers(result):
    rows = [(each.now, *astuple(each.forecast), each.chance) for each in result.criteria]
    return [result.chance, *np.ravel(rows)]


def test_now_is_what_the_data_hold_and_nothing_ahead_leaves_no_doubt():
    still_open = CLOSED_ON > 210
    now = [still_open.sum(), (still_open & (SEVERITIES == "Critical")).sum(), (OPENED > 196).sum()]
    criteria = [MaxOpen(now[0]), MaxOpen(now[1], "critical"), MaxNew(now[2] - 1, 14)]
    result = readiness(TRACKER, criteria, ahead=0)
    assert [each.now for each in result.criteria] == now
    assert [astuple(each.forecast) for each in result.criteria] == [(n, n, n) for n in now]
    assert [each.chance for each in result.criteria] == [1, 1, 0]
    assert (result.chance, result.hardest) == (0, 2)


def test_a_window_that_began_in_the_past_keeps_what_was_found_in_it():
    found = readiness(TRACKER, [MaxNew(0, within=30)], ahead=1, level=0.99).criteria[0]
    assert found.forecast.low == (OPENED > 181).sum()


def test_a_criterion_is_unmoved_by_the_others_and_bounds_their_joint_chance():
    together = readiness(TRACKER, CRITERIA, ahead=30)
    alone = [readiness(TRACKER, [each], ahead=30) for each in CRITERIA]
    assert list(together.criteria) == [each.criteria[0] for each in alone]
    assert 0 < together.chance < min(each.chance for each in alone)


def test_the_unit_makes_no_difference():
    in_hours = tracker_record(OPENED, CLOSED_ON, 210, SEVERITIES, unit="hours")
    result = readiness(in_hours, [*CRITERIA[:2], MaxNew(17, within=14 * 24)], ahead=30 * 24)
    assert numbers(result) == pytest.approx(numbers(readiness(TRACKER, CRITERIA, 30)), abs=0.001)


def test_a_table_of_dates_gives_the_same_answer():
    def dates(days):
        return START + pd.to_timedelta(days, "D").round("s")

    resolved = dates(np.where(CLOSED_ON < 220, CLOSED_ON, np.nan))
    table = {"Created": dates(OPENED), "Resolved": resolved, "Severity": SEVERITIES}
    options = ReadOptions(start=START.isoformat(), end=dates([210])[0].isoformat(), unit="days")
    record = FailureRecord.from_frame(pd.DataFrame(table), options)
    expected = numbers(readiness(TRACKER, CRITERIA, 30))
    assert numbers(readiness(record, CRITERIA, 30)) == pytest.approx(expected, abs=0.002)


def test_weekly_counts_of_found_and_fixed_say_much_the_same_as_their_dates():
    found, closed = (np.histogram(days, np.arange(0, 211, 7))[0] for days in (OPENED, CLOSED_ON))
    counted = readiness(with_closed(found, closed), [MaxOpen(30), MaxNew(17, 2)], 4).criteria
    dated = readiness(TRACKER, CRITERIA[::2], 28).criteria
    assert [each.now for each in counted] == [each.now for each in dated]
    assert astuple(counted[1].forecast) == pytest.approx(astuple(dated[1].forecast), abs=1)
    assert astuple(counted[0].forecast) == pytest.approx(astuple(dated[0].forecast), rel=0.2)


def test_without_closings_the_failures_to_come_are_those_of_the_forecast():
    record = example("ntds")
    expected = forecast(record, settings=ForecastSettings(horizon=100))["auto"].failures
    found = readiness(record, [MaxNew(0, within=100)], ahead=100).criteria[0].forecast
    assert astuple(found) == pytest.approx(astuple(expected), abs=1, rel=0.1)


def test_a_target_is_the_same_whether_an_intensity_or_an_mtbf():
    rate, mtbf = readiness(FALLING, [Target("intensity", 2), Target("mtbf", 0.5)], 6).criteria
    assert 0.1 < rate.chance == mtbf.chance < 0.9
    assert rate.now == pytest.approx(forecast(FALLING)["auto"].intensity.value, rel=0.01)
    assert mtbf.now == pytest.approx(1 / rate.now, rel=0.01)


def test_a_longer_mission_makes_a_reliability_target_harder():
    target = [Target("reliability", 0.8)]
    short, long = (readiness(FALLING, target, 6, mission_time=x).chance for x in (0.02, 0.5))
    assert short > 0.9 > 0.1 > long


def test_the_curve_passes_through_the_planned_day_and_gives_the_days_of_its_chances():
    criteria = [MaxNew(4, within=2)]
    result = readiness(FALLING, criteria, ahead=5)
    assert (5, result.chance) in result.curve
    assert result.curve[0] == (0, 0) and result.curve[-1][0] > 5
    for ahead, chance in (result.even_from, 0.5), (result.likely_from, 0.8):
        assert readiness(FALLING, criteria, ahead).chance == pytest.approx(chance, abs=0.04)


def test_no_day_is_given_beyond_the_back_tests_and_none_is_needed_if_all_is_well():
    late = readiness(FALLING, [MaxNew(0, within=4)], ahead=200)
    assert late.chance > 0.5 and late.even_from is None and late.reach == 16
    assert "back-tests" in late.warnings[0]
    assert readiness(FALLING, [MaxNew(500, within=1)], ahead=4).likely_from == 0


def test_more_testing_finds_the_same_bugs_sooner():
    doubled = readiness(FALLING, [MaxNew(9, within=2), Target("mtbf", 1)], 3, test_effort=2)
    later = readiness(FALLING, [MaxNew(9, within=4), Target("mtbf", 1)], 6)
    for ours, theirs in zip(doubled.criteria, later.criteria, strict=True):
        assert (ours.forecast, ours.chance) == (theirs.forecast, theirs.chance)


def test_faster_fixing_lowers_the_open_bugs_and_leaves_the_new_ones():
    slow, usual, fast = (readiness(TRACKER, CRITERIA, 30, fix_pace=x).criteria for x in (0.5, 1, 2))
    assert slow[0].chance < usual[0].chance < fast[0].chance
    assert slow[2] == usual[2] == fast[2]


@pytest.mark.parametrize(
    "what_if", [Assumptions(2), Assumptions(2, 1.5), Assumptions(pauses=((1, 9),))]
)
def test_a_plan_that_is_reused_answers_as_a_fresh_one(what_if):
    first = Plan(Outlook.of(TRACKER), 30)
    assess(first, CRITERIA).pace_needed()
    reused, fresh = first.assuming(what_if), Plan(first.outlook, 30, what_if)
    assert assess(reused, CRITERIA).criteria == assess(fresh, CRITERIA).criteria


def test_days_off_before_the_window_take_their_time_away():
    outlook = Outlook.of(FALLING)
    criteria = [MaxNew(4, within=2)]
    paused = assess(Plan(outlook, 8, Assumptions(pauses=((1, 4), (20, 21)))), criteria)
    assert paused.chance == pytest.approx(assess(Plan(outlook, 5), criteria).chance, abs=0.03)
    assert paused.chance < assess(Plan(outlook, 8), criteria).chance - 0.1


def test_the_pace_needed_is_the_lowest_that_is_enough_and_none_helps_with_new_bugs():
    plan = Plan(Outlook.of(TRACKER), 30)
    pace = assess(plan, CRITERIA[:2]).pace_needed()
    below, at = (
        readiness(TRACKER, CRITERIA[:2], 30, fix_pace=x).chance for x in (pace - 0.1, pace)
    )
    assert below < 0.8 <= at
    assert assess(plan, [MaxOpen(30), MaxNew(3, 14)]).pace_needed() is None


def test_earlier_releases_that_died_away_raise_the_chance():
    record = FailureRecord.from_counts([20] * 6, unit="weeks")
    earlier = [FailureRecord.from_counts([20] * 6 + [9, 4] + [1] * 22, unit="weeks")] * 3
    alone, helped = (readiness(record, [MaxNew(15, 2)], 8, earlier=x) for x in ((), earlier))
    assert helped.chance > alone.chance + 0.2
    assert alone.reach < 8 < helped.reach


def test_the_flows_add_up_and_their_forecasts_start_where_the_data_end():
    plan = Plan(Outlook.of(TRACKER), 30)
    for names in (), ("Critical",):
        shown = flows(plan, names)
        assert shown.found.past[-1] == np.isin(SEVERITIES, names or list(QUEUE.per_day)).sum()
        assert (shown.found.past - shown.closed.past == shown.open.past).all()
        for flow in shown.found, shown.closed, shown.open:
            assert astuple(flow.forecast[0]) == (flow.past[-1],) * 3
        on_the_day = shown.open.forecast[shown.open.ahead.tolist().index(30)]
        assert on_the_day == assess(plan, [MaxOpen(0, names)]).criteria[0].forecast
    assert flows(Plan(Outlook.of(FALLING), 4)).open is None


SPLIT_COUNTS = with_closed([5, 4, 6], [2, 3, 3], **{"severity 1": [1, 0, 2], "severity 2": [4] * 3})


def test_counts_by_severity_limit_the_new_bugs():
    assert readiness(SPLIT_COUNTS, [MaxNew(1, 2, [1]), MaxOpen(5)], 1).criteria[0].now == 2


@pytest.mark.parametrize(
    ("record", "criteria", "ahead", "cause"),
    [
        (FALLING, [MaxOpen(3)], 4, "do not say when bugs were closed"),
        (FALLING, [MaxNew(3, 1, ["Critical"])], 4, "no severities"),
        (TRACKER, [MaxOpen(0, ["Critcal"])], 4, "Critcal.*are Critical and Minor"),
        (SPLIT_COUNTS, [MaxOpen(0, ["1"])], 4, "all severities together"),
        (tracker_record(OPENED, OPENED + np.inf, 210), [MaxOpen(9)], 4, "pace of closing"),
        (FailureRecord.from_counts([0, 0]), [MaxNew(0, 1)], 4, "at least one failure"),
        (TRACKER, [], 4, "no exit criterion"),
        (TRACKER, [20], 4, "must be a MaxOpen"),
        (TRACKER, CRITERIA, -1, "zero or more"),
        (TRACKER, CRITERIA, np.nan, "zero or more"),
        (TRACKER, CRITERIA, "4 weeks", "must be a number"),
        (TRACKER, CRITERIA, 1e9, "check the unit"),
    ],
)
def test_a_question_that_cannot_be_answered_is_refused_with_its_cause(
    record, criteria, ahead, cause
):
    with pytest.raises(InputError, match=cause):
        readiness(record, criteria, ahead)


@pytest.mark.parametrize(
    "make",
    [
        lambda: MaxOpen(-1),
        lambda: MaxOpen(2.5),
        lambda: MaxOpen("3"),
        lambda: MaxNew(1, within=0),
        lambda: MaxNew(1, within=np.inf),
        lambda: Assumptions(fix_pace=-1),
        lambda: Assumptions(test_effort=np.nan),
    ],
)
def test_impossible_limits_and_paces_are_refused(make):
    with pytest.raises(InputError, match="must be a"):
        make()


@pytest.mark.parametrize(
    ("record", "criterion", "caution"),
    [
        (TRACKER, MaxOpen(0, ["Critical", "Blocker"]), "No bug has the severity Blocker"),
        (FailureRecord.from_gaps([3, 9]), MaxNew(0, 1), "only 2 failures"),
        (with_closed([9, 9], [1, 2]), MaxOpen(0), "only 3 closed bugs"),
        (tracker_record(OPENED, OPENED, 210), MaxOpen(0), "Every bug in these data is closed"),
        (tracker_record(OPENED, CLOSED_ON, 80), MaxOpen(9), "under 13 weeks"),
        (TRACKER, MaxNew(5, within=400), "longer than"),
    ],
)
def test_doubtful_data_get_a_warning(record, criterion, caution):
    (warning,) = readiness(record, [criterion], ahead=1).warnings
    assert caution in warning
    assert not readiness(TRACKER, CRITERIA, ahead=1).warnings
