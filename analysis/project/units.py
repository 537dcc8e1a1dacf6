"""Converting a data set's unit of time, and the separate act of renaming it."""

from dataclasses import replace

from analysis.data.filters import ChangeUnit, apply_filters
from analysis.data.record import SECONDS_IN
from analysis.errors import InputError
from analysis.project.project import Project


def can_convert(project: Project, unit: str) -> bool:
    """Whether the clock says how many of the present unit make one of that."""
    return unit in SECONDS_IN and unit_shown(project) in SECONDS_IN


def unit_shown(project: Project) -> str | None:
    """The unit after the filters, before days off make working time of it."""
    if not project.days_off:
        return project.filtered.unit
    return apply_filters(project.record, project.filters).unit


def with_unit_converted(project: Project, unit: str) -> Project:
    """By a last filter, which replaces an earlier conversion and survives a reload."""
    filters = project.filters
    if filters and isinstance(filters[-1], ChangeUnit) and filters[-1].factor is None:
        filters = filters[:-1]
    if apply_filters(project.record, filters).unit != unit:
        filters = (*filters, ChangeUnit(unit))
    return project.with_filters(filters)


def with_unit_named(project: Project, unit: str | None) -> Project:
    """The same numbers under another name. It is a reading option, which a reload keeps."""
    if project.record.end:
        raise InputError(
            f"These data have dates, which fix their unit as {project.record.unit}. Convert it "
            "in the Time unit box, or clear the start date."
        )
    record = replace(project.record, unit=unit)
    source = project.source
    if source is None:
        return project.with_record(record)
    source = replace(source, options=replace(source.options, unit=unit))
    return replace(project.with_record(record), source=source, edited=project.edited)
