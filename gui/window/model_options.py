"""The options of the selected model, where it has any."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from analysis.errors import InputError
from analysis.models.catalog import MODELS
from gui.fields import Field, on_edit
from gui.state import AppState
from gui.widgets import Choice, NumberField, complain, plain_tooltip

TREATMENTS = {1: "1: all intervals", 2: "2: drop those before s", 3: "3: pool those before s"}


class ModelOptionsForm(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._shown: object = None
        self.treatment = Choice("Schneidewind's treatment", TREATMENTS)
        self.start = NumberField("Schneidewind's s", "best by mean squared error", whole=True)
        self.exponent = NumberField("Exponent c", "estimate it")
        self.forgetting = NumberField("Forgetting factor")
        self.forgetting.setToolTip(
            plain_tooltip("Up to 1. Lower values forget old intervals sooner.")
        )
        self.from_estimate = QCheckBox("Forecast from the estimated total")
        self.phases = NumberField("Phases", "best by AIC", whole=True)
        self._fields: dict[str, tuple[str, Field]] = {
            "schneidewind_treatment": ("Treatment", self.treatment),
            "schneidewind_start": ("Interval s", self.start),
            "exponent": ("Exponent c", self.exponent),
            "forgetting": ("Forgetting factor", self.forgetting),
            "forecast_from_estimate": ("", self.from_estimate),
            "phases": ("Phases", self.phases),
        }
        self._form = QFormLayout(self, verticalSpacing=3)
        self._form.setContentsMargins(0, 0, 0, 0)
        for name, (label, field) in self._fields.items():
            on_edit(field, partial(self._set, name))
            if label:
                self._form.addRow(label, field)
            else:
                self._form.addRow(field)
        state.context_changed.connect(self._follow)
        self.hide()

    def _set(self, name: str, value: Any) -> None:
        if project := self._state.project:
            try:
                options = replace(project.fitting.options, **{name: value})
            except InputError as error:
                self._shown = None
                self._follow()
                complain(self._fields[name][1], str(error))
            else:
                self._state.update(fitting=replace(project.fitting, options=options))

    def _follow(self) -> None:
        project, model = self._state.project, MODELS.get(self._state.selected or "")
        if project is None:
            return
        options = project.fitting.options
        names = model.option_names if model and project.selected.kind in model.kinds else ()
        if (options, names) == self._shown:
            return
        self._shown = options, names
        for name, (_, field) in self._fields.items():
            self._form.setRowVisible(field, name in names)
        self.setVisible(bool(names))
        self.treatment.set_value(options.schneidewind_treatment)
        self.start.set_value(options.schneidewind_start)
        self.start.setEnabled(options.schneidewind_treatment != 1)
        self.exponent.set_value(options.exponent)
        self.forgetting.set_value(options.forgetting)
        self.from_estimate.setChecked(options.forecast_from_estimate)
        self.phases.set_value(options.phases)
