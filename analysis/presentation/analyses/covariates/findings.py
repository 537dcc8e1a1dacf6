"""The best covariate model's answers to the questions asked."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.covariates.columns import covariate_headings
from analysis.covariates.fitting import CovariateFit
from analysis.covariates.intervals import Intervals
from analysis.covariates.planning import EffortAllocation, Market, Plan, Unreachable, follow_plan
from analysis.covariates.selection import CovariateModel, Selection
from analysis.covariates.settings import CovariateSettings
from analysis.forecasting.answers import Estimate
from analysis.presentation.analyses.covariates.doubts import (
    allocation_doubts,
    beyond_seen,
    fit_doubts,
)
from analysis.presentation.analyses.declaration import Findings
from analysis.presentation.frames import Rows, ShownAsTable, frame_of
from analysis.progress import Progress, no_progress

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, repr=False)
class CovariateResults(ShownAsTable):
    """The ranked models, and the best one's answers. As a table, it is the models.

    Attributes:
        models: Each a `CovariateModel`, best first.
        effects: Each covariate's coefficient, with its interval.
        remaining_faults: With a prediction interval.
        planned: The failures expected in each interval of the plan.
        planned_failures: Their total with a prediction interval, or None without a plan.
        allocation: The best use of the budget, or None without one.
        least_cost: The cheapest way to find the faults asked for; None if there is no way.
        warnings: Such as that a plan is beyond the efforts seen. Always look at them.

    Example:
        >>> effort = failcast.read_file("effort.csv").record
        >>> failcast.fit_covariates(effort).effects["test hours"].low > 0
        True
    """

    models: list[CovariateModel]
    effects: Mapping[str, Estimate]
    remaining_faults: Estimate
    planned: tuple[float, ...]
    planned_failures: Estimate | None
    allocation: EffortAllocation | None
    least_cost: EffortAllocation | None
    warnings: tuple[str, ...]

    shown = ("covariates", "status", "log_likelihood", "aic", "holdout_sse")

    def to_frame(self) -> DataFrame:
        """A row for each model."""
        return frame_of(self.models)


class _Models(Rows[CovariateModel]):
    shown = CovariateResults.shown


@dataclass(frozen=True, eq=False)
class CovariateFindings(Findings[CovariateResults]):
    selection: Selection
    settings: CovariateSettings
    doubts: tuple[str, ...]
    """Those of the warnings that are about the fit."""
    plan: Plan | None
    unit_costs: Floats
    unreachable: str
    """Why there is no least cost, if one was asked for."""

    @property
    def fit(self) -> CovariateFit:
        return self.selection.best

    @quiet
    def rate_ratio(self, name: str, step: float) -> Estimate:
        """How many times as fast faults are found with `step` more than the average effort."""
        fit, effect = self.fit, self.result.effects[name]
        moves = step * floats([0, effect.value, effect.low, effect.high])
        scores = fit.likelihood.covariates.centre @ fit.beta + moves
        baseline = fit.likelihood.natural(fit.position)[1]
        log_hazards = fit.hazard.log_hazard(scores, floats(1.0), *baseline)
        return Estimate(*np.exp(log_hazards[1:] - log_hazards[0]).tolist())


def answer_questions(
    selection: Selection, settings: CovariateSettings, progress: Progress = no_progress
) -> CovariateFindings:
    fit = selection.best
    intervals = Intervals(fit, settings.level, lambda: progress(0.5, "Intervals"))
    headings = (
        *dict.fromkeys((*selection.covariates.names, *covariate_headings(selection.record))),
    )
    market = Market.of(intervals, settings, headings)
    plan = follow_plan(intervals, settings.plan, headings) if settings.plan else None
    allocation = None if settings.budget is None else market.spend(settings.budget)
    least_cost, unreachable = None, ""
    try:
        least_cost = None if settings.faults is None else market.find(settings.faults)
    except Unreachable as reason:
        unreachable = str(reason)
    effects, remaining = intervals.effects(), intervals.remaining_faults()
    doubts = fit_doubts(selection, remaining, intervals.scatter)
    warnings = [*doubts, *(beyond_seen(fit, plan.efforts) if plan else ())]
    for each in filter(None, (allocation, least_cost)):
        warnings += allocation_doubts(fit, effects, each)
    if unreachable:
        warnings.append(f"The faults to find are out of reach: {unreachable}.")
    results = CovariateResults(
        models=_Models(selection.models),
        effects=effects,
        remaining_faults=remaining,
        planned=tuple(plan.expected.tolist()) if plan else (),
        planned_failures=plan.total if plan else None,
        allocation=allocation,
        least_cost=least_cost,
        warnings=tuple(dict.fromkeys(warnings)),
    )
    return CovariateFindings(results, selection, settings, doubts, plan, market.costs, unreachable)
