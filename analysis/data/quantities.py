"""What a script passes as times or counts, as plain numbers.

Asked for floats, NumPy takes a duration or a date for its nanoseconds, and True for 1.
"""

from collections.abc import Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from numbers import Complex, Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.arrays import Floats, floats
from analysis.errors import InputError

Times = ArrayLike | timedelta | Sequence[timedelta]

SECONDS_IN = {
    "seconds": 1.0,
    "minutes": 60.0,
    "hours": 3600.0,
    "days": 86_400.0,
    "weeks": 604_800.0,
    "months": 2_629_800.0,
    "years": 31_557_600.0,
}
UNIT_SPELLINGS = {
    "milliseconds": "ms msec msecs millisecond milliseconds",
    "seconds": "s sec secs second seconds",
    "minutes": "m min mins minute minutes",
    "hours": "h hr hrs hour hours",
    "days": "d day days daily",
    "weeks": "w wk wks week weeks weekly",
    "months": "month months monthly",
    "years": "yr yrs year years yearly",
}
WORKING = "working "
"""Begins the name of a unit that leaves out some days of the week."""
DURATION_UNIT = "days"
"""What durations become where no unit is given."""

_DURATIONS = (timedelta, np.timedelta64)
_CALENDAR_UNITS = {"M": "months", "Y": "years"}
_CAUSES: tuple[tuple[type | tuple[type, ...], str], ...] = (
    (_DURATIONS, "a duration. Only times can be durations, and then all of them must be."),
    ((bool, np.bool_), "true or false. Give numbers."),
    (
        (date, time, np.datetime64),
        "a date or a time of day. Give the differences between them, or read a table of dates "
        "with FailureRecord.from_frame.",
    ),
    ((str, bytes), "text. Convert it to numbers, or read it with FailureRecord.from_frame."),
    (Complex, "a complex number. Give real numbers."),
    (object, "not a number. Give a list, an array or a Series of numbers."),
)


def are_durations(values: object) -> bool:
    array = _as_array(values)
    if array.dtype != object:
        return array.dtype.kind == "m"
    given = [each for each in array.flat if not _is_missing(each)]
    return bool(given) and all(isinstance(each, _DURATIONS) for each in given)


def plain_numbers(values: object, what: str) -> Floats:
    """A missing value becomes NaN. Anything else that is not a real number is refused."""
    array = _as_array(values)
    if array.dtype.kind in "iuf":
        return floats(array)
    numbers = []
    for point, value in enumerate(array.flat, 1):
        if _is_missing(value):
            numbers.append(np.nan)
        elif _is_number(value):
            numbers.append(float(value))
        else:
            cause = next(cause for kind, cause in _CAUSES if isinstance(value, kind))
            subject = f"Point {point}: the" if array.ndim else "The"
            raise InputError(f"{subject} {what} is '{str(value)[:40]}', which is {cause}")
    return floats(numbers).reshape(array.shape)


def plain_times(values: object, unit: str | None, what: str = "time") -> Floats:
    """As `plain_numbers`, but durations are converted to the unit."""
    array = _as_array(values)
    if not are_durations(array):
        return plain_numbers(array, what)
    unit_seconds = SECONDS_IN.get(f"{unit}".casefold().removesuffix("s") + "s")
    if unit_seconds is None:
        raise InputError(
            f"The {what} is a duration, and the data's unit is {unit or 'not given'}. Give a plain "
            f"number, or one of these as the unit: {', '.join(SECONDS_IN)}."
        )
    if array.dtype != object:
        return _seconds(array, what) / unit_seconds
    return floats([_seconds(each, what) for each in array.flat]).reshape(array.shape) / unit_seconds


def _as_array(values: object) -> NDArray[np.generic]:
    """Only an array's own type is trusted: among numbers in a list, True would turn into 1."""
    if isinstance(values, np.ma.MaskedArray):
        values = [None if each is np.ma.masked else each for each in values]
    if hasattr(values, "__array__"):
        return np.asarray(values)
    return np.array(values, dtype=object)


def _is_number(value: object) -> bool:
    """Text may spell one, as the cells from `csv.reader` do."""
    if not isinstance(value, str):
        return isinstance(value, Real | Decimal) and not isinstance(value, (bool, *_DURATIONS))
    try:
        float(value)
    except ValueError:
        return False
    return True


def _is_missing(value: object) -> bool:
    # Known by name, so that pandas need not be loaded.
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, float | np.timedelta64) and bool(np.isnan(value))


def _seconds(duration: object, what: str) -> Floats:
    if _is_missing(duration):
        return floats(np.nan)
    if isinstance(duration, timedelta):
        return floats(duration / timedelta(seconds=1))
    array = np.asarray(duration)
    code, multiple = np.datetime_data(array.dtype)
    if code == "generic":
        raise InputError(f"The {what} is a NumPy duration with no unit. Give it one, such as 'D'.")
    if code in _CALENDAR_UNITS:
        steps = np.where(np.isnat(array), np.nan, floats(array))
        return steps * multiple * SECONDS_IN[_CALENDAR_UNITS[code]]
    return floats(array / np.timedelta64(1, "s"))
