"""The visible chain of filters, and the commands that add to it and rearrange it."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QListWidget, QMenu, QToolButton, QWidget

from analysis.data import filters
from analysis.data.filters import Filter, apply_filters
from analysis.data.record import FailureRecord
from analysis.data.severity import has_severity
from analysis.project.project import Project
from gui import layouts
from gui.editing.filter_dialog import FilterDialog
from gui.editing.filter_forms import FORMS
from gui.widgets import context_action, make_action, menu_button

Chain = tuple[Filter, ...]

MOST_ROWS_SHOWN = 4
OFFERED: dict[type[Filter], str] = {
    filters.ToCounts: "&Group into counts\u2026",
    filters.ToTimes: "Spread into &times\u2026",
    filters.KeepSeverities: "Keep some &severities\u2026",
    filters.ChangeUnit: "Convert the time &unit\u2026",
    filters.Transform: "Apply a &formula\u2026",
    filters.Smooth: "&Hann smoothing",
    filters.Round: "&Round to whole numbers",
}


class FilterChain(QWidget):
    chain_requested = Signal(str, object)
    """The change's name for Undo, and the whole new chain."""

    def __init__(self) -> None:
        super().__init__()
        self._project: Project | None = None
        self.steps = QListWidget()
        self.steps.setAccessibleName("Filters, applied from the top")
        self.steps.setWordWrap(True)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.add_actions = {
            kind: make_action(self, text, partial(self._add, kind))
            for kind, text in OFFERED.items()
        }
        command = partial(context_action, self.steps)
        self.change_action = command("Change\u2026", self._change)
        self.up_action = command("Up", lambda: self._move(-1))
        self.down_action = command("Down", lambda: self._move(1))
        self.remove_action = command("Remove", self._remove, QKeySequence.StandardKey.Delete)
        self.steps.activated.connect(self.change_action.trigger)
        self.steps.currentRowChanged.connect(self._enable_actions)

        menu = QMenu(self)
        menu.addActions(list(self.add_actions.values()))
        buttons = layouts.row(menu_button("Add filter", menu), layouts.STRETCH, spacing=0)
        self._for_a_chain: list[QWidget] = [self.steps]
        for action in self.steps.actions():
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(action)
            buttons.addWidget(button)
            self._for_a_chain.append(button)
        layouts.column(self.steps, buttons, on=self, spacing=2, margins=layouts.NO_MARGINS)
        self.show_project(None)

    def show_project(self, project: Project | None) -> None:
        self._project = project
        lines = [f"{number}. {step.describe()}" for number, step in enumerate(self._chain, 1)]
        if lines != [self.steps.item(row).text() for row in range(self.steps.count())]:
            self.steps.clear()
            self.steps.addItems(lines)
            self.steps.setCurrentRow(len(lines) - 1)
            rows = min(len(lines) + 1, MOST_ROWS_SHOWN)
            self.steps.setFixedHeight(rows * (self.fontMetrics().height() + 2) + 4)
        for widget in self._for_a_chain:
            widget.setVisible(bool(lines))
        for kind, action in self.add_actions.items():
            action.setEnabled(project is not None and _suits(kind, project.filtered))
        self._enable_actions()

    def propose(self, step: Filter) -> None:
        """Open the form of a new last filter, filled in from this one."""
        self._set_up(type(step), len(self._chain), "Add filter", step)

    @property
    def _chain(self) -> Chain:
        return self._project.filters if self._project else ()

    def _add(self, kind: type[Filter]) -> None:
        if kind in FORMS:
            self._set_up(kind, len(self._chain), "Add filter")
        else:
            self.chain_requested.emit("Add filter", (*self._chain, kind()))

    def _change(self) -> None:
        row = self.steps.currentRow()
        self._set_up(type(self._chain[row]), row, "Change filter")

    def _set_up(
        self, kind: type[Filter], row: int, name: str, proposed: Filter | None = None
    ) -> None:
        if self._project is None:
            return
        before, after = self._chain[:row], self._chain[row + 1 :]
        project = self._project
        present = self._chain[row] if row < len(self._chain) else proposed
        received = apply_filters(project.record, before)

        def outcome(step: Filter) -> FailureRecord:
            # Alone first, so that its own refusal is not wrapped in its number and description.
            alone = step.apply(received)
            return apply_filters(project.record, (*before, step, *after)) if after else alone

        form = FORMS[kind](received, present)
        dialog = FilterDialog(form, outcome, self)
        dialog.accepted.connect(
            lambda: self.chain_requested.emit(name, (*before, form.value(), *after))
        )
        dialog.open()

    def _move(self, by: int) -> None:
        row, chain = self.steps.currentRow(), list(self._chain)
        chain.insert(row + by, chain.pop(row))
        self.chain_requested.emit("Move filter", tuple(chain))
        if self._chain == tuple(chain):
            self.steps.setCurrentRow(row + by)

    def _remove(self) -> None:
        row = self.steps.currentRow()
        self.chain_requested.emit("Remove filter", self._chain[:row] + self._chain[row + 1 :])

    def _enable_actions(self) -> None:
        row, chain = self.steps.currentRow(), self._chain
        has_data = self._project is not None and self._project.record.points > 0
        chosen = 0 <= row < len(chain)
        self.change_action.setEnabled(chosen and type(chain[row]) in FORMS and has_data)
        self.up_action.setEnabled(chosen and row > 0)
        self.down_action.setEnabled(chosen and row < len(chain) - 1)
        self.remove_action.setEnabled(chosen)


def _suits(kind: type[Filter], record: FailureRecord) -> bool:
    only_if = {
        filters.ToCounts: record.kind == "times",
        filters.ToTimes: record.kind == "counts",
        filters.KeepSeverities: has_severity(record),
    }
    return record.points > 0 and only_if.get(kind, True)
