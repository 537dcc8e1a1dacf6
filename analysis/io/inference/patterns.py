"""What a column's numbers look like."""

import numpy as np

from analysis.arrays import Floats


def never_falls(values: Floats) -> bool:
    return values.size > 1 and bool((np.diff(values) >= 0).all() and values[-1] > values[0])


def is_strictly_ordered(values: Floats) -> bool:
    steps = np.diff(values)
    return bool((steps > 0).all() or (steps < 0).all())


def mostly_rises(values: Floats) -> bool:
    """Like a running total, a few slips allowed."""
    steps = np.diff(values)
    return steps.size >= 7 and (steps < 0).mean() <= 0.15 and bool((steps > 0).mean() >= 0.5)


def numbers_rows(values: Floats) -> bool:
    """1, 2, 3 ..., or from 0, a few slips allowed."""
    if values.size < 2:
        return np.array_equal(values, [1])
    return values[0] in (0, 1) and bool((np.diff(values) == 1).mean() >= 0.75)


def are_whole(values: Floats) -> bool:
    return bool((values == np.round(values)).all())


def accumulates(totals: Floats, parts: Floats) -> bool:
    """Whether the first is the running total of the second in most rows."""
    if totals.size != parts.size or totals.size < 3 or np.array_equal(totals, parts):
        return False
    return bool(np.isclose(np.diff(totals, prepend=0), parts, rtol=0.01).mean() >= 0.75)


def either_accumulates(one: Floats, other: Floats) -> bool:
    return accumulates(one, other) or accumulates(other, one)


def differences(totals: Floats) -> Floats:
    """Without the rounding error of subtraction: 2.278 - 2.2 is 0.078."""
    steps = np.diff(totals, prepend=0.0)
    places = decimal_places(totals)
    return steps if places is None else np.round(steps, places)


def decimal_places(values: Floats) -> int | None:
    return next((n for n in range(10) if np.array_equal(np.round(values, n), values)), None)
