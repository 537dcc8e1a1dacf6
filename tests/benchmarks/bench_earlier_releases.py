"""What earlier releases add to `auto`, on real runs of releases, and what weight they deserve.

Each project is scored with the weight that suits the other projects best.
"""

from collections import defaultdict

import numpy as np

from analysis.data.record import FailureRecord
from analysis.forecasting.auto.precedent import FULL_WEIGHT, with_precedent
from analysis.forecasting.auto.rates import rate_paths
from analysis.forecasting.baseline import repeat_quantiles, weighted_interval_score
from tests.benchmarks.forecast_trials import SHARES, indexed

CUTS = (4, 6, 9, 13, 18, 26)
WINDOWS = ((4, 4), (12, 12), (12, 4), (26, 6))
"""In weeks: how far ahead a window ends, and how long it is."""
ALONE = 0.0
TRIED = (0.5, 0.6, 0.7, 0.8, 0.9)
"""A release's own data always keep some of the weight."""


def cases():
    """The project, the release so far, the earlier ones as known then, and the windows' counts."""
    runs = defaultdict(list)
    for row, record in indexed("releases"):
        weeks, start, run = record.counts, float(row["start"] or "nan") / 7, runs[row["project"]]
        for cut in CUTS if run else ():
            earlier = [w if np.isnan(start) else w[: int(start + cut - began)] for began, w in run]
            reach = min(len(weeks), max(map(len, earlier))) - cut
            came = {(a, w): weeks[cut + a - w : cut + a].sum() for a, w in WINDOWS if a <= reach}
            if came and weeks[:cut].sum() >= 8:
                known, *releases = map(FailureRecord.from_counts, (weeks[:cut], *earlier))
                yield row["project"], known, releases, came
        run.append((start, weeks))


def outcome(quantiles, happened):
    """The score, whether the 90% interval held, and whether it was too low."""
    score = weighted_interval_score(quantiles, SHARES, happened)
    return score, quantiles[0] <= happened <= quantiles[-1], happened > quantiles[-1]


def outcomes(paths, came):
    for (ahead, within), happened in came.items():
        means = np.diff(paths.expected(np.array([[ahead - within, ahead]])))
        counts = paths.scatter(means, np.random.default_rng(0))
        yield outcome(np.quantile(counts, SHARES, method="inverted_cdf"), happened)


def main():
    found = defaultdict(lambda: defaultdict(list))
    for project, record, releases, came in cases():
        own = rate_paths(record, count=1001)
        for (_, within), happened in came.items():
            said = repeat_quantiles(record, within, SHARES)
            found["repeat"][project].append(outcome(said, happened))
        for weight in (ALONE, *TRIED):
            paths = with_precedent(own, releases, weight)
            found[weight][project] += outcomes(paths, came)
        # Releases of a tracker's export end with their last bug.
        cut = [FailureRecord.from_counts(np.trim_zeros(each.counts, "b")) for each in releases]
        found["cut"][project] += outcomes(with_precedent(own, cut), came)
    means = {key: np.array([np.mean(e, axis=0) for e in by.values()]) for key, by in found.items()}

    def best(without=()):
        return min(TRIED, key=lambda weight: np.delete(means[weight][:, 0], list(without)).mean())

    projects = range(len(means["repeat"]))
    left_out = np.array([means[best([project])][project] for project in projects])
    print(f"{len(projects)} projects. Best weight on all: {best()}; shipped: {FULL_WEIGHT}.")
    rows = {"repeat": means["repeat"], "auto alone": means[ALONE], "with earlier": left_out}
    rows["cut at last bug"] = means["cut"]
    for label, figures in rows.items():
        score, held, too_low = figures.mean(axis=0)
        ratio = score / means["repeat"][:, 0].mean()
        print(f"{label:17}{ratio:.3f} of repeat, held {held:.1%}, too low {too_low:.1%}")
    better = np.sum(left_out[:, 0] < means[ALONE][:, 0])
    print(f"Earlier releases helped in {better} of the projects.")


if __name__ == "__main__":
    main()
