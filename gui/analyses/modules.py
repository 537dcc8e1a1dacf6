"""The page of modules, which also reads the file of metrics."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from analysis.data.metrics import ModuleMetrics
from analysis.io.metrics import read_metrics
from analysis.presentation.analyses.catalog import Listing
from analysis.project.project import Project
from gui.analyses.page import AnalysisPage
from gui.importing.controller import DATA_FILTERS, last_folder
from gui.state import AppState
from gui.widgets import Text, button, show_message


class ModulesPage(AnalysisPage):
    part = "modules"

    def __init__(self, state: AppState, listing: Listing) -> None:
        super().__init__(state, listing)
        self._reader = state.jobs.worker("Reading the metrics")
        self.choose = button("Choose metrics\u2026", self.choose_file, "A row for each module.")
        self.source = Text(tone="note")
        self.form.insertRow(0, self.choose)
        self.form.insertRow(1, self.source)
        self.setTabOrder(self.choose, self.controls["use"])
        state.opened.connect(self._reader.stop)

    def choose_file(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, "Module metrics", last_folder(), DATA_FILTERS)
        if path:
            self.read_file(path)

    def read_file(self, path: str | Path) -> None:
        refuse = partial(show_message, self, "The metrics could not be read")
        self._reader.start(partial(read_metrics, path, None), self._take_metrics, refuse)

    def show_settings(self, project: Project) -> None:
        super().show_settings(project)
        metrics = project.modules.metrics
        self.source.say(f"From {metrics.source}" if metrics and metrics.source else "")

    def _take_metrics(self, metrics: ModuleMetrics) -> None:
        """A newer table keeps the choices that still fit it."""
        if project := self.state.project:
            old = project.modules
            fits = {*(old.use or ()), *(old.logarithms or ())} <= set(metrics.columns)
            self.change(metrics=metrics, **({} if fits else {"use": None, "logarithms": None}))


PAGE = ModulesPage
