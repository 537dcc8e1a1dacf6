from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from analysis.data.backlog import backlog_of
from analysis.data.bug_log import BugLog, epoch_seconds
from analysis.data.conversion import to_times
from analysis.data.days_off import DaysOff
from analysis.data.filters import ChangeUnit, KeepSeverities, RemoveIdleDays, Transform
from analysis.data.ranges import in_range
from analysis.data.record import CLOSED, FailureRecord
from analysis.data.spans import span_in, span_text, time_until
from analysis.data.working_time import without_days_off
from analysis.errors import InputError
from analysis.presentation.dates import Calendar
from analysis.project.project import Project
from analysis.project.units import with_unit_converted, with_unit_named

FRIDAY = datetime(2026, 1, 2)
WEEKENDS = DaysOff.parse("sat,sun")
DAILY = replace(
    FailureRecord.from_counts([3, 1, 0, 2, 4, 0, 1, 5, 2], unit="days"),
    start=FRIDAY,
    columns={CLOSED: (1.0, 0.0, 1.0, 2.0, 0.0, 3.0, 0.0, 1.0, 1.0)},
)


def day(days):
    return epoch_seconds(FRIDAY + timedelta(days=days))


TIMES = replace(
    FailureRecord.from_gaps([0.5, 1, 2, 3], tail=1, unit="days"),
    start=FRIDAY,
    columns={"severity": ("A", "B", "A", "B")},
    bugs=BugLog(
        [day(0.5), day(1.5), day(3.5), day(6.5)], [day(4), day(2), np.inf, day(7)], tuple("ABAB")
    ),
)


def test_days_off_are_read_and_written_back():
    days_off = DaysOff.parse("Sundays; sat 2026-05-01, 2026-12-24 .. 2027-01-03")
    assert days_off.describe() == "Sat, Sun, 2026-05-01, 2026-12-24..2027-01-03"
    assert DaysOff.parse(days_off.describe()) == days_off
    assert DaysOff.parse("weekends") == WEEKENDS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("24/12/2026", "not a day off"),
        ("2026-12-24..2026-01-03", "end before they begin"),
        ("mon tue wed thu fri sat sun", "Every day"),
        ("2026-01-01..2926-01-01", "Check the years"),
    ],
)
def test_impossible_days_off_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        DaysOff.parse(text)


def test_a_failure_on_a_day_off_counts_when_work_resumes():
    working = without_days_off(DAILY, WEEKENDS)
    assert working.counts.tolist() == [3, 3, 4, 0, 1, 7]
    assert working.columns[CLOSED] == (1, 3, 0, 3, 0, 2)
    assert (working.duration, working.unit, working.as_of) == (6, "working days", date(2026, 1, 10))
    assert [working.date_at(time).day for time in working.starts] == [2, 5, 6, 7, 8, 9]


@pytest.mark.parametrize("seed", range(5))
def test_the_clock_agrees_with_a_walk_through_the_calendar(seed):
    rng = np.random.default_rng(seed)
    start = FRIDAY + timedelta(hours=int(rng.integers(200)))
    hours = rng.integers(0, 60, 30)
    record = replace(FailureRecord.from_gaps(hours, tail=7, unit="hours"), start=start)
    working = without_days_off(record, DaysOff.parse("sun, 2026-01-14, 2026-03-30..2026-04-08"))
    moments = [start + timedelta(hours=hour) for hour in range(4000)]
    holidays = {date(2026, 1, 14), *(date(2026, 3, 30) + timedelta(d) for d in range(10))}
    worked = np.array([m.weekday() != 6 and m.date() not in holidays for m in moments])
    clock = np.cumsum(worked) - worked
    assert working.ends == pytest.approx(clock[np.cumsum(hours)])
    for hour in rng.integers(4000, size=60):
        assert working.time_at(moments[hour]) == pytest.approx(clock[hour])
        if worked[hour] and clock[hour] != working.duration:
            assert abs(working.date_at(clock[hour]) - moments[hour]) < timedelta(seconds=1)


