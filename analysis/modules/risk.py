"""The faults left in each, riskiest first."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import inf, nan

from analysis.estimation.ratio_intervals import BEYOND_BOUND
from analysis.forecasting.answers import Estimate
from analysis.modules.fitting import JointFit
from analysis.modules.intervals import faults_left

MOST_BOUNDED = 20
"""So many of the riskiest modules get an interval."""


@dataclass(frozen=True, kw_only=True)
class ModuleRisk:
    """The faults left in one module.

    Attributes:
        name: As in the metrics.
        failures: Seen so far.
        remaining_faults: Expected, from the failures and the metrics together.
        low, high: The ends of its prediction interval; NaN beyond the 20 riskiest modules.
        by_own_fit: The faults left by the same model without the metrics.

    Example:
        >>> counts = {"a": [9, 5, 2, 1], "b": [30, 21, 14, 9], "c": [4, 1, 1, 0]}
        >>> records = {name: failcast.FailureRecord.from_counts(counts[name]) for name in counts}
        >>> metrics = failcast.ModuleMetrics(("a", "b", "c"), {"LOC": (2000, 9000, 600)})
        >>> riskiest = failcast.fit_modules(records, metrics).modules[0]
        >>> riskiest.low < riskiest.remaining_faults < riskiest.high
        True
    """

    name: str
    failures: float
    remaining_faults: float
    low: float
    high: float
    by_own_fit: float


def riskiest_first(
    fit: JointFit, level: float, heartbeat: Callable[[], None]
) -> Iterator[ModuleRisk]:
    modules, vast = sorted(fit.modules, key=lambda each: -each.left), BEYOND_BOUND * fit.failures
    bounded = [each for each in modules[:MOST_BOUNDED] if not each.left > vast]
    found = faults_left(fit, bounded, level, heartbeat) if bounded else []
    intervals = dict(zip(bounded, found, strict=True))
    for module in modules:
        left = intervals.get(module, Estimate(inf if module.left > vast else module.left, nan, nan))
        yield ModuleRisk(
            name=module.name,
            failures=module.record.failures,
            remaining_faults=left.value,
            low=left.low,
            high=left.high,
            by_own_fit=module.left_alone,
        )
