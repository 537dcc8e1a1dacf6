"""Tables that run across the page: a label at the start of each row, and a column a point."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise, zip_longest

from analysis.io.table import DIGIT, Grid, RawCell, Row, cell_text, filled, is_value, number_in
from analysis.io.tables.summary_rows import is_summary_label
from analysis.io.values.dates import is_date
from analysis.io.values.headings import FAILURES, Meaning, describe_heading
from analysis.io.values.numbers import is_missing
from analysis.io.values.period_labels import are_consecutive, period_of, run_backwards
from analysis.io.values.ranges import ranges_in

FEWEST_POINTS = 3
MOST_ROWS = 50
ROWS_SEARCHED = 200
VAGUE = (Meaning.UNKNOWN, Meaning.PERIOD, Meaning.ROW_NUMBER)


@dataclass(frozen=True)
class Across:
    start: int
    end: int
    """The rows of the grid that it takes up."""
    turned: Grid
    """Its labels as a first row of headings, and then its columns as rows."""


def find_across(grid: Grid, is_certain: bool, start: int | None) -> Across | None:
    """`start` is the index of the table's first row, if the user has said which that is."""
    rows = grid.rows[: (start or 0) + ROWS_SEARCHED]
    if grid.separator == " ":
        rows = list(map(_with_label_joined, rows))
    least = max(map(len, map(filled, rows)), default=0) / 2
    wide = [index for index in range(start or 0, len(rows)) if len(filled(rows[index])) >= least]
    series = list(islice((index for index in wide if _is_series(rows[index])), 2))
    index = next(iter(series[_is_line_of_facts(grid, rows, series) :]), None)
    if index is None:
        if not (is_certain and wide):
            return None
        index = next((each for each in wide if any(map(is_value, rows[each]))), wide[0])
    first = _label_width(rows[index])
    top = index if start is None else start
    is_axis = _is_axis(rows[index], first)
    while start is None and not is_axis and top and _covers(rows[top - 1], rows[index], first):
        top -= 1
    end = _end_of(grid, rows, top, index, first)
    if not (is_certain or is_axis) and not _runs_across(rows[top:index], rows[index:end], first):
        return None
    return Across(top, end, _turned(grid, _with_groups(rows[top:end], first), first))


def _is_line_of_facts(grid: Grid, rows: list[Row], series: list[int]) -> bool:
    """Whether the first is a short row of figures, with a blank line between it and the second."""
    if len(series) < 2:
        return False
    first, second = series
    is_apart = grid.follows_blank(first + 1)
    return is_apart and len(filled(rows[first])) < 0.7 * len(filled(rows[second]))


def _with_label_joined(row: Row) -> Row:
    """Spaces part the words of a label as they do the cells."""
    width = _label_width(row)
    if width < 2 or width == len(row):
        return row
    return [" ".join(map(str, row[:width])), *row[width:]]


def _label_width(row: Row) -> int:
    start = row.index(filled(row)[0])
    for place, cell in enumerate(row):
        is_total = place > start and is_summary_label(cell)
        if is_value(cell) or is_total:
            # Blank cells after the label are points with no value.
            while place > start + 1 and is_missing(row[place - 1]):
                place -= 1
            return place
    return len(row)


def _is_series(row: Row) -> bool:
    cells = [cell for cell in row[_label_width(row) :] if not is_missing(cell)]
    if is_value(filled(row)[0]) or len(cells) < FEWEST_POINTS:
        return False
    texts = [place for place, cell in enumerate(cells) if not is_value(cell)]
    at_ends = all(place == 0 or place >= len(cells) - 2 for place in texts)
    return at_ends and len(cells) - len(texts) >= FEWEST_POINTS


def _is_axis(row: Row, first: int) -> bool:
    """Such as "Week, 1, 2, 3" or "Date" and dates, which no row of a table that runs down is."""
    heading, points = describe_heading(_label(row, first)), _points(row, first)
    if heading.is_vague or DIGIT.search(heading.key):
        return False
    if heading.meaning is Meaning.DATE:
        return all(map(is_date, points))
    return heading.meaning is Meaning.PERIOD and _are_periods(points)


