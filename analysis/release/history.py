"""What has been found and closed so far, by severity, on the record's clock."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.backlog import Backlog, backlog_of
from analysis.data.record import FailureRecord
from analysis.data.severity import NO_SEVERITY, counts_by_severity, severity_totals
from analysis.errors import InputError
from analysis.release.closing import Lifetimes
from analysis.wording import listed

_ROUNDING = 1e-9
"""In durations: a bug this near to a time is taken to be at it, in whatever unit."""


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

    def until(self, times: Floats) -> Floats:
        whole = np.searchsorted(self.ends, times, "right")
        start, length = np.append(self.starts, np.inf), np.append(self.ends - self.starts, 0.0)
        part = np.maximum(times - start[whole], 0.0) / np.where(length > 0, length, np.inf)[whole]
        before = np.append(0.0, np.cumsum(self.counts))
        return floats(before[whole] + part * np.append(self.counts, 0.0)[whole])


@dataclass(frozen=True, eq=False)
class History:
    """The lists have an entry for each severity, or one for all where they cannot be split."""

    record: FailureRecord
    severities: tuple[str, ...]
    found: list[Tally]
    closed: list[Lifetimes]
    """Empty without closings. It includes the bugs from before the record's start."""
    matched: bool
    """Whether it is known which bug each closing belongs to."""

    @classmethod
    def of(cls, record: FailureRecord) -> History:
        backlog = backlog_of(record)
        if backlog and backlog.matched:
            split = _by_severity(record, backlog)
            found = [Tally.of_events(each.opened) for each in split.values()]
            names = () if list(split) == [NO_SEVERITY] else tuple(split)
            return cls(record, names, found, list(split.values()), matched=True)
        columns = counts_by_severity(record)
        if not np.allclose(sum(columns.values()), record.counts):
            columns = {}
        starts = record.starts if record.kind == "counts" else record.ends
        found = [Tally(starts, record.ends, each) for each in columns.values() or [record.counts]]
        closed = [Lifetimes(backlog.opened, backlog.closed)] if backlog else []
        return cls(record, tuple(columns), found, closed, matched=False)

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
        if not places:
            raise InputError(
                f"No bug has the severity {' or '.join(severities)}. The severities in these "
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

    def new_at(
        self, times: Floats, within: Floats | float, severities: Sequence[str] = ()
    ) -> Floats:
        return self.found_by(times, severities) - self.found_by(times - within, severities)

    def _sum(self, tallies: list[Tally], times: Floats) -> Floats:
        just_after = times + _ROUNDING * self.record.duration
        return floats(np.rint(np.sum([each.until(just_after) for each in tallies], axis=0)))


def _folded(name: str) -> str:
    return name.strip().casefold()


def _by_severity(record: FailureRecord, backlog: Backlog) -> dict[str, Lifetimes]:
    """In the record's order of severities."""
    present = dict.fromkeys(backlog.severities)
    names = [name for name in severity_totals(record) | present if name in present]
    places = {name: place for place, name in enumerate(names)}
    of_bug = np.array([places[name] for name in backlog.severities])
    return {
        name: Lifetimes(backlog.opened[of_bug == place], backlog.closed[of_bug == place])
        for name, place in places.items()
    }
