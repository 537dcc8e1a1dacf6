"""The time of day in a timestamp, with its half of the day and its zone."""

import re
import unicodedata
from datetime import timedelta
from functools import lru_cache

from analysis.io.values.date_words import AFTERNOON, MORNING

ZONE_HOURS = {"utc": 0, "gmt": 0, "z": 0, "bst": 1, "cet": 1, "cest": 2, "edt": -4, "est": -5}
ZONE_HOURS |= {"cdt": -5, "cst": -6, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8}
_HALF = rf"(?:{MORNING}|{AFTERNOON})\.?"
# An unknown word after the clock may mean the afternoon, so only capitals pass for a zone.
TIME_OF_DAY = re.compile(
    rf"(?:^|,? (?:at )?|T|(?<=[日일)]))(?:({_HALF}) ?)?(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?"
    rf"(?: ?({_HALF}|[ap])(?!\w))?"
    rf"(?: ?(uhr|uur|hr?s?|{'|'.join(ZONE_HOURS)}|(?-i:[A-Z]{{2,5}}))\b)?"
    r"(?: ?([+-]\d\d?):?(\d\d)?)?",
    re.IGNORECASE,
)
HALF_OF_DAY = re.compile(_HALF, re.IGNORECASE)
_IS_AFTERNOON = re.compile(rf"(?:{AFTERNOON}|p)\.?", re.IGNORECASE)


def day_and_time(text: str) -> tuple[str, timedelta | None]:
    """The text without its time, and the time in UTC, or None if that is impossible."""
    if not text.isascii():
        text = " ".join(unicodedata.normalize("NFKC", text).split())
    day, _, rest = text.partition(" ")
    if (time := time_of_day(rest)) is not None:
        return day.removesuffix(","), time
    if ":" in text and (clock := TIME_OF_DAY.search(text)):
        return (text[: clock.start()] + text[clock.end() :]).strip(), time_of_day(clock[0])
    return text, timedelta()


@lru_cache(maxsize=4096)
def time_of_day(text: str) -> timedelta | None:
    if not (clock := TIME_OF_DAY.fullmatch(text)):
        return None
    before, hour, minute, second, after, zone, zone_hours, zone_minutes = clock.groups()
    hours, half = float(hour), before or after
    is_afternoon = bool(half and _IS_AFTERNOON.fullmatch(half))
    if hours > (12 if half and not is_afternoon else 24) or int(minute) > 59:
        return None
    if half:
        hours = hours % 12 + 12 * is_afternoon
    if zone_hours:
        hours -= int(zone_hours) + int(zone_hours[0] + (zone_minutes or "0")) / 60
    elif zone:
        hours -= ZONE_HOURS.get(zone.lower(), 0)
    seconds = float(second.replace(",", ".")) if second else 0.0
    return timedelta(0, hours * 3600 + int(minute) * 60 + seconds)
