"""Dated data show and take dates in the data panel."""

from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.project.project import Project
from gui.editing.table_edits import set_end, write_date

START = datetime(2026, 3, 2)
FAILURES = replace(FailureRecord.from_gaps([41 / 1440, 0.1, 2, 3, 5, 8], unit="days"), start=START)
WEEKS = replace(FailureRecord.from_counts([9, 7, 4, 2, 1], 7, unit="days"), start=START)


def test_the_data_table_leads_with_the_date(window):
    window.state.open(Project(FAILURES, models=()))
    table = window.data.panel.table
    order = map(table.horizontalHeader().logicalIndex, range(table.records.columnCount()))
    assert [table.records.index(0, n).data() for n in order] == ["2026-03-02 00:41", "41 min"]
    table.records.setData(table.records.index(6, 1), "2026-04-01")
    assert window.state.project.record.duration == pytest.approx(30)


def test_a_typed_date_moves_one_failure_alone():
    moved = write_date(FAILURES, 2, "2026-03-03 12:00")
    assert moved.ends == pytest.approx([*FAILURES.ends[:2], 1.5, *FAILURES.ends[3:]])
    for text, why in (("2026-03-30", "between"), ("soon", "type a date")):
        with pytest.raises(InputError, match=why):
            write_date(FAILURES, 2, text)


def type_date(field, text):
    field.date.setText(text)
    field.date.editingFinished.emit()


def test_the_start_and_the_as_of_date_of_typed_data_are_edits(window):
    window.state.open(Project(FAILURES, models=()))
    panel = window.data.panel
    assert (panel.start.date.text(), panel.as_of.date.text()) == ("2026-03-02", "2026-03-20 03:05")
    type_date(panel.as_of, "2026-03-31")
    type_date(panel.start, "2026-03-01")
    record = window.state.project.record
    assert panel.as_of.date.text() == "2026-03-31"
    assert [*record.ends, record.duration] == pytest.approx([*(FAILURES.ends + 1), 31])
    assert set_end(FAILURES, "").tail == 0
    assert set_end(WEEKS, "2026-04-22").counts.tolist() == [9, 7, 4, 2, 1, 0, 0]
    for text, why in (("2026-03-19", "last points"), ("soon", "not a date")):
        with pytest.raises(InputError, match=why):
            set_end(FAILURES, text)
