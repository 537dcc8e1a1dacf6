from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.days_off import DaysOff
from analysis.data.record import FailureRecord
from analysis.presentation.analyses.catalog import ANALYSES
from analysis.presentation.typed_times import times_text
from analysis.progress import no_progress
from analysis.project.phase_marks import starts_in_range, with_starts
from analysis.project.project import Project
from analysis.project.units import with_unit_converted

RECORD = FailureRecord.from_gaps([1.0] * 20, unit="days")
DATED = replace(RECORD, start=datetime(2025, 3, 1))


def test_a_range_moves_no_mark_and_hides_those_outside_it():
    project = replace(with_starts(Project(RECORD), [4, 10, 15]), first=5, last=15)
    assert starts_in_range(project) == (6,)
    assert with_starts(project, [2, 3]).phases.starts == (4, 6, 7, 15)


@pytest.mark.parametrize(
    ("old", "new", "starts"),
    [
        (RECORD, FailureRecord.from_gaps([1.0] * 30, unit="days"), (4, 10)),
        (RECORD, replace(RECORD, unit="hours"), ()),
        (DATED, replace(DATED, start=datetime(2025, 2, 27)), (6, 12)),
        (DATED, replace(DATED, start=datetime(2025, 3, 6), unit="hours"), (120,)),
    ],
)
def test_marks_keep_their_meaning_in_other_data_or_go(old, new, starts):
    assert with_starts(Project(old), [4, 10]).settings_for(new).phases.starts == starts


def test_marks_stay_on_their_dates_under_days_off_and_other_units():
    gaps = FailureRecord.from_gaps([0.7] * 60, unit="days")
    dates = [datetime(2026, 1, 14, 12), datetime(2026, 2, 2)]
    project = Project(replace(gaps, start=datetime(2026, 1, 5)))
    project = with_starts(project, map(project.selected.time_at, dates))
    for change in (
        lambda each: each.with_days_off(DaysOff.parse("sat,sun,2026-01-19..2026-01-21")),
        lambda each: with_unit_converted(each, "weeks"),
        lambda each: each.with_range_from(datetime(2026, 1, 8)),
        lambda each: with_unit_converted(each, "hours"),
        lambda each: each.with_days_off(DaysOff()),
    ):
        project = change(project)
        assert times_text(starts_in_range(project), project.selected) == (
            "2026-01-14 12:00:00, 2026-02-02"
        )
        found = ANALYSES["phases"].load().run(project, no_progress)
        assert [each.record.start for each in found.fits[1:]] == dates


def test_marks_of_undated_data_are_converted_with_the_unit():
    project = with_starts(Project(FailureRecord.from_gaps([12] * 9, unit="hours")), [48])
    assert with_unit_converted(project, "days").phases.starts == (2,)
