"""Rows of totals and statistics, and rows that are commented out.

A label is never enough, as "Wrong total" describes a failure. The row must also break the
table's pattern, or its numbers must add up.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from analysis.arrays import Floats, floats
from analysis.io.account import Reason
from analysis.io.table import RawCell, Row, UnsavedFormula, filled, is_broken, is_value
from analysis.io.tables.subtotals import years_and_quarters
from analysis.io.values.headings import describe_heading
from analysis.io.values.numbers import is_missing, parse_quantity
from analysis.io.values.period_labels import are_consecutive, period_of, run_backwards
from analysis.io.values.words import UNSPACED, cells_meaning, folded, key_of

Kind = Literal["values", "labels", "text", "nothing"]
"""What a column holds: numbers or dates, labels such as "Week 3", or free text."""

TOTALS, STATISTICS = cells_meaning("total"), cells_meaning("statistic")
_ANYWHERE = "|".join(word for word in TOTALS - {"all"} if not UNSPACED.match(word))
_LAST = "|".join(filter(UNSPACED.match, TOTALS | STATISTICS))
LABEL = re.compile(
    rf"\b(?:{_ANYWHERE})\b|(?:{_LAST})\W*$|^gesamt|^(?:all|std|{'|'.join(STATISTICS)})\b"
)
SUMMING = re.compile(r"=(?:SUM|SUBTOTAL|AVERAGE)\((?:\d+[,;])?[\[.$]*([A-Z])\$?\d+:", re.IGNORECASE)
WORDS = re.compile(r"(?!P\d|PT|Err:)[A-Za-z].{4}")
"""Text that cannot be an amount, a blank or a formula's error."""
COMMENT_MARKS = ("# ", "// ")
LONGEST_LABEL = 45
SAMPLE = 200
WIDEST = 20
MOST_ADDED_UP = 500
BEYOND_CHANCE = 6
"""So many rows seldom add up to the next by chance."""


@dataclass
class Summaries:
    reasons: dict[int, Reason] = field(default_factory=dict)
    doubtful: list[int] = field(default_factory=list)
    """Rows with a total's label and other numbers, whether they were left out or not."""
    chance: list[int] = field(default_factory=list)
    """Rows with a total's numbers, and a label that may describe a failure."""


def is_comment(row: Row) -> bool:
    return isinstance(row[0], str) and row[0].startswith(COMMENT_MARKS)


def is_summary_label(cell: RawCell) -> bool:
    return isinstance(cell, str) and key_of(cell[:LONGEST_LABEL]) in TOTALS | STATISTICS


def summaries_in(rows: Sequence[Row]) -> Summaries:
    labelled = dict(_labelled(rows))
    totals = [*years_and_quarters(rows), *_totals_among_values(rows)]
    found = Summaries(dict.fromkeys(totals, "totals"))
    if rows[1:] and all(cell == "" or _sums_column(cell, i) for i, cell in enumerate(rows[-1])):
        found.reasons[len(rows) - 1] = "totals"
    marked = labelled.keys() | found.reasons.keys()
    data = [row for index, row in enumerate(rows[:SAMPLE]) if index not in marked]
    kinds = {column: _kind_of(data, column) for column in set(labelled.values())}
    undecided = []
    for index, column in labelled.items():
        row, kind = rows[index], kinds[column]
        if is_comment(row):
            is_remark = kind == "values" or (kind == "labels" and any(period_of(row[0])))
            found.reasons |= {index: "comments"} if is_remark else {}
        elif _breaks_pattern(row, column, data, kind):
            found.reasons[index] = "totals"
        else:
            undecided.append(index)
    if 0 < len(undecided) <= MOST_ADDED_UP:
        _add_up(rows, undecided, labelled, found)
        among_labels = (index for index in undecided if kinds[labelled[index]] == "labels")
        found.doubtful += [i for i in among_labels if i not in (*found.reasons, *found.chance)]
    return found


def _sums_column(cell: RawCell, column: int) -> bool:
    summed = SUMMING.match(cell) if isinstance(cell, UnsavedFormula) else None
    return summed is not None and ord(summed[1].upper()) - ord("A") == column


def _totals_among_values(rows: Sequence[Row]) -> Iterator[int]:
    """Rows with "Total" or "Jan total" in any column, and no value where the others have one."""
    for index in {*range(len(rows))[:1], *range(len(rows))[-SAMPLE:]}:
        row = rows[index][:WIDEST]
        if any(map(_says_total, row)):
            others = [each for each in rows[:SAMPLE] if not any(map(_says_total, each[:WIDEST]))]
            lacking = (place for place, cell in enumerate(row) if cell == "" or _says_total(cell))
            if others and any(all(is_value(_cell(o, place)) for o in others) for place in lacking):
                yield index


def _says_total(cell: RawCell) -> bool:
    if not isinstance(cell, str) or not LABEL.search(text := folded(cell[:LONGEST_LABEL])):
        return False
    return key_of(text) in TOTALS - {"all"} or period_of(LABEL.sub("", text)).month > 0


def _is_plain_label(label: RawCell) -> bool:
    """Such as "Total defects" or "Average per week", and unlike "Wrong total"."""
    return not describe_heading(LABEL.sub(" ", folded(str(label)))).is_vague


def _labelled(rows: Sequence[Row]) -> Iterator[tuple[int, int]]:
    """Each row that has such a label and then only numbers, with the label's column."""
    for index, row in enumerate(rows):
        label = row[0] if row[0] != "" else filled(row)[0]
        if not isinstance(label, str) or (label[0].isdigit() and label[-1].isdigit()):
            continue
        if label is row[0] and label.startswith(COMMENT_MARKS):
            yield index, 0
        elif len(row) > 1 and label is row[0] and type(row[1]) is str and WORDS.match(row[1]):
            continue  # The quick way past the rows of a long export.
        elif LABEL.search(folded(label[: LONGEST_LABEL + 1])) and _has_only_amounts(row):
            yield index, row.index(label)


