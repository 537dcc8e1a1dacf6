"""Hand-kept sheets and test logs: only failures count, and only time that was really tested."""

import io
import json
import re
import struct
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
import xlrd

from analysis.data.record import CLOSED, FailureRecord
from analysis.data.severity import severity_totals
from analysis.errors import InputError
from analysis.io.formats import workbooks
from analysis.io.options import ReadOptions, RowFilter
from analysis.io.questions import Question
from analysis.io.reading import read_file
from tests.analysis.io.test_reading import cases_in, check_case, write_xls
from tests.pasting import paste
from tests.shared_data import ROOT

SHEETS = ROOT / "tests" / "fixtures" / "sheets"
MESSAGES = {
    "test_log_pass_fail.csv": r'"Fail" \(4\). Not failures: "Pass" \(3\) and "Blocked" \(1\)',
    "zeros_for_months_to_come.csv": "dated after today.*left out",
    "total_is_na_for_days_to_come.xlsx": "no running total.*left out",
    "two_systems.csv": "own clock.*end at its last failure",
    "opened_and_closed_long.csv": '"Opened".*closings',
    "stray_bare_date.csv": '"2025-02-10", 210 days before',
    "one_row_per_module.csv": "nothing puts the rows in order of time",
    "finder_is_not_a_count.csv": "No column holds times, dates or counts",
    "jira_xml_from_browser.xml": "XML is not read.*CSV",
    "rows_wrapped_in_quotes.csv": "quotation marks at line 4 and 7",
    "counts_by_severity.csv": "added up",
    "stray_time_under_tester.xlsx": "No column holds times, dates or counts",
    "quoted_empty_gap.csv": "line 4 .* is empty",
}


@pytest.fixture(autouse=True)
def today_is_20_december_2026(monkeypatch):
    for module in ("period", "unobserved"):
        name = f"analysis.io.inference.{module}.tomorrow"
        monkeypatch.setattr(name, lambda: datetime(2026, 12, 21))


def read(rows, **options):
    """With a bar between the lines."""
    return paste(rows.replace("|", "\n"), ReadOptions(**options))


def said(reading):
    return " ".join(reading.warnings)


@pytest.mark.parametrize("case", cases_in(SHEETS), ids=lambda case: case["file"])
def test_the_sheets(case):
    case["outcome"] = case["outcome"].replace("either", "warns")
    reading = check_case(case, SHEETS, MESSAGES.get(case["file"]))
    if case["outcome"] == "warns":
        assert re.search(MESSAGES[case["file"]], said(reading))


@pytest.mark.parametrize(
    "rows",
    [
        "Datum;Fehler|17.12.2026;5|18.12.2026;3|19.12.2026;1|20.12.2026;0|21.12.2026;0|22.12.2026;0",
        "Date,Bugs|2026-12-22,0|2026-12-21,0|2026-12-20,0|2026-12-19,1|2026-12-18,3|2026-12-17,5",
        "日付,2026/12/17,2026/12/18,2026/12/19,2026/12/20,2026/12/21|累計バグ,5,8,9,9,9",
        "Date,Hours,Failures|2026-12-17,8,5|2026-12-18,6,3|2026-12-19,8,1|2026-12-20,7,0|2026-12-21,8,0",
        "Week,Defects,Total|1,5,5|2,3,8|3,1,9|4,0,9|5,0,|6,0,",
        "Semaine;Défauts;Cumulé|1;5;5|2;3;8|3;1;9|4;0;9|5;0;0|6;0;0",
        "Week,Bugs|2026-W48,5|2026-W49,3|2026-W50,1|2026-W51,0|2026-W52,0",
        "Day,Tests run,Bugs|1,20,5|2,25,3|3,22,1|4,18,0|5,0,0|6,,0",
        "Week,Cumulative defects|1,5|2,8|3,9|4,9|5,0|6,0",
    ],
)
def test_zeros_for_time_to_come_are_left_out(rows):
    reading = read(rows)
    assert reading.record.counts.tolist() == [5, 3, 1, 0]
    assert "not yet observed" in said(reading)


def test_a_total_that_is_written_only_when_it_changes_hides_no_time():
    assert read("Week,Defects,Total|1,5,5|2,0,|3,3,8|4,1,9|5,0,").record.points == 5


