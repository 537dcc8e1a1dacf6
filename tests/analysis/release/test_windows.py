"""Which bugs a limit counts: by the calendar, inside an interval, and by severity."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from scipy import stats

from analysis import FailureRecord, InputError, MaxNew, MaxOpen, readiness
from analysis.data.days_off import DaysOff
from analysis.data.spans import span_in
from analysis.data.working_time import without_days_off
from analysis.release.assessment import assess, value_at
from analysis.release.criteria import Assumptions
from analysis.release.history import History
from analysis.release.outlook import Outlook
from analysis.release.plan import Plan
from tests.made_up_backlogs import START, tracker_record

NOONS = np.arange(140) + 0.5
"""A bug on every day from a Monday on, also on the days off."""


def days(first, last):
    return f"{START + timedelta(first):%Y-%m-%d}..{START + timedelta(last):%Y-%m-%d}"


def daily(end, days_off):
    return without_days_off(tracker_record(NOONS, NOONS + 9, end), DaysOff.parse(days_off))


@pytest.mark.parametrize("days_off", ["sat,sun", days(84, 97), f"sat,sun,{days(84, 97)}"])
@pytest.mark.parametrize("end", [105, 109, 110, 111])
def test_the_last_14_days_are_the_calendars(days_off, end):
    record = daily(end, days_off)
    found = readiness(record, [MaxNew(13, span_in(record, "14 days"))], ahead=0)
    assert (found.criteria[0].now, found.criteria[0].forecast.low, found.chance) == (14, 14, 0)


@pytest.mark.parametrize("end", [109, 110, 112])
def test_so_they_are_without_closings_where_the_window_holds_whole_breaks(end):
    record = replace(daily(end, "sat,sun"), bugs=None)
    assert value_at(History.of(record), MaxNew(0, 10), record.duration) == 14


def test_a_past_days_window_is_the_calendars_too():
    record = daily(140, f"sat,sun,{days(84, 97)}")
    friday_night = record.time_at(START + timedelta(103))
    assert value_at(History.of(record), MaxNew(0, 10), friday_night) == 14


def test_a_window_wholly_in_a_break_is_empty_and_says_so():
    record, on = daily(100, days(110, 130)), START + timedelta(128)
    outlook, criteria = Outlook.of(record), [MaxNew(0, 14)]
    in_the_break = assess(Plan(outlook, 10, on=on), criteria)
    assert in_the_break.chance == 1
    assert "Days off take up much" in in_the_break.warnings[0]
    before_it = assess(Plan(outlook, 10), criteria)
    assert before_it.criteria[0].forecast.value == pytest.approx(14, abs=1)
    assert not before_it.warnings


def test_a_pause_shortens_the_window_that_it_falls_in():
    outlook = Outlook.of(tracker_record(NOONS, NOONS + 9, 140))
    paused = assess(Plan(outlook, 30, Assumptions(pauses=((20, 28),))), [MaxNew(5, 14)])
    shorter = assess(Plan(outlook, 22), [MaxNew(5, 6)])
    assert paused.chance == pytest.approx(shorter.chance, abs=0.03)
    assert "Days off take up much" in paused.warnings[0]


def test_a_window_that_begins_inside_an_interval_splits_its_count_at_random():
    record = FailureRecord.from_counts([9, 8, 6, 4], lengths=7, unit="days")
    inside = readiness(record, [MaxNew(1, 3), MaxNew(6, 10)], ahead=0)
    exact = stats.binom.cdf([1, 2], [4, 6], 3 / 7)
    assert [each.chance for each in inside.criteria] == pytest.approx(exact, abs=0.005)
    assert "now is an estimate" in inside.warnings[0]
    whole = readiness(record, [MaxNew(10, 14)], ahead=0)
    assert (whole.chance, whole.criteria[0].forecast.low, whole.warnings) == (1, 10, ())


def rated(*names):
    return tracker_record(NOONS, NOONS + 9, 140, np.resize(names, 140))


def test_bugs_without_a_severity_are_pointed_out_unless_they_are_counted():
    record = rated("Major", "(none)")
    assert readiness(record, [MaxOpen(0, "Major"), MaxNew(0, 2, "Major")], 0).warnings == (
        "5 open bugs have no severity, and are not counted in limits by severity.",
        "1 new bug has no severity, and is not counted in limits by severity.",
    )
    assert not readiness(record, [MaxOpen(0), MaxOpen(0, ["Major", "(none)"])], 0).warnings


def test_a_misspelt_severity_is_refused_even_beside_a_good_one():
    with pytest.raises(InputError, match=r"No bug has the severity Majr\."):
        readiness(rated("Critical", "Major"), [MaxOpen(0, ["Critical", "Majr"])], 7)


@pytest.mark.parametrize("names", [("Severity 2", "Severity 1"), ("Class B", "Class A")])
def test_a_grade_that_has_not_occurred_is_no_misspelling(names):
    (warning,) = readiness(rated(names[0]), [MaxOpen(0, names)], 7).warnings
    assert names[1] in warning
