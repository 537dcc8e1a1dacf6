"""Run independent jobs in this process, on every core, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import chain, islice
from multiprocessing.synchronize import Event
from typing import NamedTuple, TypeVar

from analysis.errors import InputError
from analysis.progress import Cancelled, Progress
from analysis.version import VERSION

Job = TypeVar("Job")
Result = TypeVar("Result")

MAX_PROCESSES = 61  # The most that Windows can wait for.
_QUEUED_PER_WORKER = 3
_POLL_SECONDS = 0.05
_CONNECT_SECONDS = 10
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
    executor: Executor
    size: int
    is_gone: Callable[[], bool] = lambda: False
    """For an executor that can vanish and leave its futures waiting for ever."""


def run_jobs(
    work: Callable[[Job, Progress], Result],
    jobs: Iterable[Job],
    workers: Workers,
    heartbeat: Callable[[], None],
) -> Iterator[tuple[Job, Result | JobFailure]]:
    """Each job with its outcome, as they finish. `heartbeat` raises Cancelled to stop them.

    Jobs are taken from `jobs` only a few ahead of the workers, so memory stays flat.
    """
    processes = workers.processes or min(_usable_cores(), MAX_PROCESSES)
    if workers.scheduler is not None:
        yield from _run_on(partial(_cluster, workers.scheduler), 1, work, iter(jobs), heartbeat)
    elif processes > 1:
        yield from _run_on(partial(_pool, processes), _POOL_STARTS, work, iter(jobs), heartbeat)
    else:
        for job in jobs:
            heartbeat()
            yield job, _attempt(work, job, lambda share, step: heartbeat())


def _run_on(
    start: Callable[[], AbstractContextManager[_Crew]],
    starts: int,
    work: Callable[[Job, Progress], Result],
    jobs: Iterator[Job],
    heartbeat: Callable[[], None],
) -> Iterator[tuple[Job, Result | JobFailure]]:
    """A worker that dies breaks its whole pool, so the jobs still to do get a new one."""
    for _ in range(starts):
        with start() as (executor, size, is_gone):
            running: dict[Future[Result | JobFailure], Job] = {}
            broken = False
            while True:
                room = 0 if broken else size * _QUEUED_PER_WORKER - len(running)
                for job in islice(jobs, room):
                    try:
                        running[executor.submit(_attempt, work, job, _check_stop)] = job
                    except Exception:  # Each kind of executor has its own error for being lost.
                        jobs, broken = chain([job], jobs), True
                        break
                if not running:
                    break
                heartbeat()
                for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                    yield running.pop(future), _outcome(future)
                if is_gone():
                    yield from ((job, _LOST) for job in running.values())
                    running, broken = {}, True
        if not broken:
            return
    for job in jobs:
        heartbeat()
        yield job, JobFailure("The workers were lost before this job could start.")


def _attempt(
    work: Callable[[Job, Progress], Result], job: Job, progress: Progress
) -> Result | JobFailure:
    try:
        return work(job, progress)
    except Cancelled:
        raise
    except Exception as error:
        return _failure(error)


def _outcome(future: Future[Result | JobFailure]) -> Result | JobFailure:
    try:
        return future.result()
    except (BrokenExecutor, CancelledError):
        return _LOST
    except Exception as error:
        return _failure(error)


def _failure(error: Exception) -> JobFailure:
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
        yield _Crew(pool, processes)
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
    try:
        # Imported by name, which keeps Dask out of the standalone build.
        distributed = import_module("distributed")
    except ImportError:
        raise InputError(
            "Running on a cluster needs Dask, which the standalone application leaves out. "
            "Install Failcast as a Python package with its 'cluster' extra."
        ) from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at '{address}' ({error}). Check the address."
        ) from None
    with client:
        threads = sum(client.nthreads().values())
        if not threads:
            raise InputError(f"The Dask scheduler at '{address}' has no workers. Start some.")
        # A job that a worker cannot unpickle kills that worker, and the study would wait for ever.
        for worker, answer in client.run(_installed_version, on_error="return").items():
            if answer != VERSION:
                raise InputError(
                    f"The Dask worker at '{worker}' lacks Failcast {VERSION} ({answer}). Install "
                    "it on the scheduler and on every worker, in the same way as here."
                )
        yield _Crew(client.get_executor(pure=False), threads, lambda: client.status == "closed")


def _installed_version() -> str:
    return VERSION
