"""Adding, naming, choosing and removing the data sets of a project."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import count

from analysis.errors import InputError
from analysis.io.questions import quoted
from analysis.io.reading import Reading
from analysis.modules.settings import ModuleSettings
from analysis.project.project import Project
from analysis.wording import listed

MOST_DATA_SETS = 100


def joined(data_sets: Sequence[Project], position: int = 0) -> Project:
    """One project of these data sets, with the one at `position` current."""
    if len(data_sets) > MOST_DATA_SETS:
        raise InputError(
            f"That would make {len(data_sets):,} data sets, and a project holds {MOST_DATA_SETS}."
        )
    unset = ModuleSettings()
    modules = next((each.modules for each in data_sets if each.modules != unset), unset)
    others = tuple(
        each if each.modules == unset else replace(each, modules=unset)
        for each in (*data_sets[:position], *data_sets[position + 1 :])
    )
    return replace(data_sets[position], others=others, position=position, modules=modules)


def project_of(readings: Iterable[Reading]) -> Project:
    return joined(named_apart(Project(each.record, each.source) for each in readings))


def switched(project: Project, position: int) -> Project:
    return joined(project.data_sets, position)


def with_added(project: Project, readings: Iterable[Reading]) -> Project:
    """Each starts from the current data set's settings. The first of them becomes current."""
    present = project.data_sets
    added = (_like(project, reading) for reading in readings)
    return joined(named_apart((*present, *added)), len(present))


def without_current(project: Project) -> Project:
    if not project.others:
        raise InputError("A project needs at least one data set.")
    rest = joined(project.others, min(project.position, len(project.others) - 1))
    return replace(rest, modules=project.modules)


def renamed(project: Project, name: str) -> Project:
    name = " ".join(name.split())
    if not name or name.casefold() in (each.name.casefold() for each in project.others):
        raise InputError("A data set needs a name that no other data set of the project has.")
    return _with_name(project, name)


def position_named(project: Project, name: str) -> int:
    """By name, by the last words of one name, or by number from 1."""
    names, wanted = [each.name.casefold() for each in project.data_sets], name.strip().casefold()
    if wanted in names:
        return names.index(wanted)
    if wanted in (numbers := [str(number) for number in range(1, len(names) + 1)]):
        return numbers.index(wanted)
    if len(endings := [i for i, each in enumerate(names) if each.endswith(f" {wanted}")]) == 1:
        return endings[0]
    offered = listed((quoted(each.name) for each in project.data_sets), 40)
    raise InputError(f"There is no data set {quoted(name)}. The project has {offered}.")


def named_apart(data_sets: Iterable[Project]) -> list[Project]:
    """A name that is taken already gets a number."""
    named: dict[str, Project] = {}
    for each in data_sets:
        name = _free_name(each.name, named)
        named[name.casefold()] = _with_name(each, name)
    return list(named.values())


def _free_name(name: str, taken: Collection[str]) -> str:
    numbered = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(each for each in numbered if each.casefold() not in taken)


def _with_name(project: Project, name: str) -> Project:
    if name == project.name:
        return project
    return replace(project, record=replace(project.record, name=name))


def _like(project: Project, reading: Reading) -> Project:
    """Filters and point numbers belong to the data that they were chosen for."""
    settings = project.settings_for(reading.record).without_point_numbers()
    return Project(
        reading.record,
        reading.source,
        models=settings.models,
        fitting=settings.fitting,
        ranking=settings.ranking,
        forecast=settings.forecast,
        simulation=settings.simulation,
    )
