"""Every tab of the window, in order, with what goes with it.

A page is imported and made when it is first shown, which keeps start-up quick.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from analysis.covariates.columns import suits_covariates
from analysis.growth.projection import suits_growth
from analysis.modules.settings import suits_modules
from analysis.presentation import views
from analysis.project.project import Project
from gui.state import AppState
from gui.window import docks
from gui.window.view_tab import ViewTab


@dataclass(frozen=True)
class Tab:
    title: str
    make_page: Callable[[AppState], QWidget]
    panels: tuple[str, ...] = ("Data",)
    narrow_panels: tuple[str, ...] = ("Data",)
    """The panels in a window that has no room for all three."""
    sliders: bool = False
    report: str = "full"
    """The kind of report that Print offers."""
    suits: Callable[[Project], bool] | None = None
    """Hides the tab for other projects, until the View menu asks for it. Runs at every change."""


def _views(
    title: str, offered: Sequence[views.View], narrow: tuple[str, ...] = ("Models", "Ranking")
) -> Tab:
    def make_page(state: AppState) -> QWidget:
        return ViewTab(state, title, offered)

    return Tab(title, make_page, docks.ALL, narrow, sliders=True, report="ranking")


def _forecast(state: AppState) -> QWidget:
    from gui.forecast.tab import ForecastTab

    return ForecastTab(state)


def _history(state: AppState) -> QWidget:
    from gui.updates.history_tab import HistoryTab

    return HistoryTab(state)


def _compare(state: AppState) -> QWidget:
    from gui.data_sets.compare_tab import CompareTab

    return CompareTab(state)


def _growth(state: AppState) -> QWidget:
    from gui.growth_page import GrowthPage

    return GrowthPage(state)


def _phases(state: AppState) -> QWidget:
    from gui.phases_page import PhasesPage

    return PhasesPage(state)


def _covariates(state: AppState) -> QWidget:
    from gui.covariates.page import CovariatesPage

    return CovariatesPage(state)


def _modules(state: AppState) -> QWidget:
    from gui.modules_page import ModulesPage

    return ModulesPage(state)


def _simulation(state: AppState) -> QWidget:
    from gui.simulation.tab import SimulationTab

    return SimulationTab(state)


TABS = (
    DATA := _views("Data", views.DATA_VIEWS, ("Data",)),
    FIT := _views("Fit", views.FIT_VIEWS),
    PREDICTION := _views("Prediction quality", views.PREDICTION_VIEWS),
    MODEL := _views("Model details", views.MODEL_VIEWS),
    FORECAST := Tab("Forecast", _forecast, report="release"),
    HISTORY := Tab(
        "History", _history, narrow_panels=(), report="release", suits=lambda p: bool(p.history)
    ),
    COMPARE := Tab("Compare", _compare, (), (), suits=lambda project: bool(project.others)),
    GROWTH := Tab(
        "Crow-AMSAA", _growth, narrow_panels=(), suits=lambda p: suits_growth(p.selected, p.growth)
    ),
    PHASES := Tab("Phases", _phases, narrow_panels=(), suits=lambda p: bool(p.phases.starts)),
    COVARIATES := Tab(
        "Covariates", _covariates, narrow_panels=(), suits=lambda p: suits_covariates(p.selected)
    ),
    MODULES := Tab(
        "Modules", _modules, (), (), suits=lambda p: suits_modules(p.records, p.modules)
    ),
    SIMULATION := Tab("Simulation", _simulation, narrow_panels=()),
)
