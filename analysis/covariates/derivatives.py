"""The gradient and Hessian of the covariate likelihood, by the chain rule.

The effects reach an interval only through its score. So however many the covariates, only the
baseline and the link need finite differences, in three dimensions at most.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.core.optimiser.newton import Quadratic, differences, widest
from analysis.covariates.likelihood import CovariateLikelihood


@dataclass(frozen=True, eq=False)
class Future:
    """For each row, a count of failures to come that is treated as one more observation."""

    count: Floats
    last: Ints
    """The last planned interval that it includes."""
    plan: Floats | None
    """The covariates [interval, covariate]. Without them, the count is of all the faults left."""


def derivatives(
    likelihood: CovariateLikelihood, points: Floats, spacing: Floats, future: Future | None = None
) -> Quadratic:
    pieces = []
    for block in likelihood.blocks(len(points)):
        part = future and replace(future, count=future.count[block], last=future.last[block])
        pieces.append(_derivatives(likelihood, points[block], spacing[block], part))
    value, slope, bend = map(np.concatenate, zip(*pieces, strict=True))
    return value, slope, bend


def _derivatives(
    likelihood: CovariateLikelihood, points: Floats, spacing: Floats, future: Future | None
) -> Quadratic:
    """The value is a term for each interval's ln H, and a function of ln of one or two sums of H.

    Those are the sum over the data and, with a plan, that over the planned intervals.
    """
    counts, past = likelihood.counts, likelihood.counts.size
    log_hazards = _LogHazards(likelihood, points, spacing, future.plan if future else None)
    hazards = np.exp(np.minimum(log_hazards.value, 300.0))
    value = likelihood.of_hazards(hazards[:, :past])
    ahead = np.arange(hazards.shape[1]) - past
    members = [np.broadcast_to(ahead < 0, hazards.shape)]
    if future and future.plan is not None:
        members.append((ahead >= 0) & (ahead <= future.last[:, None]))
    shares = hazards[:, None] * np.stack(members, axis=1)
    sums = shares.sum(axis=2)
    shares /= sums[..., None]
    extra, by_sum, by_sums = _of_sums(sums, float(counts.sum()), future)

    first = (by_sum[:, None] @ shares)[:, 0]
    second = first.copy()
    found_slope, found_bend = _log_chance_derivatives(hazards[:, :past])
    missed = hazards[:, :past] * (counts.sum() - np.cumsum(counts))
    first[:, :past] += counts * found_slope - missed
    second[:, :past] += counts * found_bend - missed
    slope, bend = log_hazards.chained(first, second)
    sum_slopes = log_hazards.slopes(shares)
    coupling = by_sums - by_sum[..., None] * np.eye(sums.shape[1])
    return value + extra, slope, bend + sum_slopes.swapaxes(1, 2) @ coupling @ sum_slopes


def _of_sums(sums: Floats, seen: float, future: Future | None) -> Quadratic:
    """The future's term of the value, and all derivatives with respect to ln of the sums."""
    found_slope, found_bend = _log_chance_derivatives(sums)
    is_past = np.arange(sums.shape[1]) == 0
    slope, diagonal = -seen * found_slope * is_past, -seen * found_bend * is_past
    if future is None:
        return np.zeros(len(sums)), slope, diagonal[..., None]
    count, total = future.count, sums[:, 0]
    reached = np.inf if future.plan is None else sums[:, 1]
    # ln of the failures expected to come over those seen.
    log_odds = np.log(np.expm1(-reached) / np.expm1(-total)) - total
    odds_slope = np.where(is_past, -found_slope - sums, found_slope)
    odds_bend = np.where(is_past, -found_bend - sums, found_bend)
    mismatch = (
        seen * (np.logaddexp(0, log_odds) - np.log1p(count / seen))
        + count * np.logaddexp(0, -log_odds)
        + scipy.special.xlogy(count, count / (seen + count))
    )
    later, earlier = scipy.special.expit(log_odds), scipy.special.expit(-log_odds)
    pull, stiffness = (count * earlier - seen * later)[:, None], (seen + count) * later * earlier
    bend = (diagonal + pull * odds_bend)[..., None] * np.eye(sums.shape[1])
    bend -= stiffness[:, None, None] * odds_slope[..., None] * odds_slope[:, None]
    return -mismatch, slope + pull * odds_slope, bend


def _log_chance_derivatives(hazard: Floats) -> tuple[Floats, Floats]:
    """The first two of ln(1 - exp(-H)) with respect to ln H."""
    slope = np.where(hazard > 0, hazard / np.expm1(hazard), 1.0)
    return slope, slope * (1 - hazard - slope)


class _LogHazards:
    """ln H [row, interval], and its derivatives with respect to a point of the search."""

    def __init__(
        self, likelihood: CovariateLikelihood, points: Floats, spacing: Floats, later: Floats | None
    ) -> None:
        hazard, covariates, own = likelihood.hazard, likelihood.covariates, likelihood.first_effect
        values = covariates.values if later is None else np.concatenate((covariates.values, later))
        numbers, rows = np.arange(1.0, len(values) + 1), np.arange(len(points))
        beta, (level, *_) = likelihood.natural(points)

        def baseline(_: Ints, at: Floats) -> Floats:
            shapes = (s.exact_value(at[..., i, None]) for i, s in enumerate(hazard.shapes, 1))
            return hazard.baseline(numbers, at[..., :1], *shapes)

        # Covariates far from zero make the level large, and its rounding error with it.
        steps = np.hstack((widest(level) * np.maximum(np.abs(level), 1), spacing[:, 1:own]))
        base, base_slope, self._base_bend = differences(
            baseline, rows, np.hstack((level, points[:, 1:own])), steps
        )
        predictor = beta @ values.T + base
        self.value, self._link_slope, self._link_bend = hazard.link_derivatives(predictor)
        offset = covariates.centre / covariates.spread
        self._to_baseline = np.eye(own, points.shape[1])
        self._to_baseline[0, own:] = -offset
        # The predictor's gradient [row, interval, coordinate].
        self._gradient = np.empty((*predictor.shape, points.shape[1]))
        self._gradient[..., :own] = base_slope
        standardised = (values - covariates.centre) / covariates.spread
        np.add(standardised, (1 - base_slope[..., :1]) * offset, out=self._gradient[..., own:])

    def slopes(self, weights: Floats) -> Floats:
        """Sums of the gradients, with weights [row, sum, interval]."""
        return floats((weights * self._link_slope[:, None]) @ self._gradient)

    def chained(self, first: Floats, second: Floats) -> tuple[Floats, Floats]:
        """The gradient and Hessian of a sum of terms that have these derivatives in ln H."""
        gradient, by_predictor = self._gradient, first * self._link_slope
        curvature = second * self._link_slope**2 + first * self._link_bend
        bend = gradient.swapaxes(1, 2) @ (curvature[..., None] * gradient)
        own = (by_predictor[..., None, None] * self._base_bend).sum(axis=1)
        bend += self._to_baseline.T @ own @ self._to_baseline
        return self.slopes(first[:, None])[:, 0], bend
