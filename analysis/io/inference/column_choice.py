"""Which column holds the time, and which the failures."""

import re
from collections import Counter
from itertools import filterfalse

import numpy as np

from analysis.data.severity import COUNT_PREFIX
from analysis.io.inference import patterns
from analysis.io.inference.candidates import (
    by_numbers,
    distinct,
    names_of,
    of_same_group,
    only,
    without_totals,
)
from analysis.io.inference.closing_columns import closed_counts
from analysis.io.inference.columns import Column, column_named
from analysis.io.inference.outcomes import outcome_column
from analysis.io.inference.time_axis import (
    check_labels,
    doubt_vague_time,
    is_regular,
    names_periods,
    warn_of_unnamed_time,
    without_false_times,
)
from analysis.io.inference.time_of_day import is_time_of_day
from analysis.io.inference.trackers import counts_failures, lists_reports, times_failures
from analysis.io.options import ReadOptions
from analysis.io.questions import Choice, Question
from analysis.io.source import Remarks
from analysis.io.table import is_broken
from analysis.io.values.headings import FAILURE, FOUND, RUN, Meaning

CREATED = frozenset({"created", "creation", "createdat", "create"})
NO_AMOUNT = re.compile(r"\b(?:versions?(?: s)?|milestone|exit code)$|^(?:release|build)$")
ROLES = (
    (Meaning.COUNT, Meaning.TOTAL),
    (Meaning.GAP, Meaning.ELAPSED, Meaning.LENGTH, Meaning.DATE_FOUND, Meaning.DATE),
)


def _is_creation_time(column: Column) -> bool:
    """Whether it holds irregular creation timestamps, which make each row one bug."""
    is_found = column.heading.meaning is Meaning.DATE_FOUND and column.content == "dates"
    has_clock = re.search(r"\d:\d", str(column.cells[0]).removesuffix("00:00:00"))
    return is_found and bool(has_clock) and not is_regular(column)


def _precedes(opened: Column, closed: Column) -> bool:
    """Whether they are each bug's times of opening and closing, as counts could not be."""
    return patterns.never_falls(opened.known) and not (closed.numbers < opened.numbers).any()


def _is_stray(column: Column) -> bool:
    """Whether it has only a value or two, under a heading that promises no times or counts."""
    heading, rows = column.heading, len(column.rows)
    if not heading.is_vague and heading.meaning is not Meaning.UNKNOWN:
        return False
    return (
        column.filled <= max(2, rows / 20)
        and 2 * column.filled < rows
        and len(column.table.columns) > 1
    )


