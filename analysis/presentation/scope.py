"""What an answer counts, and whether its data are still current."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from textwrap import shorten

from analysis.data.backlog import has_closings
from analysis.data.filters import ChangeUnit, KeepSeverities
from analysis.data.record import FailureRecord
from analysis.io.options import RowFilter
from analysis.io.releases import pooled
from analysis.io.remote.opening import place_of
from analysis.presentation.blocks import Paragraph, cautions
from analysis.presentation.numbers import format_time
from analysis.presentation.phrases import sentences
from analysis.project.data_sets import release_name
from analysis.project.locations import has_changed
from analysis.project.project import Project
from analysis.wording import counted, listed

SEPARATOR = " \N{MIDDLE DOT} "
OLD_AFTER = timedelta(days=14)
"""Two weekly updates have then been missed. Counts in longer intervals get two intervals."""
_MOST_VALUES = 4
_MOST_BREAKS = 2
_MOST_FILTERS = 3
_LONGEST_PART = 90


def scope_words(project: Project, with_date: bool = True) -> str:
    """One line, such as "Release 4.2 · severity Critical only · as of 2026-05-10 · 15 failures"."""
    record = project.selected
    extent = "" if record.as_of else f" in {format_time(record.duration, record.unit)}"
    return SEPARATOR.join(
        (*scope_parts(project, with_date), counted(record.failures, bug_noun(record)) + extent)
    )


def bug_noun(record: FailureRecord) -> str:
    return "bug" if has_closings(record) else "failure"


def scope_parts(project: Project, with_date: bool = True) -> tuple[str, ...]:
    """The choices that decide which failures count: rows, filters, range and as-of date."""
    parts = *_rows(project), *_filters(project), *_extent(project, with_date)
    return tuple(
        shorten(each, _LONGEST_PART, placeholder=" \N{HORIZONTAL ELLIPSIS}") for each in parts
    )


def moment_words(record: FailureRecord) -> str:
    """The as-of date of dated data, with the time if they end before that day does."""
    assert record.end
    end = record.end + timedelta(seconds=1)
    return str(record.as_of) if (end.hour, end.minute) == (0, 0) else f"{end:%Y-%m-%d %H:%M}"


def earlier_words(earlier: Sequence[FailureRecord]) -> str:
    """Names the earlier releases, which change a forecast from the same data."""
    names = [each.name for each in earlier if each.name]
    return f"The forecast also learns from {listed(names, _MOST_VALUES)}." if names else ""


def staleness_words(project: Project, now: datetime | None = None) -> str:
    """Says that the source has changed since it was read, or the data are old. Else empty."""
    changed = bool(project.source and project.source.path and has_changed(project.source))
    return sentences(
        "The source has changed since these data were read." * changed,
        _age(project, now or datetime.now()),
    )


def scope_blocks(project: Project) -> tuple[Paragraph, ...]:
    """The scope and any caution about it, to stand directly above a headline."""
    return Paragraph(scope_words(project)), *cautions(staleness_words(project))


def _rows(project: Project) -> Iterator[str]:
    if project.source is None:
        return
    if release := release_name(project):
        yield f"Release {release}"
    yield from map(_condition, pooled(project.source.options).where or ())
    if project.source.options.skip_rejected:
        yield "without duplicates and rejected reports"
    if project.edited:
        yield "edited by hand"


def _condition(rows: RowFilter) -> str:
    values = listed((each or "empty" for each in rows.values), _MOST_VALUES)
    return f"{rows.column}: {'all but ' * rows.exclude}{values}"


def _filters(project: Project) -> Iterator[str]:
    """Severities are always named. A plain conversion of the unit changes no answer."""
    others = []
    for each in project.filters:
        if isinstance(each, KeepSeverities):
            yield f"severity {listed(each.severities, _MOST_VALUES)} only"
        elif not (isinstance(each, ChangeUnit) and each.factor is None):
            others.append(each.describe())
    yield from others if len(others) <= _MOST_FILTERS else [counted(len(others), "filter")]


def _extent(project: Project, with_date: bool) -> Iterator[str]:
    record, whole = project.selected, project.filtered
    is_typed = bool(project.source and project.source.options.start)
    if record.start and (is_typed or record.start != whole.start):
        yield f"from {record.start.date()}"
    elif not record.start and record.points < whole.points:
        first = project.first or 1
        yield f"points {first:,} to {first + record.points - 1:,} of {whole.points:,}"
    if off := project.days_off:
        many = len(off.ranges) > _MOST_BREAKS
        named = (replace(off, ranges=()) if many else off).describe()
        breaks = counted(len(off.ranges), "break") * many
        yield f"days off: {listed(filter(None, (named, breaks)))}"
    if record.as_of and project.last is not None and project.last < whole.points:
        yield f"up to {record.as_of} (later data left out)"
    elif record.end and with_date:
        yield f"as of {moment_words(record)}"


def _age(project: Project, now: datetime) -> str:
    record = project.filtered
    end = record.end
    if end is None or not record.points or not (project.source and place_of(project.source)):
        return ""
    age, allowed = now - end.replace(tzinfo=None), OLD_AFTER
    if record.kind == "counts" and (last := record.date_at(float(record.starts[-1]))):
        allowed = max(allowed, 2 * (end - last))
    if age <= allowed:
        return ""
    years = age / timedelta(days=365.25)
    span = counted(round(years), "year") if years >= 2 else counted(age.days, "day")
    return f"The data are {span} old."
