"""`auto` against `repeat` on real series, and on simulated logs whose truth is known.

Each project is forecast with constants learned from the other projects alone.
"""

from dataclasses import astuple

import numpy as np

from analysis.data.conversion import to_counts
from analysis.estimation.settings import FitSettings
from analysis.evaluation.fit_store import FitStore
from analysis.forecasting.answers import Reader
from analysis.forecasting.auto.pooling import LEARNED
from analysis.forecasting.auto.rates import rate_paths
from analysis.forecasting.auto_forecaster import Auto
from analysis.forecasting.baseline import repeat_quantiles, weighted_interval_score
from analysis.forecasting.forecast import generator
from analysis.forecasting.questions import Questions
from analysis.forecasting.settings import ForecastSettings
from tests.benchmarks.forecast_trials import (
    EARLY,
    SHARES,
    SHORT,
    Series,
    backwards,
    indexed,
    project_weights,
    real_series,
    trials_of,
)
from tests.benchmarks.learn_auto import Learner
from tests.made_up_logs import after_silence, bursts, poisson_log
from tests.shared_data import example

SAME_PROJECT = [{"s2", "s2fc"}]
SIMULATIONS = 400
RATES = {
    "steady": lambda t: np.ones_like(t),
    "rising": lambda t: 0.2 + t,
    "Goel-Okumoto": lambda t: np.exp(-3 * t),
    "Musa-Okumoto": lambda t: 1 / (t + 0.08),
    "delayed S": lambda t: t * np.exp(-6 * t),
}


def samples_of(record, constants=LEARNED):
    fitted = Auto("auto", "", "", constants).fit(FitStore(record, FitSettings()))
    return fitted.samples(Questions.of(record, ForecastSettings()), generator(0, "auto"))


def quantiles(record, horizon, constants=LEARNED):
    samples = samples_of(record, constants)
    wide, narrow = (
        Reader(samples, level, generator(0, "auto")).further_failures(np.array([horizon]))[0]
        for level in (0.9, 0.5)
    )
    return np.array([wide.low, narrow.low, wide.value, narrow.high, wide.high])


def outcomes(trials, constants=None):
    """By trial, for auto and then repeat: the score, whether it held, whether it was too low."""
    happened, columns = np.array([trial.happened for trial in trials]), []
    own = [
        quantiles(t.known, t.horizon, constants[t.series.project] if constants else LEARNED)
        for t in trials
    ]
    for said in map(
        np.array, (own, [repeat_quantiles(t.known, t.horizon, SHARES) for t in trials])
    ):
        held = (said[:, 0] <= happened) & (happened <= said[:, -1])
        columns += [weighted_interval_score(said, SHARES, happened), held, happened > said[:, -1]]
    return dict(zip(trials, np.transpose(columns), strict=True))


def show(label, found, keep=lambda trial: True, target=""):
    trials = list(filter(keep, found))
    own, held, low, repeat, its_held, its_low = project_weights(trials) @ [found[t] for t in trials]
    projects = len({trial.series.project for trial in trials})
    print(
        f"{label:30}{projects:4}{own:8.3f}{repeat:8.3f}{own / repeat:8.3f}"
        f"{held:8.1%}{its_held:8.1%}{low:9.1%}{its_low:8.1%}  {target}"
    )


def left_out_constants(all_series):
    learner, projects = Learner(all_series), {series.project for series in all_series}
    if learner.learn() != LEARNED:
        print(f"The shipped constants are stale: learn_auto gives {learner.learn()}.")
    constants = {
        project: learner.learn(next((each for each in SAME_PROJECT if project in each), {project}))
        for project in projects
    }
    values = np.array([astuple(each) for each in constants.values()])
    print(f"With a project left out, the constants run from {values.min(0)} to {values.max(0)}.")
    return constants


