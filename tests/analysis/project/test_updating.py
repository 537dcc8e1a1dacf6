from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.changes import Changes
from analysis.data.filters import KeepSeverities
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.forecasting.settings import ForecastSettings, Target
from analysis.io.options import ReadOptions
from analysis.io.reading import read_file
from analysis.presentation.data_sets import comparison_blocks
from analysis.presentation.history import brief_history, history_blocks, movement
from analysis.presentation.updates import update_paragraphs
from analysis.project import updating
from analysis.project.comparing import compare
from analysis.project.data_sets import joined, with_added
from analysis.project.file import load_project, save_project
from analysis.project.history import Figure, Snapshot
from analysis.project.project import Project
from analysis.project.snapshots import _basis, outcome_of, with_snapshot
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
    assert said(update) == f"{new} new failures, 1 removed, 1 failure altered."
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
    assert "(--end)" in said(update_project(project))
    update = update_project(project, options=ReadOptions(end="2025-04-20"))
    assert update.project.record.duration == pytest.approx(49)
    assert said(update) == "No new failure, none removed, none altered."


def test_a_warning_that_is_new_with_this_export_is_pointed_out(tmp_path, unforecast):
    project, rows = opened(path := export(tmp_path / "bugs.csv", rows_until(6))), rows_until(7)
    rows[-1] |= {"Issue Type": "Bug", "Created": "2052-04-20 09:00"}
    export(path, rows)
    update = update_project(project)
    assert "Check the year" in said(update)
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


def past(project, end, wait=None, **changes):
    """It expected one failure a day for ten days, give or take half."""
    curve = tuple(Figure(days, days / 2, 1.5 * days) for days in (0.0, 5.0, 10.0))
    snapshot = Snapshot(datetime(2025, 1, 1), 3, 3.0, "days", end, None, _basis(project), 0.9, None)
    snapshot = replace(snapshot, horizon=10.0, further_failures=curve, intensity=curve[1])
    if wait:
        changes |= {"target": Target("mtbf", 5.0), "time_to_target": Figure(wait, 1.0, None)}
    return replace(snapshot, **changes)


def test_a_past_forecast_is_held_against_the_failures_of_the_same_stretch():
    times = Project(FailureRecord.from_gaps([1, 1, 1, 2, 1, 1, 9], unit="days"))
    outcome = outcome_of(times, past(times, 3.0))
    assert (outcome.span, outcome.observed, outcome.forecast.value) == (10, 3, 10)
    assert not outcome.within_interval
    outcome = outcome_of(times, past(times, 12.0))
    assert (outcome.span, outcome.observed, outcome.forecast.low) == (4, 1, 2)
    assert outcome_of(times, past(times, 16.0)) is None
    assert outcome_of(times, past(times, 3.0, basis="other")) is None

    counts = Project(FailureRecord.from_counts([9, 5, 4, 7], 4.0, unit="days"))
    outcome = outcome_of(counts, past(counts, 4.0))
    assert (outcome.span, outcome.observed, outcome.forecast.value) == (8, 9, 8)
    assert outcome.within_interval
    assert outcome_of(counts, past(counts, 5.0)) is None


def test_a_past_forecast_is_placed_by_its_date_though_the_data_now_start_earlier():
    record = FailureRecord.from_counts([9, 5, 4, 7], unit="days")
    project = Project(replace(record, start=datetime(2025, 3, 1)))
    assert outcome_of(project, past(project, 1.0, end_date=datetime(2025, 3, 3))).observed == 11


def test_the_history_says_how_far_the_release_has_moved():
    project = Project(FailureRecord.from_gaps([1] * 20, unit="days"))
    history = (past(project, 6.0, 30.0), past(project, 13.0, 27.0), past(project, 20.0, 17.0))
    assert "4 days later" in movement(replace(project, history=history[:2]))
    project = replace(project, history=(*history, history[-1]))
    assert "3 days earlier" in movement(project)
    [plot] = [b for b in history_blocks(project) if "target will" in getattr(b, "title", "")]
    assert plot.series[0].y.tolist() == [36, 40, 37]


def test_the_history_gives_no_date_where_the_forecast_has_none_worth_following():
    project = Project(FailureRecord.from_gaps([1] * 20, unit="days"))
    first, last = past(project, 6.0, 30.0), past(project, 20.0, 17.0)
    flat = replace(first, end=13.0, time_to_target=Figure(None, None, None), no_growth=True)

    def told(*history):
        return movement(replace(project, history=history))

    assert "has no date: the data show no reliability growth" in told(first, flat)
    assert "it was expected in 30 days (1 to possibly never)" in told(first, flat)
    assert "still has no date" in told(flat, replace(flat, end=20.0))
    assert "in 17 days (1 to possibly never). At the update before, it had no" in told(flat, last)
    assert "has no date in sight" in told(first, past(project, 20.0, 900.0))
    blocks = history_blocks(replace(project, history=(first, flat, last)))
    [plot] = [b for b in blocks if "target will" in getattr(b, "title", "")]
    assert plot.series[0].y.tolist() == pytest.approx([36, float("nan"), 37], nan_ok=True)


def test_a_comparison_gives_no_date_to_a_steady_rate():
    asked = ForecastSettings(target=Target("intensity", 0.3))
    counts = {"steady": [5, 4, 6, 5] * 3, "falling": [30, 22, 17, 12, 9, 7, 5, 3, 3, 2, 1, 1]}
    data_sets = [
        Project(replace(FailureRecord.from_counts(each), name=name), None, models=("duane",))
        for name, each in counts.items()
    ]
    summaries = compare(joined([data_sets[0], replace(data_sets[1], forecast=asked)]))
    assert [each.forecast.no_growth for each in summaries] == [True, False]
    lead, table, _ = comparison_blocks(summaries)
    steady, falling = table.columns[-1].values
    assert (steady, falling[:3]) == ("no date: no clear growth", "in ")
    assert "falling fails least often" in lead.text
    assert "chance and bursts" in table.note


def test_the_first_update_keeps_the_earlier_forecast_though_only_time_has_passed(tmp_path):
    (path := tmp_path / "weeks.csv").write_text("interval_length,failures\n1,9\n1,5\n1,2\n")
    project = opened(path)
    path.write_text(path.read_text() + "1,0\n")
    assert [each.points for each in update_project(project).project.history] == [3, 4]


def test_a_report_says_when_the_last_recorded_forecast_is_not_todays(tmp_path):
    def warns(project):
        return "not today's forecast" in brief_history(project)[0].text

    project = with_snapshot(opened(export(tmp_path / "bugs.csv", rows_until(6))))
    save_project(project, tmp_path / "work.failcast")
    assert not warns(load_project(tmp_path / "work.failcast"))
    assert warns(replace(project, forecast=ForecastSettings(target=Target("mtbf", 4.0))))
    assert warns(replace(project, first=5))
