"""Likelihood-ratio intervals for a fit's effects, and for the failures still to come."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from analysis.arrays import Floats, Ints, floats, quiet
from analysis.core.optimiser.newton import Quadratic
from analysis.covariates.derivatives import Future, derivatives
from analysis.covariates.fitting import CovariateFit
from analysis.covariates.likelihood import CovariateLikelihood
from analysis.estimation.ratio_intervals import allowed_drop, coordinate_intervals, count_intervals
from analysis.estimation.residual_scatter import excess_scatter
from analysis.forecasting.answers import Estimate


@dataclass(frozen=True, eq=False)
class Intervals:
    fit: CovariateFit
    level: float
    heartbeat: Callable[[], None]

    @cached_property
    def scatter(self) -> float:
        """The variance of the counts over the model's, which widens every interval."""
        fit = self.fit
        return excess_scatter(fit.likelihood.counts, fit.expected_counts(), fit.parameter_count)

    @quiet
    def effects(self) -> dict[str, Estimate]:
        """Each covariate's coefficient."""
        likelihood = self._likelihood
        ends = coordinate_intervals(
            partial(derivatives, likelihood),
            self._seeds(),
            likelihood.first_effect,
            self._box,
            self._allowed,
        )
        rows = (ends / likelihood.covariates.spread[:, None]).tolist()
        return {name: Estimate(*row) for name, row in zip(self.fit.covariates, rows, strict=True)}

    def remaining_faults(self) -> Estimate:
        [found] = self._to_come(None, np.zeros(1, dtype=np.int64), floats([self.fit.exposed]))
        return replace(found, value=self.fit.remaining_faults)

    def failures(self, plan: Floats, intervals: Ints) -> list[Estimate]:
        """The total over the first so many of the intervals with the covariates of `plan`."""
        expected = self.fit.expected_counts(plan)[self.fit.likelihood.counts.size :]
        return self._to_come(plan, intervals - 1, np.cumsum(expected)[intervals - 1])

    @quiet
    def _to_come(self, plan: Floats | None, last: Ints, expected: Floats) -> list[Estimate]:
        """The count to come is treated as one more observation, and omega is at its best."""

        def held(which: Ints, value: Floats, at: Floats, spacing: Floats) -> Quadratic:
            future = Future(np.expm1(value), last[which], plan)
            return derivatives(self._likelihood, at, spacing, future)

        seen = float(self.fit.likelihood.counts.sum())
        seeds, best = self._seeds(), self.fit.log_likelihood
        rows = count_intervals(held, expected, seen, seeds, self._box, best, self._allowed)
        return [Estimate(*row) for row in rows.tolist()]

    def _seeds(self) -> Floats:
        """From a limit no slope leads back, so each search also starts afresh."""
        fit, first = self.fit, self._likelihood.first_effect
        fresh = self._likelihood.starts(len(fit.covariates))
        fresh[:, first:] = np.clip(fit.position[first:], -2.0, 2.0)
        return floats(np.vstack((fit.position, fresh)))

    @property
    def _box(self) -> tuple[Floats, Floats]:
        return self._likelihood.box(len(self.fit.covariates))

    @property
    def _allowed(self) -> float:
        return allowed_drop(self.level) * self.scatter

    @cached_property
    def _likelihood(self) -> CovariateLikelihood:
        return replace(self.fit.likelihood, heartbeat=self.heartbeat)
