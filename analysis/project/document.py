"""The project file's layout: a Project as one JSON value, and back.

The layout is a promise. docs/project-file.md lists every key, and a test fails when the classes
stored here no longer match that page. A change also needs its place in upgrade.py.
"""

import math
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any, get_args

from analysis.arrays import floats
from analysis.data import filters
from analysis.data.bug_log import BugLog
from analysis.data.record import Cell, FailureRecord, Kind
from analysis.errors import InputError
from analysis.forecasting.catalog import expand_names
from analysis.models.catalog import expand_models
from analysis.project.codec import field_types, from_json, mismatch, require_keys, to_json
from analysis.project.data_sets import joined
from analysis.project.locations import found_from, path_from
from analysis.project.project import Project
from analysis.project.upgrade import FORMAT_VERSION, upgraded
from analysis.simulation.generators import expand_generators, generator_model
from analysis.version import VERSION

FORMAT_NAME = "failcast-project"

FILTER_TYPES: dict[str, type[filters.Filter]] = {
    "transform": filters.Transform,
    "change-unit": filters.ChangeUnit,
    "smooth": filters.Smooth,
    "round": filters.Round,
    "keep-severities": filters.KeepSeverities,
    "to-counts": filters.ToCounts,
    "to-times": filters.ToTimes,
    "remove-idle-days": filters.RemoveIdleDays,
}
CHOICES = {
    key: kind
    for key, kind in field_types(Project).items()
    if key not in ("record", "filters", "others", "position")
}
DATA_SET_KEYS = (*CHOICES, "relative_source", "filters", "data", "points", "bugs")
KEYS = ("format", "version", "written_by", *DATA_SET_KEYS, "position", "others")


@dataclass(frozen=True)
class DataHeader:
    """All of a record but its values for each point."""

    kind: Kind
    name: str
    unit: str | None
    start: datetime | None
    tail: float


def to_document(project: Project, folder: Path | None = None) -> dict[str, Any]:
    """`folder` is where the file will lie."""
    return {
        "format": FORMAT_NAME,
        "version": FORMAT_VERSION,
        "written_by": VERSION,
        **_data_set_document(project, folder),
        "position": project.position,
        "others": [_data_set_document(each, folder) for each in project.others],
    }


def _data_set_document(project: Project, folder: Path | None) -> dict[str, Any]:
    record = project.record
    filter_names = {kind: name for name, kind in FILTER_TYPES.items()}
    document = {
        **{key: to_json(getattr(project, key)) for key in CHOICES},
        "relative_source": path_from(folder, project.source),
        "filters": [{"type": filter_names[type(f)], **to_json(f)} for f in project.filters],
        "data": {key: to_json(getattr(record, key)) for key in field_types(DataHeader)},
        "points": {
            "lengths": record.lengths.tolist(),
            "failures": record.counts.tolist(),
            "columns": {
                name: [None if isinstance(c, float) and not math.isfinite(c) else c for c in cells]
                for name, cells in record.columns.items()
            },
        },
        "bugs": None if record.bugs is None else _bugs_document(record.bugs),
    }
    # What could not be opened again must not replace a good file.
    _choices(document)
    _filters(document["filters"])
    return document


def _bugs_document(bugs: BugLog) -> dict[str, Any]:
    return {
        "opened": bugs.opened.tolist(),
        "closed": [each if math.isfinite(each) else None for each in bugs.closed.tolist()],
        "severities": [str(each) for each in bugs.severities],
    }


def from_document(document: Any, folder: Path | None = None) -> Project:
    if not isinstance(document, dict) or document.get("format") != FORMAT_NAME:
        raise InputError("It is not a Failcast project.")
    version: int = from_json(int, document.get("version"), "version")
    if version > FORMAT_VERSION:
        raise InputError(
            f"It was saved by a newer Failcast, in format {version}, and this one ({VERSION}) "
            f"reads up to format {FORMAT_VERSION}. Install the newer Failcast to open it."
        )
    try:
        return _project(require_keys(upgraded(document, version), KEYS, ""), folder)
    except InputError as error:
        raise damaged(str(error)) from error


