"""The recorded forecasts, with a way to record one and to remove one."""

from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from analysis.presentation.blocks import Paragraph
from analysis.presentation.release.history import history_blocks
from analysis.presentation.scope import scope_words
from analysis.project.snapshots import with_snapshot, without_snapshot
from gui.layouts import NO_MARGINS, STRETCH, column, row
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.widgets import button, menu_button, run_reporting_errors


class HistoryView(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state, self._selected = state, 0
        self._worker = state.jobs.worker("Recording the forecast")
        self.view = BlocksView("History", plots_across=2)
        self.record_button = button(
            "Record the forecast now",
            self._record,
            "For typed data, or after a change of criteria.",
        )
        self.remove_button = button(
            "Remove the selected forecast", self._remove, "Such as one made from a bad export."
        )
        export = menu_button("Export", self.view.export_menu)
        bar = row(self.record_button, self.remove_button, STRETCH, export, margins=(8, 6, 8, 0))
        column(bar, self.view, on=self, grow=self.view, margins=NO_MARGINS)
        self.view.key_selected.connect(self._select)
        state.project_changed.connect(self._worker.stop)
        state.project_changed.connect(self._follow)

    def showEvent(self, event: QEvent) -> None:
        run_reporting_errors(self._follow)

    def _follow(self) -> None:
        if (project := self._state.project) and self.isVisible():
            self._select("0")
            self.view.show_blocks(
                (Paragraph(scope_words(project), "note"), *history_blocks(project))
            )
            self.record_button.setEnabled(project.selected.points > 0)

    def _select(self, number: str) -> None:
        self._selected = int(number)
        self.view.highlight(number)
        self.remove_button.setEnabled(self._selected > 0)

    def _record(self) -> None:
        if project := self._state.project:
            take = partial(self._state.edit, "Record the forecast")
            self._worker.start(partial(with_snapshot, project), take)

    def _remove(self) -> None:
        if project := self._state.project:
            self._state.edit("Remove a forecast", without_snapshot(project, self._selected))
