"""Which of the rows above the data are its headings."""

import re
from dataclasses import dataclass, field
from itertools import zip_longest

from analysis.errors import InputError
from analysis.io.formats.aligned import LEGEND
from analysis.io.options import NO_HEADINGS
from analysis.io.questions import quoted
from analysis.io.table import Grid, Row, cell_text, filled, is_value
from analysis.io.values.headings import CUMULATIVE, Meaning, describe_heading
from analysis.io.values.numbers import is_missing
from analysis.io.values.units import unit_named
from analysis.io.values.words import folded

LONGEST_HEADING_WORDS = 8
HEADING_ROWS = 50
PREAMBLE_ROWS = 200
NO_ROW = -1
HINT = re.compile(
    r"^<.+>|\b(?:e\.g|z\. ?b|p\. ?ej|p\. ?ex|ex)\.|\b(?:example|enter|select|required|optional"
    r"|beispiel|exemple|ejemplo|например|yyyy|jjjj|aaaa)\b|例[:)如]|記入|入力|填写|예[:)]"
)


class NoSuchRow(InputError):
    """The row that the user has named for the headings is not there."""


@dataclass
class Top:
    """The rows over the first with a value in it, as indices into the grid."""

    headings: list[str] = field(default_factory=list)
    above: list[int] = field(default_factory=list)
    under: list[int] = field(default_factory=list)
    """Under the headings, though they hold no value."""
    preamble: str = ""
    hints: list[int] = field(default_factory=list)


def heading_index(grid: Grid, name: str | None) -> int | None:
    """The row that the user has named, by its number or by one of its cells."""
    if name is None or name == NO_HEADINGS:
        return None if name is None else NO_ROW
    if re.fullmatch("[0-9]{1,7}", name) and int(name) in grid.numbers:
        return grid.numbers.index(int(name))
    for index, row in enumerate(grid.rows[:PREAMBLE_ROWS]):
        if folded(name) in (folded(cell_text(cell)) for cell in row):
            return index
    raise NoSuchRow(
        f"There is no {grid.numbered} {quoted(name)} to take the headings from. Give the number of "
        f"a {grid.numbered} that is not blank, or the text of one of its cells."
    )


def known_headings(row: Row) -> int:
    texts = [cell for cell in row if isinstance(cell, str) and not is_value(cell)]
    return sum(
        len(text.split()) <= LONGEST_HEADING_WORDS
        and describe_heading(text).meaning is not Meaning.UNKNOWN
        for text in texts
    )


def top_of(grid: Grid, above: list[int], body: list[Row], chosen: int | None) -> Top:
    rows = {index: list(map(cell_text, grid.rows[index])) for index in above[-PREAMBLE_ROWS:]}
    lines = {index: " ".join(filter(None, row)) for index, row in rows.items()}
    legend = {int(found[1]): found[2] for line in lines.values() if (found := LEGEND.match(line))}
    if legend and chosen is None:
        headings = [legend.get(number, "") for number in range(1, max(legend) + 1)]
        return Top(headings, above, [], "\n".join(lines.values()))
    hints = [index for index in rows if index != chosen and _are_hints(rows, index, body[0])]
    rows = {index: row for index, row in rows.items() if index not in hints}
    best = _likeliest(rows, body) if chosen is None else chosen
    if best not in rows:
        return Top([], above, [], "\n".join(lines.values()))
    headings = [re.sub(r"^# (?!of)(?=\w)", "", " ".join(cell.split())) for cell in rows[best]]
    under: list[int] = []
    for index in (index for index in rows if index > best):
        if not under and _continues_headings(rows[index], body[0]):
            pairs = zip_longest(headings, rows[index], fillvalue="")
            headings = [f"{top} {_as_unit(low)}".strip() for top, low in pairs]
        else:
            under.append(index)
    if best - 1 in rows and chosen is None:
        headings = _with_groups(headings, rows[best - 1])
    preamble = "\n".join(line for index, line in lines.items() if index < best)
    return Top(
        headings,
        [index for index in above if index < best],
        under,
        preamble,
        [i for i in hints if i > best],
    )


def _are_hints(rows: dict[int, list[str]], index: int, data: Row) -> bool:
    """Whether the row tells the user of a template what to enter under the headings above it."""
    row, headings = rows[index], rows.get(index - 1, [])
    pairs = [pair for pair in zip_longest(row, headings, fillvalue="") if pair[0]]
    if len(filled(headings)) < 2 or any(map(is_value, headings)) or not all(b for _, b in pairs):
        return False
    over_values = [cell for cell, below in zip(row, data, strict=False) if cell and is_value(below)]
    marked = sum(bool(HINT.search(folded(cell))) for cell, _ in pairs)
    is_wordy = all(len(cell.split()) > 3 or HINT.search(folded(cell)) for cell in over_values)
    is_wordy &= sum(len(cell) - 2 * len(heading) for cell, heading in pairs) > 0
    return 2 * marked > len(pairs) or (len(pairs) > 1 and bool(over_values) and is_wordy)


def _likeliest(rows: dict[int, list[str]], body: list[Row]) -> int:
    width = max(map(len, map(filled, body)))
    wide = [
        index
        for index, row in rows.items()
        if len(filled(row)) >= min(max(width - 1, 1), 2) + (width == 2 and len(row) == 1)
        and not any(map(is_value, row))
    ][-HEADING_ROWS:]

    def score(index: int) -> tuple[int, ...]:
        pairs = zip(rows[index], body[0], strict=False)
        over_values = known_headings([cell for cell, below in pairs if is_value(below)])
        return *_heading_score(rows[index], width), over_values, index

    return max(wide, key=score, default=NO_ROW)


def _continues_headings(row: list[str], data: Row) -> bool:
    """Such as a row of units, and unlike a first failure whose time was not recorded."""
    cells = list(filter(None, row))
    if all(unit_named(cell) or cell[0] in "([" or cell == "-" for cell in cells):
        return True
    over_values = [cell for cell, below in zip(row, data, strict=False) if is_value(below)]
    if len(cells) < 2 or all(map(is_missing, over_values)):
        return False
    return all(map(is_value, filled(data))) or known_headings([*over_values]) > 0


def _heading_score(row: list[str], width: int) -> tuple[bool, int, int]:
    cells = filled(row)
    only_units = all(unit_named(str(cell)) for cell in cells)
    known = 0.5 if only_units else known_headings([*row])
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
