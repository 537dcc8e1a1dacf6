"""How the failures of a newer reading differ from those of an older one."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

import numpy as np

from analysis.arrays import Floats
from analysis.data.record import SECONDS_IN, Cell, FailureRecord
from analysis.data.severity import SEVERITY

_IDENTIFIER = re.compile(r"(?:(?:issue|bug|defect|ticket)[ _]?)?(?:key|id|number|#)", re.IGNORECASE)
_LONGEST_ALIGNED = 2000
"""Aligning two lists takes time that grows as the square of their length."""


@dataclass(frozen=True)
class Changes:
    new: float = 0
    removed: float = 0
    altered: int = 0
    """Failures with another time or severity; for counts, earlier intervals that differ."""

    @property
    def size(self) -> float:
        return self.new + self.removed + self.altered


def changes_between(old: FailureRecord, new: FailureRecord) -> Changes:
    """Of two records of one kind and unit."""
    shift = _shift(old, new)
    if old.kind == "counts":
        return _of_counts(old, new, shift)
    dated = shift is not None
    before, after = _clock(old.ends, old, dated), _clock(new.ends + (shift or 0), old, dated)
    was, now = _with_severity(before, old), _with_severity(after, new)
    if column := _identifier(old, new):
        return _by_identifier(
            dict(zip(old.columns[column], was, strict=True)),
            dict(zip(new.columns[column], now, strict=True)),
        )
    by_time = _by_time(was, now)
    if dated:
        return by_time
    # Correcting one gap moves every later time, and removing one time joins two gaps.
    gaps = (_with_severity(_clock(each.lengths, old, False), each) for each in (old, new))
    return min(by_time, _in_sequence(*gaps), key=lambda changes: changes.size)


Failure = tuple[float, Cell]


def _shift(old: FailureRecord, new: FailureRecord) -> float | None:
    """For dated records, how much later the new one starts."""
    if old.start is None or new.start is None or old.unit not in SECONDS_IN:
        return None
    later = new.start.replace(tzinfo=None) - old.start.replace(tzinfo=None)
    return later.total_seconds() / SECONDS_IN[old.unit]


def _clock(times: Floats, record: FailureRecord, dated: bool) -> list[float]:
    """Rounded, so that sums taken in another order still agree."""
    if dated:
        return [round(time * SECONDS_IN[record.unit or ""], 1) for time in times.tolist()]
    return [float(f"{time:.10g}") for time in times.tolist()]


def _with_severity(times: list[float], record: FailureRecord) -> list[Failure]:
    return list(zip(times, record.columns.get(SEVERITY, [None] * record.points), strict=True))


def _identifier(old: FailureRecord, new: FailureRecord) -> str | None:
    """A column in which each failure has its own name, such as a tracker's key."""
    for name in filter(_IDENTIFIER.fullmatch, old.columns):
        if all(len(set(each.columns.get(name, ()))) == each.points for each in (old, new)):
            return name
    return None


def _by_identifier(was: dict[Cell, Failure], now: dict[Cell, Failure]) -> Changes:
    kept = was.keys() & now.keys()
    altered = sum(was[key] != now[key] for key in kept)
    return Changes(len(now) - len(kept), len(was) - len(kept), altered)


def _by_time(was: Sequence[Failure], now: Sequence[Failure]) -> Changes:
    """One that went and one that came, within the old span, are one that was altered."""
    gone, came = Counter(was) - Counter(now), Counter(now) - Counter(was)
    within = sum(time <= was[-1][0] for time, _ in came.elements()) if was else 0
    altered = min(gone.total(), within)
    return Changes(came.total() - altered, gone.total() - altered, altered)


def _in_sequence(was: Sequence[Failure], now: Sequence[Failure]) -> Changes:
    shorter = min(len(was), len(now))
    if shorter > _LONGEST_ALIGNED:
        altered = sum(a != b for a, b in zip(was, now, strict=False))
        return Changes(len(now) - shorter, len(was) - shorter, altered)
    steps = SequenceMatcher(None, was, now, autojunk=shorter > 200).get_opcodes()
    sizes = [(i2 - i1, j2 - j1) for step, i1, i2, j1, j2 in steps if step != "equal"]
    altered = sum(map(min, sizes))
    came, gone = sum(size for _, size in sizes), sum(size for size, _ in sizes)
    return Changes(came - altered, gone - altered, altered)


def _of_counts(old: FailureRecord, new: FailureRecord, shift: float | None) -> Changes:
    """Intervals are matched by their dates, or else by their numbers."""
    offset = round(shift / new.lengths[0]) if shift and new.points else 0
    first = min(offset, 0)
    table = np.zeros((2, 2, max(old.points, offset + new.points) - first))
    for row, record, start in ((table[0], old, -first), (table[1], new, offset - first)):
        row[:, start : start + record.points] = record.counts, record.lengths
    more = table[1, 0] - table[0, 0]
    differs = ~np.isclose(table[0], table[1], rtol=1e-9, atol=0).all(axis=0)
    altered = int((differs & (table[:, 1] > 0).all(axis=0)).sum())
    return Changes(float(more[more > 0].sum()), float(abs(more[more < 0].sum())), altered)
