"""Makes the page of an analysis, importing it only then."""

from importlib import import_module
from importlib.util import find_spec

from PySide6.QtWidgets import QWidget

from analysis.presentation.analyses.catalog import ANALYSES
from gui.state import AppState


def make_page(id: str, state: AppState) -> QWidget:
    """An analysis that needs more than the standard page has a module here, named by its id."""
    module = id if find_spec(f".{id}", __package__) else "page"
    page: QWidget = import_module(f".{module}", __package__).PAGE(state, ANALYSES[id])
    return page
