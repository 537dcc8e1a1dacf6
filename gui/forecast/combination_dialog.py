"""The editor of one of the user's combinations."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QSpinBox,
    QWidget,
)

from analysis.data.record import Kind
from analysis.errors import InputError
from analysis.forecasting.catalog import RULE_NAMES, own_ensemble
from analysis.forecasting.settings import Combination, ForecastSettings, Rule
from analysis.models.catalog import MODELS
from gui.dialogs import dialog_buttons
from gui.widgets import Choice, Text, resize_within_screen

_EXPLANATIONS: dict[Rule, str] = {
    "fixed": "Each model always has the same weight. Only the weights' ratios matter.",
    "order": "At each point the predictions are sorted, and each place has its weight.",
    "accuracy": "Each model is weighted by the likelihood of its last few predictions.",
}


class CombinationDialog(QDialog):
    def __init__(
        self,
        kind: Kind,
        others: tuple[Combination, ...],
        edited: Combination | None,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Edit combination" if edited else "New combination")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        resize_within_screen(self, 480, 540)
        self._others = others
        self.name = QLineEdit(edited.name if edited else f"Combination {len(others) + 1}")
        self.name.setMaxLength(40)
        self.rule = Choice("Rule", RULE_NAMES)
        self.rule.set_value(edited.rule if edited else "fixed")
        self.models = QListWidget()
        self._list_models(kind, own_ensemble(edited).models if edited else ())
        self.recent = QSpinBox(minimum=1, maximum=10_000, value=edited.window if edited else 4)
        self.weights: dict[str, QDoubleSpinBox] = {}
        self._weights_area = QScrollArea(widgetResizable=True)
        self._weights_area.setFrameShape(QScrollArea.Shape.NoFrame)
        self._weights_area.setFixedHeight(5 * self.recent.sizeHint().height())
        self._explanation, self.problem = Text(tone="note"), Text(tone="caution")
        buttons, self.ok = dialog_buttons(self)
        self._form = QFormLayout(self)
        self._form.addRow("&Name", self.name)
        self._form.addRow("&Models", self.models)
        self._form.addRow("&Rule", self.rule)
        self._form.addRow("", self._explanation)
        self._form.addRow("Weights", self._weights_area)
        self._form.addRow("&Predictions", self.recent)
        self._form.addRow(self.problem)
        self._form.addRow(buttons)
        self._arrange()
        for box, weight in zip(
            self.weights.values(), edited.weights if edited else (), strict=False
        ):
            box.setValue(weight)
        self.name.textChanged.connect(self._check)
        self.models.itemChanged.connect(self._arrange)
        self.rule.currentIndexChanged.connect(self._arrange)

    def combination(self) -> Combination:
        weights = tuple(box.value() for box in self.weights.values())
        name, rule = self.name.text().strip(), self.rule.value()
        return Combination(name, rule, self._ticked(), weights, self.recent.value())

    def _list_models(self, kind: Kind, ticked: tuple[str, ...]) -> None:
        suited = [id for id, model in MODELS.items() if kind in model.kinds]
        for id in dict.fromkeys((*ticked, *suited)):
            item = QListWidgetItem(MODELS[id].name, self.models)
            item.setData(Qt.ItemDataRole.UserRole, id)
            item.setCheckState(Qt.CheckState.Checked if id in ticked else Qt.CheckState.Unchecked)

    def _ticked(self) -> tuple[str, ...]:
        items = map(self.models.item, range(self.models.count()))
        checked = (item for item in items if item.checkState() == Qt.CheckState.Checked)
        return tuple(item.data(Qt.ItemDataRole.UserRole) for item in checked)

    def _weight_labels(self) -> list[str]:
        ticked, rule = self._ticked(), self.rule.value()
        if rule == "order" and len(ticked) > 1:
            middle = [f"Place {place}" for place in range(2, len(ticked))]
            return ["Most pessimistic", *middle, "Most optimistic"]
        return [MODELS[id].name for id in ticked] if rule == "fixed" else []

    def _arrange(self) -> None:
        kept = {label: box.value() for label, box in self.weights.items()}
        page, self.weights = QWidget(), {}
        form = QFormLayout(page, verticalSpacing=3)
        form.setContentsMargins(0, 0, 4, 0)
        for label in self._weight_labels():
            box = self.weights[label] = QDoubleSpinBox(decimals=4, maximum=1e6)
            box.setValue(kept.get(label, 1.0))
            box.valueChanged.connect(self._check)
            form.addRow(label, box)
        self._weights_area.setWidget(page)
        rule = self.rule.value()
        self._explanation.setText(_EXPLANATIONS[rule])
        self._form.setRowVisible(self._weights_area, rule != "accuracy")
        self._form.setRowVisible(self.recent, rule == "accuracy")
        previous: QWidget = self.rule
        for box in self.weights.values():
            self.setTabOrder(previous, box)
            previous = box
        self._check()

    def _check(self) -> None:
        problem = ""
        try:
            own_ensemble(combination := self.combination())
            ForecastSettings(combinations=(*self._others, combination))
        except InputError as error:
            problem = str(error)
        self.problem.say(problem)
        self.ok.setEnabled(not problem)
