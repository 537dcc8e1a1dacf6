"""A page with a form of settings on the left, and results on the right."""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QScrollArea, QWidget

from analysis.errors import InputError
from analysis.presentation.analyses.settings import changed_part
from analysis.presentation.blocks import Paragraph
from analysis.progress import Progress
from analysis.project.project import Project
from gui.controls import Controls
from gui.layouts import STRETCH, column, row
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.widgets import button, menu_button, run_reporting_errors, show_message

Result = TypeVar("Result")


class FormPage(QWidget):
    open_requested = Signal(Project)

    part: ClassVar[str]
    """The project's settings that this page edits, such as "simulation.paths"."""
    form_characters: ClassVar[int] = 42

    def __init__(self, state: AppState, activity: str) -> None:
        super().__init__()
        self.state = state
        self.worker = state.jobs.worker(activity)
        self.controls = Controls(state)
        self.view = BlocksView()
        self.bar = QHBoxLayout()
        self._lay_out()
        self.view.offer_taken.connect(state.take_offer)
        state.project_changed.connect(self._follow_project)

    @property
    def first_point(self) -> int:
        return (self.state.project.first if self.state.project else None) or 1

    def add_export_button(self) -> None:
        self.bar.addStretch()
        self.bar.addWidget(menu_button("Export", self.view.export_menu))

    def change(self, **changes: Any) -> None:
        """Change fields of this page's part of the settings."""
        if project := self.state.project:
            name = self.part.partition(".")[0]
            try:
                changed = changed_part(project, self.part, **changes)
            except InputError as error:
                self.show_settings(project)
                show_message(self, "Not changed", str(error))
            else:
                self.state.update(**{name: getattr(changed, name)})

    def show_settings(self, project: Project) -> None:
        self.controls.follow(project)

    def refresh(self) -> None:
        """Bring the results into line with the project."""
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        run_reporting_errors(self._follow_project)

    def _follow_project(self) -> None:
        self.setEnabled(self.state.project is not None)
        if self.state.project and self.isVisible():
            self.show_settings(self.state.project)
        self.refresh()

    def _lay_out(self) -> None:
        holder = QWidget()
        self.form = QFormLayout()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.side = column(self.form, STRETCH, on=holder)
        choices = QScrollArea(widgetResizable=True)
        choices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        choices.setFrameShape(QScrollArea.Shape.NoFrame)
        choices.setWidget(holder)
        choices.setFixedWidth(self.fontMetrics().averageCharWidth() * self.form_characters)
        results = column(self.bar, self.view, grow=self.view)
        row(choices, results, on=self, grow=results, margins=(0, 4, 4, 4))


class LivePage(FormPage, Generic[Result]):
    """Recomputes its result when the project changes, but only while it is visible."""

    def __init__(self, state: AppState, activity: str) -> None:
        super().__init__(state, activity)
        self.result: Result | None = None
        """Always for the present data and settings."""
        self._asked: object = None
        self._resume = button("Resume", self._start)
        self.bar.addWidget(self._resume)
        self._resume.hide()
        self.worker.cancelled.connect(partial(self._interrupted, f"{activity} was cancelled."))
        self.worker.crashed.connect(partial(self._interrupted, "An error stopped the work."))

    def inputs(self, project: Project) -> object:
        """All that the result depends on."""
        return project.selected, project.first, reduce(getattr, self.part.split("."), project)

    def job(self, project: Project) -> Callable[[Progress], Result]:
        raise NotImplementedError

    def show_result(self) -> None:
        """Shows `result`, which may be None."""
        raise NotImplementedError

    def show_waiting(self) -> None:
        self.view.show_text(f"{self.worker.label}\u2026")

    def show_refusal(self, reason: str) -> None:
        self.view.show_blocks([Paragraph(reason, "caution")])

    def refresh(self) -> None:
        project = self.state.project
        if project is not None and self.inputs(project) == self._asked:
            return
        self.worker.stop()
        self.result, self._asked = None, None
        self.show_result()
        if project is not None and self.isVisible():
            self._start()
        elif self.view.blocks:
            self.view.show_blocks(())

    def _start(self) -> None:
        if project := self.state.project:
            self._asked = self.inputs(project)
            self._resume.hide()
            self.show_waiting()
            self.worker.start(self.job(project), self._take, self.show_refusal)

    def _take(self, result: Result) -> None:
        self.result = result
        self.show_result()

    def _interrupted(self, reason: str) -> None:
        self.view.show_text(reason)
        self._resume.show()
