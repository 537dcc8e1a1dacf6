"""The options of the selected model, where it has any."""

from PySide6.QtWidgets import QFormLayout, QWidget

from analysis.models.catalog import MODELS
from analysis.presentation.analyses.settings import Number, OneOf, Switch
from gui.controls import Controls
from gui.state import AppState

TREATMENTS = {1: "1: all intervals", 2: "2: drop those before s", 3: "3: pool those before s"}
_PART = "fitting.options"
_OPTIONS = (
    OneOf(f"{_PART}.schneidewind_treatment", "Treatment", labels=lambda _: TREATMENTS),
    Number(f"{_PART}.schneidewind_start", "Interval s", default="best by MSE", whole=True),
    Number(f"{_PART}.exponent", "Exponent c", default="estimate it"),
    Number(f"{_PART}.forgetting", "Forgetting factor", "up to 1; lower values forget sooner"),
    Switch(f"{_PART}.forecast_from_estimate", "Forecast from the estimated total"),
    Number(f"{_PART}.phases", "Phases", default="best by AIC", whole=True),
)


class ModelOptionsForm(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self._shown: object = None
        self._form = QFormLayout(self, verticalSpacing=3)
        self._form.setContentsMargins(0, 0, 0, 0)
        self.controls = Controls(state)
        for option in _OPTIONS:
            if isinstance(option, Switch):
                self._form.addRow(self.controls.add(option))
            else:
                self._form.addRow(option.label, self.controls.add(option))
        state.context_changed.connect(self._follow)
        self.hide()

    def _follow(self) -> None:
        project, model = self._state.project, MODELS.get(self._state.selected or "")
        if project is None:
            return
        options = project.fitting.options
        names = model.option_names if model and project.selected.kind in model.kinds else ()
        if (options, names) == self._shown:
            return
        self._shown = options, names
        self.controls.follow(project)
        for name, field in self.controls.items():
            self._form.setRowVisible(field, name in names)
        self.setVisible(bool(names))
        self.controls["schneidewind_start"].setEnabled(options.schneidewind_treatment != 1)
