"""Finding the tables in a grid, and setting aside the rows that are not their data."""

from dataclasses import replace
from itertools import pairwise, zip_longest

from analysis.errors import Hinted
from analysis.io.account import Reason, is_put_back
from analysis.io.limits import MAX_CELLS, check_count
from analysis.io.options import ReadOptions
from analysis.io.questions import quoted
from analysis.io.table import Grid, LeftOutRow, Row, Table, cell_text, filled, is_value
from analysis.io.tables.across import FEWEST_POINTS, ROWS_SEARCHED, Across, find_across
from analysis.io.tables.footers import footer_of
from analysis.io.tables.heading_rows import (
    HEADING_ROWS,
    NO_ROW,
    heading_index,
    known_headings,
    top_of,
)
from analysis.io.tables.merged_cells import with_merges_filled
from analysis.io.tables.reshaping import reshaped
from analysis.io.tables.stretches import (
    Stretch,
    is_preamble,
    rows_with_values,
    stretches_in,
    take_text,
)
from analysis.io.tables.summary_rows import (
    is_comment,
    is_summary_label,
    names_figures,
    summaries_in,
)
from analysis.progress import Progress
from analysis.wording import counted, listed

ABOVE: Reason = "above"
BELOW: Reason = "below"
HINTS: Reason = "hints"


def find_tables(grid: Grid, options: ReadOptions, progress: Progress) -> list[Table]:
    grid = _without_side_note(with_merges_filled(grid))
    heading = heading_index(grid, options.heading_row)
    if options.direction in (None, "across"):
        start = None if heading == NO_ROW else heading
        if across := find_across(grid, options.direction == "across", start):
            return _around(across, grid, options, progress)
    return _tables_down(grid, heading, options, progress)


def _tables_down(
    grid: Grid, heading: int | None, options: ReadOptions, progress: Progress
) -> list[Table]:
    has_value = rows_with_values(grid, progress)
    tables = [
        _table(grid, stretch, len(has_value), options)
        for stretch in stretches_in(grid, has_value, heading)
    ]
    return [reshaped(table, options.direction) for table in tables if table]


def _around(across: Across, grid: Grid, options: ReadOptions, progress: Progress) -> list[Table]:
    """The table that runs across, between any others. Facts about the project are no table."""
    before, after = grid.part(0, across.start), grid.part(across.end, None)
    has_value = rows_with_values(before, progress)
    are_facts = all(is_preamble(before, each) for each in stretches_in(before, has_value, None))
    down = replace(options, direction="down", heading_row=None)
    above = [] if are_facts else _tables_down(before, None, down, progress)
    if len(after.rows) <= ROWS_SEARCHED and (further := find_across(after, False, None)):
        below = _around(further, after, options, progress)
    else:
        below = _tables_down(after, None, down, progress)
    is_labelled = not any(map(is_value, across.turned.rows[0]))
    turned = _tables_down(across.turned, 0 if is_labelled else NO_ROW, down, progress)
    facts = [LeftOutRow(before.numbers[i], before.rows[i], "above") for i in has_value]
    tables = [
        replace(
            table,
            numbered="column",
            direction="across",
            separator=grid.separator,
            preamble="\n".join(" ".join(map(cell_text, filled(row.cells))) for row in facts),
            notes=(*table.notes, "The table runs across: each of its columns was read as a row."),
            left_out=(*facts, *table.left_out),
            elsewhere=table.elsewhere + len(after.rows),
            warnings=(*table.warnings, *_unread_series(after, below)),
        )
        for table in turned[:1]
    ]

    def among(part: Grid, table: Table) -> Table:
        return replace(table, elsewhere=table.elsewhere + len(grid.rows) - len(part.rows))

    above = [among(before, table) for table in above if table.height > 2]
    return [*above, *tables, *(among(after, table) for table in below if table.height > 2)]


