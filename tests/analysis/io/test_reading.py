"""Workbooks, folders, limits, and the files beside the checkout."""

import argparse
import csv
import re
import shlex
import zipfile
from datetime import date

import numpy as np
import openpyxl
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from analysis.errors import InputError
from analysis.io import limits
from analysis.io.collection import is_collection, read_collection
from analysis.io.examples import EXAMPLES
from analysis.io.options import ReadOptions
from analysis.io.reading import read_file
from analysis.progress import Cancelled
from cli.data_options import add_data_options, read_options
from tests import shared_data
from tests.pasting import paste

SHEETS = {
    "Notes": [["Read me first"]],
    "Times": [["Release 1"], [], ["No", "TBF"], [1, 3], [2, 1.125], [3, 11]],
    "Counts": [["Week", "Failures"], [1, 6], [2, 1], [3, 2]],
}


def write_xlsx(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
    book.save(path)


def write_ods(path, sheets):
    book = OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := Table(name=name))
        for row in rows:
            sheet.addElement(line := TableRow())
            for value in row:
                kind = (
                    {"valuetype": "string"}
                    if isinstance(value, str)
                    else {"valuetype": "float", "value": value}
                )
                line.addElement(cell := TableCell(**kind))
                cell.addElement(P(text=str(value)))
    book.save(str(path))


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_workbooks_offer_their_sheets(tmp_path, write):
    write(path := tmp_path / "book", SHEETS)
    with pytest.raises(InputError, match=r'"Times" and "Counts".*\n.*--sheet'):
        read_file(path)
    assert read_file(path, ReadOptions(sheet="times")).record.lengths.tolist() == [3, 1.125, 11]
    assert read_file(path, ReadOptions(sheet="3")).record.counts.tolist() == [6, 1, 2]
    assert is_collection(path)
    assert [bool(entry.reading) for entry in read_collection(path)] == [False, True, True]


def test_dates_across_a_sheet_behind_a_page_of_notes(tmp_path):
    rows = [["Date", *(date(2025, 1, day) for day in (6, 7, 9, 10))], ["Bugs found", 4, 7, 0, 2]]
    write_xlsx(path := tmp_path / "a.xlsx", {"Notes": [["Version", 2]], "Data": rows})
    assert read_file(path).record.counts.tolist() == [4, 7, 0, 0, 2]
    assert not is_collection(path)


def test_a_refusal_names_the_row_of_the_sheet(tmp_path):
    write_xlsx(path := tmp_path / "a.xlsx", {"S": [[], [], [None, "TBF"], [None, 3], [None, -1]]})
    with pytest.raises(InputError, match=r"row 5 \(data row 2\)"):
        read_file(path)


def test_hidden_columns_of_a_table_that_runs_across(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Day", 1, 2, 3, 4], ["Defects", 9, 4, 2, 1]):
        book.active.append(row)
    book.active.column_dimensions["E"].hidden = True
    book.save(path := tmp_path / "a.xlsx")
    assert "hides 1 column (column 5)" in read_file(path).warnings[0]
    assert read_file(path, ReadOptions(skip_hidden=True)).record.counts.tolist() == [9, 4, 2]


def test_dates_that_a_spreadsheet_has_swapped(tmp_path):
    rows = [["Created"], ["25/02/2025"], [date(2025, 4, 3)], [date(2025, 6, 3)], ["13/03/2025"]]
    write_xlsx(path := tmp_path / "a.xlsx", {"S": rows})
    assert "swapped" in read_file(path).warnings[0]


def test_only_a_sum_of_its_own_column_may_lack_a_value(tmp_path):
    write_xlsx(path := tmp_path / "a.xlsx", {"S": [["TBF"], [3], [9], ["=SUM(A2:A3)"]]})
    assert read_file(path).record.points == 2
    write_xlsx(path, {"S": [["TBF"], [3], [9], ["=SUM(D2:D3)"]]})
    with pytest.raises(InputError, match="no saved value"):
        read_file(path)


def test_a_folder_gives_a_reading_or_a_reason_for_each_file(tmp_path):
    (tmp_path / "a.csv").write_text("TBF\n3\n1\n")
    (tmp_path / "b.png").write_bytes(bytes(range(256)))
    good, bad = read_collection(tmp_path)
    assert (good.name, good.reading.record.duration) == ("a.csv", 4)
    assert "binary" in bad.problem


def test_limits(tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="200 MB"):
        read_file(path)
    with pytest.raises(InputError, match="100,000 points"):
        paste("time_between_failures\n" + "1\n" * 100_001)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/sheet.xml", "x")
        archive.infolist()[0].file_size = limits.MAX_UNPACKED_BYTES + 1
    with pytest.raises(InputError, match="unpacked"):
        read_file(path)
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(path)
    with pytest.raises(InputError, match="cells"):
        read_file(path)


def test_repeated_cells_count_towards_the_limit(tmp_path):
    book = OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet := Table(name="S"))
    sheet.addElement(row := TableRow(numberrowsrepeated=50_000))
    row.addElement(cell := TableCell(valuetype="float", value=1, numbercolumnsrepeated=500))
    cell.addElement(P(text="1"))
    book.save(str(path := tmp_path / "a.ods"))
    with pytest.raises(InputError, match="cells in the used range"):
        read_file(path)


