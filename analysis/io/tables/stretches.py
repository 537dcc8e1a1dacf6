"""Cutting a grid into stretches: some rows of text, and then the data under them."""

import re
from dataclasses import dataclass, field
from itertools import groupby

from analysis.io.formats.aligned import LEGEND
from analysis.io.limits import ROWS_BETWEEN_REPORTS, check_count
from analysis.io.table import DIGIT, Grid, RawCell, Row, filled, is_value, number_in
from analysis.io.tables.heading_rows import HEADING_ROWS, NO_ROW, PREAMBLE_ROWS, known_headings
from analysis.io.tables.summary_rows import is_comment, is_summary_label
from analysis.io.values.dates import is_date
from analysis.io.values.numbers import is_missing
from analysis.io.values.period_labels import period_of
from analysis.progress import Progress

DECORATION = re.compile(r"[-=_*+~:| ]{3,}|```\w*")
MOST_TABLES = 200


@dataclass
class Stretch:
    """Indices into the grid."""

    above: list[int]
    body: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)
    repeated: list[int] = field(default_factory=list)
    """The headings again, as at the top of a new page."""
    heading: int | None = None
    """The row of headings, if the user has chosen it."""


def rows_with_values(grid: Grid, progress: Progress) -> dict[int, bool]:
    """For each row that is more than a rule, whether it has a number or a date."""
    has_value: dict[int, bool] = {}
    column = 0
    for index, row in enumerate(grid.rows):
        if index % ROWS_BETWEEN_REPORTS == 0:
            progress(index / len(grid.rows), "Finding the table")
        # The column that held a value in the row before usually does again.
        if not (column < len(row) and is_value(row[column])):
            column = next((place for place, cell in enumerate(row) if is_value(cell)), len(row))
        if column < len(row):
            has_value[index] = True
        elif not all(DECORATION.fullmatch(str(cell)) for cell in filled(row)):
            has_value[index] = False
    return has_value


def stretches_in(grid: Grid, has_value: dict[int, bool], heading: int | None) -> list[Stretch]:
    if heading is not None:
        has_value = {index: valued and index > heading for index, valued in has_value.items()}
    runs = [(valued, list(rows)) for valued, rows in groupby(has_value, has_value.__getitem__)]
    stretches = [Stretch([], heading=heading)]
    for position, (valued, rows) in enumerate(runs):
        check_count(len(stretches), MOST_TABLES, "tables")
        current = stretches[-1]
        if valued:
            current.body += rows
        elif not current.body:
            current.above += rows
        elif position + 1 == len(runs):
            take_text(grid, current, rows, at_end=True)
        elif not _starts_table(grid, current, rows, grid.rows[runs[position + 1][1][0]]):
            take_text(grid, current, rows, at_end=False)
        elif _continues(grid, current, rows, grid.rows[runs[position + 1][1][0]]):
            current.repeated.append(rows[-1])
        elif is_preamble(grid, current):
            stretches[-1] = Stretch([*current.above, *current.body, *rows][-PREAMBLE_ROWS:])
        else:
            stretches.append(Stretch(rows))
    return [stretch for stretch in stretches if stretch.body]


def take_text(grid: Grid, stretch: Stretch, texts: list[int], at_end: bool) -> None:
    """Text where a value belongs stays, to be refused by name; a remark is skipped."""
    model = grid.rows[stretch.body[0]]
    for index in texts:
        row = grid.rows[index]
        first, *rest = filled(row)
        adjoins = not at_end or (index == stretch.body[-1] + 1 and not grid.follows_blank(index))
        if len(filled(model)) == 1:
            is_data = len(str(first).split()) < 3 or not at_end
        else:
            # Text alone is a row of data if it has left its date or its number blank.
            place = row.index(first)
            is_data = bool(rest) or any(map(is_value, model[:place]))
            is_data |= place < len(model) and _are_alike(first, model[place])
            is_data |= _lacks_date(row, model, place)
        is_remark = (is_comment(row) or is_summary_label(first)) and all(map(is_missing, rest))
        is_remark |= is_comment(row) and is_value(model[0])
        (stretch.body if adjoins and is_data and not is_remark else stretch.skipped).append(index)


def _lacks_date(row: Row, model: Row, place: int) -> bool:
    """Whether it is a description, in a log that may give each date only once."""
    is_text = len(row) == len(model) and model[place] != "" and not is_value(model[place])
    return is_text and not DIGIT.search(str(row[place])) and any(map(is_date, model))


def _are_alike(label: RawCell, other: RawCell) -> bool:
    """Such as "Week 9" and "Week 1", or two months."""
    forms = {re.sub(r"\d+", "0", str(each)) for each in (label, other)}
    are_months = all(period_of(each).month for each in (label, other))
    return are_months or (len(forms) == 1 and "0" in forms.pop())


def is_preamble(grid: Grid, stretch: Stretch) -> bool:
    """Such as "Exported, 2025-03-01" above the real headings."""
    if len(stretch.body) > HEADING_ROWS or stretch.heading not in (None, NO_ROW):
        return False
    rows = [filled(grid.rows[index]) for index in stretch.body]
    known = sum(known_headings(grid.rows[index]) for index in stretch.above[-1:])
    if len(rows) == 1 and not known:
        return sum(map(is_value, rows[0])) <= 3
    return known < 2 and all(not is_value(row[0]) and sum(map(is_value, row)) <= 2 for row in rows)


def _starts_table(grid: Grid, current: Stretch, texts: list[int], next_row: Row) -> bool:
    width = len(filled(next_row))
    rows = [grid.rows[index] for index in texts[-HEADING_ROWS:]]
    if any(LEGEND.match(str(row[0])) for row in rows):
        return True
    wide = [row for row in rows if len(filled(row)) >= min(width, 2)]
    after_blank = texts[0] > current.body[-1] + 1 or grid.follows_blank(texts[0])
    last = grid.rows[current.body[-1]]
    if _is_headed(grid, current) and not after_blank and _shape(last) == _shape(next_row):
        # The same table goes on, so words such as "Bug" are no headings unless over its values.
        over = [[a for a, b in zip(row, next_row, strict=False) if is_value(b)] for row in wide]
        wide = [row for row, cells in zip(wide, over, strict=True) if known_headings(cells)]
    if is_preamble(grid, current):
        titles = rows if all(map(is_value, filled(next_row))) and width > len(last) else wide
        return any(known_headings(row) or len(filled(row)) >= max(width, 2) for row in titles)
    return any(known_headings(row) >= (1 if after_blank else 2) for row in wide)


def _is_headed(grid: Grid, stretch: Stretch) -> bool:
    above = [grid.rows[index] for index in stretch.above[-1:]]
    return any(known_headings(row) and len(filled(row)) > 1 for row in above)


def _shape(row: Row) -> int:
    return next(place for place, cell in enumerate([*row, 0.0]) if is_value(cell))


def _continues(grid: Grid, current: Stretch, texts: list[int], next_row: Row) -> bool:
    """The same headings again, as at the top of a new page."""
    if grid.rows[texts[-1]] not in [grid.rows[index] for index in current.above[-HEADING_ROWS:]]:
        return False
    before, after = (number_in(filled(row)[0]) for row in (grid.rows[current.body[-1]], next_row))
    if before is None or after is None:
        return len(texts) == 1
    # The pages of an export start with any issue's number.
    is_page = len(texts) == 1 and after > 1 and any(map(is_date, next_row[1:]))
    return after == before + 1 or is_page
