"""Which columns hold the time and the failures, and in what form."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.errors import InputError
from analysis.io.inference.column_choice import ColumnChooser
from analysis.io.inference.columns import Column
from analysis.io.inference.running_totals import count_form, time_form
from analysis.io.options import CountsAre, ReadOptions, TimesAre
from analysis.io.source import Remarks
from analysis.io.values.headings import Meaning


@dataclass(frozen=True)
class Layout:
    time: Column | None
    times_are: TimesAre
    count: Column | None
    counts_are: CountsAre
    severity: Column | None
    failed: Column | None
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
    if times_are == "dates" and not count and not severity and options.severity_column is None:
        severity = next((each for each in chooser.free if each.heading.key == "priority"), None)
    failed = chooser.chosen_or(options.failed_column, Meaning.FAILED)
    if failed and not options.failed_column and (times_are == "dates" or not _is_flag(failed)):
        failed = None
    others = tuple(column for column in chooser.free if column not in (severity, failed))
    return Layout(time, times_are, count, counts_are, severity, failed, others, chooser.is_plain)


def _is_flag(column: Column) -> bool:
    if column.heading.key == "failed":
        return column.known.size == 0 or column.known.max() <= 1 or np.median(column.known) == 1
    return column.known.size > 0 and set(column.known.tolist()) <= {0, 1}
