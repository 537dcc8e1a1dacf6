"""A page with choices on the left, and on the right what they give."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QScrollArea, QTabBar, QVBoxLayout, QWidget

from analysis.errors import InputError
from analysis.presentation.blocks import Paragraph
from analysis.presentation.phrases import without_flags
from analysis.progress import Progress
from analysis.project.project import Project
from gui.fields import button
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.widgets import menu_button, plain_tooltip, run_reporting_errors, show_message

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
        self.view = BlocksView()
        self.bar = QHBoxLayout()
        self._lay_out()
        state.project_changed.connect(self._follow_project)

    def add_row(self, label: str, field: QWidget, tooltip: str = "") -> None:
        if tooltip:
            field.setToolTip(plain_tooltip(tooltip))
        self.form.addRow(label, field)

    def add_export_button(self) -> None:
        self.bar.addWidget(menu_button("Export", self.view.export_menu))

    def change(self, **changes: Any) -> None:
        """Change fields of this page's part of the settings."""
        self.change_part(self.part, **changes)

    def change_part(self, part: str, **changes: Any) -> None:
        if project := self.state.project:
            name, *inner = part.split(".")
            try:
                settings = _changed(getattr(project, name), inner, changes)
            except InputError as error:
                self.show_settings(project)
                show_message(self, "Not changed", str(error))
            else:
                self.state.update(**{name: settings})

    def show_settings(self, project: Project) -> None:
        raise NotImplementedError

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
        self.side = QVBoxLayout(holder)
        self.form = QFormLayout()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.side.addLayout(self.form)
        self.side.addStretch()
        choices = QScrollArea(widgetResizable=True)
        choices.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        choices.setFrameShape(QScrollArea.Shape.NoFrame)
        choices.setWidget(holder)
        choices.setFixedWidth(self.fontMetrics().averageCharWidth() * self.form_characters)
        results = QVBoxLayout()
        results.addLayout(self.bar)
        results.addWidget(self.view, 1)
        both = QHBoxLayout(self)
        both.setContentsMargins(0, 4, 4, 4)
        both.addWidget(choices)
        both.addLayout(results, 1)


class LivePage(FormPage, Generic[Result]):
    """Its result follows the project, and is worked out only while the page can be seen."""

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
        """Also called when there is none."""
        raise NotImplementedError

    def show_waiting(self) -> None:
        self.view.show_text(f"{self.worker.label}\u2026")

    def show_refusal(self, reason: str) -> None:
        self.view.show_blocks([Paragraph(without_flags(reason), "caution")])

    def add_views(self, titles: Iterable[str]) -> QTabBar:
        """A choice of what `show_result` shows, beside the Export button."""
        views = QTabBar(drawBase=False)
        views.setAccessibleName("View")
        for title in titles:
            views.addTab(title)
        views.currentChanged.connect(self.show_result)
        self.bar.addWidget(views)
        self.bar.addStretch()
        self.add_export_button()
        return views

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


def _changed(settings: Any, path: Sequence[str], changes: dict[str, Any]) -> Any:
    if path:
        changes = {path[0]: _changed(getattr(settings, path[0]), path[1:], changes)}
    return replace(settings, **changes)
