"""Dates and timestamps in the spellings that trackers and spreadsheets write."""

import re
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache

from analysis.io.options import DateOrder
from analysis.io.values.clock import day_and_time
from analysis.io.values.date_words import month_named, weekdays
from analysis.io.values.words import folded

ISO = re.compile(r"\d{4}-\d\d-\d\d")
THREE_NUMBERS = re.compile(
    r"(?:[^\W\d]{2,10}\.?,? )?(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?"
    r"(?: ?\(\D+\)| ?[r\u0433]\.?)?"
)
"""Perhaps with a weekday, or the Polish or Russian letter for "year"."""
YEAR_AND_MONTH = re.compile(r"((?:19[5-9]|20\d)\d)(?:-|/|M)(\d\d?)")
MONTH_AND_YEAR = re.compile(r"(\d\d?)[-/]((?:19|20)\d\d)")
NUMBERED_MONTH = re.compile(r"(?<!\d)(\d\d?) ?[月월]|\bth(?:g|ang)\.? ?(\d\d?)")
TWO_CELLS = re.compile(r"[;|\t:=#]|\d,\d|  |[-/]\d+,? \d|[^\W\d]\W+\d{4},? \d+$")
"""Such as "Mar 2025;9" or "Mar-25 12", which are a month and a count."""
YEAR_SIGN = re.compile(r"\d ?[年년]")
FILLERS = re.compile(
    r"(?<=\d) ?(?:[年년日일号]|(?:st|nd|rd|th|er|r|\u0433|\u0440|года)\b)"
    r"|\b(?:de|del|d|of|the|le|den|ngay|nam|gada|m)\b|\(\D+\)|\b\u05d1"
)
RESPELLINGS = (
    (re.compile(r"^((?:19|20)\d\d)(\d\d)(\d\d)(?=[T ]\d\d:?\d\d)"), r"\1-\2-\3"),
    (re.compile(r"(?<=[+-]\d{4}) \(\D+\)$"), ""),
    (re.compile(r"(?<=\d{4}):(?=\d\d:\d\d:)|(?<=^\d{4}-\d\d-\d\d)-(?=\d\d\.)"), " "),
    (re.compile(r"(?<=\d) (\d\d)\.(\d\d)\.(\d\d\.\d+)"), r" \1:\2:\3"),
    (
        re.compile(r"(?<=[\d.,]) (?:-|à|às|a las?|um|om|alle|klo?\.?|o|\u0432)(?= \d\d?[:.h ]|$)"),
        "",
    ),
    (re.compile(r"^(\d+([-/.])\w+\.?\2\d+),?[ _](\d\d?)-(\d\d)-(\d\d)$"), r"\1 \3:\4:\5"),
    (re.compile(r"(?<=\d\d)([., ]? |_)(\d\d?)\.(\d\d)\.(\d\d)(?=$| \D+$)"), r" \2:\3:\4"),
    (re.compile(r"(?<=\d\d)([.,]? \d\d?)\.(\d\d)(?=$| \D+$)"), r"\1:\2"),
    (
        re.compile(r"(\d)(?: ?h ?|[時时点시] ?)(\d\d)(?: min|[分분])? ?(\d\d)(?: s\b|[秒초])"),
        r"\1:\2:\3",
    ),
    (re.compile(r"(\d)(?: ?h ?|[時时点시] ?)(\d\d)(?: min|[分분])?"), r"\1:\2"),
    (re.compile("\u060c"), ","),
)
"""Towards the usual spelling: 20250314T1800, and times such as 18h00 or 18.00."""
ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
ROMAN_MONTH = re.compile(r"(\d\d?)[-/.] ?([IVX]{1,4})[-/.] ?(?=\d\d)")
SPREADSHEET_EPOCH = datetime(1899, 12, 30)
LONGEST_DATE = 70


def parse_moment(cell: object, order: DateOrder, language: str = "") -> datetime | None:
    """Moments with a time zone are given in UTC."""
    try:
        if isinstance(cell, str):
            return _from_text(cell, order, language) if 5 <= len(cell) <= LONGEST_DATE else None
        if isinstance(cell, date):
            return cell if isinstance(cell, datetime) else datetime(cell.year, cell.month, cell.day)
    except (ValueError, OverflowError):
        pass
    return None


