"""Segment combination, with boundaries that are dragged on the plot or typed."""

from collections.abc import Callable
from dataclasses import replace

from analysis.data.record import MAX_POINTS
from analysis.errors import InputError
from analysis.presentation.analyses.settings import (
    SomeOf,
    Switch,
    Typed,
    changed_part,
    count_setting,
)
from analysis.presentation.blocks import Section
from analysis.presentation.simulation.segments import dragged_boundaries, segments_section
from analysis.progress import Progress
from analysis.project.project import Project
from analysis.simulation.generators import expand_generators
from analysis.simulation.segments import SegmentCombination, Suite, combine_segments, simulate_suite
from analysis.simulation.settings import MAX_PATHS
from gui.form_page import LivePage
from gui.simulation.sampling import SAMPLING, generator_labels, sampling_of
from gui.state import AppState
from gui.views.plot_view import PlotView
from gui.widgets import Text

_SEGMENTS = "simulation.segments"


def _count(project: Project) -> int:
    wanted = project.simulation.segments
    return wanted.count if wanted.boundaries is None else len(wanted.boundaries) + 1


def _boundaries_text(project: Project) -> str:
    cuts = project.simulation.segments.boundaries or ()
    return ", ".join(str(cut + (project.first or 1) - 1) for cut in cuts)


def _with_boundaries(project: Project, text: str) -> Project:
    """The text numbers the points as the data table does."""
    first, words = project.first or 1, text.replace(",", " ").split()
    last = first + project.selected.points - 2
    if not all(w.isdecimal() and len(w) < 10 and first <= int(w) <= last for w in words):
        raise InputError(f"Type point numbers from {first} to {last}, such as 40, 90.")
    cuts = tuple(sorted({int(word) - first + 1 for word in words}))
    return changed_part(project, _SEGMENTS, boundaries=cuts or None)


_SETTINGS = (
    SomeOf(
        f"{_SEGMENTS}.models",
        "Models",
        labels=generator_labels,
        read=lambda p: expand_generators(p.simulation.segments.models, p.selected.kind),
    ),
    count_setting(
        f"{_SEGMENTS}.count",
        "Segments",
        "each gets an equal share of the failures",
        maximum=MAX_POINTS,
        read=_count,
        write=lambda project, count: changed_part(project, _SEGMENTS, count=count, boundaries=None),
    ),
    Typed(
        f"{_SEGMENTS}.boundaries",
        "Cut after points",
        "point numbers, such as 40, 90",
        default="equal failures",
        read=_boundaries_text,
        write=_with_boundaries,
    ),
    Switch(f"{_SEGMENTS}.refit", "Refit within each segment", "or else once, to all the data"),
    count_setting(f"{_SEGMENTS}.runs", "Runs", "each profile is their mean", maximum=MAX_PATHS),
)


class SegmentsPage(LivePage[SegmentCombination]):
    part = _SEGMENTS

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Combining segments")
        self._suites: list[tuple[object, Suite]] = []
        """The latest suite, which serves again when only the segments change."""
        self.controls.add_rows(self.form, *_SETTINGS, *SAMPLING)
        self.side.insertWidget(1, Text("Drag a line on the plot to move a boundary.", "note"))
        self.add_export_button()
        self.view.highlight("combined")
        self.view.marker_dragged.connect(self.view.move_marker)
        self.view.marker_released.connect(self._drop_line)

    def section(self) -> Section | None:
        return segments_section(self.result, self.first_point) if self.result else None

    def inputs(self, project: Project) -> object:
        return super().inputs(project), _suite_inputs(project)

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
        """Keeps the curves that a drag does not change, so that the plot does not flicker."""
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


def _suite_inputs(project: Project) -> object:
    settings = project.simulation
    suite = settings.segments.models, settings.segments.runs
    return project.selected, project.fitting, sampling_of(project), suite
