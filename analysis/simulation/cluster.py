"""A connection to a Dask cluster that notices when the scheduler or the workers are lost."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

from analysis.errors import InputError
from analysis.version import VERSION

ANSWER_SECONDS = 10.0
"""How long the scheduler may take to answer."""
WORKER_WAIT_SECONDS = 60.0
"""How long a cluster may be without any worker."""
ASK_EVERY_SECONDS = 1.0


class WorkersLostError(InputError):
    """Jobs were lost with the workers or the scheduler. Those that finished are a biased sample."""


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._asked_at = time.monotonic()
        self._idle_since: float | None = None
        self.threads = self._count_threads()

    def submit(self, work: Callable[..., Any], *arguments: Any) -> Future[Any]:
        """Dask's own executor logs a traceback for a result that is lost with its worker."""
        from asyncio import run_coroutine_threadsafe

        remote = self._client.submit(work, *arguments, pure=False)

        async def result() -> Any:
            return await self._client.gather(remote, asynchronous=True)

        return run_coroutine_threadsafe(result(), self._client.loop.asyncio_loop)

    def check(self) -> str:
        """What it is waiting for, if anything. Raises WorkersLostError once jobs cannot finish."""
        if self._client.status != "running":
            raise self._scheduler_lost()
        now = time.monotonic()
        if now - self._asked_at >= ASK_EVERY_SECONDS:
            self._asked_at = now
            if self._count_threads():
                self._idle_since = None
            elif self._idle_since is None:
                self._idle_since = now
                # With no logging set up, this reaches standard error in commands and scripts.
                logging.getLogger(__name__).warning(_waiting_words())
        if self._idle_since is None:
            return ""
        if now - self._idle_since > WORKER_WAIT_SECONDS:
            raise WorkersLostError(
                f"The Dask cluster at '{self._address}' lost all its workers, and none joined "
                f"within {WORKER_WAIT_SECONDS:g} seconds."
            )
        return _waiting_words()

    def on_lost_job(self) -> None:
        """Raises WorkersLostError with the cause."""
        self._count_threads()
        raise WorkersLostError(
            f"The Dask cluster at '{self._address}' dropped a job: it was cancelled there, or the "
            "workers that ran it died."
        )

    def _count_threads(self) -> int:
        try:
            if self._client.status == "running":
                return sum(self._client.nthreads(callback_timeout=ANSWER_SECONDS).values())
        except Exception as error:  # Dask's errors for a broken connection share no other base.
            raise self._scheduler_lost() from error
        raise self._scheduler_lost()

    def _scheduler_lost(self) -> WorkersLostError:
        return WorkersLostError(
            f"The connection to the Dask scheduler at '{self._address}' was lost."
        )


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    try:
        # Imported by name, which keeps Dask out of the standalone build.
        distributed = import_module("distributed")
    except ImportError:
        raise InputError(
            "Running on a cluster needs Dask, which the standalone application leaves out. "
            "Install Failcast as a Python package with its 'cluster' extra."
        ) from None
    try:
        client = distributed.Client(address, timeout=ANSWER_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at '{address}' ({error}). Check the address."
        ) from None
    # The client logs tracebacks of a lost connection, which WorkersLostError reports in words.
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        cluster = Cluster(client, address)
        if not cluster.threads:
            raise InputError(f"The Dask scheduler at '{address}' has no workers. Start some.")
        _require_this_version(client)
        yield cluster
    finally:
        with suppress(OSError):
            client.close(timeout=ANSWER_SECONDS)
        log.disabled = was_disabled


def _require_this_version(client: Any) -> None:
    """A job that a worker cannot unpickle kills that worker."""
    for worker, answer in client.run(_installed_version, on_error="return").items():
        if answer != VERSION:
            raise InputError(
                f"The Dask worker at '{worker}' lacks Failcast {VERSION} ({answer}). Install "
                "it on the scheduler and on every worker, in the same way as here."
            )


def _installed_version() -> str:
    return VERSION


def _waiting_words() -> str:
    return f"The cluster has no workers. Waiting up to {WORKER_WAIT_SECONDS:g} seconds for one."
