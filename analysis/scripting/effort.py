"""What test effort explains, and what more of it should find."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from analysis.covariates.answers import CovariateFindings, analyse_covariates
from analysis.covariates.planning import Allocation
from analysis.covariates.selection import Candidate
from analysis.covariates.settings import CovariateSettings
from analysis.data.record import FailureRecord
from analysis.forecasting.answers import Estimate
from analysis.presentation.covariates.effects import fit_cautions
from analysis.presentation.covariates.planning import planning_cautions
from analysis.scripting.arguments import require_record
from analysis.scripting.tables import Rows, ShownAsTable, frame_of

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True)
class CovariateModel:
    """One hazard, fitted with one set of covariates.

    Attributes:
        id: The hazard's id.
        covariates: Their headings.
        status: "ok", "limit" or "failed".
        note: What a limit is, or why the fit failed.
        log_likelihood: In full.
        aic: Akaike's criterion, counting omega. Lower is better.
        holdout_sse: The squared errors in the intervals held out; NaN in a ranking by AIC.
        parameters: Omega, the faults in all, and the hazard's own.
        beta: The coefficient of each covariate.

    Example:
        >>> effort = failcast.read_file("effort.csv").record
        >>> failcast.fit_covariates(effort).models[0].covariates
        ('test hours', 'new test cases')
    """

    id: str
    covariates: tuple[str, ...]
    status: str
    note: str
    log_likelihood: float
    aic: float
    holdout_sse: float
    parameters: Mapping[str, float]
    beta: Mapping[str, float]


@dataclass(frozen=True, kw_only=True)
class EffortAllocation:
    """How to spend effort in the next interval.

    Attributes:
        efforts: How much of each of the model's covariates.
        cost: Of them all.
        failures: The failures to expect, with a prediction interval.

    Example:
        >>> effort = failcast.read_file("effort.csv").record
        >>> settings = failcast.CovariateSettings(budget=30, costs={"new test cases": 5})
        >>> failcast.fit_covariates(effort, settings).allocation.efforts
        {'test hours': 30.0, 'new test cases': 0.0}
    """

    efforts: Mapping[str, float]
    cost: float
    failures: Estimate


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


def fit_covariates(
    record: FailureRecord, settings: CovariateSettings | None = None
) -> CovariateResults:
    """Explain counts by the columns beside them, and answer questions about effort to come.

    Args:
        record: Counts in equal intervals, with the covariates among its `columns`.
        settings: The covariates and hazards to try, and any plan, budget or faults to find.

    Example:
        >>> effort = failcast.read_file("effort.csv").record
        >>> week = {"test hours": 40, "new test cases": 20}
        >>> results = failcast.fit_covariates(effort, failcast.CovariateSettings(plan=(week,) * 4))
        >>> len(results.planned)
        4
    """
    require_record(record)
    return covariate_results(analyse_covariates(record, settings or CovariateSettings()))


def covariate_results(findings: CovariateFindings) -> CovariateResults:
    plan, names = findings.plan, findings.fit.covariates
    unreachable = f"The faults to find are out of reach: {findings.unreachable}."
    return CovariateResults(
        models=_Models(map(_model, findings.selection.candidates)),
        effects=findings.effects,
        remaining_faults=findings.remaining_faults,
        planned=tuple(plan.expected.tolist()) if plan else (),
        planned_failures=plan.total if plan else None,
        allocation=_allocation(names, findings.best_spending),
        least_cost=_allocation(names, findings.least_cost),
        warnings=(
            *fit_cautions(findings),
            *planning_cautions(findings),
            *([unreachable] if findings.unreachable else []),
        ),
    )


def _model(candidate: Candidate) -> CovariateModel:
    fit = candidate.fit
    return CovariateModel(
        id=fit.hazard.id,
        covariates=fit.covariates,
        status=fit.status,
        note=fit.note,
        log_likelihood=fit.log_likelihood,
        aic=fit.aic,
        holdout_sse=candidate.holdout_sse,
        parameters=fit.parameters,
        beta=dict(zip(fit.covariates, fit.beta.tolist(), strict=True)),
    )


def _allocation(names: tuple[str, ...], allocation: Allocation | None) -> EffortAllocation | None:
    if allocation is None:
        return None
    efforts = dict(zip(names, allocation.efforts.tolist(), strict=True))
    return EffortAllocation(efforts=efforts, cost=allocation.cost, failures=allocation.failures)
