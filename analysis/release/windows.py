"""Where "the last W" begins. With days off it is the calendar's, as a tracker would show it."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.bug_log import epoch_seconds
from analysis.data.record import FailureRecord

ROUNDING = 1e-9
"""In durations: a bug this near to a time is taken to be at it, in whatever unit."""


@dataclass(frozen=True, eq=False)
class Windows:
    """Each holds the bugs after its start, up to its end."""

    starts: Floats
    """On the record's clock."""
    moments: tuple[Floats, Floats] | None = None
    """With days off, the starts and the ends in `epoch_seconds`."""


def windows_ending(
    record: FailureRecord, times: Floats, within: float, on: tuple[int, datetime] | None = None
) -> Windows:
    """`on` gives the moment of one of the times, which may lie anywhere in a break."""
    clock, start, unit = record.clock, record.start, record.unit_seconds
    if not (clock and clock.days_off and start and unit):
        return Windows(times - within)
    origin, ends = epoch_seconds(start), clock.seconds_at(start, times, ending=True)
    if on:
        ends[on[0]] = epoch_seconds(on[1]) - origin
    # Rounded, so that a window which starts at midnight does so in any unit.
    begins = np.round(ends - within * unit, 3)
    starts = clock.times_at(start, begins)
    # Bugs found on a day off sit at the time when the clock resumes.
    in_a_break = (clock.seconds_at(start, starts) > begins + 1) & (begins < clock.seconds[-1] - 1)
    starts = floats(starts - 2 * ROUNDING * record.duration * in_a_break)
    return Windows(starts, (origin + begins, origin + ends))
