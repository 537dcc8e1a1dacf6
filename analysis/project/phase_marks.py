"""A project's marked phases, as its range sees them."""

from collections.abc import Iterable
from dataclasses import replace

from analysis.data.conversion import ROUNDING
from analysis.phases.prediction import PhaseFindings, analyse_phases
from analysis.progress import Progress
from analysis.project.project import Project


def starts_in_range(project: Project) -> tuple[float, ...]:
    """On the range's own clock."""
    return tuple(start - _offset(project) for start in project.phases.starts if _in(project, start))


def with_starts(project: Project, starts: Iterable[float]) -> Project:
    """These, on the range's clock, replace the marks in the range. The others stay."""
    outside = (start for start in project.phases.starts if not _in(project, start))
    marks = sorted({*outside, *(start + _offset(project) for start in starts)})
    return replace(project, phases=replace(project.phases, starts=tuple(marks)))


def project_phases(project: Project, progress: Progress) -> PhaseFindings:
    settings = replace(project.phases, starts=starts_in_range(project))
    first = project.first or 1
    return analyse_phases(project.selected, settings, project.forecast, first, progress)


def _offset(project: Project) -> float:
    return float(project.filtered.starts[project.first - 1]) if project.first else 0.0


def _in(project: Project, start: float) -> bool:
    margin = ROUNDING * project.filtered.duration
    return margin < start - _offset(project) < project.selected.duration - margin
