"""The standard page of an analysis: a control for each setting, and a tab for each view."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QTabBar

from analysis.presentation.analyses.catalog import Listing
from analysis.presentation.analyses.declaration import Findings
from analysis.presentation.blocks import Paragraph, Section, cautions
from analysis.presentation.scope import staleness_words
from analysis.progress import Progress
from analysis.project.project import Project
from gui.form_page import LivePage
from gui.state import AppState


class AnalysisPage(LivePage[Findings[Any]]):
    form_characters = 38

    def __init__(self, state: AppState, listing: Listing) -> None:
        super().__init__(state, f"Working out the {listing.title}")
        self.listing, self.analysis = listing, listing.load()
        self.controls.add_rows(self.form, *(each for each in self.analysis.settings if each.label))
        self.titles = QTabBar(drawBase=False)
        self.titles.setAccessibleName("View")
        for view in self.analysis.views:
            self.titles.addTab(view.title)
        self.titles.currentChanged.connect(self._follow_project)
        self.titles.currentChanged.connect(self.show_result)
        self.bar.addWidget(self.titles)
        self.add_export_button()

    @property
    def place(self) -> str:
        """The title of the view that is shown."""
        return self.titles.tabText(self.titles.currentIndex())

    @place.setter
    def place(self, title: str) -> None:
        titles = [view.title for view in self.analysis.views]
        self.titles.setCurrentIndex(titles.index(title) if title in titles else 0)

    def ready_sections(self) -> dict[str, Section | None]:
        project, section = self.state.project, None
        if project and self.result:
            section = Section(self.listing.title, self.analysis.blocks(project, self.result))
        return {self.listing.id: section}

    def inputs(self, project: Project) -> object:
        return self.analysis.inputs(project)

    def job(self, project: Project) -> Callable[[Progress], Findings[Any]]:
        return partial(self.analysis.run, project)

    def show_settings(self, project: Project) -> None:
        self.controls.follow(project, self.place)

    def show_result(self) -> None:
        if (project := self.state.project) and self.result:
            view = self.analysis.views[self.titles.currentIndex()]
            scope = Paragraph(self.analysis.scope(project), "note")
            blocks = view.describe(self.result) or [Paragraph(view.prompt)]
            self.view.show_blocks([scope, *cautions(staleness_words(project)), *blocks])


PAGE = AnalysisPage
