"""What negative binomial scatter does to the fit test and to forecast intervals."""

from collections import Counter

from analysis.estimation.settings import FitSettings
from analysis.evaluation.result import assess
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.settings import ForecastSettings
from analysis.models.catalog import expand_models
from tests.shared_data import plain_record, shared_path
from tests.textbook import scattered_counts

SCATTERS = [FitSettings(scatter=each) for each in ("poisson", "negative-binomial")]
SIMULATED = 200


def rejects(record, model, settings):
    """None if there is no fit, or there are too few data for the test."""
    return assess(record, model, settings, record.points).goodness.test.rejects(0.05)


def real_counts(folder):
    paths = sorted(shared_path(f"data/{folder}").glob("*.csv"))
    records = [plain_record(path) for path in paths if path.stem != "index"]
    records = [each for each in records if each.kind == "counts"]
    for settings in SCATTERS:
        lost = 0
        for record in records:
            verdicts = {
                rejects(record, each, settings) for each in expand_models(["all"], "counts")
            }
            lost += verdicts - {None} == {True}
        print(
            f"{folder}, {settings.scatter}: every tested model rejected on {lost} of {len(records)}"
        )


def simulated_counts(settings):
    """Delayed S-shaped counts with d = 4: 30 intervals are fitted, and the next 10 forecast."""
    tally = Counter()
    for seed in range(SIMULATED):
        whole = scattered_counts("delayed-s", seed, size=2)
        known = whole.select(1, 30)
        tally["true curve rejected"] += bool(rejects(known, "delayed-s", settings))
        tally["wrong curve rejected"] += bool(rejects(known, "goel-okumoto", settings))
        forecast = make_forecast(known, ["delayed-s"], settings, ForecastSettings(horizon=25))
        interval, came = forecast.models[0].answers.failures, whole.failures - known.failures
        tally["90% interval held"] += interval.low <= came <= interval.high
    shares = ", ".join(f"{name} {count / SIMULATED:.0%}" for name, count in tally.items())
    print(f"simulated, {settings.scatter}: {shares}")


def main():
    for settings in SCATTERS:
        simulated_counts(settings)
    for folder in ("handbook", "series"):
        real_counts(folder)


if __name__ == "__main__":
    main()