def test_rows_for_time_to_come_can_be_put_back():
    rows = "Date,Bugs|2026-12-19,4|2026-12-20,1|2026-12-21,0"
    assert read(rows, put_back=("future",)).record.points == 3


def test_failures_or_an_as_of_date_after_today():
    assert "after today in 1 row" in said(read("Date,Bugs|2026-12-19,4|2026-12-20,1|2026-12-21,2"))
    assert "after today in 1 row" in said(read("Found|2026-12-19 10:00|2026-12-23 11:00"))
    assert "is after today" in said(read("Found|2026-12-18|2026-12-19", end="2026-12-21"))
    assert not read("Found|2026-12-18|2026-12-19", end="2026-12-20").warnings


def test_an_as_of_date_adds_only_the_days_until_then():
    rows = "Week of,Bugs|2025-03-03,4|2025-03-10,3|2025-03-17,1"
    assert read(rows, end="2025-04-01").record.lengths.tolist() == pytest.approx([1] * 4 + [2 / 7])
    rows = "Month,Bugs|2025-01,4|2025-02,3|2025-03,1"
    assert read(rows, end="2025-04-15").record.duration == 3.5
    assert read(rows, end="2025-02-28").record.unit == "months"


def test_an_interval_whose_row_is_cut_off_is_not_taken_for_quiet():
    months = "Month,Bugs|2025-01-31,4|2025-02-28,3|2025-03-31,9"
    assert read(months, end="2025-03-15").record.counts.tolist() == [4, 3]
    weeks = "Week of,Bugs|2025-03-03,4|2025-03-10,3|2025-03-17,1"
    assert read(weeks, start="2025-03-05").record.counts.tolist() == [3, 1]
    record = read(weeks, start="2025-03-01").record
    assert (record.start, record.duration) == (datetime(2025, 3, 1), pytest.approx(3 + 2 / 7))


@pytest.mark.parametrize(("zeros", "is_long"), [(2, False), (6, True)])
def test_a_long_run_of_zeros_at_the_end(zeros, is_long):
    counts = [7, 0, 4, 2, *[0] * zeros]
    reading = read("Week,Bugs|" + "|".join(f"{i},{n}" for i, n in enumerate(counts, 1)))
    assert reading.record.points == len(counts)
    assert (f"last {zeros} rows" in said(reading)) == is_long


def test_a_quiet_module_was_under_test_if_another_failed():
    rows = "Week,A,B|1,7,1|2,3,2|3,0,0|4,0,1|5,0,0|6,0,3|7,0,1"
    assert not read(rows, count_column="A", ignored_columns=("B",)).warnings


def test_a_version_is_no_count():
    rows = "Created,Affects Version|2025-03-01,1.0|2025-03-02,1.1|2025-03-03,2.0|2025-03-04,2.0"
    assert read(rows).record.failures == 4


@pytest.mark.parametrize("away", [-400, -25, 50, 5])
def test_a_stray_date_at_any_distance(away):
    days = [date(2025, 3, 3) + timedelta(day) for day in (*range(20), away)]
    assert (str(days[-1]) in said(read("Found|" + "|".join(map(str, days))))) == (away != 5)


@pytest.mark.parametrize(
    ("headings", "fail", "ok", "blocked"),
    [
        ("Test;Datum;Ergebnis", "nicht bestanden", "bestanden", "blockiert"),
        ("項目;実施日時;判定", "\u00d7", "○", "保留"),
        ("用例;执行日期;结果", "失败", "通过", "阻塞"),
        ("Cas;Date;Statut", "KO", "OK", ""),
        ("Run;Timestamp;Nightly", "FAILURE", "SUCCESS", "ABORTED"),
        ("Test;Date;Passed", "FALSE", "TRUE", ""),
        ("Test;Date;Failed?", "yes", "no", ""),
        ("Test;Date;Result", "Failed (timeout)", "Pass with remarks", "Not run"),
        ("Case;Date;P/F", "F", "P", "N/A"),
    ],
)
def test_only_failed_runs_count_and_passed_ones_show_time_tested(headings, fail, ok, blocked):
    results = [ok, fail, ok, fail, ok, blocked]
    rows = [f"T{day};2025-03-0{day} 12:00;{each}" for day, each in enumerate(results, 1)]
    reading = read("|".join([headings, *rows]))
    assert (reading.record.lengths.tolist(), reading.record.tail) == ([1.5, 2], 1)
    assert f'"{ok}" (3)' in said(reading)
    assert reading.source.rows.used == 2


