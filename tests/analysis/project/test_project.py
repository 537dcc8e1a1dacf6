from dataclasses import replace

import pytest

from analysis.data.filters import ChangeUnit, Smooth, ToCounts, Transform
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.evaluation.settings import RankingSettings
from analysis.forecasting.settings import ForecastSettings, Target
from analysis.project.project import Project

PROJECT = Project(
    FailureRecord.from_gaps([1, 2, 3, 4, 5, 6], tail=2, unit="hours"),
    first=2,
    last=5,
    models=("geometric",),
    ranking=RankingSettings(estimation_end=4),
    forecast=ForecastSettings(horizon=10, target=Target("mtbf", 50), level=0.8),
)


def test_the_range_follows_the_filters_and_the_record_is_untouched():
    project = PROJECT.with_filters((Transform(b=10),))
    assert (project.selected.lengths.tolist(), project.selected.tail) == ([12, 13, 14, 15], 0)
    assert project.record.lengths.tolist() == [1, 2, 3, 4, 5, 6]
    assert replace(project, filters=()) == PROJECT


def test_other_settings_leave_the_selected_data_the_same_object():
    project = PROJECT.with_filters((Smooth(),))
    assert replace(project, ranking=RankingSettings(3)).selected is project.selected


def test_a_conversion_resets_point_numbers_and_models():
    project = PROJECT.with_filters((ToCounts(intervals=4),))
    assert (project.first, project.last, project.ranking.estimation_end) == (None, None, None)
    assert project.models is None
    assert project.forecast == PROJECT.forecast


def test_a_target_in_hours_is_not_taken_for_one_in_days():
    in_hours, in_days = PROJECT.forecast, PROJECT.with_filters((ChangeUnit("days"),)).forecast
    assert in_days.target.value == pytest.approx(in_hours.target.value / 24)
    assert in_days.horizon == pytest.approx(in_hours.horizon / 24)


def test_an_edit_keeps_as_much_of_the_range_as_fits():
    project = PROJECT.with_record(FailureRecord.from_gaps([1, 2, 3]))
    assert (project.first, project.last, project.edited) == (2, None, True)
    assert PROJECT.with_record(FailureRecord.from_gaps([])).selected.points == 0


def test_a_project_that_does_not_fit_its_data_cannot_be_made():
    with pytest.raises(InputError, match="range"):
        replace(PROJECT, last=7)
    with pytest.raises(InputError, match="Filter 1"):
        PROJECT.with_filters((Transform(b=-2),))
