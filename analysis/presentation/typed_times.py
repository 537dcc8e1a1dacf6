"""Times within a record, as a user types them and reads them back: numbers, or dates."""

import re
from collections.abc import Iterable
from datetime import datetime

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.presentation.dates import Calendar


def typed_times(text: str, record: FailureRecord) -> tuple[float, ...]:
    """Those of a list with commas, in rising order. Each must lie inside the record."""
    entries = filter(None, (each.strip() for each in re.split("[,;]", text)))
    return tuple(sorted({_time(entry, record) for entry in entries}))


def times_text(times: Iterable[float], record: FailureRecord) -> str:
    """What `typed_times` reads back. Dates are to the second."""
    calendar = Calendar.of(record)
    if calendar is None:
        return ", ".join(f"{time:.12g}" for time in times)
    moments = (moment for time in times if (moment := calendar.moment(time)))
    return ", ".join(f"{each:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00") for each in moments)


def _time(entry: str, record: FailureRecord) -> float:
    calendar = Calendar.of(record)
    try:
        dated = calendar and re.match(r"\d{4}-", entry)
        time = calendar.time(datetime.fromisoformat(entry)) if calendar and dated else float(entry)
    except ValueError:
        time = None
    if time is None or not 0 < time < record.duration:
        first, last = (times_text([each], record) for each in (0.0, record.duration))
        kind = "date" if calendar else "time"
        raise InputError(f'"{entry}" is not a {kind} between {first} and {last}. Give one that is.')
    return time
