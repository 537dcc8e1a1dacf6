"""Tables with a column of counts for each severity, such as Critical, Major and Minor."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from analysis.io.inference import patterns
from analysis.io.inference.candidates import names_of
from analysis.io.inference.columns import Column
from analysis.io.inference.trackers import lists_reports
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import BlankZero, Row
from analysis.io.values.headings import (
    CUMULATIVE,
    FAILURE,
    FAILURES,
    FOUND,
    HOW_MANY,
    Meaning,
    describe_heading,
)
from analysis.io.values.numbers import is_missing
from analysis.io.values.words import cells_meaning, key_of
from analysis.wording import listed

NAMES = cells_meaning("severity")
NUMBERED = re.compile(
    r"(?:s|p|sev|severity|prio|priority|class|level|cat|category) ?(?:\d|[a-e]|i+|iv)"
)
BESIDE_A_NAME = (
    FAILURE
    | FAILURES
    | FOUND
    | HOW_MANY
    | CUMULATIVE
    | {"severity", "priority", "no", "of", "number"}
)


def severity_columns(columns: list[Column]) -> dict[str, Column]:
    """By the severity's name, if there are several."""
    named = {_severity_in(each.name): each for each in columns if each.content != "text"}
    named.pop("", None)
    named = {name: each for name, each in named.items() if each.content != "dates"}
    are_counts = all(patterns.are_whole(each.known) for each in named.values())
    has_any = any(each.known.size for each in named.values())
    return named if len(named) > 1 and are_counts and has_any and not lists_reports(columns) else {}


def count_of_all(parts: list[Column], others: list[Column], remarks: Remarks) -> Column | None:
    """A column of their sum, or None where another column counts the failures."""
    for part in parts:
        for index in np.flatnonzero(~(part.numbers >= 0)).tolist():
            if not is_missing(part.cells[index]):
                raise part.refusal(index, "not a number of failures")
    total = np.nansum([part.numbers for part in parts], axis=0)
    rivals = [each for each in others if each.heading.meaning in (Meaning.COUNT, Meaning.TOTAL)]
    rivals = [each for each in rivals if each.content == "numbers"]
    if any(not patterns.accumulates(each.numbers, total) for each in rivals):
        return None
    names = [part.name for part in parts]
    unknown = [each for each in others if each.heading.meaning is Meaning.UNKNOWN]
    unknown = [each for each in unknown if each.content == "numbers"]
    remarks.warn(
        f"The columns {listed(map(quoted, names))} were added up, as severities."
        + f" Not added: {names_of(unknown)}." * bool(unknown)
    )
    first, is_blank = parts[0], np.isnan([part.numbers for part in parts]).min(axis=0)
    # An empty row among the others has no failures, and those at the end are yet to come.
    last = np.flatnonzero(~is_blank)[-1]
    cells: Row = [""] * first.table.height
    for index, row in enumerate(first.rows[: last + 1]):
        cells[row] = BlankZero() if is_blank[index] else float(total[index])
    is_total = all(part.heading.words & CUMULATIVE for part in parts)
    table = first.table.with_column("Cumulative failures" if is_total else "Failures", cells)
    return replace(first, table=table, position=len(table.columns) - 1, name=" + ".join(names))


def add_up_to(parts: Collection[Column], count: Column) -> bool:
    """In most rows, which tells them from other measures called High and Low."""
    total = np.nansum([part.numbers for part in parts], axis=0)
    return bool(parts) and bool(np.isclose(total, np.nan_to_num(count.numbers)).mean() > 0.5)


def _severity_in(heading: str) -> str:
    """Such as "Major" in "Major bugs found", and "" for a heading that names no severity."""
    words = [word for word in heading.split() if not describe_heading(word).words <= BESIDE_A_NAME]
    name = " ".join(words).strip("()")
    numbered = NUMBERED.fullmatch(describe_heading(heading).key) or NUMBERED.fullmatch(key_of(name))
    bare = re.sub(r"^[sp]? ?\d ", "", key_of(name))
    return name if numbered or bare in NAMES else ""
