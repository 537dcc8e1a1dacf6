"""The page of covariates, with a form beside each of the Plan and Budget views."""

from analysis.presentation.analyses.catalog import Listing
from analysis.presentation.analyses.covariates import covariates_in_use
from analysis.project.project import Project
from gui.analyses.effort_forms import BudgetForm, PlanForm
from gui.analyses.page import AnalysisPage
from gui.state import AppState


class CovariatesPage(AnalysisPage):
    part = "covariates"
    form_characters = 56

    def __init__(self, state: AppState, listing: Listing) -> None:
        super().__init__(state, listing)
        self.plan, self.budget = PlanForm(), BudgetForm()
        for form in (self.plan, self.budget):
            self.form.addRow(form)
            form.changed.connect(lambda changes: self.change(**changes))

    def show_settings(self, project: Project) -> None:
        super().show_settings(project)
        for form in (self.plan, self.budget):
            form.show_settings(project, covariates_in_use(project))

    def show_result(self) -> None:
        self.form.setRowVisible(self.plan, self.place == "Plan")
        self.form.setRowVisible(self.budget, self.place == "Budget")
        super().show_result()


PAGE = CovariatesPage
