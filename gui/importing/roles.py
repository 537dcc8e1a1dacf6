"""The role of each column in the import dialog, and the options that a change of role means."""

from dataclasses import replace
from typing import Any

from analysis.io.options import NO_COLUMN, ReadOptions
from analysis.io.reading import Attempt

KEEP, IGNORE = "keep", "ignore"
ROLE_NAMES = {
    KEEP: "Keep",
    "gaps": "Gap or length",
    "cumulative": "Time since start",
    "dates": "Date",
    "per-interval": "Failure count",
    "total": "Running total",
    "severity": "Severity",
    "failed": "Passed or failed",
    "closed": "Closed or fixed",
    "system": "System or rig",
    IGNORE: "Ignore",
}
# For each role, the option that names the column, and what else the role says.
MEANINGS: dict[str, tuple[str, dict[str, str]]] = {
    "gaps": ("time_column", {"times_are": "gaps"}),
    "cumulative": ("time_column", {"times_are": "cumulative"}),
    "dates": ("time_column", {"times_are": "dates"}),
    "per-interval": ("count_column", {"counts_are": "per-interval"}),
    "total": ("count_column", {"counts_are": "cumulative"}),
    "severity": ("severity_column", {}),
    "failed": ("failed_column", {}),
    "closed": ("closed_column", {}),
    "system": ("system_column", {}),
}


def roles_in(attempt: Attempt) -> dict[str, str]:
    """By column name: what the reader chose, or if it could not, what the user has."""
    options = attempt.options
    if layout := attempt.interpretation and attempt.interpretation.layout:
        layout = replace(layout, failed=layout.failed or layout.results)
        names = {
            field: column.name
            if (column := getattr(layout, field.removesuffix("_column")))
            else None
            for field, _ in MEANINGS.values()
        }
        forms: dict[str, Any] = {"times_are": layout.times_are, "counts_are": layout.counts_are}
        options = replace(options, **forms | names)
    roles = dict.fromkeys(options.ignored_columns, IGNORE)
    for role, (field, more) in MEANINGS.items():
        name = getattr(options, field)
        if name and all(getattr(options, key) == value for key, value in more.items()):
            roles[name] = role
    return roles


def with_role(options: ReadOptions, name: str, before: str, role: str) -> ReadOptions:
    changes: dict[str, Any] = {}
    if before in MEANINGS:
        field, more = MEANINGS[before]
        changes |= {field: NO_COLUMN} | dict.fromkeys(more)
    if role in MEANINGS:
        field, more = MEANINGS[role]
        changes |= {field: name} | more
    ignored = [each for each in options.ignored_columns if each != name]
    return replace(options, ignored_columns=(*ignored, *[name] * (role == IGNORE)), **changes)
