"""What back-tests on real backlogs have taught, and how the forecasts did in them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Constants:
    """`python -m tests.benchmarks.learn_readiness` learns these."""

    memory: float
    """The weeks after which the past counts half in the hazard of closing, and in unsteadiness."""
    ageing: float
    """The power of age by which the hazard of closing falls, before the data say otherwise."""
    momentum: float
    """The power to which the last weeks' pace of closing, over the usual pace, carries on."""
    arrival_memory: float
    """The weeks after which a bug counts half in the recent rate."""
    recent_weight: float
    """The weight of that rate beside `auto`'s, in a tracker that shows no growth."""


LEARNED = Constants(memory=19.0, ageing=0.51, momentum=0.49, arrival_memory=8.2, recent_weight=0.54)


@dataclass(frozen=True)
class Backtested:
    """From `tests.benchmarks.bench_readiness`, which leaves each project out of the learning."""

    projects: int
    held: float
    """The share of the 90% intervals for open bugs that held the outcome."""
    sure_came_true: float
    """The share that came true of the chances stated as 80% or more."""


BACKTESTED = Backtested(projects=17, held=0.89, sure_came_true=0.82)
"""On the logs that hold open bugs, as users' exports do."""