def test_a_week_and_a_date_keep_their_meaning():
    working = without_days_off(DAILY, WEEKENDS | DaysOff.parse("2026-01-14"))
    assert [span_in(working, each) for each in ("1 week", "7d", "7", "5 working days")] == [5] * 4
    for text in ("2026-01-16", "1 week", "6", "4 working days"):
        assert time_until(working, text) == pytest.approx(4)
    assert Calendar.of(working).end_text(working.duration + 4) == "2026-01-16"
    weekly = without_days_off(ChangeUnit("weeks").apply(DAILY), WEEKENDS)
    assert (weekly.unit, span_in(weekly, "2w")) == ("weeks", 2)
    assert time_until(weekly, "2026-01-23") == pytest.approx(2)


@pytest.mark.parametrize(
    "record",
    [
        DAILY,
        without_days_off(DAILY, WEEKENDS),
        RemoveIdleDays().apply(DAILY),
        ChangeUnit("weeks").apply(RemoveIdleDays().apply(DAILY)),
        ChangeUnit("shifts", 1 / 3).apply(DAILY),
        ChangeUnit("hours", 1 / 8).apply(DAILY),
        FailureRecord.from_gaps([1, 2], unit="runs"),
    ],
)
def test_a_length_is_written_so_that_it_reads_back(record):
    assert span_in(record, span_text(record, 3.5)) == pytest.approx(3.5)


@pytest.mark.parametrize(
    ("record", "text", "cause"),
    [
        (DAILY, "soon-ish 3", "not a length of time"),
        (DAILY, "-2", "zero or more"),
        (DAILY, "2026-01-09", "has passed"),
        (DAILY, "2026-13-01", "not a date"),
        (FailureRecord.from_gaps([1], unit="runs"), "2 weeks", "are in runs"),
        (FailureRecord.from_gaps([1], unit="days"), "2026-06-30", "no dates"),
        (Transform("(a*x)^b", 1, 2).apply(TIMES), "2026-06-30", "formula"),
        (ChangeUnit("weeks", 5).apply(DAILY), "1 week", "differ from the calendar"),
    ],
)
def test_a_time_with_no_meaning_is_refused_with_the_cause(record, text, cause):
    with pytest.raises(InputError, match=cause):
        time_until(record, text)


def test_monthly_counts_follow_the_calendars_months():
    monthly = FailureRecord.from_counts([4, 3, 2, 2, 1], unit="months")
    monthly = replace(monthly, start=datetime(2025, 1, 1))
    for record in (monthly, ChangeUnit("weeks").apply(monthly)):
        assert [record.date_at(each) for each in record.starts] == [
            datetime(2025, month, 1) for month in range(1, 6)
        ]
        assert record.as_of == to_times(record).as_of == date(2025, 5, 31)
        assert record.select(2, 3).as_of == date(2025, 3, 31)


def test_a_typed_start_starts_the_clock_there():
    monday = FRIDAY + timedelta(days=3)
    part = Project(TIMES).with_range_from(monday).selected
    assert (part.start, part.lengths.tolist(), part.end) == (monday, [0.5, 3], TIMES.end)
    assert in_range(TIMES, 2, None, monday).lengths.tolist() == [1, 2, 3]


def test_nothing_after_the_range_is_known_and_earlier_bugs_stay_open():
    backlog = backlog_of(TIMES.select(2, 3))
    assert backlog.opened.tolist() == [0, 1, 3]
    assert backlog.closed.tolist() == [np.inf, 1.5, np.inf]
    assert backlog_of(KeepSeverities(("B",)).apply(TIMES)).closed.tolist() == [2, 7]


@pytest.mark.parametrize("first", [1, 4])
def test_counts_of_closings_give_the_number_open(first):
    part = DAILY.select(first)
    backlog = backlog_of(part)
    still_open = [((backlog.opened <= end) & (backlog.closed > end)).sum() for end in part.ends]
    assert still_open == [2, 3, 2, 2, 6, 3, 4, 8, 9][first - 1 :]


def test_the_unit_is_converted_and_a_plain_target_keeps_its_meaning():
    project = Project(TIMES).with_question(target_kind="intensity", target="2")
    weekly = with_unit_converted(with_unit_converted(project, "hours"), "weeks")
    assert weekly.filters == (ChangeUnit("weeks"),)
    assert weekly.forecast.target.value == pytest.approx(14)
    assert with_unit_converted(weekly, "days").selected is TIMES
    with pytest.raises(InputError, match="dates, which fix their unit"):
        with_unit_named(project, "weeks")
