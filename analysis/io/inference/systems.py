"""Several systems on test together, each with its own clock (MIL-HDBK-189)."""

import re
from collections.abc import Sequence
from itertools import permutations

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.io.inference import patterns
from analysis.io.inference.columns import Column
from analysis.io.inference.outcomes import Outcome
from analysis.io.questions import quoted
from analysis.io.source import Remarks
from analysis.io.table import cell_text
from analysis.io.values.headings import Meaning
from analysis.io.values.units import unit_named
from analysis.io.values.words import folded
from analysis.wording import counted, listed

HEADING = re.compile(
    r"(?:no (?:\w\w )?)?(?:test )?(?:system|rig|unit|uut|dut|sut|machine|vehicle|prototype|device"
    r"|bench|bed|stand|station|serial|sn|s n|aircraft|engine|server|node|specimen|article)"
    r"(?: (?:id|no|nr|number|name|under test|serial|\w\w test))*"
)
SHARED_CLOCK = frozenset({"total", "combined", "fleet", "all", "overall"})


def system_column(columns: Sequence[Column]) -> Column | None:
    for column in (each for each in columns if HEADING.fullmatch(each.heading.key)):
        names = set(column.cells) - {""}
        is_unit = all(unit_named(cell_text(name)) for name in names)
        if 1 < len(names) < len(column.rows) and column.cells[0] != "" and not is_unit:
            return column
    return None


def has_own_clocks(
    systems: Column, time: Column, count: Column | None, others: Sequence[Column]
) -> bool:
    """Not where the heading, or a column that adds up all the rows' times, shows one clock."""
    if time.content == "dates" or time.heading.words & SHARED_CLOCK:
        return False
    if count:
        is_clock = time.heading.meaning in (Meaning.ELAPSED, Meaning.TIME)
        steps = [np.diff(time.numbers[rows]) for rows in rows_by_system(systems).values()]
        restarts = not patterns.is_strictly_ordered(time.known)
        return is_clock and restarts and all(each.size and each.min() > 0 for each in steps)
    numeric = [each.numbers for each in others[:20] if each.content == "numbers"]
    pairs = [pair for each in numeric for pair in permutations((time.numbers, each))]
    return not any(
        patterns.never_falls(totals) and patterns.accumulates(totals, parts)
        for totals, parts in pairs
    )


def rows_by_system(systems: Column) -> dict[str, Ints]:
    """Indices among the rows in use. A blank is the system of the row above."""
    rows: dict[str, list[int]] = {}
    name, spellings = "", dict[str, str]()
    for index, text in enumerate(map(cell_text, systems.cells)):
        name = spellings.setdefault(folded(text), text) or name
        rows.setdefault(name, []).append(index)
    return {name: np.array(indices) for name, indices in rows.items()}


def rises_within(systems: Column, times: Floats) -> bool:
    return all((np.diff(times[rows]) >= 0).all() for rows in rows_by_system(systems).values())


def accumulated_times(
    systems: Column, clocks: Floats, outcomes: Sequence[Outcome], remarks: Remarks
) -> Floats:
    """For each row, the test time of all the systems together when its own clock read so.

    A system runs from its Start row, or else zero, until its last row.
    """
    starts, ends, unended = [], [], []
    for name, rows in rows_by_system(systems).items():
        first, last = rows[clocks[rows].argmin()], rows[::-1][clocks[rows[::-1]].argmax()]
        starts.append(clocks[first] if outcomes[first] == "start" else 0.0)
        ends.append(clocks[last])
        unended += [quoted(name)] * (outcomes[last] == "failure")
    said = (
        f"{quoted(systems.name)} names {counted(len(ends), 'system')}, each with its own clock, "
        "so each failure was put at the test time of all of them together."
    )
    if unended:
        said += (
            f" With no End row, each was taken to end at its last failure: {listed(unended, 6)}."
        )
    if systems.options.system_column is None:
        advice = "If they share one clock, choose no column of systems."
        remarks.warn(f"{said} {advice}", "Use --system-column ''.")
    else:
        (remarks.warn if unended else remarks.note)(said)
    return _sum_of_least(clocks, floats(ends)) - _sum_of_least(clocks, floats(starts))


def common_ends(systems: Column, clocks: Floats) -> Floats:
    """The times at which every system that is still running has a row."""
    own = [np.unique(clocks[rows]) for rows in rows_by_system(systems).values()]
    times, with_row = np.unique(np.concatenate(own), return_counts=True)
    running = len(own) - np.searchsorted(np.sort([each[-1] for each in own]), times)
    return floats(times[(with_row == running) & (times > 0)])


def _sum_of_least(times: Floats, limits: Floats) -> Floats:
    """For each time, the sum over the limits of min(time, limit)."""
    limits = np.sort(limits)
    passed = np.searchsorted(limits, times)
    return floats(np.append(0.0, np.cumsum(limits))[passed] + times * (limits.size - passed))