class ColumnChooser:
    def __init__(self, columns: list[Column], options: ReadOptions, remarks: Remarks) -> None:
        self.columns, self.options, self.remarks = columns, options, remarks
        given = (options.time_column, options.count_column)
        given_too = (options.severity_column, options.failed_column, options.closed_column)
        names = (*given, *given_too, options.system_column, *options.ignored_columns)
        taken = [column_named(columns, name) for name in names if name]
        self.free = [column for column in columns if column not in taken]
        self.not_amounts: list[Column] = []
        self.is_plain = False

    def chosen_or(self, name: str | None, meaning: Meaning) -> Column | None:
        if name is not None:
            return self._named(name)
        meant = (each for each in self.free if each.heading.meaning is meaning)
        return next(filterfalse(self._counts_a_severity, meant), None)

    def _counts_a_severity(self, column: Column) -> bool:
        """As "severity 2" does, or "severity very high" beside another of its kind."""
        alike = [each for each in self.columns if each.name.startswith(COUNT_PREFIX)]
        return column in alike and (len(alike) > 1 or len(column.name.split()) == 2)

    def time_and_count(self, count: Column | None) -> tuple[Column | None, Column | None]:
        """`count` is the column of counts, if that is settled."""
        seek_time = self.options.time_column is None
        seek_count = self.options.count_column is None and not count
        time, count = (
            self._named(self.options.time_column),
            count or self._named(self.options.count_column),
        )
        if seek_time and seek_count and (plain := self._plain_form()):
            self.is_plain = True
            return plain
        self._refuse_broken()
        if seek_count:
            count = self._count(time)
        if seek_time:
            time = self._time_of_intervals(count) if count else self._time_of_failures()
        if seek_count and not count and (not time or self._lacks_counts(time)):
            found = self._unexplained(time) or ([] if time else self._meaning(Meaning.UNKNOWN)[-1:])
            if not found:
                raise Question(
                    "No column holds times, dates or counts of failures. The columns are "
                    f"{names_of(self.columns)}.",
                    "Choose with --time-column or --count-column.",
                )
            return by_numbers(found, time, self.options, self.remarks)
        if seek_count and count and time and self._one_failure_a_row(time, count):
            return time, None
        return time, count

    def _plain_form(self) -> tuple[Column, Column | None] | None:
        """The time and the count, if the table starts with the headings that Failcast writes."""
        names = [column.name for column in self.columns]
        if names[:2] == ["interval_length", "failures"]:
            return self.columns[0], self.columns[1]
        if names[:1] != ["time_between_failures"]:
            return None
        has_counts = "failures" in names and self._meaning(Meaning.COUNT)
        return None if has_counts else (self.columns[0], None)

    def _named(self, name: str | None) -> Column | None:
        return column_named(self.columns, name) if name else None

    def _meaning(self, *meanings: Meaning) -> list[Column]:
        """Columns of numbers, those of the first meaning that has any."""
        for meaning in meanings:
            found = [column for column in self._usable() if column.heading.meaning is meaning]
            if found := [column for column in found if column.content == "numbers"]:
                return found
        return []

    def _dated(self) -> list[Column]:
        return [column for column in self._usable() if column.content == "dates"]

    def _usable(self) -> list[Column]:
        return [each for each in self.free if each not in self.not_amounts and not _is_stray(each)]

    def _count(self, time: Column | None) -> Column | None:
        if any(_is_creation_time(column) for column in ([time] if time else self._dated())):
            return None
        counts = [each for each in self._meaning(Meaning.COUNT) if not self._identifies(each)]
        candidates = without_totals(counts) or self._meaning(Meaning.TOTAL)
        if lists_reports(self.columns):
            candidates = list(filter(counts_failures, candidates))
        if time and len(candidates) > 1:
            candidates = of_same_group(candidates, time) or candidates
        if candidates and self._meaning(Meaning.GAP) and not time:
            values = candidates[0].known
            if patterns.numbers_rows(values) or (values <= 1).all():
                return None
        candidates = candidates or self._named_by_contrast()
        if not candidates:
            self._refuse_text(Meaning.COUNT, Meaning.TOTAL)
        return only(candidates, "count")

    def _named_by_contrast(self) -> list[Column]:
        """ "New" counts failures beside "Fixed", and "Failed" beside "Passed"."""
        numeric = {each.heading.key: each for each in self.free if each.content == "numbers"}
        if {"passed", "failed"} <= numeric.keys():
            return [numeric["failed"]]
        found = [column for key, column in numeric.items() if key in FOUND]
        closed = closed_counts(self.free)
        if closed and any(_precedes(each, closed) for each in found):
            return []
        is_beside_fixed = self.options.closed_column or closed
        return found if is_beside_fixed and all(patterns.are_whole(e.known) for e in found) else []

    def _identifies(self, column: Column) -> bool:
        """A heading such as "Bug" or "Failure" may stand over identifiers."""
        if column.heading.key not in FAILURE or column.known.size < 3:
            return False
        timed = self._meaning(Meaning.GAP) + self._meaning(Meaning.ELAPSED)
        if any({"failure", "failures", "tbf"} & set(each.heading.key.split()) for each in timed):
            return True
        values = column.known
        is_ordered = patterns.never_falls(values) or patterns.never_falls(values[::-1])
        like_keys = values.min() > 99 or is_ordered
        is_unique = np.unique(values).size == values.size
        return patterns.numbers_rows(values) or bool(is_unique and like_keys and self._dated())

    def _refuse_text(self, *meanings: Meaning) -> None:
        """The heading promises numbers and the cells have none."""
        if self._dated() or self._meaning(Meaning.GAP, Meaning.ELAPSED):
            return
        for column in self.free:
            key = column.heading.key
            is_clear = " " not in key or column.content == "nothing" or len(self.free) == 1
            is_clear &= not column.heading.is_vague or column.heading.meaning in ROLES[0]
            is_clear &= (
                column.content != "nothing"
                or not column.heading.is_vague
                or counts_failures(column)
            )
            if column.heading.meaning in meanings and key not in FAILURE and is_clear:
                column.values([])

    def _refuse_broken(self) -> None:
        """A column of formulas with no values must not leave its role to a guess."""
        for meanings in ROLES:
            columns = [each for each in self.columns if each.heading.meaning in meanings]
            if all(each.content not in ("numbers", "dates") for each in columns):
                for column in (each for each in columns if each in self.free):
                    for index in (i for i, cell in enumerate(column.cells[:9]) if is_broken(cell)):
                        raise column.refusal(index, "not a number")

    def _time_of_intervals(self, count: Column) -> Column | None:
        def timed(*meanings: Meaning) -> list[Column]:
            found = (without_false_times(self._meaning(meaning)) for meaning in meanings)
            return next(filter(None, found), [])

        lengths = [each for each in timed(Meaning.LENGTH) if not each.heading.is_vague]
        bare = [each for each in timed(Meaning.TIME) if not each.heading.is_vague]
        bare = [each for each in bare if each.heading.key.split()[0] in ("t", "time")]
        if found := lengths or timed(Meaning.ELAPSED) or bare:
            return only(of_same_group(found, count) or distinct(found), "time")
        if self._dated():
            return self._date(any_will_do=True)
        if periods := timed(Meaning.PERIOD):
            # Of those in order, the finest: the week and not the year.
            return max(
                periods, key=lambda each: (patterns.never_falls(each.known), len(set(each.cells)))
            )
        found = timed(Meaning.LENGTH, Meaning.TIME, Meaning.GAP)
        is_labelled = any(map(names_periods, self.free))
        found = [each for each in found if not each.heading.is_vague] or found * (not is_labelled)
        if not found:
            self._refuse_text(Meaning.TIME, Meaning.LENGTH, Meaning.ELAPSED)
            check_labels(self.free, self.remarks)
            warn_of_unnamed_time(self._usable(), self.remarks)
        time = only(of_same_group(found, count) or distinct(found), "time")
        if time and time.heading.is_vague:
            doubt_vague_time(time, self.remarks)
        return time

    def _time_of_failures(self) -> Column | None:
        found = self._meaning(Meaning.GAP, Meaning.ELAPSED)
        if lists_reports(self.free):
            found = list(filter(times_failures, found))
        if found := [each for each in found if not (self._dated() and is_time_of_day(each))]:
            return only(distinct(found), "time")
        if self._dated():
            return self._date(any_will_do=False)
        found = self._meaning(Meaning.TIME, Meaning.LENGTH, Meaning.PERIOD)
        if not found:
            self._refuse_text(Meaning.GAP, Meaning.ELAPSED, Meaning.TIME, Meaning.LENGTH)
        return only(distinct(found), "time")

    def _date(self, any_will_do: bool) -> Column | None:
        dated = self._dated()
        run = [each for each in dated if each.heading.words & RUN] if dated[1:] else []
        if run and outcome_column(self.free):
            return run[0]  # A test case was created long before it was run.
        found = [each for each in dated if each.heading.meaning is Meaning.DATE_FOUND]
        # The issue's own date has a shorter name than its author's or its milestone's.
        created = [each for each in found if each.heading.words & CREATED]
        found = sorted(created, key=lambda each: len(each.heading.key.split()))[:1] or found
        found = found or [each for each in dated if each.heading.meaning is Meaning.DATE]
        found = found or [each for each in dated if each.heading.key == "started"]
        found = found or [each for each in dated if each.heading.meaning is not Meaning.OTHER_DATE]
        if found:
            return found[0] if any_will_do else only(found, "time")
        raise Question(
            f"No column says when each failure was found: the dates are {names_of(dated)}. Export "
            "the data again with the creation date, or choose one of these.",
            "Choose with --time-column.",
            (Choice(f"Use {column.name}", {"time_column": column.name}) for column in dated),
        )

    def _lacks_counts(self, time: Column) -> bool:
        """Weeks 1, 2, 3, or one row a day, beside numbers whose heading says nothing."""
        if time.content == "dates":
            if lists_reports(self.columns) or not self._unexplained(time):
                return False
            one_a_day = len(set(time.cells)) == len(time.cells) and ":" not in str(time.cells[0])
            has_text = any(each.content == "text" for each in self.free)
            logged = has_text or time.heading.meaning is Meaning.DATE_FOUND
            # A long table has every date once for each of its series.
            is_grid = len(set(Counter(time.cells).values())) == 1
            once = list(dict(zip(time.cells, time.rows, strict=True)).values())
            return (one_a_day and not logged) or is_regular(time.taking(once) if is_grid else time)
        if self.options.times_are or time.heading.meaning in (Meaning.GAP, Meaning.ELAPSED):
            return False
        return (time.known.size > 3 and patterns.numbers_rows(time.known)) or (
            time.heading.meaning is not Meaning.TIME and bool(self._unexplained(time))
        )

    def _unexplained(self, time: Column | None) -> list[Column]:
        vague = (Meaning.UNKNOWN, Meaning.FAILED, Meaning.DATE_FOUND)
        found = [
            each for each in self._usable() if each.heading.meaning in vague and each is not time
        ]
        if not found and time and time.content == "dates":
            # A pivot table heads its counts with the name of what it counted.
            keys = self._meaning(Meaning.ROW_NUMBER)
            found = [each for each in keys if not patterns.is_strictly_ordered(each.known)]
        found = [each for each in found if each.content == "numbers"]
        found = [each for each in found if not NO_AMOUNT.search(each.heading.key)]
        return [each for each in found if not patterns.numbers_rows(each.known)]

    def _one_failure_a_row(self, time: Column, count: Column) -> bool:
        """A count of 1, 2, 3 ... beside uneven times is a list of failure times."""
        values = count.known
        one_each = (values == 1).all() or np.array_equal(values, np.arange(1, values.size + 1))
        if values.size < 2 or not one_each or self.options.counts_are:
            return False
        if time.content == "dates" or time.heading.meaning in (Meaning.LENGTH, Meaning.PERIOD):
            return False
        return np.unique(np.diff(time.known)).size > 1
