"""Segment combination: the best model for each stretch of the data, joined into one process."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.core.history import History
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.settings import FitSettings
from analysis.progress import Progress, no_progress, part_of
from analysis.simulation.generators import Generator, fitted_generators, random_stream
from analysis.simulation.samplers import choose_step, coarse_step_warning, draw
from analysis.simulation.settings import SegmentSettings, SimulationSettings

MAX_FAILURES = 500_000
MAX_SIMULATED_FAILURES = 200_000_000
_FAILURES_IN_A_BATCH = 1 << 20
_RUNAWAY = 20
"""A run is cut off at this many times the data's failures, far past any chance of being chosen."""


@dataclass(frozen=True, eq=False)
class Suite:
    """Models fitted to all the data, with their simulated profiles. It holds for any segments."""

    record: FailureRecord
    generators: tuple[Generator, ...]
    steps: tuple[float | None, ...]
    profiles: Floats
    """For each generator, the mean simulated failures by the end of each point."""
    runs: int
    seed: int
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class SegmentCombination:
    suite: Suite
    lasts: Ints
    """The last point of each segment."""
    sse: Floats
    """A row for each segment and a column for each generator."""
    combined: Floats
    """The profile of the process that switches rate at the boundaries."""

    @property
    def firsts(self) -> Ints:
        return np.concatenate(([1], self.lasts[:-1] + 1))

    @cached_property
    def winners(self) -> tuple[Generator, ...]:
        return tuple(self.suite.generators[best] for best in self.sse.argmin(axis=1))

    @property
    def sse_alone(self) -> Floats:
        return _column_totals(self.sse)

    @property
    def sse_pieces(self) -> float:
        return float(_column_totals(self.sse.min(axis=1, keepdims=True))[0])

    @property
    def sse_combined(self) -> float:
        squares = (self.combined - self.suite.record.cumulative) ** 2
        return float(_column_totals(np.add.reduceat(squares, self.firsts - 1)[:, None])[0])


def simulate_suite(
    record: FailureRecord,
    settings: SimulationSettings,
    fitting: FitSettings | None = None,
    progress: Progress = no_progress,
) -> Suite:
    runs = settings.segments.runs
    if record.failures > MAX_FAILURES:
        raise InputError(
            f"A profile of {record.failures:,.0f} failures is too long to simulate: the limit is "
            f"{MAX_FAILURES:,}. Use part of the data."
        )
    if record.failures * runs > MAX_SIMULATED_FAILURES:
        raise InputError(
            f"{runs:,} runs of {record.failures:,.0f} failures would take too long. "
            "Use fewer runs, or part of the data."
        )
    generators, warnings = fitted_generators(
        settings.segments.models, record, fitting or FitSettings(), part_of(progress, 0, 2)
    )
    steps = tuple(
        choose_step(settings.sampler, each.process, _limit(record), record.duration, runs)
        for each in generators
    )
    profiles, highest = [], 0.0
    for index, (generator, step) in enumerate(zip(generators, steps, strict=True)):
        report = part_of(part_of(progress, 1, 2), index, len(generators))
        whole = [_Piece(generator, step, record.points)]
        profile, chance = _profile(record, whole, runs, settings.seed, report)
        profiles.append(profile)
        highest = max(highest, chance)
    warnings += coarse_step_warning(highest)
    return Suite(record, generators, steps, floats(profiles), runs, settings.seed, warnings)


def combine_segments(
    suite: Suite, settings: SegmentSettings, progress: Progress = no_progress
) -> SegmentCombination:
    record = suite.record
    lasts = segment_lasts(record, settings)
    squares = (suite.profiles - record.cumulative) ** 2
    sse = np.add.reduceat(squares, np.concatenate(([0], lasts[:-1])), axis=1).T
    pieces = [
        _Piece(suite.generators[best], suite.steps[best], max(last for _, last in stretch))
        for best, stretch in groupby(zip(sse.argmin(axis=1), lasts, strict=True), lambda s: s[0])
    ]
    combined, _ = _profile(record, pieces, suite.runs, suite.seed, progress)
    return SegmentCombination(suite, lasts, sse, combined)


def segment_lasts(record: FailureRecord, settings: SegmentSettings) -> Ints:
    """The user's boundaries, or cuts that share the failures as equally as the points allow."""
    points = record.points
    if settings.boundaries is not None:
        if max(settings.boundaries, default=0) >= points:
            raise InputError(
                f"The boundary after point {settings.boundaries[-1]:,} is outside the data. "
                f"Boundaries must be from 1 to {points - 1:,}."
            )
        return np.array([*settings.boundaries, points], dtype=np.int64)
    if settings.count > points:
        raise InputError(
            f"{points:,} points cannot be cut into {settings.count:,} segments. "
            f"Choose from 1 to {points:,}."
        )
    order = np.arange(1, settings.count)
    shares = record.failures * order / settings.count
    nearest = np.searchsorted(record.earlier + record.counts / 2, shares, side="right")
    # An interval with many failures draws several cuts: spread them, a point or more each.
    spare = np.maximum.accumulate(np.clip(nearest - order, 0, points - settings.count))
    return np.append(spare + order, points).astype(np.int64)


@dataclass(frozen=True)
class _Piece:
    generator: Generator
    step: float | None
    last: int


def _limit(record: FailureRecord) -> int:
    return int(record.failures) * _RUNAWAY + 1000


def _profile(
    record: FailureRecord, pieces: Sequence[_Piece], runs: int, seed: int, progress: Progress
) -> tuple[Floats, float]:
    """The mean count at each point, and the highest lambda dt.

    Every profile uses the same random numbers, so that chance sets the models apart as little
    as it can, and a combination with one winner repeats that model's profile.
    """
    found = np.zeros(record.points)
    batch = max(_FAILURES_IN_A_BATCH // (int(record.failures) + 64), 1)
    highest = 0.0
    for done in range(0, runs, batch):
        rng = random_stream(seed, "profile", done)
        history = History.at_start(min(batch, runs - done))
        for piece in pieces:
            until = float(record.ends[piece.last - 1])

            def report(share: float, step: str, done: int = done, piece: _Piece = piece) -> None:
                progress(done / runs, f"Simulating {piece.generator.name}")

            process = piece.generator.process
            drawn = draw(
                process, history, _limit(record), until, piece.step, rng, report, balanced=True
            )
            points = np.searchsorted(record.ends, drawn.times[np.isfinite(drawn.times)])
            np.add.at(found, points, 1.0)
            history = history.after(drawn.times, until)
            highest = max(highest, drawn.highest_chance)
    return found.cumsum() / runs, highest


def _column_totals(values: Floats) -> Floats:
    # Always added in one order, so that rounding cannot put the pieces above a single model.
    return floats(values.cumsum(axis=0)[-1])
