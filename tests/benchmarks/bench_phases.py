"""The change-point test: its speed, and how often it finds a change where there is none."""

import time
from importlib import import_module

import numpy as np

from analysis import FailureRecord, fit_phases
from analysis.phases.change_point import find_change_point
from tests.shared_data import SHARED, plain_record

RUNS = 300


def falling_rate(rng, failures):
    """Goel-Okumoto's failure times, until nine tenths of the faults are expected."""
    times = np.sort(-np.log1p(-0.9 * rng.random(failures)))
    return FailureRecord.from_gaps(np.diff(times, prepend=0), tail=np.log(10) - times[-1])


def main():
    import_module("scipy.special")
    rng = np.random.default_rng(0)
    records = {"10,000 failures": falling_rate(rng, 10_000)}
    if (path := SHARED / "data" / "handbook" / "sys1.csv").exists():
        records = {"sys1": plain_record(path), **records}
    for name, record in records.items():
        started = time.perf_counter()
        fit_phases(record)
        print(f"Search, test and fits on {name}: {time.perf_counter() - started:.2f} s")
    alarms = [find_change_point(falling_rate(rng, 60), seed).p_value < 0.05 for seed in range(RUNS)]
    print(f"Changes found at 5% in {RUNS} sets of 60 failures with none: {np.mean(alarms):.1%}")


if __name__ == "__main__":
    main()