def test_results_in_unknown_words_are_shown():
    rows = "Date,Result|2025-03-01,Gwyrdd|2025-03-02,Coch|2025-03-04,Gwyrdd"
    assert '"Gwyrdd" (2) and "Coch" (1)' in said(read(rows))


def test_a_test_case_is_dated_by_its_run():
    rows = "Created,Executed,Status|2025-01-01,2025-03-01,Passed|2025-01-01,2025-03-02,Failed"
    assert read(rows).record.start == datetime(2025, 3, 1)


def test_passed_runs_keep_their_test_time():
    rows = "Test,Duration (h),Result|a,2,Pass|b,1,Fail|c,,Skipped|d,4,Pass|e,3,Fail|f,5,Pass"
    record = read(rows).record
    assert (record.lengths.tolist(), record.tail) == ([3, 7], 5)


def test_the_user_may_say_which_results_count():
    rows = "Date,Result|2025-03-01,Pass|2025-03-02,Fail|2025-03-03,Blocked|2025-03-04,Fail"
    assert read(rows, where=(RowFilter("Result", ("Fail", "Blocked")),)).record.failures == 3
    assert read(rows, where=()).record.failures == 4
    with pytest.raises(InputError, match='known to be a failure: "Result" is "Pass"'):
        read(rows.replace("Fail", "Pass"))


@pytest.mark.parametrize(
    "rows",
    [
        "Found,Retest result|2025-03-01,Pass|2025-03-02,Fail|2025-03-03,Pass",
        "Defect ID,Found,Result|D1,2025-03-01,Pass|D2,2025-03-02,Fail|D3,2025-03-03,Pass",
        "Found,Screen|2025-03-01,Start|2025-03-02,Search|2025-03-03,Start",
        "Created,Status,Votes|2025-03-01,New,1|2025-03-01,Closed,3|2025-03-03,Closed,0",
    ],
)
def test_a_list_of_bugs_is_no_test_log_or_long_table(rows):
    assert read(rows).record.failures == 3


@pytest.mark.parametrize(
    "rows",
    [
        "Hours,Type|100,Start|104,Failure|111,Failure|150,End",
        "Zeit;Ereignis|0;Beginn|4;Ausfall|11;Ausfall|50;Ende",
        "Event,Time|S,0|F,4|F,11|E,50",
        "Time,Event|0,Start|4,Pump leaks|11,Screen freezes|50,End of test",
        "Time,Event|0,Start|4,Failure|6,Stop|20,Start|25,Failure|64,Stop",
        "When,Event|2025-03-01 06:00,Start|2025-03-05 06:00,Failure|2025-03-12 06:00,Failure|"
        "2025-04-20 06:00,End",
    ],
)
def test_start_and_end_bound_the_test(rows):
    record = read(rows).record
    assert (record.lengths.tolist(), record.tail) == ([4, 7], 39)


@pytest.mark.parametrize(
    "rows",
    [
        "Rig,Failure time,Event|1,10,Failure|1,30,Failure|1,40,End|2,20,Failure|2,25,End|3,50,End",
        "Prüfstand;Zeit;Ereignis|A;10;Ausfall|B;20;Ausfall|B;25;Ende|A;30;Ausfall|A;40;Ende|C;50;Ende",
        "Vehicle,Hours,Note|a,10,Leak|a,30,Rust|a,40,End of test|b,20,|"
        "b,25,End of test|c,50,End of test",
        "Unit,TBF,Failed|A,10,1|,20,1|,10,0|B,20,1|,5,0|C,50,0",
        "System ID,Event,Time to event|1,S,0|1,F,10|1,F,30|1,E,40|2,S,0|2,F,20|2,E,25|3,S,0|3,E,50",
    ],
)
def test_systems_add_up_their_test_time(rows):
    record = read(rows).record
    assert (record.ends.tolist(), record.duration) == ([3 * 10, 3 * 20, 30 + 25 + 30], 115)


