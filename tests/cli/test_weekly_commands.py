import json
import subprocess
import sys
from dataclasses import replace

import pytest

from analysis.project.file import load_project, save_project
from cli.app import main
from tests.shared_data import ROOT, shared_path
from tests.tracker import bugs_until, export, four_releases, rows_until


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        capsys.readouterr()
        assert main([*map(str, arguments), "--json"]) == status
        output = capsys.readouterr()
        return output.err if status else json.loads(output.out)

    return run


@pytest.fixture
def source(tmp_path):
    return export(tmp_path / "bugs.csv", rows_until(6))


@pytest.fixture
def project(run, source, tmp_path):
    run("convert", source, "--output", tmp_path / "work.failcast")
    return tmp_path / "work.failcast"


def test_each_update_records_what_forecast_would_say(run, project, source, tmp_path):
    export(source, rows_until(7))
    first = run("update", project, "--target-mtbf", 4)
    assert first["changes"] == {"new": bugs_until(7) - bugs_until(6), "removed": 0, "altered": 0}
    assert first["before_first_update"]["failures"] == bugs_until(6)
    newer = export(tmp_path / "week 8.csv", rows_until(8))
    history = run("update", project, "--source", newer)["history"]
    assert [each["failures"] for each in history] == [bugs_until(7), bugs_until(8)]
    assert history[0]["outcome"]["observed"] == bugs_until(8) - bugs_until(7)
    [auto] = run("forecast", newer, "--models", "auto", "--target-mtbf", 4)["models"]
    for key in ("intensity", "time_to_target", "target_date"):
        assert history[1][key] == auto[key]
    assert history[1]["forecast"] == auto["failures"]
    assert load_project(project).source.path == str(newer)
    assert run("update", project, "--undo")["data"]["failures"] == bugs_until(7)
    assert len(load_project(project).history) == 2


@pytest.mark.parametrize("content", [None, "", "<html>Please log in</html>"])
def test_a_missing_or_bad_source_changes_nothing(run, project, source, content):
    before = project.read_bytes()
    source.unlink() if content is None else source.write_text(content)
    assert "bugs.csv" in run("update", project, status=2)
    assert project.read_bytes() == before


def test_edits_are_lost_only_when_told(run, project, source):
    saved = load_project(project)
    save_project(saved.with_record(replace(saved.record, tail=3.0)), project)
    before = project.read_bytes()
    export(source, rows_until(7))
    assert "--discard-edits" in run("update", project, status=2)
    assert "by hand" in run("convert", source, "--output", project, status=2)
    assert project.read_bytes() == before
    assert run("update", project, "--discard-edits")["data"]["failures"] == bugs_until(7)
    assert not load_project(project).edited


def test_convert_does_not_overwrite_a_history(run, project, source):
    run("update", project)
    assert "failcast update" in run("convert", source, "--output", project, status=2)


KILLED = """
import os, sys
from cli.app import main
from analysis.project import updating
updating.with_snapshot = lambda project, *_, **__: project
writes = []
def die_in_the_last_write(descriptor):
    writes.append(descriptor)
    if len(writes) == 2:
        os.ftruncate(descriptor, 100)
        os._exit(9)
os.fsync = die_in_the_last_write
main(sys.argv[1:])
"""


def test_a_kill_while_an_update_is_written_leaves_the_project_whole(run, project, source):
    before = project.read_bytes()
    export(source, rows_until(7))
    killed = subprocess.run([sys.executable, "-c", KILLED, "update", str(project)], cwd=ROOT)
    assert killed.returncode == 9
    assert project.read_bytes() == before
    assert run("update", project)["data"]["failures"] == bugs_until(7)


def test_four_releases_are_compared_as_each_is_analysed_alone(run, tmp_path):
    path, models = four_releases(tmp_path / "releases.csv"), ("--models", "goel-okumoto,duane")
    sets = run("compare", path, *models)["sets"]
    assert [each["name"] for each in sets] == ["R1", "R2", "R3", "R4"]
    assert [each["data"]["points"] for each in sets] == [14, 13, 12, 11]
    third = (path, "--time-column", "R3 hrs", "--count-column", "R3 defects")
    assert sets[2]["best"] == run("rank", *third, *models)["models"][0]["id"]
    [auto] = run("forecast", *third, "--models", "auto")["models"]
    assert sets[2]["intensity"] == auto["intensity"]

    project = tmp_path / "releases.failcast"
    run("convert", path, "--all-sets", "--output", project)
    assert run("inspect", project, "--data-set", "R3")["data"] == sets[2]["data"]
    assert not any("R1" in name for name in load_project(project).data_sets[1].record.columns)
    assert '"R4"' in run("inspect", project, "--data-set", "R9", status=2)


def test_a_split_export_follows_its_source_and_keeps_a_quiet_parts_silence(run, source, tmp_path):
    project = tmp_path / "parts.failcast"
    run("convert", source, "--split-by", "Component", "--output", project)
    rows = rows_until(8)
    sets = run("update", project, "--source", export(tmp_path / "new.csv", rows))["sets"]
    bugs = [row["Component"] for row in rows if row["Issue Type"] == "Bug"]
    found = {each["name"]: each["data"]["failures"] for each in sets}
    assert found == {f"Component {name}": bugs.count(name) for name in set(bugs)}
    installer = load_project(project).data_sets[1].record
    assert f"{installer.date_at(installer.duration):%Y-%m-%d %H:%M}" == rows[-1]["Created"]


def test_tandems_releases_each_keep_their_own_hours_and_defects(run):
    path = shared_path("data/files/tandem_releases.csv")
    sets = run("compare", path, "--models", "goel-okumoto")["sets"]
    found = {each["name"]: (each["data"]["failures"], each["data"]["duration"]) for each in sets}
    assert found == {"R1": (100, 10000), "R2": (120, 10272), "R3": (61, 5053), "R4": (42, 11305)}
    assert all(each["best"] and each["intensity"] for each in sets)
