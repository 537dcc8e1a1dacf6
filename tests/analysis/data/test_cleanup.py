from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from analysis.data.cleanup import pauses_in_testing, remove_idle_days
from analysis.data.record import FailureRecord
from analysis.errors import InputError

FRIDAY = date(2025, 1, 3)


def test_a_pause_is_marked_in_counts_and_in_times():
    counts = FailureRecord.from_counts([0, 0, 6, 5, 7, 0, 0, 0, 6, 8, 5, 0, 0, 0, 0], 2.0)
    assert pauses_in_testing(counts) == ((10, 16),)
    assert pauses_in_testing(FailureRecord.from_gaps([1] * 20 + [30] + [1] * 20)) == ((20, 50),)


def test_a_rate_that_falls_for_good_is_not_a_pause():
    assert pauses_in_testing(FailureRecord.from_gaps([1] * 20 + [60] * 20)) == ()


def test_steady_testing_seldom_shows_a_pause():
    rng = np.random.default_rng(1)
    records = [FailureRecord.from_gaps(rng.exponential(size=150)) for _ in range(200)]
    records += [FailureRecord.from_counts(rng.poisson(2, 80)) for _ in range(200)]
    assert sum(bool(pauses_in_testing(record)) for record in records) <= 0.05 * len(records)


@pytest.mark.parametrize("gaps", [[], [3], [0, 0, 0], [0, 0, 9, 0]])
def test_too_little_data_shows_no_pause(gaps):
    assert pauses_in_testing(FailureRecord.from_gaps(gaps)) == ()


def test_only_days_off_without_a_failure_are_removed():
    daily = FailureRecord.from_counts([3, 0, 1, 0, 0, 2], unit="days")
    daily = replace(daily, columns={"day": ("Fri", "Sat", "Sun", "Mon", "Tue", "Wed")})
    holidays = [date(2025, 1, 7), date(2025, 1, 8)]
    cleaned = remove_idle_days(daily, holidays=holidays, first_day=FRIDAY)
    assert cleaned.columns["day"] == ("Fri", "Sun", "Mon", "Wed")
    assert (cleaned.counts.tolist(), cleaned.lengths.tolist()) == ([3, 1, 0, 2], [1] * 4)
    assert [cleaned.date_at(time).day for time in (*cleaned.starts, 5, 6)] == [3, 5, 6, 8, 10, 13]


@pytest.mark.parametrize("seed", range(10))
def test_times_lose_the_hours_that_a_walk_through_the_calendar_finds(seed):
    rng = np.random.default_rng(seed)
    gaps, tail = rng.integers(0, 120, 25), int(rng.integers(0, 200))
    start = datetime(2025, 1, 1) + timedelta(hours=int(rng.integers(0, 168)))
    record = replace(FailureRecord.from_gaps(gaps, tail, "hours"), start=start)
    busy = {record.date_at(time).date() for time in record.ends}
    days = [record.date_at(hour).date() for hour in range(int(record.duration))]
    worked = np.cumsum([0] + [day.weekday() not in (4, 5) or day in busy for day in days])

    cleaned = remove_idle_days(record, weekend=(4, 5))
    assert cleaned.ends == pytest.approx(worked[np.cumsum(gaps)])
    assert cleaned.duration == pytest.approx(worked[-1])


@pytest.mark.parametrize(
    ("unit", "first_day", "words"),
    [("days", None, "no dates"), (None, FRIDAY, "time unit"), ("weeks", FRIDAY, "longer than")],
)
def test_days_are_not_guessed(unit, first_day, words):
    with pytest.raises(InputError, match=words):
        remove_idle_days(FailureRecord.from_counts([1, 0, 2], unit=unit), first_day=first_day)