def test_systems_against_a_plain_sum():
    rng = np.random.default_rng(2)
    clocks = [np.sort(rng.uniform(1, 900, 9)).round(1) for _ in range(5)]
    rows = [f"R{rig},{time}" for rig, times in enumerate(clocks) for time in times]
    expected = [sum(min(t, each[-1]) for each in clocks) for t in sorted(np.concatenate(clocks))]
    assert read("|".join(["Rig,Failure time", *rows])).record.ends == pytest.approx(expected)


def test_one_clock_or_several_can_be_chosen():
    assert read("System,Failure time|A,3|B,5|A,9|B,12", system_column="").record.duration == 12
    assert read("System,TBF,Cumulative time|A,3,3|B,2,5|A,4,9|B,3,12").record.duration == 12
    with pytest.raises(Question) as asked:
        read(rows := "Colour,Failure time|red,3|red,9|blue,5|blue,12")
    assert read(rows, **asked.value.choices[0].changes).record.duration == 21


@pytest.mark.parametrize(
    "rows",
    [
        "Week,Kind,Count|1,Found,9|1,Fixed,2|2,Found,5|3,Found,1|3,Fixed,7|3,Backlog,6",
        "Woche;Reihe;Wert|1;gefunden;9|1;behoben;2|2;gefunden;5|2;behoben;0|3;gefunden;1|3;behoben;7",
        "Date,variable,value|2025-03-03,created,9|2025-03-04,created,5|2025-03-05,created,1|"
        "2025-03-03,resolved,2|2025-03-05,resolved,7",
        "Sprint,State,Cumulative bugs|1,New,9|2,New,14|3,New,15|1,Closed,2|2,Closed,2|3,Closed,9",
    ],
)
def test_opened_and_closed_in_a_long_table(rows):
    record = read(rows).record
    assert (record.counts.tolist(), record.columns[CLOSED]) == ([9, 5, 1], (2, 0, 7))


def test_series_in_unknown_words_are_shown():
    rows = "Week,Math,Bugs|1,Agor,9|1,Cau,2|2,Agor,5|2,Cau,1|3,Agor,4|3,Cau,3"
    assert '"Agor" (3) and "Cau" (3)' in said(read(rows))


def test_one_severity_in_several_spellings():
    rows = "Found,Severity|2025-03-01,Major|2025-03-02,MAJOR.|2025-03-02,Major|2025-03-04,Minor"
    assert severity_totals(read(rows).record) == {"Major": 3, "Minor": 1}


def test_months_as_a_spreadsheets_serial_numbers():
    assert read("Month,Bugs|45658,9|45689,4|45717,5").record.start == datetime(2025, 1, 1)


def test_open_beside_closed_is_asked_about():
    with pytest.raises(Question, match="by their status now"):
        read("Week,Status,Bugs|1,Open,2|1,Closed,7|2,Open,4|2,Closed,1")


def test_a_log_of_openings_and_closings():
    events = ["1,opened", "2,opened", "1,closed", "2,closed", "3,opened", "2,reopened"]
    rows = [f"2025-03-0{day},{each}" for day, each in enumerate(events, 1)]
    record = read("|".join(["Date,Bug,Action", *rows]), end="2025-03-06").record
    assert record.counts.tolist() == [1, 1, 0, 0, 1, 0]
    assert np.isfinite(record.bugs.closed).tolist() == [True, False, False]


def test_passed_and_failed_counted_in_a_long_table():
    record = read("Day,Result,Count|1,Pass,40|1,Fail,6|2,Pass,50|3,Pass,44|3,Fail,2").record
    assert record.counts.tolist() == [6, 0, 2]


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ("Woche;Kritisch;Mittel|1;1;4|2;;5|3;2;0", ["Kritisch", "Mittel"]),
        ("Week,P1,P2,Total|1,1,4,5|2,0,5,5|3,2,0,2", ["P1", "P2"]),
        ("Week,High bugs,Low bugs,Cumulative|1,1,4,5|2,0,5,10|3,2,0,12", ["High", "Low"]),
        ("Date,Sev 1,Sev 2|2025-03-03,1,4|2025-03-04,0,5|2025-03-05,2,0", ["Sev 1", "Sev 2"]),
        ("Week,1,2,3|Critical,1,0,2|Minor,4,5,0", ["Critical", "Minor"]),
        ("Week,Cumulative major,Cumulative minor|1,1,4|2,1,9|3,3,9", ["major", "minor"]),
    ],
)
def test_columns_of_severities_add_up(rows, names):
    record = read(rows).record
    assert record.counts.tolist() == [5, 5, 2]
    assert severity_totals(record) == dict(zip(names, [3, 9], strict=True))


