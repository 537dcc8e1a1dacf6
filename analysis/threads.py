"""Sharing array work between two cores.

NumPy lets go of the interpreter's lock while it works on a large array, so threads are enough.
Unlike processes they start at once, and need no guard in a user's script.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from threading import Event
from typing import TypeVar

from analysis.progress import Cancelled, Progress, part_of

Result = TypeVar("Result")

_THREADS = 2
"""Between arrays they wait for one another, so there is little to gain from more."""
_POLL_SECONDS = 0.02


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def as_finished(
    tasks: Sequence[Callable[[Progress], Result]], progress: Progress, shared: bool
) -> Iterator[Result]:
    """The tasks' results; in their order unless `shared`. Only this thread calls `progress`."""
    if not shared or min(len(tasks), usable_cores()) < 2:
        for place, task in enumerate(tasks):
            yield task(part_of(progress, place, len(tasks)))
        return
    shares, step, stop = [0.0] * len(tasks), "", Event()

    def run(place: int) -> Result:
        def report(share: float, name: str) -> None:
            nonlocal step
            if stop.is_set():
                raise Cancelled
            shares[place], step = share, name

        result = tasks[place](report)
        shares[place] = 1.0
        return result

    pool = ThreadPoolExecutor(_THREADS)
    try:
        running = {pool.submit(run, place) for place in range(len(tasks))}
        while running:
            progress(sum(shares) / len(tasks), step)
            done, running = wait(running, _POLL_SECONDS, FIRST_COMPLETED)
            yield from (each.result() for each in done)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
