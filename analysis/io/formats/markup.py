"""A grid from the HTML and Excel XML tables that trackers export."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from analysis.errors import InputError
from analysis.io.limits import MAX_CELLS, MAX_ROWS, check_count
from analysis.io.table import Grid, Merge, Row, is_value
from analysis.progress import Progress

CHUNK = 100_000
START = re.compile(
    r"\s*<(?:\?xml|!doctype|!--|html|table|meta|\w+(?: [^<>]*)?>\s*<)", re.IGNORECASE
)
ROOT = re.compile(r"<([A-Za-z][\w:.-]*)")
XML_NAMES = {"bugzilla": "Bugzilla's XML", "rss": "An RSS feed or Jira's XML"}
TAG_LINE = re.compile(r"\W{0,40}<(?:/?[A-Za-z][\w:.-]*(?: [^<>]*)?/?>|!--|\?xml)")
SKIPPED_TAGS = ("comment", "script", "style")
CELL_TAGS = ("td", "th", "cell")


def is_markup(text: str) -> bool:
    """A browser puts a sentence above the XML that it shows, and a mark before each tag."""
    lines = [line for line in text[:2000].split("\n") if line.strip()]
    are_tags = [bool(TAG_LINE.match(line)) for line in lines]
    is_shown = any(are_tags[:3]) and sum(are_tags) > max(len(lines) / 2, 3) and "</" in text
    return bool(START.match(text[:1000])) or is_shown


def markup_grid(text: str, progress: Progress) -> Grid:
    parser = _TableParser()
    for start in range(0, len(text), CHUNK):
        progress(start / len(text), "Reading rows")
        try:
            parser.feed(text[start : start + CHUNK])
        except AssertionError as error:
            raise InputError("The markup is damaged. Export the data again, as CSV.") from error
    table = parser.finished()
    check_count(len(table.rows), MAX_ROWS, "rows")
    rows: list[Row] = [[" ".join(cell.split()) for cell in row] for row in table.rows]
    numbers = [number for number, row in enumerate(rows, 1) if any(row)]
    if not numbers:
        root = found[1].lower() if (found := ROOT.search(text)) else "html"
        raise InputError(
            "This web page has no table. Export the issues as CSV, or copy the table and paste it."
            if root in ("html", "head", "meta", "table")
            else f"{XML_NAMES.get(root, f'XML of this kind (<{root[:40]}>)')} is not read: of XML, "
            "only Excel's tables are. Export the issues as CSV."
        )
    rows = [rows[number - 1] for number in numbers]
    return Grid(rows, numbers, merges=tuple(table.merges), is_web_page=parser.is_html)


@dataclass
class _Table:
    rows: list[list[str]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    covered: dict[int, int] = field(default_factory=dict)
    """For a column, the last row that a cell from above covers."""
    nested: list[tuple["_Table", list[str], int]] = field(default_factory=list)
    """Each table inside a cell, with that cell's row and column."""
    in_cell: bool = False
    next_column: int = 0

    def start_cell(self, numbers: dict[str, int]) -> int:
        """The number of cells added, with those that were skipped."""
        row, number = self.rows[-1], len(self.rows)
        column = max(self.next_column, numbers.get("ss:index", 0) - 1)
        while self.covered.get(column, 0) >= number:
            column += 1
        added = column + 1 - len(row)
        row += [""] * added
        width = max(numbers.get("colspan", 1), numbers.get("ss:mergeacross", 0) + 1)
        if (more := max(numbers.get("rowspan", 1) - 1, numbers.get("ss:mergedown", 0))) > 0:
            self.merges.append(Merge(number, number + more, column))
            self.covered |= dict.fromkeys(range(column, column + width), number + more)
        self.in_cell, self.next_column = True, column + width
        return added

    def settle_nested(self) -> None:
        """Inner tables are text in a table of data, and the data in one that lays out a page."""
        own = [row for row in self.rows if sum(bool(cell.strip()) for cell in row) > 1]
        holds_data = sum(any(is_value(cell.strip()) for cell in row) for row in own) > 1
        for inner, row, column in self.nested:
            if holds_data:
                row[column] += " " + " ".join(cell for cells in inner.rows for cell in cells)
            else:
                self.extend(inner)

    def extend(self, other: "_Table") -> None:
        shift = len(self.rows)
        self.merges += [Merge(a + shift, b + shift, column) for a, b, column in other.merges]
        self.rows += other.rows


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.is_html = False
        self._open = [_Table()]
        """The page, and then the tables that the parser is inside."""
        self._skipping = False
        self._cells = 0

    def finished(self) -> _Table:
        while self._open[1:]:
            self.handle_endtag("table")
        self._open[0].settle_nested()
        return self._open[0]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, table = tag.rpartition(":")[2], self._open[-1]
        self._skipping |= tag in SKIPPED_TAGS
        if tag == "table":
            self._open.append(_Table())
        elif tag in ("tr", "row"):
            table.rows.append([])
            table.in_cell, table.next_column = False, 0
            self.is_html = tag == "tr"
        elif tag in CELL_TAGS and table.rows:
            numbers = {k: int(v) for k, v in attrs if v and re.fullmatch("[0-9]{1,3}", v)}
            self._cells += table.start_cell(numbers)
            check_count(self._cells, MAX_CELLS, "cells")
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        self._skipping &= tag not in SKIPPED_TAGS
        self._open[-1].in_cell &= tag not in CELL_TAGS
        if tag == "table" and self._open[1:]:
            inner, outer = self._open.pop(), self._open[-1]
            inner.settle_nested()
            if outer.in_cell:
                outer.nested.append((inner, outer.rows[-1], len(outer.rows[-1]) - 1))
            else:
                outer.extend(inner)

    def handle_data(self, data: str) -> None:
        if self._open[-1].in_cell and not self._skipping:
            self._open[-1].rows[-1][-1] += data
