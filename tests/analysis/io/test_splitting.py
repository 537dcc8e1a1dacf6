import pytest
from openpyxl import Workbook

from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.splitting import data_sets_in, data_sets_in_files, split_by, splitting_columns

VERSIONS = """Issue Type,Created,Versions,Summary
Bug,2025-03-01 10:00,1.9,a
Bug,2025-03-02 10:00,"1.9, 1.10",b
Story,2025-03-03 10:00,2.0,c
Bug,2025-03-04 10:00,1.10,d
Bug,2025-03-05 10:00,,e
Bug,2025-03-06 10:00,1.10,f
Bug,2025-03-07 10:00,1.10,g
"""


def test_each_sheet_is_a_data_set_and_a_bad_file_says_why(tmp_path):
    book = Workbook()
    for name, gaps in {"Alpha": (1, 2, 4), "Beta": (3, 1, 9, 7)}.items():
        sheet = book.create_sheet(name)
        for cell in ("TBF", *gaps):
            sheet.append([cell])
    book.save(tmp_path / "both.xlsx")
    *sheets, missing = data_sets_in_files([tmp_path / "both.xlsx", tmp_path / "gone.csv"])
    assert [(each.name, each.reading.record.points) for each in sheets] == [
        ("Alpha", 3),
        ("Beta", 4),
    ]
    assert "gone.csv cannot be opened" in missing.problem


def test_a_file_whose_column_the_user_chose_keeps_its_own_name(tmp_path):
    (path := tmp_path / "rig.csv").write_text("Week,Failures\n1,5\n2,3\n3,1\n")
    [entry] = data_sets_in(Document.from_file(path), ReadOptions(count_column="Failures"))
    assert entry.name == "rig"


def test_versions_are_split_in_order_and_each_ends_with_its_own_last_bug():
    document = Document.from_text(VERSIONS)
    assert splitting_columns(document, ReadOptions()) == {"Versions": ["1.9", "1.10", ""]}
    records = [each.reading.record for each in split_by(document, ReadOptions(), "Versions")]
    assert [(each.name, each.failures, each.tail) for each in records] == [
        ("Versions 1.9", 2, 0),
        ("Versions 1.10", 4, 0),
        ("Versions (empty)", 1, 0),
    ]
    with pytest.raises(InputError, match="Module"):
        split_by(document, ReadOptions(), "Module")


def test_gaps_are_split_only_where_no_part_loses_time():
    document = Document.from_text("TBF,Part,System\n1,A,X\n2,B,X\n4,A,X\n8,B,Y\n16,A,Y\n32,B,Y\n")
    records = [each.reading.record for each in split_by(document, ReadOptions(), "System")]
    assert [each.lengths.tolist() for each in records] == [[1, 2, 4], [8, 16, 32]]
    with pytest.raises(InputError, match="would lose the others' time"):
        split_by(document, ReadOptions(), "Part")
