"""The Phases tab: starts are marked on the plot or typed, or one change is searched for."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtWidgets import QLineEdit

from analysis.errors import InputError
from analysis.models.catalog import MODELS
from analysis.phases.phases import nearest_start
from analysis.phases.prediction import PhaseFindings
from analysis.presentation.blocks import Paragraph, Section
from analysis.presentation.phases import marking_plot, phases_section, plot_blocks, table_blocks
from analysis.presentation.phrases import without_flags
from analysis.presentation.typed_times import times_text, typed_times
from analysis.progress import Progress
from analysis.project.phase_marks import project_phases, starts_in_range, with_starts
from analysis.project.project import Project
from gui.form_page import LivePage
from gui.state import AppState
from gui.widgets import Choice, Text, button, complain

_VIEWS = {"Plot": plot_blocks, "Each phase": table_blocks}
_HOW = (
    "Click the plot where a phase starts, such as at a new build. Drag a line to move it, or off "
    "the plot's side to remove it. With no marks, Failcast searches for one change."
)


class PhasesPage(LivePage[PhaseFindings]):
    part = "phases"
    form_characters = 36

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Fitting the phases")
        self.starts = QLineEdit(placeholderText="search for one")
        self.starts.setAccessibleName("Starts")
        self.model = Choice("Model")
        self.clear = button("Remove the marks", lambda: self._mark(()))
        self.shown = self.add_views(_VIEWS)
        self._lay_out_choices()
        self.starts.editingFinished.connect(self._type_starts)
        self.view.plot_clicked.connect(self._add_start)
        self.view.marker_dragged.connect(self.view.move_marker)
        self.view.marker_released.connect(self._drop_line)

    def ready_sections(self) -> dict[str, Section | None]:
        return {"phases": phases_section(self.result) if self.result else None}

    def inputs(self, project: Project) -> object:
        return super().inputs(project), project.forecast.horizon, project.forecast.level

    def show_settings(self, project: Project) -> None:
        starts, kind = starts_in_range(project), project.selected.kind
        self.starts.setText(times_text(starts, project.selected))
        self.starts.setCursorPosition(0)
        self.clear.setEnabled(bool(starts))
        suited = (m for m in MODELS.values() if m.is_poisson_process and kind in m.kinds)
        self.model.set_labels({each.id: each.name for each in suited})
        self.model.set_value(project.phases.model)

    def job(self, project: Project) -> Callable[[Progress], PhaseFindings]:
        return partial(project_phases, project)

    def show_waiting(self) -> None:
        self._show_marks(Paragraph(f"{self.worker.label}\u2026", "note"))

    def show_refusal(self, reason: str) -> None:
        self._show_marks(Paragraph(without_flags(reason), "caution"))

    def _show_marks(self, words: Paragraph) -> None:
        """Without a result the plot stays, since it is where the marks are made and mended."""
        if project := self.state.project:
            self.view.show_blocks([words, marking_plot(project.selected, starts_in_range(project))])

    def _mark(self, starts: Iterable[float]) -> None:
        if project := self.state.project:
            self.state.edit("Mark phases", with_starts(project, starts))

    def _add_start(self, time: float) -> None:
        if (project := self.state.project) and project.selected.points > 1:
            self._mark((*starts_in_range(project), nearest_start(project.selected, time)))

    def _drop_line(self, handle: str, time: float) -> None:
        if project := self.state.project:
            record = project.selected
            starts = [t for i, t in enumerate(starts_in_range(project)) if str(i) != handle]
            if 0 < time < record.duration and record.points > 1:
                starts.append(nearest_start(record, time))
            self._mark(starts)
            self.show_result()

    def _type_starts(self) -> None:
        if (project := self.state.project) and self.starts.isModified():
            try:
                self._mark(typed_times(self.starts.text(), project.selected))
            except InputError as error:
                complain(self.starts, str(error))
                self.show_settings(project)

    def _lay_out_choices(self) -> None:
        self.model.allow_narrow()
        self.add_row("Starts", self.starts, "Times or dates, with commas between them.")
        self.add_setting(
            "model", "Model", self.model, "Fitted to each phase. The search uses Goel-Okumoto."
        )
        self.form.addRow(self.clear)
        self.form.addRow(Text(_HOW, "note"))
