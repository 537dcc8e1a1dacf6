"""Learns the constants of readiness from the real backlogs.

Each constant has three levels. An orthogonal array of 27 combinations is scored on every case, and
each constant takes the level with the lowest mean loss. Paste what this prints into
analysis/release/constants.py.
"""

from collections import Counter
from dataclasses import replace
from itertools import groupby, product

import numpy as np

from analysis.forecasting.auto.rates import rate_paths
from analysis.release.constants import Constants
from analysis.release.counts import Luck
from analysis.release.futures import Futures
from analysis.release.history import History
from analysis.release.outlook import FUTURES, Outlook
from tests.benchmarks.backlog_trials import as_tracker, shared, standard_cases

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
DAYS = np.array([0.0, 28.0, 56.0, 84.0])


def constants_at(levels):
    return Constants(**{name: LEVELS[name][at] for name, at in zip(LEVELS, levels, strict=True)})


class Learner:
    def __init__(self, cases):
        self.cases = cases
        cuts = groupby(cases, lambda case: (case.project, case.cut, case.opened.tobytes()))
        self.losses = np.vstack([_losses_of_cut(list(same)) for _, same in cuts])
        self.baseline = np.array([_losses(case, *shared.throughput(case)) for case in cases])

    def learn(self, without=()):
        """From all the projects but those named. Logs of closed bugs only flatter any method, so
        the fewer logs with open bugs count as much in all."""
        loss = 0.0
        for group in {case.group for case in self.cases}:
            used = [case.group == group and case.project not in without for case in self.cases]
            projects = [case.project for case, use in zip(self.cases, used, strict=True) if use]
            sizes = Counter(projects)
            weights = np.array([1 / sizes[project] for project in projects])
            own = np.tensordot(weights, self.losses[used], 1)
            loss = loss + (own / (weights @ self.baseline[used])).sum(axis=1)
        return constants_at([np.bincount(column, loss).argmin() for column in DESIGN.T])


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
    print("LEARNED =", Learner(standard_cases()).learn())
