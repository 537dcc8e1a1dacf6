"""The user's choices for simulated paths, the validation study and segment combination."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, get_args

from analysis.data.record import MAX_POINTS
from analysis.errors import InputError, require_one_of
from analysis.estimation.settings import METHOD_NAMES, Method
from analysis.evaluation.settings import RankingSettings

SamplerKind = Literal["exact", "stepped"]

MAX_PATHS = 10_000
MAX_SEQUENCES = 100_000
PAPER_GENERATORS = (
    "jelinski-moranda",
    "goel-okumoto",
    "littlewood-verrall-nhpp",
    "musa-okumoto",
    "geometric",
)


@dataclass(frozen=True)
class Sampler:
    kind: SamplerKind = "exact"
    step: float | None = None
    """The stepped sampler's dt, or None for one that is short against the highest rate."""

    def __post_init__(self) -> None:
        if self.kind not in get_args(SamplerKind):
            raise InputError(f"The sampler is '{self.kind}'. Choose exact or stepped.")
        _require_positive(self.step, "The time step")


@dataclass(frozen=True)
class PathSettings:
    generator: str = "goel-okumoto"
    parameters: dict[str, float] | None = None
    """Typed values, or None to take the generator's fit to the data."""
    failures: int | None = None
    until: float | None = None
    """With neither stop, paths run for the data's duration."""
    count: int = 100
    pure_death: bool = False
    """Give a finite Poisson-process model exactly its expected number of faults."""

    def __post_init__(self) -> None:
        if self.failures is not None:
            _require_between(self.failures, 1, MAX_POINTS, "The number of failures to stop at")
        _require_positive(self.until, "The time to stop at")
        _require_between(self.count, 1, MAX_PATHS, "The number of paths")


@dataclass(frozen=True)
class StudySettings:
    generators: tuple[str, ...] = PAPER_GENERATORS
    models: tuple[str, ...] = ("classic",)
    methods: tuple[Method, ...] = ("ml", "ls")
    sequences: int = 20
    """For each generator."""
    estimation_share: float = 0.5
    """Sequences differ in length, so each one's end point follows this share of its points."""
    ranking: RankingSettings = field(default_factory=RankingSettings)
    """An estimation end point here holds for every sequence, in place of the share."""

    def __post_init__(self) -> None:
        _require_between(self.sequences, 1, MAX_SEQUENCES, "The number of sequences")
        if not 0 < self.estimation_share < 1:
            raise InputError("The share of points used for estimation must be between 0 and 1.")
        if not self.methods:
            raise InputError("Choose at least one method of estimation.")
        for method in self.methods:
            require_one_of(method, METHOD_NAMES)

    def estimation_end(self, points: int) -> int:
        if self.ranking.estimation_end is not None:
            return self.ranking.estimation_end
        return math.floor(points * self.estimation_share + 1e-9) + 1


@dataclass(frozen=True)
class SegmentSettings:
    models: tuple[str, ...] = PAPER_GENERATORS
    count: int = 2
    boundaries: tuple[int, ...] | None = None
    """The last point of every segment but the final one, or None for `count` equal segments."""
    runs: int = 200
    """The simulated runs whose mean is a profile."""
    refit: bool = False
    """Fit the models to each segment alone, with its clock restarted."""

    def __post_init__(self) -> None:
        _require_between(self.count, 1, MAX_POINTS, "The number of segments")
        _require_between(self.runs, 1, MAX_PATHS, "The number of runs")
        if any(left >= right for left, right in pairwise((0, *(self.boundaries or ())))):
            raise InputError("Segment boundaries must be point numbers from 1 up, in rising order.")


@dataclass(frozen=True)
class SimulationSettings:
    seed: int = 1
    sampler: Sampler = field(default_factory=Sampler)
    paths: PathSettings = field(default_factory=PathSettings)
    study: StudySettings = field(default_factory=StudySettings)
    segments: SegmentSettings = field(default_factory=SegmentSettings)

    def __post_init__(self) -> None:
        if self.seed < 0:
            raise InputError(f"The seed is {self.seed}. It must be a whole number, zero or more.")


def _require_between(value: int, low: int, high: int, what: str) -> None:
    if not low <= value <= high:
        raise InputError(f"{what} is {value:,}. It must be from {low} to {high:,}.")


def _require_positive(value: float | None, what: str) -> None:
    if value is not None and not 0 < value < math.inf:
        raise InputError(f"{what} is {value:g}. It must be a number above zero.")
