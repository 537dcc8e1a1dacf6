"""Which character parts the cells of a text file."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from analysis.io.limits import MAX_FILE_BYTES
from analysis.io.options import Separator
from analysis.io.questions import Choice, Question
from analysis.io.table import filled, is_value
from analysis.io.values.numbers import parse_number

ONE_COLUMN = "\x1f"
MARKS: dict[Separator, str] = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
SEPARATORS: dict[Separator, str] = MARKS | {"space": " ", "none": ONE_COLUMN}
SAMPLE_LETTERS = 200_000
LONGEST_QUOTED = 5_000_000
SAMPLE_ROWS = 300
MOST_SHARED = 2_000
QUOTED_CELL = re.compile(r'(?<![^\n\t;|,]) ?"((?:[^"]++|"")*+)"(?= *(?:[\n\t;|,]|\Z))')

csv.field_size_limit(MAX_FILE_BYTES)


def split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not blank, with their line numbers."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number, seen = 1, dict[str, str]()
    for cells in reader:
        # Equal cells share one string, which makes every later pass over a column quicker.
        row = list(map(str.strip, map(seen.setdefault, cells, cells)))
        if len(seen) > MOST_SHARED:
            seen.clear()
        if any(row):
            yield number, row
        number = reader.line_num + 1


def separator_of(text: str) -> str:
    sample = _without_quoted_text(text)
    lines = [line.strip() for line in sample.split("\n", 5 * SAMPLE_ROWS)[: 5 * SAMPLE_ROWS]]
    lines = [line for line in lines if line]
    if _is_one_column(lines) and not _has_empty_column(sample):
        return ONE_COLUMN
    splits = {mark: _sample_rows(sample, mark) for mark in MARKS.values() if mark in sample}
    scores = {mark: sum(map(_is_split_data, rows)) for mark, rows in splits.items()}
    best = _best(splits, scores)
    if not any(scores.values()) and (even := _splitting_evenly(splits)):
        return even
    spaced = [line for line in lines if len(line) < 500 and all(map(is_value, line.split()))]
    spaced = [line for line in spaced if len(line.split()) > 1 and ", " not in line]
    if best == "\t" and len(spaced) >= scores[best] / 2 and not _has_tabbed_headings(splits[best]):
        is_even = len({len(row) for row in splits[best] if len(row) > 1}) == 1
        return best if re.search(r"\d\t\t+\d|\d \d{3}\b", sample) and is_even else " "
    if best == "," and len(spaced) >= scores[best] and not any(map(_has_date_or_unit, spaced[:5])):
        return " "
    return best if scores.get(best, 0) >= max(len(spaced) / 2, 1) or not _has_values(lines) else " "


def _splitting_evenly(splits: dict[str, list[list[str]]]) -> str | None:
    """Where no value can be read, so that the refusal quotes a cell and not a whole line."""
    widths = {mark: set(map(len, rows)) for mark, rows in splits.items() if len(rows) > 2}
    return next((mark for mark, each in widths.items() if len(each) == 1 and each != {1}), None)


def _without_quoted_text(text: str) -> str:
    """The start of the text. A quoted cell may hold anything, such as a log with its own tabs."""
    if '"' not in text[: SAMPLE_LETTERS + 2]:
        return text[:SAMPLE_LETTERS]
    parts, size, position = [], 0, 0
    for cell in QUOTED_CELL.finditer(text, 0, LONGEST_QUOTED):
        if size + cell.start() - position > SAMPLE_LETTERS:
            break
        is_plain = is_value(cell[1]) or not re.search(r"[\n\t;|,]", cell[1])
        parts.append(text[position : cell.start()] + (cell[0] if is_plain else '"text"'))
        size, position = size + len(parts[-1]), cell.end()
    return "".join([*parts, text[position : position + SAMPLE_LETTERS]])[:SAMPLE_LETTERS]


def _best(splits: dict[str, list[list[str]]], scores: dict[str, int]) -> str:
    # Decimal commas also split rows evenly, so the comma has to win by a margin.
    weights = {
        mark: scores[mark] * (0.6 if mark == "," else 1) * (1 + 2 * _headed_share(rows))
        for mark, rows in splits.items()
    }
    best = max(weights, key=weights.__getitem__, default=" ")
    rivals = [name for name, mark in MARKS.items() if weights.get(mark) == weights.get(best)]
    if len(rivals) > 1 and weights and _headed_share(splits[best]) == 1:
        raise Question(
            f"The cells could be parted by a {' or by a '.join(rivals)}.",
            f"Say which with --separator {' or '.join(rivals)}.",
            (Choice(f"By a {name}", {"separator": name}) for name in rivals),
        )
    return best


def _headed_share(rows: list[list[str]]) -> float:
    """The share of the data rows that have as many cells as a row of text above them."""
    headed: set[int] = set()
    fits = []
    for row in rows:
        if _is_split_data(row):
            fits.append(len(row) in headed)
        elif len(filled(row)) > 1 and not fits:
            headed.add(len(row))
    return sum(fits) / max(len(fits), 1)


def _is_split_data(row: list[str]) -> bool:
    return len(row) > 1 and any(map(is_value, row[:200]))


def _sample_rows(sample: str, separator: str) -> list[list[str]]:
    return [row for _, row in islice(split(sample, separator), SAMPLE_ROWS)]


def _is_one_column(lines: list[str]) -> bool:
    """Such as 0,5 and 1,25 under one heading, or dates with a comma in them."""
    numeric = [row for row, line in enumerate(lines) if re.search(r"\d", line)][:SAMPLE_ROWS]
    whole = [row for row in numeric if is_value(lines[row].strip('"'))]
    if not whole:
        return False
    data_lines = sum(row >= whole[0] or lines[row][0].isdigit() for row in numeric)
    values = [lines[row] for row in whole]
    if len(whole) < 0.8 * data_lines - 1 or values[0].startswith("("):
        return False
    above = lines[whole[0] - 1] if whole[0] else ""
    if any("," in value for value in values):
        always_split = all("," in value and parse_number(value) is not None for value in values)
        return "," not in above and (bool(above) or not always_split)
    return not all(re.fullmatch(r"\d+(?: \d{3})+", value) for value in values)


def _has_empty_column(sample: str) -> bool:
    """Whether headings are parted by a tab, and so is every line under them."""
    rows = _sample_rows(sample, "\t")[:-1]
    first = next((index for index, row in enumerate(rows) if any(map(is_value, row))), 0)
    is_headed = first > 0 and len(filled(rows[first - 1])) > 1
    return is_headed and all(len(row) == len(rows[first - 1]) for row in rows[first:])


def _has_values(lines: list[str]) -> bool:
    return any(is_value(word) for line in lines for word in line.split(maxsplit=20)[:20])


def _has_date_or_unit(line: str) -> bool:
    return bool(re.search(r"\d[-/:]\d|\d[dhm] \d", line))


def _has_tabbed_headings(rows: list[list[str]]) -> bool:
    widths = Counter(len(filled(row)) for row in rows if any(map(is_value, row)))
    packed = any(re.fullmatch(r"[\d.]+ {2,}[\d. ]+", cell) for row in rows for cell in row)
    return not packed and any(
        len(filled(row)) >= max(widths, default=2) and not is_value(filled(row)[0]) for row in rows
    )
