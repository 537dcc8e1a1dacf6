"""Jobs that worker processes can import, a cluster on loopback, and data that change model."""

import os
import time
from contextlib import contextmanager

import numpy as np

from analysis.data.record import FailureRecord


def square(job, progress):
    if job == "raise":
        raise ArithmeticError("no square")
    if job == "die":
        os._exit(1)
    return job * job, os.getpid()


def run_until_cancelled(marker, progress):
    marker.write_text("running")
    try:
        while True:
            progress(0.0, "")
            time.sleep(0.01)
    finally:
        marker.write_text("stopped")


@contextmanager
def loopback_cluster(workers):
    """Every listener is on 127.0.0.1, on a port of the system's choice, with no dashboard."""
    from distributed import Scheduler, SpecCluster, Worker

    local = {
        "host": "127.0.0.1",
        "port": 0,
        "protocol": "tcp",
        "dashboard": False,
        "dashboard_address": "127.0.0.1:0",
    }
    worker = {"cls": Worker, "options": {**local, "nthreads": 1}}
    scheduler = {"cls": Scheduler, "options": local}
    started = dict.fromkeys(range(workers), worker)
    with SpecCluster(started, scheduler, worker, silence_logs=40) as cluster:
        yield cluster


# The mean function and its inverse.
def musa_okumoto(a, b):
    return lambda t: a * np.log1p(b * t), lambda m: np.expm1(m / a) / b


def goel_okumoto(a, b):
    return lambda t: -a * np.expm1(-b * t), lambda m: -np.log1p(-m / a) / b


def littlewood_verrall(a, b):
    return lambda t: 2 * a / b * (np.sqrt(1 + b * t) - 1), lambda m: m / a * (1 + b * m / a / 4)


def changing_record(before, after, seed, half=500):
    """Failures from one rate up to number `half`, and as many from another after it."""
    exposures = np.random.default_rng(seed).standard_exponential((2, half)).cumsum(axis=1)
    early = before[1](exposures[0])
    late = after[1](after[0](early[-1]) + exposures[1])
    return FailureRecord.from_gaps(np.diff(np.concatenate((early, late)), prepend=0))
