"""Real backlogs cut short, with what then happened: the cases of shared/backtest_readiness.py."""

import sys
from dataclasses import replace
from importlib import import_module

import numpy as np

from analysis.data.record import CLOSED, FailureRecord
from analysis.release.criteria import MaxNew, MaxOpen
from tests.made_up_backlogs import tracker_record
from tests.shared_data import shared_path

sys.path.append(str(shared_path("backtest_readiness.py").parent))
shared = import_module("backtest_readiness")
FOLDER = shared_path("data/backlogs")


def standard_cases():
    return list(shared.backlogs(FOLDER))


def other_cases(cuts, aheads):
    """As the standard ones, at other weeks."""
    for row in shared.index(FOLDER):
        path = FOLDER / f"{row['name']}.csv"
        opened, closed = np.genfromtxt(path, delimiter=",", skip_header=1, filling_values=np.inf).T
        group = "closed bugs only" if row["only_fixed"] == "yes" else "with open bugs"
        for cut, ahead in ((7 * cut, 7 * ahead) for cut in cuts for ahead in aheads):
            seen, end = opened <= cut, cut + ahead
            known = np.where(closed <= cut, closed, np.inf)[seen]
            lately = (opened[seen] > cut - 84).sum() / 3
            if min(seen.sum() / 30, np.isfinite(known).sum() / 5, lately) < 1:
                continue
            if end <= float(row["observed_until"]):
                now, factors = np.isinf(known).sum(), ((1.3, 1.6), (1, 1), (0.7, 0.5))
                limits = [(int(a * now), int(b * lately)) for a, b in factors]
                then = opened <= end
                outcomes = (then & (closed > end)).sum(), (then & (opened > end - 28)).sum()
                about = row["project"], group, opened[seen], known, cut, ahead
                yield shared.Backlog(*about, limits, *outcomes)


def as_tracker(case):
    return tracker_record(case.opened, case.closed, case.cut)


def as_weekly_counts(case):
    edges = np.arange(0, case.cut + 1, 7)
    found, closed = (np.histogram(x[np.isfinite(x)], edges)[0] for x in (case.opened, case.closed))
    record = FailureRecord.from_counts(found, 7, unit="days")
    return replace(record, columns={CLOSED: tuple(closed.astype(float).tolist())})


def criteria_pairs(case):
    return [(MaxOpen(a), MaxNew(b, within=shared.WINDOW)) for a, b in case.limits]
