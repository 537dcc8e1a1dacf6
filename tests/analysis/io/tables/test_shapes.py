"""Tables that run across or wrap, rows that are no data, and overruling the guesses."""

import pytest

from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import attempt
from tests.pasting import paste

GAPS = [3, 30, 113, 81, 115, 9, 2, 91, 112, 15, 138, 50, 77, 24]
COUNTS = [12, 9, 11, 6, 4]
DAYS = ",".join(f"2025-03-{day}" for day in range(13, 18))
FACTS = [
    "",
    "Project,Apollo\nSize,120\n\n",
    "From,2025-03-13,,To,2025-03-17,,KLOC,12\n",
    "Project,Version,Testers,KLOC\nApollo,2.1,4,120\n\n",
]
ACROSS = [
    "Week,1,2,3,4,5,Total\nDefects,12,9,11,6,4,42",
    f"No,Item,{DAYS}\n1,Tests run,8,8,8,8,8\n2,Defects found,12,9,11,6,4",
    f",,{DAYS}\nDefects,Plan,5,5,5,5,5\n,Actual,12,9,11,6,4",
]


@pytest.mark.parametrize("facts", FACTS)
@pytest.mark.parametrize("table", ACROSS)
def test_a_table_across_under_facts(facts, table):
    reading = paste(facts + table)
    assert (reading.record.counts.tolist(), reading.warnings) == (COUNTS, ())


def test_a_second_table_across_can_be_chosen():
    text = "Week,1,2,3\nDefects,9,4,1\n\nRelease 2\nWeek,1,2,3\nDefects,7,5,2"
    assert "more than one table" in paste(text).warnings[0]
    assert paste(text, ReadOptions(sheet="2")).record.counts.tolist() == [7, 5, 2]


def wrapped(width, separator, starts=("",) * 9):
    rows = [GAPS[start : start + width] for start in range(0, len(GAPS), width)]
    return "\n".join(a + separator.join(map(str, b)) for a, b in zip(starts, rows, strict=False))


@pytest.mark.parametrize(
    "text",
    [
        "Table 2. Times between failures (CPU seconds)\n" + wrapped(5, " "),
        "System T1, 14 failures\nInterfailure times\n" + wrapped(5, ","),
        "SOFTWARE FAILURE DATA: TIMES BETWEEN FAILURES\n" + wrapped(6, " "),
        "Times between failures\n" + wrapped(5, " ", ["1-5 ", "6-10 ", "11-14 "]),
        "Times between failures\n" + wrapped(6, " ", [" [1] ", " [7] ", "[13] "]),
        "No,TBF,No,TBF\n"
        + "\n".join(f"{n + 1},{GAPS[n]},{n + 2},{GAPS[n + 1]}" for n in range(0, 14, 2)),
    ],
)
def test_a_series_as_papers_print_it(text):
    assert paste(text).record.lengths.tolist() == GAPS


@pytest.mark.parametrize(
    ("labels", "lengths"),
    [
        (["from 0 to 10", "from 10 to 20", "from 20 to 50"], [10, 10, 30]),
        (["<10", "10-20", "20-50"], [10, 10, 30]),
        (["1-2", "3", "4-7"], [2, 1, 4]),
        (["W1-W2", "W3-W4", "W5-W8"], [2, 2, 4]),
        (["0-9.9", "10-19.9", "20-49.9"], [10, 10, 30]),
    ],
)
def test_labels_that_give_the_ends(labels, lengths):
    text = "Hours,Failures\n" + "\n".join(f"{label},3" for label in labels)
    assert paste(text).record.lengths.tolist() == lengths


def test_a_label_that_a_spreadsheet_made_a_date_is_named():
    with pytest.raises(InputError, match=r'line 3 .*"Oct-20"'):
        paste("Hours,Failures\n0-10,9\nOct-20,5\n20-30,3\n30-40,2\n")


