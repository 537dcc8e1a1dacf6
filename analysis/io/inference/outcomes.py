"""Which rows of a test log are failures, by its column of results or events."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal

from analysis.errors import InputError
from analysis.io.inference.columns import Column
from analysis.io.inference.row_selection import values_in, with_counts
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import RawCell, cell_text
from analysis.io.values.headings import FAILURE, Meaning
from analysis.io.values.numbers import is_missing
from analysis.io.values.words import cells_meaning, key_of
from analysis.wording import counted

Outcome = Literal["failure", "pass", "start", "end", "untested"]

WORDS: dict[Outcome, frozenset[str]] = {
    "failure": cells_meaning("failed", "failure", "error", "bug"),
    "pass": cells_meaning("passed"),
    "start": cells_meaning("start"),
    "end": cells_meaning("end"),
    "untested": cells_meaning("untested"),
}
SIGNS: dict[str, Outcome] = dict.fromkeys("\u2713\u2714\u2705\u25cb\u25ef\u3007", "pass")
SIGNS |= dict.fromkeys("\u2717\u2718\u2715\u2716\u274c\u00d7", "failure")
LETTERS: dict[str, Outcome] = {"f": "failure", "p": "pass", "s": "start", "e": "end"}
HEADING = re.compile(r"\b(?:results?|outcome|verdict|event|status|state|type|entry|action|f)\b")
RETEST = re.compile(r"\b(?:re ?test\w*|verif\w+|fix\w*|resolved|review|expected|previous)\b")
MOST_VALUES = 12
SAMPLE = 2_000


def outcome_column(columns: Sequence[Column]) -> Column | None:
    """The column that marks some rows as passed or not run, or as the start or end of testing."""
    texts = [each for each in columns if not RETEST.search(each.heading.key)]
    found = [each for each in texts if _marks_rows(each) and not _are_all_bugs(each, columns)]
    return min(found, key=lambda each: not HEADING.search(each.heading.key), default=None)


def outcomes_in(column: Column) -> list[Outcome]:
    """An unknown value is a failure only in a list of events that describes its failures."""
    rows = Counter(column.cells)
    known = _known(column)
    unknown = sum(rows[cell] for cell in rows if cell not in known)
    failures = sum(rows[cell] for cell in known if known[cell] == "failure")
    is_described = unknown > failures and "pass" not in known.values()
    return [known.get(cell, "failure" if is_described else "untested") for cell in column.cells]


def rows_not_failed(column: Column, remarks: Remarks) -> list[int]:
    """Those rows, with a remark that counts each value."""
    outcomes = outcomes_in(column)
    pairs = list(zip(column.rows, outcomes, strict=True))
    failed = [row for row, outcome in pairs if outcome == "failure"]
    others = [row for row, outcome in pairs if outcome != "failure"]
    name, rest = quoted(column.name), with_counts(values_in(column.taking(others)))
    if not failed:
        raise InputError(f"No row is a failure: {name} is {rest}. Choose a log with failures.")
    if {"pass", "untested"}.isdisjoint(outcomes):
        remarks.note(f"The rows in which {name} is {rest} bound the test, and are not failures.")
    else:
        remarks.warn(
            f"Only failures are counted: {len(failed):,} of {counted(len(pairs), 'row')}, in which "
            f"{name} is {with_counts(values_in(column.taking(failed)))}. Not failures: {rest}. "
            "A row filter on that column changes this.",
            "Use --where.",
        )
    return others


def _known(column: Column) -> dict[RawCell, Outcome]:
    is_headed = bool(HEADING.search(column.heading.key))
    found = {cell: _outcome(cell_text(cell), is_headed) for cell in set(column.cells)}
    if is_headed and "end" not in found.values():  # Without E for end, S is a suspension.
        found |= {cell: "end" for cell in found if cell in ("s", "S")}
    return {cell: outcome for cell, outcome in found.items() if outcome}


def _outcome(text: str, is_headed: bool) -> Outcome | None:
    key = key_of(text[:40])
    found = next((outcome for outcome, words in WORDS.items() if key in words), None)
    return found or SIGNS.get(text[:1]) or (LETTERS.get(key) if is_headed else None)


def _marks_rows(column: Column) -> bool:
    is_headed = bool(HEADING.search(column.heading.key))
    if len(set(column.cells[:SAMPLE])) > (SAMPLE - 1 if is_headed else MOST_VALUES):
        return False
    known, rows = _known(column), Counter(column.cells)
    kinds = set(known.values())
    share = sum(rows[cell] for cell in known) / max(len(column.rows) - rows[""], 1)
    if "pass" in kinds:
        return share > 0.5 and (is_headed or "failure" in kinds)
    if kinds & {"start", "end"}:
        is_plain = share > 0.6 and "failure" in kinds
        return (
            is_plain or "event" in column.heading.words or (is_headed and kinds >= {"start", "end"})
        )
    return is_headed and kinds == {"failure", "untested"} and share == 1


def _are_all_bugs(results: Column, columns: Sequence[Column]) -> bool:
    """In a list of bugs, whose passed rows have a bug's number too, a pass is that of a retest."""
    passed = [index for index, each in enumerate(outcomes_in(results)) if each == "pass"]
    return bool(passed) and any(
        each.heading.words & FAILURE
        and (each.heading.meaning is Meaning.ROW_NUMBER or each.content == "text")
        and each is not results
        and len({each.cells[i] for i in passed if not is_missing(each.cells[i])}) == len(passed)
        and each.cells[passed[0]] not in ("0", 0.0)
        and len(set(each.cells)) == len(each.cells)
        for each in columns
    )
