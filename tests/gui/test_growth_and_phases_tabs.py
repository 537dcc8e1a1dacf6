from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from analysis.data.record import FailureRecord
from analysis.presentation.analyses.catalog import ANALYSES
from analysis.project.file import load_project, save_project
from analysis.project.project import Project
from gui.views.paragraph_view import ParagraphView
from gui.views.plot_view import PlotView
from gui.window.tabs import TABS_BY_ID
from tests.gui.tab_pages import text
from tests.made_up_records import growing_times
from tests.pointing import position_in

# A new build after the 15th failure, at time 120, brings them on again.
TWO_BUILDS = FailureRecord.from_gaps([*range(1, 16), *(0.1 * gap for gap in range(1, 21))])


@pytest.fixture
def shown(window, settle):
    def shown(tab, record):
        window.state.open(Project(record, models=()))
        page = window.workspace.show_tab(TABS_BY_ID[tab])
        settle(window.state)
        return page

    return shown


def place(page, time):
    [plot] = page.view.views(PlotView)
    return plot.viewport(), position_in(plot, time, 10).toPoint()


def test_no_analysis_suits_ordinary_data():
    assert not [each.id for each in ANALYSES.values() if each.suits(Project(growing_times()))]


def test_failure_modes_bring_the_tab_and_a_typed_effectiveness_the_projection(
    window, shown, settle, qtbot, tmp_path
):
    modes = ("A", "BD1", "BD2", "BD1", "A", "BD3")
    record = replace(FailureRecord.from_gaps([3, 5, 12, 21, 29, 25]), columns={"mode": modes})
    assert ANALYSES["growth"].suits(Project(record))
    page = shown("growth", record)
    assert "no effectiveness" in text(page) and page.view.views(PlotView)[0].block.log_x
    qtbot.keyClicks(page.controls["effectiveness"], "0.7\r")
    settle(window.state)
    assert "3 delayed fixes" in text(page)
    save_project(window.state.project, tmp_path / "a.failcast")
    assert load_project(tmp_path / "a.failcast").growth.effectiveness == 0.7


def test_one_click_sets_the_range_to_the_phase_after_a_change(window, shown, settle):
    page = shown("phases", TWO_BUILDS)
    assert "at time 120, after failure 15" in text(page)
    page.view.views(ParagraphView)[1].linkActivated.emit("0")
    settle(window.state)
    assert window.state.project.first == 16 and "No change was found" in text(page)
    window.state.undo()
    assert window.state.project.first is None


def test_a_start_is_clicked_dragged_and_dragged_off(window, shown, settle, qtbot):
    page, left = shown("phases", TWO_BUILDS), Qt.MouseButton.LeftButton
    plot, at = place(page, 54)
    qtbot.mouseClick(plot, left, pos=at)
    settle(window.state)
    assert window.state.project.phases.starts == (55,) and page.controls["starts"].text() == "55"
    for start, end, starts in ((55, 104, (105,)), (105, -5, ())):
        plot, at = place(page, start)
        qtbot.mousePress(plot, left, pos=at)
        qtbot.mouseRelease(plot, left, pos=place(page, end)[1])
        settle(window.state)
        assert window.state.project.phases.starts == starts


def test_counts_keep_the_plot_to_mark_and_a_bad_start_changes_nothing(window, shown, settle, qtbot):
    page = shown("phases", FailureRecord.from_counts([20, 11, 6, 3, 25, 12, 7, 2]))
    assert "needs the time of each failure" in text(page) and "--" not in page.view.blocks[0].text
    assert page.view.views(PlotView)
    qtbot.keyClicks(page.controls["starts"], "4\r")
    settle(window.state)
    assert "fits better in 2 phases" in text(page)
    qtbot.keyClicks(page.controls["starts"], "0\r")
    assert window.state.project.phases.starts == (4,) and page.controls["starts"].text() == "4"
