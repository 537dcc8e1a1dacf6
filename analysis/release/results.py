"""The answers to "will we be ready on that day?". Times are in the record's unit."""

from dataclasses import dataclass

from analysis.arrays import Floats
from analysis.forecasting.answers import Estimate, Estimates


@dataclass(frozen=True)
class CriterionResult:
    """How one exit criterion stands.

    Attributes:
        kind: "open", "new" or "target".
        limit: The criterion's limit, or the target's value.
        now: Its quantity at the end of the data. For a target, that is an estimate.
        forecast: The quantity on the planned day: the median, with an interval.
        chance: That the criterion holds on that day.

    Example:
        >>> new = failcast.readiness(record, [failcast.MaxNew(1, within=50)], ahead=100).criteria[0]
        >>> new.kind, new.limit, new.now
        ('new', 1, 3.0)
    """

    kind: str
    limit: float
    now: float
    forecast: Estimate
    chance: float


@dataclass(frozen=True, eq=False)
class Flow:
    """A number of bugs over time: as it was, and as it is forecast."""

    past_times: Floats
    """From the start of the data to their end."""
    past: Floats
    ahead: Floats
    """From the end of the data."""
    forecast: Estimates


@dataclass(frozen=True, eq=False)
class Flows:
    """Found and closed are running totals. Without closings there is only `found`."""

    found: Flow
    closed: Flow | None
    open: Flow | None
