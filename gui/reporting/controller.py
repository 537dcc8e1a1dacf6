"""The File menu's Print and Export: choose, work the report out off the GUI thread, deliver it.

What makes and draws a report is imported when it is needed, so that the window opens sooner.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from analysis.errors import InputError
from analysis.evaluation.settings import FEWEST_POINTS
from analysis.presentation.blocks import Section
from analysis.presentation.report.choices import FORMS
from analysis.presentation.report.document import Report
from gui.state import AppState
from gui.views.export import ask_path
from gui.widgets import make_action, show_message

if TYPE_CHECKING:
    from gui.reporting.chooser import ReportChoices


class Reports(QObject):
    def __init__(
        self,
        state: AppState,
        window: QWidget,
        ready_sections: Callable[[], Mapping[str, Section | None]] = dict,
        suited_kind: Callable[[], str] = lambda: "full",
    ) -> None:
        """`ready_sections` gives the "study" and "segments" that the window has already made."""
        super().__init__(window)
        self._state, self._window, self._ready_sections = state, window, ready_sections
        self._suited_kind = suited_kind
        self._worker = state.jobs.worker("Preparing the report")
        self.print_action = make_action(self, "&Print…", self.print, QKeySequence.StandardKey.Print)
        self.export_action = make_action(self, "Export repor&t…", self.export, "Ctrl+Shift+P")
        self.print_action.setStatusTip("Preview the report, and print it")
        self.export_action.setStatusTip("Save the report as a PDF, a web page or a workbook")
        self.actions = [self.print_action, self.export_action]
        state.project_changed.connect(self._follow_project)
        self._follow_project()

    def print(self) -> None:
        from gui.reporting.dialogs import preview_report

        if choices := self._ask("Print", ["pdf"]):
            self._prepare(choices, partial(preview_report, self._window, paper=choices.paper))

    def export(self) -> None:
        from analysis.presentation.report.provenance import subject_of
        from gui.reporting.files import check_destination

        choices = self._ask("Export report", list(FORMS))
        project = self._state.project
        if choices is None or project is None:
            return
        kind = "" if choices.kind == "full" else f" {choices.kind}"
        name = f"{Path(subject_of(project)).stem}{kind} report"
        if (path := ask_path(self._window, name, choices.form)) is None:
            return
        try:
            check_destination(path, [project.source.path] if project.source else [])
        except InputError as error:
            self._refuse(str(error))
        else:
            self._prepare(choices, partial(self._save, path, choices.paper))

    def _ask(self, title: str, forms: Sequence[str]) -> "ReportChoices | None":
        from gui.reporting.chooser import ReportChooser

        project, kind = self._state.project, self._suited_kind()
        return ReportChooser(self._window, title, forms, project, kind).ask()

    def _prepare(self, choices: "ReportChoices", deliver: Callable[[Report], None]) -> None:
        from analysis.presentation.report.contents import make_report

        if context := self._state.context:
            ready = self._ready_sections()
            job = partial(
                make_report,
                context.project,
                choices.sections,
                seen=context,
                ready=ready,
                kind=choices.kind,
            )
            self._worker.start(job, deliver, self._refuse)

    def _save(self, path: Path, paper: str, report: Report) -> None:
        from gui.reporting.dialogs import save_report

        if save_report(self._window, report, path, paper):
            self._state.message.emit(f"Saved the report as {path}")

    def _refuse(self, reason: str) -> None:
        show_message(self._window, "No report was made", reason)

    def _follow_project(self) -> None:
        if self._worker.busy:
            self._worker.stop()
            self._refuse("The data or a setting changed while it was being made. Ask for it again.")
        project = self._state.project
        for action in self.actions:
            action.setEnabled(project is not None and project.selected.points >= FEWEST_POINTS)
