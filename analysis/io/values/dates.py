"""Dates and timestamps in the spellings that trackers and spreadsheets write."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import cast

from analysis.io.options import DateOrder
from analysis.io.questions import Choice, Question, quoted

MONTH_NAMES = (
    "jan january januar jän janvier janv enero ene janeiro gennaio gen",
    "feb february februar février févr fév febrero fevereiro fev febbraio",
    "mar march märz mär mrz mars marzo março",
    "apr april avril avr abril abr aprile",
    "may mai mayo maio maggio mag",
    "jun june juni juin junio junho giugno giu",
    "jul july juli juillet juil julio julho luglio lug",
    "aug august août agosto ago",
    "sep sept september septembre septiembre setembro set settembre",
    "oct october oktober okt octobre octubre outubro out ottobre ott",
    "nov november novembre noviembre novembro",
    "dec december dezember dez décembre déc diciembre dic dezembro dicembre",
)
MONTHS = {name: month for month, names in enumerate(MONTH_NAMES, 1) for name in names.split()}
ZONE_HOURS = {"utc": 0, "gmt": 0, "z": 0, "bst": 1, "cet": 1, "cest": 2, "edt": -4, "est": -5}
ZONE_HOURS |= {"cdt": -5, "cst": -6, "mdt": -6, "mst": -7, "pdt": -7, "pst": -8}
ISO = re.compile(r"\d{4}-\d\d-\d\d")
TIME_OF_DAY = re.compile(
    r"(?:^|,? (?:at )?|T)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?: ?([ap])\.?m\b\.?)?"
    r"(?: ?(?!uhr)([a-z]{1,4})\b| uhr)?(?: ?([+-]\d\d):?(\d\d)?)?",
    re.IGNORECASE,
)
THREE_NUMBERS = re.compile(r"(?:[a-z]{2,9},? )?(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?", re.I)
YEAR_FIRST = re.compile(r"(\d{4})(?:-(\d\d)|年(\d\d?)月(?:(\d\d?)日)?)")
MONTH_AND_YEAR = re.compile(r"(\d\d?)/((?:19|20)\d\d)")
RESPELLINGS = (
    (re.compile(r"^((?:19|20)\d\d)(\d\d)(\d\d)(?=[T ]\d\d:?\d\d)"), r"\1-\2-\3"),
    (re.compile(r"(?<=\d\d) (?:-|à|um)(?= \d\d?[:.h]\d\d|$)"), ""),
    (re.compile(r"^(\d+([-/.])\d+\2\d+,? \d\d?)[.h](\d\d)$"), r"\1:\3"),
    (re.compile(r"^(\d+([-/.])\d+\2\d+),?[ _](\d\d?)[-.](\d\d)[-.](\d\d)$"), r"\1 \3:\4:\5"),
)
"""Towards the usual spelling: 20250314T1800, and times such as 18h00 or 18.00."""
SPREADSHEET_EPOCH = datetime(1899, 12, 30)
ORDER_NAMES = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
LONGEST_DATE = 50


def parse_moment(cell: object, order: DateOrder) -> datetime | None:
    """Moments with a time zone are given in UTC."""
    try:
        if isinstance(cell, str):
            return _from_text(cell, order) if 6 <= len(cell) <= LONGEST_DATE else None
        if isinstance(cell, date):
            return cell if isinstance(cell, datetime) else datetime(cell.year, cell.month, cell.day)
    except (ValueError, OverflowError):
        pass
    return None


def is_date(cell: object) -> bool:
    return bool(parse_moment(cell, "dmy") or parse_moment(cell, "mdy") or parse_moment(cell, "ymd"))


def moment_of_number(number: float) -> datetime | None:
    """A spreadsheet's serial number, yyyymmdd, or Unix time in seconds or milliseconds."""
    if 20_000 <= number < 80_000:
        return SPREADSHEET_EPOCH + timedelta(seconds=round(number * 86_400))
    if 1900_01_01 <= number < 2200_00_00:
        return parse_moment(
            f"{number // 10_000:.0f}-{number // 100 % 100:02.0f}-{number % 100:02.0f}", "ymd"
        )
    for scale in (1, 1000):
        if 3e8 <= number / scale < 5e9:
            return datetime(1970, 1, 1) + timedelta(seconds=number / scale)
    return None


