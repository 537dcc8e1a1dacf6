from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.record import FailureRecord
from analysis.project.phase_marks import starts_in_range, with_starts
from analysis.project.project import Project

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
