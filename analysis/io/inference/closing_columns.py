"""Finding the columns that say whether and when bugs were closed."""

import re
from collections.abc import Iterable, Sequence

from analysis.data.record import CLOSED
from analysis.io.inference.columns import Column
from analysis.io.values.headings import CUMULATIVE, FAILURE, FAILURES, HOW_MANY, NUMBER, words_of
from analysis.io.values.units import UNITS

CLOSED_WORDS = words_of("closed close closing closure closeddate closedat")
FIXED_WORDS = words_of(
    "resolved resolution resolutiondate fixed fix fixes corrected corrections repaired solved "
    "removed"
)
FINISHED_WORDS = words_of("completed concluded done finished canceled cancelled")
UPDATE_WORDS = words_of("updated update changed change changeddate changetime modified")
NOT_OF_THE_BUG = words_of(
    "due planned plan target expected estimated deadline by version versions build milestone "
    "sprint cycle user author assignee category"
)
BESIDE_A_COUNT = FAILURE | FAILURES | HOW_MANY | NUMBER | CUMULATIVE | UNITS.keys()
BESIDE_A_COUNT |= words_of("total totals of per interval period this to date so far actual sum")
_OWNER = "(?:(?:bug|issue|defect|ticket|system|current|fields) )?"
STATUS = re.compile(rf"{_OWNER}(?:status|state)(?: category)?(?: name)?|is open|(?:is )?closed")
RESOLUTION = re.compile(
    rf"{_OWNER}(?:resolution|disposition|(?:\w+ )?reason)(?: name)?|.* resolved reason"
)


def closing_dates(columns: Iterable[Column]) -> list[Column]:
    """Best first: with dates before empty, then closed before resolved before completed."""
    kinds = (CLOSED_WORDS, FIXED_WORDS, FINISHED_WORDS)
    found = [each for words in kinds for each in _headed(columns, words)]
    empty = [each for each in found if each.content == "nothing" and _may_head_dates(each)]
    return [*(each for each in found if each.has_dates), *empty]


def update_dates(columns: Iterable[Column]) -> list[Column]:
    return [each for each in _headed(columns, UPDATE_WORDS) if each.has_dates]


def closed_counts(columns: Iterable[Column]) -> Column | None:
    """The number closed or fixed in each interval, or else its running total."""
    found = [
        column
        for words in (CLOSED_WORDS, FIXED_WORDS - {"fix"})
        for column in _headed(columns, words)
        if column.content == "numbers"
        and not column.unit
        and all(word in BESIDE_A_COUNT | words or len(word) < 3 for word in column.heading.words)
    ]
    return min(found, key=lambda each: (each.name != CLOSED, says_cumulative(each)), default=None)


def says_cumulative(column: Column) -> bool:
    return not column.heading.words.isdisjoint(CUMULATIVE | {"date", "far"})


def status_columns(columns: Sequence[Column]) -> list[Column]:
    """A tracker's own category of statuses comes first, as teams invent statuses."""
    found = [each for each in columns if STATUS.fullmatch(each.heading.key)]
    found = [each for each in found if each.content == "text" and not each.has_dates]
    return sorted(found, key=lambda each: "category" not in each.heading.words)


def resolution_columns(columns: Sequence[Column]) -> list[Column]:
    found = [each for each in columns if RESOLUTION.fullmatch(each.heading.key)]
    return [each for each in found if each.content == "text" and not each.has_dates]


def _headed(columns: Iterable[Column], words: frozenset[str]) -> list[Column]:
    found = [
        each
        for each in columns
        if each.heading.words & words and not each.heading.words & NOT_OF_THE_BUG
    ]
    return sorted(found, key=lambda each: len(each.heading.words))


def _may_head_dates(column: Column) -> bool:
    return column.heading.words not in ({"resolution"}, {"fix"}) and column.heading.words <= (
        CLOSED_WORDS | FIXED_WORDS | words_of("date at on utc last")
    )