def on_real_series(all_series, constants):
    found = outcomes(trials_of(all_series), constants)
    print(f"{'projects':>34}    auto  repeat   ratio    held  repeat  too low  repeat  target")
    show("all", found, target="0.92; 89% to 93%")
    for group in sorted({trial.group for trial in found}):
        show(group, found, lambda trial, group=group: trial.group == group, "held 86%")
    show("Handbook times", found, lambda trial: trial.handbook_times)
    newer = {record.name for _, record in indexed("more-series")}
    show("more-series", found, lambda trial: trial.series.record.name in newer)
    show("no growth evident", found, lambda trial: not samples_of(trial.known).growth.evident)
    show("under 20 failures", found, lambda trial: trial.known.failures < 20)
    show("over 200 failures", found, lambda trial: trial.known.failures > 200)
    for label, window in {"early": EARLY, "short": SHORT, "long": (0.3, 0.7)}.items():
        show(f"{label} {window}", outcomes(trials_of(all_series, [window]), constants))
    show("run backwards", outcomes(trials_of(map(backwards, all_series)), constants))
    show("all, with shipped constants", outcomes(list(found)))


def on_other_series():
    records = [example(name) for name in ("ntds", "guo", "singh")]
    show("three series from papers", outcomes(trials_of([Series(r, "", r.name) for r in records])))
    rng = np.random.default_rng(0)
    for name, rate in RATES.items():
        logs = [poisson_log(rate, failures, rng) for failures in (60, 200, 600) * 20]
        made = [Series(log, "", str(number)) for number, log in enumerate(logs)]
        show(f"simulated {name}", outcomes(trials_of(made, [(0.5, 0.2), (0.6, 0.4)])))


def on_bursts():
    rng, factors = np.random.default_rng(0), []
    for _ in range(SIMULATIONS):
        known, happened = bursts(rng)
        factors.append(np.array([quantiles(known, 100)[2], known.failures / 2]) / happened)
    for name, each in zip(("auto", "the average so far"), np.transpose(factors), strict=True):
        print(
            f"Bursts, {name}: within a factor of 2 in {np.mean((each >= 0.5) & (each <= 2)):.1%} "
            f"(target 85%), under a quarter in {np.mean(each < 0.25):.1%} (0%)."
        )


def on_growth():
    rng = np.random.default_rng(0)
    logs = {name: lambda r=rate: poisson_log(r, 100, rng) for name, rate in RATES.items()}
    for name, make in {**logs, "bursts": lambda: bursts(rng)[0]}.items():
        share = np.mean([samples_of(make()).growth.evident for _ in range(SIMULATIONS)])
        print(f"Growth is evident in {share:.1%} of {name} logs" + " (15%)" * (name == "steady"))


def on_times_and_counts(all_series):
    factors = []
    for record in (series.record for series in all_series if series.record.kind == "times"):
        pair = (record, to_counts(record, intervals=60))
        times, counts = (quantiles(each, record.duration / 5)[::2] + 2 for each in pair)
        factors.append(np.max([times / counts, counts / times]))
    print(
        f"Times and their 60 counts: within 1.35 on {np.sum(np.array(factors) <= 1.35)} of "
        f"{len(factors)} sets (target nine in ten); at worst {max(factors):.2f}."
    )


def on_quiet_starts(all_series):
    moves = []
    for trial in trials_of(all_series, [(0.4, 0.4), (0.8, 0.2)]):
        records = (trial.known, *(after_silence(trial.known, share) for share in (0.05, 0.2)))
        plain, *late = (rate_paths(e).median.expected(np.array([[trial.horizon]])) for e in records)
        moves.append(np.abs(late / plain - 1).max())
    print(
        f"A quiet start of up to a fifth moves the count by at most {max(moves):.1%} (target 10%), "
        f"and at all in {np.sum(np.array(moves) > 1e-3)} of {len(moves)} cases."
    )


def main():
    all_series = real_series()
    on_real_series(all_series, left_out_constants(all_series))
    on_other_series()
    on_bursts()
    on_growth()
    on_times_and_counts(all_series)
    on_quiet_starts(all_series)
    print("For the one-step gain see bench_forecast_accuracy; for speed, bench_forecast_speed.")


if __name__ == "__main__":
    main()
