"""Which columns hold the time and the failures, and in what form."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.errors import InputError
from analysis.io.inference.bug_states import status_of
from analysis.io.inference.closing_columns import closed_counts, closing_dates, update_dates
from analysis.io.inference.column_choice import ColumnChooser
from analysis.io.inference.columns import Column, column_named
from analysis.io.inference.outcomes import Outcome, outcome_column, warn_of_unknown_results
from analysis.io.inference.running_totals import count_form, time_form
from analysis.io.inference.severity_counts import add_up_to, count_of_all, severity_columns
from analysis.io.inference.systems import has_own_clocks, system_column
from analysis.io.options import CountsAre, TimesAre
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.values.headings import Meaning

PRIORITY = re.compile(r"(?:fields )?priority(?: name)?")


@dataclass(frozen=True)
class Layout:
    time: Column | None
    times_are: TimesAre
    count: Column | None
    counts_are: CountsAre
    severity: Column | None
    failed: Column | None
    closed: Column | None
    """The dates of closing or, beside counts, the number closed."""
    others: tuple[Column, ...]
    """Every other column that is not ignored."""
    is_plain: bool
    system: Column | None = None
    """It names the systems, where each has its own clock."""
    results: Column | None = None
    """It tells the failures of a test log from its other rows."""
    parts: Mapping[str, Column] = field(default_factory=dict)
    """By severity, the columns that the count is the sum of."""
    tested: Mapping[int, Outcome] = field(default_factory=dict)
    """The table's rows that show testing without a failure."""

    @property
    def main(self) -> Column:
        """The column that every point needs a value in."""
        main = self.count or self.time
        assert main
        return main

    def taking(self, rows: Sequence[int]) -> "Layout":
        return replace(
            self,
            time=self.time and self.time.taking(rows),
            count=self.count and self.count.taking(rows),
            severity=self.severity and self.severity.taking(rows),
            failed=self.failed and self.failed.taking(rows),
            closed=self.closed and self.closed.taking(rows),
            system=self.system and self.system.taking(rows),
            results=self.results and self.results.taking(rows),
            parts={name: column.taking(rows) for name, column in self.parts.items()},
            others=tuple(column.taking(rows) for column in self.others),
        )


def choose_layout(columns: list[Column], remarks: Remarks) -> Layout:
    options = columns[0].options
    chooser = ColumnChooser(columns, options, remarks)
    system = system_column(chooser.free) if options.system_column is None else None
    chooser.not_amounts = [system] if system else []
    time, count, parts = _time_and_count(chooser, remarks)
    free, is_listed = chooser.free, time is not None and not count and time.content != "dates"
    if options.system_column:
        system = _named_systems(columns, options.system_column, time)
    elif not (system and time) or chooser.is_plain or not has_own_clocks(system, time, count, free):
        system = None
    results = None if count or chooser.is_plain else _results(columns, free, remarks)
    if results and is_listed and results.heading.key == "failed":
        results = None  # The usual mark of failure-free time, which needs no remark.
    times_are = time_form(time, count, free, remarks, system, results) if time else "gaps"
    if system and count and times_are != "cumulative":
        raise InputError(
            f"Beside counts, {quoted(system.name)} needs each system's time since its start. "
            "Choose no column of systems."
        )
    counts_are = _count_form(count, time, free, remarks) if count else "per-interval"
    severity = chooser.chosen_or(options.severity_column, Meaning.SEVERITY)
    is_log = times_are == "dates" and not count
    if is_log and options.severity_column is None and (not severity or not severity.whole.filled):
        severity = next((each for each in free if PRIORITY.fullmatch(each.heading.key)), severity)
    failed = None if results else chooser.chosen_or(options.failed_column, Meaning.FAILED)
    if failed and not options.failed_column and (times_are == "dates" or not _is_flag(failed)):
        failed = None
    if options.closed_column is not None:
        closed = _named_closings(columns, options.closed_column, is_log, bool(count))
    else:
        closed = (
            closed_counts(free)
            if count
            else _closing_dates(time, free)
            if time and is_log
            else None
        )
    others = tuple(each for each in free if each not in (severity, failed))
    roles = (time, times_are, count, counts_are, severity, failed, closed)
    return Layout(*roles, others, chooser.is_plain, system, results, parts)


def _time_and_count(
    chooser: ColumnChooser, remarks: Remarks
) -> tuple[Column | None, Column | None, dict[str, Column]]:
    """With the count's columns for each severity. The chooser is left with the other columns."""
    every, parts = chooser.free, severity_columns(chooser.free)
    chooser.free = [each for each in every if each not in parts.values()]
    is_sought = parts and chooser.options.count_column is None
    total = count_of_all(list(parts.values()), chooser.free, remarks) if is_sought else None
    time, count = chooser.time_and_count(total)
    if time is count:
        raise InputError("Choose a time column, a count column, or a different one for each.")
    if not count or chooser.is_plain or not add_up_to(parts.values(), count):
        parts = {}
    used = (time, count, *(parts.values() if total else ()))
    chooser.free = [each for each in every if each not in used]
    return time, count, parts


def _count_form(
    count: Column, time: Column | None, others: list[Column], remarks: Remarks
) -> CountsAre:
    """In order of date, or falling counts listed newest first would pass for a running total."""
    with suppress(InputError):
        dates = time.moments() if time and time.content == "dates" else []
        if dates != sorted(dates):
            rows = [row for _, row in sorted(zip(dates, count.rows, strict=True))]
            count, others = count.taking(rows), [each.taking(rows) for each in others]
    return count_form(count, others, count.options, remarks)


def _results(columns: list[Column], free: list[Column], remarks: Remarks) -> Column | None:
    """Unless the user has said which rows count."""
    options = columns[0].options
    if options.failed_column is not None:
        named = [column_named(columns, options.failed_column)] if options.failed_column else []
        return outcome_column(named)
    found = outcome_column(free) if options.where != () else None
    filtered = [column_named(columns, rule.column) for rule in options.where or ()]
    if not found and options.where != ():
        warn_of_unknown_results([each for each in free if each not in filtered], remarks)
    return None if found in filtered else found


def _named_systems(columns: list[Column], name: str, time: Column | None) -> Column:
    if not time or time.content == "dates":
        raise InputError(
            "Systems can have their own clocks only where a column gives each one's test time. "
            "Choose no column of systems."
        )
    return column_named(columns, name)


def _named_closings(
    columns: list[Column], name: str, is_log: bool, has_counts: bool
) -> Column | None:
    if not name:
        return None
    column = column_named(columns, name)
    whole = column.whole
    fits = whole.has_dates if is_log else whole.content == "numbers"
    if not (is_log or has_counts) or not (fits or whole.content == "nothing"):
        raise InputError(
            f"{quoted(column.name)} cannot give the closings. They must be dates beside the date "
            "on which each bug was found, or numbers beside the counts of failures."
        )
    return column


def _closing_dates(time: Column, others: list[Column]) -> Column | None:
    """Judged on every row. Mantis, Bugzilla and Trac export only a status and the last update."""
    if time.heading.meaning is Meaning.OTHER_DATE:
        return None
    whole = [each.whole for each in others]
    found = closing_dates(whole) or (update_dates(whole) if status_of(whole) else [])
    return found[0].taking(time.rows) if found else None


def _is_flag(column: Column) -> bool:
    if column.heading.key == "failed":
        return column.known.size == 0 or column.known.max() <= 1 or np.median(column.known) == 1
    return column.known.size > 0 and set(column.known.tolist()) <= {0, 1}
