"""Which of a tracker's issues are bugs.

Teams invent types without end, so only the names for a bug are known. Every other value is
listed with its count, for the user to tick.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from analysis.io.inference.columns import Column
from analysis.io.inference.outcomes import RESULT, outcome_column
from analysis.io.inference.row_selection import names_in, passes, values_in, with_counts
from analysis.io.inference.trackers import lists_reports
from analysis.io.options import RowFilter
from analysis.io.questions import Choice, Question, quoted
from analysis.io.source import Remarks
from analysis.io.tables.censoring import FLAGS
from analysis.io.values.headings import LABELS, WORK_TYPE, Meaning
from analysis.io.values.words import UNSPACED, cells_meaning, key_of

BUGS, ERRORS, FEATURES = cells_meaning("bug"), cells_meaning("error"), cells_meaning("feature")
FAILURES = ERRORS | cells_meaning("failure")
REPORTS = ("", "issue", "incident", "problem", "ticket")
OTHER_WORK = cells_meaning("work") | FEATURES
UNSPACED_BUGS = tuple(filter(UNSPACED.match, BUGS))
DENIAL = re.compile(r"\b(?:not?|non|keine?|pas|nie|\u043d\u0435|bounty)\b|^非")
PULL_REQUEST = re.compile(r"pull_request(?:[./_](?:html_)?url)?|is_pull_request|isPullRequest")
IS_BUG = re.compile(r"(?:is (?:it )?(?:a )?)?(?:bug|defect|failure)")
FREE_TEXT = re.compile(
    r"\b(?:summary|description|title|subject|notes?|comments?|remarks?|text|details?)\b"
)
LENGTHS = (Meaning.GAP, Meaning.LENGTH, Meaning.TIME, Meaning.TOTAL)
MOST_TYPES = 15
LONGEST_TYPE_WORDS = 4
MOST_REMEMBERED = 300
MOST_OFFERED = 7


def bugs_only(columns: list[Column], remarks: Remarks) -> tuple[RowFilter, ...]:
    return (*_without_pull_requests(columns), *(_by_flag(columns) or _by_type(columns, remarks)))


def may_choose_bugs(columns: list[Column]) -> bool:
    """Not where a row has a gap or a length, which would be lost with it."""
    if columns[0].name == "time_between_failures":
        return False
    has_lengths = any(each.heading.meaning in LENGTHS for each in columns)
    is_typed = not has_lengths and any(map(_is_work_type, columns))
    return is_typed or any(each.content == "dates" for each in columns)


def type_columns(columns: list[Column]) -> list[Column]:
    """The likeliest first: types completed by labels, types, then labels."""
    named = [each for each in columns if each.heading.meaning is Meaning.ISSUE_TYPE]
    named = [each for each in named if each.content == "text" and not outcome_column([each])]
    named.sort(key=lambda each: (" or " not in each.heading.key, not _is_work_type(each)))
    types = [each for each in named if not _is_labels(each) or " or " in each.heading.key]
    unnamed = [each for each in columns if _holds_types(each) and not outcome_column([each])]
    return [*types, *unnamed, *(each for each in named if each not in types)]


def warn_of_other_work(
    columns: list[Column], filters: Sequence[RowFilter], remarks: Remarks
) -> None:
    """Where the rows were not chosen by their type, and some that count are not bugs."""
    typed = type_columns(columns)
    if any(rule.seen or key_of(rule.column) in [key_of(c.name) for c in typed] for rule in filters):
        return
    for column in typed[:1]:
        if any(key_of(name) in OTHER_WORK for name in _names(column)):
            remarks.warn(_all_counted(column))


def _without_pull_requests(columns: list[Column]) -> tuple[RowFilter, ...]:
    """GitHub lists them among the issues."""
    for column in columns:
        if PULL_REQUEST.fullmatch(column.name):
            cells = values_in(column)
            issues = [cell for cell in cells if cell.casefold() in ("", "false", "0", "none")]
            if 0 < len(issues) < len(cells):
                return (RowFilter(column.name, tuple(issues)),)
    return ()


def _by_flag(columns: list[Column]) -> tuple[RowFilter, ...]:
    for column in (each for each in columns if IS_BUG.fullmatch(each.heading.key)):
        flags = {cell: FLAGS.get(cell.casefold()) for cell in values_in(column)}
        if column.content == "text" and set(flags.values()) == {True, False}:
            return (_rule(column, [cell for cell in flags if flags[cell]], exclude=False),)
    return ()


def _by_type(columns: list[Column], remarks: Remarks) -> Iterator[RowFilter]:
    typed = type_columns(columns)
    for column in typed:
        if bugs := _bugs_in(column, lists_reports(columns)):
            rule = _rule(column, bugs, exclude=False)
            yield from [rule] * (not all(passes(cell, rule) for cell in values_in(column)))
            return
    for column in (each for each in typed if not _is_labels(each)):
        names = _names(column)
        has_work = any(key_of(name) in OTHER_WORK for name in names)
        are_reports = all(key_of(name) in REPORTS for name in names)
        if has_work or (_is_work_type(column) and not are_reports):
            raise _which_types(column)
    # Bugzilla and Mantis mark what is not a bug by its severity.
    rated = [each for each in columns if each.heading.meaning is Meaning.SEVERITY]
    rated += [each for each in columns if each.heading.key == "impact"]
    for column in (*filter(_is_labels, typed), *rated):
        if other := [name for name in _names(column) if _is_other_work(name, column)]:
            rule = _rule(column, other, exclude=True)
            if not any(passes(cell, rule) for cell in values_in(column)):
                raise _which_types(column)
            yield rule
            return
    if not typed and (unknown := _possible_types(columns)):
        remarks.warn(f"The headings are not known. {_all_counted(unknown[0])}")
    for column in typed[:1]:
        says_failure = all(_is_bug(name) or key_of(name) in FAILURES for name in _names(column))
        is_tracker = _is_work_type(column) or (lists_reports(columns) and not _is_labels(column))
        (remarks.warn if is_tracker and not says_failure else remarks.note)(_all_counted(column))


def _bugs_in(column: Column, is_tracker: bool) -> list[str]:
    """None where the column may sort failures into kinds, such as "Crash" and "UI bug"."""
    names = _names(column)
    bugs = [name for name in names if _is_bug(name)]
    failures = [name for name in names if key_of(name) in FAILURES]
    has_work = any(_is_other_work(name, column) for name in names)
    if _is_labels(column):
        return bugs or (failures if has_work else [])
    is_telling = has_work or _is_work_type(column) or any(key_of(name) in BUGS for name in bugs)
    is_telling |= is_tracker and len(failures) == 1 and key_of(failures[0]) in ERRORS
    return bugs + failures if is_telling else []


def _is_bug(name: str) -> bool:
    key = key_of(name)
    named = not BUGS.isdisjoint(key.split()) or key.endswith(UNSPACED_BUGS)
    return named and not DENIAL.search(key)


def _is_other_work(name: str, column: Column) -> bool:
    """A label may have a prefix, as in "type: feature"."""
    key = key_of(re.split("[:/]", name)[-1] if _is_labels(column) else name)
    is_rating = column.heading.meaning is Meaning.SEVERITY
    return key in OTHER_WORK or (is_rating and not FEATURES.isdisjoint(key.split()))


def _is_work_type(column: Column) -> bool:
    return bool(WORK_TYPE.fullmatch(column.heading.key))


def _is_labels(column: Column) -> bool:
    return bool(LABELS.fullmatch(column.heading.key))


def _holds_types(column: Column) -> bool:
    """Under any heading, a few values that recur, of which Bug, Story and the like are many."""
    heading = column.heading
    if heading.meaning in (Meaning.ISSUE_TYPE, Meaning.SEVERITY) or FREE_TEXT.search(heading.key):
        return False
    cells = Counter(column.cells[:: len(column.cells) // 200 + 1])
    if len(cells) > min(MOST_TYPES, cells.total() - 1):
        return False
    if any(len(str(cell).split()) > LONGEST_TYPE_WORDS for cell in cells):
        return False
    keys = [key_of(str(cell)[:40]) for cell in cells.elements()]
    bugs, failures, work = (
        sum(key in each for key in keys) for each in (BUGS, FAILURES, OTHER_WORK)
    )
    if "category" in heading.key.split() and (bugs or not ERRORS.isdisjoint(keys)):
        return True
    if bugs or (failures and work):
        return 3 * (bugs + failures + work) >= len(keys)
    return 2 * work > len(keys)


def _possible_types(columns: list[Column]) -> list[Column]:
    """Columns of a few values, in a log in whose language not even the date's heading is known."""
    unknown = [each for each in columns if each.heading.meaning is Meaning.UNKNOWN]
    is_log = all(each.heading.meaning is not Meaning.COUNT for each in columns)
    if not is_log or any(each.content == "dates" and each not in unknown for each in columns):
        return []
    texts = [each for each in unknown if each.content == "text" and each.heading.key]
    texts = [each for each in texts if not RESULT.fullmatch(each.heading.key)]
    return [
        each for each in texts if 1 < len(set(each.cells)) <= min(MOST_TYPES, len(each.rows) / 2)
    ]


def _names(column: Column) -> list[str]:
    return sorted({name for cell in values_in(column) for name in names_in(cell)})


def _rule(column: Column, values: list[str], exclude: bool) -> RowFilter:
    names = _names(column)
    seen = names if len(names) <= MOST_REMEMBERED else []
    return RowFilter(column.name, tuple(sorted(values)), exclude, tuple(seen))


def _all_counted(column: Column) -> str:
    values = with_counts(values_in(column))
    return f"Rows count whatever their {quoted(column.name)}: {values}."


def _which_types(column: Column) -> Question:
    values = values_in(column)
    choices = [
        Choice(f"{value or 'Empty'} ({rows:,})", {"where": (_rule(column, [value], False),)})
        for value, rows in values.most_common(MOST_OFFERED)
    ]
    return Question(
        f"No row is known to be a bug: {quoted(column.name)} is {with_counts(values)}. Which of "
        "these are failures?",
        f"Choose with --where '{column.name}=VALUE,VALUE', or count them all with --all-rows.",
        [*choices, Choice("Every row", {"where": ()})],
    )
