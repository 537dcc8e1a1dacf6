from datetime import datetime

import pytest

from analysis.errors import InputError
from analysis.io.options import ReadOptions, RowFilter
from tests.pasting import paste

MOMENTS = [datetime(2025, 3, 14, 18), datetime(2025, 3, 13, 6), datetime(2025, 3, 17, 12)]
GAPS = [0.25, 1.5, 2.75]


def log(heading, row, spelling="%Y-%m-%d %H:%M:%S", *more):
    rows = [row.format(moment.strftime(spelling)) for moment in MOMENTS]
    return "\n".join([heading, *rows, *more]) + "\n"


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y-%m-%dT%H:%M:%S.000+0000",
        "%Y-%m-%d %H:%M UTC",
        "%d/%b/%y %I:%M %p",
        "%m/%d/%Y %I:%M:%S %p",
        "%d/%m/%y %H:%M",
        "%d.%m.%Y %H:%M",
        "%Y/%m/%d %H:%M",
        "%B %d, %Y %I:%M %p",
        "%a, %d %b %Y %H:%M:%S +0000",
        "%a %b %d %H:%M:%S %Y",
        "%d. März %Y %H:%M",
        "%d mars %Y %H:%M",
    ],
)
def test_spellings_of_timestamps(spelling):
    record = paste(log("Id,Created", '7,"{}"', spelling)).record
    assert (record.lengths.tolist(), record.start) == (GAPS, datetime(2025, 3, 13))


OTHER = "2025-03-15 09:00:00"
TRACKERS = {
    "jira": log(
        "Summary,Issue key,Issue id,Issue Type,Updated,Created,Time Spent,Votes,Start date",
        "Crash,A-1,10001,Bug,2025-05-01 10:00,{},3600,0,2025-01-01",
        "%Y-%m-%d %H:%M",
        f"Idea,A-2,10002,Story,2025-05-01 10:00,{OTHER},60,1,",
    ),
    "bugzilla": log(
        '"Bug ID","Product","Severity","Changed","Opened","Number of Comments"',
        '1147,"Core","major","2025-05-01 10:00:00","{}",4',
        "%Y-%m-%d %H:%M:%S",
        f'1148,"Core","enhancement","{OTHER}","{OTHER}",1',
    ),
    "mantis": log(
        "Id,Project,Priority,Severity,Date Submitted,Updated,Fixed in Version",
        "0000012,P,normal,crash,{},2025-05-01,1.2",
        "%Y-%m-%d %H:%M",
        f"0000013,P,low,feature,{OTHER},2025-05-01,",
    ),
    "github": log(
        "number,title,labels,comments,closedAt,createdAt",
        '4,Fails on 2 cores,"ui, bug",3,,{}',
        "%Y-%m-%dT%H:%M:%SZ",
        f"5,Docs,documentation,0,,{OTHER}",
    ),
    "json": "["
    + ",".join(
        f'{{"labels": [{{"name": "{label}"}}], "createdAt": "{moment}"}}'
        for moment, label in [*zip(MOMENTS, ["bug"] * 3, strict=True), (OTHER, "idea")]
    )
    + "]",
    "html": log(
        "<html><table><tr><th>Type</th><th>Created</th></tr>",
        "<tr><td>Bug</td><td>{}</td></tr>",
        "%d/%b/%y %H:%M",
        f"<tr><td>Task</td><td>{OTHER}</td></tr></table></html>",
    ),
}


@pytest.mark.parametrize("name", TRACKERS)
def test_a_tracker_counts_bugs_by_creation_and_says_so(name):
    reading = paste(TRACKERS[name])
    assert reading.record.lengths.tolist() == GAPS
    assert "3 of 4 rows" in reading.warnings[0]
    assert paste(TRACKERS[name], ReadOptions(where=())).record.points == 4


def test_a_filter_on_any_column():
    options = ReadOptions(where=(RowFilter("priority", ("NORMAL",), exclude=True),))
    assert paste(TRACKERS["mantis"], options).record.points == 1
    with pytest.raises(InputError, match='"normal" and "low"'):
        paste(TRACKERS["mantis"], ReadOptions(where=(RowFilter("Priority", ("high",)),)))


@pytest.mark.parametrize(
    "text",
    [
        log("Date,Time,Summary", "{},crash", "%Y-%m-%d,%H:%M"),
        log("Failure log", "{}"),
        log("Issue,Created,Parent issue,Related errors,Crash count", "101,{},7,2,4"),
        log("Timestamp            What", "{}  it broke"),
        "Created\n45730.75\n45729.25\n45733.5\n",
        "Created\n2025-03-14T19:00+01:00\n2025-03-13 01:00 EST\n2025-03-17 17:30 +0530\n",
    ],
)
def test_other_forms_of_log(text):
    assert paste(text).record.lengths.tolist() == GAPS


def test_bare_dates_give_daily_counts_with_empty_days_and_severities():
    record = paste(log("Found,Severity", "{},2", "%d %b %Y", "13 Mar 2025,1")).record
    assert (record.kind, record.counts.tolist(), record.unit) == ("counts", [2, 1, 0, 0, 1], "days")
    assert record.columns == {"severity 1": (1, 0, 0, 0, 0), "severity 2": (1, 1, 0, 0, 1)}


def test_observation_sets_the_first_gap_and_the_tail():
    options = ReadOptions(start="2025-03-14", end="2025-03-18", unit="hours")
    record = paste(log("Created", "{}"), options).record
    assert (record.lengths.tolist(), record.tail) == ([18, 66], pytest.approx(36))
    options = ReadOptions(start="2025-03-12", end="2025-03-18")
    counts = paste(log("Created", "{}", "%Y-%m-%d"), options).record.counts
    assert counts.tolist() == [0, 1, 1, 0, 0, 1, 0]


def test_the_date_of_the_last_change_is_not_taken_for_the_failure():
    with pytest.raises(InputError, match="creation date"):
        paste(log("Bug ID,Summary,Changed", "1147,Leak,{}"))


def test_bad_and_stray_dates_are_named():
    with pytest.raises(InputError, match=r"line 5 .*2025-02-30"):
        paste(log("Id,Created", "1,{}", "%Y-%m-%d", "2,2025-02-30"))
    text = log("Id,Created", "1,{}", "%Y-%m-%d", "2,2052-03-15", "3,2025-03-15")
    assert "2052-03-15" in paste(text).warnings[0]
