"""Covariates and modules: speed, and how often 90% intervals hold what simulation knows."""

import time
from importlib import import_module

import numpy as np

from analysis import CovariateSettings, fit_covariates, fit_modules, read_file
from analysis.presentation.analyses.covariates import ANALYSIS
from analysis.progress import no_progress
from analysis.project.project import Project
from tests.shared_data import SHARED
from tests.simulated_effort import effort_record, expected_counts, simulated_modules

TARGET_SECONDS = 1.0
RUNS = 200
PLAN = ({"x0": 3.0, "x1": 3.0},) * 4


def seconds(function, *arguments):
    started = time.process_time()
    function(*arguments)
    return time.process_time() - started


def speed():
    import_module("scipy.special")
    if (path := SHARED / "data" / "further" / "csfrat-ds1.csv").exists():
        taken = seconds(fit_covariates, read_file(path).record)
        print(
            f"All hazards by all subsets, C-SFRAT's DS1: {taken:.2f} s (target {TARGET_SECONDS} s)"
        )
    for covariates in (7, 40):
        record = effort_record(
            parameters=(0.005,), beta=[0.3] + [0] * (covariates - 1), intervals=100
        )
        print(f"{covariates} covariates, 100 intervals: {seconds(fit_covariates, record):.1f} s")
    for modules in (8, 100):
        print(f"{modules} modules: {seconds(fit_modules, *simulated_modules(modules)[:2]):.1f} s")


def holds(interval, value):
    return interval.low <= value <= interval.high


def covariate_coverage(label, **settings):
    rng, held = np.random.default_rng(0), []
    for seed in range(RUNS):
        record = effort_record(omega=200, seed=seed)
        project = Project(record, covariates=CovariateSettings(plan=PLAN, **settings))
        found = ANALYSIS.run(project, no_progress)
        z = 0.3 * np.append(record.columns["x0"], [3.0] * len(PLAN))
        means = expected_counts("geometric", 200, (0.02,), z)
        held.append(
            (
                "x0" in found.result.effects and holds(found.rate_ratio("x0", 1), np.exp(0.3)),
                holds(found.plan.totals[len(PLAN)], rng.poisson(means[record.points :].sum())),
                holds(
                    found.result.remaining_faults, rng.poisson(200 - means[: record.points].sum())
                ),
            )
        )
    print(
        "{}: effect {:.0%}, plan {:.0%}, faults left {:.0%}".format(label, *np.mean(held, axis=0))
    )


def module_coverage():
    rng, effects, faults = np.random.default_rng(0), [], []
    for seed in range(RUNS // 2):
        records, metrics, left = simulated_modules(6, constant=-4.0, seed=seed)
        found = fit_modules(records, metrics, ["LOC", "depth"])
        effects += map(holds, found.effects.values(), (0.9, 0.2))
        faults += [holds(each, rng.poisson(left[each.name])) for each in found.modules]
    print(f"Modules: effects {np.mean(effects):.0%}, faults left {np.mean(faults):.0%}")


if __name__ == "__main__":
    speed()
    covariate_coverage("The true hazard", hazards=("geometric",), subsets=False)
    covariate_coverage("The best of all hazards and subsets")
    module_coverage()
