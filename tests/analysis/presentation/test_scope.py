from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.days_off import DaysOff
from analysis.data.filters import ChangeUnit, KeepSeverities
from analysis.io.options import ReadOptions, RowFilter
from analysis.io.reading import read_file
from analysis.presentation.report.contents import make_report
from analysis.presentation.scope import scope_words, staleness_words
from analysis.project.data_sets import project_of

ROWS = [
    f"A-{n},Bug,{'Minor' if n % 4 else 'Critical'},2026-03-{n:02},4.2,{'UI' if n > 1 else 'DB'}"
    for n in range(1, 29)
]


@pytest.fixture
def export(tmp_path):
    path = tmp_path / "export.csv"
    headings = "Issue key,Issue Type,Priority,Created,Affects Version/s,Component/s"
    path.write_text("\n".join([headings, "A-0,Bug,Minor,2026-02-01,4.1,UI", *ROWS]))
    return path


@pytest.fixture
def project(export):
    where = (
        RowFilter("Component/s", ("DB",), exclude=True),
        RowFilter("Affects Version/s", ("4.2",)),
    )
    return project_of([read_file(export, ReadOptions(where=where, end="2026-03-31"))])


def test_the_scope_names_whatever_decides_which_failures_count(project):
    project = project.with_filters((KeepSeverities(("Critical",)), ChangeUnit("weeks")))
    project = project.with_days_off(DaysOff.parse("sun")).with_range_from(datetime(2026, 3, 6))
    assert scope_words(project).split(" \N{MIDDLE DOT} ") == [
        "Release 4.2",
        "Component/s: all but DB",
        "severity Critical only",
        "from 2026-03-06",
        "days off: Sun",
        "as of 2026-03-31",
        "6 failures",
    ]
    assert "up to 2026-03-23 (later data left out)" in scope_words(replace(project, last=19))


def test_old_data_and_a_changed_source_are_said_so(project, export):
    assert staleness_words(project, datetime(2026, 4, 10)) == ""
    assert staleness_words(project, datetime(2026, 5, 1)) == "The data are 30 days old."
    export.write_text(export.read_text() + "\nA-30,Bug,Minor,2026-03-30,4.2,UI")
    assert "source has changed" in staleness_words(project, datetime(2026, 4, 10))


def test_a_report_on_some_failures_says_so_beside_its_headline_and_counts_only_those(project):
    project = replace(project.with_filters((KeepSeverities(("Critical",)),)), models=())
    report = make_report(project, ())
    assert "severity Critical only" in report.summary[0].blocks[0].text
    said = " ".join(getattr(block, "text", "") for each in report.summary for block in each.blocks)
    assert (
        "27 used" not in said and "Of their 27 failures, the filters and the range leave 7" in said
    )
