from dataclasses import replace

import pytest

import failcast
from analysis.project.data_sets import project_of
from analysis.project.file import save_project
from tests.tracker import bugs_until, export, four_releases, rows_until


def test_releases_come_from_a_file_and_from_a_project(tmp_path):
    readings = failcast.read_data_sets(four_releases(tmp_path / "releases.csv"))
    failures = {name: each.record.failures for name, each in readings.items()}
    assert failures == {"R1": 54, "R2": 106, "R3": 156, "R4": 202}
    save_project(replace(project_of(readings.values()), last=5), path := tmp_path / "all.failcast")
    assert [r.record.points for r in failcast.read_data_sets(path).values()] == [5, 13, 12, 11]
    with pytest.raises(failcast.InputError, match="is a project"):
        failcast.read_data_sets(path, split_by="Week")


def test_an_export_is_split_with_no_failure_lost(tmp_path):
    path = export(tmp_path / "bugs.csv", rows_until(6))
    parts = failcast.read_data_sets(path, split_by="Severity")
    assert list(parts) == ["Severity Major", "Severity Minor"]
    assert sum(each.record.failures for each in parts.values()) == bugs_until(6)


def test_a_part_that_cannot_be_read_is_not_left_out_in_silence(tmp_path):
    (path := tmp_path / "log.csv").write_text("System,TBF\nA,3\nA,5\nA,4\nB,2\nB,-7\nB,9\n")
    with pytest.warns(UserWarning, match="System B"):
        assert list(failcast.read_data_sets(path, split_by="System")) == ["System A"]
