"""What only a whole column of dates can show: the order of their parts, and their language."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from functools import cache
from itertools import pairwise

from analysis.io.options import DateOrder
from analysis.io.questions import Choice, Question, quoted
from analysis.io.values.clock import TIME_OF_DAY, ZONE_HOURS, day_and_time, time_of_day
from analysis.io.values.date_words import languages_of
from analysis.io.values.dates import (
    ISO,
    LONGEST_DATE,
    THREE_NUMBERS,
    full_year,
    month_and_numbers,
    parse_moment,
    respelled,
)
from analysis.io.values.words import folded
from analysis.wording import listed

ORDER_NAMES = {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}
NAMED_MONTH = re.compile(r"\d\d([-/ ])[^\W\d]+\.?\1\d\d")
FAR_MORE_COMPACT = 10
LONGEST_STEP = 6
SAMPLE = 200
NUMERIC_MONTH = re.compile(r"(0?[1-9]|1[0-2])[-/](\d\d)")


class WrittenDates:
    """A column's cells, cut once into days and times of day, which both repeat often."""

    def __init__(self, cells: Sequence[object]) -> None:
        self.cells = cells
        self._days: list[str] = []
        self._times: list[timedelta | None] = []
        distinct: dict[str, str] = {}
        for cell in cells:
            day, time = "", None
            if isinstance(cell, str) and len(cell) <= LONGEST_DATE:
                day, _, rest = cell.partition(" ")
                if day not in distinct and ISO.match(day):
                    day = ""
                elif (time := time_of_day(rest)) is None and day:
                    day = cell
            self._days.append(distinct.setdefault(day, day))
            self._times.append(time)
        texts = filter(None, distinct)
        days = dict.fromkeys(day_and_time(text)[0].removesuffix(",") for text in texts)
        self.days = list(dict.fromkeys(day_and_time(respelled(day))[0] for day in days))
        """The different dates that leave something to guess, without their times."""

    def parsed(self, rows: Sequence[int], order: DateOrder, language: str) -> list[datetime | None]:
        day_of = cache(lambda text: parse_moment(text, order, language))
        times, days = self._times, self._days
        return [
            midnight + time
            if (time := times[row]) is not None and (midnight := day_of(days[row]))
            else parse_moment(self.cells[row], order, language)
            for row in rows
        ]


def languages_in(days: Sequence[str]) -> list[str]:
    """More than one where they give different months, as Polish and Croatian do for "lis"."""
    words = {word for day in days for word in re.findall(r"[^\W\d_]{3,}", folded(day))[-1:]}
    return languages_of(words)


def order_of(days: Sequence[str], heading: str) -> DateOrder:
    """The order of day, month and year that the dates allow. Asks if they allow several."""
    numeric = [day for day in days if THREE_NUMBERS.fullmatch(day)]
    is_named = not numeric
    numeric = numeric or [day for day in days if NAMED_MONTH.fullmatch(day)]
    orders: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
    readings = {order: [parse_moment(day, order) for day in numeric] for order in orders}
    fewest = min(moments.count(None) for moments in readings.values())
    possible = [order for order in orders if readings[order].count(None) == fewest]
    spans = {order: _span(readings[order]) for order in possible}
    # Any 15/04/25 can be read year first, so that is offered only where it is more compact.
    is_usual = is_named or all("." in day and ". " not in day for day in numeric)
    margin = FAR_MORE_COMPACT if is_usual else 1
    if possible[1:] and "ymd" in possible and margin * spans["ymd"] >= spans[possible[0]]:
        possible.remove("ymd")
    if {"dmy", "mdy"} <= {*possible} and (is_named or all("." in day for day in numeric)):
        possible.remove("mdy")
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


def doubts_about(cells: Sequence[object]) -> Iterator[str]:
    if _may_be_swapped(cells):
        yield (
            "the dates after the 12th of a month are text and the others are not. The spreadsheet "
            "has probably swapped the day and the month of those others. Open the original export."
        )
    clocks = [TIME_OF_DAY.search(cell) for cell in cells[:SAMPLE] if isinstance(cell, str)]
    marks = {each[6] for each in clocks if each and each[6] and each[6].lower() not in ZONE_HOURS}
    if len(marks) > 1 and all(int(each[2]) <= 12 for each in clocks if each):
        yield (
            f"{listed(map(quoted, sorted(marks)))} were passed over. If they mean morning and "
            "afternoon, export the dates again in English."
        )


def _may_be_swapped(cells: Sequence[object]) -> bool:
    """A spreadsheet that expects the other order swaps 03/04, and leaves 25/04 as text."""
    days = [cell.day for cell in cells if isinstance(cell, date)]
    if not days or max(days) > 12:
        return False
    texts = [THREE_NUMBERS.fullmatch(day) for day in WrittenDates(cells).days]
    return bool(texts) and all(each and 12 < max(int(each[1]), int(each[3])) < 32 for each in texts)


def short_months(
    cells: Sequence[object], says_month: bool, language: str
) -> dict[object, datetime]:
    """Cells such as Mar-25, if as months they lie close together. It is also the 25th of March."""
    months: dict[object, datetime] = {}
    for cell in (cell for cell in cells if cell not in months and cell != ""):
        if says_month and (dotted := _dotted_month(cell)):
            months[cell] = dotted
            continue
        if not isinstance(cell, str) or len(cell) > 20:
            return {}
        month, numbers = month_and_numbers(cell, language)
        if numeric := NUMERIC_MONTH.fullmatch(cell):
            month, numbers = int(numeric[1]), [numeric[2]]
        if not month or month > 12 or list(map(len, numbers)) != [2]:
            return {}
        months[cell] = datetime(full_year(numbers[0]), month, 1)
    counted = [12 * each.year + each.month for each in months.values()]
    steps = [after - before for before, after in pairwise(sorted(set(counted)))]
    if not steps or max(steps) > LONGEST_STEP:
        return {}
    # 15-Nov, 15-Dec, 15-Jan are days, and so may 3/10, 4/10, 5/10 be.
    in_order = counted in (sorted(counted), sorted(counted, reverse=True))
    is_named = not any(NUMERIC_MONTH.fullmatch(str(cell)) for cell in months)
    has_new_year = len({each.year for each in months.values()}) > 1
    return months if says_month or has_new_year or (in_order and is_named) else {}


def _dotted_month(cell: object) -> datetime | None:
    """2025.03 or 03.2025, which a workbook holds as a number."""
    text = f"{cell:.{2 if cell > 13 else 4}f}" if isinstance(cell, float) else str(cell)
    parts = sorted(map(int, text.split("."))) if re.fullmatch(r"\d{1,4}\.\d{2,4}", text) else (0, 0)
    return datetime(parts[1], parts[0], 1) if 0 < parts[0] < 13 and 1950 < parts[1] < 2100 else None


def _span(moments: list[datetime | None]) -> timedelta:
    known = [moment for moment in moments if moment]
    return max(known) - min(known) if known else timedelta()
