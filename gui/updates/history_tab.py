"""The History tab."""

from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from analysis.presentation.history import history_blocks
from analysis.project.project import Project
from analysis.project.snapshots import with_snapshot
from gui.layouts import NO_MARGINS, STRETCH, column, row
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.widgets import button, menu_button, run_reporting_errors


class HistoryTab(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._worker = state.jobs.worker("Recording the forecast")
        self.view = BlocksView("History")
        self.record_button = button("Record the forecast now", self._record)
        self.record_button.setToolTip("For data that you type in, or after a change of target.")
        export = menu_button("Export", self.view.export_menu)
        bar = row(self.record_button, STRETCH, export, margins=(8, 6, 8, 0))
        column(bar, self.view, on=self, grow=self.view, margins=NO_MARGINS)
        state.project_changed.connect(self._worker.stop)
        state.project_changed.connect(self._follow)

    def showEvent(self, event: QEvent) -> None:
        run_reporting_errors(self._follow)

    def _follow(self) -> None:
        if (project := self._state.project) and self.isVisible():
            self.view.show_blocks(history_blocks(project))
            self.record_button.setEnabled(project.selected.points > 0)

    def _record(self) -> None:
        if project := self._state.project:
            self._worker.start(partial(with_snapshot, project), self._take)

    def _take(self, project: Project) -> None:
        self._state.edit("Record the forecast", project)
