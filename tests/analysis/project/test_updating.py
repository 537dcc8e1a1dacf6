import pytest

from analysis.data.changes import Changes
from analysis.data.filters import KeepSeverities
from analysis.errors import InputError
from analysis.io.options import ReadOptions
from analysis.io.reading import read_file
from analysis.presentation.updates import update_paragraphs
from analysis.project import updating
from analysis.project.data_sets import with_added
from analysis.project.project import Project
from analysis.project.updating import update_project
from tests.tracker import bugs_until, export, rows_until


@pytest.fixture
def unforecast(monkeypatch):
    monkeypatch.setattr(updating, "with_snapshot", lambda project, *_, **__: project)


def opened(path, options=ReadOptions(), **settings):  # noqa: B008
    reading = read_file(path, options)
    return Project(reading.record, reading.source, **settings)


def said(update):
    return " ".join(each.text for each in update_paragraphs(update))


def test_new_removed_and_altered_failures_are_told_apart(tmp_path, unforecast):
    path = export(tmp_path / "bugs.csv", rows_until(6))
    project = opened(path, filters=(KeepSeverities(("Minor",)),), first=3)
    rows = rows_until(7)
    rows[3]["Issue Type"], rows[5]["Severity"] = "Story", "Trivial"
    export(path, rows)
    update = update_project(project)
    new = bugs_until(7) - bugs_until(6)
    assert update.reloads[0].changes == Changes(new, 1, 1)
    assert said(update).startswith(f"{new} new failures, 1 removed, 1 failure altered.")
    assert (update.project.filters, update.project.first) == (project.filters, 3)


def test_a_range_that_hides_the_new_rows_is_pointed_out(tmp_path, unforecast):
    project = opened(path := export(tmp_path / "bugs.csv", rows_until(6)), last=30)
    export(path, rows_until(7))
    assert "still ends at point 30" in said(update_project(project))


def test_a_typed_as_of_date_moves_on_unless_it_is_given_again(tmp_path, unforecast):
    path = export(tmp_path / "bugs.csv", rows_until(6))
    project = opened(path, ReadOptions(end="2025-04-13"))
    assert str(update_project(project).project.record.as_of) == "2025-04-13"
    export(path, rows_until(7))
    moved = update_project(project).project.record
    assert (moved.failures, str(moved.as_of)) == (bugs_until(7), rows_until(7)[-1]["Created"][:10])
    assert update_project(project, keep_end=True).project.record.failures == bugs_until(6)
    given = update_project(project, options=ReadOptions(end="2025-04-15")).project
    assert str(given.record.as_of) == "2025-04-15"
    export(path, rows_until(5))
    assert str(update_project(project).project.record.as_of) == "2025-04-13"


def test_a_typed_end_of_undated_times_gives_way_to_later_failures(tmp_path, unforecast):
    (path := tmp_path / "times.csv").write_text("TBF\n1\n2\n4\n")
    project = opened(path, ReadOptions(end="10"))
    for gap, duration in ((2, 10), (5, 12)):
        path.write_text(f"TBF\n1\n2\n4\n{gap}\n")
        assert update_project(project).project.record.duration == duration


def test_a_week_without_a_failure_counts_once_the_end_is_moved(tmp_path, unforecast):
    project = opened(export(tmp_path / "bugs.csv", rows_until(6)))
    assert "move the as-of date" in said(update_project(project))
    update = update_project(project, options=ReadOptions(end="2025-04-20"))
    assert update.project.record.duration == pytest.approx(49)
    assert said(update) == "No new failure, none removed, none altered. As of 2025-04-20."


def test_a_warning_that_is_new_with_this_export_is_pointed_out(tmp_path, unforecast):
    project, rows = opened(path := export(tmp_path / "bugs.csv", rows_until(6))), rows_until(7)
    rows[-1] |= {"Issue Type": "Bug", "Created": "2052-04-20 09:00"}
    export(path, rows)
    update = update_project(project)
    assert "2052-04-20 09:00" in said(update)
    export(path, rows[1:])
    assert "Check the year" not in said(update_project(update.project))


def test_a_file_that_is_not_the_old_one_grown_is_pointed_out(tmp_path, unforecast):
    (path := tmp_path / "log.csv").write_text("TBF\n3\n5\n4\n")
    project = opened(path)
    path.write_text("TBF\n30\n50\n40\n")
    assert "Most of the earlier data differ" in said(update_project(project))
    path.write_text("TBF\n3\n5\n")
    assert "less time than before" in said(update_project(project))


def test_data_of_another_form_are_refused_unless_asked_for(tmp_path, unforecast):
    (path := tmp_path / "log.csv").write_text("TBF (hours)\n3\n5\n4\n")
    project = opened(path)
    path.write_text("TBF (minutes)\n180\n300\n240\n600\n")
    with pytest.raises(InputError, match=r"in minutes, and the project holds .* in hours"):
        update_project(project)
    assert update_project(project, options=ReadOptions()).project.record.unit == "minutes"


def test_another_data_sets_missing_file_does_not_stop_the_update(tmp_path, unforecast):
    old, new = (export(tmp_path / name, rows_until(5)) for name in ("old.csv", "new.csv"))
    project = with_added(opened(old), [read_file(new)])
    old.unlink()
    export(new, rows_until(6))
    update = update_project(project)
    assert [each.record.points for each in update.project.data_sets] == [*map(bugs_until, (5, 6))]
    assert "old: Not updated." in said(update)


def test_the_first_update_keeps_the_earlier_forecast_though_only_time_has_passed(tmp_path):
    (path := tmp_path / "weeks.csv").write_text("interval_length,failures\n1,9\n1,5\n1,2\n")
    project = opened(path)
    path.write_text(path.read_text() + "1,0\n")
    assert [each.points for each in update_project(project).project.history] == [3, 4]