def _covers(row: Row, series: Row, first: int) -> bool:
    kinds = [is_value(cell) if cell != "" else None for cell in row[:MOST_ROWS]]
    if list(pairwise(kinds)).count((False, True)) > max(1, kinds.count(True) - 1):
        return False  # Facts, each after its name.
    pairs = [(a, b) for a, b in zip_longest(row[first:], series[first:], fillvalue="") if b != ""]
    return sum(cell != "" for cell, _ in pairs) >= 0.6 * len(pairs)


def _label(row: Row, first: int) -> str:
    return " ".join(str(cell) for cell in filled(row[:first]) if not is_value(cell))


def _end_of(grid: Grid, rows: list[Row], top: int, index: int, first: int) -> int:
    band = rows[top]
    for end in range(index + 1, len(rows)):
        row = rows[end]
        # A row's number may stand before its label.
        if any(map(is_value, filled(row[:first])[-1:])):
            return end
        if _label(row, first) and _label(row, first) == _label(band, first):
            if not _carries_on(band, row, first):
                return end
            band = row
        elif grid.follows_blank(end) and not _covers(row, band, first):
            return end
    return len(rows)


def _carries_on(band: Row, row: Row, first: int) -> bool:
    """A long table is printed in bands, one under another."""
    before, after = filled(band[first:]), filled(row[first:])
    if not before or not after:
        return False
    last, following = number_in(before[-1]), number_in(after[0])
    return after[0] not in before if last is None or following is None else following > last


def _runs_across(heads: list[Row], body: list[Row], first: int) -> bool:
    """`heads` are the rows over the first series: headings, or the names of the points."""
    labels = [_label(row, first) for row in body]
    if len(body) > MOST_ROWS or any(is_value(cell) for row in heads for cell in row[:first]):
        return False
    names = [_points(row, first) for row in (*heads, body[0])]
    if _are_periods(labels):
        return _says_time(names[0]) and _are_periods(names[0]) and not _says_time(labels)
    if not heads or any(all(map(is_value, each)) for each in names[:-1]):
        is_known = any(describe_heading(label).meaning is not Meaning.UNKNOWN for label in labels)
        return is_known or len(names[-1]) > len(body)
    meanings = {describe_heading(cell_text(cell)).meaning for cell in names[-2]}
    counts = any(set(describe_heading(label).key.split()) & FAILURES for label in labels)
    is_vague = len(meanings) == 1 and meanings <= set(VAGUE)
    return any(map(_are_periods, names[:-1])) or (counts and is_vague)


def _points(row: Row, first: int) -> Row:
    return [cell for cell in row[first:] if not is_missing(cell) and not is_summary_label(cell)]


def _are_periods(labels: Sequence[RawCell]) -> bool:
    labels = [label for label in labels if not is_summary_label(label)]
    in_order = are_consecutive(labels) or run_backwards(labels) or ranges_in(labels) is not None
    months = all(period_of(label).month for label in labels)
    return len(labels) >= FEWEST_POINTS and (in_order or months)


def _says_time(labels: Sequence[RawCell]) -> bool:
    first = cell_text(labels[0]) if labels else ""
    return describe_heading(first).meaning is Meaning.PERIOD or period_of(first).month > 0


def _with_groups(rows: list[Row], first: int) -> list[Row]:
    """Under "Defects, Planned", a label "Actual" in the second column is of defects too."""
    grouped: list[Row] = []
    for row in rows:
        blank = row.index(filled(row)[0])
        if grouped and blank < first and not _is_axis(grouped[-1], first):
            row = [*grouped[-1][:blank], *row[blank:]]
        grouped.append(row)
    return grouped


def _turned(grid: Grid, rows: list[Row], first: int) -> Grid:
    labels = [_label(row, first) for row in rows]
    height = labels.index(labels[0], 1) if labels[0] and labels[0] in labels[1:] else len(rows)
    turned: list[Row] = [[*labels[:height]]] if any(labels) else []
    numbers = [first] * len(turned)
    for top in range(0, len(rows), height):
        columns = zip_longest(*(row[first:] for row in rows[top : top + height]), fillvalue="")
        for number, column in enumerate(columns, max([first, *numbers[-1:]]) + 1):
            if filled(column):
                turned.append([*column])
                numbers.append(number)
    hidden = grid.hidden_columns if height == len(rows) else frozenset()
    return replace(grid, rows=turned, numbers=numbers, separator=None, hidden=hidden)
