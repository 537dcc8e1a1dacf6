"""The processor time of readiness: from the record, and after each kind of edit."""

import statistics
import time

import numpy as np

from analysis import MaxNew, MaxOpen, readiness
from analysis.release.assessment import assess, flows
from analysis.release.criteria import Assumptions
from analysis.release.outlook import Outlook
from analysis.release.plan import Plan
from tests.made_up_backlogs import SimulatedQueue

DAYS, AHEAD = 365, 60
SHARES = {"Blocker": 0.02, "Critical": 0.08, "Major": 0.4, "Minor": 0.35, "Trivial": 0.15}
DAYS_TO_CLOSE = dict(zip(SHARES, (2, 6, 20, 60, 120), strict=True))


def seconds(job):
    taken = []
    for _ in range(7):
        started = time.process_time()
        job()
        taken.append(time.process_time() - started)
    return statistics.median(taken)


def report(bugs, target):
    queue = SimulatedQueue({k: bugs * share / DAYS for k, share in SHARES.items()}, DAYS_TO_CLOSE)
    record = queue.record(DAYS, np.random.default_rng(0))
    criteria = [MaxOpen(bugs // 10), MaxOpen(bugs // 500, ["Blocker"]), MaxNew(bugs // 20, 14)]
    outlook = Outlook.of(record)
    kept = Plan(outlook, AHEAD)

    def redraw(plan):
        assess(plan, criteria).pace_needed()
        flows(plan)

    whole = seconds(lambda: readiness(record, criteria, AHEAD))
    criterion = seconds(lambda: redraw(kept))
    what_if = seconds(lambda: redraw(kept.assuming(Assumptions(1.5, 1.2))))
    fixing = seconds(lambda: redraw(kept.assuming(Assumptions(1.5))))
    print(
        f"{bugs:7,} bugs: readiness {whole:.3f} s (target {target}); with the plot and the pace "
        f"needed, a criterion {criterion:.3f} s, the pace of fixing {fixing:.3f} s and the test "
        f"effort {what_if:.3f} s (target 0.1)"
    )


if __name__ == "__main__":
    for size in (500, 0.5), (5000, 0.5), (99_000, 3):
        report(*size)
