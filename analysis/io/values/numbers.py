"""Numbers as they are typed: either decimal mark, grouped thousands, a unit, or h:mm:ss."""

import math
import re
import unicodedata
from typing import NamedTuple

from analysis.data.record import SECONDS_IN
from analysis.io.values.units import unit_named

SECONDS = {"milliseconds": 0.001, **SECONDS_IN}
MISSING = frozenset(
    ["", "-", "--", "---", "\u2013", "\u2014", "na", "n/a", "#n/a", "nan", "nat", "none", "null"]
)
PLAIN = re.compile(r"\d+(?:([.,])(?:\d\d?|\d{4,}))?", re.ASCII)
"""Most numbers: their mark cannot group thousands."""
LONGEST_NUMBER = 64


def _number_pattern(mark: str, separator: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{separator} '\u2019]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(
        rf"[+-]?(?:(?:{grouped}|\d+)(?:{mark}\d*)?|{mark}\d+)(?:[eEdD][+-]?\d+)?", re.ASCII
    )


WITH_POINT = _number_pattern(r"\.", ",")
WITH_COMMA = _number_pattern(",", ".")
POINT_TO_PLAIN = str.maketrans("dD", "ee", ", '\u2019")
COMMA_TO_PLAIN = str.maketrans("dD,", "ee.", ". '\u2019")
WITH_WORD = re.compile(r"(.*[\d.]) ?([^\W\d]+)\.?")
CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.ASCII)
DAYS_AND_CLOCK = re.compile(r"(\d+)(?: ?d(?:ays?)?,? |\.(?=\d\d:\d\d:)|:(?=\d\d:\d\d:))(\d\d?:.*)")
"""As Python, pandas and .NET write a duration of more than a day."""
ISO_DURATION = re.compile(r"P(?:(\d+)D)?T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
DURATION_PART = re.compile(r"([0-9]+) ?([^\W\d]+),? ?")
COUNTED_THINGS = re.compile(r"(?:failure|fault|defect|bug|error)s?|[件个건]", re.IGNORECASE)
CALENDAR_SIGNS = ("年", "月", "년", "월")
"""3月 is March, and not three months."""


class Quantity(NamedTuple):
    """A cell's value if the decimal mark is a point, and if it is a comma; NaN where impossible."""

    with_point: float
    with_comma: float
    unit: str | None = None

    @property
    def value(self) -> float:
        """With a decimal point, where that makes sense."""
        return self.with_comma if math.isnan(self.with_point) else self.with_point


def is_missing(cell: object) -> bool:
    return isinstance(cell, str) and len(cell) < 5 and cell.casefold() in MISSING


def parse_number(text: str) -> float | None:
    """A bare number. Where both marks make sense, as in 1,234, the decimal mark is the point."""
    quantity = _bare(_normal(text))
    return quantity.value if quantity else None


def parse_quantity(text: str) -> Quantity | None:
    if len(text) > LONGEST_NUMBER:
        return None
    text = _normal(text)
    if bare := _bare(text):
        return bare
    if (match := WITH_WORD.fullmatch(text)) and (bare := _bare(match[1])):
        unit = unit_named(match[2]) if match[2] not in CALENDAR_SIGNS else None
        return bare._replace(unit=unit) if unit or COUNTED_THINGS.fullmatch(match[2]) else None
    if match := CLOCK.fullmatch(text):
        value = _hours(*match.groups())
        return Quantity(value, value, "hours" if match[3] else None)
    hours = _long_duration(text)
    return None if hours is None else Quantity(hours, hours, "hours")


def _normal(text: str) -> str:
    if not text.isascii():
        # Folding 10³ or 1½ would give other digits, and so another number.
        if any(unicodedata.category(letter) == "No" for letter in text):
            return text
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    return text.strip()


def _bare(text: str) -> Quantity | None:
    if (plain := PLAIN.fullmatch(text)) and len(text) <= LONGEST_NUMBER:
        value, mark = float(text.replace(",", ".")), plain[1]
        return Quantity(math.nan if mark == "," else value, math.nan if mark == "." else value)
    point = float(text.translate(POINT_TO_PLAIN)) if WITH_POINT.fullmatch(text) else math.nan
    comma = math.nan
    if text.count(",") < 2 and WITH_COMMA.fullmatch(text):
        comma = float(text.translate(COMMA_TO_PLAIN))
    return Quantity(point, comma) if math.isfinite(point) or math.isfinite(comma) else None


def _hours(hours: str | None, minutes: str | None, seconds: str | None) -> float:
    return int(hours or 0) + int(minutes or 0) / 60 + float(seconds or 0) / 3600


def _long_duration(text: str) -> float | None:
    """In hours, such as "1 day, 6:00:00", "PT30H" or "2h 30m"."""
    if (days := DAYS_AND_CLOCK.fullmatch(text)) and (clock := CLOCK.fullmatch(days[2])):
        return 24 * int(days[1]) + _hours(*clock.groups())
    if iso := ISO_DURATION.fullmatch(text):
        return 24 * int(iso[1] or 0) + _hours(*iso.group(2, 3, 4))
    parts = [(int(number), unit_named(word)) for number, word in DURATION_PART.findall(text)]
    known = [number * SECONDS[unit] for number, unit in parts if unit and unit != "months"]
    if len(parts) < 2 or len(known) < len(parts) or DURATION_PART.sub("", text):
        return None
    return sum(known) / SECONDS["hours"]
