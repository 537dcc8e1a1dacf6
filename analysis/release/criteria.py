"""Exit criteria, and the user's assumptions. Times are numbers in the record's unit."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Real

from analysis.errors import InputError
from analysis.forecasting.settings import Target

MOST_SPEED_UP = 100.0


@dataclass(frozen=True)
class MaxOpen:
    """An exit criterion: at most so many bugs are open. It needs data with closings.

    Attributes:
        limit: The most that may be open. Zero is allowed.
        severities: The severities that count, as the data name them. By default, all.

    Example:
        >>> failcast.MaxOpen(0, severities=["Critical"])
        MaxOpen(limit=0, severities=('Critical',))
    """

    limit: int
    severities: Sequence[str] = ()

    def __post_init__(self) -> None:
        _normalise(self)


@dataclass(frozen=True)
class MaxNew:
    """An exit criterion: at most so many failures are new in the time just before the release.

    Attributes:
        limit: The most that may be new. Zero is allowed.
        within: The length of that time, in the record's unit.
        severities: The severities that count, as the data name them. By default, all.

    Example:
        >>> failcast.MaxNew(4, within=14)
        MaxNew(limit=4, within=14, severities=())
    """

    limit: int
    within: float
    severities: Sequence[str] = ()

    def __post_init__(self) -> None:
        _normalise(self)
        if not is_amount(self.within) or not self.within:
            raise InputError(
                f"The time in which new bugs are counted is '{self.within}'. It must be a number "
                "above 0, in the data's unit."
            )


Criterion = MaxOpen | MaxNew | Target


@dataclass(frozen=True)
class Assumptions:
    """Assumptions about the time from the end of the data on."""

    fix_pace: float = 1.0
    """A factor on every open bug's hazard of closing."""
    test_effort: float = 1.0
    """A factor on the clock of testing, so that the same bugs are found sooner."""
    pauses: tuple[tuple[float, float], ...] = ()
    """Further time off, as disjoint (from, to) after the data's end. The clock stops in it."""

    def __post_init__(self) -> None:
        for what, factor in ("pace of fixing", self.fix_pace), ("test effort", self.test_effort):
            if not is_amount(factor) or factor > MOST_SPEED_UP:
                raise InputError(
                    f"The {what} is '{factor}'. It must be a number from 0 to {MOST_SPEED_UP:g}, "
                    "such as 1.5 for half as much again."
                )


def is_amount(value: object) -> bool:
    """Whether it is a finite number, zero or more."""
    return isinstance(value, Real) and not isinstance(value, bool) and 0 <= float(value) < math.inf


def _normalise(criterion: MaxOpen | MaxNew) -> None:
    if not is_amount(criterion.limit) or criterion.limit % 1:
        raise InputError(
            f"The limit is '{criterion.limit}'. It must be a whole number of bugs, zero or more."
        )
    given: object = () if criterion.severities is None else criterion.severities
    names = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    object.__setattr__(criterion, "limit", int(criterion.limit))
    object.__setattr__(criterion, "severities", tuple(map(str, names)))
