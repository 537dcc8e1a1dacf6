"""The page of covariates, with grids for a plan and for costs and caps."""

import numpy as np
from PySide6.QtWidgets import QWidget

from analysis.covariates.settings import MAX_PLANNED
from analysis.presentation.analyses.catalog import Listing
from analysis.presentation.analyses.covariates import covariates_in_use
from analysis.project.project import Project
from gui.analyses.number_grid import NumberGrid
from gui.analyses.page import AnalysisPage
from gui.layouts import row
from gui.state import AppState
from gui.widgets import button

_RECENT = 3
_PRICES = {"Unit cost": "costs", "Cap": "caps"}


class CovariatesPage(AnalysisPage):
    part = "covariates"
    form_characters = 56

    def __init__(self, state: AppState, listing: Listing) -> None:
        super().__init__(state, listing)
        self.plan, self.prices = NumberGrid("Plan"), NumberGrid("Costs and caps")
        self.add = button("Add interval", self._add, "Like the last one, for you to change.")
        self.remove = button("Remove last", lambda: self.change(plan=self.plan.rows[:-1]))
        self.prices.setToolTip("An empty cost is 1. An empty cap is no limit.")
        buttons = QWidget()
        row(self.add, self.remove, on=buttons, margins=(0, 8, 0, 0))
        self._views_of = {buttons: "Plan", self.plan: "Plan", self.prices: "Budget"}
        for widget in self._views_of:
            self.form.addRow(widget)
        self.plan.changed.connect(lambda: self.change(plan=self.plan.rows))
        self.prices.changed.connect(self._take_prices)

    def show_settings(self, project: Project) -> None:
        super().show_settings(project)
        for widget, view in self._views_of.items():
            self.form.setRowVisible(widget, view == self.place)
        plan, names = project.covariates.plan, covariates_in_use(project)
        following = self.first_point + project.selected.points
        self.plan.show_rows(names, [str(following + i) for i in range(len(plan))], plan)
        self.add.setEnabled(len(plan) < MAX_PLANNED)
        self.remove.setEnabled(bool(plan))
        columns = {key: getattr(project.covariates, field) for key, field in _PRICES.items()}
        rows = [{key: by[name] for key, by in columns.items() if name in by} for name in names]
        self.prices.show_rows(tuple(columns), names, rows)

    def _add(self) -> None:
        if project := self.state.project:
            rows = self.plan.rows
            self.change(plan=(*rows, rows[-1] if rows else _usual_efforts(project)))
            self.plan.scrollToBottom()

    def _take_prices(self) -> None:
        if project := self.state.project:
            rows = dict(zip(covariates_in_use(project), self.prices.rows, strict=True))
            changes = {
                field: {name: cells[key] for name, cells in rows.items() if key in cells}
                for key, field in _PRICES.items()
            }
            self.change(**changes)


def _usual_efforts(project: Project) -> dict[str, float]:
    numbers = {
        name: [cell for cell in project.selected.columns[name] if isinstance(cell, float | int)]
        for name in covariates_in_use(project)
    }
    return {name: float(np.median(cells[-_RECENT:])) for name, cells in numbers.items()}


PAGE = CovariatesPage
