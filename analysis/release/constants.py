"""What back-tests on real backlogs have taught."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Constants:
    """`python -m tests.benchmarks.learn_readiness` learns these."""

    half_life: float
    """The weeks after which past closings count half."""
    ageing: float
    """The power of age by which the hazard of closing falls, before the data say otherwise."""
    band_prior: float
    """The closings at which a band of age counts as much as that power."""
    pace_spread: float
    """The standard deviation of the log of the future pace of closing."""
    decline_share: float
    """The share of `auto`'s learned decline that holds for a tracker."""


LEARNED = Constants(
    half_life=16.0, ageing=0.7, band_prior=4.0, pace_spread=0.45, decline_share=0.33
)
