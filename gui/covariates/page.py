"""What test effort explains, and what a plan or a budget should find."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox

from analysis.covariates.answers import CovariateFindings, answer_questions
from analysis.covariates.catalog import HAZARDS
from analysis.covariates.columns import covariate_headings
from analysis.covariates.selection import Selection, select_model
from analysis.data.record import MAX_POINTS
from analysis.presentation.blocks import Block, Paragraph, Section
from analysis.presentation.covariates.effects import effect_blocks
from analysis.presentation.covariates.planning import budget_blocks, plan_blocks
from analysis.presentation.covariates.ranking import ranking_blocks
from analysis.presentation.covariates.section import covariates_section
from analysis.progress import Progress, part_of
from analysis.project.project import Project
from gui.covariates.questions import BudgetForm, PlanForm
from gui.fields import Checklist, whole
from gui.form_page import LivePage
from gui.state import AppState
from gui.widgets import Choice, NumberField

EFFECTS, MODELS, PLAN, BUDGET = range(4)
_TITLES = ("Effects", "Models", "Plan", "Budget")
_NO_PLAN = "Add the coming intervals and type their effort, to see the failures to expect."
_NO_BUDGET = "Type a budget to see its best use, or a number of faults to see what they would cost."


class CovariatesPage(LivePage[CovariateFindings]):
    part = "covariates"
    form_characters = 56

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Fitting covariate models")
        self._selections: list[tuple[object, Selection]] = []
        """The latest, which serves again while only the questions change."""
        self.use = Checklist("Covariates", {})
        self.hazards = Checklist("Hazards", {key: each.name for key, each in HAZARDS.items()})
        self.subsets = QCheckBox("Try their subsets")
        self.rank_by = Choice("Rank by", {"aic": "AIC", "holdout": "Hold-out error"})
        self.holdout = NumberField("Intervals held out", "a fifth", 1, MAX_POINTS, whole=True)
        self.plan, self.budget = PlanForm(), BudgetForm()
        self.shown = self.add_views(_TITLES)
        self._lay_out_choices()
        self.use.changed.connect(lambda names: self.change(use=names))
        self.hazards.changed.connect(lambda ids: self.change(hazards=ids))
        self.subsets.clicked.connect(lambda ticked: self.change(subsets=ticked))
        self.rank_by.activated.connect(lambda: self.change(rank_by=self.rank_by.value()))
        self.holdout.changed.connect(lambda: self.change(holdout=whole(self.holdout.value())))
        for form in (self.plan, self.budget):
            form.changed.connect(lambda changes: self.change(**changes))
        self.view.offer_taken.connect(state.take_offer)

    def ready_sections(self) -> dict[str, Section | None]:
        return {"covariates": covariates_section(self.result, self._first) if self.result else None}

    def show_settings(self, project: Project) -> None:
        settings, headings = project.covariates, covariate_headings(project.selected)
        names = [name for name in headings if settings.use is None or name in settings.use]
        self.use.set_labels({name: name for name in headings})
        self.use.set_ticked(names)
        self.hazards.set_ticked(HAZARDS if "all" in settings.hazards else settings.hazards)
        self.subsets.setChecked(settings.subsets)
        self.rank_by.set_value(settings.rank_by)
        self.holdout.set_value(settings.holdout)
        self.form.setRowVisible(self.holdout, settings.rank_by == "holdout")
        self.plan.show_settings(project, names)
        self.budget.show_settings(project, names)

    def job(self, project: Project) -> Callable[[Progress], CovariateFindings]:
        settings, record, latest = project.covariates, project.selected, self._selections
        key = _selection_inputs(project)

        def run(progress: Progress) -> CovariateFindings:
            if not latest or latest[0][0] != key:
                first = project.first or 1
                latest[:] = [(key, select_model(record, settings, first, part_of(progress, 0, 2)))]
            return answer_questions(latest[0][1], settings, part_of(progress, 1, 2))

        return run

    def show_result(self) -> None:
        self.form.setRowVisible(self.plan, self.shown.currentIndex() == PLAN)
        self.form.setRowVisible(self.budget, self.shown.currentIndex() == BUDGET)
        if self.result:
            self.view.show_blocks(self._blocks(self.result))

    def _blocks(self, findings: CovariateFindings) -> list[Block]:
        shown = self.shown.currentIndex()
        if shown == PLAN:
            return plan_blocks(findings, self._first) or [Paragraph(_NO_PLAN, "note")]
        if shown == BUDGET:
            return budget_blocks(findings) or [Paragraph(_NO_BUDGET, "note")]
        if shown == MODELS:
            return ranking_blocks(findings.selection)
        return effect_blocks(findings)

    @property
    def _first(self) -> int:
        return (self.state.project.first if self.state.project else None) or 1

    def _lay_out_choices(self) -> None:
        self.add_row("Covariates", self.use, "The columns of numbers beside the counts.")
        self.add_row("", self.subsets, "So that a covariate that adds nothing is left out.")
        self.add_row("Hazards", self.hazards)
        self.add_row("Rank by", self.rank_by)
        self.add_row("Held out", self.holdout, "How many of the last intervals are predicted.")
        self.form.addRow(self.plan)
        self.form.addRow(self.budget)


def _selection_inputs(project: Project) -> object:
    chosen = project.covariates
    models = chosen.use, chosen.hazards, chosen.subsets, chosen.rank_by, chosen.holdout
    return project.selected, project.first, models
