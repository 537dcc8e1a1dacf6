"""The choices of a validation study."""

from dataclasses import fields, replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QFormLayout, QWidget

from analysis.errors import InputError
from analysis.estimation.settings import METHOD_NAMES
from analysis.evaluation.settings import SCHEME_NAMES, Weights
from analysis.models.catalog import MODELS, expand_models
from analysis.presentation.measures import MEASURES
from analysis.project.project import Project
from analysis.simulation.generators import expand_generators
from analysis.simulation.settings import MAX_SEQUENCES
from gui.fields import Checklist, Count, PopupButton
from gui.form_page import FormPage
from gui.simulation.sampling import SamplingRows, generator_labels
from gui.state import AppState
from gui.widgets import Choice, NumberField, complain, plain_tooltip


class StudyForm(FormPage):
    part = "simulation.study"

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Validation study")
        self.generators = Checklist("Generators", generator_labels())
        self.sequences = Count("Sequences", 1, MAX_SEQUENCES)
        self.models = Checklist("Models", {model.id: model.name for model in MODELS.values()})
        self.methods = Checklist("Methods", {str(key): name for key, name in METHOD_NAMES.items()})
        self.share = Count("End point as a share", 1, 99)
        self.share.setSuffix("% of points")
        self.end = NumberField("End point as a number", "by the share", minimum=2, whole=True)
        self.scheme = Choice("Scheme", SCHEME_NAMES)
        self.scheme.allow_narrow()
        self.weights = {
            each.name: NumberField(f"Weight of {MEASURES[each.name].label}", minimum=0)
            for each in fields(Weights)
        }
        self.weights_button = PopupButton("Weights", self._weights_form())
        self.add_setting("generators", "Generators", self.generators)
        self.add_setting("sequences", "Sequences", self.sequences, "How many each generator makes.")
        self.add_setting("models", "Models", self.models)
        self.add_setting("methods", "Methods", self.methods)
        self.add_row("End point after", self.share, "Each sequence's later points are predicted.")
        self.add_row("    or at point", self.end, "The same end point in every sequence.")
        self.add_row("Scheme", self.scheme)
        self.add_row("Weights", self.weights_button)
        self.sampling = SamplingRows(self)
        self.share.changed.connect(lambda percent: self.change(estimation_share=percent / 100))
        self.end.changed.connect(lambda: self._rank_by(estimation_end=self.end.value()))
        self.scheme.activated.connect(lambda: self._rank_by(scheme=self.scheme.value()))

    def show_settings(self, project: Project) -> None:
        self.sampling.show_settings(project)
        wanted, ranking = project.simulation.study, project.simulation.study.ranking
        self.generators.set_ticked(expand_generators(wanted.generators, project.selected.kind))
        self.sequences.set_value(wanted.sequences)
        self.models.set_ticked(expand_models(wanted.models, project.selected.kind))
        self.methods.set_ticked(wanted.methods)
        self.share.set_value(round(wanted.estimation_share * 100))
        self.share.setEnabled(ranking.estimation_end is None)
        self.end.set_value(ranking.estimation_end)
        self.scheme.set_value(ranking.scheme)
        for name, field in self.weights.items():
            field.set_value(getattr(ranking.weights, name))
        self.weights_button.setText("Equal" if ranking.weights == Weights() else "Your own")
        self.weights_button.setEnabled(ranking.scheme == "equal")

    def _weights_form(self) -> QWidget:
        holder = QWidget()
        form = QFormLayout(holder)
        for name, field in self.weights.items():
            field.setToolTip(plain_tooltip(MEASURES[name].tooltip))
            field.changed.connect(partial(self._weigh, name))
            form.addRow(MEASURES[name].label, field)
        holder.setFocusProxy(self.weights["fit"])
        return holder

    def _weigh(self, name: str) -> None:
        if project := self.state.project:
            field, weights = self.weights[name], project.simulation.study.ranking.weights
            try:
                self._rank_by(weights=replace(weights, **{name: field.value() or 0.0}))
            except InputError as error:
                complain(field, str(error))
                self.show_settings(project)

    def _rank_by(self, **changes: Any) -> None:
        if project := self.state.project:
            self.change(ranking=replace(project.simulation.study.ranking, **changes))
