"""What has been found and closed so far, by severity, on the record's clock."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.record import FailureRecord
from analysis.data.severity import SEVERITY, count_columns, severity_totals
from analysis.data.severity import _label as severity_label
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
    closed: list[Tally]
    """Empty without closings."""
    lifetimes: list[Lifetimes]

    @classmethod
    def of(cls, record: FailureRecord) -> History:
        split = _counts_by_severity(record)
        starts = record.starts if record.kind == "counts" else record.ends
        found = [
            Tally(starts[counts > 0], record.ends[counts > 0], counts[counts > 0])
            for counts in list(split.values()) or [record.counts]
        ]
        return cls(record, tuple(split), found, [], [])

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
        places = self.chosen(severities)
        if len(self.closed) == len(self.found):
            return places
        if len(places) < len(self.found):
            raise InputError(
                "These data count the closed bugs of all severities together, so open bugs cannot "
                "be told apart by severity. Count all severities, or read the tracker's export."
            )
        return [0]

    def absent(self, severities: Sequence[str]) -> list[str]:
        known = set(map(_folded, self.severities))
        return [name for name in severities if _folded(name) not in known]

    def found_by(self, times: Floats, severities: Sequence[str] = ()) -> Floats:
        return self._sum([self.found[each] for each in self.chosen(severities)], times)

    def closed_by(self, times: Floats, severities: Sequence[str] = ()) -> Floats:
        return self._sum([self.closed[each] for each in self.chosen_closings(severities)], times)

    def open_at(self, times: Floats, severities: Sequence[str] = ()) -> Floats:
        closed = self.closed_by(times, severities)
        return np.maximum(self.found_by(times, severities) - closed, 0.0)

    def new_at(self, times: Floats, within: float, severities: Sequence[str] = ()) -> Floats:
        return self.found_by(times, severities) - self.found_by(times - within, severities)

    def _sum(self, tallies: list[Tally], times: Floats) -> Floats:
        just_after = times + _ROUNDING * self.record.duration
        return floats(np.rint(np.sum([each.until(just_after) for each in tallies], axis=0)))


def _folded(name: str) -> str:
    return name.strip().casefold()


def _counts_by_severity(record: FailureRecord) -> dict[str, Floats]:
    """Empty if the data have no severities, or if these do not add up to the counts."""
    if columns := count_columns(record):
        return columns if np.allclose(sum(columns.values()), record.counts) else {}
    if SEVERITY not in record.columns:
        return {}
    labels = np.array([severity_label(cell) for cell in record.columns[SEVERITY]])
    return {name: record.counts * (labels == name) for name in severity_totals(record)}
