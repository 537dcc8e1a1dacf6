"""The warnings about a covariate model, and about the efforts asked of it."""

from collections.abc import Mapping
from itertools import compress

import numpy as np

from analysis.arrays import Floats, floats
from analysis.covariates.fitting import CovariateFit
from analysis.covariates.planning import EffortAllocation
from analysis.covariates.selection import Selection
from analysis.forecasting.answers import Estimate
from analysis.presentation.numbers import format_number
from analysis.presentation.precision import rough
from analysis.wording import counted, listed

_FAILURES_FOR_A_PARAMETER = 5


def fit_doubts(selection: Selection, remaining: Estimate, scatter: float) -> tuple[str, ...]:
    fit = selection.best
    doubts = [*selection.remarks, _too_few_failures(fit), _running_totals(fit)]
    doubts += [fit.note, _disagreement(selection, remaining)]
    if scatter > 1:
        doubts.append(
            f"The counts scatter {rough(scatter)} times as much as the model allows, so "
            "something else drives them too. The intervals are widened to match."
        )
    return tuple(filter(None, doubts))


def allocation_doubts(
    fit: CovariateFit, effects: Mapping[str, Estimate], allocation: EffortAllocation
) -> list[str]:
    doubts = beyond_seen(fit, floats([list(allocation.efforts.values())]))
    bought = (name for name, amount in allocation.efforts.items() if amount)
    if unproven := [name for name in bought if effects[name].low <= 0]:
        doubts.append(f"The data do not show that raising {listed(unproven)} finds more faults.")
    return doubts


def beyond_seen(fit: CovariateFit, efforts: Floats) -> list[str]:
    """A warning if any of `efforts` [interval, covariate] is unlike every interval of the data."""
    seen, strays = fit.likelihood.covariates.values, []
    for name, past, planned in zip(fit.covariates, seen.T, efforts.T, strict=True):
        if planned.max() > past.max() or planned.min() < past.min():
            value = planned.max() if planned.max() > past.max() else planned.min()
            span = f"{format_number(past.min())} to {format_number(past.max())}"
            strays.append(f"{name} = {format_number(value)} (seen: {span})")
    if not strays and (efforts @ fit.beta).max() > (seen @ fit.beta).max() + 1e-9:
        strays.append("no interval had so much of them all together")
    if not strays:
        return []
    return [
        f"This is beyond the efforts seen: {listed(strays, 5)}. The answer extrapolates, and may "
        "be far out."
    ]


def _too_few_failures(fit: CovariateFit) -> str:
    failures = fit.likelihood.counts.sum()
    if failures >= _FAILURES_FOR_A_PARAMETER * fit.parameter_count:
        return ""
    return (
        f"With {counted(failures, 'failure')} for {fit.parameter_count} parameters, the model can "
        "follow chance. Do not rely on these estimates or their intervals."
    )


def _running_totals(fit: CovariateFit) -> str:
    steps = np.diff(fit.likelihood.covariates.values, axis=0)
    rising = (steps >= 0).all(axis=0) & ((steps > 0).mean(axis=0) > 0.5)
    if not rising.any():
        return ""
    return (
        f"No interval has less of {listed(compress(fit.covariates, rising))} than the one before, "
        "so its effect is hard to tell from that of time. If it is a running total, give each "
        "interval's own amount."
    )


def _disagreement(selection: Selection, best: Estimate) -> str:
    left = [selection.faults_left(each) for each in selection.rivals]
    if all(best.low - 0.5 <= each <= best.high + 0.5 for each in left):
        return ""
    least, most = (rough(end(*left, best.value), "count") for end in (min, max))
    return (
        f"Other models that fit about as well leave from {least} to {most} faults, so that "
        "number is less sure than its interval says."
    )
