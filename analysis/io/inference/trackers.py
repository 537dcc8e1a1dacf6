"""Telling an issue tracker's export, and its own numbers, from a table of counts."""

import re

from analysis.io.inference.columns import Column
from analysis.io.values.headings import FAILURE, FAILURES, FOUND, HOW_MANY, Meaning

FIELDS = re.compile(
    r"(?:issue |bug )?(?:id|key|status|state|type)|summary|title|subject|assignee|assigned to"
    r"|reporter|priority|resolution|tracker"
)


def lists_reports(columns: list[Column]) -> bool:
    """Then each row is one report, whatever numbers the tracker keeps about it."""
    found = [each for each in columns if each.heading.meaning is Meaning.DATE_FOUND]
    fields = sum(bool(FIELDS.fullmatch(each.heading.key)) for each in columns)
    return fields >= 2 and any(each.content == "dates" for each in found)


def counts_failures(column: Column) -> bool:
    """Unlike a tracker's own numbers, such as an error's code or the number of sub-issues."""
    words = set(column.heading.key.split()) - FOUND - {"number", "no", "num", "of"}
    return column.heading.key not in FAILURE and words <= FAILURE | FAILURES | HOW_MANY


def times_failures(column: Column) -> bool:
    """Unlike a tracker's own clocks, such as the elapsed time of a ticket."""
    words = set(column.heading.key.split())
    return bool(words & (FAILURE | FAILURES | {"tbf", "cumulative"}))
