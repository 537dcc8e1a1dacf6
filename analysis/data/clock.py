"""The test clock: the map between a record's time and the seconds elapsed since its start."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import MAXYEAR, date, datetime, timedelta
from functools import partial

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.data.days_off import DaysOff
from analysis.data.quantities import SECONDS_IN

DAY = SECONDS_IN["days"]
_ROUNDING = 1e-12
"""As a share of the duration: a time this close to a knot is on it."""


@dataclass(frozen=True, eq=False)
class Clock:
    """Piecewise linear between the knots. Beyond them it runs steadily, except on days off."""

    step: float
    """The working seconds in one unit of time. NaN where a formula made the time non-linear."""
    days_off: DaysOff = field(default_factory=DaysOff)
    times: Floats = field(default_factory=partial(np.zeros, 1))
    seconds: Floats = field(default_factory=partial(np.zeros, 1))
    """The knots, from time zero to the data's end. Both never fall."""

    @property
    def unit_seconds(self) -> float:
        """The calendar seconds in one unit of time, averaged over an ordinary week."""
        return self.step / self.days_off.working_share

    @quiet
    def seconds_at(self, start: datetime, times: Floats, ending: bool = False) -> Floats:
        """A time at which the clock stood still is when it resumed or, if `ending`, stopped."""
        slack = _ROUNDING * max(self.times[-1], 1e-3 * DAY / self.step if self.step > 0 else 0.0)
        nudged = times - slack if ending else times + slack
        knot = np.searchsorted(self.times, nudged, "left" if ending else "right")
        before, after = (knot - 1).clip(0), knot.clip(max=len(self.times) - 1)
        share = (times - self.times[before]) / (self.times[after] - self.times[before])
        share = np.nan_to_num(share).clip(0, 1)
        within = self.seconds[before] + share * (self.seconds[after] - self.seconds[before])
        edge = np.where(times > 0, -1, 0)
        beyond = self._run(start, self.seconds[edge], times - self.times[edge], ending)
        within = np.where(abs(times - self.times[-1]) <= slack, self.seconds[-1], within)
        return floats(np.where((times < -slack) | (times > self.times[-1] + slack), beyond, within))

    def times_at(self, start: datetime, seconds: Floats) -> Floats:
        nearest = seconds.clip(self.seconds[0], self.seconds[-1])
        beyond = self._worked(start, seconds) - self._worked(start, nearest)
        extra = np.where(seconds == nearest, 0.0, beyond / self.step)
        return floats(np.interp(nearest, self.seconds, self.times) + extra)

    def scaled(self, factor: float) -> Clock:
        """The same clock in a unit `factor` times as long."""
        return replace(self, step=self.step * factor, times=self.times / factor)

    def between(self, start: datetime, first: float, last: float, ending: bool = False) -> Clock:
        """The clock of a stretch of time, which restarts at zero. `ending` is for its end."""
        opens = self.seconds_at(start, floats(first))
        closes = np.maximum(self.seconds_at(start, floats(last), ending), opens)
        inner = (self.seconds > opens) & (self.seconds < closes)
        times = np.hstack((first, self.times[inner].clip(first, last), last)) - first
        seconds = np.hstack((opens, self.seconds[inner], closes)) - opens
        return replace(self, times=times, seconds=seconds)

    def _worked(self, start: datetime, seconds: Floats) -> Floats:
        """Working seconds since the midnight before the start."""
        elapsed = since_midnight(start) + seconds
        return (
            DAY * self.days_off.worked_by(start.date(), elapsed / DAY) if self.days_off else elapsed
        )

    def _run(self, start: datetime, seconds: Floats, span: Floats, ending: bool) -> Floats:
        if not self.days_off:
            return seconds + span * self.step
        days = (self._worked(start, seconds) + span * self.step) / DAY
        nudge = -1e-9 if ending else 1e-9
        needed = self.days_off.days_needed(start.date(), days + nudge) - nudge
        return floats(DAY * needed - since_midnight(start))


def monthly_clock(start: datetime, ends: Floats) -> Clock | None:
    """For intervals of whole months from the first of a month, which differ in length."""
    if start.day != 1 or since_midnight(start) or not ends.size or (ends % 1).any():
        return None
    if start.year + ends[-1] / 12 > MAXYEAR:
        return None
    months = np.arange(int(ends[-1]) + 1)
    firsts = (np.datetime64(start.date(), "M") + months).astype("datetime64[s]")
    return Clock(SECONDS_IN["months"], times=floats(months), seconds=floats(firsts - firsts[0]))


def since_midnight(moment: datetime) -> float:
    """In seconds."""
    return (moment - moment.replace(hour=0, minute=0, second=0, microsecond=0)).total_seconds()


def last_day(end: datetime) -> date:
    """The day with which a span ends: if that is at midnight, the day before."""
    return (max(end.replace(tzinfo=None), datetime(1, 1, 2)) - timedelta(milliseconds=1)).date()
