"""Many simulated paths over the real data, any of which can be opened or saved."""

import math
from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QCheckBox, QLabel

from analysis.data.conversion import to_counts
from analysis.data.record import MAX_POINTS, FailureRecord
from analysis.errors import InputError
from analysis.io.writers import write_record
from analysis.models.catalog import MODELS
from analysis.presentation.analyses.settings import (
    Number,
    OneOf,
    Switch,
    changed_part,
    count_setting,
)
from analysis.presentation.blocks import Plot, cautions
from analysis.presentation.simulation.paths import paths_description, paths_plot, with_chosen_path
from analysis.progress import Progress
from analysis.project.project import Project
from analysis.simulation.generators import generator_model
from analysis.simulation.paths import Paths, simulate
from analysis.simulation.settings import MAX_PATHS
from gui.fields import Count
from gui.form_page import LivePage
from gui.simulation.sampling import SAMPLING, generator_labels, sampling_of
from gui.state import AppState
from gui.views.export import ask_path
from gui.widgets import Choice, NumberField, button, plain_tooltip, show_message

_PATHS = "simulation.paths"


def _with_generator(project: Project, chosen: str) -> Project:
    """Typed parameters belong to one model, so another is fitted if there are data."""
    wanted = project.simulation.paths
    if chosen == wanted.generator:
        return project
    parameters: dict[str, float] | None
    parameters = None if wanted.parameters is None or project.selected.points else {}
    return changed_part(project, _PATHS, generator=chosen, parameters=parameters, pure_death=False)


def _offers_pure_death(project: Project) -> bool:
    wanted = project.simulation.paths
    model = generator_model(wanted.generator)
    return wanted.pure_death or (model.has_pure_death and model.finite)


_GENERATOR = OneOf(f"{_PATHS}.generator", "Model", labels=generator_labels, write=_with_generator)
_SETTINGS = (
    Switch(
        f"{_PATHS}.pure_death",
        "Pure death",
        "start every path with exactly the model's number of faults, and not a random number",
        shown=_offers_pure_death,
    ),
    count_setting(f"{_PATHS}.failures", "Stop at failure", default="no limit", maximum=MAX_POINTS),
    Number(f"{_PATHS}.until", "Stop at time", "whichever stop comes first ends a path"),
    count_setting(f"{_PATHS}.count", "Paths", maximum=MAX_PATHS),
)


class PathsPage(LivePage[tuple[Paths, Plot]]):
    part = _PATHS

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Simulating")
        self.from_fit = QCheckBox("Fit to the data")
        self.from_fit.setToolTip("Or type your own below.")
        most = max(len(model.parameters) for model in MODELS.values())
        self._fields = [(QLabel(), NumberField("", "\N{EN DASH}")) for _ in range(most)]
        self.parameters: dict[str, NumberField] = {}
        self._build_form()
        self.chosen = Count("Path", 1, 1)
        self.kind = Choice("Form of the path", {"times": "as times", "counts": "as counts"})
        self.interval = NumberField("Interval length", "interval length", minimum=0)
        self.open_button = button("Open", self._open, "Analyse this path in place of the data.")
        self.save_button = button("Save\u2026", self._save, "Write this path as plain CSV.")
        self._build_bar()

    def show_settings(self, project: Project) -> None:
        super().show_settings(project)
        wanted = project.simulation.paths
        model = generator_model(wanted.generator)
        self.controls["generator"].setToolTip(plain_tooltip(f"{model.assumption}\n{model.formula}"))
        self.from_fit.setChecked(wanted.parameters is None)
        self.parameters = {}
        for place, (label, field) in enumerate(self._fields):
            self.form.setRowVisible(field, place < len(model.parameters))
            for symbol in model.parameters[place : place + 1]:
                label.setText(f"    {symbol}")
                field.setAccessibleName(f"Parameter {symbol}")
                self.parameters[symbol] = field
        self._show_parameters()
        by_default = wanted.failures is None and project.selected.duration > 0
        self.controls.set_placeholder("until", "end of the data" if by_default else "no limit")

    def inputs(self, project: Project) -> object:
        return super().inputs(project), project.fitting, sampling_of(project)

    def job(self, project: Project) -> Callable[[Progress], tuple[Paths, Plot]]:
        def run(progress: Progress) -> tuple[Paths, Plot]:
            paths = simulate(project.simulation, project.selected, project.fitting, progress)
            return paths, paths_plot(paths, project.selected)

        return run

    def show_result(self) -> None:
        self._show_parameters()
        for control in (self.chosen, self.open_button, self.save_button):
            control.setEnabled(self.result is not None)
        if self.result is not None:
            paths, plot = self.result
            self.chosen.set_value(min(self.chosen.value(), len(paths.times)), len(paths.times))
            plot = with_chosen_path(plot, paths, self.chosen.value() - 1)
            self.view.show_blocks([paths_description(paths), *cautions(*paths.warnings), plot])

    def _build_form(self) -> None:
        self.controls.add_rows(self.form, _GENERATOR)
        self.form.addRow("Parameters", self.from_fit)
        for label, field in self._fields:
            self.form.addRow(label, field)
            field.changed.connect(self._type_parameters)
        self.controls.add_rows(self.form, *_SETTINGS, *SAMPLING)
        self.from_fit.clicked.connect(
            lambda fitted: self.change(parameters=None) if fitted else self._type_parameters()
        )

    def _build_bar(self) -> None:
        self.interval.setToolTip("Leave it empty for about five failures an interval.")
        self.interval.setMaximumWidth(self.fontMetrics().averageCharWidth() * 18)
        controls = self.chosen, self.kind, self.interval, self.open_button, self.save_button
        for control in (QLabel("Path"), *controls):
            self.bar.addWidget(control)
        self.add_export_button()
        self.interval.hide()
        self.chosen.changed.connect(self.show_result)
        self.kind.activated.connect(lambda: self.interval.setVisible(self.kind.value() == "counts"))

    def _show_parameters(self) -> None:
        typed = self.state.project.simulation.paths.parameters if self.state.project else None
        fitted = self.result[0].generator.parameters if self.result else {}
        values = _rounded(fitted) if typed is None else typed
        for symbol, field in self.parameters.items():
            field.set_value(values.get(symbol))

    def _type_parameters(self) -> None:
        values = {symbol: field.value() for symbol, field in self.parameters.items()}
        self.change(parameters={name: each for name, each in values.items() if each is not None})

    def _chosen_record(self) -> FailureRecord:
        assert self.result is not None
        record = self.result[0].record(self.chosen.value() - 1)
        if not record.points:
            raise InputError("This path has no failures. Choose another, or stop later.")
        return to_counts(record, self.interval.value()) if self.kind.value() == "counts" else record

    def _open(self) -> None:
        try:
            record = self._chosen_record()
        except InputError as error:
            show_message(self, "Not opened", str(error))
            return
        if project := self.state.project:
            simulation = changed_part(project.simulation, "segments", boundaries=None)
            self.open_requested.emit(Project(record, simulation=simulation))

    def _save(self) -> None:
        try:
            record = self._chosen_record()
            if path := ask_path(self, record.name, "csv"):
                losses = write_record(record, path)
                self.state.message.emit(" ".join((f"Saved {path.name}.", *losses)))
        except InputError as error:
            show_message(self, "Not saved", str(error))


def _rounded(parameters: Mapping[str, float]) -> dict[str, float]:
    return {name: float(f"{x:.6g}") for name, x in parameters.items() if math.isfinite(x)}