@pytest.mark.parametrize(
    "text",
    [
        "Note,Week,Defects\n,1,12\ntotal rewrite,2,9\n,3,11\nsum bug,4,6\n,5,4",
        "Defects,Week\n12,1\n9,2\n11,3\n6,4\n4,5\n42,Grand Total",
        "Row Labels,Count of Key\n2024,21\nQtr4,21\nNov,12\nDec,9\n2025,21\nQtr1,21\nJan,11\n"
        "Feb,6\nMar,4\nGrand Total,42",
        "Week,Defects\n1,12\n2,9\n3,11\n4,6\n5,4\n\nTesters,4\nBudget,1000",
        "Defects,Week,Month\n12,1,Jan\n9,2,Jan\n21,,Jan Total\n11,3,Feb\n6,4,Feb\n4,5,Feb",
        "Defects\n12\n9\n11\n6\n4\n\n42",
        "Week,Module,Defects\nW1,a,7\nW1,b,5\nW2,a,9\nW3,a,11\nW4,a,6\nW5,b,4",
        "Year,Month,Defects\n2024,Nov,12\n,Dec,9\n2025,Jan,11\n,Feb,6\n,Mar,4",
        "Created,Key\n2025-01-05,12\n2025-01-12,9\n2025-01-19,11\n2025-01-26,6\n2025-02-02,4",
    ],
)
def test_only_the_intervals_are_counted(text):
    assert paste(text).record.counts.tolist() == COUNTS


@pytest.mark.parametrize(
    "text",
    [
        "Description,TBF\nCrash,3\nHang,5\nLeak,2\nWrong total,10",
        "Description,TBF\nTest 1,3\nTest 2,5\nTest 3,1\nWrong total,11",
    ],
)
def test_a_failure_that_looks_like_a_total_is_kept_with_a_warning(text):
    reading = paste(text)
    assert reading.record.duration == 20
    assert "It was used" in reading.warnings[0]


def test_a_total_that_is_written_only_where_it_changes():
    text = "Week,Defects,Cumulative\n1,,\n2,5,5\n3,,\n4,3,8\n5,1,9"
    assert paste(text).record.counts.tolist() == [0, 5, 0, 3, 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Summary,Created\nCrash,unknown\nx,2025-03-13\ny,2025-03-14", "line 2"),
        ("Date,Description\n2025-03-13,a\n2025-03-14,b\n2025-03-17,c\n,d", "line 5"),
        ("Description,Date\nCrash,2025-03-13\nBad link,\nHang,2025-03-14", "line 3"),
        ("Week,Defects\nWeek 1,4\nWeek 2,\nWeek 3,1", "line 3"),
        ("TBF\n3\n1\n8\n#N/A", "line 5.*error"),
        ("TBF\n#NV\n3\n1\n8", "line 2.*error"),
        ('Summary\tTBF\na\t3\n"Save fails\t4\nb\t9\nOpen" fails\t2\nc\t1', "quotation mark"),
    ],
)
def test_a_row_without_its_value_does_not_vanish(text, cause):
    with pytest.raises(InputError, match=cause):
        paste(text)


@pytest.mark.parametrize(
    ("text", "options", "gaps"),
    [
        ("TBF;x,y\n3;1,2\n9;4,5", {"separator": "semicolon"}, [3, 9]),
        ("TBF\n3,5\n9,5", {"separator": "none"}, [3.5, 9.5]),
        ("Week,Bugs\nNo,TBF\n1,3\n2,9", {"heading_row": "2"}, [3, 9]),
        ("No,TBF\n1,3\n2,9", {"heading_row": "TBF"}, [3, 9]),
        ("No,1,2\nTBF,3,9", {"direction": "across"}, [3, 9]),
        ("TBF\n3 9\n2 7", {"direction": "wrapped"}, [3, 9, 2, 7]),
        ("TBF\n3 9\n2 7", {"direction": "wrapped-down"}, [3, 2, 9, 7]),
        ("What,TBF\na,3\nb,9\nTotal,12", {"put_back": ("totals",)}, [3, 9, 12]),
        ("No,TBF\n1,3\n2,\n3,9", {"blanks": "skip"}, [3, 9]),
    ],
)
def test_a_guess_can_be_overruled(text, options, gaps):
    assert paste(text, ReadOptions(**options)).record.lengths.tolist() == gaps


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp932", "指摘"),
        ("gbk", "新增"),
        ("cp949", "결함"),
        ("big5", "錯誤數"),
        ("koi8_r", "Ошибки"),
        ("cp1255", "תקלות"),
        ("mac_roman", "Défauts"),
    ],
)
def test_a_named_column_settles_the_encoding(encoding, name):
    document = Document(f"Week,{name}\n1,5\n2,3\n".encode(encoding), None)
    assert attempt(document, ReadOptions(count_column=name)).reading().record.failures == 8
