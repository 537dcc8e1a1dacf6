"""Adding, naming, choosing and removing the data sets of a project."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import count

import numpy as np

from analysis.data.bug_log import epoch_seconds
from analysis.data.days_off import DaysOff
from analysis.data.filters import ChangeUnit, KeepSeverities
from analysis.data.ranges import first_point_from
from analysis.data.record import FailureRecord, dates_between
from analysis.errors import Hinted, InputError
from analysis.io.questions import quoted
from analysis.io.reading import Reading
from analysis.io.releases import are_releases_of_one_source, release_in, release_named
from analysis.io.splitting import MOST_DATA_SETS
from analysis.modules.settings import ModuleSettings
from analysis.project.project import Project
from analysis.wording import listed

_OWN = (
    *("record", "source", "filters", "edited", "history", "others", "position", "is_earlier"),
    *("covariates", "modules", "growth", "phases"),
)
"""The fields that a new data set does not take from the current one."""


def joined(data_sets: Sequence[Project], position: int = 0, most: int = MOST_DATA_SETS) -> Project:
    """One project of these data sets, with the one at `position` current."""
    if len(data_sets) > most:
        raise InputError(
            f"That would make {len(data_sets):,} data sets, and a project holds {most:,}."
        )
    unset = ModuleSettings()
    modules = next((each.modules for each in data_sets if each.modules != unset), unset)
    others = tuple(
        each if each.modules == unset else replace(each, modules=unset)
        for each in (*data_sets[:position], *data_sets[position + 1 :])
    )
    return replace(data_sets[position], others=others, position=position, modules=modules)


def project_of(readings: Iterable[Reading], most: int = MOST_DATA_SETS) -> Project:
    """The latest release is current, or else the first data set."""
    data_sets = named_apart(Project(each.record, each.source) for each in readings)
    return joined(data_sets, _first_choice(data_sets), most)


def switched(project: Project, position: int) -> Project:
    return joined(project.data_sets, position)


def with_added(project: Project, readings: Iterable[Reading]) -> Project:
    """Each starts from the current data set's settings. One of them becomes current."""
    present = project.data_sets
    added = [_like(project, reading) for reading in readings]
    return joined(named_apart((*present, *added)), len(present) + _first_choice(added))


def release_name(project: Project) -> str | None:
    """The version, such as "4.2", where the current data set holds one release's bugs."""
    return release_in(project.source.options) if project.source else None


def releases_of(project: Project) -> list[Project]:
    """The current data set and the other releases of its source, in order of beginning."""
    if not project.record.start or not release_name(project):
        return []
    every = [
        each
        for each in project.data_sets
        if each.record.start and are_releases_of_one_source(each.source, project.source)
    ]
    return sorted(every, key=beginning)


def is_earlier_release(other: Project, current: Project) -> bool:
    """Whether the user gave it as one, or it began before the current release of their source."""
    if other.is_earlier:
        return not current.is_earlier
    are_dated = bool(other.record.start and current.record.start)
    is_before = are_dated and beginning(other) < beginning(current)
    return is_before and are_releases_of_one_source(other.source, current.source)


def earlier_releases(project: Project) -> list[FailureRecord]:
    """The current data set's earlier releases, oldest first, as known at its as-of date.

    Each has the current one's severities and unit, so that like is compared with like. One of
    the same source ends with its last bug.
    """
    earlier = [each for each in project.others if is_earlier_release(each, project)]
    if all(each.record.start for each in earlier):
        earlier.sort(key=beginning)
    return [record for each in earlier if (record := _known_at(each, project))]


def on_same_terms(other: Project, current: Project) -> FailureRecord | None:
    """Its selected record with the current data set's severities, unit, days off and first age."""
    shared = (KeepSeverities, ChangeUnit)
    own = (step for step in other.filters if not isinstance(step, shared))
    filters = (*own, *(step for step in current.filters if isinstance(step, shared)))
    try:
        if other.record.start and not other.days_off:
            other = other.with_days_off(current.days_off)
        other = other.with_filters(filters)
        if (age := _age_left_out(current)) and other.record.start and not _age_left_out(other):
            other = other.with_range_from(other.record.start + age)
        return other.selected
    except InputError:
        return None


def _age_left_out(project: Project) -> timedelta:
    """How long the release had run before its range, or its typed start date, begins."""
    record, start = project.record, project.selected.start
    if record.start is None or start is None:
        return timedelta()
    began = record.start if project.range_start else start
    first_bug = record.bugs.opened[0] if record.bugs else math.inf
    return timedelta(seconds=epoch_seconds(start) - min(epoch_seconds(began), first_bug))


def with_earlier(project: Project, readings: Iterable[Reading]) -> Project:
    """With these, oldest first, in place of the data sets that were given as earlier releases."""
    data_sets = project.data_sets
    kept = [i for i, each in enumerate(data_sets) if i == project.position or not each.is_earlier]
    added = (replace(_like(project, reading), is_earlier=True) for reading in readings)
    every = named_apart([*(data_sets[index] for index in kept), *added])
    return joined(every, kept.index(project.position))


