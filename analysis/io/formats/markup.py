"""A grid from the HTML and Excel XML tables that trackers export."""

import re
from html.parser import HTMLParser

from analysis.errors import InputError
from analysis.io.limits import MAX_CELLS, MAX_ROWS, check_count
from analysis.io.table import Grid, Merge, Row
from analysis.progress import Progress

CHUNK = 100_000
START = re.compile(
    r"\s*<(?:\?xml|!doctype|!--|html|table|meta|\w+(?: [^<>]*)?>\s*<)", re.IGNORECASE
)
ROOT = re.compile(r"<([A-Za-z][\w:.-]*)")
XML_NAMES = {"bugzilla": "Bugzilla's XML", "rss": "An RSS feed or Jira's XML"}
CELL_TAGS = ("td", "th", "cell")


def is_markup(text: str) -> bool:
    return bool(START.match(text[:1000]))


def markup_grid(text: str, progress: Progress) -> Grid:
    parser = _TableParser()
    for start in range(0, len(text), CHUNK):
        progress(start / len(text), "Reading rows")
        try:
            parser.feed(text[start : start + CHUNK])
        except AssertionError as error:
            raise InputError("The markup is damaged. Export the data again, as CSV.") from error
    check_count(len(parser.rows), MAX_ROWS, "rows")
    rows: list[Row] = [[" ".join(cell.split()) for cell in row] for row in parser.rows]
    numbers = [number for number, row in enumerate(rows, 1) if any(row)]
    if not numbers:
        root = found[1].lower() if (found := ROOT.search(text)) else "html"
        raise InputError(
            "This web page has no table. Export the issues as CSV, or copy the table and paste it."
            if root in ("html", "head", "meta", "table")
            else f"{XML_NAMES.get(root, f'XML of this kind (<{root[:40]}>)')} is not read: of XML, "
            "only Excel's tables are. Export the issues as CSV."
        )
    return Grid([rows[number - 1] for number in numbers], numbers, merges=tuple(parser.merges))


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.merges: list[Merge] = []
        self._in_cell = False
        self._covered: dict[int, int] = {}
        """For a column, the last row that a cell from above covers."""
        self._next_column = self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "row"):
            self.rows.append([])
            self._in_cell, self._next_column = False, 0
        elif tag in CELL_TAGS and self.rows:
            self._start_cell({k: int(v) for k, v in attrs if v and re.fullmatch("[0-9]{1,3}", v)})
        elif tag == "br":
            self.handle_data(" ")

    def _start_cell(self, numbers: dict[str, int]) -> None:
        row, number = self.rows[-1], len(self.rows)
        column = max(self._next_column, numbers.get("ss:index", 0) - 1)
        while self._covered.get(column, 0) >= number:
            column += 1
        self._cells += column + 1 - len(row)
        check_count(self._cells, MAX_CELLS, "cells")
        row += [""] * (column + 1 - len(row))
        width = max(numbers.get("colspan", 1), numbers.get("ss:mergeacross", 0) + 1)
        if (more := max(numbers.get("rowspan", 1) - 1, numbers.get("ss:mergedown", 0))) > 0:
            self.merges.append(Merge(number, number + more, column))
            self._covered |= dict.fromkeys(range(column, column + width), number + more)
        self._in_cell, self._next_column = True, column + width

    def handle_endtag(self, tag: str) -> None:
        self._in_cell &= tag not in CELL_TAGS

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self.rows[-1][-1] += data
