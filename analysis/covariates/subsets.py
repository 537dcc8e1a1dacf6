"""Which subsets of the covariates are fitted, and in what order, so that many stay affordable."""

from collections.abc import Mapping, Sequence
from itertools import combinations, groupby

from analysis.covariates.fitting import CovariateFit, Subset, fit_subsets
from analysis.covariates.likelihood import CovariateLikelihood

Fits = dict[Subset, CovariateFit]

EVERY_SUBSET_UP_TO = 7
"""With more covariates than this, they are added and dropped one at a time."""
MOST_STEPS = 8
_THOROUGH_UP_TO = 16
"""Beyond so many subsets, each starts from a neighbour, and only the leaders from every start."""
_LEADERS = 3


def fit_whole(likelihood: CovariateLikelihood, room: int) -> Fits:
    """The model with all the covariates, unless they are more than `room`."""
    columns = len(likelihood.covariates.names)
    return fit_each(likelihood, [tuple(range(columns))] if columns <= room else [])


def search_subsets(likelihood: CovariateLikelihood, room: int) -> Fits:
    """Those of at most `room` covariates."""
    columns = range(len(likelihood.covariates.names))
    if len(columns) <= EVERY_SUBSET_UP_TO:
        sizes = range(min(len(columns), room) + 1)
        return fit_each(likelihood, [each for k in sizes for each in combinations(columns, k)])
    fits = fit_each(likelihood, [()])
    for _ in range(MOST_STEPS):
        best = _by_aic(fits)[0]
        changed = (tuple(sorted({*best} ^ {column})) for column in columns)
        new = [each for each in changed if len(each) <= room and each not in fits]
        if not new:
            break
        fits |= zip(new, fit_subsets(likelihood, new, [fits[best]] * len(new)), strict=True)
    return _with_leaders_checked(likelihood, fits)


def fit_each(likelihood: CovariateLikelihood, subsets: Sequence[Subset]) -> Fits:
    if len(subsets) <= _THOROUGH_UP_TO:
        return dict(zip(subsets, fit_subsets(likelihood, subsets), strict=True)) if subsets else {}
    fits = fit_each(likelihood, [()])
    for _, group in groupby(sorted(filter(None, subsets), key=len), key=len):
        batch = list(group)
        near = [_best_parent(subset, fits) for subset in batch]
        fits |= zip(batch, fit_subsets(likelihood, batch, near), strict=True)
    return _with_leaders_checked(likelihood, fits)


def _best_parent(subset: Subset, fits: Mapping[Subset, CovariateFit]) -> CovariateFit:
    parents = (fits[each] for each in combinations(subset, len(subset) - 1) if each in fits)
    return max(parents, key=lambda fit: fit.log_likelihood, default=fits[()])


def _with_leaders_checked(likelihood: CovariateLikelihood, fits: Fits) -> Fits:
    again = fit_each(likelihood, _by_aic(fits)[:_LEADERS])
    higher = {k: fit for k, fit in again.items() if fit.log_likelihood > fits[k].log_likelihood}
    return fits | higher


def _by_aic(fits: Fits) -> list[Subset]:
    return sorted(fits, key=lambda subset: round(fits[subset].aic, 5))
