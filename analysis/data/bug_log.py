"""When each bug of a tracker was opened and closed, by the calendar."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime
from itertools import compress

import numpy as np

from analysis.arrays import Bools, Floats, frozen_floats
from analysis.errors import InputError

_EPOCH = datetime(1970, 1, 1)


def epoch_seconds(moment: datetime) -> float:
    """Seconds since 1970 on the moment's own wall clock."""
    return (moment.replace(tzinfo=None) - _EPOCH).total_seconds()


@dataclass(frozen=True, eq=False)
class BugLog:
    """The bugs in order of opening, up to the as-of date. Moments are `epoch_seconds`.

    The last entries are the record's failures. Any before them were opened before its start, and
    count as open bugs only.
    """

    opened: Floats
    closed: Floats
    """Infinite for a bug that is open."""
    severities: tuple[str, ...]
    """As `severity_label` names them."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "opened", frozen_floats(self.opened))
        object.__setattr__(self, "closed", frozen_floats(self.closed))
        if not len(self.opened) == len(self.closed) == len(self.severities):
            raise InputError("Every bug needs an opening, a closing and a severity.")
        if not (np.diff(self.opened) >= 0).all() or not (self.closed >= self.opened).all():
            raise InputError("Bugs must be in order of opening, and none closed before it opened.")

    def __len__(self) -> int:
        return len(self.opened)

    def keeping(self, kept: Bools) -> BugLog:
        return BugLog(self.opened[kept], self.closed[kept], tuple(compress(self.severities, kept)))

    def known_at(self, moment: datetime) -> BugLog:
        """With the bugs that were closed later still open."""
        known = self.closed <= np.maximum(epoch_seconds(moment), self.opened)
        return replace(self, closed=np.where(known, self.closed, np.inf))
