"""A project's data sets compared: each on its own, and its releases at the same age."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from analysis.data.backlog import backlog_of
from analysis.data.conversion import ROUNDING
from analysis.data.record import FailureRecord
from analysis.data.trend import Trend, trend_test
from analysis.errors import InputError
from analysis.evaluation.ranking import rank_models
from analysis.forecasting.earlier import common_age, failures_by, reaches, unit_factor
from analysis.io.releases import pools
from analysis.progress import Progress, no_progress
from analysis.project.data_sets import (
    beginning,
    is_earlier_release,
    on_same_terms,
    release_name,
    releases_of,
    switched,
)
from analysis.project.history import Snapshot
from analysis.project.project import Project
from analysis.project.question import carried_over
from analysis.project.snapshots import take_snapshot
from analysis.simulation.parallel import JobFailure, Workers, run_jobs
from analysis.threads import usable_cores
from analysis.workflow import assess_models, resolve_models

_SETS_PER_PROCESS = 4
"""With fewer, a process takes longer to start than it saves."""
_MOST_PROCESSES = 8
_RECENT_SHARE = 0.25


@dataclass(frozen=True)
class Best:
    """The model ranked first."""

    id: str
    name: str
    rejected: bool | None
    """By the test of its fit. None if that cannot be made."""


@dataclass(frozen=True)
class Summary:
    data_set: Project
    trend: Trend
    best: Best | None
    forecast: Snapshot


@dataclass(frozen=True)
class Comparison:
    project: Project
    summaries: tuple[Summary, ...]
    """In the project's order."""

    @classmethod
    def of(cls, project: Project, summaries: Sequence[Summary]) -> "Comparison":
        names = list(project.records)
        return cls(project, tuple(sorted(summaries, key=lambda s: names.index(s.data_set.name))))


@dataclass(frozen=True)
class AtAge:
    """The counts are None for a release that was not followed so long."""

    data_set: Project
    record: FailureRecord
    """With the severities and the days off of the release that is judged."""
    factor: float
    """How many of that release's units of time make one of this record's."""
    found: float | None = None
    recent: float | None = None
    still_open: int | None = None


@dataclass(frozen=True)
class SameAge:
    """Times are in the judged release's unit."""

    judged: Project
    age: float
    window: float
    """The stretch before that age in which a failure counts as recent."""
    releases: tuple[AtAge, ...]
    """Oldest first."""


def compare(project: Project, progress: Progress = no_progress) -> Comparison:
    return Comparison.of(project, list(summarise_each(as_compared(project), progress)))


def as_compared(project: Project) -> tuple[Project, ...]:
    """The data sets, each with its earlier releases as its `others`.

    One that pools several of the others' releases is left out. One with no horizon or target
    takes another's, the current one's first.
    """
    every = project.data_sets
    askers = [
        each for each in (project, *project.others) if each.forecast.target or each.forecast.horizon
    ]
    compared = []
    for each in every:
        if sum(pools(each.source, other.source) for other in every) < 2:
            earlier = tuple(other for other in every if is_earlier_release(other, each))
            compared.append(replace(_completed(each, askers), others=earlier))
    return tuple(compared)


def summarise_each(data_sets: Sequence[Project], progress: Progress) -> Iterator[Summary]:
    """In no fixed order: many data sets are ranked on several cores, the longest first."""
    by_name = {each.name: each for each in data_sets}
    alone = (replace(each, others=()) for each in data_sets)
    jobs = sorted(alone, key=lambda each: -each.selected.points)
    processes = min(len(jobs) // _SETS_PER_PROCESS, usable_cores(), _MOST_PROCESSES)

    def report(*_: object) -> None:
        done = len(jobs) - len(by_name)
        progress(done / len(jobs), f"Compared {done} of {len(jobs)} data sets")

    for job, best in run_jobs(_best, jobs, Workers(max(processes, 1)), report):
        if isinstance(best, JobFailure):
            # Here it either succeeds, or raises the error itself.
            best = _best(job, report)
        data_set = by_name.pop(job.name)
        trend = trend_test(data_set.selected, data_set.ranking.significance)
        yield Summary(data_set, trend, best, take_snapshot(data_set, report))


def _completed(data_set: Project, askers: Sequence[Project]) -> Project:
    """A borrowed target or horizon that means nothing in the data set's unit is not taken."""
    for asker in askers:
        settings = data_set.forecast
        if settings.target and settings.horizon:
            break
        own, lent = data_set.asked, carried_over(asker.asked, asker.selected, data_set.selected)
        if asker.forecast.target and not settings.target:
            own = replace(
                own,
                target_kind=lent.target_kind,
                target=lent.target,
                mission_time=lent.mission_time,
            )
        if asker.forecast.horizon and not settings.horizon:
            own = replace(own, horizon=lent.horizon)
        if own != data_set.asked:
            data_set = replace(data_set, question=own)
    return data_set


def _best(data_set: Project, progress: Progress) -> Best | None:
    record, own, settings = data_set.selected, data_set.forecast.combinations, data_set.ranking
    first = data_set.first or 1
    try:
        # The ranking reads no fit before the estimation end point.
        earliest = settings.end_within(record.points, first)
        ids = resolve_models(data_set.models, record.kind, own)
        results = list(assess_models(record, ids, data_set.fitting, own, (), progress, earliest))
    except InputError:
        return None
    if not (ranked := rank_models(record, results, settings, first).ranked):
        return None
    best = ranked[0].result
    return Best(best.id, best.name, best.goodness.test.rejects(settings.significance))


def same_age(project: Project) -> SameAge | None:
    """At the age of the current release, or else the latest. None without two releases."""
    if (judged := _judged(project)) is None:
        return None
    releases = _releases(judged)
    scaled = [
        (each, record, factor)
        for each in releases
        if (record := on_same_terms(each, judged))
        and (factor := unit_factor(record, judged.selected))
    ]
    others = [
        record.duration * factor for each, record, factor in scaled if each.name != judged.name
    ]
    if not others or not (age := common_age(judged.selected.duration, others)):
        return None
    window = float(f"{_RECENT_SHARE * age:.1g}")
    return SameAge(judged, age, window, tuple(_at_age(*each, age, window) for each in scaled))


def _judged(project: Project) -> Project | None:
    """The project, with the release to judge as its current data set."""
    every = project.data_sets
    places = [place for place, each in enumerate(every) if not each.is_earlier]
    if releases := [place for place in places if release_name(every[place])]:
        places = sorted(releases, key=lambda place: beginning(every[place]))
    elif len(places) == len(every):
        return None
    if project.position in places:
        return project
    return switched(project, places[-1]) if places else None


def _releases(project: Project) -> list[Project]:
    """Those of the current data set's source, after any that the user gave as earlier ones."""
    given = [each for each in project.others if each.is_earlier]
    return [*given, *(releases_of(project) or [project])]


def _at_age(
    data_set: Project, record: FailureRecord, factor: float, age: float, window: float
) -> AtAge:
    time = age / factor
    if not reaches(record, time):
        return AtAge(data_set, record, factor)
    found, before = (float(failures_by(record, t)) for t in (time, time - window / factor))
    still_open = None
    if backlog := backlog_of(record):
        then = time * (1 + ROUNDING)
        still_open = int(((backlog.opened <= then) & (backlog.closed > then)).sum())
    return AtAge(data_set, record, factor, found, found - before, still_open)
