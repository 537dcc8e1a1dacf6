"""How often a model's 90% interval for future failures holds, on data simulated from it.

Each model is fitted to SYS1 (counts: to SYS1 in 30 intervals, with three times the failures).
Sequences of the same duration are drawn from that fit, refitted, and forecast over a horizon as
long as half of it. Counts are whole, so an interval holds a little more than its level.
"""

import argparse

import numpy as np

from analysis.data.conversion import to_counts
from analysis.data.record import FailureRecord
from analysis.estimation.fitting import fit
from analysis.forecasting.answers import Reader
from analysis.forecasting.samples import model_samples
from analysis.models.catalog import expand_models
from tests.shared_data import handbook

LEVEL = 0.9


def simulated_times(process, duration, horizon, rng):
    times = [0.0]
    while times[-1] <= duration + horizon:
        gap = process.next_gap(times[-1], len(times) - 1).gap_at(rng.exponential())
        times.append(times[-1] + float(gap))
    seen = [time for time in times if time <= duration]
    record = FailureRecord.from_gaps(np.diff(seen), tail=duration - seen[-1])
    return record, len(times) - 1 - len(seen)


def simulated_counts(process, duration, horizon, rng, intervals=30):
    length, counts = duration / intervals, []
    for index in range(round((duration + horizon) / length)):
        counts.append(float(process.next_count(index * length, sum(counts), length).sample(rng)))
    return FailureRecord.from_counts(counts[:intervals], length), sum(counts[intervals:])


def coverage(source, model, sequences, rng):
    process, horizon = fit(source, model).process, source.duration / 2
    simulate = simulated_times if source.kind == "times" else simulated_counts
    rows = []
    for _ in range(sequences):
        record, happened = simulate(process, source.duration, horizon, rng)
        if (fitted := fit(record, model)).usable:
            read = Reader(model_samples(fitted, rng), LEVEL, rng)
            found = read.further_failures(np.array([horizon]))[0]
            rows.append((found.low <= happened <= found.high, happened))
    return *np.mean(rows, axis=0), len(rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", default="classic,littlewood-verrall-linear,duane")
    parser.add_argument("--sequences", type=int, default=500)
    args = parser.parse_args()
    times = handbook("sys1")
    counts = to_counts(times, intervals=30)
    for source in (times, FailureRecord.from_counts(3 * counts.counts, counts.lengths)):
        for model in expand_models(args.models.split(","), source.kind):
            # The autoregressive model follows data and cannot generate them.
            if model != "autoregressive" and fit(source, model).usable:
                share, mean, n = coverage(source, model, args.sequences, np.random.default_rng(1))
                error = np.sqrt(share * (1 - share) / n)
                print(
                    f"{source.kind:7}{model:30}{share:6.1%} (SE {error:.1%}, {n} sequences, "
                    f"{mean:.1f} failures to come)",
                    flush=True,
                )
    print("Target: 87% to 93%, or more where few failures are to come.")


if __name__ == "__main__":
    main()
