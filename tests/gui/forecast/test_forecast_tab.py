from dataclasses import replace
from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from analysis.data.filters import ChangeUnit
from analysis.forecasting.settings import Combination, Costs, Target
from analysis.presentation.blocks import Paragraph, Plot
from analysis.project.project import Project
from gui.forecast.tab import ForecastTab
from tests.shared_data import example

START = datetime(2024, 1, 1)
PROJECT = Project(example("ntds"), models=("goel-okumoto", "duane"))


@pytest.fixture
def tab(qtbot, state, settle):
    tab = ForecastTab(state)
    qtbot.addWidget(tab)
    state.open(PROJECT)
    tab.show()
    tab.choose("goel-okumoto")
    settle(state)
    return tab


@pytest.fixture
def type_into(qtbot, tab):
    def type_into(**texts):
        for name, text in texts.items():
            tab.form.fields[name].clear()
            qtbot.keyClicks(tab.form.fields[name], text)
            qtbot.keyClick(tab.form.fields[name], Qt.Key.Key_Return)

    return type_into


def shown(tab, kind):
    return [block for block in tab.results.blocks if isinstance(block, kind)]


def test_a_target_is_answered_and_can_be_undone(tab, state, settle, type_into):
    type_into(target="2000")
    assert state.project.forecast.target == Target("mtbf", 2000)
    assert not shown(tab, Plot), "the old answers must go at once"
    settle(state)
    assert "MTBF of 2,000" in shown(tab, Paragraph)[1].text
    tab.view.set_value("intensity")
    assert 1 / 2000 in [marker.value for marker in shown(tab, Plot)[0].markers]
    state.undo()
    assert tab.form.fields["target"].text() == ""


def test_another_kind_of_target_does_not_inherit_the_number(tab, state, type_into):
    type_into(target="2000")
    tab.form.target_kind.set_value("reliability")
    tab.form.target_kind.activated.emit(2)
    assert state.project.forecast.target is None
    type_into(target="99")
    assert (state.project.forecast.target, tab.form.fields["target"].text()) == (None, "")
    type_into(target="0.99")
    assert state.project.forecast.target == Target("reliability", 0.99)


def test_costs_count_once_all_three_are_typed(tab, state, type_into):
    type_into(testing_cost="2", fix_cost="10", horizon="50", level="90")
    assert (state.project.forecast.costs, tab.form.fields["level"].text()) == (None, "0.9")
    type_into(field_cost="900")
    assert state.project.forecast.costs == Costs(2, 10, 900)


def test_a_cancelled_forecast_can_be_run_again(tab, state, settle):
    tab.view.set_value("backtest")
    state.jobs.cancel()
    assert "cancelled" in shown(tab, Paragraph)[0].text
    tab.resume.click()
    settle(state)
    assert shown(tab, Plot)[0].title.startswith("Back-test of Goel-Okumoto")


def test_nothing_is_computed_out_of_sight_or_shown_stale(tab, state, settle):
    tab.hide()
    state.update(last=26)
    settle(state)
    assert tab.context.record.points == 34
    tab.show()
    assert not shown(tab, Plot)
    settle(state)
    assert tab.context.answers.remaining.value == pytest.approx(33.994 - 26, rel=1e-3)
    forecast = tab.context.forecast
    state.update_ranking(estimation_end=20)
    settle(state)
    assert tab.context.forecast is forecast and tab.context.ranking.estimation_end == 20


def test_too_few_points_are_explained(tab, state, settle):
    state.open(replace(PROJECT, last=2))
    settle(state)
    assert "Too few points" in shown(tab, Paragraph)[0].text


def test_a_combination_is_made_ranked_edited_and_removed(tab, state, settle):
    dialog = tab.combinations.edit()
    dialog.name.setText("<b>Mine</b>")
    assert not dialog.ok.isEnabled()
    for name in ("Geometric", "Duane"):
        item = dialog.models.findItems(name, Qt.MatchFlag.MatchExactly)[0]
        item.setCheckState(Qt.CheckState.Checked)
    dialog.weights["Duane"].setValue(3)
    dialog.ok.click()
    settle(state)
    mine = Combination("<b>Mine</b>", "fixed", ("geometric", "duane"), (1, 3))
    assert state.project.forecast.combinations == (mine,)
    assert mine.id in [row.result.id for row in state.context.ranking.ranked]
    assert tab.context.model.ensemble.weights[:, -1] == pytest.approx([0.25, 0.75])

    dialog = tab.combinations.edit(mine)
    assert dialog.combination() == mine
    dialog.name.setText("elc")
    assert "another name" in dialog.problem.text()
    dialog.reject()

    tab.combinations.exchange(mine, None)
    settle(state)
    assert (state.project.models, tab.model.value()) == (PROJECT.models, "auto")


def test_the_summary_is_brief_and_plots_the_target(tab, state, settle, type_into):
    type_into(target="200")
    tab.choose("auto")
    settle(state)
    assert sum(len(each.text.split()) for each in shown(tab, Paragraph)) < 120
    assert "Target: an MTBF of 200 time units" in [
        marker.label for marker in shown(tab, Plot)[0].markers
    ]


def test_questions_stay_as_typed_through_new_data_and_another_unit(tab, state, type_into):
    # 849 days from this start end with 2026-04-28.
    state.open(replace(PROJECT, record=replace(PROJECT.record, unit="days", start=START)))
    type_into(horizon="2026-05-28", target="2 per week", mission_time="3")
    assert tab.form.target_kind.value() == "intensity"
    assert state.project.forecast.horizon == 30
    for refused in ("2026-04-01", "2026-13-45"):
        type_into(horizon=refused)
    state.edit("Add time", state.project.with_record(replace(state.project.record, tail=16)))
    state.edit("Convert", state.project.with_filters((ChangeUnit("weeks"),)))
    texts = [tab.form.fields[name].text() for name in ("horizon", "target", "mission_time")]
    assert texts == ["2026-05-28", "2 per week", "3 days"]
    asked = state.project.forecast
    assert (asked.horizon, asked.target.value, asked.mission_time) == pytest.approx((2, 2, 3 / 7))
