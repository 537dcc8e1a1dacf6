"""Closings, duplicates and the as-of date, in each tracker's own form."""

import csv
import json
import math
from dataclasses import replace
from datetime import UTC, date, datetime

import pandas as pd
import pytest

from analysis.data.backlog import backlog_of
from analysis.data.record import CLOSED, FailureRecord
from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import LATEST, ReadOptions, RowFilter
from analysis.io.reading import attempt, read_file
from analysis.io.source import Origin
from analysis.io.writers import write_record
from tests.pasting import paste
from tests.shared_data import shared_path

OPEN = math.inf
AS_OF_LATEST = ReadOptions(end=LATEST)
# The first is fixed, the second is open, the third was reopened, the fourth is a duplicate.
OPENED = [f"2025-03-{day:02} 12:00" for day in (1, 2, 4, 5)]
SHUT = ["2025-03-03 12:00", "", "2025-03-06 12:00", "2025-03-08 12:00"]


def table(headings, *columns):
    return "\n".join([headings, *(",".join(row) for row in zip(*columns, strict=True))])


def issues(opened, closed, **fields):
    columns = {opened: OPENED, closed: [each or None for each in SHUT], **fields}
    return [{key: cells[row] for key, cells in columns.items()} for row in range(4)]


def split(text):
    return text.split(",")


def closings(reading):
    return backlog_of(reading.record).closed.tolist()


