"""Tables that look like another kind, and would give wrong numbers if read as that kind."""

import json
from datetime import date, datetime, timedelta

import openpyxl
import pytest

from analysis.io.reading import read_file
from tests.pasting import paste

MOMENTS = [datetime(2025, 3, 14, 18), datetime(2025, 3, 13, 6), datetime(2025, 3, 17, 12)]
DAYS = [moment.date() for moment in MOMENTS]
DATED_GAPS = [0.25, 1.5, 2.75]
GAPS = [3, 30, 11, 128, 15]
COUNTS = [6, 1, 0, 4, 2]


def rows_of(heading, *columns):
    rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([heading, *rows]) + "\n"


def read(heading, *columns):
    return paste(rows_of(heading, *columns))


@pytest.mark.parametrize(
    "heading", ["Id,Summary,Created,Elapsed time", "Id,Summary,Created,Time between updates"]
)
def test_a_trackers_own_clocks_are_not_the_time(heading):
    assert read(heading, "123", "abc", MOMENTS, [5, 2, 9]).record.lengths.tolist() == DATED_GAPS


@pytest.mark.parametrize(
    "heading",
    ["Id,Summary,Created,Error", "Id,Summary,Created,Sub-issues", "No,Text,Date,Defect class"],
)
def test_a_trackers_own_numbers_are_not_counts(heading):
    assert read(heading, "123", "abc", DAYS, [3, 3, 2]).record.counts.tolist() == [1, 1, 0, 0, 1]


def test_a_count_in_a_tracker_is_used_or_named():
    heading = "Status,Priority,Created,Failures"
    assert read(heading, "abc", "abc", DAYS, [3, 3, 2]).record.failures == 8
    assert '"Failures" was not used' in read(heading, "abc", "abc", MOMENTS, [3, 3, 2]).warnings[0]


def test_the_issues_own_creation_date_is_chosen():
    reading = read("user.created_at,created_at", ["2011-01-01T00:00:00Z"] * 3, MOMENTS)
    assert reading.record.lengths.tolist() == DATED_GAPS


def test_pull_requests_are_left_out():
    issues = [{"number": 7, "created_at": moment.isoformat()} for moment in MOMENTS]
    request = {"number": 8, "created_at": "2025-03-15T10:00:00", "pull_request": {"url": "x"}}
    reading = paste(json.dumps([*issues, request]))
    assert reading.record.lengths.tolist() == DATED_GAPS
    assert '"pull_request" is empty' in reading.warnings[0]


@pytest.mark.parametrize(
    ("heading", "kinds"),
    [
        ("labels", ["bug :bug:", "Bug: crash", "kind/bug", "not a bug"]),
        ("T", ["Bug", "Bug", "Bug", "Story"]),
        ("Tipo de Incidencia", ["Error", "Error", "Error", "Tarea"]),
    ],
)
def test_bugs_under_other_names(heading, kinds):
    reading = read(f"{heading},Created", kinds, [*MOMENTS, datetime(2025, 3, 15, 10)])
    assert reading.record.lengths.tolist() == DATED_GAPS


@pytest.mark.parametrize(
    "spelling",
    ["%Y%m%dT%H%M%SZ", "%d/%m/%Y %Hh%M", "%m/%d/%Y - %H:%M", "%d.%m.%Y %H.%M", "%Y-%m-%d_%H-%M-%S"],
)
def test_rarer_spellings_of_timestamps(spelling):
    reading = read("Id,Created", "123", [moment.strftime(spelling) for moment in MOMENTS])
    assert reading.record.lengths.tolist() == DATED_GAPS


@pytest.mark.parametrize("line", ["{} ERROR service died with code 9", "[{}] crash in module 3"])
def test_a_log_of_timestamps_and_free_text(line):
    reading = paste("\n".join(map(line.format, MOMENTS)))
    assert reading.record.lengths.tolist() == DATED_GAPS
    assert "each row was read as one failure" in reading.warnings[0]


def test_failure_time_beside_a_date_is_the_time_of_day():
    reading = read("Failure date,Failure time", DAYS, [f"{each:%H:%M}" for each in MOMENTS])
    assert reading.record.lengths.tolist() == DATED_GAPS


