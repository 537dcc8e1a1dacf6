"""Reading a project's sources again, in the same way and with every setting kept."""

from dataclasses import dataclass, replace
from pathlib import Path

from analysis.data.bug_log import epoch_seconds
from analysis.data.changes import Changes, changes_between
from analysis.data.days_off import DaysOff
from analysis.data.record import FailureRecord
from analysis.errors import Hinted, InputError, prefixed
from analysis.io.document import Document
from analysis.io.options import LAST_ROW, LATEST, ReadOptions
from analysis.io.reading import Reading, attempt
from analysis.io.releases import (
    are_releases_of_one_source,
    checked_reading,
    for_release,
    is_one_source,
    release_rule,
)
from analysis.io.remote.addresses import Address
from analysis.io.remote.opening import addresses_of, open_document, open_source, place_of
from analysis.io.source import Source
from analysis.progress import Progress, held_at, no_progress, part_of
from analysis.project.data_sets import (
    is_earlier_release,
    joined,
    switched,
)
from analysis.project.new_releases import with_new_releases, with_release
from analysis.project.project import Project
from analysis.project.snapshots import with_snapshot

_KINDS = {"times": "times between failures", "counts": "counts"}


@dataclass(frozen=True)
class Reload:
    """What became of one data set."""

    before: Project
    after: Project
    changes: Changes | None = None
    """None where the data were left as they were."""
    problem: str = ""
    """Why its source could not be read."""

    @property
    def brings_news(self) -> bool:
        """More time without a failure is news too."""
        longer = self.after.record.duration != self.before.record.duration
        return longer or bool(self.changes and self.changes.size)

    @property
    def loses_edits(self) -> bool:
        return self.before.edited and not self.after.edited


@dataclass(frozen=True)
class Update:
    project: Project
    reloads: tuple[Reload, ...]
    """One for each data set that has a source."""
    new_releases: tuple[str, ...] = ()
    """Those that have appeared in the source, and were added as data sets."""


def update_project(
    project: Project,
    newer: str | Path | Document | None = None,
    options: ReadOptions | None = None,
    progress: Progress = no_progress,
    force: bool = False,
    keep_end: bool = False,
    release: str | None = None,
) -> Update:
    """Read every data set's source again, and record the forecasts.

    If the current data set cannot be read, the InputError says why; others are left as they were.

    Args:
        newer: Replaces the current data set's source, for all that were read from it.
        options: Replace its way of reading.
        force: Read it even if the file has not changed.
        keep_end: Hold a typed as-of date, which otherwise moves on with a changed source.
        release: Read the source by release, and make this one current.
    """
    own = project.source or Source()
    opening = part_of(progress, 0, 2)
    if isinstance(newer, Document):
        document = newer
    elif newer or place_of(own):
        document = open_document(newer, None, opening) if newer else open_source(own, opening)
    else:
        raise InputError(
            Hinted(
                "These data were typed, pasted or built in, so there is no file to read again. "
                "Choose a newer export.",
                "Use --source.",
            )
        )
    asked = options or own.options
    if not (keep_end or asked.end != own.options.end or is_unchanged(document, own)):
        asked = _moved_on(project, document, asked)
    given = project
    if release is not None:
        project, force = with_release(project, document, asked, release), True
        found = (project.source or own).options
        asked = replace(asked, where=found.where, start=found.start, end=asked.end or LATEST)

    reloads = {project.position: _reload(project, document, asked, force, options is not None)}
    documents = {place_of(own): document}
    for index, other in enumerate(given.data_sets):
        if index == project.position or not (other.source and (place := place_of(other.source))):
            continue
        progress(0.5, other.name)
        try:
            if place not in documents:
                documents[place] = open_source(other.source, held_at(progress, 0.5))
            its = documents[place]
            way = _following(other, given, asked)
            if way is None and not is_unchanged(its, other.source):
                way = _moved_on(other, its, other.source.options)
            reloads[index] = _reload(other, its, way or other.source.options)
        except InputError as error:
            reloads[index] = Reload(other, other, problem=str(error))
    after = _with_reloads(project, reloads)
    after, appeared = with_new_releases(after, document, project.record.end)
    for step, (index, reload) in enumerate(reloads.items()):
        if _is_recorded(reload, index, after):
            watch = part_of(part_of(progress, 1, 2), step, len(reloads))
            recorded = _recorded(reload, switched(project, index), switched(after, index), watch)
            reloads[index] = replace(reload, after=recorded)
    in_order = tuple(reloads[index] for index in sorted(reloads))
    return Update(_with_reloads(after, reloads), in_order, appeared)


def reread_project(
    project: Project, document: Document, options: ReadOptions, progress: Progress = no_progress
) -> Update:
    """The current data set read in another way, and those that share the change. No forecast."""

    def reread(before: Project, way: ReadOptions) -> Reload:
        reading = checked_reading(attempt(document, way, progress))
        return Reload(before, with_reading(before, reading), Changes())

    reloads = {project.position: reread(_alone(project), options)}
    for index, other in enumerate(project.data_sets):
        way = None if index == project.position else _following(other, project, options)
        if way and other.source and way != other.source.options:
            try:
                reloads[index] = reread(other, way)
            except InputError as error:  # A later release has no bug before the as-of date.
                reloads[index] = Reload(other, other, problem=str(error))
    return Update(_with_reloads(project, reloads), tuple(reloads.values()))


