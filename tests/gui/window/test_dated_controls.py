"""The sliders and plots of dated data show and take dates."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from analysis.data.record import FailureRecord
from analysis.presentation.blocks import Plot
from analysis.presentation.views import VIEWS
from analysis.project.project import Project
from gui.window.tabs import DATA

START = datetime(2026, 3, 2)
FAILURES = replace(FailureRecord.from_gaps([41 / 1440, 0.1, 2, 3, 5, 8], unit="days"), start=START)
WEEKS = replace(FailureRecord.from_counts([9, 7, 4, 2, 1], 7, unit="days"), start=START)


def test_the_end_point_is_typed_as_a_date_or_a_number(window, qtbot):
    window.state.open(Project(FAILURES, models=()))
    box = window.workspace.sliders.end
    for typed, point, shown in (("2026-03-13", 5, "2026-03-12"), ("2", 2, "2026-03-02")):
        type_in(qtbot, box, typed)
        assert (window.state.context.end_point, box.text()) == (point, shown)


def test_weekly_counts_are_plotted_against_their_weeks(window):
    window.state.open(Project(WEEKS, first=2, models=()))
    page = window.workspace.show_tab(DATA)
    plot = page.blocks.blocks[1]
    assert plot.x_calendar.text(plot.series[0].x[1]) == "2026-03-16"


def test_no_view_of_weekly_counts_has_an_axis_of_interval_numbers(state, settle):
    state.open(Project(WEEKS, models=("goel-okumoto", "duane")))
    settle(state)
    blocks = [block for view in VIEWS.values() for block in view.describe(state.context)]
    labels = [block.x_label for block in blocks if isinstance(block, Plot)]
    assert "Date" in labels
    assert [each for each in labels if each.startswith(("Interval", "Time"))] == []


def type_in(qtbot, box, text):
    box.selectAll()
    qtbot.keyClicks(box, text)
    qtbot.keyClick(box, Qt.Key.Key_Return)


def test_a_date_typed_as_the_start_of_the_range_starts_the_clock(window, qtbot):
    window.state.open(Project(FAILURES, models=()))
    box = window.workspace.sliders.first
    type_in(qtbot, box, "2026-03-03")
    record = window.state.project.selected
    assert (record.start, record.failures, box.text()) == (datetime(2026, 3, 3), 4, "2026-03-03")
    assert record.lengths[0] == pytest.approx(41 / 1440 + 2.1 - 1)
    for refused in ("2026-02-01", "2026-03-19"):
        type_in(qtbot, box, refused)
        assert window.state.project.selected is record and box.text() == "2026-03-03"
    box.stepBy(-1)
    assert (window.state.project.first, window.state.project.begins) == (2, None)
    assert box.text() == "2026-03-02"
