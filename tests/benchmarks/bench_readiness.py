"""Readiness against what then happened in real backlogs, beside the baseline `throughput`.

Each project is forecast with constants learned from the other projects alone.
"""

import numpy as np

from analysis.release.assessment import assess
from analysis.release.criteria import MaxNew
from analysis.release.outlook import STEPS_TO_THE_DAY, Outlook
from analysis.release.plan import Plan
from tests.benchmarks.backlog_trials import (
    as_tracker,
    as_weekly_counts,
    criteria_pairs,
    other_cases,
    shared,
    standard_cases,
)
from tests.benchmarks.learn_readiness import Learner


def plans(cases, constants, as_record=as_tracker):
    for case in cases:
        yield Plan(Outlook.of(as_record(case), constants=constants[case.project]), case.ahead)


def forecast(case, plan):
    """As shared/backtest_readiness.py wants it: the open bugs' quantiles, and nine chances."""
    found = [
        assess(plan, pair, level)
        for pair, level in zip(criteria_pairs(case), (0.9, 0.5, 0.9), strict=True)
    ]
    chances = [each.chance for result in found for each in (*result.criteria, result)]
    return shared.quantiles(*(each.criteria[0].forecast for each in found[:2])), np.array(chances)


def report(title, cases, constants, as_record=as_tracker):
    forecasts = list(map(forecast, cases, plans(cases, constants, as_record)))
    for group in "with open bugs", "all":
        kept = [i for i, case in enumerate(cases) if group in ("all", case.group)]
        some = [cases[i] for i in kept]
        figures = shared.backlog_figures(some, [forecasts[i] for i in kept])
        print(f"{title}, {group} ({len({case.project for case in some})} projects):")
        print(
            "   ", "; ".join(f"{name} {value:.3f}" for name, value in figures.items()), flush=True
        )
    return forecasts


def show_calibration(cases, forecasts):
    came_true = np.array([shared.met(case, case.open_then, case.new_then) for case in cases])
    chances = np.array([each[1] for each in forecasts])
    edges = [0.0, *shared.BANDS, 1.0]
    kinds = {"every chance": slice(None), "open": slice(0, 9, 3), "new": slice(1, 9, 3)}
    for kind, columns in (kinds | {"both": slice(2, 9, 3)}).items():
        print(f"Stated against true, {kind}:")
        stated, true = chances[:, columns], came_true[:, columns]
        for band in range(len(edges) - 1):
            inside = np.digitize(stated, shared.BANDS) == band
            sums = np.stack([inside, inside * stated, inside * true], axis=1).mean(axis=2)
            share, said, came = shared.by_project(cases, sums)
            print(
                f"    {edges[band]:4.0%} to {edges[band + 1]:4.0%}: stated {said / share:4.0%}, "
                f"true {came / share:4.0%}, of {inside.sum():,} chances"
            )


def show_two_windows(constants):
    """Each of `auto`'s paths follows one quantile, which could make two windows too alike."""
    cases, rows = list(other_cases((26, 52, 78), (12,))), []
    later = {
        (case.cut, case.opened[:30].tobytes()): case for case in other_cases((38, 64, 90), (0,))
    }
    cases = [case for case in cases if (case.cut + 84, case.opened[:30].tobytes()) in later]
    for case, plan in zip(cases, plans(cases, constants), strict=True):
        opened = later[case.cut + 84, case.opened[:30].tobytes()].opened
        limits = [
            MaxNew(int(np.median(plan.new(days)[:, STEPS_TO_THE_DAY])), days) for days in (14, 84)
        ]
        found = assess(plan, limits)
        met = [(opened > case.cut + 84 - each.within).sum() <= each.limit for each in limits]
        rows.append([*(each.chance for each in (*found.criteria, found)), *met, all(met)])
    means = shared.by_project(cases, rows)
    for name, (short, long, both) in ("stated", means[:3]), ("true", means[3:]):
        alike = (both - short * long) / np.sqrt(short * (1 - short) * long * (1 - long))
        print(f"Last 2 and last 12 weeks, {name}: both held {both:.0%}, correlation {alike:.2f}")


def main():
    cases = standard_cases()
    learner = Learner()
    print("Learned from all:", learner.learn())
    projects = {row["project"] for row in shared.index(shared.DATA / "backlogs")}
    constants = {project: learner.learn(without=[project]) for project in projects}
    show_calibration(cases, report("4 and 12 weeks ahead", cases, constants))
    report("26 weeks ahead", list(other_cases((26, 52, 104), (26,))), constants)
    report("From 5 to 10 weeks of data", list(other_cases((5, 7, 10), (4,))), constants)
    report("12 weeks ahead of 6 weeks of data", list(other_cases((6,), (12,))), constants)
    report("From 3 and 5 years of data", list(other_cases((156, 260), (4, 12))), constants)
    report("From weekly counts of found and fixed", cases, constants, as_weekly_counts)
    show_two_windows(constants)


if __name__ == "__main__":
    main()
