"""Run independent jobs in this process, on every core, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from multiprocessing.synchronize import Event
from typing import Any, NamedTuple, TypeVar

from analysis.errors import InputError
from analysis.progress import Cancelled, Progress
from analysis.simulation.cluster import WorkersLostError, connected

Job = TypeVar("Job")
Result = TypeVar("Result")

MAX_PROCESSES = 61  # The most that Windows can wait for.
_QUEUED_PER_WORKER = 3
_POLL_SECONDS = 0.05
_POOL_STARTS = 4

_stop_request: Event | None = None


@dataclass(frozen=True)
class Workers:
    processes: int | None = None
    """None for one on each core. With 1, the jobs run in the calling process."""
    scheduler: str | None = None
    """The address of a Dask scheduler, whose workers then take the jobs."""

    def __post_init__(self) -> None:
        if self.processes is not None and not 1 <= self.processes <= MAX_PROCESSES:
            raise InputError(
                f"The number of processes is {self.processes}. "
                f"It must be from 1 to {MAX_PROCESSES}."
            )
        if self.scheduler is not None and not self.scheduler.strip():
            raise InputError("The scheduler's address is empty. Give it as tcp://HOST:PORT.")


IN_THIS_PROCESS = Workers(processes=1)


@dataclass(frozen=True)
class JobFailure:
    reason: str


_LOST = JobFailure("A worker was lost while this job was under way.")


class _Crew(NamedTuple):
    submit: Callable[..., Future[Any]]
    size: int
    check: Callable[[], str] = lambda: ""
    """What it is waiting for, if anything. It raises if the futures would wait for ever."""
    on_lost_job: Callable[[], None] = lambda: None


def run_jobs(
    work: Callable[[Job, Progress], Result],
    jobs: Iterable[Job],
    workers: Workers,
    heartbeat: Callable[[str], None],
) -> Iterator[tuple[Job, Result | JobFailure]]:
    """Each job with its outcome, as they finish. Raises WorkersLostError if some cannot be run.

    `heartbeat` is told what a cluster is waiting for, and raises Cancelled to stop the jobs.
    Jobs are taken from `jobs` only a few ahead of the workers, so memory stays flat.
    """
    processes = workers.processes or min(_usable_cores(), MAX_PROCESSES)
    if workers.scheduler is not None:
        yield from _run_on(partial(_cluster, workers.scheduler), 1, work, iter(jobs), heartbeat)
    elif processes > 1:
        yield from _run_on(partial(_pool, processes), _POOL_STARTS, work, iter(jobs), heartbeat)
    else:
        for job in jobs:
            heartbeat("")
            yield job, _attempt(work, job, lambda share, step: heartbeat(""))


def _run_on(
    start: Callable[[], AbstractContextManager[_Crew]],
    starts: int,
    work: Callable[[Job, Progress], Result],
    jobs: Iterator[Job],
    heartbeat: Callable[[str], None],
) -> Iterator[tuple[Job, Result | JobFailure]]:
    """A worker that dies breaks its whole pool, so the jobs still to do get a new one."""
    for _ in range(starts):
        with start() as (submit, size, check, on_lost_job):
            running: dict[Future[Result | JobFailure], Job] = {}
            broken = False
            while True:
                room = 0 if broken else size * _QUEUED_PER_WORKER - len(running)
                for job in islice(jobs, room):
                    try:
                        running[submit(_attempt, work, job, _check_stop)] = job
                    except Exception:  # Each kind of executor has its own error for being lost.
                        on_lost_job()
                        jobs, broken = chain([job], jobs), True
                        break
                if not running:
                    break
                heartbeat(check())
                for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                    # A job's own errors come back as values, so an exception is the executor's.
                    if lost := future.cancelled() or future.exception() is not None:
                        on_lost_job()
                    yield running.pop(future), _LOST if lost else future.result()
        if not broken:
            return
    raise WorkersLostError(f"The worker processes died {starts} times, perhaps for lack of memory.")


def _attempt(
    work: Callable[[Job, Progress], Result], job: Job, progress: Progress
) -> Result | JobFailure:
    try:
        return work(job, progress)
    except Cancelled:
        raise
    except Exception as error:
        return JobFailure(f"The job failed ({type(error).__name__}: {error}).")


def _usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


@contextmanager
def _pool(processes: int) -> Iterator[_Crew]:
    # Spawning is safe beside Qt's threads and works in a frozen program; forking is not.
    context = multiprocessing.get_context("spawn")
    stop = context.Event()
    pool = ProcessPoolExecutor(processes, context, initializer=_start_worker, initargs=(stop,))
    try:
        yield _Crew(pool.submit, processes)
    finally:
        stop.set()
        # The caller need not wait for workers to leave. Those still starting need `stop` alive.
        threading.Thread(target=_close_pool, args=(pool, stop)).start()


def _close_pool(pool: Executor, stop: Event) -> None:
    pool.shutdown(cancel_futures=True)


def _start_worker(stop: Event) -> None:
    global _stop_request
    _stop_request = stop
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _check_stop(share: float, step: str) -> None:
    if _stop_request is not None and _stop_request.is_set():
        raise Cancelled


@contextmanager
def _cluster(address: str) -> Iterator[_Crew]:
    with connected(address) as cluster:
        yield _Crew(cluster.submit, cluster.threads, cluster.check, cluster.on_lost_job)
