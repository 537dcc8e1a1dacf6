"""The exact and the stepped sampler. Both extend a batch of paths up to a count or a time."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.core.history import History
from analysis.core.process import ContinuousProcess
from analysis.errors import InputError
from analysis.progress import Progress, no_progress
from analysis.simulation.settings import Sampler

COARSE_CHANCE = 0.1
MAX_STEPS = 2e9
_DEFAULT_CHANCE = 0.05
_BLOCK = 1 << 16
"""The most numbers handled at once, which keeps them in the cache and progress frequent."""
_FIRST_BLOCK = 64
_NEGLIGIBLE_FAILURES = 1e-6
_PILOT_PATHS = 5


@dataclass(frozen=True, eq=False)
class Draw:
    times: Floats
    """A row of failure times for each path, padded with infinity."""
    highest_chance: float = 0.0
    """The stepped sampler's greatest lambda dt."""


def draw(
    process: ContinuousProcess,
    history: History,
    limit: int,
    until: float,
    step: float | None,
    rng: np.random.Generator,
    progress: Progress = no_progress,
    balanced: bool = False,
) -> Draw:
    """At most `limit` further failures on each path. Without a `step`, they are exact.

    Exact paths can be `balanced`: no longer independent, but with a far steadier mean.
    """
    if step is None:
        exposures = partial(_latin_hypercube, rng) if balanced else rng.standard_exponential
        return Draw(_by_inversion(process, history, limit, until, exposures, progress))
    return _by_steps(process, history, limit, until, step, rng, progress)


@quiet
def choose_step(
    sampler: Sampler, process: ContinuousProcess, limit: int, until: float, paths: int
) -> float | None:
    """The stepped sampler's dt, checked against a few exact paths for a run that never ends."""
    if sampler.kind == "exact":
        return None
    start = History.at_start(_PILOT_PATHS)
    exposures = np.random.default_rng(0).standard_exponential
    times = _by_inversion(process, start, limit, until, exposures, no_progress)
    ends = np.where(np.isfinite(times), times, until if until < np.inf else np.nan)
    span = float(np.median(np.nan_to_num(ends).max(axis=1, initial=0.0)))
    step = sampler.step
    if step is None:
        starts = np.hstack([start.now, ends[:, :-1]])
        earlier = np.isfinite(times).cumsum(axis=1) - np.isfinite(times)
        rates = process.rate_after(History((starts + ends) / 2, earlier.astype(float), starts))
        highest = float(np.median(rates.max(axis=1, where=np.isfinite(rates), initial=0.0)))
        step = min(_DEFAULT_CHANCE / highest if highest else np.inf, (span or 1.0) / 1000)
    if span / step * paths > MAX_STEPS:
        raise _too_many_steps(step)
    return step


def coarse_step_warning(highest_chance: float) -> tuple[str, ...]:
    if highest_chance <= COARSE_CHANCE:
        return ()
    return (
        f"The time step is too coarse: lambda dt reached {highest_chance:.3g}, above "
        f"{COARSE_CHANCE}, so the paths are distorted. Use a shorter step or the exact sampler.",
    )


def _too_many_steps(step: float) -> InputError:
    return InputError(
        f"With a time step of {step:.3g}, this run needs more than {MAX_STEPS:,.0f} steps and "
        "would all but never end. Use a longer step, an earlier stop or the exact sampler."
    )


def _latin_hypercube(rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
    """Unit exponentials, each column with one from every equally likely slice, in any order."""
    slices = rng.permuted(np.broadcast_to(np.arange(shape[0])[:, None], shape), axis=0)
    return floats(-np.log((slices + 1 - rng.random(shape)) / shape[0]))


@quiet
def _by_inversion(
    process: ContinuousProcess,
    history: History,
    limit: int,
    until: float,
    exposures: Callable[[tuple[int, int]], Floats],
    progress: Progress,
) -> Floats:
    blocks: list[Floats] = []
    drawn = 0
    widest = max(_BLOCK // history.paths, _FIRST_BLOCK)
    while drawn < limit:
        progress(0.0, "Simulating")
        # With a stop time the count is unknown, so the blocks grow by half as they go.
        wanted = limit if until == np.inf else max(drawn // 2, _FIRST_BLOCK)
        width = min(wanted, widest, limit - drawn)
        times = process.failure_times(history, exposures((history.paths, width)))
        # Rounding must not put a failure before the one that it follows.
        times = np.maximum.accumulate(np.maximum(times, history.now), axis=1)
        times[~(times <= until)] = np.inf
        blocks.append(times)
        drawn += width
        if np.isinf(times[:, -1]).all():
            break
        history = history.after(times, times[:, -1:])
    return np.hstack(blocks)


@quiet
def _by_steps(
    process: ContinuousProcess,
    history: History,
    limit: int,
    until: float,
    step: float,
    rng: np.random.Generator,
    progress: Progress,
) -> Draw:
    """Each step fails with the chance lambda dt, lambda taken at its middle; it fails at its end.

    Steps are tried a block at a time, and each path resumes after the first that failed.
    """
    failures, last = history.failures.copy(), history.last_failure.copy()
    taken = np.zeros_like(failures)
    found = np.zeros(history.paths, dtype=np.int64)
    times = np.full((history.paths, _FIRST_BLOCK), np.inf)
    rows = np.arange(history.paths)
    width, highest = _FIRST_BLOCK, 0.0
    while rows.size:
        progress(0.0, "Simulating")
        starts = history.now[rows] + (taken[rows] + np.arange(width)) * step
        lengths = np.clip(until - starts, 0.0, step)
        chances = lengths * process.rate_after(
            History(starts + lengths / 2, failures[rows], last[rows])
        )
        failed = rng.random(chances.shape) < chances
        hit = failed.any(axis=1)
        final = np.where(hit, failed.argmax(axis=1), width - 1)[:, None]
        tried = (np.arange(width) <= final) & (lengths > 0)
        highest = max(highest, float(chances.max(where=tried, initial=0.0)))
        taken[rows] += final + 1
        now = np.minimum(history.now[rows] + taken[rows] * step, until)
        if found.max() == times.shape[1]:
            times = np.hstack([times, np.full_like(times, np.inf)])
        struck = rows[hit]
        last[struck] = now[hit]
        times[struck, found[struck]] = now[hit, 0]
        found[struck] += 1
        failures[struck] += 1
        if taken.sum() > MAX_STEPS:
            raise _too_many_steps(step)
        alive = _still_to_come(process, now, failures[rows]) > _NEGLIGIBLE_FAILURES
        rows = rows[(alive & (now < until))[:, 0] & (found[rows] < limit)]
        wanted = int(final.mean() * 1.5) + _FIRST_BLOCK
        width = min(wanted, max(_BLOCK // max(rows.size, 1), _FIRST_BLOCK))
    return Draw(times[:, : max(found.max(), 1)], highest)


def _still_to_come(process: ContinuousProcess, now: Floats, failures: Floats) -> Floats:
    exact = process.faults < np.inf
    return process.faults - failures if exact else process.remaining(now, failures)
