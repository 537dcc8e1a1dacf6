"""Phases: each has its own fit of one model, on a clock that starts again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.data.conversion import ROUNDING
from analysis.data.record import FailureRecord, dates_between
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.estimation.results import Fit
from analysis.models.catalog import find_model

FEWEST_FAILURES = 3


@dataclass(frozen=True, kw_only=True)
class PhaseFit:
    """One phase, fitted on a clock that starts again.

    Attributes:
        first, last: Its points.
        start: The time at which it began.
        failures: Seen in it.
        status: "ok", or "limit" where the fit is a limiting form of the model.
        parameters: The estimates, by name.
        intensity: At its end.
        log_likelihood: Of its own fit.

    Example:
        >>> [(phase.first, phase.last) for phase in failcast.fit_phases(record, [100]).phases]
        [(1, 18), (19, 26)]
    """

    first: int
    last: int
    start: float
    failures: float
    status: str
    parameters: Mapping[str, float]
    intensity: float
    log_likelihood: float


def fit_each_phase(
    record: FailureRecord, starts: Sequence[float], model: str, first: int = 1
) -> Iterator[tuple[PhaseFit, Fit]]:
    """The starts are on the record's clock. `first` is the table's number for its first point."""
    edges = [0.0, *(_placed(record, start) for start in starts), record.duration]
    lasts = [0, *np.searchsorted(record.ends, edges[1:], side="right").tolist()]
    for number, ((start, end), (before, last)) in enumerate(
        zip(pairwise(edges), pairwise(lasts), strict=True), 1
    ):
        title = f"Phase {number}, from time {start:g} to {end:g},"
        part = _part(record, before, last, start, end, title)
        fitted = fit(part, model)
        if not fitted.usable:
            raise InputError(f"{title} cannot be fitted. {fitted.note}")
        phase = PhaseFit(
            first=first + before,
            last=first + last - 1,
            start=start,
            failures=part.failures,
            status=fitted.status,
            parameters=fitted.parameters,
            intensity=float(fitted.intensity(part.duration)),
            log_likelihood=fitted.log_likelihood,
        )
        yield phase, fitted


def nearest_start(record: FailureRecord, time: float) -> float:
    """The end of the nearest point but the last: where a phase that is marked by eye begins."""
    return float(record.ends[np.abs(record.ends[:-1] - time).argmin()])


def require_poisson_process(model: str) -> None:
    if not (found := find_model(model)).is_poisson_process:
        raise InputError(
            f"Phases need a Poisson-process model, and {found.name} is not one. Choose another, "
            "such as goel-okumoto."
        )


def _placed(record: FailureRecord, start: float) -> float:
    """Exactly on a point's end where only rounding parts them, as that decides its phase."""
    if not 0 < start < record.duration:
        raise InputError(
            f"A phase cannot start at time {start:g}, which is outside the data. Give a time "
            f"between 0 and {record.duration:g}."
        )
    nearest = float(record.ends[np.abs(record.ends - start).argmin()])
    if abs(nearest - start) <= ROUNDING * record.duration:
        return nearest
    if record.kind == "counts":
        raise InputError(
            f"A phase cannot start at time {start:g}, inside an interval. The nearest end of an "
            f"interval is {nearest:.12g}."
        )
    return start


def _part(
    record: FailureRecord, before: int, last: int, start: float, end: float, title: str
) -> FailureRecord:
    failures = float(record.counts[before:last].sum())
    if failures < FEWEST_FAILURES:
        raise InputError(
            f"{title} has too few failures: {failures:g}, where a fit needs at least "
            f"{FEWEST_FAILURES}. Move or remove a start."
        )
    part = record.select(before + 1, last)
    if record.kind == "counts":
        return part
    lengths = np.append(record.ends[before] - start, part.lengths[1:])
    tail = end - float(record.ends[last - 1])
    return replace(part, lengths=lengths, tail=tail, **dates_between(record, start, end))
