"""Exports of issue trackers: telling one from other dated tables, and finding its bugs."""

import re

from analysis.io.inference.columns import Column
from analysis.io.inference.row_selection import names_in, passes, values_in
from analysis.io.options import RowFilter
from analysis.io.values.headings import FAILURE, FAILURES, FOUND, HOW_MANY, Meaning

BUG = re.compile(
    r"(?!.*\b(?:not?|non|kein)\b)(?:.*\W)?(?:bugs?|defects?|fehler|bogue|anomalie)"
    r"(?:[ -]report|\s*[:/].*|\W*)",
    re.IGNORECASE,
)
OTHER_WORK = re.compile(
    r"enhancement|(?:new )?feature|improvement|(?:user )?story|(?:sub-?)?task|epic|pull.?request"
    r"|(?:unter)?aufgabe|verbesserung|(?:sous-)?tâche|amélioration|récit|(?:sub)?tarea|mejora"
    r"|historia",
    re.IGNORECASE,
)
FIELDS = re.compile(
    r"(?:issue |bug )?(?:id|key|status|state|type)|summary|title|subject|assignee|assigned to"
    r"|reporter|priority|resolution"
)
PULL_REQUEST = re.compile(r"pull_request(?:[./_](?:html_)?url)?|is_pull_request|isPullRequest")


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


def bugs_only(columns: list[Column]) -> tuple[RowFilter, ...]:
    return (*_without_pull_requests(columns), *_by_type(columns))


def _without_pull_requests(columns: list[Column]) -> tuple[RowFilter, ...]:
    """GitHub lists them among the issues."""
    for column in columns:
        if PULL_REQUEST.fullmatch(column.name):
            cells = values_in(column)
            issues = [cell for cell in cells if cell.casefold() in ("", "false", "0", "none")]
            if 0 < len(issues) < len(cells):
                return (RowFilter(column.name, tuple(issues)),)
    return ()


def _by_type(columns: list[Column]) -> tuple[RowFilter, ...]:
    """A tracker lists other work too. Bugzilla and Mantis mark it by its severity."""
    typed = [each for each in columns if each.heading.meaning is Meaning.ISSUE_TYPE]
    typed.sort(key=lambda column: "label" in column.heading.key)
    typed += [each for each in columns if _holds_types(each)]
    for column in typed:
        cells = values_in(column)
        bugs = sorted({name for cell in cells for name in names_in(cell) if BUG.fullmatch(name)})
        if bugs:
            wanted = RowFilter(column.name, tuple(bugs))
            return () if all(passes(cell, wanted) for cell in cells) else (wanted,)
    for column in typed + [each for each in columns if each.heading.meaning is Meaning.SEVERITY]:
        if other := sorted(filter(OTHER_WORK.fullmatch, values_in(column))):
            return (RowFilter(column.name, tuple(other), exclude=True),)
    return ()


def _holds_types(column: Column) -> bool:
    """Under any heading, a column that says Bug, Story or Task in most rows."""
    if column.heading.meaning in (Meaning.ISSUE_TYPE, Meaning.SEVERITY):
        return False
    cells = [str(cell) for cell in column.cells[:: len(column.cells) // 50 + 1]]
    names = [cell for cell in cells if len(cell.split()) < 3]
    other = sum(bool(OTHER_WORK.fullmatch(name)) for name in names)
    return other > 0 and 2 * (other + sum(bool(BUG.fullmatch(name)) for name in names)) > len(cells)
