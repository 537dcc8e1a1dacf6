"""The Simulation tab and its three pages."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from analysis.presentation.blocks import Section
from analysis.project.project import Project
from gui.simulation.paths_page import PathsPage
from gui.simulation.segments_page import SegmentsPage
from gui.simulation.study_page import StudyPage
from gui.state import AppState

_LEAST_WIDTH = 590
_PLACES = ("paths", "study", "segments")


class SimulationTab(QTabWidget):
    open_requested = Signal(Project)
    """The user wants these data opened in place of the present ones."""

    def __init__(self, state: AppState) -> None:
        super().__init__(documentMode=True)
        self.setAccessibleName("Simulation")
        self.setMinimumWidth(_LEAST_WIDTH)
        self.paths = PathsPage(state)
        self.study = StudyPage(state)
        self.segments = SegmentsPage(state)
        pages = {"Paths": self.paths, "Validation study": self.study, "Segments": self.segments}
        for title, page in pages.items():
            self.addTab(page, title)
            page.open_requested.connect(self.open_requested)

    @property
    def place(self) -> str:
        return _PLACES[self.currentIndex()]

    @place.setter
    def place(self, place: str) -> None:
        self.setCurrentIndex(_PLACES.index(place) if place in _PLACES else 0)

    def ready_sections(self) -> dict[str, Section | None]:
        """None where there is no result for the present data and settings."""
        return {"study": self.study.section(), "segments": self.segments.section()}
