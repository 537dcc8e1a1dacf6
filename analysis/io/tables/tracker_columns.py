"""Columns of a tracker's export that say one thing between them."""

import re
from dataclasses import replace

from analysis.io.table import Row, Table, cell_text, filled
from analysis.io.values.headings import LABELS, Meaning, describe_heading


def with_labels_joined(table: Table) -> Table:
    """Jira gives each of an issue's labels a column. The first of them gets all the labels."""
    groups: dict[str, list[int]] = {}
    for place, heading in enumerate(map(describe_heading, table.headings)):
        if LABELS.fullmatch(heading.key) or re.fullmatch("components?( s)?", heading.key):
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
    return replace(table, headings=(*table.headings, heading), columns=(*table.columns, completed))