def _unread_series(after: Grid, tables: list[Table]) -> list[str]:
    """Figures under a table that runs across, which are too few to be offered as another."""
    rows = zip(after.numbers, after.rows, strict=True)
    unread = [number for number, row in rows if sum(map(is_value, row)) >= FEWEST_POINTS]
    if not unread or any(table.height > 2 for table in tables):
        return []
    return [f"The figures under the table were not read: {after.numbered} {listed(unread)}."]


def _without_side_note(grid: Grid) -> Grid:
    """A figure beside the headings, beyond an empty column, does not make them a row of data."""
    for index, (row, below) in enumerate(pairwise(grid.rows[:HEADING_ROWS])):
        if not any(map(is_value, row)):
            continue
        start = row.index(filled(row)[0])
        end = row.index("", start) if "" in row[start:] else start
        headings, under = row[start:end], below[start : end + 1]
        is_apart = filled(under) == under[: len(headings)] and any(map(is_value, under))
        if is_apart and known_headings(headings) and not any(map(is_value, headings)):
            cleared = [*row[:end], *[""] * (len(row) - end)]
            return replace(grid, rows=[*grid.rows[:index], cleared, *grid.rows[index + 1 :]])
        break
    return grid


def _table(grid: Grid, stretch: Stretch, all_rows: int, options: ReadOptions) -> Table | None:
    """None if it has nothing but totals."""
    first_rows = [grid.rows[index] for index in stretch.body[:HEADING_ROWS]]
    top = top_of(grid, stretch.above, first_rows, stretch.heading)
    elsewhere = all_rows - sum(map(len, (stretch.above, stretch.body, stretch.skipped)))
    take_text(grid, stretch, top.under, at_end=False)
    reasons, warnings = _set_aside(grid, stretch, options)
    body = sorted(index for index in (*stretch.body, *stretch.skipped) if index not in reasons)
    rows = [grid.rows[index] for index in body]
    if not any(is_value(cell) for row in rows[:HEADING_ROWS] for cell in row):
        return None
    check_count(len(rows) * max(map(len, rows)), MAX_CELLS, "cells")
    columns: list[Row] = [list(column) for column in zip_longest(*rows, fillvalue="")]
    numbers, headings = [grid.numbers[index] for index in body], top.headings
    one_over = all(len(row) == len(headings) + 1 and row[-1] != "" for row in rows)
    if headings and one_over and _counts_rows(columns[0]):
        headings = ["", *headings]  # R leaves its row names without a heading.
    problem, uneven = _uneven_rows(grid, rows, numbers, headings)
    pairs = [
        (heading or "", column or [""] * len(rows))
        for heading, column in zip_longest(headings, columns)
        if heading or (column and column.count("") < len(column))
    ]
    names, cells = zip(*pairs, strict=True)
    left_out = sorted(
        (dict.fromkeys(top.above, ABOVE) | dict.fromkeys(top.hints, HINTS) | reasons).items()
    )
    return Table(
        names,
        cells,
        numbers,
        grid.numbered,
        grid.separator,
        top.preamble,
        (*grid.warnings, *_heading_doubts(grid, stretch, options), *uneven, *warnings),
        problem=problem,
        notes=grid.notes,
        left_out=tuple(LeftOutRow(grid.numbers[i], grid.rows[i], why) for i, why in left_out),
        elsewhere=elsewhere - len(stretch.repeated),
        hidden=grid.hidden,
        is_web_page=grid.is_web_page,
    )


