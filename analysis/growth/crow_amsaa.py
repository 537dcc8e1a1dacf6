"""The Crow-AMSAA figures of one test: m(t) = lambda t^beta."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.evaluation.significance import FitTest, chi_square_test
from analysis.forecasting.answers import Estimate
from analysis.growth import bounds
from analysis.growth.cramer_von_mises import cramer_von_mises

FEWEST_FAILURES = 3


@dataclass(frozen=True, eq=False)
class CrowAmsaa:
    record: FailureRecord
    level: float
    beta: float
    unbiased_beta: float
    """NaN for counts."""
    mtbf: Estimate
    """Instantaneous, at the end of the test."""
    cumulative_mtbf: Estimate

    @cached_property
    def test(self) -> FitTest:
        """Cramér-von Mises for times, chi-square for counts."""
        record = self.record
        if record.kind == "times":
            return cramer_von_mises(_shares_of_time(record))
        expected = np.diff(self.mean_failures(record.ends), prepend=0.0)
        # The handbook takes a degree of freedom for beta alone: lambda only matches the total.
        return chi_square_test(record.counts, expected, parameters=1)

    @property
    @quiet
    def scale(self) -> float:
        """Lambda."""
        return float(self.record.failures / floats(self.record.duration) ** self.beta)

    @property
    def growth_rate(self) -> float:
        return 1 - self.beta

    def mean_failures(self, time: Floats) -> Floats:
        return floats(self.record.failures * (time / self.record.duration) ** self.beta)


def crow_amsaa(record: FailureRecord, level: float = 0.9) -> CrowAmsaa:
    failures = record.failures
    if failures < FEWEST_FAILURES:
        raise InputError(
            f"The Crow-AMSAA figures need at least {FEWEST_FAILURES} failures, and the data have "
            f"{failures:g}. Add data, or widen the range."
        )
    if record.kind == "counts":
        complete, beta, unbiased = failures, _beta_of_counts(record), math.nan
        multiples = bounds.grouped((record.ends / record.duration) ** beta, failures, level)
    else:
        complete, beta = _shares_of_time(record).size, _beta_of_times(record)
        unbiased = beta * (complete - 1) / failures
        crows = bounds.time_terminated if record.tail else bounds.failure_terminated
        multiples = crows(record.points, level)
    mean_gap = record.duration / failures
    overall = _bounded(mean_gap, bounds.cumulative(failures, complete, level))
    return CrowAmsaa(record, level, beta, unbiased, _bounded(mean_gap / beta, multiples), overall)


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
