"""The groups of sequences that a study ranks: simulated from a generator, or real."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import floats
from analysis.core.history import History
from analysis.data.record import FailureRecord, Kind
from analysis.io.source import Source
from analysis.progress import Progress, no_progress
from analysis.simulation.generators import Generator, random_stream
from analysis.simulation.paths import Stop
from analysis.simulation.samplers import draw


@dataclass(frozen=True, eq=False)
class SimulatedSequences:
    """None is stored: each is made again from the seed whenever it is wanted."""

    generator: Generator
    stop: Stop
    step: float | None
    seed: int
    size: int
    field_data: FailureRecord
    """Sequences have its unit, and if they are counts, its intervals."""
    kind: Kind = "times"

    @property
    def id(self) -> str:
        return self.generator.id

    @property
    def name(self) -> str:
        return self.generator.name

    def label(self, index: int) -> str:
        return f"{self.name} sequence {index + 1}"

    def record(self, index: int, progress: Progress = no_progress) -> FailureRecord:
        return self.drawn(index, progress)[0]

    def drawn(self, index: int, progress: Progress) -> tuple[FailureRecord, float]:
        """A sequence, and the highest lambda dt on the way to it."""
        rng = random_stream(self.seed, self.id, index)
        process, stop, like = self.generator.process, self.stop, self.field_data
        # Counts stop by time alone, and chance may take them past the most that times can hold.
        limit = stop.failures or 2 * stop.limit
        path = draw(process, History.at_start(1), limit, stop.time, self.step, rng, progress)
        name = f"{self.label(index)}, seed {self.seed}"
        times = path.times[np.isfinite(path.times)]
        if self.kind == "times":
            return stop.record(times, like.unit, name), path.highest_chance
        counts = floats(np.diff(np.searchsorted(times, like.ends, side="right"), prepend=0))
        record = FailureRecord("counts", like.lengths, counts, unit=like.unit, name=name)
        return record, path.highest_chance


@dataclass(frozen=True, eq=False)
class RealSequences:
    """Data sets of one kind. Times and counts suit different models, so they are not pooled."""

    kind: Kind
    records: tuple[FailureRecord, ...]
    sources: tuple[Source, ...]

    @property
    def id(self) -> str:
        return f"real-{self.kind}"

    @property
    def name(self) -> str:
        return f"Real {self.kind}"

    @property
    def size(self) -> int:
        return len(self.records)

    def label(self, index: int) -> str:
        return self.records[index].name

    def record(self, index: int, progress: Progress = no_progress) -> FailureRecord:
        return self.records[index]

    def drawn(self, index: int, progress: Progress) -> tuple[FailureRecord, float]:
        return self.records[index], 0.0


Sequences = SimulatedSequences | RealSequences
