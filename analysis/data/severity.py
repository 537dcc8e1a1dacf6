"""Severity: one value for each point, or for counts a column of counts for each severity."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.data.record import CLOSED, Cell, FailureRecord, with_points
from analysis.errors import InputError

SEVERITY = "severity"
NO_SEVERITY = "(none)"
COUNT_PREFIX = f"{SEVERITY} "


def has_severity(record: FailureRecord) -> bool:
    split = record.kind == "counts" and any(h.startswith(COUNT_PREFIX) for h in record.columns)
    return split or SEVERITY in record.columns


def severity_totals(record: FailureRecord) -> dict[str, float]:
    """The number of failures of each severity, numbers first and in order."""
    totals = {name: float(counts.sum()) for name, counts in count_columns(record).items()}
    if not totals and SEVERITY in record.columns:
        for cell, count in zip(record.columns[SEVERITY], record.counts.tolist(), strict=True):
            label = severity_label(cell)
            totals[label] = totals.get(label, 0.0) + count
    return {name: totals[name] for name in sorted(totals, key=_natural_order)}


def keep_severities(record: FailureRecord, severities: Collection[str]) -> FailureRecord:
    """Drop the other failures and keep their time: a dropped gap joins the next one."""
    totals = severity_totals(record)
    if not totals:
        raise InputError("These data have no severity column.")
    if not any(totals.get(name) for name in severities):
        raise InputError(f"No failure would be left. The severities are {', '.join(totals)}.")
    record = _with_closings_of(record, set(severities))
    if by_severity := count_columns(record):
        _require_full_split(record, by_severity)
        counts = np.sum([by_severity[name] for name in totals if name in severities], axis=0)
        dropped = {COUNT_PREFIX + name for name in totals if name not in severities}
        columns = {name: cells for name, cells in record.columns.items() if name not in dropped}
        return replace(record, counts=counts, columns=columns)
    wanted = set(severities)
    kept = [severity_label(cell) in wanted for cell in record.columns[SEVERITY]]
    if record.kind == "counts":
        return replace(record, counts=record.counts * kept)
    return keep_failures(record, np.array(kept))


def _with_closings_of(record: FailureRecord, severities: set[str]) -> FailureRecord:
    """A column of closings is dropped, as it does not say which severities were closed."""
    bugs = record.bugs
    if bugs is not None:
        bugs = bugs.keeping(np.array([each in severities for each in bugs.severities], dtype=bool))
    dropped = CLOSED if record.kind == "counts" else None
    columns = {name: cells for name, cells in record.columns.items() if name != dropped}
    return replace(record, bugs=bugs, columns=columns)


def keep_failures(record: FailureRecord, kept: Bools) -> FailureRecord:
    """Times data with some failures only, each at the time that it had."""
    stops = np.append(0, np.flatnonzero(kept) + 1)
    gaps = np.add.reduceat(np.append(record.lengths, record.tail), stops)
    return with_points(record, kept, lengths=gaps[:-1], tail=gaps[-1])


def _require_full_split(record: FailureRecord, by_severity: dict[str, Floats]) -> None:
    split = np.sum(list(by_severity.values()), axis=0)
    wrong = np.flatnonzero(~np.isclose(split, record.counts))
    if wrong.size:
        raise InputError(
            f"Point {wrong[0] + 1} has {record.counts[wrong[0]]:g} failures, but its severity "
            f"columns add up to {split[wrong[0]]:g}. Correct the table, or put this filter before "
            "those that change the counts."
        )


def count_columns(record: FailureRecord) -> dict[str, Floats]:
    """Columns such as "severity 2", which split each interval's count."""
    if record.kind == "times":
        return {}
    return {
        heading.removeprefix(COUNT_PREFIX): np.array([cell or 0.0 for cell in cells], dtype=float)
        for heading, cells in record.columns.items()
        if heading.startswith(COUNT_PREFIX) and not any(isinstance(cell, str) for cell in cells)
    }


def counts_by_severity(record: FailureRecord) -> dict[str, Floats]:
    """Each severity's failures at each point."""
    if (split := count_columns(record)) or SEVERITY not in record.columns:
        return split
    labels = np.array([severity_label(cell) for cell in record.columns[SEVERITY]])
    return {name: record.counts * (labels == name) for name in severity_totals(record)}


def severity_label(cell: Cell) -> str:
    if cell is None:
        return NO_SEVERITY
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _natural_order(name: str) -> tuple[bool, int, str]:
    return not name.isdigit(), len(name) if name.isdigit() else 0, name.casefold()


_label = severity_label
