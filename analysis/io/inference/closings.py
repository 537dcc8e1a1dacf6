"""When each bug of a dated log was closed."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache, cached_property

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.data.bug_log import BugLog, epoch_seconds
from analysis.data.record import SECONDS_IN
from analysis.data.severity import severity_label
from analysis.io.inference.bug_states import closed_by_status, have_resolutions, status_of
from analysis.io.inference.closing_columns import CLOSED_WORDS, closing_dates, update_dates
from analysis.io.inference.columns import Column
from analysis.io.inference.layout import Layout
from analysis.io.inference.row_selection import values_in, with_counts
from analysis.io.questions import Question, quoted
from analysis.io.source import Remarks
from analysis.wording import counted, listed

DAY = SECONDS_IN["days"]
EARLIEST = epoch_seconds(datetime(1971, 1, 1))
"""Programs write the year 1 or 1970 for no date."""


@dataclass
class LaterDates:
    """The closings and updates in every row of a log, counted or not, in seconds since 1970."""

    layout: Layout
    remarks: Remarks

    def __post_init__(self) -> None:
        every = self.layout.taking(range(self.layout.main.table.height))
        self.time, self.closed, self.columns = every.main, every.closed, [every.main, *every.others]
        self.updates = update_dates(every.others)[:1]
        self.closings = closing_dates(every.others)
        self.status = status_of(every.others)
        self._seconds: dict[str, Floats] = {}

    def seconds(self, column: Column) -> Floats:
        """NaN where there is no date."""
        if column.name not in self._seconds:
            try:
                dates = column.dates(like=self.time)
            except Question as question:
                self.remarks.warn(f"{question.cause} They were not used.", question.hint)
                dates = [None] * len(column.rows)
            found = seconds_of(dates)
            self._seconds[column.name] = np.where(found < EARLIEST, np.nan, found)
        return self._seconds[column.name]

    def latest(self, before: datetime) -> float:
        """The last closing or update before a moment, as later ones are plans or slips."""
        columns = filter(None, [self.closed, *self.closings, *self.updates])
        found = np.concatenate([[-math.inf], *map(self.seconds, columns)])
        return float(found[found < epoch_seconds(before)].max())

    @cached_property
    def is_closed(self) -> Bools:
        evidence = have_resolutions(self.columns)
        if self.closed and not self._stands_in(self.closed):
            evidence |= ~np.isnan(self.seconds(self.closed))
        if not self.status:
            return evidence
        closes_later = self.closed is not None and bool(self.closed.heading.words & CLOSED_WORDS)
        return closed_by_status(self.status, evidence, closes_later and bool(evidence.any()))

    def _stands_in(self, column: Column) -> bool:
        """Whether it holds the last update, which open bugs have too."""
        is_stated = self.status or have_resolutions(self.columns).any()
        return bool(is_stated and update_dates([column]))

    def bug_log(self, rows: Ints, opened: Floats, as_of: datetime, end: datetime) -> BugLog | None:
        """The bugs of these rows, in order of opening. `end` is that of the record."""
        if self.layout.main.options.closed_column == "" or not (self.closed or self.status):
            return None
        self._warn_if_one_sided()
        if not self.closed and self.is_closed.any():
            self.remarks.note("No column says when bugs were closed, so open bugs are not known.")
            return None
        closed = self._closings(rows, opened) if self.closed else np.full(rows.size, math.inf)
        is_late = np.isfinite(closed) & (closed > epoch_seconds(as_of))
        if is_late.any():
            self.remarks.note(
                f"Closings after the as-of date are not known, which leaves "
                f"{counted(int(is_late.sum()), 'more bug')} open."
            )
        last = epoch_seconds(end)
        opened = _in_mid_day(opened).clip(max=last)
        closed = np.where(is_late, math.inf, closed)
        closed = np.where(np.isinf(closed), closed, _in_mid_day(closed).clip(opened, last))
        severity = self.layout.severity
        cells = severity.taking(rows.tolist()).kept() if severity else [None] * rows.size
        return BugLog(opened, closed, tuple(map(cache(severity_label), cells)))

    def _closings(self, rows: Ints, opened: Floats) -> Floats:
        assert self.closed
        is_closed, dates = self.is_closed[rows], self.seconds(self.closed)[rows]
        name = quoted(self.closed.name)
        self._describe(rows, is_closed, ~np.isnan(dates))
        for other in self.closings:
            dates = np.where(np.isnan(dates), self.seconds(other)[rows], dates)
        # A bare date covers its whole day.
        is_early = is_closed & (dates + DAY * _are_bare(dates) <= opened - 1)
        if is_early.any():
            self.remarks.warn(
                f"{name} is before the bug was opened {self._places(rows[is_early])}. Each was "
                "taken to be closed as soon as it was opened. Check the dates."
            )
        if (is_undated := is_closed & np.isnan(dates)).any():
            ages = (dates - opened)[is_closed & ~is_undated & ~is_early]
            usual = float(np.median(ages).clip(0)) if ages.size else 0.0
            guess = np.minimum(opened + usual, np.nanmax([*dates[is_closed], opened[-1]]))
            how = f"{counted(round(usual / DAY, 1), 'day')} after opening, as is usual for the rest"
            if self.updates and not np.isnan(last := self.seconds(self.updates[0])[rows]).any():
                guess, how = last, f"at its date in {quoted(self.updates[0].name)}"
            self.remarks.warn(
                f"The bug is closed but {name} has no date {self._places(rows[is_undated])}. "
                f"Each was taken to be closed {how}."
            )
            dates = np.where(is_undated, guess, dates)
        return np.where(is_closed, dates, math.inf)

    def _describe(self, rows: Ints, is_closed: Bools, is_dated: Bools) -> None:
        assert self.closed
        name = quoted(self.closed.name)
        if self._stands_in(self.closed):
            if is_closed.any() and self.closed.options.closed_column is None:
                self.remarks.warn(
                    f"No column says when bugs were closed, so {name} was used for those that "
                    "are. A later edit makes a closing look late: export the closing date too."
                )
        elif reopened := int((is_dated & ~is_closed).sum()):
            self.remarks.note(
                f"Open by their status, in spite of a date in {name}: {counted(reopened, 'bug')}."
            )
        still_open = values_in(self.status.taking(rows[~is_closed].tolist())) if self.status else {}
        if still_open:
            self.remarks.note(f"Read as open: {with_counts(Counter(still_open))}.")

    def _warn_if_one_sided(self) -> None:
        if not self.is_closed.any():
            self.remarks.warn(
                "Every bug in the file is open, so it cannot tell how fast bugs are closed. If "
                "closed bugs were left out, it cannot tell how fast they are found either: "
                "export those too."
            )
        elif self.is_closed.all():
            self.remarks.warn(
                "Every bug in the file is closed. If open bugs were left out, it cannot tell how "
                "many are open, and the last weeks look quieter than they were: export those too."
            )

    def _places(self, rows: Ints) -> str:
        table = self.time.table
        numbers = sorted(table.numbers[row] for row in rows.tolist())
        return f"in {counted(len(numbers), 'row')} ({table.numbered} {listed(numbers, 6)})"


def seconds_of(moments: Sequence[datetime | None]) -> Floats:
    """`epoch_seconds` of many moments without time zones, with NaN for None."""
    epoch = datetime(1970, 1, 1)
    return floats([(each - epoch).total_seconds() if each else math.nan for each in moments])


def _are_bare(seconds: Floats) -> bool:
    return not (seconds[np.isfinite(seconds)] % DAY).any()


def _in_mid_day(seconds: Floats) -> Floats:
    """Bare dates are put at noon, so that each lies inside its day and not on an edge."""
    return seconds + DAY / 2 * _are_bare(seconds)
