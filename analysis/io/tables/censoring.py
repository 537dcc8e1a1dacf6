"""The ways in which a list of failures marks the rows that are failure-free time."""

import re
from dataclasses import replace

from analysis.io.questions import quoted
from analysis.io.table import RawCell, Table, cell_text
from analysis.io.values.headings import Meaning, describe_heading
from analysis.io.values.words import cells_meaning, folded, key_of

STARTS = cells_meaning("start")
FLAGS = dict.fromkeys(cells_meaning("yes"), True) | dict.fromkeys(cells_meaning("no"), False)
CENSORED = re.compile(r"(?:is |right )?(?:censor(?:ed|ing)?|suspen(?:ded|sion))")
STATE = re.compile(r"status|state|state f or s|f s|f or s")
NO_FAILURE = re.compile(
    r"end(?: of (?:the )?(?:test|testing|observation))?|test(?:ing)? (?:end|ended|stopped)"
    r"|no failures?|(?:right[ -])?censored|suspension",
    re.IGNORECASE,
)


def with_failure_flags(table: Table) -> Table:
    """With a column that is 0 for failure-free time, where the table says so in another way."""
    headings = [describe_heading(heading) for heading in table.headings]
    keys = [heading.key for heading in headings]
    if keys[-3:] == ["time", "fault", "type"] and set(map(flag_text, table.columns[-1])) <= {
        "0",
        "1",
    }:
        return replace(table, headings=(*table.headings[:-1], "indicator"))  # As Rsrat names it.
    if table.height < 3 or any(heading.meaning is Meaning.FAILED for heading in headings):
        return table
    for place, (key, cells) in enumerate(zip(keys, table.columns, strict=True)):
        if CENSORED.fullmatch(key):
            flags = [FLAGS.get(flag_text(cell) or "0") for cell in cells]
            if None not in flags and 2 * sum(map(bool, flags)) < len(flags):
                return _flagged(table, place, [float(not flag) for flag in flags])
        if table.headings[0] != "time_between_failures" and _ends_observation(key, table, place):
            warning = (
                f"The last row, {table.place(table.height - 1)}, is marked {quoted(cells[-1])}, "
                "and was read as failure-free time."
            )
            flagged = _flagged(table, place, [*[1.0] * (table.height - 1), 0.0])
            return replace(flagged, warnings=(*table.warnings, warning))
    return table


def _ends_observation(key: str, table: Table, place: int) -> bool:
    cells = table.columns[place]
    last = flag_text(cells[-1])
    if not NO_FAILURE.fullmatch(last) and not (STATE.fullmatch(key) and last in ("0", "s")):
        return False
    others = [*table.headings[:place], *table.headings[place + 1 :]]
    meanings = {describe_heading(heading).meaning for heading in others}
    if meanings & {Meaning.COUNT, Meaning.DATE, Meaning.DATE_FOUND}:
        return False
    earlier = set(map(flag_text, cells[:-1]))
    if not STARTS.isdisjoint(map(key_of, earlier)):
        return False  # A column of events, which is read as a whole.
    return last not in earlier and (len(last) > 1 or earlier in ({"1"}, {"f"}))


def _flagged(table: Table, place: int, failed: list[RawCell]) -> Table:
    """The column that held the mark stays, without the mark."""
    columns = list(table.columns)
    columns[place] = [
        cell if flag else "" for cell, flag in zip(columns[place], failed, strict=True)
    ]
    return replace(table, headings=(*table.headings, "Failed"), columns=(*columns, failed))


def flag_text(cell: RawCell) -> str:
    return folded(cell_text(cell)).removesuffix(".0")
