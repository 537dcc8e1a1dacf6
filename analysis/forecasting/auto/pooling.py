"""One forecast of the rate from the patterns', with the constants learned across projects."""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.forecasting.auto.patterns import AHEAD, PATTERNS, Posteriors

_WANDER = floats([pattern.wander for pattern in PATTERNS])
_LOG_ODDS = floats([pattern.log_odds for pattern in PATTERNS])
_DRIFTS = floats([pattern.drifts for pattern in PATTERNS])
_USUAL_FAILURES = 50.0
_MOST_FAILURES = 1000.0
"""Few of the projects had more, so larger records are weighed as one of this size."""


@dataclass(frozen=True)
class Constants:
    """`python -m tests.benchmarks.learn_auto` learns these."""

    learning_rate: float
    """The power to which the patterns' marginal likelihoods are raised."""
    calm_with_size: float
    """How much less the rate is expected to wander in a record with more failures."""
    decline: float
    """How far a wandering log rate tends to fall over one duration."""
    wander_ahead: float
    """The share of a pattern's wander that lasts, and so widens the forecast."""
    disagreement: float
    """How much the patterns' disagreement widens it."""
    scatter_power: float
    """The power of the past dispersion that is expected on top of that width."""


LEARNED = Constants(0.68, 0.58, 0.75, 0.62, 1.45, 0.5)


@dataclass(frozen=True, eq=False)
class RateForecast:
    """The log rate at each of `AHEAD` is normal. Rates are in failures per duration."""

    weights: Floats
    mean: Floats
    spread: Floats
    dispersion: Floats
    """The variance of a count about the rate, over its mean."""


def pool(found: Posteriors, constants: Constants = LEARNED) -> RateForecast:
    """Average the patterns' quantiles, which is steadier than mixing their distributions."""
    size = np.log(np.minimum(found.failures + 1, _MOST_FAILURES) / _USUAL_FAILURES)
    prior = _LOG_ODDS - constants.calm_with_size * size * _WANDER
    weights = scipy.special.softmax(prior + constants.learning_rate * found.log_evidence, axis=-1)

    def average(values: Floats) -> Floats:
        return floats((weights[..., None, :] @ values)[..., 0, :])

    means = found.mean - constants.decline * _DRIFTS[:, None] * np.sqrt(AHEAD)
    mean = average(means)
    own = average(
        np.sqrt(found.variance + (constants.wander_ahead * _WANDER[:, None]) ** 2 * AHEAD)
    )
    between = average((means - mean[..., None, :]) ** 2)
    return RateForecast(
        weights,
        mean,
        np.sqrt(own**2 + constants.disagreement**2 * between),
        np.exp(constants.scatter_power * (weights * found.log_dispersion).sum(axis=-1)),
    )
