"""Grids from the JSON, HTML and Excel XML that trackers export."""

import json
import re
from html.parser import HTMLParser

from analysis.errors import InputError
from analysis.io.limits import MAX_CELLS, MAX_ROWS, check_count
from analysis.io.table import Grid, RawCell, Row
from analysis.progress import Progress

CHUNK = 100_000


def markup_grid(text: str, progress: Progress) -> Grid | None:
    """None for text of any other kind."""
    start = text[:1000].lstrip()
    if re.match(r'\[\s*[{\d]|\{\s*"', start) and text.rstrip().endswith(("]", "}")):
        rows = _json_rows(text)
    elif re.match(r"<(?:\?xml|!doctype|html|table|meta)", start, re.IGNORECASE):
        rows = _tagged_rows(text, progress)
    else:
        return None
    check_count(len(rows), MAX_ROWS, "rows")
    numbers = [number for number, row in enumerate(rows, 1) if any(cell != "" for cell in row)]
    return Grid([rows[number - 1] for number in numbers], numbers)


def _json_rows(text: str) -> list[Row]:
    try:
        found = json.loads(text, parse_int=float)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The JSON is damaged: {error}. Export it again.") from error
    if isinstance(found, dict):
        found = max(
            (item for item in found.values() if isinstance(item, list)), key=len, default=[]
        )
    # Jira keeps most of an issue under "fields".
    items = [item if isinstance(item, dict) else {"": item} for item in found]
    items = [
        item | item["fields"] if isinstance(item.get("fields"), dict) else item for item in items
    ]
    keys = list(dict.fromkeys(key for item in items for key in item))
    check_count(len(keys) * len(items), MAX_CELLS, "cells")
    return [[*keys], *([_json_cell(item.get(key)) for key in keys] for item in items)]


def _json_cell(value: object) -> RawCell:
    if isinstance(value, dict):
        return str(next(filter(None, map(value.get, ("name", "login", "html_url", "url"))), ""))
    if isinstance(value, list):
        return ", ".join(str(_json_cell(item)) for item in value if not isinstance(item, list))
    return value if isinstance(value, float) else "" if value is None else str(value).strip()


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self._in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "row"):
            self.rows.append([])
            self._in_cell = False
        elif tag in ("td", "th", "cell") and self.rows:
            position = dict(attrs).get("ss:index") or ""
            if re.fullmatch(r"[0-9]{1,3}", position):
                self.rows[-1] += [""] * (int(position) - 1 - len(self.rows[-1]))
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag: str) -> None:
        self._in_cell &= tag not in ("td", "th", "cell")

    def handle_data(self, data: str) -> None:
        if self._in_cell:
            self.rows[-1][-1] += data


def _tagged_rows(text: str, progress: Progress) -> list[Row]:
    parser = _TableParser()
    for start in range(0, len(text), CHUNK):
        progress(start / len(text), "Reading rows")
        try:
            parser.feed(text[start : start + CHUNK])
        except AssertionError as error:
            raise InputError("The markup is damaged. Export the data again, as CSV.") from error
    return [[" ".join(cell.split()) for cell in row] for row in parser.rows]
