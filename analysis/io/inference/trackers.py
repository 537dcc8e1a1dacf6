"""Telling an issue tracker's export, and its own numbers, from a table of counts."""

import re
from collections import Counter
from collections.abc import Sequence

from analysis.io.inference.columns import Column
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import Table
from analysis.io.values.headings import (
    FAILURE,
    FAILURES,
    FOUND,
    HOW_MANY,
    Meaning,
    describe_heading,
)
from analysis.wording import listed

KEY = re.compile(r"(?:issue |bug )?(?:key|id)|no")
FIELDS = re.compile(
    r"(?:issue |bug )?(?:id|key|status|state|type)|summary|title|subject|assignee|assigned to"
    r"|reporter|priority|resolution|tracker"
)
EXPORT_LIMITS = {"issue key": ("Jira", 1000), "tracker": ("Redmine", 500)}
"""By a heading of its own, a tracker and the most issues that it exports unless told otherwise."""
GH_LIMIT, BUGZILLA_PAGE_LIMIT, SEARCH_LIMIT = 30, 500, 10_000
STATED_SHARE = re.compile(r"\b(\d[\d,]*) (?:of|von|sur|de) (\d[\d,]*) (?:matching|issues|results)")


def warn_of_cut_export(table: Table, remarks: Remarks) -> None:
    keys = {describe_heading(heading).key for heading in table.headings}
    remedy = "Check the number in the tracker, and export the rest too."
    share = STATED_SHARE.search(table.preamble)
    if share and int(share[2].replace(",", "")) > table.height:
        remarks.warn(f"This export holds {table.height:,} of {share[2]} issues. {remedy}")
    limits = [EXPORT_LIMITS[key] for key in keys & EXPORT_LIMITS.keys()]
    if sum(bool(FIELDS.fullmatch(key.removeprefix("bug "))) for key in keys) > 1:
        limits.append(("A tracker", SEARCH_LIMIT))
    if table.is_web_page and keys & {"bug id", "comp"}:
        limits.append(("Bugzilla", BUGZILLA_PAGE_LIMIT))
    if "createdAt" in table.headings or _is_gh_listing(table):
        limits.append(("gh issue list", GH_LIMIT))
    for tracker, most in limits:
        if table.height == most:
            remarks.warn(f"{tracker} usually stops an export at these {most:,} issues. {remedy}")


def _is_gh_listing(table: Table) -> bool:
    """Its plain output has no headings, and the state in the second column."""
    has_states = len(table.columns) > 3 and set(table.columns[1][:50]) <= {"OPEN", "CLOSED"}
    return has_states and not any(table.headings)


def warn_of_repeats(dates: Column, others: Sequence[Column], remarks: Remarks) -> None:
    """Pages that were exported one by one may overlap."""
    for keys in [each for each in others if KEY.fullmatch(each.heading.key)][:1]:
        if len(set(keys.cells)) == len(keys.cells):
            return
        rows = Counter(zip(keys.cells, dates.cells, strict=True))
        repeated = [key for (key, _), count in rows.items() if count > 1 and key != ""]
        if repeated:
            remarks.warn(
                f"The same {quoted(keys.name)} and date are on several rows, and each row counts: "
                f"{listed(map(quoted, repeated), 5)}. Remove those that repeat an issue."
            )


def lists_reports(columns: list[Column]) -> bool:
    """Whether the table is a tracker's export: a creation date and two of its usual fields."""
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
