from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy import stats

from analysis.data.record import FailureRecord
from analysis.forecasting.baseline import repeat_quantiles, weighted_interval_score
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.settings import ForecastSettings
from analysis.forecasting.track_record import track_record
from tests.shared_data import example

NTDS, GUO = example("ntds"), example("guo").select(1, 30)
SHARES = np.array([0.05, 0.5, 0.95])


def tracked(record, horizon, model="auto"):
    forecast = make_forecast(record, [model], settings=ForecastSettings(horizon=horizon))
    return track_record(forecast, forecast.models[0])


@pytest.mark.parametrize("model", ["auto", "musa-okumoto"])
@pytest.mark.parametrize("record", [NTDS, GUO], ids=["times", "counts"])
def test_each_forecast_is_that_of_the_data_cut_short(record, model):
    test = tracked(record, 10, model)
    seen, now = int(test.points[-3]), test.times[-3]
    then = make_forecast(record.select(1, seen), [model], settings=ForecastSettings(horizon=10))
    assert test.own.forecasts[-3].value == pytest.approx(then.models[0].answers.failures.value)
    assert test.happened[-3] == record.counts[seen:][record.ends[seen:] <= now + 10].sum()


def test_a_later_surge_changes_no_earlier_forecast_and_counts_as_a_miss():
    calm = FailureRecord.from_counts(np.full(30, 5.0))
    surged = replace(calm, counts=np.append(calm.counts[:-2], [200, 200]))
    before, after = tracked(calm, 6), tracked(surged, 6)
    for one, other in ((before.own, after.own), (before.repeat, after.repeat)):
        assert np.array_equal(astuple(one.forecasts), astuple(other.forecasts))
    assert (before.own.held, before.own.too_low) == (before.count, 0)
    assert after.own.too_low == np.sum(after.times > 22) > 0


def test_a_steady_fall_is_forecast_better_than_by_repeating():
    test = tracked(FailureRecord.from_counts((300 * 0.9 ** np.arange(40)).round()), 8)
    assert test.ratio < 0.7
    assert test.own.typical_factor < test.repeat.typical_factor


def test_too_few_data_give_no_track_record():
    assert tracked(NTDS.select(1, 8), 10) is None


@pytest.mark.parametrize("recent", [0, 1, 7, 40_000])
@pytest.mark.parametrize("horizon", [1e-6, 1.0, 30.0])
def test_repeat_is_negative_binomial_about_the_last_quarter(recent, horizon):
    record = FailureRecord.from_counts([90, 50, 20, recent])
    mean, size = (recent + 0.5) * horizon, 1 / (1 / (recent + 0.5) + 0.35)
    expected = stats.nbinom.ppf(SHARES, size, size / (size + mean))
    assert repeat_quantiles(record, horizon, SHARES).tolist() == expected.tolist()


def test_the_score_charges_width_and_misses():
    # Bracher's own form: (error / 2 + alpha / 2 x interval score) / 1.5, here with alpha 0.1.
    said, happened = np.expm1([1.0, 2.0, 4.0]), np.expm1([2.0, 5.0])
    expected = [0.05 * 3 / 1.5, (3 / 2 + 0.05 * (3 + 20 * 1)) / 1.5]
    assert weighted_interval_score(said, SHARES, happened) == pytest.approx(expected)
