"""Trackers' exports: which issues count, and whether they are all there."""

import json

import pytest

from analysis.io.options import ReadOptions, RowFilter
from analysis.io.questions import Question
from tests.pasting import paste

CREATED = [f"2025-03-{day:02} 12:00" for day in (3, 4, 9, 10, 16)]


def export(headings, cells):
    rows = zip(range(1, 6), cells, CREATED, strict=True)
    return "\n".join([headings, *(f"A-{key},{cell},x,{when}" for key, cell, when in rows)])


def issues(**fields):
    return [{"id": key, "created": when, **fields} for key, when in enumerate(CREATED, 1)]


@pytest.mark.parametrize(
    ("headings", "bug", "other"),
    [
        ("Vorgangsschlüssel,Vorgangstyp,Zusammenfassung,Erstellt", "Fehler", "Epos"),
        ("Klucz,Typ zgłoszenia,Podsumowanie,Utworzono", "Błąd w programie", "Epik"),
        ("ID,Tipo,Resumen,Creada", "Error", "Iniciativa"),
        ("问题关键字,问题类型,概要,创建日期", "故障", "史诗"),
        ("ID,Type d'élément de travail,Titre,Date de création", "Bogue", "Cas de test"),
        ("ID,分類,件名,登録日", "障害", "質問"),
        ("Id,Sévérité,Résumé,Date de soumission", "mineur", "fonctionnalité"),
        ("ID,Labels,Title,Created At (UTC)", "type::bug", "not a bug"),
        ("ID,Labels,Labels,Summary,Created", "ui,bug", "ui,docs"),
        ("ID,Is bug,Title,Created", "yes", "no"),
    ],
)
def test_only_bugs_count(headings, bug, other):
    reading = paste(export(headings, [bug, other, bug, other, bug]))
    assert reading.record.lengths.tolist() == [0.5, 6, 7]
    assert "3 of 5 rows" in reading.warnings[0]


@pytest.mark.parametrize("types", [["Épica"] * 5, ["Spike", "Chore", "Spike", "Chore", "Spike"]])
def test_with_no_known_bug_the_user_chooses(types):
    text = export("Key,Issue Type,Summary,Created", types)
    with pytest.raises(Question, match="No row is known to be a bug") as asked:
        paste(text)
    chosen = asked.value.choices[0].applied_to(ReadOptions())
    assert paste(text, chosen).record.failures == types.count(types[0])


@pytest.mark.parametrize("headings", ["ID,Type,Summary,Created", "รหัส,ประเภท,เรื่อง,สร้างเมื่อ"])
def test_types_that_cannot_be_judged_are_listed(headings):
    reading = paste(export(headings, ["Crash", "Layout", "Crash", "Layout", "Crash"]))
    assert reading.record.failures == 5
    assert '"Crash" (3) and "Layout" (2)' in reading.warnings[0]


def test_counts_by_type():
    text = "Week,Issue Type,Count\n1,Bug,5\n1,Story,9\n2,Bug,3\n2,Story,9\n3,Bug,1\n"
    assert paste(text).record.counts.tolist() == [5, 3, 1]


def test_a_type_among_the_custom_fields():
    listed = issues(customFields=[{"name": "Type", "value": {"name": "Bug"}}])
    listed[1]["customFields"] = [{"name": "Type", "value": {"name": "Task"}}]
    assert paste(json.dumps(listed)).record.failures == 4


@pytest.mark.parametrize(
    ("reply", "warning"),
    [
        ({"issues": issues(), "total_count": 90}, "5 of 90"),
        ({"values": issues(), "pagelen": 5, "size": 55}, "5 of 55"),
        ({"issues": issues(), "nextPageToken": "x"}, "more issues follow"),
        ({"issues": issues(), "startAt": 100, "isLast": True}, "come before"),
        ({"items": issues(), "incomplete_results": True}, "cut short"),
        ([{"issues": issues()[:3]}, {"issues": issues()[2:]}], "on several rows"),
    ],
)
def test_part_of_a_reply_warns(reply, warning):
    assert warning in paste(json.dumps(reply)).warnings[0]


def test_all_the_pages_do_not_warn():
    pages = [{"issues": part, "total": 5} for part in (issues()[:3], issues()[3:])]
    reading = paste("\n".join(map(json.dumps, pages)))
    assert (reading.record.failures, reading.warnings) == (5, ())


def test_pages_of_csv_one_after_another():
    rows = [f"{90 - 3 * key},{when}" for key, when in enumerate(CREATED)]
    assert paste("\n".join(["#,Created", *rows[:3], "#,Created", *rows[3:]])).record.failures == 5


def test_an_export_that_was_cut_off_warns():
    rows = [f"A-{key},2025-03-03 12:{key % 60:02}" for key in range(1000)]
    assert "Jira usually stops" in paste("\n".join(["Issue key,Created", *rows])).warnings[0]
    title = "Displaying issues 1 to 9 of 480 matching issues.,"
    assert "9 of 480" in paste("\n".join([title, "Key,Created", *rows[:9]])).warnings[0]


def test_choices_hold_when_the_export_grows():
    text = export("Key,Issue Type,Summary,Created", ["Bug", "Task", "Bug", "Task", "Bug"])
    ticked = RowFilter("Issue Type", ("Bug",), seen=("Bug", "Task"))
    options = ReadOptions(where=(ticked,), put_back=("A-2",), heading_row="Key")
    newer = "Created\nA-7,Defect,x,2025-03-20 12:00\nA-6,Bug,x,2025-03-18 12:00"
    reading = paste("Exported on Friday\n" + text.replace("Created", newer), options)
    assert reading.record.lengths.tolist() == [0.5, 1, 5, 7, 2]
    assert len(reading.warnings) == 1
    assert 'new since the rows were chosen: "Defect" (1)' in reading.warnings[0]
