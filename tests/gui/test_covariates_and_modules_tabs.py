from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from analysis.io import examples
from analysis.io.splitting import data_sets_in_files
from analysis.presentation.analyses.catalog import ANALYSES
from analysis.presentation.report.contents import make_report
from analysis.project.data_sets import project_of
from analysis.project.file import load_project, save_project
from analysis.project.project import Project
from cli.output import render_text
from gui.window.tabs import TABS_BY_ID
from resources import RESOURCES
from tests.gui.tab_pages import text
from tests.made_up_records import growing_times

EXAMPLES = RESOURCES / "examples"


@pytest.fixture
def covariates(window, settle):
    [example] = [each for each in examples.EXAMPLES if "simulated" in each.title]
    project = Project(example.read().record, models=())
    window.state.open(replace(project, covariates=replace(project.covariates, hazards=("logit",))))
    assert ANALYSES["covariates"].suits(project)
    page = window.workspace.show_tab(TABS_BY_ID["covariates"])
    settle(window.state)
    return page


def test_both_say_why_they_do_not_suit(window, settle):
    window.state.open(Project(growing_times(), models=()))
    for tab, reason in (
        (TABS_BY_ID["covariates"], "counted in intervals"),
        (TABS_BY_ID["modules"], "static metrics"),
    ):
        page = window.workspace.show_tab(tab)
        settle(window.state)
        assert reason in text(page)


def test_choosing_covariates_and_the_ranking(covariates, window, settle):
    assert "uses test hours and new test cases, and not meetings" in text(covariates)
    covariates.controls["use"].items["test hours"].setCheckState(Qt.CheckState.Unchecked)
    covariates.controls["rank_by"].set_value("holdout")
    covariates.controls["rank_by"].activated.emit(1)
    covariates.place = "Models"
    settle(window.state)
    assert "without the last 6 intervals" in text(covariates)
    assert "test hours" not in text(covariates)


def test_a_plan_and_a_budget_are_typed_and_saved(covariates, window, settle, qtbot, tmp_path):
    selection = covariates.result.selection
    covariates.place = "Plan"
    covariates.add.click()
    covariates.plan.item(0, 0).setText("200")
    covariates.add.click()
    covariates.plan.item(1, 0).setText("lots")
    settle(window.state)
    assert covariates.plan.item(1, 0).text() == "200"
    assert "2 planned intervals" in text(covariates) and "test hours = 200" in text(covariates)
    covariates.place = "Budget"
    qtbot.keyClicks(covariates.controls["budget"], "60\r")
    covariates.prices.item(1, 0).setText("4")
    covariates.prices.item(0, 1).setText("40")
    settle(window.state)
    assert "best spent on test hours = 40 and new test cases = 5" in text(covariates)
    assert covariates.result.selection is selection
    save_project(window.state.project, tmp_path / "a.failcast")
    assert load_project(tmp_path / "a.failcast").covariates == window.state.project.covariates


def test_modules_belong_to_the_whole_project(window, settle, tmp_path):
    entries = data_sets_in_files([EXAMPLES / "modules.csv"])
    window.state.open(replace(project_of(each.reading for each in entries[:5]), models=()))
    page = window.workspace.show_tab(TABS_BY_ID["modules"])
    page.read_file(EXAMPLES / "module-metrics.csv")
    settle(window.state)
    page.controls["left_out"].items["editor"].setCheckState(Qt.CheckState.Checked)
    settle(window.state)
    assert "The riskiest module is network" in text(page) and "in all 4 modules" in text(page)
    result, settings = page.result, window.state.project.modules
    window.data_sets.chooser.activated.emit(2)
    assert window.state.project.name == "storage"
    assert page.result is result
    window.data_sets.remove()
    save_project(window.state.project, tmp_path / "a.failcast")
    saved = load_project(tmp_path / "a.failcast")
    assert saved.modules == settings
    report = make_report(replace(saved, models=()), ["modules"])
    assert "in all 3 modules" in " ".join(render_text(report.sections).split())
