"""The failures that a plan should find, and the best way to spend effort in the next interval."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import inf

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.covariates.fitting import CovariateFit
from analysis.covariates.intervals import Intervals
from analysis.covariates.settings import CovariateSettings
from analysis.errors import InputError
from analysis.estimation.regressors import find_heading
from analysis.forecasting.answers import Estimate
from analysis.wording import counted

_MOST_BOUNDED = 8
"""Running totals get intervals at this many of the planned intervals."""


@dataclass(frozen=True, eq=False)
class Plan:
    efforts: Floats
    """[planned interval, covariate of the model]"""
    expected: Floats
    totals: Mapping[int, Estimate]
    """The failures in the first so many planned intervals. The last is for them all."""

    @property
    def total(self) -> Estimate:
        return self.totals[len(self.efforts)]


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


class Unreachable(Exception):
    """No effort finds that many faults. The message says why."""


def follow_plan(
    intervals: Intervals, plan: Iterable[Mapping[str, float]], headings: Iterable[str]
) -> Plan:
    fit, rows = intervals.fit, []
    for number, planned in enumerate(plan, 1):
        given = _by_heading(planned, headings)
        if missing := [name for name in fit.covariates if name not in given]:
            raise InputError(
                f'Planned interval {number} has no value for "{missing[0]}", which the model '
                "uses. Give one, even if it is 0."
            )
        rows.append([given[name] for name in fit.covariates])
    efforts = floats(rows)
    bounded = np.unique(np.linspace(1, len(rows), _MOST_BOUNDED).round().astype(np.int64))
    totals = dict(zip(bounded.tolist(), intervals.failures(efforts, bounded), strict=True))
    return Plan(efforts, fit.expected_counts(efforts)[-len(rows) :], totals)


@dataclass(frozen=True, eq=False)
class Market:
    """What each of a model's covariates costs, and how much of it is to be had."""

    intervals: Intervals
    costs: Floats
    caps: Floats

    @classmethod
    def of(
        cls, intervals: Intervals, settings: CovariateSettings, headings: Iterable[str]
    ) -> "Market":
        covariates = intervals.fit.likelihood.covariates
        costs, caps = _by_heading(settings.costs, headings), _by_heading(settings.caps, headings)
        seen = covariates.values.max(axis=0, initial=0.0)
        limits = (
            caps.get(name, most if settings.cap_at_seen else inf)
            for name, most in zip(covariates.names, seen, strict=True)
        )
        prices = [costs.get(name, 1.0) for name in covariates.names]
        return cls(intervals, floats(prices), floats(list(limits)))

    def spend(self, budget: float) -> EffortAllocation:
        """For the most failures. Money that can buy nothing useful is left unspent."""
        return self._allocation(self._fill(budget, self.costs)[0])

    @quiet
    def find(self, faults: float) -> EffortAllocation:
        """At the least cost."""
        fit = self.intervals.fit
        if faults >= fit.exposed:
            raise Unreachable(f"only about {counted(round(fit.exposed, 2), 'fault')} should remain")
        log_hazard = np.log(-np.log1p(-faults / fit.exposed))
        interval = floats(fit.likelihood.counts.size + 1)
        score = fit.hazard.score_for(log_hazard, interval, *fit.likelihood.natural(fit.position)[1])
        efforts, lacking = self._fill(max(score.item(), 0.0), fit.beta)
        if lacking > 1e-9 and not (fit.beta > 0).any():
            raise Unreachable("no covariate of the model raises the failures found")
        if lacking > 1e-9:
            most = counted(round(next_failures(fit, efforts), 2), "fault")
            raise Unreachable(f"the caps allow effort for only {most}")
        return self._allocation(efforts)

    def _fill(self, wanted: float, each_unit: Floats) -> tuple[Floats, float]:
        """Efforts, best value first, whose units add up to `wanted`; and what is left of it."""
        value = self.intervals.fit.beta / self.costs
        efforts = np.zeros_like(value)
        for column in np.argsort(-value, kind="stable")[: np.count_nonzero(value > 0)]:
            efforts[column] = min(wanted / each_unit[column], self.caps[column])
            if efforts[column] < self.caps[column]:
                return efforts, 0.0
            wanted = max(wanted - efforts[column] * each_unit[column], 0.0)
        return efforts, wanted

    def _allocation(self, efforts: Floats) -> EffortAllocation:
        [failures] = self.intervals.failures(efforts[None], np.ones(1, dtype=np.int64))
        amounts = dict(zip(self.intervals.fit.covariates, efforts.tolist(), strict=True))
        cost = float((efforts * self.costs).sum())
        return EffortAllocation(efforts=amounts, cost=cost, failures=failures)


def next_failures(fit: CovariateFit, efforts: Floats) -> float:
    return float(fit.expected_counts(efforts[None])[-1])


def _by_heading(values: Mapping[str, float], headings: Iterable[str]) -> dict[str, float]:
    return {find_heading(name, headings, "covariate"): value for name, value in values.items()}
