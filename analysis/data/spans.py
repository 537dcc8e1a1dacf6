"""Lengths of time and deadlines as users type them, on a record's clock.

A typed day or week is the calendar's, so that neither days off nor another unit changes its
meaning. With weekends off, "1 week" and "7 days" are both five working days.
"""

import math
import re
from datetime import date, datetime, time, timedelta

from analysis.data.quantities import SECONDS_IN, UNIT_SPELLINGS, WORKING
from analysis.data.record import FailureRecord
from analysis.errors import InputError

_SPAN = re.compile(r"([+-]?(?:\d{1,3}(?:,\d{3})+|\d+)?\.?\d*(?:e[+-]?\d+)?) *(\D*)", re.IGNORECASE)
_DATE = re.compile(r"\s*\d{4}-\d\d?-")
# "m" could be minutes or months.
_UNITS = {w: unit for unit in SECONDS_IN for w in UNIT_SPELLINGS[unit].split() if w != "m"}


def span_parts(text: str) -> tuple[float, str]:
    """The number and the unit's name, which is empty for a plain number. "week" is 1 week."""
    match = _SPAN.fullmatch(text.strip())
    try:
        number = float(match[1].replace(",", "") or "1") if match and match[0] else math.nan
    except ValueError:
        number = math.nan
    if match is None or not 0 <= number < math.inf:
        raise InputError(
            f"\u201c{text.strip():.40}\u201d is not a length of time. Write a number, zero or "
            "more, with or without a unit, such as 14 or 2 weeks."
        )
    return number, _UNITS.get(match[2].casefold(), match[2])


def span_in(record: FailureRecord, text: str) -> float:
    """A typed length, such as "2 weeks", "14d" or "5000", in the record's unit."""
    number, unit = span_parts(text)
    own = record.unit or ""
    if not unit:
        return number * _share(record)
    if unit.casefold().removesuffix("s") == own.casefold().removesuffix("s"):
        if _is_redefined(record):
            raise InputError(
                f"The filters make the data's {own} differ from the calendar's. Give "
                f"\u201c{text.strip():.40}\u201d in another unit, or as a plain number."
            )
        return number
    if unit not in SECONDS_IN or record.unit_seconds is None:
        known = f"are in {own}" if own else "have no stated unit"
        raise InputError(
            f"\u201c{text.strip():.40}\u201d cannot be converted, as the data {known}. Give a "
            "plain number in the data's own unit."
        )
    return number * SECONDS_IN[unit] / record.unit_seconds


def span_text(record: FailureRecord, length: float) -> str:
    """A length in the record's unit, as text that keeps its meaning in any other."""
    unit, seconds = (record.unit or "").removeprefix(WORKING), record.unit_seconds
    if seconds is not None and record.clock is not None:
        if unit not in SECONDS_IN or not math.isclose(seconds * _share(record), SECONDS_IN[unit]):
            unit = "hours" if record.unit == "days" else "days"
        length *= seconds / SECONDS_IN[unit]
    return f"{length:.12g} {unit}".strip()


def is_date(text: str) -> bool:
    return bool(_DATE.match(text))


def typed_moment(text: str, ending: bool = False) -> datetime:
    """A typed ISO date, with or without a time. If `ending`, a bare date includes its day."""
    try:
        if ":" in text:
            return datetime.fromisoformat(text.strip())
        return datetime.combine(date.fromisoformat(text.strip()), time()) + timedelta(days=ending)
    except (ValueError, OverflowError):
        raise InputError(
            f"\u201c{text.strip():.40}\u201d is not a date. Write year, month and day, such as "
            "2026-06-30."
        ) from None


def time_until(record: FailureRecord, text: str) -> float:
    """The time from the data's end to the end of a typed date, or a typed length.

    It is zero for the as-of date itself. A date before that is refused.
    """
    if not is_date(text):
        return _ahead(record, text)
    moment = typed_moment(text, ending=True)
    if record.end is None:
        raise InputError(
            f"These data have no dates, so {text.strip()} cannot be placed. Give a length of time."
        )
    if (until := record.time_at(moment)) is None:
        raise InputError(
            f"A formula has changed the times, so {text.strip()} cannot be placed. Remove that "
            "filter, or give a plain number."
        )
    if moment.replace(tzinfo=None) < record.end.replace(tzinfo=None) - timedelta(seconds=1):
        raise InputError(
            f"{text.strip()} has passed: the data run to {record.as_of}. Choose a later day."
        )
    return max(until - record.duration, 0.0)


def _ahead(record: FailureRecord, text: str) -> float:
    """Calendar time from the data's end, less the days off that fall in it."""
    span, unit = span_in(record, text), span_parts(text)[1]
    by_calendar = unit in SECONDS_IN or (not unit and (record.unit or "").startswith(WORKING))
    if not (by_calendar and record.clock and record.clock.days_off and record.end):
        return span
    try:
        until = record.time_at(record.end + timedelta(seconds=span * record.clock.unit_seconds))
    except (OverflowError, ValueError):
        return span
    return max((until or 0.0) - record.duration, 0.0)


def _share(record: FailureRecord) -> float:
    """Of the unit's calendar length, where its name counts only working time."""
    working = record.clock and (record.unit or "").startswith(WORKING)
    return record.clock.days_off.working_share if record.clock and working else 1.0


def _is_redefined(record: FailureRecord) -> bool:
    """Whether dated data use a calendar unit's name for another length."""
    if record.start is None or record.unit not in SECONDS_IN or record.unit_seconds is None:
        return False
    return not math.isclose(record.unit_seconds, SECONDS_IN[record.unit])
