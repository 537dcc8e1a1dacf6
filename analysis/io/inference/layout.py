"""Which columns hold the time and the failures, and in what form."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.errors import InputError
from analysis.io.inference.bug_states import status_of
from analysis.io.inference.closing_columns import closed_counts, closing_dates, update_dates
from analysis.io.inference.column_choice import ColumnChooser
from analysis.io.inference.columns import Column, column_named
from analysis.io.inference.running_totals import count_form, time_form
from analysis.io.options import CountsAre, ReadOptions, TimesAre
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
            others=tuple(column.taking(rows) for column in self.others),
        )


def choose_layout(columns: list[Column], options: ReadOptions, remarks: Remarks) -> Layout:
    chooser = ColumnChooser(columns, options, remarks)
    time, count = chooser.time_and_count()
    if time is count:
        raise InputError("Choose a time column, a count column, or a different one for each.")
    chooser.free = [column for column in chooser.free if column not in (time, count)]
    times_are = time_form(time, count, chooser.free, options, remarks) if time else "gaps"
    counts_are = count_form(count, chooser.free, options, remarks) if count else "per-interval"
    severity = chooser.chosen_or(options.severity_column, Meaning.SEVERITY)
    is_log = times_are == "dates" and not count
    if is_log and options.severity_column is None and (not severity or _is_unused(severity)):
        rated = (each for each in chooser.free if PRIORITY.fullmatch(each.heading.key))
        severity = next(rated, severity)
    failed = chooser.chosen_or(options.failed_column, Meaning.FAILED)
    if failed and not options.failed_column and (times_are == "dates" or not _is_flag(failed)):
        failed = None
    if options.closed_column is not None:
        closed = _named_closings(columns, options.closed_column, is_log, bool(count))
    elif time and is_log:
        closed = _closing_dates(time, chooser.free)
    else:
        closed = closed_counts(chooser.free) if count and not chooser.is_plain else None
    used = (severity, failed, closed if count else None)
    others = tuple(column for column in chooser.free if column not in used)
    return Layout(
        time, times_are, count, counts_are, severity, failed, closed, others, chooser.is_plain
    )


def _is_unused(column: Column) -> bool:
    return all(cell == "" for cell in column.table.columns[column.position])


def _named_closings(
    columns: list[Column], name: str, is_log: bool, has_counts: bool
) -> Column | None:
    if not name:
        return None
    column = column_named(columns, name)
    whole = column.taking(range(column.table.height))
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
    whole = [each.taking(range(each.table.height)) for each in others]
    found = closing_dates(whole) or (update_dates(whole) if status_of(whole) else [])
    return found[0].taking(time.rows) if found else None


def _is_flag(column: Column) -> bool:
    if column.heading.key == "failed":
        return column.known.size == 0 or column.known.max() <= 1 or np.median(column.known) == 1
    return column.known.size > 0 and set(column.known.tolist()) <= {0, 1}
