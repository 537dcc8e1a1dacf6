"""Columns of a tracker's export that say one thing between them."""

import re
from collections import Counter
from dataclasses import replace

from analysis.io.table import RawCell, Row, Table, cell_text, filled
from analysis.io.values.headings import LABELS, Meaning, describe_heading
from analysis.io.values.words import folded

REPEATED = re.compile(r"(?:components?|(?:affects|fix) versions?)(?: s)?")
RATING_LABELS = (
    re.compile(r"(?:^|, ?)(?:severity|sev)[\s:/_-]+([^,]+)|(?:^|, ?)(s[0-4])(?=,|$)", re.I),
    re.compile(r"(?:^|, ?)(blocker|critical|major|minor|trivial)(?=,|$)", re.I),
    re.compile(r"(?:^|, ?)(?:priority|prio)[\s:/_-]+([^,]+)|(?:^|, ?)(p[0-5])\b", re.I),
)
"""The schemes by which labels rate an issue, best first."""


def with_labels_joined(table: Table) -> Table:
    """Join the columns that Jira repeats for each label, component or version into the first."""
    groups: dict[str, list[int]] = {}
    for place, heading in enumerate(map(describe_heading, table.headings)):
        if LABELS.fullmatch(heading.key) or REPEATED.fullmatch(heading.key):
            groups.setdefault(re.sub(r" \d+", "", heading.key), []).append(place)
    columns = list(table.columns)
    for places in (places for places in groups.values() if len(places) > 1):
        rows = zip(*(table.columns[place] for place in places), strict=True)
        columns[places[0]] = [", ".join(map(cell_text, filled(row))) for row in rows]
    return replace(table, columns=tuple(columns))


def with_types_completed(table: Table) -> Table:
    """Where only some issues have a type, one more column has the labels of the others."""
    headings = list(map(describe_heading, table.headings))
    typed = [place for place, each in enumerate(headings) if each.meaning is Meaning.ISSUE_TYPE]
    labels = next((place for place in typed if LABELS.fullmatch(headings[place].key)), None)
    types = next((place for place in typed if not LABELS.fullmatch(headings[place].key)), None)
    if labels is None or types is None or table.columns[types].count("") in (0, table.height):
        return table
    pairs = zip(table.columns[types], table.columns[labels], strict=True)
    completed: Row = [kind or label for kind, label in pairs]
    heading = f"{table.headings[types]} or {table.headings[labels]}"
    return table.with_column(heading, completed)


def with_severity_from_labels(table: Table) -> Table:
    """Add a column of severities where only labels rate the issues, as on GitHub and GitLab."""
    columns = list(zip(map(describe_heading, table.headings), table.columns, strict=True))
    labels = next((cells for heading, cells in columns if LABELS.fullmatch(heading.key)), None)
    if labels is None or any(
        (heading.meaning is Meaning.SEVERITY or "priority" in heading.words) and any(cells)
        for heading, cells in columns
    ):
        return table
    for scheme in RATING_LABELS:
        found = {cell: scheme.search(cell_text(cell)) for cell in set(labels)}
        if ratings := {cell: each[each.lastindex or 0] for cell, each in found.items() if each}:
            rated: Row = [ratings.get(cell, "") for cell in labels]
            return table.with_column("Severity from labels", rated)
    return table


def with_severities_spelled_alike(table: Table) -> Table:
    """Write "minor" and "Minor." as "Minor", or whichever spelling is commonest."""
    columns = list(table.columns)
    for place, heading in enumerate(map(describe_heading, table.headings)):
        if heading.meaning is Meaning.SEVERITY or "priority" in heading.words:
            usual: dict[str, RawCell] = {}
            spelled = {
                cell: usual.setdefault(folded(cell_text(cell)).rstrip("."), cell)
                for cell, _ in Counter(columns[place]).most_common()
            }
            if len(usual) < len(spelled):
                columns[place] = [spelled[cell] for cell in columns[place]]
    return replace(table, columns=tuple(columns))
