"""The sample paths that a forecaster holds plausible, from which every interval is read."""

from dataclasses import dataclass

from analysis.arrays import quiet
from analysis.core.conditional import ConditionalProcess, Random
from analysis.estimation.results import Fit
from analysis.forecasting.auto.growth import Growth

DRAWS = 2000


@dataclass(frozen=True, eq=False)
class PredictiveSamples:
    drawn: tuple[ConditionalProcess, ...]
    """All their rows are equally likely."""
    best: ConditionalProcess | None
    """At the estimates themselves. Without one, the median path is the estimate."""
    growth: Growth | None = None
    """From a forecaster that gives a date only where the data show growth."""
    exact: bool = True
    """Whether their distribution is taken to be right, so that intervals need nothing to spare."""


@quiet
def model_samples(fit: Fit, rng: Random) -> PredictiveSamples:
    return PredictiveSamples((fit.predictive(DRAWS, rng),), fit.process.given(fit.record))
