"""Which of a record's further columns can be covariates, and why the others cannot."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from analysis.arrays import Floats
from analysis.data.record import CLOSED, FailureRecord
from analysis.data.severity import COUNT_PREFIX, SEVERITY
from analysis.errors import InputError
from analysis.estimation.regressors import Regressors, find_heading, numbers_in, numeric_headings

MAX_COVARIATES = 40
MAX_INTERVALS = 10_000
FEWEST_INTERVALS = 4


def suits_covariates(record: FailureRecord) -> bool:
    return bool(covariate_headings(record)) and not _objection(record, 1)


@lru_cache(maxsize=2)
def covariate_headings(record: FailureRecord) -> tuple[str, ...]:
    """The numeric columns beside counts."""
    if record.kind != "counts":
        return ()
    numeric = numeric_headings(record.columns)
    return tuple(
        each
        for each in numeric
        if each not in (SEVERITY, CLOSED) and not each.startswith(COUNT_PREFIX)
    )


def covariates_of(
    record: FailureRecord, use: Sequence[str] | None, first: int = 1
) -> tuple[Regressors, tuple[str, ...]]:
    """The covariates, and why any were left out. One that was asked for is refused instead.

    `first` is the number that messages give to the record's first interval.
    """
    if objection := _objection(record, first):
        raise InputError(objection)
    if use is None:
        names = covariate_headings(record)
    else:
        names = tuple(dict.fromkeys(find_heading(n, record.columns, "covariate") for n in use))
    if len(names) > MAX_COVARIATES:
        raise InputError(
            f"There are {len(names)} covariates, and the limit is {MAX_COVARIATES}. "
            "Choose those that matter most."
        )
    places = [f"interval {first + i}" for i in range(record.points)]
    kept: dict[str, Floats] = {}
    left_out = []
    for name in names:
        try:
            tried = {**kept, name: numbers_in(name, record.columns[name], places)}
            _require_room(len(tried), record.points)
            Regressors.of(tried, record.points).require_distinct("interval", len(kept))
            kept = tried
        except InputError as error:
            if use is not None:
                raise
            left_out.append(str(error))
    if use is None and not kept:
        raise InputError(
            " ".join(left_out)
            or "These data have no covariates. Put columns of numbers beside the counts, such as "
            "the hours of testing or the test cases run in each interval."
        )
    return Regressors.of(kept, record.points), tuple(left_out)


def _require_room(covariates: int, intervals: int) -> None:
    if covariates + 3 > intervals:
        raise InputError(
            f"There are too few intervals: {covariates} covariates need at least "
            f"{covariates + 3}, and the data have {intervals}. Use fewer covariates."
        )


def _objection(record: FailureRecord, first: int) -> str:
    if record.kind != "counts":
        return (
            "Covariates need failures counted in intervals, and these data are times between "
            "failures. Give the count and the effort for each day or week."
        )
    if record.points < FEWEST_INTERVALS:
        return f"There are too few intervals: covariates need {FEWEST_INTERVALS}."
    if record.points > MAX_INTERVALS:
        return (
            f"There are {record.points:,} intervals, and the limit for covariates is "
            f"{MAX_INTERVALS:,}. Count in longer intervals, or narrow the range."
        )
    if record.failures == 0:
        return "There are no failures to explain."
    lengths, usual = record.lengths, np.sort(record.lengths)[record.points // 2]
    odd = np.flatnonzero(np.abs(lengths / usual - 1) > 1e-6)
    calendar_months = np.isin(lengths, (28, 29, 30, 31)).all()
    if odd.size and not calendar_months:
        return (
            f"Covariates need intervals of equal length, and these are unequal: interval "
            f"{first + odd[0]} is {lengths[odd[0]]:g} long, not {usual:g}. Leave an odd first or "
            "last interval out of the range. If the lengths are really effort, such as hours of "
            "testing, read the file with no time column, and they become a covariate."
        )
    return ""
