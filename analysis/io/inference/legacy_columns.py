"""The files of CASRE, SMERFS and SRTAT, whose columns are known by position."""

import re
from dataclasses import replace

import numpy as np

from analysis.data.record import SECONDS_IN
from analysis.errors import InputError
from analysis.io.inference import patterns
from analysis.io.inference.columns import columns_of
from analysis.io.options import ReadOptions
from analysis.io.table import Grid, RawCell, Table, cell_text, filled
from analysis.io.values.units import unit_named

GAP = "Time between failures"
CASRE_TIMES = ("Number", GAP, "Severity")
CASRE_COUNTS = ("Number", "Failures", "Interval length", "Severity")
CASRE_OLD_COUNTS = (*CASRE_COUNTS[:3], "Extra 1", "Extra 2", "Extra 3", "Severity")
TAIL = re.compile(r"[(\[]\s*([\d.,eE+-]+)\s*[)\]]")


def smerfs_table(grid: Grid) -> Table | None:
    """A line of entries, last-is-a-failure and unit; then the gaps, or the counts and lengths."""
    head = " ".join(map(cell_text, grid.rows[0])).split() if grid.separator and grid.rows else []
    if not re.fullmatch(r"\d{1,7} [01] [0-7]", " ".join(head), re.ASCII) or len(grid.rows) < 2:
        return None
    rows = [filled(row) for row in grid.rows[1:]]
    if any(len(row) != 1 for row in rows):
        return None
    entries, ends_in_failure, unit = map(int, head)
    values, numbers = [row[0] for row in rows], grid.numbers[1:]
    if len(values) == 2 * entries:
        columns = (values[:entries], values[entries:])
        return Table(CASRE_COUNTS[1:3], columns, numbers[:entries], "line", " ", is_fixed_form=True)
    if len(values) != entries:
        raise InputError(
            f"Line {grid.numbers[0]} of this SMERFS file promises {entries:,} entries, but "
            f"{len(values):,} values follow. Correct the number or restore the missing lines."
        )
    failed: list[RawCell] = [*[1.0] * (entries - 1), float(ends_in_failure)]
    heading = f"{GAP} ({list(SECONDS_IN)[unit - 1]})" if unit else GAP
    return Table((heading, "Failed"), (values, failed), numbers, "line", " ", is_fixed_form=True)


def with_legacy_headings(table: Table) -> Table:
    table = _with_tail(table)
    named = list(filter(None, table.headings))
    word = named[0] if len(named) == 1 else "" if named else table.preamble.rpartition("\n")[2]
    unit = unit_named(word)
    if not unit or len(table.columns) not in (2, 3, 4, 7):
        return table
    number, *rest = (column.known for column in columns_of(table, ReadOptions()))
    starts_at_one = number.size and number[0] == 1
    if not starts_at_one or np.isin(np.diff(number, prepend=0), (0, 1)).mean() < 0.7:
        return table
    rated = rest[-1].size == 0 or np.isin(rest[-1], range(10)).mean() > 0.9
    if len(rest) == 1:
        headings: tuple[str, ...] = ("Number", "Time")
    elif len(rest) == 2 and not rated and patterns.are_whole(rest[0]):
        has_total = patterns.accumulates(rest[1], rest[0])
        headings = ("Number", "Time", "Cumulative time") if has_total else CASRE_COUNTS[:3]
    elif rated:
        headings = {2: CASRE_TIMES, 3: CASRE_COUNTS, 6: CASRE_OLD_COUNTS}[len(rest)]
    else:
        return table
    timed = [f"{text} ({unit})" if re.search("ime|length", text) else text for text in headings]
    problem = table.problem
    if rated and "" in table.columns[-1][:-1] and table.separator == " ":
        problem = (
            f"A value is missing at {table.place(table.columns[-1].index(''))}: every line of this "
            f"CASRE file needs {len(headings)}. Fill it in."
        )
    return replace(table, headings=tuple(timed), is_fixed_form=True, problem=problem)


def _with_tail(table: Table) -> Table:
    """A last value in brackets is failure-free time."""
    last = filled([column[-1] for column in table.columns])
    tail = TAIL.fullmatch(cell_text(last[-1])) if 1 <= len(last) <= 2 else None
    if tail is None or table.height < 2:
        return table
    place = min(1, len(table.columns) - 1)
    columns = [list(column) for column in table.columns]
    for column in columns:
        column[-1] = ""
    columns[place][-1] = tail[1]
    unit = unit_named(table.headings[place] or table.preamble.rpartition("\n")[2])
    headings = list(table.headings)
    if unit or not any(headings):
        headings = [*CASRE_TIMES[1 - place :], *headings[3:]][: len(columns)]
        headings[place] += f" ({unit})" if unit else ""
    failed: list[RawCell] = [*[1.0] * (table.height - 1), 0.0]
    return replace(table, headings=(*headings, "Failed"), columns=(*columns, failed), warnings=())
