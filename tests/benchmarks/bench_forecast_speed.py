"""The processor time of a forecast with intervals, fitting included, on one core."""

import statistics
import time

from analysis import threads
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.settings import Costs, ForecastSettings, Target
from tests.benchmarks.bench_ranking import Watch, logarithmic_failures
from tests.shared_data import handbook

EVERY_QUESTION = ForecastSettings(target=Target("mtbf", 5000), costs=Costs(1, 100, 5000))


def report(label, record, models, repeats):
    seconds, watch = [], Watch()
    for _ in range(repeats):
        started = time.process_time()
        make_forecast(record, models, settings=EVERY_QUESTION, progress=watch)
        seconds.append(time.process_time() - started)
    print(f"{label:34}{statistics.median(seconds):6.2f} s, cancels in {watch.longest:.2f} s")


def main():
    threads.usable_cores = lambda: 1
    report("auto on sys1 (target 1 s)", handbook("sys1"), ["auto"], 5)
    report("auto and all models on sys1", handbook("sys1"), None, 1)
    report("auto on 10,000 failures", logarithmic_failures(10_000), ["auto"], 1)


if __name__ == "__main__":
    main()
