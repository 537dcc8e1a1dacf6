"""What a fit maximises, chosen apart from the model. Each family says which it can serve."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Likelihood:
    name: str
    exact: bool = False
    """Whether it is the probability of the data, which alone gives errors and intervals."""
    has_aic: bool = True
    squares: bool = False
    unsupported: str = "This model cannot be fitted by this method. Choose maximum likelihood."
    """What to say of a model that cannot be fitted by it."""
    fallback: "Likelihood | None" = None
    """What such a model is fitted by instead, if it is not refused."""
    dispersed: bool = False
    """Whether it estimates a dispersion, beside the model's own parameters."""


FULL_LIKELIHOOD = Likelihood("Maximum likelihood", exact=True)
NEGATIVE_BINOMIAL = Likelihood(
    "Maximum likelihood with negative binomial scatter",
    exact=True,
    unsupported="This model keeps its own scatter: negative binomial is for Poisson processes.",
    fallback=FULL_LIKELIHOOD,
    dispersed=True,
)
LEAST_SQUARES = Likelihood("Least squares", squares=True)
INTERVAL_SQUARES = Likelihood("Least squares on interval counts", squares=True)
# Regression on running totals counts each failure many times over, so it earns no AIC.
CUMULATIVE_POISSON = Likelihood(
    "Poisson regression of cumulative failures",
    has_aic=False,
    unsupported="Poisson regression of cumulative failures fits Poisson-process models only.",
)
