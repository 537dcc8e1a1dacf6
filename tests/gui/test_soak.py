"""Hundreds of random actions. Set FAILCAST_SOAK_SEED for another sequence.

pytest-qt fails the test on any exception in the event loop, where workers' exceptions go too.
"""

import gc
import os
import sys
import threading
from dataclasses import fields, is_dataclass

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication, QWidget

from analysis.data.record import FailureRecord
from analysis.evaluation.result import ModelResult
from analysis.presentation.blocks import Paragraph
from analysis.presentation.context import context_of
from analysis.presentation.forecast.context import forecast_context
from analysis.presentation.ranking import ranking_table
from analysis.presentation.release.page import verdict_page
from analysis.project.project import Project
from analysis.workflow import analyse
from gui.project_files import prompts
from gui.project_files.controller import recovery_folder
from gui.release.tab import VIEWS as RELEASE_VIEWS
from gui.views.blocks_view import BlocksView
from gui.window.tabs import RANKING, RELEASE, SIMULATION, TABS_BY_ID
from tests.gui.random_user import FEW_MODELS, HABITS, RandomUser
from tests.made_up_records import growing_times

SEED = os.environ.get("FAILCAST_SOAK_SEED", "1")
ROUNDS, ACTIONS, BETWEEN_WAITS = 4, 100, 10


def plain(value):
    """Blocks as values that can be compared, to six digits."""
    if is_dataclass(value):
        return [plain(getattr(value, field.name)) for field in fields(value)]
    if isinstance(value, tuple | list | np.ndarray):
        return [plain(item) for item in value]
    return f"{value:.6g}" if isinstance(value, float) else value


def check_nothing_is_stale(window):
    """Holds at every moment, however many jobs are under way."""
    state, project = window.state, window.state.project
    for result in state.results:
        assert result.record is project.selected
        assert result.id in state.model_ids
        assert result.fit is None or result.fit.settings == project.fitting
    if project is not None:
        assert window.data.panel.table.records.record in (project.record, project.filtered)
    if window.ranking.isVisible():
        assert set(window.ranking.table.block.row_keys) == {each.id for each in state.results}
    if (tab := release_view(window, "details")) and shows_numbers(tab.results):
        assert tab.context.record is project.selected
        assert tab.context.forecast.fitting == project.fitting
        assert tab.context.questions.settings == project.forecast


def release_view(window, place):
    """If it is in sight."""
    page = window.workspace.pages.get(RELEASE)
    return page.views[place] if page and page.isVisible() and page.place == place else None


def shows_numbers(view):
    return not all(isinstance(block, Paragraph) for block in view.blocks)


def compare_with_a_fresh_analysis(window):
    """Whether there was anything on screen to compare."""
    state, project, workspace = window.state, window.state.project, window.workspace
    if project is None or not state.results or not state.complete:
        return False
    if (tab := release_view(window, "verdict")) and tab.page:
        assert plain(tab.page.headline) == plain(verdict_page(project).headline)
        return True
    if (tab := release_view(window, "details")) and shows_numbers(tab.results):
        shown = tab.context
        fresh = forecast_context(project, models=(shown.model.id,))
        if shown.answers is not None:
            assert plain(shown.answers.failures) == plain(fresh.answers.failures)
        return True
    if not workspace.current.panels:
        return False
    tab, own = workspace.pages[workspace.current], project.forecast.combinations
    results = analyse(project.selected, state.model_ids, project.fitting, own).results
    results = sorted(results, key=lambda result: state.model_ids.index(result.id))
    context = context_of(project, results, state.added, state.selected)
    if window.ranking.isVisible():
        assert plain(window.ranking.table.block) == plain(ranking_table(context))
    if shows_numbers(tab.blocks):
        assert plain(tab.blocks.blocks) == plain(tab.view.describe(context))
    return True


def census(user, settle):
    """What is alive once the window is back in one fixed state."""
    window = user.window
    window.workspace.show_tab(RANKING)
    window.open_project(Project(growing_times(), models=FEW_MODELS))
    settle(window.state)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    alive = gc.get_objects()
    # Each page keeps the plots and tables that it showed last, however many those were.
    shown = [each for view in window.findChildren(BlocksView) for each in view.views(QWidget)]
    in_use = sum(1 + len(each.findChildren(QObject)) for each in shown)
    return {
        "projects": sum(type(each) is Project for each in alive),
        "records": sum(type(each) is FailureRecord for each in alive),
        "results": sum(type(each) is ModelResult for each in alive),
        "qt objects": len(window.findChildren(QObject)) - in_use,
        "blocks": sys.getallocatedblocks(),
    }


def test_random_use_gives_no_exception_stale_result_or_growing_memory(
    window, settle, tmp_path, monkeypatch
):
    monkeypatch.setattr(prompts, "tell", lambda *_: None)
    user, counts, compared = RandomUser(window, tmp_path), [], 0
    # Pages are made when first shown, which is no leak.
    for place in (*TABS_BY_ID, *(f"release/{view}" for view in RELEASE_VIEWS)):
        window.workspace.go_to(place)
    for step in range(1, ROUNDS * ACTIONS + 1):
        user.act(f"{SEED}/{step}")
        check_nothing_is_stale(window)
        if step % BETWEEN_WAITS == 0:
            settle(window.state)
            user.dismiss_dialogs()
            check_nothing_is_stale(window)
            compared += compare_with_a_fresh_analysis(window)
        if step % ACTIONS == 0:
            counts.append(census(user, settle))
    assert len(set(user.done)) >= len(HABITS) - 2
    assert compared >= 10
    # Hidden tabs and small caches keep their last result, so the counts wander a little.
    allowed = {"projects": 5, "records": 15, "results": 60, "qt objects": 400, "blocks": 20_000}
    for name, allowance in allowed.items():
        assert counts[-1][name] - counts[0][name] <= allowance, counts


@pytest.mark.parametrize("tab", [RANKING, RELEASE, SIMULATION])
def test_closing_during_a_run_leaves_nothing_behind(window, qtbot, tab):
    threads = set(threading.enumerate())
    window.open_project(Project(growing_times(3000)))
    window.state.update(first=2)
    window.workspace.show_tab(tab)
    qtbot.wait(50)
    assert window.state.jobs.busy
    results = window.state.results
    assert window.close()
    qtbot.wait(50)
    assert set(threading.enumerate()) <= threads
    assert window.state.results == results
    assert not list(recovery_folder().glob("*"))
