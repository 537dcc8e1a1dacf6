"""Keeping a tracker's closings in step with edits of the data table."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Bools
from analysis.data.bug_log import BugLog, epoch_seconds
from analysis.data.record import FailureRecord
from analysis.data.severity import NO_SEVERITY, SEVERITY, counts_by_severity, severity_label


def bugs_of_rows(record: FailureRecord, kept: Bools) -> BugLog | None:
    """The log without the failures of the other rows, for times between failures."""
    if record.bugs is None or record.kind == "counts":
        return record.bugs
    return record.bugs.keeping(np.append(np.ones(len(record.bugs) - record.points, bool), kept))


def bugs_with_rows(record: FailureRecord, row: int, count: int) -> BugLog | None:
    """The log with an open bug for each inserted failure."""
    bugs = record.bugs
    if bugs is None or record.kind == "counts" or not len(bugs):
        return bugs
    at = len(bugs) - record.points + row
    return BugLog(
        np.insert(bugs.opened, at, np.full(count, bugs.opened[max(at - 1, 0)])),
        np.insert(bugs.closed, at, np.full(count, np.inf)),
        (*bugs.severities[:at], *[NO_SEVERITY] * count, *bugs.severities[at:]),
    )


def with_bugs_in_step(before: FailureRecord, after: FailureRecord) -> FailureRecord:
    """Each bug takes its row's date and severity. Where rows are not bugs, the log may be lost."""
    bugs = after.bugs
    if bugs is None or after.start is None or after.end is None or after.unit_seconds is None:
        return after if bugs is None else replace(after, bugs=None)
    if after.kind == "counts":
        return replace(after, bugs=bugs.known_at(after.end) if _same_bugs(before, after) else None)
    if (earlier := len(bugs) - after.points) < 0:
        return replace(after, bugs=None)
    opened = epoch_seconds(after.start) + after.ends * after.unit_seconds
    opened = np.maximum.accumulate(np.append(bugs.opened[:earlier], opened))
    labels = map(severity_label, after.columns.get(SEVERITY, [None] * after.points))
    moved = BugLog(opened, np.maximum(bugs.closed, opened), (*bugs.severities[:earlier], *labels))
    return replace(after, bugs=moved.known_at(after.end))


def _same_bugs(before: FailureRecord, after: FailureRecord) -> bool:
    """Whether the intervals with failures are as they were."""

    def busy(record: FailureRecord) -> object:
        some = record.counts > 0
        parts = {name: each[some].tolist() for name, each in counts_by_severity(record).items()}
        return record.start, record.starts[some].tolist(), record.counts[some].tolist(), parts

    return busy(before) == busy(after)
