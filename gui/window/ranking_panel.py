"""The ranking table under its conclusion, and the settings that it depends on."""

from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QScrollArea, QSizePolicy, QWidget

from analysis.arrays import Floats
from analysis.presentation.blocks import Paragraph
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import ViewContext
from analysis.presentation.ranking import ranking_table
from analysis.presentation.reference import reference_remark, reference_scores
from analysis.presentation.scope import scope_words
from analysis.wording import counted
from gui.layouts import NO_MARGINS, column, row
from gui.state import AppState
from gui.views.one_line import OneLine
from gui.views.paragraph_view import ParagraphView
from gui.views.table_view import TableView
from gui.widgets import (
    button,
    menu_button,
    run_reporting_errors,
    widget_menu,
)
from gui.window.ranking_options import RankingOptions


class RankingPanel(QScrollArea):
    """A scroll area, so that a longer conclusion never moves the plot during a drag."""

    def __init__(self, state: AppState, print_action: QAction) -> None:
        super().__init__()
        self._state = state
        self.conclusion, self.caution = ParagraphView(), ParagraphView()
        self.resume = button("Resume", state.resume)
        self.resume.setVisible(False)
        self.table = TableView()
        self.table.setMinimumHeight(self.table.height_for(3))
        self.table.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.reference = OneLine(tone="note")
        self._auto: Floats | None = None
        self._auto_key: object = None
        self._worker = state.jobs.worker("Scoring the recommended forecast")
        self.options = RankingOptions(state)
        self.scope = OneLine(tone="note")
        self.title_bar = self._build_title_bar(print_action)

        page, words = QWidget(), row(self.conclusion, self.resume, grow=self.conclusion)
        parts = words, self.caution, self.table, self.reference
        column(*parts, on=page, grow=self.table, spacing=2, margins=(6, 0, 6, 0))
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(self.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

        self.caution.offer_taken.connect(state.take_offer)
        self.table.key_selected.connect(state.select)
        state.project_changed.connect(self._drop_stale_reference)
        state.context_changed.connect(self._follow)

    def showEvent(self, event: QEvent) -> None:
        run_reporting_errors(self._follow)

    def _build_title_bar(self, print_action: QAction) -> QWidget:
        bar, export = QWidget(), QMenu(self)
        export.addActions(self.table.actions())
        options = menu_button("Options", widget_menu(self, self.options))
        printing = button("Print\u2026", print_action.trigger)
        printing.setEnabled(print_action.isEnabled())
        print_action.enabledChanged.connect(printing.setEnabled)
        parts = self.scope, options, menu_button("Export", export), printing
        row(*parts, on=bar, grow=self.scope, spacing=6, margins=NO_MARGINS)
        return bar

    def _follow(self) -> None:
        context = self._state.context if self.isVisible() else None
        if context is None:
            return
        self.scope.setText(scope_words(context.project))
        paragraphs = self._words(context)
        self.conclusion.show_block(paragraphs[0])
        self.caution.show_block(*paragraphs[1:])
        self.resume.setVisible(self._state.interrupted)
        self.table.plotted = context.shown
        self.table.show_block(ranking_table(context))
        self.table.highlight(self._state.selected)
        self._show_reference(context)

    def _drop_stale_reference(self) -> None:
        project = self._state.project
        if project is None or (project.selected, project.fitting) != self._auto_key:
            self._worker.stop()
            self._auto = self._auto_key = None

    def _show_reference(self, context: ViewContext) -> None:
        """Auto is scored last, so that the ranking never waits for it."""
        if self._auto_key is None and self._state.complete and context.ranking.ranked:
            self._auto_key = context.record, context.project.fitting
            job = partial(reference_scores, context.ranking, context.project.fitting)
            self._worker.start(job, self._take_reference)
        remarks = () if self._auto is None else reference_remark(context.ranking, self._auto)
        self.reference.setText(" ".join(each.text for each in remarks))

    def _take_reference(self, auto: Floats) -> None:
        self._auto = auto
        self._follow()

    def _words(self, context: ViewContext) -> tuple[Paragraph, ...]:
        """No winner is named until every model has had its turn."""
        state = self._state
        done = f"{len(state.results)} of {counted(len(state.model_ids), 'model')}"
        if state.worker.busy and not state.complete:
            return (Paragraph(f"Fitted {done} so far. The order may still change.", "note"),)
        if state.interrupted:
            return (Paragraph(f"{state.problem} The table has only {done}.", "caution"),)
        if state.problem:
            return (Paragraph(state.problem, "caution"),)
        return ranking_conclusion(context)
