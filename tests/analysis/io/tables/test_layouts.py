"""Each kind of layout, on a small text: what is read, asked, warned of or refused."""

import pytest

from analysis.errors import InputError
from analysis.io.options import ReadOptions
from analysis.io.questions import Question
from analysis.io.reading import read_file
from tests.pasting import paste

GAPS = [3, 30, 11, 1281, 15]
COUNTS = [6, 1, 0, 4, 2]


def lines(*rows):
    return "\n".join(rows) + "\n"


def table(heading, pattern, *columns):
    rows = zip(range(1, 99), *columns, strict=False)
    return lines(heading, *(pattern.format(*row) for row in rows))


TIMES = [3, 33, 44, 1325, 1340]
TOTALS = [6, 7, 7, 11, 13]
GAP_LAYOUTS = {
    "plain": table("time_between_failures", "{1}", GAPS),
    "casre": table("Seconds", "   {0}   {1}   1.0", GAPS) + "\x1a",
    "casre with tabs": table("Hours", "{0}\t{1:e}\t2", GAPS),
    "casre with commas": table("Hours", "{0},{1},2", GAPS),
    "srtat": table("Seconds", "{1}", GAPS),
    "smerfs": table("   5   1   3", " {1:.8E}", GAPS),
    "sfrat": table("FN,IF,FT", "{0},{1},{2}", GAPS, TIMES),
    "sfrat times": table("FN,FT", "{0},{1}", TIMES),
    "srats": table('"time","fault","indicator"', "{1},0,1", GAPS),
    "r row names": table('"tbf" "severity"', '"{0}" {1} 2', GAPS),
    "legend": table(
        "X1\n--\nTime-between-failures data\nColumn1: Failure Number\n"
        "Column2: Time-To-Failure\n---\n",
        "{0}\t{1}",
        GAPS,
    ),
    "cumulative count beside times": table("  C(i)   T(i)", "   {0}    {1}", TIMES),
    "blocks": lines(
        "C(i)  T(i)   C(i)  T(i)", "1     3      4     1325", "2     33     5     1340", "3     44"
    ),
    "title and total": table("Rig 3,\nExported,2025-01-31\n,\nNo.,TBF (h)", "{0},{1}", GAPS)
    + "Total,1340\n",
    "unlabelled total": table("Failure #,Time between failures", "{0},{1}", GAPS) + ",1340\n",
    "thousands": table("No,TBF", '{0},"{1:,}"', GAPS),
    "thousands in one column": table("TBF", "{1:,}.0", GAPS),
    "spaces in thousands": lines("TBF", "3", "30", "11", "1 281", "15"),
    "decimal commas": lines(
        "Nr.;Zeit zwischen Ausfällen", "1;3,0", "2;30", "3;11", "4;1.281", "5;15"
    ),
    "units row": table("No,Time between failures\n,hours", "{0},{1}", GAPS),
    "mixed units": lines("TBF", "3 h", "30 hours", "660 min", "1281 h", "15:00:00"),
    "markdown": table("| No | Time between failures |\n|---|--:|", "| {0} | {1} |", GAPS),
    "comments": table("# rig 3, run 2\n# No TBF", "{0} {1}", GAPS),
    "spaced headings": table(
        "Failure number   Time since last failure   Severity", "{0:<17}{1:<26}Major", GAPS
    ),
    "cell a line": table("Failure number\nTime between failures", "{0}\n{1}", GAPS),
    "across": lines("Failure,1,2,3,4,5", "Failure time,3,33,44,1325,1340"),
    "repeated headings": lines("No,TBF", "1,3", "2,30", "No,TBF", "3,11", "4,1281", "5,15"),
    "count numbers the rows": table("Failure Count,Time Between Failures", "{0},{1}", GAPS),
    "bare time": table("time", "{1}", GAPS),
}
COUNT_LAYOUTS = {
    "plain": table("interval_length,failures", "1,{1}", COUNTS),
    "casre": table("Hours", "{0}\t{1}\t1.0\t1", COUNTS),
    "casre old": table("Hours", "{0} {1} 1 1.0 0 1.0 1", COUNTS),
    "smerfs": table(" 5 0 1", " {1}", COUNTS) + " 1.0\n" * 5,
    "sfrat": table("T,FC,CFC", "{0},{1},{2}", COUNTS, TOTALS),
    "totals": table("T,CFC", "{0},{1}", TOTALS),
    "origin row": table("Week,Cumulative defects\n0,0", "{0},{1}", TOTALS),
    "srats": table("time,fault", "1,{1}", COUNTS),
    "counts alone": table("Defects found", "{1}", COUNTS),
    "calendar weeks": table("Week,Bugs", "2{0},{1}", COUNTS),
    "named weeks": table("Week\tFailures", "Week {0}\t{1}", COUNTS),
    "from zero": table("Day,Failures", "{2},{1}", COUNTS, range(5)),
    "found beside fixed": table(
        "Sprint,Defects fixed,Defects found,Open defects", "{0},2,{1},9", COUNTS
    ),
    "both unlabelled": table("Week,Failures,Total failures", "{0},{1},{2}", COUNTS, TOTALS),
    "loose unit": table(
        "Data\n----\n\nFrom [Abc80], 10,000 lines.\n\n------\n T(i)     C(i)\n(Weeks)\n------\n",
        "  {0}\t{1}",
        TOTALS,
    ),
    "legend": table(
        "Column1: Time\nColumn2: Freq. of Failures\nColumn3: Cum. Number of Failure",
        "{0}\t{1}\t{2}",
        COUNTS,
        TOTALS,
    ),
    "across": lines("Week,W1,W2,W3,W4,W5", "Bugs found,6,1,0,4,2"),
    "across with total": lines("Week,1,2,3,4,5,Total", "Bugs found,6,1,0,4,2,13"),
    "daily": lines("Date,Failures", "2025-03-01,6", "2025-03-02,1", "2025-03-04,4", "2025-03-05,2"),
    "weekly": table("Week ending,New bugs", "{2} March 2025,{1}", COUNTS, range(1, 30, 7)),
    "monthly": table("Month,Cumulative failures", "2025-0{0},{1}", TOTALS),
    "german": table("Woche;Anzahl Fehler", "{0};{1}", COUNTS) + "Summe;13\n",
    "start and end": table("Start time,End time,Failures", "{2},{0},{1}", COUNTS, range(5)),
}