def damaged(cause: str) -> InputError:
    return InputError(f"It is damaged. {cause} Correct that in a text editor, or use a backup.")


def _project(document: dict[str, Any], folder: Path | None) -> Project:
    from_json(str, document["written_by"], "written_by")
    current, others = _data_set(document, folder), []
    for index, entry in enumerate(_list(document["others"], "others")):
        place = f"others[{index}]"
        require_keys(entry, DATA_SET_KEYS, place)
        try:
            others.append(_data_set(entry, folder))
        except InputError as error:
            raise InputError(f"In {place}: {error}") from error
    position: int = from_json(int, document["position"], "position")
    if not 0 <= position <= len(others):
        raise mismatch(position, "position", f"a whole number from 0 to {len(others)}")
    return joined([*others[:position], current, *others[position:]], position)


def _data_set(document: dict[str, Any], folder: Path | None) -> Project:
    project = Project(
        _record(
            from_json(DataHeader, document["data"], "data"), document["points"], document["bugs"]
        ),
        filters=_filters(document["filters"]),
        **_choices(document),
    )
    _require_known_models(project)
    relative: str | None = from_json(str | None, document["relative_source"], "relative_source")
    return replace(project, source=found_from(folder, project.source, relative))


def _require_known_models(project: Project) -> None:
    """Each look-up refuses a name that it does not know."""
    kind, own, simulation = project.selected.kind, project.forecast.combinations, project.simulation
    expand_names(project.models or (), kind, own)
    expand_models(simulation.study.models, kind)
    expand_generators((*simulation.study.generators, *simulation.segments.models), kind)
    generator_model(simulation.paths.generator)


def _choices(document: dict[str, Any]) -> dict[str, Any]:
    return {key: from_json(kind, document[key], key) for key, kind in CHOICES.items()}


def _filters(entries: Any) -> tuple[filters.Filter, ...]:
    steps: list[filters.Filter] = []
    for index, entry in enumerate(_list(entries, "filters")):
        place = f"filters[{index}]"
        if not isinstance(entry, dict):
            raise mismatch(entry, place, "object")
        name = entry.get("type")
        if not isinstance(name, str) or name not in FILTER_TYPES:
            raise mismatch(name, f"{place}.type", " or ".join(FILTER_TYPES))
        values = {key: value for key, value in entry.items() if key != "type"}
        steps.append(from_json(FILTER_TYPES[name], values, place))
    return tuple(steps)


def _record(header: DataHeader, points: Any, bugs: Any) -> FailureRecord:
    require_keys(points, ("lengths", "failures", "columns"), "points")
    if not isinstance(points["columns"], dict):
        raise mismatch(points["columns"], "points.columns", "object")
    lengths = _values(points["lengths"], float, "points.lengths")
    counts = _values(points["failures"], float, "points.failures")
    columns = {
        name: _values(cells, Cell, f"points.columns.{name:.40}")
        for name, cells in points["columns"].items()
    }
    log = None if bugs is None else _bugs(bugs)
    return FailureRecord(lengths=lengths, counts=counts, columns=columns, bugs=log, **vars(header))


def _bugs(bugs: Any) -> BugLog:
    require_keys(bugs, ("opened", "closed", "severities"), "bugs")
    closed = _values(bugs["closed"], float | None, "bugs.closed")
    return BugLog(
        _values(bugs["opened"], float, "bugs.opened"),
        floats([math.inf if each is None else each for each in closed]),
        _values(bugs["severities"], str, "bugs.severities"),
    )


def _values(values: Any, kind: Any, place: str) -> Any:
    """As from_json would read a list, but quick on the many values that need no converting."""
    plain = get_args(kind) or (kind,)
    return tuple(
        value
        if type(value) in plain and (type(value) is not float or math.isfinite(value))
        else from_json(kind, value, f"{place}[{index}]")
        for index, value in enumerate(_list(values, place))
    )


def _list(value: Any, place: str) -> list[Any]:
    if not isinstance(value, list):
        raise mismatch(value, place, "list")
    return value
