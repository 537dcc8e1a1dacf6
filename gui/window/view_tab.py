"""A tab that shows one of a list of views, and follows the context while it is in sight."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QLabel, QWidget

from analysis.presentation.context import ViewContext
from analysis.presentation.views import Blocks, View
from gui.layouts import NO_MARGINS, column, row
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.views.one_line import OneLine
from gui.widgets import Choice, menu_button, run_reporting_errors

PLOT_HEIGHT = 240
PATIENCE_MS = 80
"""How long a slow view may lag behind a slider before it is blanked."""
WORKING = "Working\u2026"


class ViewTab(QWidget):
    def __init__(self, state: AppState, name: str, views: Sequence[View]) -> None:
        super().__init__()
        self._state, self._views = state, views
        self._subject: object = None
        self.view_choice = Choice(f"{name} view", {view.id: view.title for view in views})
        self.model_choice, self.reference_choice = Choice("Model"), Choice("Reference model")
        self.caption = OneLine(tone="note")
        self.blocks = BlocksView(name, PLOT_HEIGHT, plots_across=2, caption=self.caption)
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
        bar = row(*parts, self.caption, export, grow=self.caption, spacing=6, margins=(8, 4, 8, 0))
        column(bar, self.blocks, on=self, grow=self.blocks, spacing=0, margins=NO_MARGINS)
        self._offer(self.view_choice, len(views) > 1)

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

    @property
    def view(self) -> View:
        return self._views[self.view_choice.currentIndex()]

    @property
    def place(self) -> str:
        return self.view.id

    @place.setter
    def place(self, id: str) -> None:
        self.view_choice.setCurrentIndex(0)
        self.view_choice.set_value(id)
        self._follow()

    def showEvent(self, event: QEvent) -> None:
        run_reporting_errors(self._follow)

    def _follow(self) -> None:
        self._worker.stop()
        context = self._state.context if self.isVisible() else None
        if context is None:
            self._lag.stop()
            return
        view = self.view
        self._follow_choices(context, view)
        self.blocks.highlight(self._state.selected)
        subject, self._subject = self._subject, (view, context.selected, context.record)
        if not view.applies(context):
            self._say(self._why_empty(context))
        elif view.slow:
            if subject != self._subject:
                self.blocks.show_text(WORKING)
            elif not self._lag.isActive():
                self._lag.start()
            self._worker.start(partial(view.describe, context), self._show, self._say)
        else:
            self._show(view.describe(context))

    def _offer(self, choice: Choice, shown: bool) -> None:
        choice.setVisible(shown)
        self._labels[choice].setVisible(shown)

    def _follow_choices(self, context: ViewContext, view: View) -> None:
        names = {result.id: result.name for result in self._state.results}
        self._offer(self.model_choice, view.per_model and bool(names))
        self._offer(self.reference_choice, view.uses_reference and bool(names))
        if view.per_model and context.selected:
            self.model_choice.set_labels(names)
            self.model_choice.set_value(context.selected.id)
        if view.uses_reference:
            ranked = {row.result.id for row in context.ranking.ranked}
            offered = {id: name for id, name in names.items() if id in ranked}
            reference = context.ranking.settings.reference
            self.reference_choice.set_labels({None: "The best model", **offered})
            self.reference_choice.set_value(reference if reference in offered else None)

    def _why_empty(self, context: ViewContext) -> str:
        if not context.record.points:
            return "There are no data yet. Type or paste them into the data table."
        if self._state.worker.busy:
            return WORKING
        if not (selected := context.selected):
            return self._state.problem or "Tick a model in the Models panel."
        reason = "" if selected.usable else selected.note
        return f"This view does not apply to {selected.name}. {reason}"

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
