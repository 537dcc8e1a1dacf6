"""The unit of undated data, and when their observation began and ended."""

from dataclasses import replace

import numpy as np

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.io.inference import patterns
from analysis.io.inference.extra_columns import START_KEY, UNIT_KEYS
from analysis.io.inference.layout import Layout
from analysis.io.inference.period import observed_from
from analysis.io.options import LAST_ROW, LATEST
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import cell_text, filled
from analysis.io.values.dates import parse_moment
from analysis.io.values.headings import Meaning
from analysis.io.values.numbers import parse_number
from analysis.io.values.units import STATED_LENGTH, unit_in_prose, unit_named


def with_unit(record: FailureRecord, layout: Layout, remarks: Remarks) -> FailureRecord:
    time, about, options = layout.time, layout.main.table.preamble, layout.main.options
    unit = time.unit if time else None
    for column in layout.others:
        key = column.heading.key
        texts = set(map(cell_text, filled(column.cells))) if key in UNIT_KEYS else set()
        if len(set(map(unit_named, texts))) > 1 and all(map(unit_named, texts)):
            raise InputError(f"{quoted(column.name)} mixes units. Give every time in one unit.")
        if unit:
            continue
        if texts:
            unit = texts.pop() if key == UNIT_KEYS[0] else unit_named(texts.pop())
        elif time and column.unit and patterns.either_accumulates(column.numbers, time.numbers):
            unit = column.unit
        elif not time and column.heading.meaning is Meaning.PERIOD:
            unit = column.heading.unit
    numbered = layout.count and (not time or time.heading.meaning is Meaning.PERIOD)
    if numbered and (stated := STATED_LENGTH.search(about)) and (length := parse_number(stated[1])):
        remarks.note(f"Each interval is {stated[1]} long, as the text above the table says.")
        record, unit = replace(record, lengths=record.lengths * length), unit_named(stated[2])
    if not unit and not time and layout.count:
        unit = layout.count.heading.unit
    unit = unit or unit_in_prose(about) or unit_named(about.rpartition("\n")[2])
    given = options.unit and (unit_named(options.unit) or options.unit)
    if given and unit and given != unit:
        remarks.warn(
            f"The file's unit is {unit}. The numbers are now called {given}, "
            "and were not converted."
        )
    return replace(record, unit=given or unit)


def observed(record: FailureRecord, layout: Layout) -> FailureRecord:
    options = layout.main.options
    stated = [each.cells[0] for each in layout.others if each.heading.key == START_KEY]
    start = observed_from(options) or (parse_moment(stated[0], "ymd") if stated else None)
    record = replace(record, start=start)
    if not options.end or options.end in (LAST_ROW, LATEST):
        return record
    end, last = parse_number(options.end), float(record.ends[-1])
    if end is None or end < last * (1 - 1e-12):
        raise InputError(
            f"The end of observation is {quoted(options.end)}. These data have no dates, "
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
