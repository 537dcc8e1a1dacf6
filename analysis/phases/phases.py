"""Phases: each has its own fit of one model, on a clock that starts again."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.data.conversion import ROUNDING
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.estimation.results import Fit
from analysis.models.catalog import find_model
from analysis.phases.change_point import ChangePoint, find_change_point
from analysis.phases.settings import PhaseSettings
from analysis.progress import Progress, no_progress

FEWEST_FAILURES = 3


@dataclass(frozen=True, eq=False)
class Phase:
    first: int
    last: int
    """Its points, numbered as in the data table."""
    start: float
    """On the clock of the range."""
    fit: Fit

    @property
    def end_intensity(self) -> float:
        return float(self.fit.intensity(self.fit.record.duration))


@dataclass(frozen=True, eq=False)
class Phases:
    record: FailureRecord
    phases: tuple[Phase, ...]
    whole: Fit
    """The same model, as one phase."""
    change_point: ChangePoint | None
    """None where the starts were given."""

    @property
    def log_likelihood(self) -> float:
        return sum(phase.fit.log_likelihood for phase in self.phases)

    @property
    def aic(self) -> float:
        """A start that was searched for counts as a parameter."""
        parameters = sum(phase.fit.parameter_count for phase in self.phases)
        return 2 * (parameters + (self.change_point is not None) - self.log_likelihood)


def fit_phases(
    record: FailureRecord, settings: PhaseSettings, first: int = 1, progress: Progress = no_progress
) -> Phases:
    """The starts are on the record's clock. `first` is the table's number for its first point."""
    _require_poisson_process(settings.model)
    change, starts = None, settings.starts
    if not starts:
        change = find_change_point(record, settings.seed, progress)
        starts = (change.time,)
    edges = [0.0, *(_placed(record, start) for start in starts), record.duration]
    lasts = [0, *np.searchsorted(record.ends, edges[1:], side="right").tolist()]
    phases = []
    for number, ((start, end), (before, last)) in enumerate(
        zip(pairwise(edges), pairwise(lasts), strict=True), 1
    ):
        progress(1.0, f"Fitting phase {number}")
        title = f"Phase {number}, from time {start:g} to {end:g},"
        fitted = _fitted(_part(record, before, last, start, end, title), settings.model, title)
        phases.append(Phase(first + before, first + last - 1, start, fitted))
    return Phases(record, tuple(phases), fit(record, settings.model), change)


def nearest_start(record: FailureRecord, time: float) -> float:
    """The end of the nearest point but the last: where a phase that is marked by eye begins."""
    return float(record.ends[np.abs(record.ends[:-1] - time).argmin()])


def _require_poisson_process(model: str) -> None:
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
    return replace(part, lengths=lengths, tail=tail, start=record.date_at(start))


def _fitted(part: FailureRecord, model: str, title: str) -> Fit:
    fitted = fit(part, model)
    if not fitted.usable:
        raise InputError(f"{title} cannot be fitted. {fitted.note}")
    return fitted