def order_of(cells: Sequence[object], heading: str) -> DateOrder:
    """The order of day, month and year that the dates allow. Asks if they allow several."""
    texts = (cell for cell in cells if isinstance(cell, str) and not ISO.match(cell))
    days = dict.fromkeys(_day_and_time(text)[0] for text in texts if len(text) <= LONGEST_DATE)
    days = dict.fromkeys(_day_and_time(_respelled(day))[0] for day in days)
    numeric = [day for day in days if THREE_NUMBERS.fullmatch(day)]
    orders: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
    readings = {order: [parse_moment(day, order) for day in numeric] for order in orders}
    fewest = min(moments.count(None) for moments in readings.values())
    possible = [order for order in orders if readings[order].count(None) == fewest]
    if "dmy" in possible and all("." in day for day in numeric):
        return "dmy"
    spans = {order: _span(readings[order]) for order in possible}
    # Any 15/04/25 can be read year first, so that is offered only where it is more compact.
    if possible[1:] and "ymd" in possible and spans["ymd"] >= spans[possible[0]]:
        possible.remove("ymd")
    for row, day in enumerate(numeric):
        meanings = {order: moment for order in possible if (moment := readings[order][row])}
        if len(set(meanings.values())) > 1:
            spelled = {order: f"{when.day} {when:%B %Y}" for order, when in meanings.items()}
            raise Question(
                f"The dates in {quoted(heading)} are ambiguous: {day} could be "
                f"{' or '.join(spelled.values())}.",
                f"Say which with {' or '.join(f'--date-order {order}' for order in spelled)}.",
                (
                    Choice(f"{ORDER_NAMES[order]}: {text}", {"date_order": order})
                    for order, text in spelled.items()
                ),
            )
    return possible[0]


def _span(moments: list[datetime | None]) -> timedelta:
    known = [moment for moment in moments if moment]
    return max(known) - min(known) if known else timedelta()


def _from_text(text: str, order: DateOrder) -> datetime | None:
    if ISO.match(text):
        try:
            moment = datetime.fromisoformat(text)
            return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
        except ValueError:
            pass
    written_day, time = _day_and_time(text)
    if day := _day(written_day, order):
        return None if time is None else day + time
    usual = _respelled(text)
    return None if usual == text else _from_text(usual, order)


def _respelled(text: str) -> str:
    for pattern, usual in RESPELLINGS:
        text = pattern.sub(usual, text)
    return text


def _day_and_time(text: str) -> tuple[str, timedelta | None]:
    """The time is None if it is impossible."""
    if not text.isascii():
        text = " ".join(text.split())
    day, _, rest = text.partition(" ")
    if (time := _time_of_day(rest)) is not None:
        return day.removesuffix(","), time
    if clock := TIME_OF_DAY.search(text):
        return (text[: clock.start()] + text[clock.end() :]).strip(), _time_of_day(clock[0])
    return text, timedelta()


@lru_cache(maxsize=4096)
def _time_of_day(text: str) -> timedelta | None:
    if not (clock := TIME_OF_DAY.fullmatch(text)):
        return None
    hour, minute, second, half, zone, zone_hours, zone_minutes = clock.groups()
    if int(hour) > (12 if half else 24) or int(minute) > 59:
        return None
    hours = float(int(hour) % 12 + 12 * (half in "pP") if half else hour)
    if zone_hours:
        hours -= int(zone_hours) + int(zone_hours[0] + (zone_minutes or "0")) / 60
    elif zone:
        hours -= ZONE_HOURS.get(zone.lower(), 0)
    seconds = float(second.replace(",", ".")) if second else 0.0
    return timedelta(0, hours * 3600 + int(minute) * 60 + seconds)


@lru_cache(maxsize=65_536)
def _day(text: str, order: DateOrder) -> datetime | None:
    if match := THREE_NUMBERS.fullmatch(text):
        parts = dict(zip("ymd" if len(match[1]) > 2 else order, match.group(1, 3, 4), strict=True))
        if len(parts["y"]) not in (2, 4):
            return None
        year = int(parts["y"])
        year += 0 if year > 99 else 2000 if year < 69 else 1900
        return datetime(year, int(parts["m"]), int(parts["d"]))
    if match := YEAR_FIRST.fullmatch(text):
        if not 1950 <= int(match[1]) < 2100:
            return None
        return datetime(int(match[1]), int(match[2] or match[3]), int(match[4] or 1))
    if match := MONTH_AND_YEAR.fullmatch(text):
        return datetime(int(match[2]), int(match[1]), 1)
    return _day_with_month_name(text)


def _day_with_month_name(text: str) -> datetime | None:
    names = [word for word in re.findall(r"[^\W\d]+", text) if word.casefold() in MONTHS]
    numbers = re.findall(r"\d+", text)
    has_year = sorted(map(len, numbers)) in ([4], [1, 2], [2, 2], [1, 4], [2, 4])
    if len(names) != 1 or not has_year:
        return None
    from dateutil.parser import parse

    english = MONTH_NAMES[MONTHS[names[0].casefold()] - 1][:3]
    text = re.sub(r"\.|\bde\b", " ", text.replace(names[0], english))
    return cast(datetime, parse(text, default=datetime(2000, 1, 1), ignoretz=True))
