"""Every hazard with every subset of the covariates, ranked by AIC or by hold-out error."""

from collections.abc import Sequence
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


@dataclass(frozen=True, eq=False)
class Candidate:
    fit: CovariateFit
    """To all the intervals."""
    holdout_sse: float = nan


@dataclass(frozen=True, eq=False)
class Selection:
    record: FailureRecord
    covariates: Regressors
    candidates: tuple[Candidate, ...]
    """Best first."""
    held_out: int
    """Zero in a ranking by AIC."""
    remarks: tuple[str, ...]
    """What was left out, and why."""

    @property
    def best(self) -> CovariateFit:
        return self.candidates[0].fit

    @property
    def rivals(self) -> list[CovariateFit]:
        """The others whose AIC is lower than the best's, or hardly higher."""
        fits = (each.fit for each in self.candidates[1:])
        return [fit for fit in fits if fit.converged and fit.aic < self.best.aic + CLOSE_AIC]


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
    candidates: list[Candidate] = []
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
        candidates += map(Candidate, fits.values(), errors)
    remarks = list(left_out)
    if cramped:
        remarks.append(
            f"There are too few intervals for all the covariates with {listed(cramped)}."
        )
    if not any(each.fit.converged for each in candidates):
        raise InputError(" ".join(["No model could be fitted.", *remarks]))
    if settings.subsets and len(covariates.names) > EVERY_SUBSET_UP_TO:
        remarks.append(
            f"{len(covariates.names)} covariates have too many subsets to fit them all. They were "
            f"added and dropped one at a time while AIC fell, for at most {MOST_STEPS} steps. "
            "That can miss the best subset."
        )
    return Selection(
        record, covariates, tuple(sorted(candidates, key=_order)), held_out, (*remarks,)
    )


def _order(candidate: Candidate) -> tuple[bool, float, float]:
    """Rounded, so that of equivalent models the first and simplest leads."""
    fit, error = candidate.fit, candidate.holdout_sse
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
