"""What has been found and closed so far, by severity, on the record's clock."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Floats, floats
from analysis.data.backlog import Backlog, backlog_of
from analysis.data.record import FailureRecord
from analysis.data.severity import NO_SEVERITY, counts_by_severity, severity_totals
from analysis.errors import InputError
from analysis.release.closing import Lifetimes
from analysis.release.windows import ROUNDING, Windows, windows_ending
from analysis.wording import listed

_GRADE = re.compile(r"\d| \w{1,3}$")
"""Names such as "Severity 1" and "Class B" are near their fellows without being misspelt."""


@dataclass(frozen=True, eq=False)
class Tally:
    """A running total. Each count falls evenly from its start to its end, which may be equal."""

    starts: Floats
    ends: Floats
    counts: Floats

    @classmethod
    def of_events(cls, times: Floats) -> Tally:
        times = np.sort(times[np.isfinite(times)])
        return cls(times, times, np.ones(times.size))

    def around(self, times: Floats) -> tuple[Floats, Floats, Floats]:
        """The total that is surely before each time, the count that it divides, and the share of
        that count's interval which is before it."""
        whole = np.searchsorted(self.ends, times, "right")
        start, length = np.append(self.starts, np.inf), np.append(self.ends - self.starts, 0.0)
        part = np.maximum(times - start[whole], 0.0) / np.where(length > 0, length, np.inf)[whole]
        totals = np.rint(np.append(0.0, np.cumsum(self.counts)))
        return totals[whole], np.diff(totals, append=totals[-1])[whole], part

    def until(self, times: Floats) -> Floats:
        before, divided, part = self.around(times)
        return before + part * divided


@dataclass(frozen=True, eq=False)
class History:
    """The lists have an entry for each severity, or one for all where they cannot be split."""

    record: FailureRecord
    severities: tuple[str, ...]
    found: list[Tally]
    closed: list[Lifetimes]
    """Empty without closings. It includes the bugs from before the record's start."""
    moments: list[Floats]
    """When each bug of a tracker was opened, in `epoch_seconds`. Empty for other data."""

    @classmethod
    def of(cls, record: FailureRecord) -> History:
        backlog = backlog_of(record)
        if backlog and backlog.matched and record.bugs:
            split = _by_severity(record, backlog)
            closed = [Lifetimes(backlog.opened[x], backlog.closed[x]) for x in split.values()]
            found = [Tally.of_events(each.opened) for each in closed]
            names = () if list(split) == [NO_SEVERITY] else tuple(split)
            return cls(
                record, names, found, closed, [record.bugs.opened[x] for x in split.values()]
            )
        columns = counts_by_severity(record)
        if not np.allclose(sum(columns.values()), record.counts):
            columns = {}
        starts = record.starts if record.kind == "counts" else record.ends
        found = [Tally(starts, record.ends, each) for each in columns.values() or [record.counts]]
        closed = [Lifetimes(backlog.opened, backlog.closed)] if backlog else []
        return cls(record, tuple(columns), found, closed, [])

    @property
    def matched(self) -> bool:
        """Whether it is known which bug each closing belongs to."""
        return bool(self.moments)

    def chosen(self, severities: Sequence[str]) -> list[int]:
        """The places of these severities in `found`, in any case of letters; of all, for none."""
        if not severities:
            return list(range(len(self.found)))
        if not self.severities:
            raise InputError(
                f"These data have no severities, so {listed(severities)} cannot be counted apart. "
                "Count all severities, or read the data with their severity column."
            )
        wanted = set(map(_folded, severities))
        places = [place for place, name in enumerate(self.severities) if _folded(name) in wanted]
        known = list(map(_folded, self.severities))
        misspelt = [
            name
            for name in self.absent(severities)
            if not _GRADE.search(name) and get_close_matches(_folded(name), known, cutoff=0.8)
        ]
        if unknown := misspelt if places else severities:
            raise InputError(
                f"No bug has the severity {' or '.join(unknown)}. The severities in these "
                f"data are {listed(self.severities)}."
            )
        return places

    def chosen_closings(self, severities: Sequence[str]) -> list[int]:
        """The same in `closed`."""
        if not self.closed:
            raise InputError(
                "These data do not say when bugs were closed, so open bugs cannot be counted. "
                "Read them with a column of closing dates, such as Resolved, or of numbers fixed."
            )
        if not self.tells_open(severities):
            raise InputError(
                "These data count the closed bugs of all severities together, so open bugs cannot "
                "be told apart by severity. Count all severities, or read the tracker's export."
            )
        return self.chosen(severities) if self.matched else [0]

    def tells_open(self, severities: Sequence[str]) -> bool:
        """Whether the open bugs of these severities can be counted."""
        return bool(self.closed) and (self.matched or self.chosen(severities) == self.chosen(()))

    @cached_property
    def closings(self) -> int:
        """How many bugs were closed within the record's time."""
        return sum(
            int((np.isfinite(each.closed) & (each.closed >= 0)).sum()) for each in self.closed
        )

    def absent(self, severities: Sequence[str]) -> list[str]:
        known = set(map(_folded, self.severities))
        return [name for name in severities if _folded(name) not in known]

    def found_by(self, times: Floats, severities: Sequence[str] = ()) -> Floats:
        return self._sum([self.found[each] for each in self.chosen(severities)], times)

    def opened_and_closed_by(
        self, times: Floats, severities: Sequence[str] = ()
    ) -> tuple[Floats, Floats]:
        chosen = [self.closed[each] for each in self.chosen_closings(severities)]
        return (
            self._sum([Tally.of_events(each.opened) for each in chosen], times),
            self._sum([Tally.of_events(each.closed) for each in chosen], times),
        )

    def open_at(self, times: Floats, severities: Sequence[str] = ()) -> Floats:
        return floats(np.subtract(*self.opened_and_closed_by(times, severities)))

    def new_at(self, time: float, within: float, severities: Sequence[str] = ()) -> float:
        """An estimate, if the window begins inside an interval of counts."""
        times = floats([time])
        windows = windows_ending(self.record, times, within)
        parts = (self.new_in(windows, time, each) for each in self.chosen(severities))
        return float(np.rint(sum(most - divided * part for most, divided, part in parts))[0])

    def new_in(self, windows: Windows, until: float, place: int) -> tuple[Floats, Floats, Floats]:
        """One severity's bugs up to a time: the most that each window may hold, those of them whose
        interval begins before it, and the chance that such a bug is outside it."""
        if windows.moments and self.moments:
            before, by_end = (
                np.searchsorted(self.moments[place], x, "right") for x in windows.moments
            )
            return floats(by_end - before), np.zeros(before.size), np.zeros(before.size)
        found, slack = self.found[place], ROUNDING * self.record.duration
        outside, divided, part = found.around(np.minimum(windows.starts, until) + slack)
        return found.until(floats(until + slack)) - outside, divided, part

    def _sum(self, tallies: list[Tally], times: Floats) -> Floats:
        just_after = times + ROUNDING * self.record.duration
        return floats(np.rint(np.sum([each.until(just_after) for each in tallies], axis=0)))


def _folded(name: str) -> str:
    return name.strip().casefold()


def _by_severity(record: FailureRecord, backlog: Backlog) -> dict[str, Bools]:
    """Which bugs have each severity, in the record's order of severities."""
    present = dict.fromkeys(backlog.severities)
    names = [name for name in severity_totals(record) | present if name in present]
    places = {name: place for place, name in enumerate(names)}
    of_bug = np.array([places[name] for name in backlog.severities])
    return {name: of_bug == place for name, place in places.items()}
