"""Recalibration: correcting each prediction by the errors of the predictions before it.

Times: if a model is right, z = -ln(1 - u) is a unit exponential. The earlier values of z are
fitted with a Weibull law instead, and the model's CDF is passed through that. Counts: the mean
is rescaled and the Poisson scatter is widened to a negative binomial. In both, the scale has a
gamma posterior and the shape is weighed on a grid.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, floats, quiet
from analysis.core.distributions import (
    CountDistribution,
    Distribution,
    GapDistribution,
    NegativeBinomialCount,
)
from analysis.forecasting.weighting import discounted_past, regrets, softmax

_PRIOR_FAILURES = 1.0
"""The belief that the model needs no rescaling is worth this many failures."""
_SHIFT = 0.003
"""Moves the Weibull law off zero, where its density would be zero or infinite."""
_WILDEST = 8.0
"""A point further than this factor from its prediction counts only as being that far."""
_WEIBULL_SHAPES = np.geomspace(0.4, 2.5, 9)[:, None]
_DISPERSIONS = np.geomspace(1.02, 200.0, 12)[:, None]
_SHAPE_SPREAD, _DISPERSION_SPREAD = 1.0, 1.5
"""The standard deviations of the priors on their logarithms, both centred on no correction."""


@dataclass(frozen=True, eq=False)
class RecalibratedGap(GapDistribution):
    raw: GapDistribution
    shape: Floats
    failures: Floats
    exposure: Floats

    @quiet
    def cumulative_hazard(self, gap: ArrayLike) -> Floats:
        bent = _bend(self.raw.cumulative_hazard(gap), self.shape)
        return floats(self.failures * np.log1p(bent / self.exposure))

    @quiet
    def log_hazard(self, gap: ArrayLike) -> Floats:
        z = self.raw.cumulative_hazard(gap)
        return self.raw.log_hazard(gap) + _log_hazard(z, self.shape, self.failures, self.exposure)

    @quiet
    def gap_at(self, cumulative_hazard: ArrayLike) -> Floats:
        bent = self.exposure * np.expm1(floats(cumulative_hazard) / self.failures)
        return self.raw.gap_at(_SHIFT * np.expm1(np.log1p(bent / _SHIFT**self.shape) / self.shape))


@quiet
def recalibrate(raw: Distribution, observed: Floats, memory: float) -> Distribution:
    """Correct a run of predictions, each from the `observed` points before its own.

    Their evidence fades by the factor `memory` at each point.
    """

    def past(values: Floats) -> Floats:
        return discounted_past(values, memory)[..., :-1]

    def averager(log_scores: Floats, grid: Floats, spread: float) -> Callable[[Floats], Floats]:
        evidence = discounted_past(regrets(log_scores), memory)[:, :-1]
        weights = softmax(evidence - (np.log(grid) / spread) ** 2 / 2)
        return lambda values: floats(np.exp((weights * np.log(values)).sum(axis=0)))

    if isinstance(raw, CountDistribution):
        known = np.isfinite(raw.mean)
        found = past(np.where(known, observed, 0.0))
        expected = past(np.where(known, np.minimum(raw.mean, _WILDEST * (observed + 1)), 0.0))

        def corrected(dispersion: Floats) -> NegativeBinomialCount:
            prior = _PRIOR_FAILURES * dispersion
            mean = raw.mean * (prior + found) / (prior + expected)
            return NegativeBinomialCount(mean, dispersion * (1 + mean / (prior + found)))

        scores = corrected(_DISPERSIONS).log_probability(observed)
        return corrected(averager(scores, _DISPERSIONS, _DISPERSION_SPREAD)(_DISPERSIONS))

    z = np.minimum(raw.cumulative_hazard(observed), _WILDEST)
    known = np.isfinite(z)
    failures = _PRIOR_FAILURES + past(floats(z < _WILDEST))
    bent = _bend(z, _WEIBULL_SHAPES)
    exposure = _PRIOR_FAILURES + past(np.where(known, bent, 0.0))
    scores = np.where(z < _WILDEST, _log_hazard(z, _WEIBULL_SHAPES, failures, exposure), 0.0)
    scores -= failures * np.log1p(bent / exposure)
    average = averager(scores, _WEIBULL_SHAPES, _SHAPE_SPREAD)
    return RecalibratedGap(raw, average(_WEIBULL_SHAPES), failures, average(exposure))


def _bend(z: Floats, shape: Floats) -> Floats:
    return floats(_SHIFT**shape * np.expm1(shape * np.log1p(z / _SHIFT)))


def _log_hazard(z: Floats, shape: Floats, failures: Floats, exposure: Floats) -> Floats:
    slope = np.log(shape) + (shape - 1) * np.log(z + _SHIFT)
    return floats(slope + np.log(failures / (exposure + _bend(z, shape))))
