"""Makes the page of an analysis, importing it only then."""

from PySide6.QtWidgets import QWidget

from gui.state import AppState


def make_page(id: str, state: AppState) -> QWidget:
    from gui.covariates.page import CovariatesPage
    from gui.growth_page import GrowthPage
    from gui.modules_page import ModulesPage
    from gui.phases_page import PhasesPage

    pages = GrowthPage, PhasesPage, CovariatesPage, ModulesPage
    return next(page for page in pages if page.part == id)(state)
