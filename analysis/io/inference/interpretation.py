"""From a table to a record: choose the rows, give the columns their roles, and build."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.io.account import RowAccount
from analysis.io.inference.blank_cells import with_blanks_settled
from analysis.io.inference.columns import Column, columns_of
from analysis.io.inference.dated_record import dated_record
from analysis.io.inference.issue_types import bugs_only, may_choose_bugs, warn_of_other_work
from analysis.io.inference.layout import Layout, choose_layout
from analysis.io.inference.long_tables import with_closings_beside
from analysis.io.inference.observation import observed, with_unit
from analysis.io.inference.outcomes import outcomes_in, rows_not_failed
from analysis.io.inference.row_order import in_time_order, warn_of_unordered_rows
from analysis.io.inference.row_selection import (
    check_put_back,
    filtered_rows,
    warn_of_lost_time,
    without_hidden,
    without_origin,
    without_total,
)
from analysis.io.inference.trackers import warn_of_cut_export
from analysis.io.inference.undated_record import undated_record
from analysis.io.inference.unobserved import EFFORTS, without_days_to_come
from analysis.io.limits import MAX_COLUMNS, check_count
from analysis.io.options import ReadOptions, RowFilter
from analysis.io.questions import quoted
from analysis.io.source import Origin, Remarks
from analysis.io.table import Table
from analysis.io.values.numbers import is_missing
from analysis.progress import Progress
from analysis.wording import counted, listed


@dataclass
class Interpretation:
    """It keeps what was understood even when `record` refuses, for the import dialog to show."""

    table: Table
    options: ReadOptions
    origin: Origin | None = None
    remarks: Remarks = field(default_factory=Remarks)
    filters: tuple[RowFilter, ...] = ()
    layout: Layout | None = None

    def record(self, progress: Progress) -> FailureRecord:
        with np.errstate(all="ignore"):
            layout = self._lay_out(progress)
            progress(0.5, "Reading values")
            self._describe(layout)
            if layout.times_are == "dates":
                return dated_record(layout, self.origin, self.remarks)
            record = undated_record(layout, self.options, self.remarks)
            if not record.failures:
                self.remarks.warn("Every count is zero. Check that the right column was read.")
            return observed(with_unit(record, layout, self.remarks), layout)

    def account(self) -> RowAccount:
        reasons = Counter(row.reason for row in self.table.left_out)
        reasons.update(self.remarks.left_out.values())
        reasons["elsewhere"] += self.table.elsewhere
        return RowAccount.of(self.table.height - len(self.remarks.left_out), reasons)

    def _lay_out(self, progress: Progress) -> Layout:
        if self.table.problem:
            raise InputError(self.table.problem)
        check_count(len(self.table.columns), MAX_COLUMNS, "columns")
        self.remarks.warnings += self.table.warnings
        self.remarks.notes += self.table.notes
        if not self.origin:
            warn_of_cut_export(self.table, self.remarks)
        every = columns_of(self.table, self.options)
        rows = self._choose_rows(every)
        progress(0.2, "Choosing columns")
        columns = every if len(rows) == self.table.height else [each.taking(rows) for each in every]
        may_be_long = self.options.where != () and every[0].name != "time_between_failures"
        if may_be_long and (widened := with_closings_beside(columns, self.remarks)):
            self.table, every = widened[0].table, widened
            rows = [row for row in rows if row not in self.remarks.left_out]
            columns = [each.taking(rows) for each in every]
        warned, noted = len(self.remarks.warnings), len(self.remarks.notes)
        self.layout = choose_layout(columns, self.remarks)
        if clock := in_time_order(self.layout):
            del self.remarks.warnings[warned:], self.remarks.notes[noted:]
            self.remarks.warn(
                f"The rows were put in the order of {quoted(clock.name)}, earliest first."
            )
            columns = [each.taking(clock.rows) for each in every]
            self.layout = choose_layout(columns, self.remarks)
        if self.layout.time and self.layout.times_are == "gaps":
            warn_of_lost_time(self.layout.time, self.remarks)
        warn_of_unordered_rows(self.layout, self.remarks)
        layout = with_blanks_settled(self._failed_rows(self.layout), self.options, self.remarks)
        return without_days_to_come(layout, self.remarks)

    def _failed_rows(self, layout: Layout) -> Layout:
        """In a test log. With test times, the rows that passed stay, as their time counts."""
        if not (results := layout.results):
            return layout
        outcomes = dict(zip(results.rows, outcomes_in(results), strict=True))
        if layout.times_are != "dates":
            timeless = zip(results.rows, map(is_missing, layout.main.cells), strict=True)
            others = [
                row
                for row, is_blank in timeless
                if is_blank and outcomes[row] in ("untested", "start")
            ]
        else:
            others = rows_not_failed(results, self.remarks)
            if list(outcomes.values()).count("start") > 1:
                self.remarks.warn("Testing starts more than once. The pauses count as tested time.")
        self.remarks.left_out |= dict.fromkeys(others, "passed")
        rows = [row for row in results.rows if row not in self.remarks.left_out]
        tested = {row: outcomes[row] for row in others if outcomes[row] != "untested"}
        return replace(layout.taking(rows), tested=tested)

    def _choose_rows(self, every: list[Column]) -> Sequence[int]:
        where, remarks = self.options.where, self.remarks
        check_put_back(every, remarks)
        is_log = where is None and may_choose_bugs(every)
        self.filters = bugs_only(every, remarks) if is_log else where or ()
        rows = filtered_rows(every, self.filters, where is None, remarks)
        if not is_log and where != () and every[0].name != "time_between_failures":
            warn_of_other_work([each.taking(rows) for each in every], self.filters, remarks)
        rows = without_hidden(every[0].taking(rows), remarks)
        return without_origin(every, without_total(every, rows, remarks), remarks)

    def _describe(self, layout: Layout) -> None:
        time, count = layout.time, layout.count
        numbers = self.table.numbers
        if len(self.table.columns) == 1:
            # In a single column, a blank line and a forgotten value look alike.
            taken = {*numbers, *(row.number for row in self.table.left_out)}
            if blank := sum(each not in taken for each in range(min(numbers), max(numbers))):
                self.remarks.note(f"Passed over {counted(blank, f'blank {self.table.numbered}')}.")
        if layout.is_plain or (self.table.is_fixed_form and self.options == ReadOptions()):
            return
        forms = {
            "gaps": "interval lengths" if count else "times between failures",
            "cumulative": "interval ends" if count else "times since the start",
            "dates": "dates",
        }
        parts = [f"{quoted(time.name)} as {forms[layout.times_are]}"] if time else []
        if count:
            form = "a running total" if layout.counts_are == "cumulative" else "counts per interval"
            parts.append(f"{quoted(count.name)} as {form}")
        if layout.severity:
            parts.append(f"{quoted(layout.severity.name)} as severity")
        if layout.closed and not count:
            parts.append(f"{quoted(layout.closed.name)} as closing dates")
        self.remarks.notes.insert(0, f"Read {listed(parts)}.")
        efforts = [each for each in layout.others if each.heading.meaning in EFFORTS]
        names = [quoted(each.name) for each in efforts if count and each.content == "numbers"]
        if names:
            self.remarks.note(f"The time axis could also be {' or '.join(names[:12])}.")
