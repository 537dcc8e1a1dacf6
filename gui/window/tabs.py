"""Every tab of the window, in order, with what goes with it.

A page is imported and made when it is first shown, which keeps start-up quick.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QWidget

from analysis.presentation.analyses.catalog import ANALYSES
from analysis.project.project import Project
from gui.analyses.pages import make_page
from gui.state import AppState
from gui.window import docks


@dataclass(frozen=True)
class Tab:
    id: str
    """Saved in project files."""
    title: str
    make_page: Callable[[AppState], QWidget]
    panels: tuple[str, ...] = ()
    """A tab with panels also has the sliders."""
    report: str = "full"
    """The kind of report that Print offers."""
    suits: Callable[[Project], bool] = lambda project: False
    """Whether a special analysis gets its tab without being asked for."""


def _views(id: str, title: str, panels: tuple[str, ...]) -> Tab:
    def make_views(state: AppState) -> QWidget:
        from analysis.presentation.views import TAB_VIEWS
        from gui.window.view_tab import ViewTab

        return ViewTab(state, title, TAB_VIEWS[id])

    return Tab(id, title, make_views, panels, "ranking")


def _release(state: AppState) -> QWidget:
    from gui.release.tab import ReleaseTab

    return ReleaseTab(state)


def _simulation(state: AppState) -> QWidget:
    from gui.simulation.tab import SimulationTab

    return SimulationTab(state)


MAIN_TABS = (
    DATA := _views("data", "Data", ("Data",)),
    RANKING := _views("ranking", "Ranking", docks.ALL),
    DIAGNOSTICS := _views("diagnostics", "Diagnostics", ("Models",)),
    MODEL := _views("model", "Model", ("Models",)),
    RELEASE := Tab("release", "Release", _release, report="release"),
)
SPECIAL_TABS = (
    *(
        Tab(each.id, each.title, partial(make_page, each.id), suits=each.suits)
        for each in ANALYSES.values()
    ),
    SIMULATION := Tab("simulation", "Simulation", _simulation),
)
"""One of these at a time stands after the main tabs."""
TABS = (*MAIN_TABS, *SPECIAL_TABS)
TABS_BY_ID = {tab.id: tab for tab in TABS}
