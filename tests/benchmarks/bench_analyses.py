"""`modules` and `covariates` from launch to exit, in turns with release dda7131.

Times are by the clock, so use a quiet machine. Words on the command line choose among the works.
"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.benchmarks.releases import unpack_release
from tests.shared_data import ROOT

TURNS = 3


def write(path, columns):
    rows = [columns, *zip(*columns.values(), strict=True)]
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return path


def modules(folder, count, intervals=40):
    rng, names = np.random.default_rng(1), [f"part{number}" for number in range(count)]
    sizes = rng.lognormal(8, 0.8, count).round()
    left = 0.03 * sizes**0.9 * np.exp(-rng.uniform(0.02, 0.12, count) * np.c_[: intervals + 1])
    counts = dict(zip(names, rng.poisson(-np.diff(left, axis=0)).T, strict=True))
    table = write(folder / f"modules{count}.csv", {"week": range(1, intervals + 1), **counts})
    metrics = write(folder / f"metrics{count}.csv", {"module": names, "LOC": sizes})
    return "modules", table, "--metrics", metrics


def covariates(folder, intervals, columns=30):
    rng = np.random.default_rng(1)
    efforts = rng.gamma(4, 2, (columns, intervals)).round(1)
    hazards = 2 / intervals * np.exp([0.08, 0.05, 0.03] @ (efforts[:3] - 8))
    counts = rng.poisson(-np.diff(10 * intervals * np.exp(-np.append(0, hazards.cumsum()))))
    table = {"interval": range(1, intervals + 1), "failures": counts}
    table |= {f"x{number}": column for number, column in enumerate(efforts)}
    return "covariates", write(folder / f"effort{intervals}.csv", table)


def run(tree, arguments):
    settings = {"OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": ""}
    command, started = [sys.executable, "main.py", *arguments, "--json"], time.perf_counter()
    done = subprocess.run(
        command, cwd=tree, env=os.environ | settings, capture_output=True, check=True
    )
    return time.perf_counter() - started, json.loads(done.stdout)


def largest_change(old, new):
    """Relative to the number or to 1; infinite where anything but a number has changed."""
    if isinstance(old, dict):
        return max(largest_change(old[key], new[key]) for key in old.keys() - {"seconds", "data"})
    if isinstance(old, list) and len(old) == len(new):
        return max(map(largest_change, old, new), default=0)
    if isinstance(old, float) and isinstance(new, float):
        return abs(new - old) / max(abs(old), 1)
    return 0 if old == new else math.inf


def compare(work, arguments, release, target):
    turns = [[run(tree, arguments) for tree in (release, ROOT)] for _ in range(TURNS)]
    old, new = (statistics.median(turn[side][0] for turn in turns) for side in (0, 1))
    change = largest_change(*(results for _, results in turns[0]))
    verdict = "met" if old / new >= target else "MISSED"
    print(
        f"{work}: {old:.2f} s then, {new:.2f} s now, {old / new:.1f} times faster "
        f"(target {target}, {verdict}); results differ by at most {change:.1g}"
    )


def time_alone(work, arguments, limit):
    seconds, _ = run(ROOT, arguments)
    print(f"{work}: {seconds:.1f} s (target {limit} s, {'met' if seconds <= limit else 'MISSED'})")


def main(words):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        release = unpack_release(folder / "release")
        works = {
            "modules, 100 of 40 intervals": (compare, modules(folder, 100), release, 4),
            "modules, 1,000": (time_alone, modules(folder, 1000), 15),
            "covariates, 100 intervals of 30": (compare, covariates(folder, 100), release, 5),
            "covariates, 1,000 intervals": (time_alone, covariates(folder, 1000), 60),
        }
        for work, (measure, *arguments) in works.items():
            if all(word in work for word in words):
                measure(work, *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
