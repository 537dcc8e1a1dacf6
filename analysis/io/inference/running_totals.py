"""Whether a column holds each row's own value or a running total."""

import re

import numpy as np

from analysis.io.inference import patterns
from analysis.io.inference.columns import Column
from analysis.io.inference.outcomes import outcomes_in
from analysis.io.inference.systems import rises_within
from analysis.io.options import CountsAre, ReadOptions, TimesAre
from analysis.io.questions import Choice, Question, quoted
from analysis.io.source import Remarks
from analysis.io.values.headings import Meaning

FEWEST_TO_DOUBT = 4
FEWEST_TO_OVERRULE = 6


def time_form(
    time: Column,
    count: Column | None,
    others: list[Column],
    remarks: Remarks,
    system: Column | None,
    results: Column | None,
) -> TimesAre:
    options = time.options
    if options.times_are:
        return options.times_are
    if time.content == "dates":
        return "dates"
    values, meaning = time.known, time.heading.meaning
    numeric = [column for column in others[:20] if column.content == "numbers"]
    if any(patterns.accumulates(column.numbers, time.numbers) for column in numeric):
        return "gaps"
    if meaning in (Meaning.GAP, Meaning.LENGTH):
        if values.size >= 12 and patterns.never_falls(values) and np.unique(values).size >= 10:
            remarks.warn(
                f"{quoted(time.name)} never falls. It was read as its heading says, but check that "
                "it is not the time since the start."
            )
        return "gaps"
    if any(column.heading.key == "indicator" for column in others):
        return "gaps"  # SRATS's time is always the length of the row.
    counted = any(column.heading.meaning is Meaning.TOTAL for column in numeric)
    if meaning is Meaning.ELAPSED or options.sort or (counted and not count):
        return "cumulative"
    in_order = patterns.never_falls(values) or patterns.mostly_rises(values)
    in_order = rises_within(system, time.numbers) if system else in_order
    if in_order and (system or (results and {"start", "end"} & {*outcomes_in(results)})):
        return "cumulative"
    reverse = patterns.never_falls(values[::-1]) and np.unique(values).size > 3
    if count:
        if meaning is Meaning.PERIOD:
            return "gaps" if values.size > 1 and np.ptp(values) == 0 else "cumulative"
        return _form_beside_counts(time, in_order or reverse)
    about = time.table.preamble.casefold()
    if re.search(r"between.failures|inter.?failure", about):
        return "gaps"
    if in_order and re.search(r"cumulative|failure.times", about):
        return "cumulative"
    if not in_order and not reverse and (meaning is not Meaning.PERIOD or _is_interval(time)):
        return "gaps"
    raise _gaps_or_times(time, "gaps between failures")


def _is_interval(time: Column) -> bool:
    is_varied = np.unique(time.known).size > time.known.size / 2
    return time.heading.key.split()[0] == "interval" and is_varied


def _form_beside_counts(time: Column, ordered: bool) -> TimesAre:
    values = time.known
    if np.array_equal(np.sort(values), np.arange(1, values.size + 1)):
        return "cumulative"
    steps = np.diff(values)
    if (steps == 0).sum() >= steps.size / 2:
        return "gaps"
    is_clock = time.heading.key.split()[:1] in (["t"], ["time"])
    if ordered and (is_clock or values.size >= FEWEST_TO_OVERRULE or np.ptp(steps) == 0):
        return "cumulative"
    if ordered or (is_clock and (steps > 0).mean() >= 0.75):
        raise _gaps_or_times(time, "lengths of the intervals")
    return "gaps"


def _gaps_or_times(time: Column, gaps: str) -> Question:
    return Question(
        f"{quoted(time.name)} could hold the {gaps} or the times since the start.",
        "Say which with --times-are gaps or --times-are cumulative.",
        (
            Choice(gaps.capitalize(), {"times_are": "gaps"}),
            Choice("Times since the start", {"times_are": "cumulative"}),
        ),
    )


def count_form(
    count: Column, others: list[Column], options: ReadOptions, remarks: Remarks
) -> CountsAre:
    if options.counts_are:
        return options.counts_are
    if count.heading.meaning is Meaning.TOTAL and count.heading.key != "total":
        return "cumulative"
    values = count.known
    numeric = [column for column in others[:20] if column.content == "numbers"]
    if any(patterns.accumulates(column.numbers, count.numbers) for column in numeric):
        return "per-interval"
    name, distinct = quoted(count.name), np.unique(values).size
    is_plain = count.table.is_fixed_form or {"interval_length", "failures"} <= {*count.table.names}
    if not patterns.never_falls(values):
        if not is_plain and patterns.mostly_rises(values):
            raise Question(
                f"{name} rises like a running total, but falls at "
                f"{count.table.place(count.rows[int(np.argmax(np.diff(count.numbers) < 0)) + 1])}. "
                "If it is a running total, correct that row.",
                "If each value is one interval's count, say so with --counts-are per-interval.",
                [Choice("Each value is one interval's count", {"counts_are": "per-interval"})],
            )
        return "per-interval"
    alike = [column for column in numeric if column.heading.meaning is count.heading.meaning]
    says_total = "total" in count.heading.key.split()
    if values.size >= FEWEST_TO_OVERRULE and distinct >= FEWEST_TO_DOUBT and not is_plain:
        all_rise = alike and all(patterns.never_falls(each.known) for each in alike)
        if not (says_total or all_rise):
            remarks.warn(
                f"{name} never falls, so it is probably a running total, and was read as one. "
                "If it is not, choose counts per interval.",
                "Use --counts-are per-interval.",
            )
        return "cumulative"
    if values.size >= FEWEST_TO_DOUBT and distinct >= 3:
        if says_total:
            return "cumulative"
        remarks.warn(
            f"{name} never falls, so it may be a running total. It was read as counts per "
            "interval; if it is a running total, choose that.",
            "Use --counts-are cumulative.",
        )
    return "per-interval"