def test_reading_can_be_cancelled():
    def cancel(share, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        paste("TBF\n3\n1\n", progress=cancel)


@pytest.mark.parametrize(
    "example", [each for each in EXAMPLES if each.id != "tracker"], ids=lambda example: example.id
)
def test_examples_carry_their_credit(example):
    reading = example.read()
    if example.id == "effort":
        assert (reading.record.lengths.tolist(), reading.record.failures) == ([1] * 30, 199)
    else:
        assert np.array_equal(reading.record.lengths, shared_data.example(example.id).lengths)
    assert (reading.source.notes, reading.warnings) == ((example.credit,), ())


def cases_in(folder):
    return list(csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()))


def check_case(case, folder, refusal):
    add_data_options(parser := argparse.ArgumentParser())
    args = parser.parse_args([str(folder / case["file"]), *shlex.split(case["options"])])
    if case["outcome"] == "refuses":
        with pytest.raises(InputError, match=refusal):
            read_file(args.file, read_options(args))
        return None
    reading = read_file(args.file, read_options(args))
    record = reading.record.select(args.first, args.last)
    assert bool(reading.warnings) == (case["outcome"] == "warns"), case
    assert "--" not in " ".join(reading.warnings + reading.source.notes), case
    assert record.kind == case["kind"], case
    for figure in filter(case.get, ("failures", "duration")):
        assert getattr(record, figure) == pytest.approx(float(case[figure])), case
    return reading


def test_every_expected_case():
    folder = shared_data.shared_path("data/files")
    for case in cases_in(folder.parent):
        check_case(case, folder, r"data row|--count-column")


AWKWARD = shared_data.ROOT / "tests" / "fixtures" / "awkward"
MESSAGES = {
    "jira_spanish_epics.csv": r'Left out: "Epica" \(2\) and "Historia" \(1\)',
    "jira_no_bugs.csv": r'No row is known to be a bug.*"Test Case" \(4\)',
    "redmine_japanese.csv": "4 of 6 rows.*バグ",
    "fullwidth_type.csv": "4 of 6 rows",
    "bugzilla.xml": "Bugzilla's XML is not read.*CSV",
    "error_cell.xlsx": "row 4 .*#REF!",
    "formula_never_calculated.xlsx": "row 4 .*no saved value.*save it",
    "autofilter.xlsx": "hides 2 rows.*are counted",
    "mantis_german.csv": 'Left out: "Feature-Wunsch"',
    "jira_repeated_labels.csv": "4 of 6 rows",
    "github_partly_typed.json": "4 of 6 rows",
    "jira_one_page.json": "50 of 480 issues",
}


@pytest.mark.parametrize("case", cases_in(AWKWARD), ids=lambda case: case["file"])
def test_awkward_files(case):
    reading = check_case(case, AWKWARD, MESSAGES.get(case["file"]))
    if case["outcome"] == "warns":
        assert re.search(MESSAGES[case["file"]], " ".join(reading.warnings))


@pytest.mark.parametrize("name", shared_data.HANDBOOK_TIMES + shared_data.HANDBOOK_COUNTS)
def test_the_handbook_sets_read_as_they_stand(name):
    expected = shared_data.handbook(name)
    reading = read_file(shared_data.shared_path(f"data/handbook/{name}.csv"))
    assert np.array_equal(reading.record.lengths, expected.lengths)
    assert np.array_equal(reading.record.counts, expected.counts)
    assert reading.warnings == ()
