"""The details of the forecast: its answer first, with other inputs and views folded away."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QScrollArea, QVBoxLayout, QWidget

from analysis.evaluation.result import ModelResult
from analysis.forecasting.catalog import AUTO, listed_forecasters, recalibrated
from analysis.models.catalog import MODELS
from analysis.presentation.blocks import Block, Paragraph
from analysis.presentation.forecast.conclusion import forecast_conclusion
from analysis.presentation.forecast.context import ForecastContext, forecast_context
from analysis.presentation.forecast.sections import PAGE_VIEWS, ForecastView
from analysis.presentation.scope import scope_words
from analysis.progress import Progress
from analysis.project.project import Project
from gui.forecast.combinations_menu import CombinationsMenu
from gui.forecast.questions_form import QuestionsForm
from gui.layouts import column, row
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.widgets import Choice, menu_button, run_reporting_errors

PLOT_HEIGHT = 370
Described = tuple[ForecastContext, tuple[Block, ...]]
_OF_NO_ONE_MODEL = ("models", "demonstration")
_FOLDED_INPUTS = ("cost", "demonstration")
"""The views whose inputs are in the form."""


class ForecastTab(QWidget):
    """It works only while it is in sight, and forecasts every model only to compare them."""

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.context: ForecastContext | None = None
        self._context_key: object = None
        self._view_key: object = None
        self._worker = state.jobs.worker("Forecasting")
        self._worker.cancelled.connect(partial(self._interrupted, "The forecast was cancelled."))
        self._worker.crashed.connect(partial(self._interrupted, "An error stopped the forecast."))
        self.view = Choice("Forecast view", {id: view.title for id, view in PAGE_VIEWS.items()})
        self.model = Choice("Model to forecast with")
        self.form = QuestionsForm(state)
        self.combinations = CombinationsMenu(state, self)
        self.results = BlocksView("Forecast", PLOT_HEIGHT, plots_across=2)
        self.resume = QPushButton("Forecast again")
        self.more = QPushButton("More &questions")
        self.more.setCheckable(True)
        self.more.setToolTip("Another model, the mission, the level, costs and the demonstration")
        self._lay_out()
        self.view.currentIndexChanged.connect(self._unfold_for_view)
        for signal in (self.view.currentIndexChanged, self.model.activated, self.resume.clicked):
            signal.connect(self.refresh)
        self.combinations.saved.connect(self.choose)
        self.results.offer_taken.connect(state.take_offer)
        self.results.key_activated.connect(self._inspect)
        state.opened.connect(lambda: self.model.set_value(AUTO.id))
        state.project_changed.connect(self.refresh)

    def _lay_out(self) -> None:
        export = menu_button(self.results.export_menu.title(), self.results.export_menu)
        self._buttons = row(self.more, self.view, export)
        self._bar = row(self.form.bar, self._buttons, grow=self.form.bar)
        for choice in (self.view, self.model):
            choice.allow_narrow(14)
        main = QVBoxLayout()
        main.addWidget(self.resume, alignment=Qt.AlignmentFlag.AlignLeft)
        main.addWidget(self.results, 1)
        self.resume.hide()
        folded = QWidget()
        combine = menu_button(self.combinations.title(), self.combinations)
        inputs = QLabel("Forecast with"), self.model, combine, self.form
        column(*inputs, on=folded, grow=self.form, margins=(4, 4, 6, 4))
        side = QScrollArea(widgetResizable=True)
        side.setFrameShape(QScrollArea.Shape.NoFrame)
        side.setWidget(folded)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll_bar = side.verticalScrollBar().sizeHint().width()
        side.setFixedWidth(folded.minimumSizeHint().width() + scroll_bar + 16)
        body = row(side, main, grow=main)
        column(self._bar, body, on=self, grow=body, margins=(4, 4, 4, 4))
        side.hide()
        self.more.toggled.connect(side.setVisible)

    def _unfold_for_view(self) -> None:
        if self.view.value() in _FOLDED_INPUTS:
            self.more.setChecked(True)

    def choose(self, model_id: str) -> None:
        self._list_models()
        self.model.set_value(model_id)
        self.more.setChecked(True)
        self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        run_reporting_errors(self.refresh)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._wrap_bar()

    def _wrap_bar(self) -> None:
        fits = self.form.bar.sizeHint().width() + self._buttons.sizeHint().width() < self.width()
        ways = QHBoxLayout.Direction
        self._bar.setDirection(ways.LeftToRight if fits else ways.TopToBottom)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if self._worker.busy:
            self._worker.stop()
            self._view_key = None

    def refresh(self) -> None:
        project = self._state.project
        if not self.isVisible():
            return
        if project is None:
            self._worker.stop()
            self.context = self._context_key = self._view_key = None
            self.results.show_text("Open some failure data to forecast from them.")
            return
        self._wrap_bar()
        self._list_models()
        view, chosen = PAGE_VIEWS[self.view.value()], self.model.value()
        models = None if view.id == "models" else (chosen,)
        self.model.setEnabled(view.id not in _OF_NO_ONE_MODEL)
        inputs = project.selected, project.fitting, project.forecast, project.models, project.others
        context_key = inputs, models
        view_key = context_key, view.id, project.ranking, project.question, project.source
        if view_key == self._view_key:
            return
        self._view_key = view_key
        self.resume.hide()
        ready = self.context if context_key == self._context_key else None
        earlier = self.context.forecast.results.values() if self.context else ()
        job = partial(_describe, project, ready, (*self._state.results, *earlier), models, view)
        if ready and not view.slow:
            self._worker.stop()
            self._show(context_key, job(lambda share, step: None))
            return
        self.results.show_text("Forecasting…")
        self._worker.start(job, partial(self._show, context_key), self.results.show_text)

    def _list_models(self) -> None:
        project = self._state.project
        if project is None:
            return
        listed = listed_forecasters(project.forecast.combinations)
        suited = [each for each in listed if each.suits(project.selected.kind)]
        suited.sort(key=lambda each: each.id in MODELS)
        suited += [recalibrated(MODELS[each.id]) for each in suited if each.id in MODELS]
        self.model.set_labels({each.id: each.name for each in suited})

    def _show(self, context_key: object, described: Described) -> None:
        self._context_key, (self.context, blocks) = context_key, described
        self.results.show_blocks(blocks)

    def _interrupted(self, why: str) -> None:
        self._view_key = None
        self.results.show_text(why)
        self.resume.show()

    def _inspect(self, model_id: str) -> None:
        self.model.set_value(model_id)
        self.more.setChecked(True)
        self.view.set_value("summary")


def _describe(
    project: Project,
    ready: ForecastContext | None,
    known: tuple[ModelResult, ...],
    models: tuple[str, ...] | None,
    view: ForecastView,
    progress: Progress,
) -> Described:
    context = replace(ready or forecast_context(project, known, progress, models), project=project)
    if context.answers is None and view.id not in _OF_NO_ONE_MODEL:
        return context, forecast_conclusion(context)
    scope = () if view.id == "summary" else (Paragraph(scope_words(project)),)
    return context, (*scope, *view.describe(context, progress))
