"""Finding the tables in a grid: titles, headings, data rows, totals and footnotes."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise, zip_longest

from analysis.io.formats.aligned import LEGEND
from analysis.io.limits import MAX_CELLS, ROWS_BETWEEN_REPORTS, check_count
from analysis.io.questions import quoted
from analysis.io.table import Grid, Row, Table, cell_text, filled, is_value
from analysis.io.tables.reshaping import reshaped
from analysis.io.values.headings import CUMULATIVE, Meaning, describe_heading
from analysis.io.values.numbers import is_missing, parse_number
from analysis.io.values.units import unit_named
from analysis.progress import Progress
from analysis.wording import counted, listed

DECORATION = re.compile(r"[-=_*+~:| ]{3,}|```\w*")
TOTAL = re.compile(
    r"(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|insgesamt|totaal|totale|合計|合计|итого)"
    r"\b.{0,20}|(?:average|mean|median|mittelwert|avg|overall|all|.{0,20} total):?",
    re.IGNORECASE,
)
LONGEST_HEADING_WORDS = 8
HEADING_ROWS = 50
PREAMBLE_ROWS = 200
MOST_TABLES = 200


@dataclass
class _Stretch:
    """Indices into the grid: text, then the data under it."""

    above: list[int]
    body: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)


def find_tables(grid: Grid, progress: Progress) -> list[Table]:
    grid = _without_side_note(grid)
    has_value: dict[int, bool] = {}
    column = 0
    for index, row in enumerate(grid.rows):
        if index % ROWS_BETWEEN_REPORTS == 0:
            progress(index / len(grid.rows), "Finding the table")
        # The column that held a value in the row before usually does again.
        if not (column < len(row) and is_value(row[column])):
            column = next((place for place, cell in enumerate(row) if is_value(cell)), len(row))
        if column < len(row):
            if not (column and _is_total(row)) and not _is_comment(row):
                has_value[index] = True
        elif not all(DECORATION.fullmatch(str(cell)) for cell in filled(row)):
            has_value[index] = False
    runs = [(valued, list(rows)) for valued, rows in groupby(has_value, has_value.__getitem__)]
    return [reshaped(_table(grid, stretch)) for stretch in _stretches(grid, runs)]


def _without_side_note(grid: Grid) -> Grid:
    """A figure beside the headings, beyond an empty column, does not make them a row of data."""
    for index, (row, below) in enumerate(pairwise(grid.rows[:HEADING_ROWS])):
        if not any(map(is_value, row)):
            continue
        start = row.index(filled(row)[0])
        end = row.index("", start) if "" in row[start:] else start
        headings, under = row[start:end], below[start : end + 1]
        is_apart = filled(under) == under[: len(headings)] and any(map(is_value, under))
        if is_apart and _known_headings(headings) and not any(map(is_value, headings)):
            cleared = [*row[:end], *[""] * (len(row) - end)]
            return replace(grid, rows=[*grid.rows[:index], cleared, *grid.rows[index + 1 :]])
        break
    return grid


def _is_comment(row: Row) -> bool:
    return isinstance(row[0], str) and row[0].startswith(("# ", "// "))


def _is_total(row: Row) -> bool:
    first, *rest = filled(row)
    if not (isinstance(first, str) and TOTAL.fullmatch(first)):
        return False
    return all(
        isinstance(cell, float)
        or parse_number(str(cell).split()[0]) is not None
        or is_missing(cell)
        for cell in rest
    )


def _stretches(grid: Grid, runs: list[tuple[bool, list[int]]]) -> list[_Stretch]:
    stretches = [_Stretch([])]
    for position, (valued, rows) in enumerate(runs):
        check_count(len(stretches), MOST_TABLES, "tables")
        current = stretches[-1]
        if valued:
            current.body += rows
        elif not current.body:
            current.above += rows
        elif position + 1 == len(runs):
            _take_text(grid, current, rows, at_end=True)
        elif not _starts_table(grid, current, rows, grid.rows[runs[position + 1][1][0]]):
            _take_text(grid, current, rows, at_end=False)
        elif _is_preamble(grid, current):
            stretches[-1] = _Stretch([*current.above, *current.body, *rows][-PREAMBLE_ROWS:])
        elif not _continues(grid, current, rows, grid.rows[runs[position + 1][1][0]]):
            stretches.append(_Stretch(rows))
    return [stretch for stretch in stretches if stretch.body]


def _known_headings(row: Row) -> int:
    texts = [cell for cell in row if isinstance(cell, str) and not is_value(cell)]
    return sum(
        len(text.split()) <= LONGEST_HEADING_WORDS
        and describe_heading(text).meaning is not Meaning.UNKNOWN
        for text in texts
    )


def _starts_table(grid: Grid, current: _Stretch, texts: list[int], next_row: Row) -> bool:
    width = len(filled(next_row))
    rows = [grid.rows[index] for index in texts[-HEADING_ROWS:]]
    if any(LEGEND.match(str(row[0])) for row in rows):
        return True
    wide = [row for row in rows if len(filled(row)) >= min(width, 2)]
    if _is_preamble(grid, current):
        return any(_known_headings(row) or len(filled(row)) >= max(width, 2) for row in wide)
    after_blank = grid.numbers[texts[0]] > grid.numbers[current.body[-1]] + 1
    return any(_known_headings(row) >= (1 if after_blank else 2) for row in wide)


def _is_preamble(grid: Grid, stretch: _Stretch) -> bool:
    """Such as "Exported, 2025-03-01" above the real headings."""
    if len(stretch.body) > HEADING_ROWS:
        return False
    rows = [filled(grid.rows[index]) for index in stretch.body]
    if len(rows) == 1 and not any(_known_headings(grid.rows[i]) for i in stretch.above[-1:]):
        return sum(map(is_value, rows[0])) <= 3
    headed = any(_known_headings(grid.rows[index]) > 1 for index in stretch.above[-1:])
    return not headed and all(not is_value(row[0]) and sum(map(is_value, row)) <= 2 for row in rows)


def _continues(grid: Grid, current: _Stretch, texts: list[int], next_row: Row) -> bool:
    """The same headings again, as at the top of a new page."""
    if grid.rows[texts[-1]] not in [grid.rows[index] for index in current.above[-HEADING_ROWS:]]:
        return False
    before, after = (
        parse_number(cell_text(filled(row)[0])) for row in (grid.rows[current.body[-1]], next_row)
    )
    return len(texts) == 1 if before is None or after is None else after == before + 1


def _take_text(grid: Grid, stretch: _Stretch, texts: list[int], at_end: bool) -> None:
    """Text where a value belongs stays, to be refused by name; a remark is skipped."""
    width = len(filled(grid.rows[stretch.body[0]]))
    for index in texts:
        cells = filled(grid.rows[index])
        first = str(cells[0])
        if _is_comment(grid.rows[index]) or TOTAL.fullmatch(first):
            continue
        adjoins = not at_end or grid.numbers[index] == grid.numbers[stretch.body[-1]] + 1
        is_data = len(cells) > 1 if width > 1 else len(first.split()) < 3 or not at_end
        (stretch.body if adjoins and is_data else stretch.skipped).append(index)


def _table(grid: Grid, stretch: _Stretch) -> Table:
    width = max(len(filled(grid.rows[index])) for index in stretch.body[:HEADING_ROWS])
    headings, preamble, body = _headings(grid, stretch.above, width)
    body += stretch.body
    rows = [grid.rows[index] for index in body]
    check_count(len(rows) * max(map(len, rows)), MAX_CELLS, "cells")
    columns: list[Row] = [list(column) for column in zip_longest(*rows, fillvalue="")]
    numbers = [grid.numbers[index] for index in body]
    numbered = "row" if grid.separator is None else "line"
    one_over = all(len(row) == len(headings) + 1 and row[-1] != "" for row in rows)
    if headings and one_over and _counts_rows(columns[0]):
        headings = ["", *headings]  # R leaves its row names without a heading.
    problem, warnings = _uneven_rows(grid, rows, numbers, headings)
    if stretch.skipped:
        places = listed(grid.numbers[index] for index in stretch.skipped)
        text = quoted(filled(grid.rows[stretch.skipped[0]])[0])
        warnings.append(f"Text with no data was skipped at {numbered} {places}: {text}.")
    pairs = [
        (heading or "", column or [""] * len(rows))
        for heading, column in zip_longest(headings, columns)
        if heading or (column and column.count("") < len(column))
    ]
    names, cells = zip(*pairs, strict=True)
    return Table(
        names, cells, numbers, numbered, grid.separator, preamble, tuple(warnings), problem=problem
    )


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


def _headings(grid: Grid, above: list[int], width: int) -> tuple[list[str], str, list[int]]:
    """The headings, the text above them, and any rows under them that are bad data."""
    rows = {index: list(map(cell_text, grid.rows[index])) for index in above[-PREAMBLE_ROWS:]}
    lines = {index: " ".join(filter(None, row)) for index, row in rows.items()}
    legend = {int(found[1]): found[2] for line in lines.values() if (found := LEGEND.match(line))}
    if legend:
        headings = [legend.get(number, "") for number in range(1, max(legend) + 1)]
        return headings, "\n".join(lines.values()), []
    wide = [
        index
        for index, row in rows.items()
        if len(filled(row)) >= min(max(width - 1, 1), 2) + (width == 2 and len(row) == 1)
        and not any(map(is_value, row))
    ][-HEADING_ROWS:]
    if not wide:
        return [], "\n".join(lines.values()), []
    best = max(wide, key=lambda i: (_heading_score(rows[i], width), i))
    headings = [re.sub(r"^# (?!of)(?=\w)", "", " ".join(cell.split())) for cell in rows[best]]
    bad_rows = []
    for index in (index for index in rows if index > best):
        cells = list(filter(None, rows[index]))
        if all(unit_named(cell) or cell[0] in "([" or cell == "-" for cell in cells) or (
            len(cells) > 1 and not all(map(is_missing, cells))
        ):
            pairs = zip_longest(headings, rows[index], fillvalue="")
            headings = [f"{top} {_as_unit(low)}".strip() for top, low in pairs]
        elif width == 1 or len(cells) > 1:
            bad_rows.append(index)
    if best - 1 in rows:
        headings = _with_groups(headings, rows[best - 1])
    return headings, "\n".join(line for index, line in lines.items() if index < best), bad_rows


def _heading_score(row: list[str], width: int) -> tuple[bool, int, int]:
    cells = filled(row)
    only_units = all(unit_named(str(cell)) for cell in cells)
    known = 0.5 if only_units else _known_headings([*row])
    return 2 * len(cells) > width or known > 1, int(2 * known), len(cells)


def _as_unit(text: str) -> str:
    return "" if is_missing(text) else f"({text})" if text.isalpha() and unit_named(text) else text


def _with_groups(headings: list[str], groups: list[str]) -> list[str]:
    """A row of group names matters where it tells equal headings apart, or says "cumulative"."""
    named = list(filter(None, headings))
    tells_apart = len(set(named)) < len(named) and len(filled(groups)) > 1
    joined, group = [], ""
    for heading, above in zip_longest(headings, groups[: len(headings)], fillvalue=""):
        group = above or group
        if tells_apart and heading:
            joined.append(f"{group} {heading}".strip())
        elif len(filled(groups)) > 1 and (not heading or above.casefold() in CUMULATIVE):
            joined.append(f"{above} {heading}".strip())
        else:
            joined.append(heading)
    return joined
