"""From a record and settings to the best covariate model and the answers to the questions asked."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from analysis.arrays import floats, quiet
from analysis.covariates.columns import covariate_headings
from analysis.covariates.fitting import CovariateFit
from analysis.covariates.intervals import Intervals
from analysis.covariates.planning import Allocation, Market, Plan, Unreachable, follow_plan
from analysis.covariates.selection import Selection, select_model
from analysis.covariates.settings import CovariateSettings
from analysis.data.record import FailureRecord
from analysis.forecasting.answers import Estimate
from analysis.progress import Progress, no_progress, part_of


@dataclass(frozen=True, eq=False)
class CovariateFindings:
    selection: Selection
    settings: CovariateSettings
    effects: Mapping[str, Estimate]
    remaining_faults: Estimate
    scatter: float
    """The variance of the counts over the model's, where that is significantly above 1."""
    plan: Plan | None
    best_spending: Allocation | None
    least_cost: Allocation | None
    unreachable: str
    """Why there is no least cost, if one was asked for."""

    @property
    def fit(self) -> CovariateFit:
        return self.selection.best

    @quiet
    def rate_ratio(self, name: str, step: float) -> Estimate:
        """How many times as fast faults are found with `step` more than the average effort."""
        fit, effect = self.fit, self.effects[name]
        moves = step * floats([0, effect.value, effect.low, effect.high])
        scores = fit.likelihood.covariates.centre @ fit.beta + moves
        baseline = fit.likelihood.natural(fit.position)[1]
        log_hazards = fit.hazard.log_hazard(scores, floats(1.0), *baseline)
        return Estimate(*np.exp(log_hazards[1:] - log_hazards[0]).tolist())


def analyse_covariates(
    record: FailureRecord,
    settings: CovariateSettings,
    first: int = 1,
    progress: Progress = no_progress,
) -> CovariateFindings:
    selection = select_model(record, settings, first, part_of(progress, 0, 2))
    return answer_questions(selection, settings, part_of(progress, 1, 2))


def answer_questions(
    selection: Selection, settings: CovariateSettings, progress: Progress = no_progress
) -> CovariateFindings:
    intervals = Intervals(selection.best, settings.level, partial(progress, 0.5, "Intervals"))
    headings = (
        *dict.fromkeys((*selection.covariates.names, *covariate_headings(selection.record))),
    )
    market = Market.of(intervals, settings, headings)
    plan = follow_plan(intervals, settings.plan, headings) if settings.plan else None
    best_spending = None if settings.budget is None else market.spend(settings.budget)
    least_cost, unreachable = None, ""
    try:
        least_cost = None if settings.faults is None else market.find(settings.faults)
    except Unreachable as reason:
        unreachable = str(reason)
    return CovariateFindings(
        selection,
        settings,
        intervals.effects(),
        intervals.remaining_faults(),
        intervals.scatter,
        plan,
        best_spending,
        least_cost,
        unreachable,
    )
