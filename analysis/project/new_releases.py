"""Bringing a source's further releases into a project."""

from contextlib import suppress
from datetime import datetime

from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import ReadOptions, RowFilter
from analysis.io.reading import Reading, attempt
from analysis.io.releases import (
    for_release,
    named_reading,
    pooled,
    read_releases,
    release_in,
    release_rule,
    releases_in,
)
from analysis.io.splitting import MOST_DATA_SETS
from analysis.project.data_sets import (
    joined,
    named_apart,
    position_of_release,
    release_name,
    releases_of,
    switched,
    with_added,
)
from analysis.project.project import Project


def with_release(
    project: Project, document: Document, options: ReadOptions, version: str
) -> Project:
    """With every release of the document as a data set, and this one current.

    A data set that pools them becomes that release, and keeps its settings.
    """
    readings, position = read_releases(document, options, version)
    chosen = readings[position]
    if not (release_name(project) or project.edited):
        data_sets = list(project.data_sets)
        own = data_sets[project.position].without_point_numbers()
        if not any(release_name(each) == chosen.record.name for each in data_sets):
            data_sets[project.position] = own.with_source(chosen.record, chosen.source)
        project = joined(named_apart(data_sets), project.position)
    held = set(map(release_name, project.data_sets))
    missing = [each for each in readings if release_in(each.source.options) not in held]
    project = with_added(project, missing) if missing else project
    return switched(project, position_of_release(project, chosen.record.name))


def with_new_releases(
    project: Project, document: Document, last_read: datetime | None
) -> tuple[Project, tuple[str, ...]]:
    """With the releases that have appeared since the data ended at `last_read`, and their names."""
    known = releases_of(project)
    if not (project.source and last_read and (rule := release_rule(project.source.options))):
        return project, ()
    options, names = project.source.options, {str(release_name(each)).casefold() for each in known}
    # Older bugs may have been moved to the new version, so its first one can precede the reading.
    since = (known[-1].record.start if len(known) > 1 else None) or last_read
    readings: list[Reading] = []
    for each in releases_in(attempt(document, pooled(options)), rule.column):
        if each.began > since and each.name.casefold() not in names:
            way = for_release(options, RowFilter(rule.column, (each.name,)))
            with suppress(InputError):
                readings.append(named_reading(attempt(document, way)))
    if not (readings := readings[: MOST_DATA_SETS - len(project.data_sets)]):
        return project, ()
    added = switched(with_added(project, readings), project.position)
    return added, tuple(each.record.name for each in readings)
