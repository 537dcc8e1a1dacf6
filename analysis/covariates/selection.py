"""Every hazard with every subset of the covariates, ranked by AIC or by hold-out error."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf, isnan, nan

import numpy as np

from analysis.arrays import floats
from analysis.covariates.catalog import find_hazards
from analysis.covariates.columns import covariates_of
from analysis.covariates.fitting import CovariateFit, Subset
from analysis.covariates.likelihood import CovariateLikelihood
from analysis.covariates.settings import CovariateSettings
from analysis.covariates.subsets import (
    EVERY_SUBSET_UP_TO,
    MOST_STEPS,
    fit_each,
    fit_whole,
    search_subsets,
)
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.regressors import Regressors
from analysis.progress import Progress, no_progress
from analysis.wording import counted, listed

CLOSE_AIC = 2.0
_HELD_SHARE = 0.2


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


@dataclass(frozen=True, eq=False)
class Selection:
    record: FailureRecord
    first: int
    """The number of the record's first interval."""
    covariates: Regressors
    models: tuple[CovariateModel, ...]
    """Best first."""
    best: CovariateFit
    held_out: int
    """Zero in a ranking by AIC."""
    remarks: tuple[str, ...]
    """What was left out, and why."""

    @property
    def rivals(self) -> list[CovariateModel]:
        """The others whose AIC is lower than the best's, or hardly higher."""
        close = (each for each in self.models[1:] if each.aic < self.best.aic + CLOSE_AIC)
        return [each for each in close if each.status != "failed"]

    def faults_left(self, model: CovariateModel) -> float:
        return model.parameters["omega"] - self.record.failures


def select_model(
    record: FailureRecord,
    settings: CovariateSettings,
    first: int = 1,
    progress: Progress = no_progress,
) -> Selection:
    """`first` is the number that messages give to the record's first interval."""
    hazards = find_hazards(settings.hazards)
    covariates, left_out = covariates_of(record, settings.use, first)
    held_out = _held_out(record, covariates, settings)
    candidates: list[tuple[CovariateFit, float]] = []
    cramped = []
    for place, hazard in enumerate(hazards):
        heartbeat = partial(progress, place / len(hazards), f"Covariates: {hazard.name}")
        likelihood = CovariateLikelihood(hazard, record.counts, covariates, heartbeat)
        # Omega and the hazard's parameters come first, and one interval is left to spare.
        room = record.points - held_out - len(hazard.parameters) - 2
        if room < len(covariates.names):
            cramped.append(hazard.name)
        fits = search_subsets(likelihood, room) if settings.subsets else fit_whole(likelihood, room)
        errors = _holdout_errors(likelihood, list(fits), held_out)
        candidates += zip(fits.values(), errors, strict=True)
    remarks = list(left_out)
    if cramped:
        remarks.append(
            f"There are too few intervals for all the covariates with {listed(cramped)}."
        )
    if not any(fit.converged for fit, _ in candidates):
        raise InputError(" ".join(["No model could be fitted.", *remarks]))
    if settings.subsets and len(covariates.names) > EVERY_SUBSET_UP_TO:
        remarks.append(
            f"{len(covariates.names)} covariates have too many subsets to fit them all. They were "
            f"added and dropped one at a time while AIC fell, for at most {MOST_STEPS} steps. "
            "That can miss the best subset."
        )
    candidates.sort(key=lambda each: _order(*each))
    models = tuple(_model(*each) for each in candidates)
    return Selection(record, first, covariates, models, candidates[0][0], held_out, (*remarks,))


def _model(fit: CovariateFit, holdout_sse: float) -> CovariateModel:
    return CovariateModel(
        id=fit.hazard.id,
        covariates=fit.covariates,
        status=fit.status,
        note=fit.note,
        log_likelihood=fit.log_likelihood,
        aic=fit.aic,
        holdout_sse=holdout_sse,
        parameters=fit.parameters,
        beta=dict(zip(fit.covariates, fit.beta.tolist(), strict=True)),
    )


def _order(fit: CovariateFit, error: float) -> tuple[bool, float, float]:
    """Rounded, so that of equivalent models the first and simplest leads."""
    return not fit.converged, inf if isnan(error) else float(f"{error:.4g}"), round(fit.aic, 5)


def _held_out(record: FailureRecord, covariates: Regressors, settings: CovariateSettings) -> int:
    if settings.rank_by == "aic":
        return 0
    held = settings.holdout or max(1, round(_HELD_SHARE * record.points))
    kept = record.points - held
    try:
        if kept < len(covariates.names) + 3:
            raise InputError("too few are left to fit. Hold out fewer, or use fewer covariates.")
        if not record.counts[:kept].any():
            raise InputError("no failure is left to fit. Hold out fewer.")
        replace(covariates, values=covariates.values[:kept]).require_distinct("interval")
    except InputError as error:
        raise InputError(f"With {counted(held, 'interval')} held out, {error}") from error
    return held


def _holdout_errors(
    likelihood: CovariateLikelihood, subsets: Sequence[Subset], held: int
) -> list[float]:
    """Squared errors of cumulative failures, from a fit without the held intervals' counts."""
    if not held:
        return [nan] * len(subsets)
    counts, values = likelihood.counts, likelihood.covariates.values
    covariates = replace(likelihood.covariates, values=values[:-held])
    fits = fit_each(replace(likelihood, counts=counts[:-held], covariates=covariates), subsets)
    errors = (
        np.cumsum(fits[subset].expected_counts(values[-held:, list(subset)]) - counts)[-held:]
        if fits[subset].converged
        else floats([nan])
        for subset in subsets
    )
    return [float(each @ each) for each in errors]
