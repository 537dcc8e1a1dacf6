"""The Crow-AMSAA figures of one test: m(t) = lambda t^beta."""

import math

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.evaluation.significance import FitTest, chi_square_test
from analysis.forecasting.answers import Estimate
from analysis.growth import bounds
from analysis.growth.cramer_von_mises import cramer_von_mises

FEWEST_FAILURES = 3


def estimate_beta(record: FailureRecord) -> tuple[float, float]:
    """By maximum likelihood, and then without its bias, which for counts is NaN."""
    if record.failures < FEWEST_FAILURES:
        raise InputError(
            f"The Crow-AMSAA figures need at least {FEWEST_FAILURES} failures, and the data have "
            f"{record.failures:g}. Add data, or widen the range."
        )
    if record.kind == "counts":
        return _beta_of_counts(record), math.nan
    beta = _beta_of_times(record)
    return beta, beta * (_shares_of_time(record).size - 1) / record.failures


def mean_failures(record: FailureRecord, beta: float, time: Floats) -> Floats:
    return floats(record.failures * (time / record.duration) ** beta)


def instantaneous_mtbf(record: FailureRecord, beta: float, level: float) -> Estimate:
    """At the end of the test."""
    if record.kind == "counts":
        multiples = bounds.grouped((record.ends / record.duration) ** beta, record.failures, level)
    else:
        crows = bounds.time_terminated if record.tail else bounds.failure_terminated
        multiples = crows(record.points, level)
    return _bounded(record.duration / record.failures / beta, multiples)


def cumulative_mtbf(record: FailureRecord, level: float) -> Estimate:
    failures = record.failures
    complete = failures if record.kind == "counts" else _shares_of_time(record).size
    return _bounded(record.duration / failures, bounds.cumulative(failures, complete, level))


def power_law_test(record: FailureRecord, beta: float) -> FitTest:
    """Cramér-von Mises for times, chi-square for counts."""
    if record.kind == "times":
        return cramer_von_mises(_shares_of_time(record))
    expected = np.diff(mean_failures(record, beta, record.ends), prepend=0.0)
    # The handbook takes a degree of freedom for beta alone: lambda only matches the total.
    return chi_square_test(record.counts, expected, parameters=1)


def _shares_of_time(record: FailureRecord) -> Floats:
    """A failure that ends the test says only how long the test was, and is left out."""
    return (record.ends if record.tail else record.ends[:-1]) / record.duration


def _beta_of_times(record: FailureRecord) -> float:
    if record.ends[0] == 0:
        raise InputError(
            "The first failure is at time zero, where a power law has no likelihood. Set when "
            "observation began, or start the range at a later point."
        )
    if record.ends[0] == record.duration:
        raise InputError(
            "Every failure is at the same time, so they show no growth or decay. Record the times "
            "more finely."
        )
    return record.points / -float(np.log(_shares_of_time(record)).sum())


def _beta_of_counts(record: FailureRecord) -> float:
    fitted = fit(record, "duane")
    if fitted.status != "ok":
        raise InputError(f"A power law cannot be fitted to these counts. {fitted.note}")
    return fitted.parameters["b"]


def _bounded(value: float, multiples: tuple[float, float]) -> Estimate:
    return Estimate(value, value * multiples[0], value * multiples[1])