def with_days_off(project: Project, days_off: DaysOff) -> Project:
    """For the current data set, and for the other releases of its source."""
    data_sets = [
        each.with_days_off(days_off)
        if index == project.position or are_releases_of_one_source(each.source, project.source)
        else each
        for index, each in enumerate(project.data_sets)
    ]
    return joined(data_sets, project.position)


def without_current(project: Project) -> Project:
    if not project.others:
        raise InputError("A project needs at least one data set.")
    rest = joined(project.others, min(project.position, len(project.others) - 1))
    return replace(rest, modules=project.modules)


def renamed(project: Project, name: str) -> Project:
    name = " ".join(name.split())
    if not name or name.casefold() in (each.name.casefold() for each in project.others):
        raise InputError("A data set needs a name that no other data set of the project has.")
    return _with_name(project, name)


def position_named(project: Project, name: str) -> int:
    """By name, by the last words of one name, or by number from 1."""
    names, wanted = [each.name.casefold() for each in project.data_sets], name.strip().casefold()
    if wanted in names:
        return names.index(wanted)
    if wanted in (numbers := [str(number) for number in range(1, len(names) + 1)]):
        return numbers.index(wanted)
    if len(endings := [i for i, each in enumerate(names) if each.endswith(f" {wanted}")]) == 1:
        return endings[0]
    offered = listed((quoted(each.name) for each in project.data_sets), 40)
    raise InputError(f"There is no data set {quoted(name)}. The project has {offered}.")


def position_of_release(project: Project, version: str) -> int:
    """By its version, even if the data set has been renamed."""
    data_sets = project.data_sets
    order = sorted(range(len(data_sets)), key=lambda index: beginning(data_sets[index]))
    positions: dict[str, int] = {}
    for index in order:
        if name := release_name(data_sets[index]):
            positions.setdefault(name, index)
    if not positions:
        cause = "The project's data sets are not releases."
        raise InputError(
            Hinted(cause, "'failcast update PROJECT --release VERSION' makes them so.")
        )
    return positions[release_named(version, list(positions))]


def named_apart(data_sets: Iterable[Project]) -> list[Project]:
    """A name that is taken already gets a number."""
    named: dict[str, Project] = {}
    for each in data_sets:
        name = _free_name(each.name, named)
        named[name.casefold()] = _with_name(each, name)
    return list(named.values())


def beginning(project: Project) -> float:
    """By the wall clock, as only some starts have a time zone. Undated data come first."""
    return epoch_seconds(project.record.start) if project.record.start else -math.inf


def _first_choice(data_sets: Sequence[Project]) -> int:
    releases = [i for i, each in enumerate(data_sets) if release_name(each) and each.record.start]
    versions = [release_name(data_sets[index]) for index in releases]
    if len(set(versions)) < len(versions):  # Parts of one release.
        return 0
    return max(reversed(releases), key=lambda index: beginning(data_sets[index]), default=0)


def _known_at(earlier: Project, current: Project) -> FailureRecord | None:
    """None if it had no failure of the current data set's severities by then."""
    if (record := on_same_terms(earlier, current)) is None or record.end is None:
        return record
    end = min(record.end, current.selected.end or record.end, key=epoch_seconds)
    if not earlier.is_earlier and (found := np.flatnonzero(earlier.record.counts)).size:
        # Its silence since its last bug is that of a release that nobody tests any more.
        last_bug = earlier.record.date_at(float(earlier.record.ends[found[-1]]))
        end = min(end, last_bug or end, key=epoch_seconds)
    if end == record.end:
        return record
    if not (points := first_point_from(record, end, after=True) - 1):
        return None
    known, time = record.select(1, points), record.time_at(end) or 0.0
    if record.kind == "counts":
        return known
    bugs = record.bugs
    if bugs is not None:
        bugs = bugs.keeping(np.arange(len(bugs)) < len(bugs) - record.points + points).known_at(end)
    tail = max(time - float(known.ends[-1]), 0.0)
    return replace(known, tail=tail, bugs=bugs, **dates_between(record, 0.0, time))


def _free_name(name: str, taken: Collection[str]) -> str:
    numbered = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(each for each in numbered if each.casefold() not in taken)


def _with_name(project: Project, name: str) -> Project:
    if name == project.name:
        return project
    return replace(project, record=replace(project.record, name=name))


def _like(project: Project, reading: Reading) -> Project:
    """With the project's settings, but for those that belong to its own data."""
    settings = project.settings_for(reading.record).without_point_numbers()
    plain = Project(reading.record, reading.source)
    own = {name: getattr(plain, name) for name in _OWN}
    days_off = project.days_off if reading.record.start else plain.days_off
    return replace(settings, **own, days_off=days_off)