def _has_only_amounts(row: Row) -> bool:
    amounts = filled(row)[1:]
    return bool(amounts) and all(
        isinstance(cell, float)
        or is_missing(cell)
        or is_broken(cell)
        or parse_quantity(str(cell).split()[0].removesuffix("%")) is not None
        for cell in amounts
    )


def _cell(row: Row, column: int) -> RawCell:
    return row[column] if column < len(row) else ""


def names_figures(rows: list[Row], data: list[Row]) -> bool:
    """Whether the rows' labels cannot be those of data, such as descriptions of failures."""
    labels = [filled(row)[0] for row in rows]
    is_free = _kind_of(data[:SAMPLE], rows[0].index(labels[0])) in ("text", "nothing")
    return not is_free or any(
        LABEL.search(folded(str(each))) and _is_plain_label(each) for each in labels
    )


def _kind_of(data: list[Row], column: int) -> Kind:
    cells = filled([_cell(row, column) for row in data])
    if not cells:
        return "nothing"
    if 2 * sum(map(is_value, cells)) > len(cells):
        return "values"
    are_periods = len(cells) > 2 and (are_consecutive(cells) or run_backwards(cells))
    are_periods &= all(any(period_of(cell)) for cell in cells) and 2 * len(cells) > len(data)
    return "labels" if are_periods or _is_numbered_label(cells) else "text"


def _is_numbered_label(cells: Row) -> bool:
    forms = Counter(re.sub(r"\d+", "0", str(cell)) for cell in cells)
    form, count = forms.most_common(1)[0]
    return "0" in form and len(form) < 12 and count >= max(0.8 * len(cells), 2)


def _breaks_pattern(row: Row, column: int, data: list[Row], kind: Kind) -> bool:
    """Whether it lacks what every other row has, such as a number or a date."""
    if kind == "values" or not data or (kind == "labels" and _is_plain_label(row[column])):
        return True
    end = max(map(len, data)) if is_summary_label(row[column]) or kind != "text" else column
    return any(
        _cell(row, place) == "" and all(_cell(other, place) != "" for other in data)
        for place in range(end)
    )


def _add_up(
    rows: Sequence[Row], undecided: list[int], labelled: dict[int, int], found: Summaries
) -> None:
    columns = {c for i in undecided for c, cell in enumerate(rows[i]) if is_value(cell)}
    numbers = [_numbers(rows, column) for column in sorted(columns)[:WIDEST]]
    is_data = np.ones(len(rows), dtype=bool)
    is_data[list(found.reasons)] = False
    loose, since = [], 0
    for index in (each for each in undecided if not _is_numbered(each, numbers)):
        key, at_foot = key_of(str(rows[index][labelled[index]])), _at_foot(index, rows, labelled)
        spans = [slice(0, index), slice(since, index)] if index else [slice(1, None)]
        pairs = [(each[index], each[span][is_data[span]]) for each in numbers for span in spans]
        pairs = [(value, parts) for value, parts in pairs if len(parts) > 1]
        adds_up = any(_is_close(value, parts.sum(0), 1e-6) for value, parts in pairs)
        is_mean = any(_is_close(value, parts.mean(0), 5e-3) for value, parts in pairs)
        is_near = any(_is_close(value, parts.sum(0), 0.25) for value, parts in pairs)
        has_no_value = all(map(is_broken, filled(rows[index])[1:]))
        if key in TOTALS:
            is_summary = adds_up or has_no_value or (at_foot and is_near)
            found.doubtful += [index] * (not adds_up and not has_no_value and key != "all")
        elif key in STATISTICS:
            is_summary = at_foot and (is_mean or index - 1 in found.reasons)
        else:
            is_summary = adds_up
            loose += [index] * adds_up
        if is_summary:
            found.reasons[index], is_data[index], since = "totals", False, index + 1
    for index in loose if len(loose) == 1 else ():
        # One such row may add up by chance.
        label, at_foot = str(rows[index][labelled[index]]), _at_foot(index, rows, labelled)
        is_plain = _is_plain_label(label)
        least = 3 if is_plain or LABEL.match(folded(label)) else BEYOND_CHANCE
        if index < least or not at_foot:
            del found.reasons[index]
        found.chance += [index] * (at_foot and not is_plain)


def _is_numbered(index: int, numbers: list[Floats]) -> bool:
    """Week 3 is no total, though it is the sum of weeks 1 and 2."""
    around = slice(max(index - 2, 0), max(index + 1, 3))
    return any(np.diff(each[around, 0]).tolist() == [1, 1] for each in numbers)


def _at_foot(index: int, rows: Sequence[Row], labelled: dict[int, int]) -> bool:
    return all(below in labelled for below in range(index, len(rows)))


def _numbers(rows: Sequence[Row], column: int) -> Floats:
    """For each row, its value with a decimal point and with a decimal comma; 0 for none."""
    cells = [_cell(row, column) for row in rows]
    pairs = [
        (cell, cell) if isinstance(cell, float) else (parse_quantity(str(cell)) or (0, 0))[:2]
        for cell in cells
    ]
    return np.nan_to_num(floats(pairs))


def _is_close(value: Floats, expected: Floats, share: float) -> bool:
    return bool(((value > 0) & (np.abs(value - expected) <= share * value)).any())
