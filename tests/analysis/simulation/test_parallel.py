import itertools
import os
import socket
import sys
import time
from functools import partial
from importlib import import_module

import pytest

from analysis.errors import InputError
from analysis.progress import Cancelled
from analysis.simulation import cluster as connection
from analysis.simulation import parallel
from analysis.simulation.parallel import JobFailure, Workers, run_jobs
from tests.simulation_helpers import loopback_cluster, run_until_cancelled, square


def outcomes(jobs, workers):
    return dict(run_jobs(square, jobs, workers, lambda waiting: None))


@pytest.mark.parametrize("processes", [1, 2])
def test_a_failed_job_is_reported_and_the_others_are_kept(processes):
    found = outcomes([1, 2, "raise", 3], Workers(processes))
    assert "ArithmeticError: no square" in found.pop("raise").reason
    assert {job: value for job, (value, _) in found.items()} == {1: 1, 2: 4, 3: 9}
    assert all((pid == os.getpid()) == (processes == 1) for _, pid in found.values())


def test_jobs_go_on_in_a_new_pool_after_a_worker_dies():
    found = outcomes([*range(20), "die", *range(20, 200)], Workers(2))
    assert len(found) == 201
    assert "worker was lost" in found["die"].reason
    lost = [job for job, outcome in found.items() if isinstance(outcome, JobFailure)]
    assert len(lost) <= 6
    assert found[199][0] == 199**2


def test_cancelling_stops_a_job_under_way_and_takes_few_jobs_ahead(tmp_path):
    marker = tmp_path / "marker"
    taken = itertools.count()

    def cancel_once_running(waiting):
        if marker.exists():
            raise Cancelled

    endless = (marker for _ in taken)
    with pytest.raises(Cancelled):
        list(run_jobs(run_until_cancelled, endless, Workers(2), cancel_once_running))
    assert next(taken) <= 6
    deadline = time.monotonic() + 60
    while marker.read_text() != "stopped":
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_cluster_reports_a_failed_job_too():
    pytest.importorskip("distributed")
    with loopback_cluster(workers=1) as cluster:
        found = outcomes([4, "raise"], Workers(scheduler=cluster.scheduler_address))
    assert found[4][0] == 16
    assert "no square" in found["raise"].reason


@pytest.fixture
def impatient(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(connection, "ANSWER_SECONDS", 3)
    monkeypatch.setattr(connection, "ASK_EVERY_SECONDS", 0.05)


def test_losing_the_scheduler_ends_the_jobs_with_that_cause(impatient):
    found = []
    with loopback_cluster(workers=1) as cluster:
        workers = Workers(scheduler=cluster.scheduler_address)
        with pytest.raises(InputError, match=r"connection to the Dask scheduler .* was lost"):
            for _, outcome in run_jobs(square, range(30), workers, lambda waiting: None):
                found.append(outcome)
                if len(found) == 10:
                    cluster.close()
    assert not any(isinstance(each, JobFailure) for each in found)


def test_jobs_wait_for_a_new_worker_and_say_so(impatient, caplog):
    found, told = {}, set()
    with loopback_cluster(workers=1) as cluster:

        def heartbeat(waiting):
            if waiting and not told:
                told.add(waiting)
                cluster.scale(1)

        workers = Workers(scheduler=cluster.scheduler_address)
        for job, outcome in run_jobs(square, range(20), workers, heartbeat):
            found[job] = outcome[0]
            if len(found) == 5:
                cluster.scale(0)
                cluster.sync(cluster._correct_state)
    assert found == {job: job * job for job in range(20)}
    assert told == {"The cluster has no workers. Waiting up to 60 seconds for one."}
    assert told <= set(caplog.messages)


def test_a_pool_that_keeps_dying_ends_the_jobs(monkeypatch):
    monkeypatch.setattr(parallel, "_POOL_STARTS", 1)
    with pytest.raises(InputError, match="worker processes died"):
        outcomes(["die"] * 50, Workers(2))


@pytest.mark.parametrize("answer", [partial(str, "0.1"), partial(import_module, "absent")])
def test_a_worker_without_this_version_is_refused(answer, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(connection, "_installed_version", answer)
    with loopback_cluster(workers=1) as cluster, pytest.raises(InputError, match="lacks Failcast"):
        outcomes([1], Workers(scheduler=cluster.scheduler_address))


def test_a_cluster_without_workers_is_refused():
    pytest.importorskip("distributed")
    with loopback_cluster(workers=0) as cluster, pytest.raises(InputError, match="no workers"):
        outcomes([1], Workers(scheduler=cluster.scheduler_address))


@pytest.fixture
def silent_address():
    """A loopback port that this test holds and does not listen on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{held.getsockname()[1]}"


def test_a_silent_scheduler_is_refused(monkeypatch, silent_address):
    pytest.importorskip("distributed")
    monkeypatch.setattr(connection, "ANSWER_SECONDS", 0.2)
    with pytest.raises(InputError, match="No Dask scheduler answers"):
        outcomes([1], Workers(scheduler=silent_address))


def test_without_dask_the_message_names_the_extra(monkeypatch, silent_address):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="'cluster' extra"):
        outcomes([1], Workers(scheduler=silent_address))


@pytest.mark.parametrize("choice", [{"processes": 0}, {"processes": 1000}, {"scheduler": " "}])
def test_impossible_workers_are_refused(choice):
    with pytest.raises(InputError):
        Workers(**choice)
