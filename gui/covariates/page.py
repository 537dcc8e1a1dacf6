"""What test effort explains, and what a plan or a budget should find."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox

from analysis.covariates.answers import CovariateFindings, answer_questions
from analysis.covariates.catalog import HAZARDS
from analysis.covariates.columns import covariate_headings
from analysis.covariates.selection import Selection, select_model
from analysis.data.record import MAX_POINTS
from analysis.presentation.blocks import Paragraph, Section
from analysis.presentation.covariates.effects import effect_blocks
from analysis.presentation.covariates.planning import budget_blocks, plan_blocks
from analysis.presentation.covariates.ranking import ranking_blocks
from analysis.presentation.covariates.section import covariates_section
from analysis.progress import Progress, part_of
from analysis.project.project import Project
from gui.covariates.questions import BudgetForm, PlanForm
from gui.fields import Checklist
from gui.form_page import LivePage
from gui.state import AppState
from gui.widgets import Choice, NumberField

EFFECTS, MODELS, PLAN, BUDGET = range(4)
_NO_PLAN = Paragraph(
    "Add the coming intervals and type their effort, to see the failures to expect.", "note"
)
_NO_BUDGET = Paragraph(
    "Type a budget to see its best use, or a number of faults to see what they would cost.", "note"
)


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
        self.shown = self.add_views(
            {
                "Effects": effect_blocks,
                "Models": lambda found: ranking_blocks(found.selection),
                "Plan": lambda found: plan_blocks(found, self.first_point) or [_NO_PLAN],
                "Budget": lambda found: budget_blocks(found) or [_NO_BUDGET],
            }
        )
        self._lay_out_choices()
        for form in (self.plan, self.budget):
            form.changed.connect(lambda changes: self.change(**changes))

    def ready_sections(self) -> dict[str, Section | None]:
        found = self.result
        return {"covariates": covariates_section(found, self.first_point) if found else None}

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
        super().show_result()

    def _lay_out_choices(self) -> None:
        self.add_setting("use", "Covariates", self.use, "The columns of numbers beside the counts.")
        self.add_setting(
            "subsets", "", self.subsets, "So that a covariate that adds nothing is left out."
        )
        self.add_setting("hazards", "Hazards", self.hazards)
        self.add_setting("rank_by", "Rank by", self.rank_by)
        self.add_setting(
            "holdout", "Held out", self.holdout, "How many of the last intervals are predicted."
        )
        self.form.addRow(self.plan)
        self.form.addRow(self.budget)


def _selection_inputs(project: Project) -> object:
    chosen = project.covariates
    models = chosen.use, chosen.hazards, chosen.subsets, chosen.rank_by, chosen.holdout
    return project.selected, project.first, models