JIRA = table(
    "Created,Resolved,Status,Resolution",
    OPENED,
    SHUT,
    split("Done,To Do,Reopened,Done"),
    split("Fixed,,,Duplicate"),
)
EXPORTS = {
    "jira": JIRA,
    "jira in german": table(
        "Fälligkeitsdatum,Erstellt,Erledigt,Status,Lösung",
        ["2025-03-07 10:00"] * 4,
        OPENED,
        SHUT,
        split("Fertig,Offen,Erneut geöffnet,Fertig"),
        split("Behoben,,,Duplikat"),
    ),
    "redmine in japanese": table(
        "作成日,終了日,ステータス", OPENED, SHUT, split("終了,新規,進行中,却下")
    ),
    "azure": table(
        "Created Date,Resolved Date,Closed Date,State,Reason",
        OPENED,
        [OPENED[0], OPENED[1], "", OPENED[3]],
        [SHUT[0], "", "", SHUT[3]],
        split("Closed,Resolved,Active,Closed"),
        split("Verified,Fixed,Approved,Duplicate"),
    ),
    "bugzilla": table(
        "Opened,Changed,Status,Resolution",
        OPENED,
        [SHUT[0], OPENED[1], *SHUT[2:]],
        split("VERIFIED,NEW,REOPENED,RESOLVED"),
        split("FIXED,---,---,DUPLICATE"),
    ),
    "trac": table(
        "time,changetime,status,resolution",
        *(
            [f"{pd.Timestamp(each or OPENED[1]).timestamp() * 1e6:.0f}" for each in column]
            for column in (OPENED, SHUT)
        ),
        split("closed,new,reopened,closed"),
        split("fixed,,,duplicate"),
    ),
    "gh": json.dumps(
        [
            each | {"closedAt": each["closedAt"] or "0001-01-01T00:00:00Z"}
            for each in issues(
                "createdAt",
                "closedAt",
                state=split("CLOSED,OPEN,OPEN,CLOSED"),
                stateReason=split("COMPLETED,,REOPENED,NOT_PLANNED"),
            )
        ]
    ),
    "gitlab": json.dumps(
        issues(
            "created_at",
            "closed_at",
            state=split("closed,opened,opened,closed"),
            _links=[{}, {}, {}, {"closed_as_duplicate_of": "issues/1"}],
        )
    ),
    "redmine json": json.dumps(
        issues(
            "created_on",
            "closed_on",
            id=[1, 2, 3, 4],
            status=[{"name": "Step", "is_closed": each} for each in (True, False, False, True)],
            relations=[[{"relation_type": "duplicates", "issue_id": 4, "issue_to_id": 1}]] * 4,
        )
    ),
    "jira json": json.dumps(
        [
            {"fields": each}
            for each in issues(
                "created",
                "resolutiondate",
                status=[{"statusCategory": {"key": key}} for key in split("done,new,new,done")],
                resolution=[{"name": "Fixed"}, None, None, {"name": "Won't Do"}],
            )
        ]
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_every_tracker_gives_the_same_closings(name):
    reading = paste(EXPORTS[name], AS_OF_LATEST)
    assert closings(reading) == [2.5, OPEN, OPEN, 7.5]
    assert (reading.record.failures, reading.record.duration) == (4, 7.5)
    assert "are counted: 1 report marked" in " ".join(reading.warnings)
    assert ("export the closing date" in " ".join(reading.warnings)) == (name in "bugzilla trac")
    reading = paste(EXPORTS[name], replace(AS_OF_LATEST, skip_rejected=True))
    assert closings(reading) == [2.5, OPEN, OPEN]
    assert "3 used and 1 left out (duplicates or rejected)" in reading.source.rows.describe()


def test_nothing_after_the_as_of_date_is_known():
    reading = paste(JIRA)
    assert (closings(reading), reading.record.tail) == ([2.5, OPEN, OPEN, OPEN], 0)
    assert reading.source.latest == datetime(2025, 3, 8, 12)
    assert closings(paste(JIRA, ReadOptions(end=date(2025, 3, 2)))) == [OPEN, OPEN]
    assert closings(paste(JIRA, ReadOptions(end=datetime(2025, 3, 3, 12, tzinfo=UTC)))) == [
        2.5,
        OPEN,
    ]


def test_a_start_date_starts_the_clock_and_keeps_earlier_bugs_open():
    record = paste(JIRA, ReadOptions(start=date(2025, 3, 3), end=date(2025, 3, 9))).record
    assert (record.lengths.tolist(), record.duration) == ([1.5, 1], 7)
    assert backlog_of(record).closed.tolist() == [0.5, OPEN, OPEN, 5.5]


def test_the_latest_evidence_may_be_in_a_row_that_does_not_count():
    options = ReadOptions(where=(RowFilter("Status", ("To Do",)),), end=LATEST)
    reading = paste(JIRA, options)
    assert reading.record.end == datetime(2025, 3, 8, 12)
    assert reading.warnings == ()


def test_the_time_of_a_fetch_is_the_as_of_date():
    origin = Origin("https://tracker.example/p", "gitlab", datetime(2025, 3, 11))
    document = Document.from_tracker(EXPORTS["gitlab"].encode(), "p", origin)
    reading = attempt(document, ReadOptions()).reading()
    assert (reading.record.duration, reading.source.origin) == (10, origin)
    assert "after the fetch" in attempt(document, ReadOptions(end="2025-03-12")).outcome.warnings[0]


def test_bare_dates_and_the_order_that_the_other_column_proves():
    reading = paste("Found,Fixed on\n28/02/2025,01/03/2025\n01/03/2025,01/03/2025\n02/03/2025,open")
    assert reading.record.counts.tolist() == [1, 1, 1]
    assert (closings(reading), reading.warnings) == ([1.5, 1.5, OPEN], ())


def test_a_missing_or_impossible_closing_is_named():
    shut = [SHUT[0], "", "2025-02-01 09:00", ""]
    text = table("Created,Resolved,Status", OPENED, shut, split("Done,Done,Done,Open"))
    reading = paste(text)
    assert closings(reading) == [2.5, 3.5, 3.5, OPEN]
    assert "before the bug was opened in 1 row (line 4)" in reading.warnings[0]
    assert "no date in 1 row (line 3)" in reading.warnings[1]
    assert "2 days after opening" in reading.warnings[1]


@pytest.mark.parametrize(("status", "said"), [("Open", "is open"), ("Closed", "is closed")])
def test_an_export_of_open_or_closed_bugs_alone(status, said):
    (warning,) = paste(table("Created,Status", OPENED, [status] * 4)).warnings
    assert said in warning
    assert "cannot tell" in warning


def test_the_closing_column_can_be_chosen():
    text = table("Created,Shipped,Owner", OPENED, SHUT, split("a,b,c,d"))
    assert paste(text, ReadOptions(time_column="Created")).record.bugs is None
    assert closings(paste(text, ReadOptions(closed_column="Shipped")))[0] == 2.5
    assert paste(JIRA, ReadOptions(closed_column="")).record.bugs is None
    with pytest.raises(InputError, match="cannot give the closings"):
        paste(text, ReadOptions(closed_column="Owner"))


@pytest.mark.parametrize(
    "text",
    [
        "Week,New,Resolved,Open\n1,9,2,7\n2,5,0,12\n3,7,8,11\n4,1,6,6",
        "Week,Found,Fixed\n1,9,2\n2,5,\n3,7,8\n4,1,6",
        "Week,Cumulative bugs,Bugs closed\n1,9,2\n2,14,2\n3,21,10\n4,22,16",
        "Week,New bugs,Total fixed\n1,9,2\n2,5,2\n3,7,10\n4,1,16\n",
        "Woche,1,2,3,4\nFehler gefunden,9,5,7,1\nFehler behoben,2,0,8,6",
        "Date,Bugs,Fixed to date\n2025-03-24,1,16\n2025-03-17,7,10\n2025-03-10,5,2\n2025-03-03,9,2",
    ],
)
def test_found_beside_fixed(text):
    record = paste(text).record
    assert (record.counts.tolist(), record.columns[CLOSED]) == ([9, 5, 7, 1], (2, 0, 8, 6))


def test_other_things_that_are_closed_or_fixed_are_no_closings():
    text = "Week,Failures,Tests completed,Fix time (h),Fixed cost\n1,9,2,3,4\n2,5,1,3,4\n3,7,8,1,4"
    assert CLOSED not in paste(text).record.columns
    text = f"Week,Bugs,{CLOSED}\n1,9,2\n2,5,1"
    assert backlog_of(paste(text, ReadOptions(closed_column="")).record) is None


def test_severity_from_labels_agrees_between_an_export_and_json():
    labels = [["bug", "severity::1"], ["bug"], ["bug", "severity::3"], ["severity::1", "bug"]]
    export = table("Created At (UTC),Labels", OPENED, [f'"{",".join(each)}"' for each in labels])
    direct = json.dumps(issues("created_at", "closed_at", labels=labels, severity=["UNKNOWN"] * 4))
    for text in (export, direct):
        assert paste(text).record.columns["severity"] == (1, None, 3, 1)


def test_frames_keep_closings_and_files_say_that_they_do_not(tmp_path):
    frame = pd.DataFrame({"Created": pd.to_datetime(OPENED), "Resolved": pd.to_datetime(SHUT)})
    record = FailureRecord.from_frame(frame, ReadOptions(end=pd.Timestamp("2025-03-07")))
    assert backlog_of(record).closed.tolist() == [2.5, OPEN, 5.5, OPEN]
    assert "when each bug was closed" in write_record(record, tmp_path / "a.xlsx")[0]
    with pytest.warns(UserWarning, match="when each bug was closed"):
        FailureRecord.from_frame(record.to_frame())


def test_counts_keep_their_closings_when_written(tmp_path):
    record = paste("Week,Bugs,Fixed\n1,9,2\n2,5,1\n3,1,8").record
    write_record(record, tmp_path / "a.csv")
    assert record.columns == {"Fixed": (2, 1, 8), CLOSED: (2, 1, 8)}
    assert read_file(tmp_path / "a.csv").record.columns == record.columns
    assert FailureRecord.from_frame(record.to_frame()).columns == record.columns


def test_columns_keep_their_own_headings_and_values_beside_what_is_derived(tmp_path):
    record = paste("Week,High,Low,Bugs,Closed to date\n1,4,5,9,2\n2,1,4,5,3\n3,0,1,1,11").record
    assert record.columns["High"] == record.columns["severity High"] == (4, 1, 0)
    assert (record.columns["Closed to date"], record.columns[CLOSED]) == ((2, 3, 11), (2, 1, 8))
    write_record(record, tmp_path / "a.csv")
    assert read_file(tmp_path / "a.csv").record.columns == record.columns


def test_each_bugs_times_of_opening_and_closing_are_not_counts():
    text = "opened,closed\n0,4\n2,\n3,3\n7,20\n8,9\n12,30"
    assert paste(text, ReadOptions(times_are="cumulative")).record.failures == 6


def test_the_made_up_tracker_against_a_plain_count():
    path = shared_path("data/traps/tracker-week-0.csv")
    with path.open(encoding="utf-8") as file:
        bugs = [row for row in csv.DictReader(file) if row["Issue Type"] == "Bug"]
    backlog = backlog_of(read_file(path, AS_OF_LATEST).record)
    assert (backlog.closed == OPEN).sum() == sum(not row["Resolved"] for row in bugs)
