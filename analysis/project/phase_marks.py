"""A project's marked phases, as its range sees them."""

from collections.abc import Iterable
from dataclasses import replace

from analysis.data.conversion import ROUNDING
from analysis.project.project import Project


def starts_in_range(project: Project) -> tuple[float, ...]:
    """On the range's own clock."""
    return tuple(at - project.range_start for at in project.phases.starts if _in(project, at))


def with_starts(project: Project, starts: Iterable[float]) -> Project:
    """These, on the range's clock, replace the marks in the range. The others stay."""
    outside = (start for start in project.phases.starts if not _in(project, start))
    marks = sorted({*outside, *(start + project.range_start for start in starts)})
    return replace(project, phases=replace(project.phases, starts=tuple(marks)))


def _in(project: Project, start: float) -> bool:
    margin = ROUNDING * project.filtered.duration
    return margin < start - project.range_start < project.selected.duration - margin
