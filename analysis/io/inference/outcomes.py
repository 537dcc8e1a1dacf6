"""Which rows of a test log are failures, by its column of results or events."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal

from analysis.io.inference.columns import Column
from analysis.io.inference.row_selection import values_in, with_counts
from analysis.io.questions import Question, quoted
from analysis.io.source import Remarks
from analysis.io.table import RawCell, cell_text
from analysis.io.tables.censoring import FLAGS, flag_text
from analysis.io.values.headings import FAILURE, FAILURES, words_of
from analysis.io.values.words import cells_meaning, in_english, key_of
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
MARKS = FLAGS | dict.fromkeys("x\u2713\u2714", True)
LETTERS: dict[str, Outcome] = {"f": "failure", "p": "pass", "s": "start", "e": "end"}
HEADING = re.compile(
    r"\b(?:results?|outcome|verdict|event|status|state|type|entry|action|f|fail)\b"
)
RETEST = re.compile(r"\b(?:re ?test\w*|verif\w+|fix\w*|resolved|review|expected|previous)\b")
RESULT = re.compile(r"(?:test |run |execution )?(?:result|outcome|verdict|exit code)")
TEST = re.compile(r"(?:test|test ?case|run|trial|step|scenario)(?: (?:id|no|number|name))?")
ASKS_IF_FAILED = re.compile(
    r"(?:test )?(?:fail|failed|failures?|fault|defect|bug|error)"
    r"(?: (?:found|observed|occurred|detected|y n|yes no))*"
)
RESULTS: tuple[Outcome, ...] = ("failure", "pass")
BOUNDS: tuple[Outcome, ...] = ("start", "end")
TITLES = words_of("summary title subject description symptom symptoms")
SYMPTOMS = words_of("crash hang error")
OF_TEST = words_of("test tests testing the del des")
BUG_KEY = re.compile(rf"(?:{'|'.join(FAILURE)})(?: (?:id|key|no|number))?")
MOST_VALUES = 12
MOST_DESCRIPTIONS = 300
SAMPLE = 2_000


def outcome_column(columns: Sequence[Column]) -> Column | None:
    """The column that marks some rows as passed or not run, or as the start or end of testing."""
    texts = [each for each in columns if not RETEST.search(each.heading.key)]
    found = [each for each in texts if _marks_rows(each) and not _are_all_bugs(each, columns)]
    return max(found, key=lambda each: (_share_known(each), _is_headed(each)), default=None)


def warn_of_unknown_results(columns: Sequence[Column], remarks: Remarks) -> None:
    """Where a heading promises results, the rows are tests, or they are the lines of a log."""
    are_tests = any(TEST.fullmatch(each.heading.key) for each in columns[:1])
    are_tests &= not any(each.heading.words & {*FAILURE, *FAILURES, "severity"} for each in columns)
    named = [each for each in columns if RESULT.fullmatch(each.heading.key) or _has_levels(each)]
    texts = (each for each in columns[1:] if are_tests and each.content == "text")
    for column in named or [each for each in texts if 1 < len(set(each.cells)) < 4][-1:]:
        values = values_in(column)
        if 1 < len(values) < min(MOST_VALUES, len(column.rows)) and _share_known(column) < 1:
            remarks.warn(
                f"Every row was read as a failure, whatever its {quoted(column.name)}: "
                f"{with_counts(values)}. If some are not failures, filter the rows.",
                "Use --where.",
            )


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
        raise Question(
            f"No row is known to be a failure: {name} is {rest}. If some are, filter the rows.",
            "Use --where.",
        )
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


def _has_levels(column: Column) -> bool:
    return not {"INFO", "Information", "DEBUG"}.isdisjoint(column.cells[:SAMPLE])


def _is_headed(column: Column) -> bool:
    return bool(HEADING.search(column.heading.key))


def _known(column: Column) -> dict[RawCell, Outcome]:
    cells, key = set(column.cells), column.heading.key.removeprefix("is ")
    if key in WORDS["pass"] or ASKS_IF_FAILED.fullmatch(key):
        is_pass = key in WORDS["pass"]
        flags = {cell: MARKS.get(flag_text(cell)) for cell in cells - {""}}
        if "" in cells and set(flags.values()) == {True} and not is_pass:
            flags[""] = False  # Only the failures are marked.
        if None not in flags.values():
            return {cell: "pass" if flags[cell] == is_pass else "failure" for cell in flags}
    found = {cell: _outcome(cell_text(cell), _is_headed(column)) for cell in cells}
    if _is_headed(column) and "end" not in found.values():
        found |= dict.fromkeys(cells & {"s", "S"}, "end")  # Without E for end, S is a suspension.
    return {cell: outcome for cell, outcome in found.items() if outcome}


def _outcome(text: str, is_headed: bool) -> Outcome | None:
    key = key_of(text[:40])
    found = next((outcome for outcome, words in WORDS.items() if key in words), SIGNS.get(text[:1]))
    if found or not is_headed:
        return found
    # As in "Begin test" and "Fin de prueba".
    rest = [word for word in key.split() if len(word) > 2 and in_english(word)[0] not in OF_TEST]
    if bound := next((each for each in BOUNDS if " ".join(rest) in WORDS[each]), None):
        return bound
    # As in "Failed (timeout)".
    first = key.partition(" ")[0]
    return LETTERS.get(key) or next((each for each in RESULTS if first in WORDS[each]), None)


def _share_known(column: Column) -> float:
    rows = Counter(column.cells)
    return sum(rows[cell] for cell in _known(column) if cell != "") / max(column.filled, 1)


def _marks_rows(column: Column) -> bool:
    values, is_headed = set(column.cells[:SAMPLE]), _is_headed(column)
    if len(values) > MOST_DESCRIPTIONS or column.content == "dates":
        return False
    known = _known(column)
    if (kinds := set(known.values())) <= {"failure"}:
        return False
    share = _share_known(column)
    # "Start" or "End" alone may name a screen or a symptom, and "End of test" cannot.
    is_spelled_out = any(known[cell] == "end" and " " in str(cell) for cell in known)
    if column.heading.words & TITLES and not is_headed:
        return is_spelled_out
    if "pass" in kinds:
        return share > 0.5 and (is_headed or "failure" in kinds)
    if kinds & {"start", "end"}:
        # A log of events calls every failure the same, where a list of symptoms has many names.
        names = {key_of(cell_text(cell)) for cell in known if known[cell] == "failure"}
        is_plain = share > 0.6 and len(names) == 1 and names.isdisjoint(SYMPTOMS)
        is_plain |= (is_headed or share == 1) and kinds >= {"start", "end"}
        return is_plain or is_spelled_out or "event" in column.heading.words
    is_result = is_headed and "type" not in column.heading.words
    return is_result and kinds == {"failure", "untested"} and share == 1


def _are_all_bugs(results: Column, columns: Sequence[Column]) -> bool:
    """Where every row has its own bug's number, a pass is that of a retest."""
    keys = (each for each in columns if BUG_KEY.fullmatch(each.heading.key))
    is_keyed = any(len(set(each.cells) - {""}) == len(each.cells) for each in keys)
    return is_keyed and "pass" in _known(results).values()
