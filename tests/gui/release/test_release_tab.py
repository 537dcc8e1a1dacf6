import re
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QToolTip

from analysis.data.record import FailureRecord
from analysis.project.project import Project
from analysis.project.readiness import judge
from analysis.project.snapshots import with_snapshot
from analysis.release.settings import Limit, ReleaseSettings, WhatIf
from gui.release.tab import ReleaseTab
from tests.backlog_export import PLAN, open_on, project_on
from tests.made_up_records import AWKWARD, growing_times

DAY = "2025-04-13"


@pytest.fixture
def tab(state, qtbot):
    tab = ReleaseTab(state)
    qtbot.addWidget(tab)
    tab.resize(1350, 600)
    tab.show()
    return tab


@pytest.fixture
def view(tab, state, settle, tmp_path):
    state.open(project_on(tmp_path, DAY, release=PLAN))
    settle(state)
    return tab.views["verdict"]


@pytest.fixture
def enter(qtbot, state, settle):
    def enter(field, text):
        field.selectAll()
        qtbot.keyClicks(field, text)
        qtbot.keyClick(field, Qt.Key.Key_Return)
        settle(state)

    return enter


def test_the_page_is_brief_and_makes_no_other_view(tab, view, state):
    assert f"1 June 2025: {judge(state.project).shown.chance:.0%} chance" in view.headline.text()
    assert view.criteria.rows[1].figures[0].text() == str(open_on(DAY, "Critical"))
    shown = [*view.findChildren(QLabel), *view.findChildren(QAbstractButton)]
    texts = [each.text() for each in shown if each.isVisible()]
    assert len(re.findall(r"[A-Za-z&]+", " ".join(texts))) <= 120
    assert not view.verticalScrollBar().isVisible()
    assert list(tab.views) == ["verdict"]


def test_criteria_are_edited_added_and_removed(view, state, settle, enter):
    grid, outlook = view.criteria, view.page.readiness.forecast.plan.outlook
    enter(grid.rows[0].most, "0")
    enter(grid.rows[2].within, "10")
    grid.rows[1].severities.items["Major"].setCheckState(Qt.CheckState.Checked)
    limits = (Limit(0), Limit(3, None, ("Critical", "Major")), Limit(20, "10 days"))
    assert state.project.release.limits == limits
    grid.rows[0].remove.click()
    grid.additions["intensity"].trigger()
    enter(grid.target.value, "14 per week")
    assert state.project.release.limits == limits[1:]
    assert state.project.forecast.target.value == pytest.approx(2)
    rate = view.page.readiness.shown.criteria[-1].now
    assert float(grid.target.figures[0].text()) == pytest.approx(7 * rate, rel=0.06)
    assert view.page.readiness.forecast.plan.outlook is outlook
    grid.target.remove.click()
    assert state.project.forecast.target is None
    state.undo()
    assert grid.target.value.text() == "14 per week"


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [("planned", "2025-04-01", "has passed"), ("days_off", "Fri", "own days off")],
)
def test_a_bad_entry_is_refused_with_its_cause(view, state, enter, field, text, cause):
    before = state.project
    enter(getattr(view, field), text)
    assert state.project is before and cause in QToolTip.text()
    assert getattr(view, field).text() != text


def test_a_what_if_is_marked_and_days_off_stop_the_clock(view, state, settle, enter):
    plain = view.page.readiness.shown.chance
    enter(view.days_off, "2025-04-14..2025-05-20, 2025-05-10..2025-06-01")
    paused = view.page.readiness.shown.criteria[0]
    assert paused.forecast.low == paused.forecast.high == open_on(DAY)
    assert view.headline.text().startswith("What if?")
    assert f"The forecast itself is {plain:.0%}." in view.caution.text()
    view.reset.click()
    assert state.project.release.what_if == WhatIf()


def test_the_pace_that_is_named_gives_80_percent(view, state, settle, enter):
    state.update(release=replace(PLAN, limits=(Limit(8),)))
    settle(state)
    pace = re.fullmatch(r"Fixing ([\d.]+). as fast would give 80%\.", view.pace.text())[1]
    assert view.page.readiness.shown.chance < 0.8
    enter(view.fixing, pace)
    assert view.page.readiness.shown.chance >= 0.8


def test_proposals_are_marked_and_become_the_users_own_when_kept(view, state, settle):
    state.open(Project(growing_times(), models=()))
    settle(state)
    assert "only proposals" in view.proposal.text() and state.project.release == ReleaseSettings()
    assert not (view.as_of.isVisible() or view.criteria.additions["open"].isEnabled())
    headline = view.headline.text()
    view.keep.click()
    settle(state)
    assert (view.headline.text(), view.proposal.isVisible()) == (headline, False)
    assert state.project.release.planned and len(state.project.release.limits) == 1


def test_no_figure_outlives_its_data_and_a_refused_criterion_can_be_removed(view, state, settle):
    counts = FailureRecord.from_counts([9, 7, 4, 3], unit="weeks")
    state.open(Project(counts, models=(), release=replace(PLAN, planned="2 weeks")))
    assert "%" not in view.headline.text() + view.criteria.rows[0].figures[2].text()
    settle(state)
    assert "when bugs were closed" in view.detail.text()
    for _ in range(2):
        view.criteria.rows[0].remove.click()
    settle(state)
    assert "ready in 2 weeks" in view.headline.text()


def test_awkward_data_get_a_verdict_or_its_cause(view, state, settle):
    for record in (*AWKWARD.values(), FailureRecord.from_gaps([])):
        state.open(Project(record, models=()))
        settle(state)
        assert "chance." in view.headline.text() or view.detail.text()


def test_the_tab_key_follows_the_reading_order(view):
    rows = view.criteria.rows
    wanted = [view.planned, view.criteria.add, rows[0].most, rows[2].within, rows[2].remove]
    wanted += [view.fixing, view.days_off, view.unfold]
    view.activateWindow()
    QApplication.processEvents()
    view.planned.setFocus()
    visited = []
    for _ in range(24):
        visited.append(view.window().focusWidget())
        view.window().focusNextChild()
    assert [each for each in dict.fromkeys(visited) if each in wanted] == wanted


def test_a_recorded_forecast_is_removed_and_comes_back_with_undo(tab, view, state, tmp_path):
    history = with_snapshot(project_on(tmp_path, "2025-04-06")).history
    state.open(with_snapshot(replace(state.project, history=history)))
    tab.place = "history"
    page, whole = tab.views["history"], state.project.history
    assert not page.remove_button.isEnabled()
    page.view.key_selected.emit("1")
    page.remove_button.click()
    assert state.project.history == whole[1:]
    state.undo()
    assert state.project.history == whole
