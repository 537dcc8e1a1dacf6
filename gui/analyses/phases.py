"""The page of phases, whose starts can also be marked on the plot."""

from collections.abc import Iterable

from analysis.phases.phases import nearest_start
from analysis.presentation.analyses.catalog import Listing
from analysis.presentation.analyses.phases.views import marking_plot
from analysis.presentation.blocks import Paragraph
from analysis.project.phase_marks import starts_in_range, with_starts
from gui.analyses.page import AnalysisPage
from gui.state import AppState
from gui.widgets import Text

_HOW = "Click the plot where a phase starts. Drag a line to move it, or off the side to remove it."


class PhasesPage(AnalysisPage):
    def __init__(self, state: AppState, listing: Listing) -> None:
        super().__init__(state, listing)
        self.form.addRow(Text(_HOW, "note"))
        self.view.plot_clicked.connect(self._add_start)
        self.view.marker_dragged.connect(self.view.move_marker)
        self.view.marker_released.connect(self._drop_line)

    def show_waiting(self) -> None:
        self._show_marks(Paragraph(f"{self.worker.label}\u2026", "note"))

    def show_refusal(self, reason: str) -> None:
        self._show_marks(Paragraph(reason, "caution"))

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


PAGE = PhasesPage
