"""A tab that shows one of a list of views, and follows the context while it is in sight."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QLabel, QWidget

from analysis.presentation.context import ViewContext
from analysis.presentation.views import VIEWS, Blocks, View
from gui.layouts import NO_MARGINS, column, row
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.views.one_line import OneLine
from gui.widgets import Choice, menu_button, run_reporting_errors

USES_REFERENCE = ("plr", "holdout-plr", "lawson-plr")
PATIENCE_MS = 80
"""How long a slow view may lag behind a slider before it is blanked."""
WORKING = "Working\u2026"


class ViewTab(QWidget):
    def __init__(self, state: AppState, name: str, views: Sequence[View]) -> None:
        super().__init__()
        self._state = state
        self._subject: object = None
        self.view_choice = Choice(f"{name} view", {view.id: view.title for view in views})
        self.model_choice, self.reference_choice = Choice("Model"), Choice("Reference model")
        title = OneLine(tone="heading")
        self.blocks = BlocksView(name, title)
        self._worker = state.jobs.worker("Preparing the view")
        self._lag = QTimer(self, singleShot=True, interval=PATIENCE_MS)

        parts: list[QWidget] = []
        self._labels = {}
        for text, choice in (
            ("&Show", self.view_choice),
            ("Model", self.model_choice),
            ("Against", self.reference_choice),
        ):
            label = self._labels[choice] = QLabel(text)
            label.setBuddy(choice)
            choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
            choice.setMinimumWidth(110)
            parts += label, choice
        export = menu_button("Export", self.blocks.export_menu)
        bar = row(*parts, title, export, grow=title, spacing=6, margins=(8, 4, 8, 0))
        column(bar, self.blocks, on=self, grow=self.blocks, spacing=0, margins=NO_MARGINS)

        self.view_choice.activated.connect(self._follow)
        self.model_choice.activated.connect(lambda: state.select(self.model_choice.value()))
        self.reference_choice.activated.connect(
            lambda: state.update_ranking(reference=self.reference_choice.value())
        )
        self.blocks.marker_dragged.connect(self._drag_end_point)
        self.blocks.series_clicked.connect(self._select)
        self.blocks.offer_taken.connect(state.take_offer)
        self.blocks.key_selected.connect(self._select)
        self._lag.timeout.connect(partial(self.blocks.show_text, WORKING))
        self._worker.cancelled.connect(partial(self._say, "Cancelled. Choose the view again."))
        self._worker.crashed.connect(partial(self._say, "An error stopped this view."))
        state.context_changed.connect(self._follow)

    def showEvent(self, event: QEvent) -> None:
        run_reporting_errors(self._follow)

    def _follow(self) -> None:
        self._worker.stop()
        context = self._state.context if self.isVisible() else None
        if context is None:
            self._lag.stop()
            return
        view = VIEWS[self.view_choice.value()]
        self._follow_choices(context, view)
        self.blocks.highlight(self._state.selected)
        subject, self._subject = self._subject, (view, context.selected, context.record)
        if not view.applies(context):
            self._say(self._why_empty(context, view))
        elif view.slow:
            if subject != self._subject:
                self.blocks.show_text(WORKING)
            elif not self._lag.isActive():
                self._lag.start()
            self._worker.start(partial(view.describe, context), self._show, self._say)
        else:
            self._show(view.describe(context))

    def _follow_choices(self, context: ViewContext, view: View) -> None:
        names = {result.id: result.name for result in self._state.results}
        for choice, wanted in (
            (self.model_choice, view.per_model),
            (self.reference_choice, view.id in USES_REFERENCE),
        ):
            choice.setVisible(wanted and bool(names))
            self._labels[choice].setVisible(wanted and bool(names))
        if view.per_model and context.selected:
            self.model_choice.set_labels(names)
            self.model_choice.set_value(context.selected.id)
        if view.id in USES_REFERENCE:
            ranked = {row.result.id for row in context.ranking.ranked}
            offered = {id: name for id, name in names.items() if id in ranked}
            reference = context.ranking.settings.reference
            self.reference_choice.set_labels({None: "The best model", **offered})
            self.reference_choice.set_value(reference if reference in offered else None)

    def _why_empty(self, context: ViewContext, view: View) -> str:
        if not context.record.points:
            return "There are no data yet. Type or paste them into the data table."
        if self._state.worker.busy:
            return WORKING
        if not context.ranking.rows:
            return self._state.problem or "Tick a model in the Models panel."
        if view.per_model and context.selected:
            reason = "" if context.selected.usable else context.selected.note
            return f"This view does not apply to {context.selected.name}. {reason}"
        if context.record.kind == "times":
            return "The autoregressive model needs counts. Choose Data > Group into counts."
        return "Tick the autoregressive model. It needs intervals of equal length."

    def _show(self, blocks: Blocks) -> None:
        self._lag.stop()
        self.blocks.show_blocks(blocks)

    def _say(self, text: str) -> None:
        self._lag.stop()
        self.blocks.show_text(text)

    def _drag_end_point(self, handle: str, value: float) -> None:
        if context := self._state.context:
            self._state.update_ranking(estimation_end=context.end_from_marker(handle, value))

    def _select(self, key: str) -> None:
        if key in self._state.model_ids:
            self._state.select(key)