@pytest.mark.parametrize("name", GAP_LAYOUTS)
def test_layouts_of_times(name):
    reading = paste(GAP_LAYOUTS[name])
    assert (reading.record.kind, reading.record.lengths.tolist()) == ("times", GAPS)
    assert reading.warnings == ()


@pytest.mark.parametrize("name", COUNT_LAYOUTS)
def test_layouts_of_counts(name):
    reading = paste(COUNT_LAYOUTS[name])
    assert (reading.record.counts.tolist(), reading.record.lengths.tolist()) == (COUNTS, [1] * 5)
    assert reading.warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        table("time_between_failures,failed", "{1},1", GAPS) + "7,0\n",
        table("Seconds", "{1}", GAPS) + "(7.0)\n",
        table("6 0 1", "{1}", [*GAPS, 7]),
        table("time,fault,indicator", "{1},0,1", GAPS) + "3,0,0\n4,0,0\n",
    ],
)
def test_failure_free_tail(text):
    record = paste(text).record
    assert (record.lengths.tolist(), record.tail) == (GAPS, 7)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    text = table(" TBF (Std.) ;Prüfer", "{1};Jörg", GAPS).replace("\n", line_end)
    (tmp_path / "a.txt").write_bytes(text.encode(encoding))
    record = read_file(tmp_path / "a.txt").record
    assert (record.lengths.tolist(), record.unit) == (GAPS, "hours")
    assert record.columns == {"Prüfer": ("Jörg",) * 5}


def test_casre_severity_rows_make_one_interval_and_totals_are_not_added():
    text = lines("Hours", "1 5 8 0", "1 3 8 1", "1 2 8 2", "2 1 8 0", "2 1 8 2", "3 0 4 1")
    record = paste(text).record
    assert (record.counts.tolist(), record.lengths.tolist()) == ([5, 1, 0], [8, 8, 4])
    assert record.columns == {"severity 1": (3, 0, 0), "severity 2": (2, 1, 0)}


def test_effort_is_kept_and_can_be_the_time_axis():
    text = table("Week,Test hours,Failures", "{0},{1},{2}", [40, 12.5, 0, 30, 8], COUNTS)
    assert paste(text).record.columns == {"Test hours": (40, 12.5, 0, 30, 8)}
    record = paste(text, ReadOptions(time_column="test HOURS")).record
    assert (record.lengths.tolist(), record.unit) == ([40, 12.5, 30, 8], "hours")
    assert record.counts.tolist() == [6, 1, 4, 2]


def test_a_second_table_is_offered_and_takes_its_stated_interval():
    second = table(
        "\nInterval length = 50 seconds\nColumn1: Period\nColumn2: Number of Failures",
        "{0}\t{1}",
        COUNTS,
    )
    text = GAP_LAYOUTS["legend"] + second
    assert "table 2" in paste(text).warnings[0]
    record = paste(text, ReadOptions(sheet="2")).record
    assert (record.failures, record.duration, record.unit) == (13, 250, "seconds")


