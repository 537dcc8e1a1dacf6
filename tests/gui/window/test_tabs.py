"""The tabs, the menus, and coming back to where a project was left."""

from dataclasses import replace

from analysis.presentation.context import context_of
from analysis.presentation.views import TAB_VIEWS, VIEWS
from analysis.project.file import load_project, save_project
from analysis.project.project import Project
from analysis.workflow import analyse
from gui.window.tabs import DIAGNOSTICS, MAIN_TABS, RANKING, SPECIAL_TABS, TABS
from tests.gui.tab_pages import choose, in_sight, menu_items
from tests.made_up_records import growing_counts, growing_times


def tabs_in_sight(window):
    return [tab for tab in TABS if in_sight(window, tab)]


def test_each_special_analysis_is_one_step_away_and_takes_the_sixth_tab(ranked):
    assert tabs_in_sight(ranked) == list(MAIN_TABS)
    for tab, action in zip(SPECIAL_TABS, ranked.workspace.special_menu.actions(), strict=True):
        action.trigger()
        assert ranked.workspace.current is tab
        assert tabs_in_sight(ranked) == [*MAIN_TABS, tab] and len(MAIN_TABS) == 5
    ranked.state.open(Project(growing_times(20), models=()))
    assert ranked.workspace.current is RANKING
    assert tabs_in_sight(ranked) == list(MAIN_TABS)


def test_data_with_test_effort_bring_their_tab(window):
    record = replace(growing_counts(6), columns={"Hours": (5.0, 8.0, 2.0, 7.0, 4.0, 6.0)})
    window.state.open(Project(record, models=()))
    assert window.workspace.current is RANKING
    assert [tab.id for tab in tabs_in_sight(window)[5:]] == ["covariates"]


def test_the_merged_pages_hold_every_block_of_every_view():
    project = Project(growing_counts(), models=("goel-okumoto", "autoregressive"))
    results = analyse(project.selected, project.models).results
    contexts = [context_of(project, results, selected=id) for id in project.models]

    def titles(views):
        blocks = (block for view in views for each in contexts for block in view.describe(each))
        return {getattr(block, "title", None) or block.text for block in blocks}

    pages = [view for views in TAB_VIEWS.values() for view in views]
    assert titles(pages) == titles(VIEWS.values())
    assert len(pages) <= 13


def test_the_menus_stay_short(ranked):
    assert len(list(menu_items(ranked.menuBar()))) <= 46


def test_a_project_reopens_at_the_view_that_it_was_saved_at(ranked, tmp_path):
    choose(ranked.workspace.show_tab(DIAGNOSTICS).view_choice, "reliability")
    ranked.files.save_to(tmp_path / "p.failcast")
    saved = load_project(tmp_path / "p.failcast")
    assert saved.place == "diagnostics/reliability"
    ranked.state.open(replace(saved, place="diagnostics/from a later release"))
    assert ranked.workspace.place == "diagnostics/cumulative"
    ranked.state.open(saved)
    assert ranked.workspace.place == "diagnostics/reliability"


def test_looking_around_changes_nothing_and_is_remembered(window, tmp_path):
    path = tmp_path / "p.failcast"
    save_project(Project(growing_times(), models=()), path)
    window.files.open(path)
    choose(window.workspace.show_tab(DIAGNOSTICS).view_choice, "reliability")
    assert not window.files.unsaved and not window.state.history.canUndo()
    window.open_project(Project(growing_counts(), models=()))
    assert window.workspace.current is RANKING
    window.files.open(path)
    assert window.workspace.place == "diagnostics/reliability"
