"""The Modules tab: the project's data sets and a table of metrics give the faults left in each."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from analysis.data.metrics import ModuleMetrics
from analysis.errors import InputError
from analysis.estimation.regressors import numeric_headings
from analysis.io.metrics import read_metrics
from analysis.models.catalog import find_model
from analysis.modules.matching import chosen_metrics
from analysis.modules.risk import ModuleFindings, analyse_modules
from analysis.modules.settings import DETECTION_MODELS
from analysis.presentation.blocks import Section
from analysis.presentation.modules import metric_blocks, modules_section, risk_blocks
from analysis.progress import Progress
from analysis.project.project import Project
from gui.fields import Checklist
from gui.form_page import LivePage
from gui.importing.controller import DATA_FILTERS, last_folder
from gui.state import AppState
from gui.widgets import Choice, Text, button, show_message

_VIEWS = {"Faults left": risk_blocks, "Metrics and fit": metric_blocks}


class ModulesPage(LivePage[ModuleFindings]):
    part = "modules"

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Fitting the modules")
        self._reader = state.jobs.worker("Reading the metrics")
        self.choose = button("Choose metrics\u2026", self.choose_file, "A row for each module.")
        self.source = Text(tone="note")
        self.modules = Checklist("Modules", {})
        self.use = Checklist("Metrics", {})
        self.logarithms = Checklist("As logarithms", {})
        self.model = Choice("Model", {key: find_model(key).name for key in DETECTION_MODELS})
        self.shown = self.add_views(_VIEWS)
        self._lay_out_choices()
        self.modules.changed.connect(self._choose_modules)
        state.opened.connect(self._reader.stop)

    def choose_file(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Module metrics", last_folder(), DATA_FILTERS)
        if path:
            self.read_file(path)

    def read_file(self, path: str | Path) -> None:
        refuse = partial(show_message, self, "The metrics could not be read")
        self._reader.start(partial(read_metrics, path, None), self._take_metrics, refuse)

    def ready_sections(self) -> dict[str, Section | None]:
        return {"modules": modules_section(self.result) if self.result else None}

    def inputs(self, project: Project) -> object:
        return project.records, project.modules

    def show_settings(self, project: Project) -> None:
        settings, metrics = project.modules, project.modules.metrics
        self.source.say(f"From {metrics.source}" if metrics and metrics.source else "")
        self.modules.set_labels({name: name for name in project.records})
        self.modules.set_ticked(name for name in project.records if name not in settings.left_out)
        try:
            use = chosen_metrics(metrics, settings) if metrics else {}
        except InputError:
            use = {}
        self.use.set_labels({n: n for n in (numeric_headings(metrics.columns) if metrics else ())})
        self.use.set_ticked(use)
        self.logarithms.set_labels({name: name for name in use})
        self.logarithms.set_ticked(name for name in use if use[name])
        self.model.set_value(settings.model)

    def job(self, project: Project) -> Callable[[Progress], ModuleFindings]:
        return partial(analyse_modules, project.records, project.modules)

    def _take_metrics(self, metrics: ModuleMetrics) -> None:
        """A newer table keeps the choices that still fit it."""
        if project := self.state.project:
            old = project.modules
            fits = {*(old.use or ()), *(old.logarithms or ())} <= set(metrics.columns)
            self.change(metrics=metrics, **({} if fits else {"use": None, "logarithms": None}))

    def _choose_modules(self, names: tuple[str, ...]) -> None:
        self.change(left_out=tuple(name for name in self.modules.items if name not in names))

    def _lay_out_choices(self) -> None:
        self.form.addRow(self.choose)
        self.form.addRow(self.source)
        self.add_row("Modules", self.modules, "The data sets that are modules.")
        self.add_setting("use", "Metrics", self.use)
        self.add_setting(
            "logarithms", "As logarithms", self.logarithms, "For sizes, such as lines of code."
        )
        self.add_setting(
            "model", "Model", self.model, "How the faults of each module are found in time."
        )
