"""Simulated failure histories from one generator, and their mean and band."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats
from analysis.core.history import History
from analysis.data.record import MAX_POINTS, FailureRecord
from analysis.errors import InputError
from analysis.estimation.settings import FitSettings
from analysis.progress import Progress, no_progress
from analysis.simulation.generators import (
    Generator,
    fitted_generator,
    random_stream,
    typed_generator,
)
from analysis.simulation.samplers import choose_step, coarse_step_warning, draw
from analysis.simulation.settings import PathSettings, Sampler, SimulationSettings

MAX_FAILURES_IN_ALL = 20_000_000
_FAILURES_IN_A_BATCH = 1 << 16


@dataclass(frozen=True)
class Stop:
    """A path ends at a number of failures or at a time, whichever comes first."""

    failures: int | None = None
    until: float | None = None

    @property
    def limit(self) -> int:
        """Without a count, one more than a data set holds, so that an overrun shows."""
        return MAX_POINTS + 1 if self.failures is None else self.failures

    @property
    def time(self) -> float:
        return math.inf if self.until is None else self.until

    def end_of(self, times: Floats) -> float:
        """When the observation of a path ends."""
        if self.until is None or len(times) == self.failures:
            return float(times.max(initial=0.0))
        return self.until

    def record(self, times: Floats, unit: str | None, name: str) -> FailureRecord:
        tail = self.end_of(times) - times.max(initial=0.0)
        return FailureRecord.from_gaps(np.diff(times, prepend=0.0), tail, unit, name)


@dataclass(frozen=True, eq=False)
class Paths:
    generator: Generator
    stop: Stop
    seed: int
    step: float | None
    """None for the exact sampler."""
    times: tuple[Floats, ...]
    warnings: tuple[str, ...]
    unit: str | None = None

    def record(self, index: int = 0) -> FailureRecord:
        """A path, counted from 0, as a data set."""
        name = f"{self.generator.name} path {index + 1}, seed {self.seed}"
        return self.stop.record(self.times[index], self.unit, name)

    def counts_at(self, times: Floats) -> Floats:
        """Each path's failures by each time. A path that has stopped stays at its last count."""
        return floats([np.searchsorted(path, times, side="right") for path in self.times])


def simulate(
    settings: SimulationSettings,
    record: FailureRecord | None = None,
    fitting: FitSettings | None = None,
    progress: Progress = no_progress,
) -> Paths:
    """Paths from typed parameters, or from the generator's fit to `record`."""
    wanted = settings.paths
    if wanted.parameters is not None:
        scale = wanted.until or (record.duration if record else 0.0) or 1.0
        generator = typed_generator(wanted.generator, wanted.parameters, scale, wanted.pure_death)
    elif record is None or not record.points:
        raise InputError("There are no data to fit the model to. Open some, or type parameters.")
    else:
        fitting = fitting or FitSettings()
        generator = fitted_generator(wanted.generator, record, fitting, wanted.pure_death)
    stop, unit = _stop(wanted, record), record.unit if record else None
    return simulate_paths(
        generator, stop, wanted.count, settings.seed, settings.sampler, unit, progress
    )


def simulate_paths(
    generator: Generator,
    stop: Stop,
    count: int,
    seed: int,
    sampler: Sampler,
    unit: str | None = None,
    progress: Progress = no_progress,
) -> Paths:
    """The first path is drawn alone, so it is the same however many follow."""
    _check_reachable(generator, stop)
    step = choose_step(sampler, generator.process, stop.limit, stop.time, count)
    paths: list[Floats] = []
    batch, failures, highest = 1, 0, 0.0

    def report(share: float, text: str) -> None:
        progress(len(paths) / count, text)

    while len(paths) < count:
        rng = random_stream(seed, generator.id, len(paths))
        start = History.at_start(min(batch, count - len(paths)))
        drawn = draw(generator.process, start, stop.limit, stop.time, step, rng, report)
        highest = max(highest, drawn.highest_chance)
        lengths = np.isfinite(drawn.times).sum(axis=1)
        paths.extend(row[:length] for row, length in zip(drawn.times, lengths, strict=True))
        failures += int(lengths.sum())
        _check_size(generator, stop, lengths.min(), lengths.max(), failures / len(paths) * count)
        batch = max(_FAILURES_IN_A_BATCH // (int(lengths.max()) + 64), 1)
    warnings = coarse_step_warning(highest) + _shortfall_warning(generator, stop, paths)
    return Paths(generator, stop, seed, step, tuple(paths), warnings, unit)


def _stop(wanted: PathSettings, record: FailureRecord | None) -> Stop:
    if wanted.failures is not None or wanted.until is not None:
        return Stop(wanted.failures, wanted.until)
    if record is None or record.duration == 0:
        raise InputError(
            "Nothing stops this run, so it would never end. "
            "Give a number of failures or a time to stop at."
        )
    return Stop(until=record.duration)


def _check_reachable(generator: Generator, stop: Stop) -> None:
    """A pure death process ends with its last fault; a fading birth process just waits."""
    total = generator.process.total
    if stop.until is None and not generator.pure_death and stop.limit > total * (1 + 1e-9):
        raise InputError(
            f"{generator.name} expects only {total:,.6g} failures in all time, so a run to "
            f"{stop.limit:,} would never end. Stop at fewer failures, or give a time to stop at."
        )


def _check_size(
    generator: Generator, stop: Stop, shortest: int, longest: int, expected_in_all: float
) -> None:
    if longest > MAX_POINTS:
        raise InputError(
            f"{generator.name} gives more than {MAX_POINTS:,} failures by time {stop.time:g}, "
            "which is the limit for a data set. Stop earlier, or at a number of failures."
        )
    if expected_in_all > MAX_FAILURES_IN_ALL:
        raise InputError(
            f"These paths would hold more than {MAX_FAILURES_IN_ALL:,} failures in all. "
            "Use fewer paths, or stop them earlier."
        )
    if stop.until is None and not generator.finite and shortest < stop.limit:
        raise InputError(
            f"{generator.name} slows down so much that failure {shortest + 1:,} comes later than "
            "any time that can be written, so the run would never end. Stop at fewer failures."
        )


def _shortfall_warning(generator: Generator, stop: Stop, paths: list[Floats]) -> tuple[str, ...]:
    short = sum(len(path) < stop.limit for path in paths)
    if stop.until is not None or not short:
        return ()
    if len(paths) == 1:
        return (f"{generator.name} ran out of failures after {len(paths[0]):,} of {stop.limit:,}.",)
    return (f"{short:,} of {len(paths):,} paths ran out of failures before {stop.limit:,}.",)
