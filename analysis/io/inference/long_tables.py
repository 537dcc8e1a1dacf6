"""Long tables, in which a column says whether a row is of bugs opened or of bugs closed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.data.record import CLOSED
from analysis.io.inference.bug_states import OPEN, RESOLVED
from analysis.io.inference.closing_columns import CLOSED_WORDS, FIXED_WORDS
from analysis.io.inference.columns import Column, columns_of
from analysis.io.inference.outcomes import WORDS
from analysis.io.inference.row_selection import values_in, with_counts
from analysis.io.inference.time_axis import names_periods
from analysis.io.inference.trackers import lists_reports
from analysis.io.options import RowFilter
from analysis.io.questions import Choice, Question, quoted
from analysis.io.source import Remarks
from analysis.io.table import RawCell, Row, Table, cell_text, is_value
from analysis.io.values.headings import DATE_FOUND, FOUND, Meaning, describe_heading
from analysis.io.values.numbers import is_missing
from analysis.io.values.words import key_of

MOST_SERIES = 8
COUNTING = (Meaning.COUNT, Meaning.TOTAL)
PLACING = (Meaning.PERIOD, Meaning.DATE, Meaning.DATE_FOUND, Meaning.ELAPSED, Meaning.SEVERITY)
IDENTIFIER = re.compile(r"(?:issue|bug|defect|ticket)(?: (?:key|id|no|number))?|key|id|no")


def with_closings_beside(columns: list[Column], remarks: Remarks) -> list[Column] | None:
    """The columns with the closings moved to a new one, or None for another kind of table.

    The table keeps its height: the rows that are no longer needed are entered in the remarks.
    """
    options = columns[0].options
    for series in (each for each in columns if not is_value(each.cells[0])):
        if (
            series.name in options.ignored_columns
            or not 1 < len(set(series.cells[:2_000])) <= MOST_SERIES
        ):
            continue
        known = {cell: _role(cell_text(cell)) for cell in set(series.cells)}
        if not ({"opened", "open"} & {*known.values()} and {"closed", "pass"} & {*known.values()}):
            continue
        roles = [known[cell] for cell in series.cells]
        others = [each for each in columns if each is not series]
        if table := _of_events(series, roles, others, remarks):
            return columns_of(table, options)
        amount = _amount(others)
        if amount and (table := _of_counts(series, roles, amount, others, remarks)):
            name = amount.name if options.count_column is None else options.count_column
            return columns_of(table, replace(options, count_column=name))
    return None


def _role(label: str) -> str:
    words, key = describe_heading(label).words, key_of(label)
    if (
        words & (CLOSED_WORDS | FIXED_WORDS | {"concluded", "outflow", "outgoing"})
        or key in RESOLVED
    ):
        return "closed"
    if words & (FOUND | DATE_FOUND | {"incoming", "inflow", "arrivals"}) or key in WORDS["failure"]:
        return "opened"
    if key in OPEN or "remaining" in words:
        return "open"
    return "pass" if key in WORDS["pass"] else ""


def _is_placing(column: Column) -> bool:
    return column.content == "dates" or column.heading.meaning in PLACING or names_periods(column)


def _amount(columns: list[Column]) -> Column | None:
    """The column of counts, which a list of bugs does not have."""
    if lists_reports(columns):
        return None
    numeric = [each for each in columns if each.content == "numbers" and not _is_placing(each)]
    numeric = [each for each in numeric if not IDENTIFIER.fullmatch(each.heading.key)]
    counts = [each for each in numeric if each.heading.meaning in COUNTING]
    found = counts or [each for each in numeric if len(columns) < 4 and not each.unit]
    return found[0] if len(found) == 1 else None


def _of_counts(
    series: Column, roles: list[str], amount: Column, others: list[Column], remarks: Remarks
) -> Table | None:
    placing = [each for each in others if _is_placing(each)] or others[:1]
    keys = list(zip(*(each.cells for each in placing), strict=True))
    pairs, periods = len(set(zip(keys, series.cells, strict=True))), len(set(keys))
    is_grid = pairs == len(keys) and periods > 2
    if pairs < 1.3 * periods or not (is_grid or amount.heading.meaning in COUNTING):
        return None  # The series do not share their periods, so the column is each row's status.
    if "opened" not in roles:
        raise _open_or_opened(series, roles)
    table, closing = (
        series.table,
        series.cells[roles.index("closed")] if "closed" in roles else None,
    )
    counts, closed = list(table.columns[amount.position]), [0.0] * table.height
    hosts = {
        key: row
        for key, row, role in zip(keys, series.rows, roles, strict=True)
        if role == "opened"
    }
    for key, row, role, number in zip(keys, series.rows, roles, amount.numbers, strict=True):
        if role in ("closed", "pass") and key not in hosts:
            hosts[key], counts[row] = row, 0.0
        elif role != "opened":
            remarks.left_out[row] = "closings" if role == "closed" else "passed"
        if table.columns[series.position][row] == closing:
            closed[hosts[key]] += float(np.nan_to_num(number))
            if np.isnan(number) and not is_missing(table.columns[amount.position][row]):
                raise amount.refusal(series.rows.index(row), "not a number")
    _describe(series, roles, remarks)
    columns = list(table.columns)
    columns[amount.position] = counts
    table = replace(table, columns=tuple(columns))
    return table.with_column(CLOSED, list(closed)) if "closed" in roles else table


def _of_events(
    series: Column, roles: list[str], others: list[Column], remarks: Remarks
) -> Table | None:
    """A row each time that a bug is opened or closed, told from a list by repeated identifiers."""
    dates = [each for each in others if each.content == "dates"]
    keys = next((each for each in others if IDENTIFIER.fullmatch(each.heading.key)), None)
    if len(dates) != 1 or not keys or "closed" not in roles:
        return None
    events: dict[RawCell, list[int]] = defaultdict(list)
    if len(set(keys.cells)) > len(keys.cells) - roles.count("closed") / 2 or "" in keys.cells:
        return None
    moments = dates[0].moments()
    for index in sorted(range(len(roles)), key=lambda i: (moments[i], roles[i] == "closed")):
        events[keys.cells[index]].append(index)
    closed: Row = [""] * series.table.height
    for first, *rest in events.values():
        changes = [index for index in rest if roles[index]]
        if changes and roles[changes[-1]] == "closed":
            closed[series.rows[first]] = moments[changes[-1]]
        for index in rest if roles[first] != "closed" else [first, *rest]:
            remarks.left_out[series.rows[index]] = "closings"
    remarks.warn(
        f"{quoted(series.name)} is {with_counts(values_in(series))}. Each {quoted(keys.name)} was "
        "counted once, when it was opened, and its later rows say whether it is closed."
    )
    columns = list(series.table.columns)
    columns[series.position] = [""] * len(closed)  # Or "opened" would pass for the status now.
    return replace(series.table, columns=tuple(columns)).with_column("Closed", closed)


def _describe(series: Column, roles: Sequence[str], remarks: Remarks) -> None:
    def labels(*wanted: str) -> str:
        pairs = zip(series.rows, roles, strict=True)
        return with_counts(values_in(series.taking([row for row, role in pairs if role in wanted])))

    said = f"The failures are the rows in which {quoted(series.name)} is {labels('opened')}."
    if "closed" in roles:
        said += f" The closings are those of {quoted(series.cells[roles.index('closed')])}."
    if rest := labels("open", "pass", ""):
        said += f" Left out: {rest}."
    remarks.warn(said)


def _open_or_opened(series: Column, roles: list[str]) -> Question:
    label = cell_text(series.cells[roles.index("open")])
    return Question(
        f"{quoted(series.name)} is {with_counts(values_in(series))}. Do the rows of "
        f"{quoted(label)} count the bugs that were opened, or does every row count bugs found, "
        "by their status now?",
        f"Choose with --where '{series.name}={label}' or --all-rows.",
        [
            Choice(f"Only {label}", {"where": (RowFilter(series.name, (label,)),)}),
            Choice("Every row", {"where": ()}),
        ],
    )
