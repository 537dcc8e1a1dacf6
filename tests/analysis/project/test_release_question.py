from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.clock import last_day
from analysis.data.days_off import DaysOff
from analysis.data.filters import ChangeUnit, KeepSeverities
from analysis.data.record import FailureRecord
from analysis.data.severity import severity_totals
from analysis.errors import InputError
from analysis.io.reading import read_file
from analysis.presentation.scope import scope_words
from analysis.project.data_sets import earlier_releases, joined
from analysis.project.project import Project
from analysis.project.readiness import checked, judge
from analysis.project.units import with_unit_converted, with_unit_named
from analysis.release.settings import Limit, ReleaseSettings
from tests.backlog_export import PLAN, project_on
from tests.made_up_records import growing_times


def asking(project, planned, within):
    return replace(project, release=checked(ReleaseSettings(planned, (Limit(2, within),)), project))


def figures(project):
    [result] = judge(project).shown.criteria
    return pytest.approx((result.now, result.chance), abs=0.01)


@pytest.mark.parametrize("days_off", ["", "sat,sun"])
@pytest.mark.parametrize("planned", ["2025-06-01", "49", "7w"])
def test_a_converted_unit_changes_neither_the_day_nor_the_answer(tmp_path, planned, days_off):
    project = project_on(tmp_path, "2025-04-13", days_off=DaysOff.parse(days_off))
    project = asking(project, planned, "3")
    for unit in ("hours", "weeks"):
        converted = with_unit_converted(project, unit)
        assert str(last_day(judge(converted).on)) == "2025-06-01"
        assert figures(converted).expected == figures(project)


def test_plain_numbers_keep_their_meaning_when_data_without_a_unit_get_one():
    project = asking(Project(replace(growing_times(), unit=None)), "120", "60")
    named = with_unit_converted(with_unit_named(project, "minutes"), "hours")
    scaled = project.with_filters((ChangeUnit("hours", 60.0),))
    assert (named.release.planned, scaled.release.planned) == ("120 minutes", "2 hours")
    assert figures(named).expected == figures(scaled)
    assert figures(project).expected == figures(scaled)


def test_a_target_that_has_lost_its_meaning_is_not_dropped_in_silence(tmp_path):
    project = project_on(tmp_path, "2025-04-13", release=PLAN)
    asked = replace(project.asked, target_kind="intensity", target="2 per shift")
    with pytest.raises(InputError, match="2 per shift"):
        judge(replace(project, question=asked))


def test_a_limit_on_a_severity_that_a_filter_leaves_out_is_refused(tmp_path):
    project = project_on(tmp_path, "2025-04-13")
    kept, dropped, *_ = severity_totals(project.record)
    limits = ReleaseSettings("2025-06-01", (Limit(0, None, (kept, dropped)),))
    with pytest.raises(InputError, match=f"{dropped}, which a filter leaves out"):
        judge(replace(project.with_filters((KeepSeverities((kept,)),)), release=limits))


def test_earlier_releases_begin_at_the_same_age_as_the_range():
    def release(name, start):
        return replace(FailureRecord.from_gaps([2] * 30, unit="days", name=name), start=start)

    older = Project(release("1", datetime(2025, 1, 1)), is_earlier=True)
    project = joined([older, Project(release("2", datetime(2025, 6, 1)))], 1)
    assert earlier_releases(project)[0].start == datetime(2025, 1, 1)
    [earlier] = earlier_releases(project.with_range_from(datetime(2025, 6, 12)))
    assert (earlier.start, earlier.failures) == (datetime(2025, 1, 12), 25)


def test_a_typed_start_date_is_part_of_the_scope(tmp_path):
    options = replace(project_on(tmp_path, "2025-04-13").source.options, start="2025-03-17")
    reading = read_file(next(tmp_path.glob("*.csv")), options)
    assert "from 2025-03-17" in scope_words(Project(reading.record, reading.source))
