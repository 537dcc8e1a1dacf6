"""Segment combination: the best model for each stretch of the data, joined into one process."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.core.history import History
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.settings import FitSettings
from analysis.progress import Progress, no_progress, part_of
from analysis.simulation.generators import (
    Generator,
    expand_generators,
    fitted_generators,
    random_stream,
)
from analysis.simulation.samplers import choose_step, coarse_step_warning, draw
from analysis.simulation.settings import SegmentSettings, SimulationSettings

MAX_FAILURES = 500_000
MAX_SIMULATED_FAILURES = 200_000_000
_FAILURES_IN_A_BATCH = 1 << 20
_RUNAWAY = 20
"""A run is cut off at this many times the data's failures, far past any chance of being chosen."""


@dataclass(frozen=True, eq=False)
class Suite:
    """Models fitted to all of a record, with their simulated profiles, for any segments of it."""

    record: FailureRecord
    models: tuple[str, ...]
    """All that were asked for, fitted or not."""
    settings: SimulationSettings
    fitting: FitSettings
    generators: tuple[Generator, ...]
    steps: tuple[float | None, ...]
    profiles: Floats
    """For each generator, the mean simulated failures by the end of each point."""
    warnings: tuple[str, ...]

    @property
    def runs(self) -> int:
        return self.settings.segments.runs

    @property
    def seed(self) -> int:
        return self.settings.seed


@dataclass(frozen=True, eq=False)
class SegmentCombination:
    suite: Suite
    lasts: Ints
    """The last point of each segment."""
    profiles: Floats
    """Those that compete, one for each generator; NaN where one could not be refitted."""
    winners: tuple[Generator, ...]
    combined: Floats
    """The profile of the process that switches rate at the boundaries."""
    refitted: bool = False
    refit_warnings: tuple[str, ...] = ()

    @property
    def firsts(self) -> Ints:
        return np.concatenate(([1], self.lasts[:-1] + 1))

    @cached_property
    def sse(self) -> Floats:
        """A row for each segment and a column for each generator."""
        return _segment_errors(self.suite.record, self.profiles, self.lasts)

    @property
    def sse_alone(self) -> Floats:
        """Of each generator as fitted to all the data."""
        return _column_totals(_segment_errors(self.suite.record, self.suite.profiles, self.lasts))

    @property
    def sse_winners(self) -> Floats:
        return floats(np.nanmin(self.sse, axis=1))

    @property
    def sse_pieces(self) -> float:
        return float(_column_totals(self.sse_winners[:, None])[0])

    @property
    def sse_combined(self) -> float:
        errors = _segment_errors(self.suite.record, self.combined[None], self.lasts)
        return float(_column_totals(errors)[0])

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.suite.warnings + self.refit_warnings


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
    models = expand_generators(settings.segments.models, record.kind)
    fitting = fitting or FitSettings()
    generators, warnings = fitted_generators(models, record, fitting, part_of(progress, 0, 2))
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
    return Suite(record, models, settings, fitting, generators, steps, floats(profiles), warnings)


def combine_segments(
    suite: Suite, settings: SegmentSettings, progress: Progress = no_progress
) -> SegmentCombination:
    record = suite.record
    lasts = segment_lasts(record, settings)
    if settings.refit:
        return _refitted(suite, lasts, progress)
    chosen = _segment_errors(record, suite.profiles, lasts).argmin(axis=1)
    pieces = [
        _Piece(suite.generators[best], suite.steps[best], max(last for _, last in stretch))
        for best, stretch in groupby(zip(chosen, lasts, strict=True), lambda s: s[0])
    ]
    combined, _ = _profile(record, pieces, suite.runs, suite.seed, progress)
    winners = tuple(suite.generators[best] for best in chosen)
    return SegmentCombination(suite, lasts, suite.profiles, winners, combined)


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


def _refitted(suite: Suite, lasts: Ints, progress: Progress) -> SegmentCombination:
    """Each segment is a data set of its own, so the combined process starts afresh in each."""
    record, ids = suite.record, tuple(generator.id for generator in suite.generators)
    settings = replace(suite.settings, segments=replace(suite.settings.segments, models=ids))
    profiles, combined = np.full_like(suite.profiles, np.nan), np.zeros(record.points)
    winners, warnings = [], []
    for index, (start, last) in enumerate(pairwise([0, *lasts.tolist()])):
        segment, report = record.select(start + 1, last), part_of(progress, index, lasts.size)
        try:
            own = simulate_suite(segment, settings, suite.fitting, report)
        except InputError as error:
            raise InputError(
                f"Segment {index + 1:,} of {lasts.size:,} cannot be refitted. {error} "
                "Use fewer segments, move a boundary, or do not refit."
            ) from error
        rows = [ids.index(generator.id) for generator in own.generators]
        profiles[rows, start:last] = record.earlier[start] + own.profiles
        best = int(((own.profiles - segment.cumulative) ** 2).sum(axis=1).argmin())
        combined[start:last] = (combined[start - 1] if start else 0.0) + own.profiles[best]
        winners.append(own.generators[best])
        warnings += [f"Segment {index + 1:,}: {warning}" for warning in own.warnings]
    return SegmentCombination(
        suite, lasts, profiles, tuple(winners), combined, True, tuple(warnings)
    )


def _segment_errors(record: FailureRecord, profiles: Floats, lasts: Ints) -> Floats:
    squares = (profiles - record.cumulative) ** 2
    return floats(np.add.reduceat(squares, np.append(0, lasts[:-1]), axis=1).T)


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
