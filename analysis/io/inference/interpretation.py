"""From a table to a record: choose the rows, give the columns their roles, and build."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.io.inference import patterns
from analysis.io.inference.columns import Column, columns_of
from analysis.io.inference.dated_record import dated_record, observed_from
from analysis.io.inference.extra_columns import START_KEY, UNIT_KEYS
from analysis.io.inference.layout import Layout, choose_layout
from analysis.io.inference.row_order import in_time_order
from analysis.io.inference.row_selection import filtered_rows, without_origin, without_statistics
from analysis.io.inference.trackers import bugs_only
from analysis.io.inference.undated_record import undated_record
from analysis.io.limits import MAX_COLUMNS, check_count
from analysis.io.options import ReadOptions, RowFilter
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import Table, cell_text, filled
from analysis.io.values.dates import parse_moment
from analysis.io.values.headings import Meaning
from analysis.io.values.numbers import is_missing, parse_number
from analysis.io.values.units import STATED_LENGTH, unit_in_prose, unit_named
from analysis.progress import Progress
from analysis.wording import counted, listed


@dataclass
class Interpretation:
    """It keeps what was understood even when `record` refuses, for the import dialog to show."""

    table: Table
    options: ReadOptions
    remarks: Remarks = field(default_factory=Remarks)
    filters: tuple[RowFilter, ...] = ()
    layout: Layout | None = None

    def record(self, progress: Progress) -> FailureRecord:
        with np.errstate(all="ignore"):
            layout = self._lay_out(progress)
            progress(0.5, "Reading values")
            self._describe(layout)
            if layout.times_are == "dates":
                return dated_record(layout, self.options, self.remarks)
            record = undated_record(layout, self.options, self.remarks)
            if not record.failures:
                self.remarks.warn("Every count is zero. Check that the right column was read.")
            return self._observed(self._with_unit(record, layout), layout)

    def _lay_out(self, progress: Progress) -> Layout:
        if self.table.problem:
            raise InputError(self.table.problem)
        check_count(len(self.table.columns), MAX_COLUMNS, "columns")
        self.remarks.warnings += self.table.warnings
        every = columns_of(self.table, self.options)
        automatic = self.options.where is None
        is_log = (
            automatic
            and every[0].name != "time_between_failures"
            and any(each.content == "dates" for each in every)
        )
        self.filters = bugs_only(every) if is_log else self.options.where or ()
        rows = filtered_rows(every, self.filters, automatic, self.remarks)
        rows = without_statistics(every, rows, self.remarks)
        rows = without_origin(every, self._without_total(every, rows), self.remarks)
        progress(0.2, "Choosing columns")
        columns = every if len(rows) == self.table.height else [each.taking(rows) for each in every]
        said = len(self.remarks.warnings)
        self.layout = choose_layout(columns, self.options, self.remarks)
        if clock := in_time_order(self.layout):
            del self.remarks.warnings[said:]
            self.remarks.warn(
                f"The rows were put in the order of {quoted(clock.name)}, earliest first."
            )
            rows, columns = clock.rows, [each.taking(clock.rows) for each in every]
            self.layout = choose_layout(columns, self.options, self.remarks)
        return self._without_padding(self.layout, rows)

    def _without_total(self, columns: list[Column], rows: Sequence[int]) -> Sequence[int]:
        """A last row with no label that adds up the others."""
        if len(rows) < 4 or rows[-1] != self.table.height - 1:
            return rows
        summed = [each for each in columns if each.cells[-1] != ""]
        summed = summed[1:] if len(summed) > 1 and summed[0].content == "text" else summed
        if not all(each.content == "numbers" for each in summed):
            return rows
        if not all(
            each.numbers[-1] > 0
            and np.isclose(np.nansum(each.numbers[:-1]), each.numbers[-1], 1e-9, 0)
            for each in summed
        ):
            return rows
        place = self.table.place(rows[-1])
        if columns[0].cells[-1] == "":
            self.remarks.note(f"The total at {place} was left out.")
            return rows[:-1]
        if (len(rows) > 5 and not patterns.never_falls(summed[0].known)) or len(summed) > 1:
            self.remarks.warn(
                f"The last row, {place}, is the sum of the others. If it is a total, remove it."
            )
        return rows

    def _without_padding(self, layout: Layout, rows: Sequence[int]) -> Layout:
        """A short series beside longer ones, or intervals planned and not yet run."""
        main = layout.count or layout.time
        assert main
        end = len(rows)
        while end and is_missing(main.cells[end - 1]) and not layout.is_plain:
            end -= 1
        if end in (0, len(rows)):
            return layout
        beside = any(each.heading.meaning is main.heading.meaning for each in layout.others)
        (self.remarks.note if beside else self.remarks.warn)(
            f"{quoted(main.name)} has no values from {self.table.place(rows[end])} on: "
            "the data end there."
        )

        def cut(column: Column | None) -> Column | None:
            return column.taking(rows[:end]) if column else None

        return replace(
            layout,
            time=cut(layout.time),
            count=cut(layout.count),
            severity=cut(layout.severity),
            failed=cut(layout.failed),
            others=tuple(column.taking(rows[:end]) for column in layout.others),
        )

    def _describe(self, layout: Layout) -> None:
        time, count = layout.time, layout.count
        numbers = self.table.numbers
        if len(self.table.columns) == 1 and (blank := numbers[-1] - numbers[0] + 1 - len(numbers)):
            # In a single column, a blank line and a forgotten value look alike.
            self.remarks.note(f"Passed over {counted(blank, self.table.numbered)} with no value.")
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
        self.remarks.notes.insert(0, f"Read {listed(parts)}.")
        efforts = [each for each in layout.others if each.heading.meaning is Meaning.TIME]
        if count and (
            names := [quoted(each.name) for each in efforts if each.content == "numbers"]
        ):
            self.remarks.note(
                f"The time axis could also be {listed(names).replace(' and ', ' or ')}."
            )

    def _with_unit(self, record: FailureRecord, layout: Layout) -> FailureRecord:
        time, about = layout.time, self.table.preamble
        unit = time.unit if time else None
        for column in layout.others:
            key = column.heading.key
            texts = set(map(cell_text, filled(column.cells))) if key in UNIT_KEYS else set()
            if len(set(map(unit_named, texts))) > 1 and all(map(unit_named, texts)):
                raise InputError(f"{quoted(column.name)} mixes units. Give every time in one unit.")
            if texts and not unit:
                unit = texts.pop() if key == UNIT_KEYS[0] else unit_named(texts.pop())
            elif (
                not unit
                and time
                and column.unit
                and (
                    patterns.accumulates(column.numbers, time.numbers)
                    or patterns.accumulates(time.numbers, column.numbers)
                )
            ):
                unit = column.unit
            elif not unit and not time and column.heading.meaning is Meaning.PERIOD:
                unit = column.heading.unit
        numbered = layout.count and (not time or time.heading.meaning is Meaning.PERIOD)
        if (
            numbered
            and (stated := STATED_LENGTH.search(about))
            and (length := parse_number(stated[1]))
        ):
            self.remarks.note(
                f"Each interval is {stated[1]} long, as the text above the table says."
            )
            record, unit = replace(record, lengths=record.lengths * length), unit_named(stated[2])
        if not unit and not time and layout.count:
            unit = layout.count.heading.unit
        unit = unit or unit_in_prose(about) or unit_named(about.rpartition("\n")[2])
        given = self.options.unit and (unit_named(self.options.unit) or self.options.unit)
        if given and unit and given != unit:
            self.remarks.warn(
                f"The file's unit is {unit}. The numbers are now called {given}, "
                "and were not converted."
            )
        return replace(record, unit=given or unit)

    def _observed(self, record: FailureRecord, layout: Layout) -> FailureRecord:
        stated = [each.cells[0] for each in layout.others if each.heading.key == START_KEY]
        start = observed_from(self.options) or (parse_moment(stated[0], "ymd") if stated else None)
        record = replace(record, start=start)
        if not self.options.end:
            return record
        end, last = parse_number(self.options.end), float(record.ends[-1])
        if end is None or end < last * (1 - 1e-12):
            raise InputError(
                f"The end of observation is {quoted(self.options.end)}. These data have no dates, "
                f"so give it as a time since the start, {last:.12g} or more."
            )
        rest = end - last if end > last * (1 + 1e-12) else 0.0
        if record.kind == "times" or not rest:
            return replace(record, tail=rest)
        return replace(
            record,
            lengths=np.append(record.lengths, rest),
            counts=np.append(record.counts, 0.0),
            columns={name: (*cells, None) for name, cells in record.columns.items()},
        )
