import json
import shutil
from dataclasses import replace

import pytest

from analysis.errors import InputError
from analysis.forecasting.settings import ForecastSettings, Target
from analysis.io.reading import Reading, read_file
from analysis.io.source import Source
from analysis.project import data_sets
from analysis.project.file import load_project, save_project
from analysis.project.project import Project
from tests.full_project import FULL_PROJECT, contents
from tests.made_up_records import growing_times


def reading(name, unit="hours", points=20):
    return Reading(replace(growing_times(points), name=name, unit=unit), Source())


def names(project):
    return [each.name for each in project.data_sets]


def test_each_data_set_keeps_its_own_settings_through_a_switch():
    project = data_sets.project_of(map(reading, "ABC"))
    project = replace(data_sets.switched(project, 1), first=3)
    project = data_sets.switched(project, 2)
    assert (project.name, project.first, names(project)) == ("C", None, ["A", "B", "C"])
    assert data_sets.switched(project, 1).selected.points == 18


def test_an_added_data_set_takes_the_settings_that_keep_their_meaning():
    forecast = ForecastSettings(level=0.8, target=Target("mtbf", 50.0))
    project = Project(reading("A").record, first=4, models=("duane",), forecast=forecast)
    project = data_sets.with_added(project, [reading("a"), reading("B", "days", 25)])
    _, same_unit, other_unit = project.data_sets
    assert (names(project), project.position) == (["A", "a (2)", "B"], 1)
    assert (same_unit.forecast, same_unit.models, same_unit.first) == (forecast, ("duane",), None)
    assert other_unit.forecast.target.value == pytest.approx(50 / 24)


def test_renaming_removing_and_finding():
    project = data_sets.project_of(map(reading, ["Release 1", "Release 2", "Patch B"]))
    assert [data_sets.position_named(project, n) for n in ("release 2", "1", "b")] == [1, 0, 2]
    with pytest.raises(InputError, match=r'no data set "C".*"Patch B"'):
        data_sets.position_named(project, "C")
    with pytest.raises(InputError, match="no other data set"):
        data_sets.renamed(project, " release  2")
    project = data_sets.without_current(data_sets.switched(data_sets.renamed(project, "First"), 2))
    assert (names(project), project.name) == (["First", "Release 2"], "Release 2")


def test_every_data_set_is_saved_whole(tmp_path):
    path = tmp_path / "three.failcast"
    save_project(data_sets.with_added(FULL_PROJECT, [reading("B"), reading("C")]), path)
    opened = load_project(path)
    assert (names(opened), opened.name) == ([FULL_PROJECT.name, "B", "C"], "B")
    first = opened.data_sets[0]
    assert contents(first.record) == contents(FULL_PROJECT.record)
    assert replace(first, record=FULL_PROJECT.record) == FULL_PROJECT

    document = json.loads(path.read_bytes())
    path.write_text(json.dumps({**document, "position": 3}))
    with pytest.raises(InputError, match="position is 3"):
        load_project(path)
    document["others"][1]["first"] = "x"
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match=r"others\[1\]: first"):
        load_project(path)


def test_the_source_is_found_wherever_the_two_files_went(tmp_path):
    source = tmp_path / "old" / "exports" / "gaps.csv"
    source.parent.mkdir(parents=True)
    source.write_text("time_between_failures\n1\n2\n4\n")
    found = read_file(source)
    save_project(Project(found.record, found.source), tmp_path / "old" / "work.failcast")

    def source_of(*parts):
        return load_project(tmp_path.joinpath(*parts, "work.failcast")).source.path

    shutil.copytree(tmp_path / "old", tmp_path / "copy")
    assert source_of("copy") == str(tmp_path / "copy" / "exports" / "gaps.csv")
    shutil.copy(tmp_path / "old" / "work.failcast", tmp_path)
    assert source_of() == str(source)
    source.rename(tmp_path / "gaps.csv")
    assert source_of() == str(tmp_path / "gaps.csv")
