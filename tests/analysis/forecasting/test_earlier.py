from dataclasses import astuple, replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from analysis import ForecastSettings, forecast
from analysis.data.conversion import to_times
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.forecasting.auto.rates import rate_paths
from analysis.forecasting.earlier import standing
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.track_record import track_record
from analysis.presentation.standing import standing_words

pytestmark = pytest.mark.filterwarnings("error")

DIES, GOES_ON = [20] * 12 + [2] * 18, [20] * 30
MONDAY = datetime(2026, 1, 5)


def weekly(counts, name="", week=None):
    record = FailureRecord.from_counts(counts, unit="weeks", name=name)
    return record if week is None else replace(record, start=MONDAY + timedelta(weeks=week))


YOUNG = weekly([20] * 8)


def failures(record, earlier, horizon=16):
    settings = ForecastSettings(horizon=horizon)
    return astuple(forecast(record, settings=settings, earlier=earlier)["auto"].failures)


def rate_at(week, record, earlier):
    return rate_paths(record, earlier).median.intensity(np.array([[week - record.duration]])).item()


def test_the_rate_follows_earlier_releases_the_more_there_are():
    alone, one, three = (rate_at(24, YOUNG, [weekly(DIES)] * count) for count in (0, 1, 3))
    assert 2 < three < one < alone / 2
    assert rate_at(24, YOUNG, [weekly(GOES_ON)] * 3) == pytest.approx(20, rel=0.1)


def test_the_rate_now_is_the_releases_own():
    assert rate_at(8, YOUNG, [weekly([5] * 30)]) == pytest.approx(rate_at(8, YOUNG, []))


def test_a_release_ten_times_as_bad_is_not_taken_for_its_forerunners():
    value, low, high = failures(weekly([200] * 8), [weekly(GOES_ON)] * 3)
    assert low < 16 * 200 < high
    assert value == pytest.approx(16 * 200, rel=0.3)


def test_a_release_that_has_not_calmed_down_when_they_had_is_not_expected_to():
    assert rate_at(24, weekly([20] * 18), [weekly(DIES)] * 3) > 10


def test_their_silence_does_not_promise_that_testing_would_find_nothing():
    silent = [weekly([200] * 10 + [0] * 40)] * 5
    assert rate_at(30, weekly([200] * 8), silent) > rate_at(30, weekly([200] * 8), []) / 10


def test_releases_that_disagree_widen_the_interval():
    alike, unlike = (
        rate_paths(YOUNG, [weekly(DIES), weekly(other)]).intensity(np.array([[16.0]]))[[100, -100]]
        for other in (DIES, GOES_ON)
    )
    assert unlike[1] / unlike[0] > 2 * alike[1] / alike[0]


def test_past_their_end_no_decline_is_invented_and_none_undone():
    at_end, far = (rate_at(week, YOUNG, [weekly(DIES)]) for week in (30, 3000))
    assert far == pytest.approx(at_end)


@pytest.mark.parametrize("counts", [[3] * 5, [3] * 8, []])
def test_a_release_followed_no_longer_than_this_one_changes_nothing(counts):
    assert failures(YOUNG, [weekly(counts)]) == failures(YOUNG, [])


def test_their_unit_and_quiet_starts_change_nothing():
    plain = failures(YOUNG, [weekly(DIES)])
    in_days = FailureRecord.from_counts([0, 0, *DIES], 7, "days")
    assert failures(weekly([0] + [20] * 8), in_days) == pytest.approx(plain)
    assert failures(YOUNG, [to_times(in_days)]) == pytest.approx(plain, rel=0.05)


def test_a_unit_that_cannot_be_converted_is_refused():
    with pytest.raises(InputError, match=r"earlier release 1 \(no stated unit\).*\(weeks\)"):
        failures(YOUNG, [FailureRecord.from_counts(DIES)])
    with pytest.raises(InputError, match="must be a FailureRecord"):
        failures(YOUNG, [DIES])


@pytest.mark.parametrize("form", [lambda record: record, to_times], ids=["counts", "times"])
def test_nothing_after_the_as_of_date_is_known(form):
    young = weekly([20] * 8, week=6)
    whole, so_far = (form(weekly(counts, week=0)) for counts in ([*DIES[:14], 900, 900], DIES[:14]))
    assert failures(young, [whole]) == pytest.approx(failures(young, [so_far]))
    assert failures(young, [so_far]) != failures(young, [])
    assert failures(young, [form(weekly(DIES, week=20))]) == failures(young, [])


def test_a_back_test_knows_earlier_releases_only_as_far_as_was_known_then():
    def back_test(earlier):
        settings = ForecastSettings(horizon=4)
        made = make_forecast(weekly(DIES[:16], week=6), settings=settings, earlier=earlier)
        return track_record(made, made.models[0]).own.forecasts.values

    # The last forecast is made in this release's week 12, which is the earlier one's week 18.
    changed = [*DIES[:18], *[500] * 12]
    assert back_test([weekly(changed, week=0)]) == pytest.approx(back_test([weekly(DIES, week=0)]))
    assert back_test([weekly(DIES, week=0)])[-1] < back_test([])[-1]


def test_the_standing_counts_each_release_up_to_the_same_age():
    daily = FailureRecord.from_gaps([10, 20, 26, 1, 30], unit="days", name="4.1")
    earlier = [weekly([1] * 3, "3.9"), weekly([30] * 20, "4.0"), daily]
    assert astuple(standing(YOUNG, earlier)) == (8, 160, (("4.0", 240), ("4.1", 3)))
    assert standing_words(YOUNG, earlier) == (
        "In its first 8 weeks this release had 160 bugs; 4.0 had 240 and 4.1 had 3."
    )


def test_the_standing_of_the_longest_release_of_many_or_of_the_only_one():
    assert standing_words(YOUNG, [weekly([count] * 5) for count in (1, 9, 4, 2)]) == (
        "In its first 5 weeks this release had 100 bugs; 4 others had 5 to 45."
    )
    assert standing_words(YOUNG, []) == ""
