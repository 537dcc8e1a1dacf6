"""Which models are ranked and how they are fitted."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QMenu, QWidget

from analysis.data.growth_shape import growth_shape
from analysis.estimation.settings import METHOD_NAMES
from analysis.forecasting.catalog import recalibrated_id
from analysis.models.catalog import MODELS
from analysis.presentation.data import shape_verdict
from analysis.presentation.phrases import sentences
from analysis.presentation.scatter import SCATTER_NAMES
from analysis.workflow import resolve_models
from gui.forecast.combinations_menu import CombinationsMenu
from gui.layouts import column, row
from gui.state import AppState
from gui.widgets import Choice, Text, button, filled, make_action, menu_button, plain_tooltip
from gui.window.model_list import ModelList
from gui.window.model_options import ModelOptionsForm

LS_TARGETS = {"cumulative": "Cumulative failures", "intervals": "Failures per interval"}
_NEEDS = {"times": "It needs interval counts.", "counts": "It needs times between failures."}
_SCATTER = (
    "Real counts often vary more than Poisson ones. Negative binomial estimates by how much, for "
    "each Poisson-process model, and allows for it in the fit test, the ranking and the intervals."
)


class ModelPanel(QWidget):
    details_requested = Signal()
    grouping_requested = Signal()

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.method = Choice("Method", METHOD_NAMES)
        self.method.allow_narrow()
        self.method.view().setMinimumWidth(self.method.view().sizeHintForColumn(0) + 24)
        self.ls_target = Choice("Least squares matches", LS_TARGETS)
        self.scatter = Choice("Scatter of the counts", SCATTER_NAMES)
        self.scatter.setToolTip(plain_tooltip(_SCATTER))
        self.list = ModelList(state)
        self.list.setMinimumWidth(self.fontMetrics().horizontalAdvance("x" * 36))
        self.about = Text(tone="note")
        self.options = ModelOptionsForm(state)
        self.group = button("Group into counts\u2026", self.grouping_requested.emit)
        self.group.setVisible(False)

        self.details_action = make_action(self, "Show &details", self.details_requested.emit)
        self.plot_action = make_action(self, "Keep on the &plots", self._toggle_plotted, "Ctrl+K")
        self.plot_action.setCheckable(True)
        self.recalibrate_action = make_action(self, "Add a &recalibrated form", self._recalibrate)
        ticks = {
            "Tick &all that suit the data": lambda: state.update(models=None),
            "Tick the &classic models only": self._tick_classic,
            "Tick those that suit the data's &shape": self._tick_by_shape,
            "Tick &none": lambda: state.update(models=()),
        }
        self.menu = filled(
            QMenu("&Models", self),
            [make_action(self, text, slot) for text, slot in ticks.items()],
            [self.details_action, self.plot_action, self.recalibrate_action],
            [CombinationsMenu(state, self)],
        )
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(
            lambda place: self.menu.popup(self.list.viewport().mapToGlobal(place))
        )

        method = row(self.method, menu_button("Models", self.menu), grow=self.method, spacing=6)
        self._form = QFormLayout(verticalSpacing=3)
        self._form.addRow(method)
        self._form.addRow("Match", self.ls_target)
        self._form.addRow("Scatter", self.scatter)
        parts = self._form, self.list, self.about, self.options, self.group
        column(*parts, on=self, grow=self.list, spacing=4, margins=(2, 0, 6, 0))

        for choice in (self.method, self.ls_target, self.scatter):
            choice.activated.connect(self._set_fitting)
        state.context_changed.connect(self._follow)

    def _set_fitting(self) -> None:
        if project := self._state.project:
            method, target = self.method.value(), self.ls_target.value()
            fitting = replace(project.fitting, method=method, ls_target=target)
            self._state.update(fitting=replace(fitting, scatter=self.scatter.value()))

    def _tick_classic(self) -> None:
        if project := self._state.project:
            self._state.update(models=resolve_models("classic", project.selected.kind))

    def _tick_by_shape(self) -> None:
        if project := self._state.project:
            if models := growth_shape(project.selected).models:
                self._state.update(models=models)
            self._state.message.emit(shape_verdict(project.selected).text)

    def _toggle_plotted(self) -> None:
        if selected := self._state.selected:
            self._state.set_added(selected, selected not in self._state.added)

    def _recalibrate(self) -> None:
        if self._state.selected in MODELS:
            id = recalibrated_id(self._state.selected)
            self.list.set_ticked((id,), True)
            self._state.select(id)

    def _follow(self) -> None:
        state, project = self._state, self._state.project
        if project is None:
            return
        kind, fitting = project.selected.kind, project.fitting
        self.method.set_value(fitting.method)
        self.method.setToolTip(plain_tooltip(f"Method: {METHOD_NAMES[fitting.method]}"))
        self.ls_target.set_value(fitting.ls_target)
        self.scatter.set_value(fitting.scatter)
        for choice, shown in (
            (self.ls_target, (kind, fitting.method) == ("counts", "ls")),
            (
                self.scatter,
                (kind, fitting.method) == ("counts", "ml") or fitting.scatter != "poisson",
            ),
        ):
            if shown != self._form.isRowVisible(choice):
                self._form.setRowVisible(choice, shown)
        entry = self.list.entries.get(state.selected or "")
        result = next((each for each in state.results if each.id == state.selected), None)
        if entry is None:
            self.about.setText("Select a model to see what it assumes.")
        else:
            remark = _NEEDS[kind] if not entry.suits else result.note if result else ""
            self.about.setText(sentences(entry.assumption, remark))
        self.group.setVisible(bool(entry and not entry.suits and kind == "times"))
        self.details_action.setEnabled(result is not None)
        self.plot_action.setEnabled(bool(result and result.usable))
        self.plot_action.setChecked(state.selected in state.added)
        self.recalibrate_action.setEnabled(bool(entry and entry.suits and entry.id in MODELS))
