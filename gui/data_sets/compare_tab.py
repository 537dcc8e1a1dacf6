"""The Compare tab."""

from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QWidget

from analysis.presentation.data_sets import comparison_blocks, data_set_key
from analysis.project.comparing import Summary, as_compared, summarise_each
from analysis.project.project import Project
from gui.layouts import NO_MARGINS, column, row
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.widgets import Text, menu_button, run_reporting_errors

ALONE = (
    "There is one data set. To compare releases or components, add files or split a tracker's "
    "export, from the Data sets menu."
)


class CompareTab(QWidget):
    """It works only while it is in sight, and only on the data sets that have changed."""

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._wanted: tuple[Project, ...] = ()
        self._known: list[Summary] = []
        self._worker = state.jobs.worker("Comparing")
        self.view = BlocksView("Comparison")
        hint = Text("Double-click a row to work on that data set.", "note")
        export = menu_button("Export", self.view.export_menu)
        bar = row(hint, export, grow=hint, margins=(8, 6, 8, 0))
        column(bar, self.view, on=self, grow=self.view, margins=NO_MARGINS)
        self.view.key_selected.connect(self.view.highlight)
        self.view.key_activated.connect(self._switch)
        self._worker.cancelled.connect(
            partial(self.view.show_text, "Cancelled. Open the tab again.")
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
        self._wanted = as_compared(project) if project.others else ()
        self._known = [each for each in self._known if each.data_set in self._wanted]
        known = [each.data_set for each in self._known]
        if missing := [each for each in self._wanted if each not in known]:
            self.view.show_text("Comparing\u2026")
            self._worker.stream(partial(summarise_each, missing), self._known.append, self._show)
        else:
            self._show()

    def _show(self) -> None:
        if not self._wanted or self._state.project is None:
            self.view.show_text(ALONE)
            return
        self._known.sort(key=lambda each: self._wanted.index(each.data_set))
        self.view.show_blocks(comparison_blocks(self._known))

    def _switch(self, key: str) -> None:
        keys = list(map(data_set_key, range(len(self._wanted))))
        self._state.choose_data_set(keys.index(key))