def test_high_and_low_that_are_no_part_of_the_count_stay_as_they_are():
    assert [*read("Week,Bugs,High,Low|1,3,20,9|2,1,25,7|3,2,22,8").record.columns] == [
        "High",
        "Low",
    ]


def test_one_severity_can_still_be_chosen_as_the_count():
    assert read("Week,Major,Minor|1,1,4|2,0,5|3,2,0", count_column="Minor").record.failures == 9


@pytest.mark.parametrize(
    ("rows", "is_unordered"),
    [
        ("Priority,Bugs|P1,3|P2,9|P3,14|P4,5", True),
        ("Severity,Count|1,3|2,9|3,14|4,5", True),
        ("Komponente;Fehler|Kern;3|Netz;9|Druck;14|Hilfe;5", True),
        ("Who,Defects|Ann,3|Bo,9|Cy,14|Di,5", True),
        ("Build,Defects|B1,3|B2,9|B3,14|B4,5", False),
        ("Week,Area,Defects|1,UI,3|2,Net,9|3,Core,14|4,Help,5", False),
    ],
)
def test_rows_that_are_not_intervals(rows, is_unordered):
    assert ("in order of time" in said(read(rows))) == is_unordered


@pytest.mark.parametrize(
    "rows",
    [
        "ID,Title,Notes|a,x,2025-03-01|b,y,|c,z,|d,w,|e,v,",
        "Key,Summary,Defect found by|a,x,|b,y,|1,z,",
        "ID,Title,Owner|a,x,7|b,y,Ann|c,z,|d,w,|e,v,",
    ],
)
def test_a_stray_value_or_an_empty_column_is_no_axis(rows):
    with pytest.raises(InputError, match="No column holds times"):
        read(rows)


@pytest.mark.parametrize(
    "hints",
    [
        "(unique number),(short text),(YYYY-MM-DD)",
        "z. B. 17,Kurze Beschreibung eingeben,TT.MM.JJJJ",
        "Number of the defect,What went wrong and where,The date the defect was found",
    ],
)
def test_a_row_of_hints(hints):
    reading = read(f"ID,Title,Found|{hints}|1,a,2025-03-03|2,b,2025-03-04|3,c,2025-03-04")
    assert (reading.record.counts.tolist(), reading.warnings) == ([1, 2], ())


def test_a_first_failure_without_its_date_is_no_hint():
    with pytest.raises(InputError, match="not recorded"):
        read(
            "ID,Title,Found|a,Crash when the user saves,not recorded|b,x,2025-03-04|c,y,2025-03-05"
        )


def test_every_row_in_quotes():
    assert read('"Week;Bugs"|"1;5"|"2;3"|"3;4"').record.counts.tolist() == [5, 3, 4]
    assert read('TBF|"1,5"|"2,25"|"3,5"').record.lengths.tolist() == [1.5, 2.25, 3.5]


def test_a_quoted_empty_cell_is_in_the_account():
    assert "3 used and 1 left out" in read('TBF|5|""|9|4', blanks="skip").source.rows.describe()


def test_named_modes_get_numbers():
    record = read("Failure time,Class,Failure mode|3,BD,Leak|8,A,Rust|9,BD,Leak").record
    assert record.columns["Class"] == ("BD1", "A2", "BD1")


@pytest.mark.parametrize(
    ("heading", "first"), [("Calendar week", 9), ("Week ending", 3), ("Trend date", 9)]
)
def test_only_the_whole_word_end_moves_the_weeks(heading, first):
    record = read(f"{heading},Bugs|2025-03-09,4|2025-03-16,3|2025-03-23,1").record
    assert record.start == datetime(2025, 3, first)


