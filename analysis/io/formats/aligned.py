"""From text whose columns are set apart by spaces to a grid."""

import re

from analysis.io.limits import MAX_CELLS, MAX_ROWS, ROWS_BETWEEN_REPORTS, check_count
from analysis.io.table import Grid, Row, is_value
from analysis.io.values.units import UNITS
from analysis.progress import Progress

Span = tuple[int, int]

_CLOCK = r"(?: \d\d?:\d\d[\d:.]*(?: ?[AP]M)?)?"
_DATE = r"(?:\d+[-/.]\w+[-/.]\d+|\d\d? [a-z]{3,9} \d{4}|[a-z]{3,9} \d\d?, \d{4})"
_RANGE = r"^ *[\d.]+ (?:-|\u2013|to) [\d.]+(?= +\d)"
_UNIT = "|".join(word for word in UNITS if len(word) > 1 or word in "hs")
WORD = re.compile(
    rf'(?:"[^"]*"|{_DATE}{_CLOCK}|[\d.,]+ (?:{_UNIT})|{_RANGE})(?![^ ])|[^ ]+', re.IGNORECASE
)
PHRASE = re.compile(r"[^ ]+(?: [^ ]+)*")
HEADING_WORD = re.compile(r'"[^"]*"|[^ ]+(?: [(\[][^)\]]*[)\]])?')
LINKING_WORDS = {"between", "of", "in", "per", "the", "for"}
NUMBERS_ONLY = re.compile(r"[\d .eE+-]*\d[ .]*")
LOG_ENTRY = re.compile(
    rf"\[?({_DATE}[ T]\d\d?:\d\d[\d:.,+Z-]*?(?: ?[AP]M)?)\]?:? +(?:- )?(?![AP]M\b)(\[?[^\W\d].*)",
    re.IGNORECASE,
)
"""A timestamp and then free text."""
RULE = re.compile(r"[-=_*+~ ]{3,}")
LEGEND = re.compile(r"col(?:umn|\.)? ?(\d{1,2}) ?[:=-] ?(.+)", re.IGNORECASE)
PRINTED_INDEX = re.compile(r"^ *\[\d+\](?=(?: +[\d.]+)+ *$)", re.MULTILINE)
"""As R starts each line of a vector."""
HEADING_LINES = 4


