import threading

import numpy as np
import pytest

from analysis import threads
from analysis.estimation.settings import FitSettings
from analysis.forecasting.forecast import make_forecast
from analysis.progress import Cancelled, no_progress
from analysis.workflow import assess_models
from tests.made_up_records import growing_times


@pytest.fixture
def cores(monkeypatch):
    return lambda count: monkeypatch.setattr(threads, "usable_cores", lambda: count)


def test_results_do_not_depend_on_the_number_of_cores(cores):
    record, runs, pooled = growing_times(1100), [], []
    models = ["weibull", "elc", "goel-okumoto", "geometric", "duane"]

    def watch(share, step):
        pooled[-1] |= any(each.name.startswith("ThreadPool") for each in threading.enumerate())

    for count in (1, 2):
        cores(count)
        pooled.append(False)
        runs.append(list(assess_models(record, models, FitSettings(), (), (), watch, 600)))
    assert pooled == [False, True]
    for alone, shared in zip(*runs, strict=True):
        assert alone.id == shared.id
        assert alone.predictions.made[600:].all()
        np.testing.assert_array_equal(alone.predictions.u, shared.predictions.u)
        np.testing.assert_array_equal(alone.fitted_cumulative, shared.fitted_cumulative)


def test_nor_do_forecasts(cores):
    runs = []
    for count in (1, 2):
        cores(count)
        forecast = make_forecast(growing_times(), ["gamma", "auto", "geometric", "elc"])
        runs.append([(m.id, m.answers.failures, m.answers.next_points[2]) for m in forecast.models])
    assert runs[0] == runs[1]


def test_a_quick_task_does_not_wait_for_a_slow_one(cores):
    cores(2)
    seen = threading.Event()
    tasks = [lambda _: seen.wait(10) and "slow", lambda _: "quick"]
    results = threads.as_finished(tasks, no_progress, shared=True)
    assert next(results) == "quick"
    seen.set()
    assert list(results) == ["slow"]


def test_cancelling_stops_every_thread(cores):
    def endless(progress):
        while True:
            progress(0.5, "Working")

    def cancel(share, step):
        if share == 0.5:
            raise Cancelled

    cores(2)
    before = set(threading.enumerate())
    with pytest.raises(Cancelled):
        list(threads.as_finished([endless, endless], cancel, shared=True))
    assert set(threading.enumerate()) <= before


def test_an_error_in_a_thread_reaches_the_caller(cores):
    cores(2)
    with pytest.raises(ZeroDivisionError):
        list(threads.as_finished([lambda _: 1, lambda _: 1 / 0], no_progress, shared=True))