@pytest.mark.parametrize(
    ("rule", "start"), [("W", "2025-01-06"), ("W-FRI", "2025-01-04"), ("ME", "2025-01-01")]
)
def test_pandas_labels_weeks_and_months_by_their_end(rule, start):
    days = pd.date_range("2025-01-06", periods=60, freq="2D")
    sizes = pd.DataFrame({"Created": days}).resample(rule, on="Created").size()
    record = FailureRecord.from_frame(sizes)
    assert (record.start, record.counts.tolist()) == (pd.Timestamp(start), sizes.tolist())


def test_a_flaw_that_only_the_second_parser_minds(tmp_path, monkeypatch):
    write_xls(path := tmp_path / "a.xls", {"S": [["TBF"], [3], [9], [4]]})
    # As PHPExcel does, let the root entry claim a sector of the workbook's stream.
    content = bytearray(path.read_bytes())
    struct.pack_into("<ii", content, content.index("Root Entry".encode("utf-16-le")) + 116, 0, 512)
    path.write_bytes(content)
    with pytest.raises(xlrd.compdoc.CompDocError, match="corruption"):
        xlrd.open_workbook(path, logfile=io.StringIO())
    assert (read_file(path).record.points, read_file(path).warnings) == (3, ())
    monkeypatch.setattr(workbooks, "sheet_details", lambda *_: 1 / 0)
    reading = read_file(path)
    assert (reading.record.points, reading.warnings) == (3, (workbooks.NO_DETAILS,))


def exported(rows):
    return [f"{datetime(2024, 1, 1) + timedelta(hours=row + 0.5)}" for row in range(rows)]


def page(*rows):
    cells = ("".join(f"<td>{cell}</td>" for cell in row) for row in rows)
    return "<table>" + "".join(f"<tr>{each}</tr>" for each in cells) + "</table>"


def test_exports_that_stop_at_a_limit():
    def bugzilla(rows):
        return [
            ("Bug ID", "Summary", "Opened"),
            *((n, "x", d) for n, d in enumerate(exported(rows))),
        ]

    def as_csv(rows):
        return "\n".join(",".join(map(str, row)) for row in rows)

    assert "these 30 issues" in said(paste(json.dumps([{"createdAt": d} for d in exported(30)])))
    assert "these 10,000 issues" in said(paste(as_csv(bugzilla(10_000))))
    assert "these 500 issues" in said(paste(page(*bugzilla(500))))
    assert not paste(as_csv(bugzilla(500))).warnings


def test_a_table_inside_a_cell_and_a_table_that_lays_out_the_page():
    inner = page(("step", 1), ("step", 2))
    data = page(("Week", "Notes", "Bugs"), (1, inner, 5), (2, "", 3), (3, inner, 4))
    assert paste(data).record.counts.tolist() == [5, 3, 4]
    assert paste(page(("Report",), ("Menu", data))).record.counts.tolist() == [5, 3, 4]


def test_a_comment_is_no_part_of_a_cell():
    note = "<Comment><ss:Data>7</ss:Data></Comment>"
    rows = (f"<Row><Cell><Data>{each}</Data>{note}</Cell></Row>" for each in ("TBF", 5, 3))
    text = f'<?xml version="1.0"?><Workbook><Table>{"".join(rows)}</Table></Workbook>'
    assert paste(text).record.lengths.tolist() == [5, 3]


def test_the_account_counts_rows_and_not_reasons():
    types = ["Bug", "Task", "Task", "Task", "Bug", "Bug", "Bug"]
    rows = [f"{kind},2025-03-0{day}" for day, kind in enumerate(types, 1)]
    account = read("|".join(["Issue Type,Created", *rows]), end="2025-03-05").source.rows
    assert (account.source, account.used) == (7, 2)
    assert [(each.reason, each.rows) for each in account.left_out] == [
        ("types", 3),
        ("unobserved", 2),
    ]


