"""Segment combination, with boundaries that are dragged on the plot or typed."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QLineEdit

from analysis.data.record import MAX_POINTS
from analysis.presentation.blocks import Section
from analysis.presentation.simulation.segments import (
    dragged_boundaries,
    segments_section,
)
from analysis.progress import Progress
from analysis.project.project import Project
from analysis.simulation.generators import expand_generators
from analysis.simulation.segments import SegmentCombination, Suite, combine_segments, simulate_suite
from analysis.simulation.settings import MAX_PATHS
from gui.fields import Checklist, Count
from gui.form_page import LivePage
from gui.simulation.sampling import SamplingRows, generator_labels, sampling_of
from gui.state import AppState
from gui.views.plot_view import PlotView
from gui.widgets import Text, complain


class SegmentsPage(LivePage[SegmentCombination]):
    part = "simulation.segments"

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Combining segments")
        self._suites: list[tuple[object, Suite]] = []
        """The latest suite, which serves again when only the segments change."""
        self.models = Checklist("Suite of models", generator_labels())
        self.count = Count("Segments", 1, MAX_POINTS)
        self.boundaries = QLineEdit(placeholderText="equal failures")
        self.boundaries.setAccessibleName("Boundaries")
        self.refit = QCheckBox("Refit within each segment")
        self.runs = Count("Runs", 1, MAX_PATHS)
        self.add_setting("models", "Models", self.models)
        self.add_row("Segments", self.count, "Each gets an equal share of the failures.")
        self.add_row(
            "Cut after points", self.boundaries, "Point numbers, such as 40, 90. Or drag the lines."
        )
        self.refit.setToolTip("Otherwise each model is fitted once, to all the data.")
        self.form.addRow(self.refit)
        self.add_setting(
            "runs", "Runs", self.runs, "Each profile is the mean of this many simulated runs."
        )
        self.sampling = SamplingRows(self)
        self.side.insertWidget(1, Text("Drag a line on the plot to move a boundary.", "note"))
        self.add_export_button()
        self.view.highlight("combined")
        self.count.changed.connect(lambda count: self.change(count=count, boundaries=None))
        self.boundaries.editingFinished.connect(self._type_boundaries)
        self.refit.clicked.connect(lambda refit: self.change(refit=refit))
        self.view.marker_dragged.connect(self.view.move_marker)
        self.view.marker_released.connect(self._drop_line)

    def section(self) -> Section | None:
        return segments_section(self.result, self.first_point) if self.result else None

    def inputs(self, project: Project) -> object:
        return super().inputs(project), _suite_inputs(project)

    def show_settings(self, project: Project) -> None:
        self.sampling.show_settings(project)
        wanted, record = project.simulation.segments, project.selected
        self.models.set_ticked(expand_generators(wanted.models, record.kind))
        cuts = wanted.boundaries
        self.count.set_value(wanted.count if cuts is None else len(cuts) + 1, max(record.points, 1))
        self.boundaries.setText(", ".join(str(cut + self.first_point - 1) for cut in cuts or ()))
        self.refit.setChecked(wanted.refit)
        self.runs.set_value(wanted.runs)

    def job(self, project: Project) -> Callable[[Progress], SegmentCombination]:
        key, settings, suites = _suite_inputs(project), project.simulation, self._suites

        def run(progress: Progress) -> SegmentCombination:
            if not suites or suites[0][0] != key:
                suite = simulate_suite(project.selected, settings, project.fitting, progress)
                suites[:] = [(key, suite)]
            return combine_segments(suites[0][1], settings.segments, progress)

        return run

    def show_result(self) -> None:
        if section := self.section():
            self.view.show_blocks(section.blocks)

    def show_waiting(self) -> None:
        """What still holds after a drag stays on the plot, so that it does not flicker."""
        project = self.state.project
        plot = next((view.block for view in self.view.views(PlotView)), None)
        if project and plot and [key for key, _ in self._suites] == [_suite_inputs(project)]:
            refit = project.simulation.segments.refit
            stale = {"combined", *(self._suites[0][1].models if refit else ())}
            series = tuple(each for each in plot.series if each.key not in stale)
            self.view.show_blocks([replace(plot, series=series, markers=())])
        else:
            super().show_waiting()

    def _drop_line(self, handle: str, time: float) -> None:
        if self.result:
            self.change(boundaries=dragged_boundaries(self.result, handle, time))
            self.show_result()

    def _type_boundaries(self) -> None:
        project = self.state.project
        if project is None or not self.boundaries.isModified():
            return
        first, last = self.first_point, self.first_point + project.selected.points - 2
        words = self.boundaries.text().replace(",", " ").split()
        if all(
            word.isdecimal() and len(word) < 10 and first <= int(word) <= last for word in words
        ):
            self.change(boundaries=tuple(sorted({int(word) - first + 1 for word in words})) or None)
        else:
            complain(self.boundaries, f"Type point numbers from {first} to {last}, such as 40, 90.")
            self.show_settings(project)


def _suite_inputs(project: Project) -> object:
    settings = project.simulation
    suite = settings.segments.models, settings.segments.runs
    return project.selected, project.fitting, sampling_of(project), suite
