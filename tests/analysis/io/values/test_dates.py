import json
from datetime import datetime, timedelta

import pytest
from babel.dates import format_datetime

from analysis.io.questions import Question
from analysis.io.values.dates import parse_moment
from installer import date_words
from tests.pasting import paste


@pytest.mark.parametrize("day", ["14/03/2025", "14 Mar 2025", "2025-03-14"])
@pytest.mark.parametrize(
    ("zone", "hour", "minute"),
    [("-0330", 15, 30), ("-03:30", 15, 30), ("-00:30", 12, 30), ("+0530", 6, 30)],
)
def test_the_minutes_of_a_time_zone_take_its_sign(day, zone, hour, minute):
    assert parse_moment(f"{day} 12:00 {zone}", "dmy") == datetime(2025, 3, 14, hour, minute)


MOMENTS = [datetime(2025, month, 13 + month, 2 * month - 1, 30) for month in range(1, 13)]


def log(cells, heading="Created"):
    return "\n".join([f"Key\t{heading}", *(f"A-{n}\t{cell}" for n, cell in enumerate(cells))])


def moments_in(text):
    record = paste(text).record
    return [record.start + timedelta(minutes=round(days * 1440)) for days in record.ends]


@pytest.mark.parametrize("pattern", ["dd/MMM/yy h:mm a", "medium"])
@pytest.mark.parametrize("locale", ["de", "fr", "es_MX", "pt", "pl", "cs", "ru", "ja", "ko", "zh"])
def test_dates_as_each_locale_writes_them(locale, pattern):
    assert moments_in(log(format_datetime(m, pattern, locale=locale) for m in MOMENTS)) == MOMENTS


@pytest.mark.parametrize(
    "pattern",
    [
        "%Y%m%d%H%M%S",
        "%d/%b/%Y:%H:%M:%S +0000",
        "%d-%b-%y %I.%M.%S.000000 %p",
        "%a %b %d %Y %H:%M:%S GMT+0000 (Coordinated Universal Time)",
    ],
)
def test_dates_as_programs_write_them(pattern):
    assert moments_in(log(each.strftime(pattern) for each in MOMENTS)) == MOMENTS


def test_months_in_roman_numerals():
    assert moments_in(log(["03/IV/25 1:30 odp.", "04/IV/25 9:30 dop."])) == [
        datetime(2025, 4, 3, 13, 30),
        datetime(2025, 4, 4, 9, 30),
    ]


def test_unknown_marks_for_the_halves_of_the_day_warn():
    reading = paste(log(["13/Mar/25 9:30 QQ", "14/Mar/25 6:00 ZZ"]))
    assert "morning and afternoon" in reading.warnings[0]


def test_the_half_of_the_day_in_a_column_of_its_own():
    cells = (f"{each:%Y-%m-%d\t%I:%M\t%p}" for each in MOMENTS)
    assert moments_in(log(cells, "Date\tTime\tAM/PM")) == MOMENTS


@pytest.mark.parametrize("pattern", ["25.03.{}", "25-Mar-{}"])
def test_a_year_that_may_come_first_is_asked_about(pattern):
    with pytest.raises(Question, match="--date-order ymd"):
        paste(log(map(pattern.format, (10, 12, 19, 27))))


@pytest.mark.parametrize(
    "labels",
    [
        "Feb-25,Jan-25,Dec-24,Nov-24,Oct-24",
        "2025.02,2025.01,2024.12,2024.11,2024.10",
        "Q2 25,Q1 25,Q4 24,Q3 24,Q2 24",
        "KW 2/25,KW 1/25,KW 52/24,KW 51/24,KW 50/24",
        "13-Jan,06-Jan,30-Dec,23-Dec,16-Dec",
        "Sprint 11,Sprint 10,Sprint 9,Sprint 8,Sprint 7",
    ],
)
def test_periods_listed_newest_first(labels):
    rows = (f"{label},{n}" for label, n in zip(labels.split(","), (1, 4, 2, 7, 9), strict=True))
    assert paste("\n".join(["Month,Defects", *rows])).record.counts.tolist() == [9, 7, 2, 4, 1]


def test_the_names_of_months_are_those_of_the_pinned_library():
    assert json.loads(date_words.TARGET.read_text("utf-8")) == date_words.date_words()