def aligned_grid(text: str, progress: Progress) -> Grid:
    check_count(text.count(" ") // 10, MAX_CELLS, "cells")
    lines = _spaced(PRINTED_INDEX.sub("", text))
    rows: dict[int, Row] = {}
    texts: list[int] = []
    full_line, width = "", 0
    logged = [bool(_log_entry(line)) for line in lines[:200] if line.strip()]
    is_log = any(logged[:1]) and 2 * sum(logged) > len(logged)
    for index, line in enumerate(lines):
        if index % ROWS_BETWEEN_REPORTS == 0:
            check_count(len(rows), MAX_ROWS, "rows")
            progress(index / len(lines), "Reading rows")
        if not line.strip():
            continue
        cells = _log_entry(line) if is_log else _data_cells(line)
        if cells is None:
            rows[index] = [line.strip()]
            texts.append(index)
            continue
        if texts:
            _align_headings(lines, texts, _spans(line, len(cells)), rows)
            texts, width = [], 0
        if len(cells) >= width:
            full_line, width = line, len(cells)
        else:
            cells = _with_holes(line, cells, _spans(full_line, width))
        rows[index] = [*cells]
    return Grid(list(rows.values()), [index + 1 for index in rows], " ")


def _spaced(text: str) -> list[str]:
    """A tab always parts two cells, even where it is one space wide."""
    return [line.replace("\t", " \t").expandtabs() for line in text.split("\n")]


def _log_entry(line: str) -> list[str] | None:
    entry = LOG_ENTRY.fullmatch(line.strip())
    return [entry[1], entry[2]] if entry and is_value(entry[1]) else None


def _data_cells(line: str) -> list[str] | None:
    """None for a line of prose or of headings."""
    if NUMBERS_ONLY.fullmatch(line) and " - " not in line:
        return line.split()
    words = [word.strip('" ') for word in WORD.findall(line)]
    values = [is_value(word) for word in words]
    if all(values):
        return words
    phrases = PHRASE.findall(line)
    if len(phrases) > 1 and sum(map(is_value, phrases)) == sum(values) > 0:
        return phrases
    if 2 * sum(values) >= len(words) and not words[0].endswith(":"):
        return words if values[0] or sum(values) > 1 or _is_total(words[0]) else None
    return words if values[0] and values[1:2] == [True] else None


def _is_total(word: str) -> bool:
    return word.casefold() in ("total", "sum") or any(map(str.isdigit, word))


def _spans(line: str, count: int) -> list[Span]:
    words = [match.span() for match in WORD.finditer(line)]
    return words if len(words) == count else [match.span() for match in PHRASE.finditer(line)]


def _with_holes(line: str, cells: list[str], columns: list[Span]) -> list[str]:
    """A short row in a neatly aligned table shows by position which cells are empty."""
    row = [""] * len(columns)
    for cell, (start, end) in zip(cells, _spans(line, len(cells)), strict=False):
        under = [i for i, (left, right) in enumerate(columns) if start < right and left < end]
        if len(under) != 1 or row[under[0]]:
            return cells
        row[under[0]] = cell
    is_neat = row[0] and "  " in line.strip() and row.count("") + len(cells) == len(row)
    return row if is_neat else cells


def _align_headings(
    lines: list[str], texts: list[int], columns: list[Span], rows: dict[int, Row]
) -> None:
    """Turn the lines just above the data into one row with a heading for each column."""
    block: list[int] = []
    for index in reversed(texts):
        is_rule = RULE.fullmatch(lines[index].strip())
        if block and (is_rule or block[0] - index > 1):
            break
        if not is_rule:
            block.insert(0, index)
    if len(columns) < 2 or any(LEGEND.match(lines[index].strip()) for index in block):
        return
    block = block[-HEADING_LINES:]
    if block and re.fullmatch(r'(?: ?"[^"]*")+', lines[block[-1]]):  # As R writes them.
        rows[block[-1]] = [*re.findall(r'"([^"]*)"', lines[block[-1]])]
        return
    while block and _pieces(lines[block[0]], len(columns)) is None:
        block.pop(0)
    if not block:
        return
    headings = [""] * len(columns)
    for index in block:
        line = _uncommented(lines[index])
        pieces = _pieces(line, len(columns))
        for position, piece in enumerate(pieces or list(PHRASE.finditer(line))):
            column = position if pieces else _column_under(piece, columns, headings)
            headings[column] = f"{headings[column]} {piece[0].strip(chr(34))}".strip()
        del rows[index]
    rows[block[-1]] = [*headings]
    for index in texts:
        if index > block[-1]:
            rows[index] = rows.pop(index)


def _uncommented(line: str) -> str:
    return re.sub(r"^#(?=\s?\w)", " ", line)


def _pieces(line: str, count: int) -> list[re.Match[str]] | None:
    """The line as exactly one heading for each column, if it can be cut so."""
    line = _uncommented(line)
    is_prose = "  " not in line.strip() and not LINKING_WORDS.isdisjoint(
        re.sub(r'"[^"]*"|\([^)]*\)', "", line).casefold().split()
    )
    for pattern in (PHRASE,) if is_prose else (PHRASE, HEADING_WORD):
        pieces = list(pattern.finditer(line))
        if len(pieces) == count and not any(is_value(piece[0]) for piece in pieces):
            return pieces
    return None


def _column_under(piece: re.Match[str], columns: list[Span], headings: list[str]) -> int:
    """A unit belongs to the nearest column of time, however loosely it was typed."""
    middle = sum(piece.span())
    nearest = sorted(range(len(columns)), key=lambda column: abs(sum(columns[column]) - middle))
    if any(word in UNITS or word == "time" for word in re.findall(r"\w\w+", piece[0].casefold())):
        timed = [column for column in nearest[:2] if headings[column].casefold().startswith("t")]
        return (timed or nearest)[0]
    return nearest[0]
