"""Earlier releases on this one's clock, and how it stands against them at the same age."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.conversion import ROUNDING
from analysis.data.record import FailureRecord
from analysis.errors import InputError


@dataclass(frozen=True)
class Standing:
    """The failures of a release and of earlier ones by the same age, in the release's unit."""

    age: float
    failures: float
    earlier: tuple[tuple[str, float], ...]
    """The name and the failures of each that reached this age, oldest first."""


def unit_factor(record: FailureRecord, onto: FailureRecord) -> float | None:
    """How many of `onto`'s units of time make one of the record's, if that is known."""
    if record.unit_seconds and onto.unit_seconds:
        return record.unit_seconds / onto.unit_seconds
    return 1.0 if record.unit == onto.unit else None


def failures_by(record: FailureRecord, times: Floats | float) -> Floats:
    """The cumulative failures. An interval's are taken to be spread evenly over it."""
    if record.kind == "times":
        return floats(np.searchsorted(record.ends, times * (1 + ROUNDING), "right"))
    return floats(np.interp(times, np.append(0.0, record.ends), np.append(0.0, record.cumulative)))


def known_releases(record: FailureRecord, earlier: Iterable[FailureRecord]) -> list[FailureRecord]:
    """Undated copies in the record's unit, cut where it ends. Those left empty are dropped."""
    known = (
        _known(release, release.name or f"earlier release {number}", record)
        for number, release in enumerate(earlier, 1)
    )
    return [release for release in known if release.duration]


def standing(record: FailureRecord, earlier: Sequence[FailureRecord]) -> Standing | None:
    if not (releases := known_releases(record, earlier)):
        return None
    age = common_age(record.duration, (release.duration for release in releases))
    others = tuple(
        (release.name, float(failures_by(release, age)))
        for release in releases
        if reaches(release, age)
    )
    return Standing(age, float(failures_by(record, age)), others)


def common_age(own: float, others: Iterable[float]) -> float:
    """A release's own age or, if no other was followed that long, the longest's."""
    return min(own, max(others))


def reaches(record: FailureRecord, age: float) -> bool:
    return record.duration >= age * (1 - ROUNDING)


def _known(release: FailureRecord, name: str, record: FailureRecord) -> FailureRecord:
    if (factor := unit_factor(release, record)) is None:
        theirs, ours = (each.unit or "no stated unit" for each in (release, record))
        raise InputError(
            f"The times of {name} ({theirs}) cannot be converted to this release's ({ours}). "
            "State a unit of time for both."
        )
    now = release.time_at(record.end) if record.end else None
    until = release.duration if now is None else min(max(now, 0.0), release.duration)
    points = int(np.searchsorted(release.ends, until * (1 + ROUNDING), "right"))
    lengths, counts = release.lengths[:points], release.counts[:points]
    tail = max(until - float(lengths.sum()), 0.0) if release.kind == "times" else 0.0
    return FailureRecord(release.kind, lengths * factor, counts, tail * factor, record.unit, name)