def source_file(project: Project) -> Path | None:
    return Path(project.source.path) if project.source and project.source.path else None


def tracker_addresses(project: Project) -> list[Address]:
    """Those that an update would ask."""
    return addresses_of(each.source for each in project.data_sets)


def with_reading(project: Project, reading: Reading) -> Project:
    """With data read in another way. The name stays, and each setting that still has a meaning."""
    old = (project.source or Source()).options
    name, version = project.name, release_rule(reading.source.options)
    if old.sheet and name.endswith(f" {old.sheet}"):
        name = reading.record.name
    elif (was := release_rule(old)) and (name,) == was.values:
        name = version.values[0] if version else reading.record.name
    if name.casefold() in (each.name.casefold() for each in project.others):
        name = project.name
    record = replace(reading.record, name=name)
    try:
        return project.with_source(record, reading.source)
    except InputError:
        plain = project if record.start else project.with_days_off(DaysOff())
        return plain.with_filters(()).with_source(record, reading.source)


def is_unchanged(document: Document, source: Source) -> bool:
    """A later fetch of the same issues is not: it shows that nothing happened meanwhile."""
    return (document.sha256, document.origin) == (source.sha256, source.origin)


def _moved_on(project: Project, document: Document, options: ReadOptions) -> ReadOptions:
    """With a typed as-of date moved to the newer source's own latest, unless that is earlier."""
    if options.end in (None, LAST_ROW, LATEST):
        return options
    later = replace(options, end=LATEST if project.record.start else None)
    if not isinstance(reading := attempt(document, later).outcome, Reading):
        return later
    old, new = project.record, reading.record
    is_behind = new.duration < old.duration
    if new.end and old.end:
        is_behind = epoch_seconds(new.end) < epoch_seconds(old.end)
    return options if is_behind else later


def _following(other: Project, current: Project, asked: ReadOptions) -> ReadOptions | None:
    """Its options, if it shares the current data set's as-of date. Releases share the rest too."""
    if not (other.source and current.source and other.record.start):
        return None
    own, old = other.source.options, current.source.options
    if are_releases_of_one_source(other.source, current.source) and (rule := release_rule(own)):
        bugs = own.where if asked.where is None else asked.where
        return for_release(replace(asked, where=bugs), rule, own.start)
    is_alike = (own.count_column, own.end) == (old.count_column, old.end)
    follows = is_alike and is_one_source(other.source, current.source)
    return replace(own, end=asked.end) if follows else None


def _with_reloads(project: Project, reloads: dict[int, Reload]) -> Project:
    data_sets = [
        reloads[index].after if index in reloads else each
        for index, each in enumerate(project.data_sets)
    ]
    return joined(data_sets, project.position)


def _reload(
    project: Project,
    document: Document,
    options: ReadOptions,
    force: bool = False,
    is_deliberate: bool = False,
) -> Reload:
    """Unless the change of options `is_deliberate`, the kind of data and the unit must stay."""
    before, source = _alone(project), project.source or Source()
    if (
        is_unchanged(document, source)
        and options == source.options
        and not (force or is_deliberate)
    ):
        moved = replace(source, path=str(document.path.absolute())) if document.path else source
        return Reload(before, replace(before, source=moved))
    reading = checked_reading(attempt(document, options))
    old = before.record
    # Format 1 kept a unit that the user had named with the data alone.
    new = replace(reading.record, name=old.name, unit=reading.record.unit or old.unit)
    if (new.kind, new.unit) != (old.kind, old.unit):
        if not (is_deliberate or before.edited):
            raise InputError(
                Hinted(
                    f"{document.name} now gives {_form(new)}, and the project holds {_form(old)}. "
                    "If that is right, read it with other import settings.",
                    "Use options such as --unit and --time-column.",
                )
            )
        return Reload(before, with_reading(before, reading), Changes(new.failures, old.failures))
    changes = changes_between(old, new)
    was, now = source.origin, document.origin
    if changes.removed and was and was.signed_in and now and not now.signed_in:
        raise InputError(
            "These data were read with a token, and without one the tracker leaves some of the "
            "bugs out. Give the token again."
        )
    try:
        return Reload(before, before.with_source(new, reading.source), changes)
    except InputError as error:
        cause = f"The filters do not suit the new {document.name}. "
        raise InputError(prefixed(cause, str(error))) from error


def _is_recorded(reload: Reload, index: int, project: Project) -> bool:
    """The current data set is, and any other with news, but for releases that are past."""
    if index == project.position:
        return True
    if reload.before.history:
        return reload.changes is not None
    return not (reload.problem or is_earlier_release(reload.after, project))


def _recorded(reload: Reload, before: Project, after: Project, progress: Progress) -> Project:
    """The first update also records the data that it replaces, to show how the forecast moved."""
    if not before.history and reload.brings_news and before.record.points:
        earlier = with_snapshot(before, part_of(progress, 0, 2), afterwards=True)
        after = replace(after, history=earlier.history)
    return replace(reload.after, history=with_snapshot(after, part_of(progress, 1, 2)).history)


def _alone(project: Project) -> Project:
    return project.data_sets[project.position]


def _form(record: FailureRecord) -> str:
    return f"{_KINDS[record.kind]} in {record.unit or 'no stated unit'}"
