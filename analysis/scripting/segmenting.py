"""The model that describes each stretch of the past best."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings
from analysis.scripting.arguments import as_names, require_record
from analysis.scripting.tables import ShownAsTable, frame_of
from analysis.simulation.segments import combine_segments, simulate_suite
from analysis.simulation.settings import SegmentSettings, SimulationSettings

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True)
class Segment:
    """A stretch of the data.

    Attributes:
        first, last: Its points, numbered from 1.
        model: The id of the model that follows it most closely.
        sse: That model's squared error in the cumulative failures there.

    Example:
        >>> [each.last for each in failcast.segments(record, ["classic"]).segments]
        [13, 26]
    """

    first: int
    last: int
    model: str
    sse: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Segmentation(ShownAsTable):
    """Segments with their models. It describes the past, and is no forecast.

    Attributes:
        segments: Each `Segment`, in order.
        sse_pieces: The sum of the segments' squared errors.
        sse_combined: The squared error of one process that switches model at the boundaries.
        sse_alone: Each model's squared error when fitted to all the data, by id.
        warnings: Models that were left out, and why.

    Example:
        >>> found = failcast.segments(record, ["classic"])
        >>> found.sse_pieces <= min(found.sse_alone.values())
        True
    """

    segments: tuple[Segment, ...]
    sse_pieces: float
    sse_combined: float
    sse_alone: dict[str, float]
    warnings: tuple[str, ...]

    def to_frame(self) -> DataFrame:
        return frame_of(self.segments)


def segments(
    record: FailureRecord,
    models: Iterable[str] = ("all",),
    *,
    count: int = 2,
    boundaries: Iterable[int] | None = None,
    refit: bool = False,
    runs: int = 200,
    fitting: FitSettings | None = None,
    seed: int = 1,
) -> Segmentation:
    """Cut the data into segments, and find the model whose simulated runs follow each best.

    Args:
        record: The data.
        models: Ids, or the groups "classic" and "all".
        count: How many segments, with equal numbers of failures.
        boundaries: Or the last point of every segment but the final one.
        refit: Fit the models to each segment alone, and not once to all the data.
        runs: How many simulated runs are averaged for each model.
        fitting: How the models are fitted.
        seed: The same seed gives the same result.

    Example:
        >>> found = failcast.segments(record, ["classic"], boundaries=[20])
        >>> [(each.first, each.last) for each in found.segments]
        [(1, 20), (21, 26)]
    """
    require_record(record)
    cuts = None if boundaries is None else tuple(boundaries)
    wanted = SegmentSettings(as_names(models), count, cuts, runs, refit)
    suite = simulate_suite(record, SimulationSettings(seed=seed, segments=wanted), fitting)
    found = combine_segments(suite, wanted)
    ids = [generator.id for generator in suite.generators]
    rows = zip(found.firsts, found.lasts, found.winners, found.sse_winners, strict=True)
    return Segmentation(
        segments=tuple(
            Segment(first=int(first), last=int(last), model=winner.id, sse=float(sse))
            for first, last, winner, sse in rows
        ),
        sse_pieces=found.sse_pieces,
        sse_combined=found.sse_combined,
        sse_alone=dict(zip(ids, found.sse_alone.tolist(), strict=True)),
        warnings=found.warnings,
    )
