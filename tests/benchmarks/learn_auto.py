"""Learns `auto`'s constants: those that minimise the interval score over the real series.

Paste what it prints into analysis/forecasting/auto/pooling.py.
"""

from dataclasses import astuple

import numpy as np
from scipy import optimize, special

from analysis.forecasting.auto.patterns import AHEAD, Posteriors, posteriors
from analysis.forecasting.auto.periods import periods_of, quiet_start
from analysis.forecasting.auto.pooling import Constants, heavy_tailed, pool
from tests.benchmarks.forecast_trials import (
    EARLY,
    SHARES,
    SHORT,
    WINDOWS,
    backwards,
    project_weights,
    real_series,
    trials_of,
)

NEUTRAL = Constants(unsettled_odds=0.0, calm_with_size=0.0, decline=0.0, width=1.0)
BOUNDS = [(-2.0, 2.0), (0.0, 2.0), (-2.0, 2.0), (0.3, 2.0)]
SHRINKAGE = 0.0005
"""Towards neutral values, so that no one project sets a constant that hardly matters."""
BACKWARDS_SHARE = 0.1
"""Of the weight. Most of these logs die away, and the constants must not count on that."""
NORMAL = special.ndtri(SHARES)


class Learner:
    def __init__(self, all_series):
        forward = trials_of(all_series, [*WINDOWS, EARLY, SHORT])
        backward = trials_of(map(backwards, all_series))
        self.trials = trials = forward + backward
        each = [astuple(posteriors(periods_of(trial.known))) for trial in trials]
        self.found = Posteriors(*map(np.array, zip(*each, strict=True)))
        self.spans = np.array(
            [_spans(t.horizon / (t.known.duration - quiet_start(t.known))) for t in trials]
        )
        self.happened = np.log1p([trial.happened for trial in trials])[:, None]
        # Clean test logs are what Failcast is for, and trackers outnumber them.
        real = project_weights(forward) * [1 + trial.handbook_times for trial in forward]
        self.weights = np.append(
            (1 - BACKWARDS_SHARE) * real / real.sum(), BACKWARDS_SHARE * project_weights(backward)
        )

    def learn(self, without=()):
        """From all the projects but those named."""
        weights = self.weights * [trial.series.project not in without for trial in self.trials]

        def loss(values):
            error = self.happened - np.log1p(self.quantiles(Constants(*values)))
            # The score's corner is rounded, for the optimiser.
            scores = ((2 * SHARES - 1) * error + np.sqrt(error**2 + 0.003)).mean(axis=1)
            shift = values - astuple(NEUTRAL)
            return weights @ scores / weights.sum() + SHRINKAGE * shift @ shift

        best = optimize.minimize(loss, astuple(NEUTRAL), bounds=BOUNDS, tol=1e-7)
        return Constants(*best.x.round(2).tolist())

    def quantiles(self, constants):
        """A smooth stand-in for the sample paths: the rate varies on a log scale, chance on a
        square-root scale, and each takes its share of a quantile's distance from the median."""
        rate = pool(self.found, constants)
        parts = self.spans * np.exp(rate.median)
        median = parts.sum(axis=1, keepdims=True)
        spread = (parts * rate.spread).sum(axis=1, keepdims=True) / median
        dispersion = rate.dispersion[:, None]
        by_rate = spread**2 / (spread**2 + dispersion / (median + dispersion / 4))
        mean = median * np.exp(spread * heavy_tailed(NORMAL * np.sqrt(by_rate)))
        root = np.sqrt(mean + dispersion / 10) + NORMAL * np.sqrt((1 - by_rate) * dispersion) / 2
        counts = np.maximum(np.maximum(root, 0) ** 2 - dispersion / 4, 0)
        return np.where(SHARES == 0.5, median, counts)


def _spans(horizon):
    """The weights that integrate a curve through `AHEAD` up to the horizon."""
    times = horizon * (np.arange(50) + 0.5) / 50
    return [horizon * np.interp(times, AHEAD, row).mean() for row in np.eye(AHEAD.size)]


if __name__ == "__main__":
    print("LEARNED =", Learner(real_series()).learn())