@pytest.mark.parametrize(
    ("text", "warning", "failures", "duration"),
    [
        (table("T,FC", "{0},{1}", [4, 9, 12, 12, 15, 16]), "running total", 16, 6),
        (table("interval_length,failures", "1,{1}", range(1, 8)), "running total", 28, 7),
        (lines("Week,Failures", "1,5", "2,3", "4,1", "5,2"), "skips after 2", 11, 5),
        (table("IF,FT", "{1},{2}", GAPS, [3, 33, 45, 1326, 1341]), "data row 3", 5, 1340),
        (table("T,FC,CFC", "{0},{1},{2}", COUNTS, [6, 7, 7, 12, 14]), "data row 4", 13, 5),
        (table("Hours", "{1} 2 1", [*range(1, 9), 3, *range(10, 14)]), "row 9 is numbered", 13, 26),
        (table("Week,Failures", "{0},{1}", [*COUNTS, ""]), "data end there", 13, 5),
        (table("No,TBF", "{0},{1}", GAPS) + "\nChecked by QA\n", "Checked by QA", 5, 1340),
        (lines("Week,Bugs", "W1,5", "W2,3", "W5,1"), 'from "W2" to "W5"', 9, 3),
        (lines("Date,Bugs", "6-Jan,5", "7-Jan,3", "10-Jan,1"), "full dates", 9, 3),
        (lines("Time,Failures", "0,5", "10,3", "20,1"), "interval starts", 9, 30),
        (lines(*map(str, GAPS)), "No heading", 5, 1340),
        (table("TBF", "{1}", [*GAPS, 1340]), "sum of the others", 6, 2680),
    ],
)
def test_doubts_are_warned_of(text, warning, failures, duration):
    reading = paste(text)
    assert warning in " ".join(reading.warnings)
    assert (reading.record.failures, reading.record.duration) == (failures, duration)


@pytest.mark.parametrize(
    ("text", "option", "durations"),
    [
        (table("Time", "{1}", TIMES), "--times-are", [2745, 1340]),
        (lines("Nr;TBF", "1;1.204", "2;30", "3;2"), "--decimal", [33.204, 1236]),
        (lines("Created", "03/04/2025", "04/04/2025", "05/04/2025"), "--date-order", [3, 62]),
        (lines(*map(str, COUNTS)), "--count-column", [5, 13]),
        (table("FT", "{1}", [1, 2, 3, 5, 4, 6, 9]), "--sort", [9, 30]),
        (lines("Hours,Failures", "8,5", "12,3", "20,1"), "--times-are", [40, 20]),
        (
            table("Week,A bugs,B bugs", "{0},{1},{2}", COUNTS, [3, 1, 2, "", ""]),
            "--count-column",
            [5, 3],
        ),
    ],
)
def test_real_ambiguity_is_asked_and_each_answer_settles_it(text, option, durations):
    with pytest.raises(Question, match=option) as asked:
        paste(text)
    answers = [choice.applied_to(ReadOptions()) for choice in asked.value.choices]
    assert [paste(text, each).record.duration for each in answers] == pytest.approx(durations)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("time_between_failures\n", "no failure data"),
        (lines("time_between_failures", "3", "-4", "5"), 'line 3 .*"-4", which is negative'),
        (lines("time_between_failures", "abc", "4", "5"), 'line 2 .*"abc", not a number'),
        (lines("time_between_failures", "3", "not recorded here", "5"), "line 3 .*not a number"),
        (lines("time_between_failures", "3", "4", "inf"), "line 4 .*not a number"),
        (lines("time_between_failures", "3", "4", "NaN"), "line 4 .*not a number"),
        (lines("time_between_failures", "3", "1_0", "4"), "line 3 .*not a number"),
        (lines("interval_length,failures", "1,3", "0,2", "1,1"), "line 3 .*above zero"),
        (lines("interval_length,failures", "1,3", "1,", "1,1"), "line 3 .*empty"),
        (lines("interval_length,failures", "1,3", "1,5,2", "1,1"), "Line 3 has 3 values"),
        (lines("interval_length,failures", "x,3", "y,2", "1,1"), 'line 2 .*"x"'),
        (lines("Length,Failures", "1,many", "1,few", "1,2"), 'line 2 .*"many"'),
        (lines("T,CFC", "1,5", "2,9", "3,8"), "falls after line 3"),
        (lines("Seconds", "1 3 1", "2 1", "3 5 1", "4 2 1"), "missing at line 3"),
        (lines("4 1 1", "3", "30"), "promises 4 entries"),
        (lines("TBF,Note", "3,a", '4,"b', "5,c", "6,d"), "line 3 is not closed"),
        (lines("TBF,Unit", "3,hours", "4,minutes", "5,hours"), "mixes units"),
    ],
)
def test_refusals_name_the_place_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        paste(text)
