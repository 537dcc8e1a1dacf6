"""The ranking's scheme and significance level, and the weight of each measure."""

from dataclasses import asdict, replace
from functools import partial

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QPushButton, QWidget

from analysis.errors import InputError
from analysis.evaluation.settings import SCHEME_NAMES, Weights
from analysis.presentation.measures import MEASURES
from analysis.presentation.phrases import percent
from gui.state import AppState
from gui.widgets import Choice, Text, complain, plain_tooltip, run_reporting_errors

LEVELS = (0.01, 0.05, 0.1, 0.2)
SCHEME_TIP = (
    "Weighted ranks adds up each model's places on the measures. CASRE's priorities puts models "
    "that pass the fit test first, in order of prequential likelihood."
)


class RankingOptions(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.boxes: dict[str, QDoubleSpinBox] = {}
        self.scheme = Choice("Ranking scheme", SCHEME_NAMES)
        self.scheme.setToolTip(plain_tooltip(SCHEME_TIP))
        self.significance = Choice("Significance level")
        self.significance.setToolTip("For the fit test and the trend test")
        form = QFormLayout(self, verticalSpacing=4)
        form.addRow("Scheme", self.scheme)
        form.addRow("Significance", self.significance)
        form.addRow(Text("Weights", "heading"))
        for name in asdict(Weights()):
            measure = MEASURES[name]
            box = QDoubleSpinBox()
            box.setMaximum(1000)
            box.setSingleStep(0.5)
            box.setKeyboardTracking(False)
            box.setAccessibleName(f"Weight of {measure.label}")
            box.setToolTip(plain_tooltip(measure.tooltip))
            box.valueChanged.connect(partial(self._set, name))
            form.addRow(measure.label, box)
            self.boxes[name] = box
        reset = self._reset = QPushButton("Restore the weights")
        reset.clicked.connect(lambda: state.update_ranking(weights=Weights()))
        form.addRow(reset)
        self.setFocusProxy(self.scheme)
        self.setFocusPolicy(reset.focusPolicy())
        self.scheme.activated.connect(lambda: state.update_ranking(scheme=self.scheme.value()))
        self.significance.activated.connect(
            lambda: state.update_ranking(significance=self.significance.value())
        )
        state.project_changed.connect(self._follow)

    def showEvent(self, event: QEvent) -> None:
        run_reporting_errors(self._follow)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes round the form. The menu that holds it would take the key for itself."""
        every = self.scheme, self.significance, *self.boxes.values(), self._reset
        controls = [each for each in every if each.isEnabled()]
        at = next((place for place, each in enumerate(controls) if each.hasFocus()), -1)
        controls[(at + (1 if forward else -1)) % len(controls)].setFocus(
            Qt.FocusReason.TabFocusReason
        )
        return True

    def _set(self, name: str, weight: float) -> None:
        if project := self._state.project:
            try:
                weights = replace(project.ranking.weights, **{name: weight})
            except InputError as error:
                self._follow()
                complain(self.boxes[name], str(error))
            else:
                self._state.update_ranking(weights=weights)

    def _follow(self) -> None:
        if self._state.project is None or not self.isVisible():
            return
        settings = self._state.project.ranking
        self.scheme.set_value(settings.scheme)
        levels = sorted({*LEVELS, settings.significance})
        self.significance.set_labels({level: percent(level) for level in levels})
        self.significance.set_value(settings.significance)
        for name, box in self.boxes.items():
            box.setEnabled(settings.scheme == "equal")
            with QSignalBlocker(box):
                box.setValue(getattr(settings.weights, name))