def is_date(cell: object) -> bool:
    return bool(parse_moment(cell, "dmy") or parse_moment(cell, "mdy") or parse_moment(cell, "ymd"))


def moment_of_number(number: float) -> datetime | None:
    """A spreadsheet's serial number, yyyymmdd[hhmmss], or Unix time in s, ms or µs."""
    if 20_000 <= number < 80_000:
        return SPREADSHEET_EPOCH + timedelta(seconds=round(number * 86_400))
    if 1900_01_01 <= number < 2200_00_00:
        return parse_moment(
            f"{number // 10_000:.0f}-{number // 100 % 100:02.0f}-{number % 100:02.0f}", "ymd"
        )
    if 1900e10 <= number < 2200e10:
        return parse_moment(f"{number // 1e6:.0f}T{number % 1e6:06.0f}", "ymd")
    for scale in (1, 1e3, 1e6):
        if 3e8 <= number / scale < 5e9:
            return datetime(1970, 1, 1) + timedelta(seconds=number / scale)
    return None


def full_year(digits: str) -> int:
    year = int(digits)
    return year + (0 if len(digits) > 2 else 2000 if year < 69 else 1900)


@lru_cache(maxsize=64)
def respelled(text: str) -> str:
    if (roman := ROMAN_MONTH.match(text)) and roman[2] in ROMAN:
        text = f"{roman[1]}.{ROMAN.index(roman[2]) + 1}.{text[roman.end() :]}"
    for pattern, usual in RESPELLINGS:
        text = pattern.sub(usual, text)
    return text


def month_and_numbers(text: str, language: str = "") -> tuple[int | None, list[str]]:
    """The month is None unless it is named, and the other words all belong in a date."""
    text, month = folded(text), None
    if TWO_CELLS.search(text):
        return None, []
    if numbered := NUMBERED_MONTH.search(text):
        text, month = text.replace(numbered[0], " ", 1), int(numbered[1] or numbered[2])
    words = re.findall(r"[^\W\d_]+", FILLERS.sub(" ", text))
    # A weekday comes first, and may look like a month: "mar" is Tuesday in French.
    for word in reversed(words):
        if month is None and (month := month_named(word, language)):
            continue
        if word not in weekdays():
            return None, []
    return month, re.findall(r"[0-9]+", text)


def _from_text(text: str, order: DateOrder, language: str) -> datetime | None:
    if ISO.match(text):
        try:
            moment = datetime.fromisoformat(text)
            return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
        except ValueError:
            pass
    written_day, time = day_and_time(text)
    if day := _day(written_day, order, language):
        return None if time is None else day + time
    usual = respelled(text)
    return None if usual == text else _from_text(usual, order, language)


@lru_cache(maxsize=65_536)
def _day(text: str, order: DateOrder, language: str) -> datetime | None:
    if match := THREE_NUMBERS.fullmatch(text):
        parts = dict(zip("ymd" if len(match[1]) > 2 else order, match.group(1, 3, 4), strict=True))
        if len(parts["y"]) not in (2, 4):
            return None
        return datetime(full_year(parts["y"]), int(parts["m"]), int(parts["d"]))
    if match := YEAR_AND_MONTH.fullmatch(text):
        return datetime(int(match[1]), int(match[2]), 1)
    if match := MONTH_AND_YEAR.fullmatch(text):
        return datetime(int(match[2]), int(match[1]), 1)
    month, numbers = month_and_numbers(text, language)
    if not month or not 1 <= len(numbers) <= 2:
        return None
    says_year = len(numbers[0]) == 4 or YEAR_SIGN.search(text)
    if len(numbers) == 1:
        return datetime(full_year(numbers[0]), month, 1) if says_year else None
    is_year_first = says_year or int(numbers[0]) > 31 or (order == "ymd" and len(numbers[1]) < 4)
    year, day = numbers if is_year_first else numbers[::-1]
    return datetime(full_year(year), month, int(day)) if len(year) in (2, 4) else None