@pytest.mark.parametrize(
    ("rows", "lengths", "counts"),
    [
        (
            "Unit,Cumulative hours,Failures|A,100,9|A,200,7|A,300,8|B,100,5|B,200,4",
            [200, 200, 100],
            [14, 11, 8],
        ),
        (
            "Hours,Rig,Cumulative failures|50,A,1|100,A,4|100,B,3|200,A,6|200,B,7|260,B,7",
            [200, 200, 60],
            [7, 6, 0],
        ),
    ],
)
def test_counts_of_several_systems_are_pooled_where_all_were_read(rows, lengths, counts):
    reading = read(rows)
    assert (reading.record.lengths.tolist(), reading.record.counts.tolist()) == (lengths, counts)
    assert "own clock" in said(reading)


def test_counts_by_week_and_rig_share_the_calendar():
    record = read("Week,Rig,Failures|1,A,9|1,B,7|2,A,8|2,B,5|3,A,4|3,B,3").record
    assert (record.duration, record.counts.tolist()) == (3, [16, 13, 7])


@pytest.mark.parametrize(
    ("heading", "passed", "failed"),
    [("Failure?", "No", "Yes"), ("Fehler gefunden", "nein", "ja"), ("Fail", "", "x")],
)
def test_a_column_that_asks_whether_the_run_failed(heading, passed, failed):
    marks = zip((2, 5, 6, 10, 12), (passed, failed, passed, failed, passed), strict=True)
    record = read("|".join([f"Cumulative hours,{heading}", *(f"{t},{m}" for t, m in marks)])).record
    assert (record.lengths.tolist(), record.tail) == ([5, 5], 2)


@pytest.mark.parametrize(
    ("headings", "usual", "other"),
    [("Trial,Date,Grade", "Fine", "Poor"), ("Line,Date,Level", "INFO", "ERROR")],
)
def test_rows_that_may_not_be_failures_are_counted_by_value(headings, usual, other):
    rows = (f"{day},2025-03-1{day},{usual if day % 3 else other}" for day in range(1, 7))
    assert f'"{usual}" (4) and "{other}" (2)' in said(read("|".join([headings, *rows])))


def test_use_until_failure_is_time_in_any_unit():
    record = read("Sample,Cycles to failure|1,1200|2,800|3,3100|4,2500").record
    assert (record.kind, record.duration) == ("times", 7600)


def test_a_sudden_fall_to_zero_is_pointed_out_and_a_gradual_one_is_not():
    assert "last 3 rows" in said(read("Sprint,Bugs|1,9|2,7|3,5|4,4|5,0|6,0|7,0"))
    assert not read("Sprint,Bugs|1,9|2,5|3,2|4,1|5,0|6,0|7,0").warnings


def test_a_stray_date_among_few():
    rows = "Date,Bugs|2025-06-02,9|2025-06-03,7|2025-06-04,8|2025-06-05,5|2025-09-06,4"
    assert '"2025-09-06", 93 days after' in said(read(rows))


def test_w_e_is_the_end_of_a_week():
    record = read("W/E,Bugs|2025-03-09,9|2025-03-16,5|2025-03-23,7").record
    assert record.start == datetime(2025, 3, 3)


def test_builds_are_in_order_of_time():
    assert not read("Build,Defects|1.0.1,9|1.0.2,5|1.1.0,7|1.1.1,2").warnings


@pytest.mark.parametrize(
    ("first", "last"), [("Begin test", "Test complete"), ("Inicio de prueba", "Fin de prueba")]
)
def test_the_start_and_the_end_in_other_words(first, last):
    record = read(f"Hours,Event|0,{first}|25,Crash|70,Hang|160,Crash|400,{last}").record
    assert (record.lengths.tolist(), record.tail) == ([25, 45, 90], 240)


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Résumé", "Échec Arrêt Échec Gel"),
        ("Summary", "Fail OK Fail Crash"),
        ("Symptom", "Failure Stop Failure Failure"),
        ("Failure type", "Crash Stop Hang Failure"),
        ("Effect", "Crash Stop Crash Crash"),
        ("Failure type", "Error N/A Crash Error"),
    ],
)
def test_what_describes_bugs_does_not_choose_among_them(heading, values):
    rows = (f"2025-03-1{day},{value}" for day, value in enumerate(values.split()))
    assert read("|".join([f"Created,{heading}", *rows])).record.failures == 4
