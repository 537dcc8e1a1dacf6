"""One forecast of the rate from the patterns', with the constants learned across projects."""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.forecasting.auto.patterns import AHEAD, PATTERNS, Posteriors

_LOG_ODDS = floats([pattern.log_odds for pattern in PATTERNS])
_UNSETTLED = floats([pattern.unsettled for pattern in PATTERNS])
_USUAL_FAILURES = 50.0
_MOST_FAILURES = 1000.0
"""Few of the projects had more, so larger records are weighed as one of this size."""
_FEW_FAILURES = 20.0
"""A record of this size gets half the decline: with so few, testing may hardly have begun."""
_HEAVY_TAILS = 0.05
"""The cubic term of the quantiles, for what no pattern foresees."""


@dataclass(frozen=True)
class Constants:
    """`python -m tests.benchmarks.learn_auto` learns these."""

    unsettled_odds: float
    """Added to the log odds of the unsettled patterns, for a record of the usual size."""
    calm_with_size: float
    """How much those log odds fall with the log of the failures."""
    decline: float
    """How far an unsettled log rate tends to fall over one duration."""
    width: float
    """The factor on the patterns' own spreads."""


LEARNED = Constants(unsettled_odds=0.69, calm_with_size=0.68, decline=0.63, width=0.75)


@dataclass(frozen=True, eq=False)
class RateForecast:
    """The log rate at each of `AHEAD`. Rates are in failures per span of the periods."""

    weights: Floats
    median: Floats
    spread: Floats
    dispersion: Floats
    """The variance of a count about the rate, over its mean."""


def deviates(count: int) -> Floats:
    """Those of `count` equally likely paths, lowest first."""
    return heavy_tailed(scipy.special.ndtri((np.arange(count) + 0.5) / count))


def heavy_tailed(normal: Floats) -> Floats:
    """How many spreads from the median the log rate is, at these normal quantiles."""
    return normal + _HEAVY_TAILS * normal**3


def pool(found: Posteriors, constants: Constants = LEARNED) -> RateForecast:
    """Average the patterns' quantiles, which is steadier than mixing their distributions."""
    size = np.log(np.minimum(found.failures, _MOST_FAILURES) / _USUAL_FAILURES)
    prior = _LOG_ODDS + (constants.unsettled_odds - constants.calm_with_size * size) * _UNSETTLED
    weights = scipy.special.softmax(prior + found.log_evidence, axis=-1)

    def average(values: Floats) -> Floats:
        return floats((weights[..., None, :] @ values)[..., 0, :])

    decline = constants.decline * found.failures / (found.failures + _FEW_FAILURES)
    means = found.mean - (decline * _UNSETTLED)[..., None] * np.sqrt(AHEAD)
    median = average(means)
    disagreement = np.sqrt(average((means - median[..., None, :]) ** 2))
    return RateForecast(
        weights,
        median,
        np.hypot(constants.width * average(found.spread), disagreement),
        np.exp((weights * found.log_dispersion).sum(axis=-1)),
    )
