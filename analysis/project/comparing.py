"""The same questions put to each data set of a project."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from analysis.data.trend import Trend, trend_test
from analysis.errors import InputError
from analysis.progress import Progress, no_progress, part_of
from analysis.project.history import Snapshot
from analysis.project.project import Project
from analysis.project.snapshots import take_snapshot
from analysis.workflow import analyse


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


def as_compared(project: Project) -> tuple[Project, ...]:
    """One with no horizon or target takes another's in the same unit, the current one's first."""

    def completed(data_set: Project) -> Project:
        own, unit = data_set.forecast, data_set.selected.unit
        for asked in (e.forecast for e in (project, *project.others) if e.selected.unit == unit):
            if own.target is None and asked.target:
                own = replace(own, target=asked.target, mission_time=asked.mission_time)
            own = replace(own, horizon=own.horizon or asked.horizon)
        return replace(data_set, forecast=own)

    return tuple(map(completed, project.data_sets))


def compare(project: Project, progress: Progress = no_progress) -> tuple[Summary, ...]:
    return tuple(summarise_each(as_compared(project), progress))


def summarise_each(data_sets: Sequence[Project], progress: Progress) -> Iterator[Summary]:
    for index, data_set in enumerate(data_sets):
        step = part_of(progress, index, len(data_sets))
        trend = trend_test(data_set.selected, data_set.ranking.significance)
        best = _best(data_set, part_of(step, 0, 2))
        yield Summary(data_set, trend, best, take_snapshot(data_set, part_of(step, 1, 2)))


def _best(data_set: Project, progress: Progress) -> Best | None:
    own, first = data_set.forecast.combinations, data_set.first or 1
    try:
        found = analyse(data_set.selected, data_set.models, data_set.fitting, own, first, progress)
    except InputError:
        return None
    if not (ranked := found.rank(data_set.ranking).ranked):
        return None
    best = ranked[0].result
    return Best(best.id, best.name, best.goodness.test.rejects(data_set.ranking.significance))
