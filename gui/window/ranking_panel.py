"""The ranking table under its conclusion, and the settings that it depends on."""

from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLabel, QMenu, QScrollArea, QSizePolicy, QWidget

from analysis.arrays import Floats
from analysis.evaluation.settings import SCHEME_NAMES
from analysis.presentation.blocks import Paragraph
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import ViewContext
from analysis.presentation.phrases import percent
from analysis.presentation.ranking import ranking_remarks, ranking_table
from analysis.presentation.reference import reference_remark, reference_scores
from analysis.wording import counted
from gui.layouts import column, row
from gui.state import AppState
from gui.views.blocks_view import BlocksView
from gui.views.one_line import OneLine
from gui.views.paragraph_view import ParagraphView
from gui.views.table_view import TableView
from gui.widgets import (
    Choice,
    Text,
    button,
    menu_button,
    plain_tooltip,
    run_reporting_errors,
    widget_menu,
)
from gui.window.weights_form import WeightsForm

LEVELS = (0.01, 0.05, 0.1, 0.2)
SCHEME_TIP = (
    "Weighted ranks adds up each model's places on the measures. CASRE's priorities puts models "
    "that pass the fit test first, in order of prequential likelihood."
)


class RankingPanel(QScrollArea):
    """A scroll area, so that a longer conclusion never moves the plot during a drag."""

    def __init__(self, state: AppState) -> None:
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
        self.scheme = Choice("Ranking scheme", SCHEME_NAMES)
        self.scheme.setToolTip(plain_tooltip(SCHEME_TIP))
        self.significance = Choice("Significance level")
        self.significance.allow_narrow(4)
        self.significance.setToolTip("For the fit test and the trend test")
        self.weights = WeightsForm(state)
        self.notes = BlocksView("Notes on the ranking")
        self.notes.setFixedSize(560, 220)
        self.notes.setFrameShape(self.Shape.StyledPanel)
        self._weights_button = menu_button("Weights", widget_menu(self, self.weights))
        self.notes_menu = widget_menu(self, self.notes)
        self.title_bar = self._build_title_bar()

        page, words = QWidget(), row(self.conclusion, self.resume, grow=self.conclusion)
        parts = words, self.caution, self.table, self.reference
        column(*parts, on=page, grow=self.table, spacing=2, margins=(6, 0, 6, 0))
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(self.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

        self.scheme.activated.connect(lambda: state.update_ranking(scheme=self.scheme.value()))
        self.significance.activated.connect(
            lambda: state.update_ranking(significance=self.significance.value())
        )
        self.notes_menu.aboutToShow.connect(self._show_notes)
        self.caution.offer_taken.connect(state.take_offer)
        self.table.key_selected.connect(state.select)
        state.project_changed.connect(self._drop_stale_reference)
        state.context_changed.connect(self._follow)

    def add_button(self, text: str, action: QAction) -> None:
        added = button(text, action.trigger)
        added.setEnabled(action.isEnabled())
        action.enabledChanged.connect(added.setEnabled)
        self._controls.addWidget(added)

    def showEvent(self, event: QEvent) -> None:
        run_reporting_errors(self._follow)

    def _build_title_bar(self) -> QWidget:
        bar, export = QWidget(), QMenu(self)
        export.addActions(self.table.actions())
        hint = OneLine("Lower is better, except p-values", "note")
        scheme, significance = QLabel("S&cheme"), QLabel("Si&gnificance")
        scheme.setBuddy(self.scheme)
        significance.setBuddy(self.significance)
        choices = scheme, self.scheme, self._weights_button, significance, self.significance
        menus = menu_button("Notes", self.notes_menu), menu_button("Export", export)
        parts = Text("Ranking", "heading"), hint, *choices, 12, *menus
        self._controls = row(*parts, on=bar, grow=hint, spacing=6, margins=(6, 0, 6, 2))
        return bar

    def _follow(self) -> None:
        context = self._state.context if self.isVisible() else None
        if context is None:
            return
        settings = context.project.ranking
        self.scheme.set_value(settings.scheme)
        self._weights_button.setEnabled(settings.scheme == "equal")
        levels = sorted({*LEVELS, settings.significance})
        self.significance.set_labels({level: percent(level) for level in levels})
        self.significance.set_value(settings.significance)
        paragraphs = self._words(context)
        self.conclusion.show_block(paragraphs[0])
        self.caution.show_block(*paragraphs[1:])
        self.resume.setVisible(self._state.interrupted)
        self.table.plotted = context.shown
        self.table.show_block(ranking_table(context))
        self.table.highlight(self._state.selected)
        self._show_reference(context)
        if self.notes.isVisible():
            self._show_notes()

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

    def _show_notes(self) -> None:
        if context := self._state.context:
            scheme = Paragraph(self.table.block.note or "No model is ranked.")
            self.notes.show_blocks((scheme, *ranking_remarks(context)))