@pytest.mark.parametrize(
    ("dates", "length", "unit", "start"),
    [
        ([date(2024, 3, 4) + timedelta(14 * i) for i in range(5)], 2, "weeks", (2024, 3, 4)),
        ([date(2024, 3, 4) + timedelta(10 * i) for i in range(5)], 10, "days", (2024, 3, 4)),
        ([date(2021 + i // 4, 1 + i % 4 * 3, 1) for i in range(5)], 3, "months", (2021, 1, 1)),
        ([date(2010 + i, 12, 31) for i in range(5)], 12, "months", (2010, 1, 1)),
        ([f"{month:02}/2024" for month in range(3, 8)], 1, "months", (2024, 3, 1)),
    ],
)
def test_evenly_dated_counts_have_no_empty_intervals_between(dates, length, unit, start):
    record = read("Date,Defects", dates, COUNTS).record
    assert (record.counts.tolist(), record.lengths.tolist()) == (COUNTS, [length] * 5)
    assert (record.unit, record.start) == (unit, datetime(*start))


@pytest.mark.parametrize(
    ("heading", "parts", "unit"),
    [
        ("Year,Month", [[2023] * 2 + [2024] * 3, [11, 12, 1, 2, 3]], "months"),
        ("Jahr,KW", [[2020] * 2 + [2021] * 3, [52, 53, 1, 2, 3]], "weeks"),
        ("Year,Month,Day", [[2024] * 5, [2, 2, 3, 3, 3], [28, 29, 1, 2, 3]], "days"),
        ("Week", [[51, 52, 1, 2, 3]], "weeks"),
    ],
)
def test_calendar_numbers_that_start_again(heading, parts, unit):
    record = read(f"{heading},Failures", *parts, COUNTS).record
    assert (record.counts.tolist(), record.duration, record.unit) == (COUNTS, 5, unit)


def test_a_projects_own_weeks_beside_a_year_are_not_calendar_weeks():
    record = read("Year,Week,Failures", [2023] * 2 + [2024] * 3, range(1, 6), COUNTS).record
    assert (record.counts.tolist(), record.unit) == (COUNTS, "weeks")


@pytest.mark.parametrize(
    ("heading", "columns"),
    [
        ("time,censored", [[*GAPS, 50], "000001"]),
        ("time,status", [[*GAPS, 50], "111110"]),
        ("TBF,F/S", [[*GAPS, 50], "FFFFFS"]),
        ("time,fault,type", [[*GAPS, 50], "000000", "111110"]),
        ("Failure,Failure time", [[*"12345", "End of test"], [3, 33, 44, 172, 187, 237]]),
        ("Hours", [[*GAPS, "[50]"]]),
    ],
)
def test_failure_free_time_is_not_a_failure(heading, columns):
    record = read(heading, *columns).record
    assert (record.kind, record.lengths.tolist(), record.tail) == ("times", GAPS, 50)


def test_a_status_that_varies_is_not_a_mark_of_failure_free_time():
    assert read("TBF,Status", GAPS, "10110").record.lengths.tolist() == GAPS


def test_intervals_from_and_to():
    ends = [10, 22, 30, 50, 65]
    reading = read("From,To,Count", [0, *ends[:-1]], ends, COUNTS)
    assert (reading.record.lengths.tolist(), reading.warnings) == ([10, 12, 8, 20, 15], ())
    assert "data row 3" in read("From,To,Count", [0, 10, 27, 30, 50], ends, COUNTS).warnings[0]


def test_whole_numbers_beside_a_time_may_be_counts():
    ends = [10.5, 22, 30, 50, 65]
    assert read("t(i),m(i)", ends, [6, 7, 7, 11, 13]).record.counts.tolist() == COUNTS
    assert '"NCRs" counts failures' in read("Cumulative hours,NCRs", ends, COUNTS).warnings[0]


def test_gaps_headed_interval():
    assert read("Failure,Interval", "12345", GAPS).record.lengths.tolist() == GAPS


def test_hours_and_minutes_after_a_comma():
    reading = read("No,TBF", "123", ["0h 30m", "2h 15m", "1h 0m"])
    assert reading.record.lengths.tolist() == [0.5, 2.25, 1]


def test_figures_beside_the_table():
    beside = [[""] * 5, ["Max", "", "", "", ""], [128, "", "", "", ""]]
    assert read("No,TBF,,Mean,37.4", "12345", GAPS, *beside).record.lengths.tolist() == GAPS


def test_a_duration_of_over_a_day_in_a_cell_formatted_as_a_time(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["TBF"])
    for row, hours in enumerate([3, 30, 11, 48], 2):
        book.active.cell(row, 1, hours / 24).number_format = "h:mm:ss"
    book.save(tmp_path / "gaps.xlsx")
    assert read_file(tmp_path / "gaps.xlsx").record.lengths.tolist() == [3, 30, 11, 48]


@pytest.mark.parametrize("heading", ["Failure,Cumulative time", "Cumulative failures,Elapsed time"])
def test_a_first_row_of_zeros_is_no_failure(heading):
    record = read(heading, range(6), [0, 3, 33, 44, 172, 187]).record
    assert (record.kind, record.lengths.tolist()) == ("times", GAPS)


def test_a_zero_first_gap_is_a_failure():
    assert read("Failure,TBF", range(1, 7), [0, *GAPS]).record.failures == 6


def test_a_faults_identifier_beside_gaps_is_not_a_count():
    reading = read("TBF,Fault", GAPS, [3, 1, 2, 3, 4])
    assert (reading.record.kind, reading.record.failures) == ("times", 5)
    assert '"Fault" was not used' in reading.warnings[0]


@pytest.mark.parametrize(
    ("heading", "columns", "words"),
    [
        ("Failure,TBF", [[*"12345", "-"], [*GAPS, 50]], "no number"),
        ("Failure,TBF", ["123467", [*GAPS, 50]], "numbering is broken"),
        ("Week,Failures per hour", ["12345", [count / 40 for count in COUNTS]], "fractions"),
        ("Week,% failures", ["12345", COUNTS], "was taken to be"),
        ("Year,Failures", [range(2010, 2022, 2), [*COUNTS, 1]], "lasts 2010"),
        ("Failure time", [[1_700_000_000 + 60 * i * i for i in range(6)]], "lasts 1700000000"),
        ("Week,Cumulative failures", ["56789", [106, 107, 107, 111, 113]], "starts at 106"),
    ],
)
def test_doubtful_readings_warn(heading, columns, words):
    assert words in read(heading, *columns).warnings[0]


@pytest.mark.parametrize(
    ("heading", "labels", "unit"),
    [
        ("Month", [202311, 202312, 202401, 202402, 202403], "months"),
        ("Week", [202052, 202053, 202101, 202102, 202103], "weeks"),
        ("KW", [f"{week:02}/2024" for week in range(10, 15)], "weeks"),
        ("Day", [29, 30, 1, 2, 3], "days"),
    ],
)
def test_calendar_labels_are_consecutive_intervals(heading, labels, unit):
    reading = read(f"{heading},Failures", labels, COUNTS)
    assert (reading.record.counts.tolist(), reading.record.duration) == (COUNTS, 5)
    assert (reading.record.unit, reading.warnings) == (unit, ())
