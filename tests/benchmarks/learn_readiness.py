"""Learns the constants of readiness from the real backlogs.

Each constant has three levels, and an orthogonal array of 27 combinations is scored on every case.
The loss is so flat that one small project can decide the best level, so the best levels are
averaged over bootstrap resamples of the projects. Paste what this prints into
analysis/release/constants.py.
"""

from dataclasses import replace
from itertools import groupby, product

import numpy as np

from analysis.forecasting.auto.rates import rate_paths
from analysis.release.constants import Constants
from analysis.release.counts import Luck
from analysis.release.futures import Futures
from analysis.release.history import History
from analysis.release.outlook import FUTURES, Outlook
from tests.benchmarks.backlog_trials import as_tracker, other_cases, shared, standard_cases

LEVELS = {
    "memory": (12.0, 24.0, 48.0),
    "ageing": (0.5, 0.8, 1.1),
    "momentum": (0.0, 0.3, 0.6),
    "arrival_memory": (2.5, 5.0, 10.0),
    "recent_weight": (0.5, 0.75, 0.9),
}
DESIGN = np.array(
    [(a, b, c, (a + b + c) % 3, (a + 2 * b + c) % 3) for a, b, c in product(range(3), repeat=3)]
)
RESAMPLES = 2000
MORE_CUTS = (32, 45, 65, 91, 117, 130, 156, 182, 208, 260)
"""In weeks, for the logs with open bugs: some have only one of the standard cuts."""
DAYS = np.array([0.0, 28.0, 56.0, 84.0])


def constants_at(levels):
    pairs = zip(LEVELS.values(), levels, strict=True)
    return Constants(*(float(f"{np.interp(at, range(3), values):.2g}") for values, at in pairs))


class Learner:
    def __init__(self):
        more = (case for case in other_cases(MORE_CUTS, (4, 12)) if case.group == "with open bugs")
        self.cases = cases = [*standard_cases(), *more]
        cuts = groupby(cases, lambda case: (case.project, case.cut, case.opened.tobytes()))
        self.losses = np.vstack([_losses_of_cut(list(same)) for _, same in cuts])
        self.baseline = np.array([_losses(case, *shared.throughput(case)) for case in cases])

    def learn(self, without=()):
        """From all the projects but those named. Logs of closed bugs only flatter any method, so
        the fewer logs with open bugs count as much in all."""
        rng, loss = np.random.default_rng(0), 0.0
        for group in sorted({case.group for case in self.cases}):
            projects = np.array([case.project * (case.group == group) for case in self.cases])
            names = sorted(set(projects) - {"", *without})
            own = np.array([self.losses[projects == name].mean(axis=0) for name in names])
            plain = np.array([self.baseline[projects == name].mean(axis=0) for name in names])
            weights = rng.dirichlet(np.ones(len(names)), RESAMPLES)
            loss = loss + (np.tensordot(weights, own, 1) / (weights @ plain)[:, None]).sum(axis=2)
        best = [(loss @ np.eye(3)[column]).argmin(axis=1) for column in DESIGN.T]
        return constants_at(np.mean(best, axis=1))


def _losses_of_cut(cases):
    """By case, combination of constants, and kind of loss. Three long steps are enough here."""
    record = as_tracker(cases[0])
    history, paths = History.of(record), rate_paths(record, count=FUTURES)
    luck = [Luck.draw(np.random.default_rng(1), FUTURES, DAYS.size - 1)]
    losses = np.empty((len(cases), len(DESIGN), 2))
    for column, levels in enumerate(DESIGN):
        outlook = Outlook.drawn(history, paths, 0.0, 0, constants_at(levels))
        futures = Futures(replace(outlook, arrival_luck=luck), DAYS, 1.0)
        left = futures.still_open(0, 1.0, slice(1, None, 2))
        for row, case in enumerate(cases):
            then, new = left[:, case.ahead // 56], futures.steps[0][:, case.ahead // 28 - 1]
            quantiles = np.sort(then)[(shared.LEVELS * FUTURES).astype(int)]
            losses[row, column] = _losses(case, quantiles, shared.met(case, then, new).mean(axis=1))
    return losses


def _losses(case, quantiles, chances):
    came_true = shared.met(case, case.open_then, case.new_then)
    return shared.score(quantiles, case.open_then), np.mean((chances - came_true) ** 2)


if __name__ == "__main__":
    print("LEARNED =", Learner().learn())
