"""Dated data show and take dates, and the plot keeps its height on a laptop's screen."""

from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.presentation.blocks import Plot
from analysis.presentation.views import VIEWS
from analysis.project.project import Project
from gui.editing.table_edits import set_tail, write_date
from gui.views.plot_view import PlotView
from gui.window.tabs import DATA, FIT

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


def test_the_end_of_observation_is_shown_and_typed_as_a_date(window):
    window.state.open(Project(FAILURES, models=()))
    field = window.data.panel.tail
    assert field.text() == "2026-03-20 03:05"
    field.setText("2026-03-31")
    field.editingFinished.emit()
    assert field.text() == "2026-03-31 23:59"
    assert window.state.project.record.duration == pytest.approx(30 - 1 / 1440)
    assert [set_tail(FAILURES, text).tail for text in ("2.5", "")] == [2.5, 0]
    for text, why in (("2026-03-19", "before the last failure"), ("soon", "as a date")):
        with pytest.raises(InputError, match=why):
            set_tail(FAILURES, text)


def test_the_end_point_is_typed_as_a_date_or_a_number(window, qtbot):
    window.state.open(Project(FAILURES, models=()))
    box = window.workspace.sliders.end
    for typed, point, shown in (("2026-03-13", 5, "2026-03-12"), ("2", 2, "2026-03-02")):
        box.selectAll()
        qtbot.keyClicks(box, typed)
        qtbot.keyClick(box, Qt.Key.Key_Return)
        assert (window.state.context.end_point, box.text()) == (point, shown)


def test_weekly_counts_are_plotted_against_their_weeks(window):
    window.state.open(Project(WEEKS, first=2, models=()))
    page = window.workspace.show_tab(DATA)
    page.view_choice.set_value("data-points")
    page.view_choice.activated.emit(1)
    (plot,) = page.blocks.blocks
    assert plot.x_calendar.text(plot.series[0].x[1]) == "2026-03-16"


def test_no_view_of_weekly_counts_has_an_axis_of_interval_numbers(state, settle):
    state.open(Project(WEEKS, models=("goel-okumoto", "duane")))
    settle(state)
    blocks = [block for view in VIEWS.values() for block in view.describe(state.context)]
    labels = [block.x_label for block in blocks if isinstance(block, Plot)]
    assert "Date" in labels
    assert [each for each in labels if each.startswith(("Interval", "Time"))] == []


def test_the_axes_are_320_pixels_high_on_a_screen_of_768(window, qtbot, settle):
    window.resize(1366, 736)
    window.state.open(Project(WEEKS, models=("goel-okumoto", "duane")))
    window.docks.reset()
    settle(window.state)
    (plot,) = window.workspace.show_tab(FIT).blocks.views(PlotView)
    qtbot.waitUntil(lambda: plot.chart.frame.height >= 320)
