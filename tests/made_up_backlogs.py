"""Trackers' records from arrays of days, and a queue whose rates are known."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from analysis.data.bug_log import BugLog, epoch_seconds
from analysis.data.quantities import SECONDS_IN
from analysis.data.record import FailureRecord
from analysis.data.severity import NO_SEVERITY, SEVERITY

START = datetime(2026, 1, 5)


def tracker_record(opened, closed, end, severities=None, unit="days"):
    """As known on day `end`. Bugs opened on negative days are from before the start."""
    opened, closed = np.asarray(opened, float), np.asarray(closed, float)
    order = np.argsort(opened, kind="stable")[: (opened <= end).sum()]
    opened, closed = opened[order], np.where(closed <= end, closed, np.inf)[order]
    names = tuple(str(severities[i]) if severities is not None else NO_SEVERITY for i in order)
    bugs = BugLog(*(epoch_seconds(START) + 86_400 * days for days in (opened, closed)), names)
    own = opened[opened >= 0]
    gaps = np.diff(own, prepend=0.0, append=end) * 86_400 / SECONDS_IN[unit]
    columns = {} if severities is None else {SEVERITY: names[len(names) - own.size :]}
    return FailureRecord(
        "times", gaps[:-1], np.ones(own.size), gaps[-1], unit, "", START, columns, bugs=bugs
    )


@dataclass(frozen=True)
class SimulatedQueue:
    """Poisson arrivals, and exponential times to close: an M/M/infinity queue for each severity."""

    per_day: dict
    days_to_close: dict

    def bugs(self, days, rng):
        """The days of opening and closing, and the severities."""
        severities = np.repeat(
            list(self.per_day), [rng.poisson(rate * days) for rate in self.per_day.values()]
        )
        opened = rng.uniform(0, days, severities.size)
        lives = rng.exponential([self.days_to_close[each] for each in severities])
        return opened, opened + lives, severities

    def record(self, days, rng, unit="days"):
        opened, closed, severities = self.bugs(days, rng)
        return tracker_record(opened, closed, days, severities, unit)
