"""The forms for a plan of coming intervals, and for a budget."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from analysis.covariates.settings import MAX_PLANNED
from analysis.project.project import Project
from gui.analyses.number_grid import NumberGrid
from gui.layouts import column, row
from gui.widgets import NumberField, Text, button, plain_tooltip

_RECENT = 3
_COST, _CAP = "Unit cost", "Cap"


class PlanForm(QWidget):
    changed = Signal(object)
    """The settings to change, by name."""

    def __init__(self) -> None:
        super().__init__()
        self.grid = NumberGrid("Plan")
        self.add = button("Add interval", self._add, "Like the last one, for you to change.")
        self.remove = button("Remove last", lambda: self._announce(self.grid.rows[:-1]))
        self._usual: dict[str, float] = {}
        heading = Text("Effort in the coming intervals", "heading")
        column(heading, row(self.add, self.remove), self.grid, on=self, margins=(0, 8, 0, 0))
        self.grid.changed.connect(lambda: self._announce(self.grid.rows))

    def show_settings(self, project: Project, names: Sequence[str]) -> None:
        plan, record = project.covariates.plan, project.selected
        following = (project.first or 1) + record.points
        self.grid.show_rows(names, [str(following + i) for i in range(len(plan))], plan)
        self.add.setEnabled(len(plan) < MAX_PLANNED)
        self.remove.setEnabled(bool(plan))
        numbers = {
            name: [cell for cell in record.columns[name] if isinstance(cell, float | int)]
            for name in names
        }
        self._usual = {
            name: float(np.median(cells[-_RECENT:])) for name, cells in numbers.items() if cells
        }

    def _add(self) -> None:
        rows = self.grid.rows
        self._announce((*rows, rows[-1] if rows else self._usual))
        self.grid.scrollToBottom()

    def _announce(self, plan: tuple[dict[str, float], ...]) -> None:
        self.changed.emit({"plan": plan})


class BudgetForm(QWidget):
    changed = Signal(object)
    """The settings to change, by name."""

    def __init__(self) -> None:
        super().__init__()
        self.budget = NumberField("Budget", "none", minimum=0)
        self.faults = NumberField("Faults to find", "none", minimum=0)
        self.grid = NumberGrid("Costs and caps")
        self.grid.setToolTip(plain_tooltip("An empty cost is 1. An empty cap is no limit."))
        self.cap_at_seen = QCheckBox("Cap the rest at the most seen")
        self._names: Sequence[str] = ()
        form = QFormLayout(self)
        form.setContentsMargins(0, 8, 0, 0)
        form.addRow(Text("In the next interval", "heading"))
        form.addRow("Budget", self.budget)
        form.addRow("Faults to find", self.faults)
        form.addRow(self.grid)
        form.addRow(self.cap_at_seen)
        for edited in (self.budget.changed, self.faults.changed, self.grid.changed):
            edited.connect(self._announce)
        self.cap_at_seen.clicked.connect(self._announce)

    def show_settings(self, project: Project, names: Sequence[str]) -> None:
        settings, self._names = project.covariates, names
        self.budget.set_value(settings.budget)
        self.faults.set_value(settings.faults)
        self.cap_at_seen.setChecked(settings.cap_at_seen)
        columns = {_COST: settings.costs, _CAP: settings.caps}
        rows = [{key: by[name] for key, by in columns.items() if name in by} for name in names]
        self.grid.show_rows(tuple(columns), names, rows)

    def _announce(self) -> None:
        rows = dict(zip(self._names, self.grid.rows, strict=True))
        self.changed.emit(
            {
                "budget": self.budget.value(),
                "faults": self.faults.value(),
                "costs": {name: cells[_COST] for name, cells in rows.items() if _COST in cells},
                "caps": {name: cells[_CAP] for name, cells in rows.items() if _CAP in cells},
                "cap_at_seen": self.cap_at_seen.isChecked(),
            }
        )
