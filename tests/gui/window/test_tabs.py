import pytest
from PySide6.QtWidgets import QLabel

from analysis.project.project import Project
from gui.window import workspace
from gui.window.tabs import FIT, TABS, Tab
from tests.made_up_records import growing_times

LONG = Tab("Long data", lambda state: QLabel(), suits=lambda project: project.record.points > 50)


@pytest.fixture
def centre(qtbot, state, monkeypatch):
    monkeypatch.setattr(workspace, "TABS", (*TABS, LONG))
    centre = workspace.Workspace(state)
    qtbot.addWidget(centre)
    return centre


def test_a_special_tab_appears_when_it_suits_or_is_asked_for(centre, state):
    def offered():
        return centre.tabs.isTabVisible(len(TABS))

    state.open(Project(growing_times(60), models=()))
    assert offered()
    assert list(centre.pages) == [FIT]
    state.open(Project(growing_times(20), models=()))
    assert not offered()
    centre.tab_actions[-1].trigger()
    state.update(first=2)
    assert offered()
    assert centre.current is LONG
    state.open(Project(growing_times(20), models=()))
    assert not offered()
    assert centre.current is FIT
