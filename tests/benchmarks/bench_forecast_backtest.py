"""Coverage and interval score of 90% intervals for future failures, on the Handbook's data.

Each set is cut at 40%, 50% ... 80% of its duration, and the next 20% is forecast. `auto`'s drift
is also chosen again without each data set in turn, and scored on the set left out.
"""

from dataclasses import replace

import numpy as np

from analysis.estimation.settings import FitSettings
from analysis.evaluation.fit_store import FitStore
from analysis.forecasting.answers import Reader
from analysis.forecasting.backtest import interval_score, outcome
from analysis.forecasting.catalog import AUTO, find_forecasters
from analysis.forecasting.questions import Questions
from analysis.forecasting.settings import ForecastSettings
from analysis.forecasting.weighting import TUNING
from tests.shared_data import HANDBOOK_COUNTS, HANDBOOK_TIMES, handbook

LEVEL = 0.9
CUTS = (0.4, 0.5, 0.6, 0.7, 0.8)
RIVALS = ("goel-okumoto", "musa-okumoto")
DRIFTS = (0.0, 0.15, 0.3, 0.5, 0.7, 0.9)


def cut_at(record, time):
    seen = int(np.searchsorted(record.ends, time * (1 + 1e-12), "right"))
    known = record.select(1, seen)
    return replace(known, tail=max(time - known.duration, 0)) if record.kind == "times" else known


def trial(record, cut):
    """Whether the interval covered, and its score: for each rival, auto, and each drift."""
    known = cut_at(record, cut * record.duration)
    horizon, happened = outcome(record, known.duration, known.points, 0.2 * record.duration)
    fits, rng = FitStore(known, FitSettings()), np.random.default_rng(0)
    questions = Questions.of(known, ForecastSettings(horizon))
    tunings = (TUNING, *(replace(TUNING, times_drift=d, counts_drift=d) for d in DRIFTS))
    forecasters = [
        *find_forecasters(RIVALS, known.kind),
        *(replace(AUTO, tuning=t) for t in tunings),
    ]
    samples = [each.fit(fits).samples(questions, rng) for each in forecasters]
    found = [Reader(each, LEVEL, rng).further_failures(np.array([horizon]))[0] for each in samples]
    return [
        (each.low <= happened <= each.high, interval_score(each.low, each.high, happened, LEVEL))
        for each in found
    ]


def left_out(by_drift):
    """Each set's trials at the drift with the lowest mean score on the other sets of its kind."""
    merit = by_drift[..., 1].mean(axis=1)
    chosen = (merit.sum(axis=0) - merit).argmin(axis=1)
    return by_drift[np.arange(len(by_drift)), :, chosen]


def main():
    names = HANDBOOK_TIMES + HANDBOOK_COUNTS
    trials = np.array([[trial(handbook(name), cut) for cut in CUTS] for name in names])
    results = {model: trials[:, :, index] for index, model in enumerate((*RIVALS, "auto"))}
    split = len(HANDBOOK_TIMES)
    by_kind = np.split(trials[:, :, -len(DRIFTS) :], [split])
    results["auto, left out"] = np.concatenate([left_out(each) for each in by_kind])
    groups = {"times": slice(split), "counts": slice(split, None), "all": slice(None)}
    print("coverage, score".ljust(20), *(name.rjust(14) for name in groups))
    for name, result in results.items():
        means = (result[sets].mean(axis=(0, 1)) for sets in groups.values())
        print(name.ljust(20), *(f"{covered:7.1%}{score:7.1f}" for covered, score in means))
    for model in RIVALS:
        wins = results["auto"][..., 1].mean(axis=1) < results[model][..., 1].mean(axis=1)
        print(f"auto scores better than {model} on {wins.sum()} of {len(names)} sets.")
    print("Targets: auto covers 80% or more, with a lower score than both.")


if __name__ == "__main__":
    main()