def _set_aside(
    grid: Grid, stretch: Stretch, options: ReadOptions
) -> tuple[dict[int, Reason], list[str]]:
    body = sorted(stretch.body)
    summaries = summaries_in([grid.rows[index] for index in body])
    reasons = {body[row]: reason for row, reason in summaries.reasons.items()}
    for index in stretch.skipped:
        is_total = is_summary_label(filled(grid.rows[index])[0])
        reasons[index] = (
            "comments" if is_comment(grid.rows[index]) else "totals" if is_total else "text"
        )

    def is_wanted(index: int, reason: Reason) -> bool:
        return is_put_back(options.put_back, reason, map(cell_text, grid.rows[index]))

    warnings = []
    footer = [i for i in footer_of(grid, body) if i not in reasons and not is_wanted(i, "below")]
    if footer:
        rows = [grid.rows[index] for index in body if index >= footer[0]]
        is_apart = names_figures(rows, [grid.rows[index] for index in body[: -len(rows)]])
        reasons |= dict.fromkeys(footer if is_apart else (), BELOW)
        warnings.append(
            f"After a blank {grid.numbered} comes {quoted(filled(rows[0])[0])}, at {grid.numbered} "
            f"{grid.numbers[footer[0]]}. "
            + ("The data were taken to end before it." if is_apart else "It was read as data.")
        )
    reasons = {index: why for index, why in reasons.items() if not is_wanted(index, why)}
    if texts := sorted(index for index in reasons if reasons[index] == "text"):
        places = listed(grid.numbers[index] for index in texts)
        text = quoted(filled(grid.rows[texts[0]])[0])
        warnings.append(f"Text with no data was skipped at {grid.numbered} {places}: {text}.")
    doubts = {body[row]: "is not" for row in summaries.doubtful}
    doubts |= {body[row]: "is" for row in summaries.chance}
    for index in [each for each in doubts if not is_wanted(each, "totals")][:3]:
        fate = "left out. If it is data, put it back" if index in reasons else "used"
        doubt = (
            f"The row marked {quoted(filled(grid.rows[index])[0])}, {grid.numbered} "
            f"{grid.numbers[index]}, {doubts[index]} the sum of the others. It was {fate}."
        )
        warnings.append(Hinted(doubt, "Use --put-back." * (index in reasons)))
    return reasons, warnings


def _heading_doubts(grid: Grid, stretch: Stretch, options: ReadOptions) -> list[str]:
    """A row that was chosen by its number is another row once some are added above it."""
    if stretch.heading is None or stretch.heading == NO_ROW or options.heading_row is None:
        return []
    row, below = grid.rows[stretch.heading], grid.rows[stretch.body[0]]
    has_rival = any(
        known_headings(grid.rows[index]) > known_headings(row)
        for index in stretch.above
        if index > stretch.heading
    )
    is_like_data = list(map(is_value, row)) == list(map(is_value, below))
    if not (has_rival or is_like_data or 2 * len(filled(row)) <= len(filled(below))):
        return []
    doubt = (
        f"The headings were taken from {grid.numbered} {grid.numbers[stretch.heading]}, which "
        f"starts {quoted(filled(row)[0])} and does not look like headings. Check the choice."
    )
    return [Hinted(doubt, "It is made with --heading-row.")]


def _counts_rows(column: Row) -> bool:
    return all(cell == str(number) for number, cell in enumerate(column, 1))


def _uneven_rows(
    grid: Grid, rows: list[Row], numbers: list[int], headings: list[str]
) -> tuple[str, list[str]]:
    """A stray or a missing separator puts values under the wrong headings."""
    if grid.separator not in (",", " "):
        return "", []
    lengths = list(map(len, rows))
    usual = sorted(lengths)[len(lengths) // 2]
    width = max(len(headings), usual if grid.separator == " " or not headings else 0)
    is_regular = headings or lengths.count(usual) > 0.8 * len(rows)
    for row, number in zip(rows, numbers, strict=True):
        if is_regular and len(row) > width and any(map(is_value, row[width:])):
            return (
                f"Line {number} has {len(row)} values where {width} are expected. Remove the "
                "extra one, or put quotation marks around a value with a separator in it."
            ), []
    last_full = max(row for row, length in enumerate(lengths) if length >= usual)
    short = [numbers[row] for row in range(last_full) if lengths[row] < usual]
    if short and all(map(is_value, rows[last_full])):
        lines = f"{counted(len(short), 'line')} with fewer values than the others"
        return "", [f"Check the {lines}, read from the left: line {listed(short)}."]
    return "", []
