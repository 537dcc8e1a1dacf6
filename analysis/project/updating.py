"""Reading a project's sources again, in the same way and with every setting kept."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

from analysis.data.changes import Changes, changes_between
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.limits import MAX_FILE_BYTES
from analysis.io.options import ReadOptions
from analysis.io.reading import Reading, attempt
from analysis.io.source import Source
from analysis.progress import Progress, no_progress, part_of
from analysis.project.data_sets import joined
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
    """One for each data set that has a source file."""


def update_project(
    project: Project,
    path: str | Path | None = None,
    options: ReadOptions | None = None,
    progress: Progress = no_progress,
    force: bool = False,
) -> Update:
    """Read every data set's source again, and record the forecasts.

    `path` takes the place of the current data set's file, for all that were read from it, and
    `options` of its way of reading. `force` reads it even if the file has not changed.
    If the current data set cannot be read, the InputError says why; others are left as they were.
    """
    own = source_file(project)
    if not (path or own):
        raise InputError(
            "These data were typed, pasted or built in, so there is no file to read again. "
            "Choose a newer export (--source)."
        )
    load = cache(partial(Document.from_file, progress=part_of(progress, 0, 4)))
    data_sets = list(project.data_sets)
    reloads: dict[int, Reload] = {}
    for index in sorted(range(len(data_sets)), key=lambda index: index != project.position):
        before, current = data_sets[index], index == project.position
        file = source_file(before)
        if path and (current or (file and file == own)):
            file = Path(path)
        if file is None:
            continue
        step = part_of(progress, len(reloads), len(data_sets))
        asked = (options, force) if current else (None, False)
        try:
            reload = _reload(before, partial(load, file), *asked, step)
        except InputError as error:
            if current:
                raise
            reload = Reload(before, before, problem=str(error))
        if current or reload.changes or not (before.history or reload.problem):
            reload = _recorded(reload, step)
        data_sets[index], reloads[index] = reload.after, reload
    return Update(joined(data_sets, project.position), tuple(reloads[i] for i in sorted(reloads)))


def source_file(project: Project) -> Path | None:
    return Path(project.source.path) if project.source and project.source.path else None


def has_changed(source: Source) -> bool:
    """Whether the file is there and differs from what was read."""
    path = Path(source.path)
    try:
        if not path.is_file() or path.stat().st_size > MAX_FILE_BYTES:
            return False
        return hashlib.sha256(path.read_bytes()).hexdigest() != source.sha256
    except (OSError, ValueError):
        return False


def with_reading(project: Project, reading: Reading) -> Project:
    """With data read in another way. The name stays, and each setting that still has a meaning."""
    old_sheet = project.source and project.source.options.sheet
    named_after_sheet = old_sheet and project.name.endswith(f" {old_sheet}")
    taken = reading.record.name.casefold() in (each.name.casefold() for each in project.others)
    name = reading.record.name if named_after_sheet and not taken else project.name
    record = replace(reading.record, name=name)
    try:
        return project.with_source(record, reading.source)
    except InputError:
        return project.with_filters(()).with_source(record, reading.source)


def with_unit_named(project: Project, record: FailureRecord) -> Project:
    """To name a unit that the file leaves out is a way of reading it, which a reload keeps."""
    after, source = project.with_record(record), project.source
    if source is None or project.record.start or project.record.unit != source.options.unit:
        return after
    source = replace(source, options=replace(source.options, unit=record.unit))
    return replace(after, source=source, edited=project.edited)


def _reload(
    before: Project,
    load: Callable[[], Document],
    options: ReadOptions | None,
    force: bool,
    progress: Progress,
) -> Reload:
    document, source = load(), before.source or Source()
    assert document.path
    if document.sha256 == source.sha256 and options is None and not force:
        moved = replace(source, path=str(document.path.absolute()))
        return Reload(before, replace(before, source=moved))
    reading = attempt(document, options or source.options, part_of(progress, 0, 2)).reading()
    old = before.record
    # Format 1 kept a unit that the user had named with the data alone.
    new = replace(reading.record, name=old.name, unit=reading.record.unit or old.unit)
    if (new.kind, new.unit) != (old.kind, old.unit):
        if options is None:
            raise InputError(
                f"{document.name} now gives {_form(new)}, and the project holds {_form(old)}. If "
                "that is right, read it with other import settings (--unit, --time-column, ...)."
            )
        return Reload(before, with_reading(before, reading), Changes(new.failures, old.failures))
    try:
        after = before.with_source(new, reading.source)
    except InputError as error:
        raise InputError(f"The filters do not suit the new {document.name}. {error}") from error
    return Reload(before, after, changes_between(old, new))


def _recorded(reload: Reload, progress: Progress) -> Reload:
    """The first update also records the data that it replaces, to show how the forecast moved."""
    before, after = reload.before, reload.after
    if not before.history and reload.brings_news and before.record.points:
        earlier = with_snapshot(before, part_of(progress, 2, 4), afterwards=True)
        after = replace(after, history=earlier.history)
    return replace(reload, after=with_snapshot(after, part_of(progress, 3, 4)))


def _form(record: FailureRecord) -> str:
    return f"{_KINDS[record.kind]} in {record.unit or 'no stated unit'}"
