"""A grid from the JSON that trackers reply with: a list of issues, in one page or several."""

import json
import re
from collections.abc import Iterator
from typing import Any

from analysis.errors import InputError
from analysis.io.formats.issue_fields import Item, with_nested_fields
from analysis.io.limits import MAX_CELLS, MAX_ROWS, check_count
from analysis.io.table import Grid, RawCell, Row, number_in

LIST_NAMES = ("issues", "items", "bugs", "nodes", "edges", "value", "values", "results", "data")
NOT_ISSUES = ("labels", "errorMessages", "warningMessages", "errors")
TOTAL_NAMES = ("total", "total_count", "totalCount", "total_matches", "@odata.count")
NEXT_NAMES = ("nextPageToken", "next_page", "nextPage", "next", "@odata.nextLink", "hasNextPage")
PAGING_NAMES = ("pageInfo", "paging", "pagination", "meta", "links")
START_NAMES = ("startAt", "offset", "previous")
CLASS_NAMES = ("$type", "_type", "__typename")
USUAL_PAGE_SIZES = {"html_url": (30, 100), "web_url": (20, 100)}
"""GitHub's and GitLab's, whose replies do not say whether more follow."""
DEEPEST = 5
_NEXT_REPLY = re.compile(r"\s*")


def is_json(text: str) -> bool:
    starts = re.match(r'\s*(?:\[\s*[\[{\d\]]|\{\s*")', text[:1000])
    return bool(starts) and (text.rstrip().endswith(("]", "}")) or '":' in text[:200])


def json_grid(text: str) -> Grid:
    pages = [page for reply in _replies(text) for page in _pages(reply)]
    items = [_flat(item) for _, listed in pages for item in listed]
    if not items:
        raise InputError(
            "This JSON lists no issues or failures. Check the search that made it, and that it is "
            "not an error message."
        )
    keys = list(dict.fromkeys(key for item in items for key in item))
    check_count(len(items), MAX_ROWS, "rows")
    check_count(len(keys) * len(items), MAX_CELLS, "cells")
    rows: list[Row] = [[*keys], *([_cell(item.get(key)) for key in keys] for item in items)]
    numbers = [number for number, row in enumerate(rows, 1) if row.count("") < len(row)]
    warnings = tuple(_incompleteness([about for about, _ in pages], items))
    return Grid([rows[number - 1] for number in numbers], numbers, warnings=warnings)


def _replies(text: str) -> Iterator[Any]:
    """Pages are often saved one after another, and some programs write an issue a line."""
    decoder, position = json.JSONDecoder(parse_int=float), 0
    while (gap := _NEXT_REPLY.match(text, position)) and gap.end() < len(text):
        try:
            reply, position = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError) as error:
            raise InputError(f"The JSON is damaged: {error}. Export it again.") from error
        yield reply


def _pages(reply: Any) -> list[tuple[Item, list[Any]]]:
    """Each list of issues, with what the reply says about it."""
    if isinstance(reply, dict):
        if found := _list_in(reply, DEEPEST):
            return [found]
        return [({}, [reply] if re.search("creat|date|time", str(list(reply)).lower()) else [])]
    if not isinstance(reply, list) or not reply:
        return []
    if all(isinstance(each, list) and each and isinstance(each[0], dict) for each in reply):
        return [({}, each) for each in reply]
    if all(isinstance(each, dict) and _is_page(each) for each in reply):
        return [page for each in reply for page in _pages(each)]
    return [({}, reply)]


def _is_page(reply: Item) -> bool:
    return any(isinstance(reply.get(name), list) for name in LIST_NAMES[:3])


def _list_in(reply: Item, depth: int) -> tuple[Item, list[Any]] | None:
    if not _is_page(reply) and any(re.match("creat", key) for key in reply | _fields(reply)):
        return None  # This is one issue, and its lists are of labels or comments.
    lists = {
        key: each for key, each in reply.items() if isinstance(each, list) and key not in NOT_ISSUES
    }
    if lists:
        return reply, lists[max(lists, key=lambda key: (key in LIST_NAMES, len(lists[key])))]
    inner = (_list_in(each, depth - 1) for each in reply.values() if depth and type(each) is dict)
    found = max(filter(None, inner), key=lambda page: len(page[1]), default=None)
    return found and (reply | found[0], found[1])


def _fields(item: Item) -> Item:
    """Jira and Azure keep most of an issue under "fields", and GraphQL under "node"."""
    return next((item[key] for key in ("fields", "node") if isinstance(item.get(key), dict)), {})


def _flat(item: Any) -> Item:
    if not isinstance(item, dict):
        return {"": item}
    own = {key: value for key, value in item.items() if key not in CLASS_NAMES}
    return with_nested_fields(own | _fields(item))


def _cell(value: object, depth: int = DEEPEST) -> RawCell:
    if isinstance(value, dict):
        names = ("name", "nodes", "edges", "node", "title", "login", "html_url", "url")
        return _cell(next(filter(None, map(value.get, names)), ""), depth - 1) if depth else ""
    if isinstance(value, list):
        return ", ".join(str(_cell(item, depth - 1)) for item in value) if depth else ""
    return value if isinstance(value, float) else "" if value is None else str(value).strip()


def _incompleteness(pages: list[Item], items: list[Item]) -> Iterator[str]:
    for name in PAGING_NAMES:
        pages = [page | page[name] if isinstance(page.get(name), dict) else page for page in pages]
    keys = [str(key) for item in items if (key := item.get("key") or item.get("id"))]
    repeats = len(keys) - len(set(keys)) if len(pages) > 1 else 0
    stated = (number_in(_cell(page.get(name))) for page in pages for name in TOTAL_NAMES)
    if "pagelen" in pages[0]:  # Bitbucket's size is that of the whole.
        stated = (number_in(_cell(page.get("size"))) for page in pages)
    totals = [total for total in stated if total is not None and total >= 0]
    held, last = len(items) - repeats, pages[-1]
    remedy = "Fetch every page into one file, or export all the issues as CSV."
    if totals and max(totals) > held:
        share = f"{held:,} of {max(totals):,.0f} issues"
        yield f"This is part of a paged reply: it holds {share}. {remedy}"
    elif not totals and (any(map(last.get, NEXT_NAMES)) or last.get("isLast") is False):
        yield f"This is part of a paged reply: more issues follow these {held:,}. {remedy}"
    elif not totals and all(any(map(page.get, START_NAMES)) for page in pages):
        yield f"This is part of a paged reply: other issues come before these {held:,}. {remedy}"
    elif any(page.get("incomplete_results") is True for page in pages):
        yield "The reply says that the search was cut short, and may lack issues. Run it again."
    elif not totals and len(pages) == 1 and _may_be_full_page(last, items):
        yield f"These {held} issues are as many as fit one page of a reply, so there may be more."


def _may_be_full_page(page: Item, items: list[Item]) -> bool:
    if page.get("isLast") or page.get("hasNextPage") is False:
        return False
    if page:
        return len(items) in (page.get("limit"), page.get("maxResults"))
    return any(len(items) in sizes for key, sizes in USUAL_PAGE_SIZES.items() if key in items[0])
