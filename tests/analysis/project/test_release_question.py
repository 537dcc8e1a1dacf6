from dataclasses import replace

import pytest

from analysis.data.days_off import DaysOff
from analysis.data.filters import ChangeUnit
from analysis.errors import InputError
from analysis.project.project import Project
from analysis.project.readiness import checked, judge, last_day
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
