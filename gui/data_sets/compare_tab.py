"""The view that compares a project's data sets."""

from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from analysis.presentation.data_sets import comparison_blocks, data_set_keys, same_age_blocks
from analysis.project.comparing import Comparison, Summary, as_compared, same_age, summarise_each
from analysis.project.project import Project
from gui.layouts import NO_MARGINS, column, row
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.widgets import Text, menu_button, run_reporting_errors

ALONE = "To compare releases or components, add files or split an export, from the Data menu."


class CompareTab(QWidget):
    """It works only while it is in sight, and only on the data sets that have changed."""

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._known: list[Summary] = []
        self._worker = state.jobs.worker("Comparing")
        self.view = BlocksView("Comparison")
        self.details = QCheckBox("Models and forecasts")
        hint = Text("Double-click a row to work on that data set.", "note")
        export = menu_button("Export", self.view.export_menu)
        bar = row(hint, self.details, export, grow=hint, margins=(8, 6, 8, 0))
        column(bar, self.view, on=self, grow=self.view, margins=NO_MARGINS)
        self.view.key_selected.connect(self.view.highlight)
        self.view.key_activated.connect(self._switch)
        self.details.toggled.connect(self._follow)
        self._worker.cancelled.connect(
            partial(self.view.show_text, "Cancelled. Open this view again.")
        )
        self._worker.crashed.connect(partial(self.view.show_text, "An error stopped this view."))
        state.project_changed.connect(self._follow)

    def showEvent(self, event: QEvent) -> None:
        run_reporting_errors(self._follow)

    def hideEvent(self, event: QEvent) -> None:
        self._worker.stop()

    def _follow(self) -> None:
        self._worker.stop()
        project = self._state.project
        if project is None or not self.isVisible():
            return
        releases = same_age(project)
        self.details.setVisible(releases is not None)
        if releases:
            self.view.show_blocks(same_age_blocks(project, releases))
        elif not project.others:
            self.view.show_text(ALONE)
        if project.others and (self.details.isChecked() or not releases):
            self._summarise(project, keep_view=releases is not None)

    def _summarise(self, project: Project, keep_view: bool) -> None:
        def show() -> None:
            self.view.show_blocks(comparison_blocks(Comparison.of(project, self._known)))

        wanted = as_compared(project)
        self._known = [each for each in self._known if each.data_set in wanted]
        known = [each.data_set for each in self._known]
        if missing := [each for each in wanted if each not in known]:
            if not keep_view:
                self.view.show_text("Comparing\u2026")
            self._worker.stream(partial(summarise_each, missing), self._known.append, show)
        else:
            show()

    def _switch(self, key: str) -> None:
        if project := self._state.project:
            self._state.choose_data_set(list(data_set_keys(project).values()).index(key))
