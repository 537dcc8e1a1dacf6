from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.filters import KeepSeverities
from analysis.errors import InputError
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import attempt
from analysis.io.releases import read_releases, releases_in
from analysis.io.splitting import split_by
from analysis.project.data_sets import (
    earlier_releases,
    position_of_release,
    project_of,
    release_name,
    renamed,
    switched,
    with_added,
)

EXPORT = """Issue key,Issue Type,Priority,Created,Fix Version/s,Affects Version/s,OS Version
A-1,Bug,Major,2025-03-01 10:00,2.0,v1.10,11
A-2,Bug,Minor,2025-03-03 10:00,2.0,v1.10,11
A-3,Story,Minor,2025-03-04 10:00,2.0,v0.1,11
A-4,Bug,Major,2025-03-10 10:00,2.0,v1.9,11
A-5,Bug,Minor,2025-03-11 10:00,2.0,"v1.9, v1.10",11
A-6,Bug,Major,2025-03-20 10:00,2.0,v2.0,11
A-7,Bug,Major,2025-03-22 10:00,2.0,,11
A-8,Bug,Major,2025-03-23 10:00,2.0,v2.0,11
A-9,Bug,Major,2025-03-25 10:00,2.0,v1.9,11
"""


def releases(chosen="latest", **options):
    readings, position = read_releases(Document.from_text(EXPORT), ReadOptions(**options), chosen)
    return switched(project_of(readings), position)


def end_of(record):
    return f"{record.date_at(record.duration + 1e-6):%m-%d %H:%M}"


def test_each_release_is_a_data_set_in_order_of_beginning_and_all_end_together():
    project = releases()
    found = [(each.name, each.record.failures, end_of(each.record)) for each in project.data_sets]
    end = "03-25 10:00"
    assert found == [("v1.10", 3, end), ("v1.9", 3, end), ("v2.0", 2, end)]
    assert release_name(renamed(project, "Next")) == "v2.0"
    assert position_of_release(renamed(project, "Next"), "2.0") == 2


def test_bugs_without_a_version_are_pointed_out():
    assert 'Not counted: 1 bug with no "Affects Version/s"' in releases().source.warnings[-1]
    assert not releases(end="2025-03-21").source.warnings


def test_a_start_date_is_the_chosen_release_s_alone():
    starts = [each.record.start.day for each in releases("1.9", start="2025-03-08").data_sets]
    assert starts == [1, 8, 20]


def test_earlier_releases_began_before_and_know_nothing_after_the_as_of_date():
    assert [each.name for each in earlier_releases(releases("1.9"))] == ["v1.10"]
    cut = earlier_releases(replace(releases(), last=1))
    found = [(each.failures, end_of(each)) for each in cut]
    assert found == [(3, "03-11 10:00"), (2, "03-20 10:00")]
    major = releases().with_filters((KeepSeverities(("Major",)),))
    assert [each.failures for each in earlier_releases(major)] == [1, 2]


def test_a_split_picks_the_latest_release_and_parts_of_one_have_no_earlier_ones():
    document = Document.from_text(EXPORT)
    parts = split_by(document, ReadOptions(), "Affects Version/s")
    assert release_name(project_of(each.reading for each in parts)) == "v2.0"
    project = releases("1.9")
    parts = split_by(document, project.source.options, "Priority")
    assert earlier_releases(with_added(project, [each.reading for each in parts])) == []


@pytest.mark.parametrize(
    ("heading", "is_version"),
    [
        *((each, True) for each in ("Version", "Milestone", "Target version", "fixed_version")),
        *((each, True) for each in ("Zielversion", "Found In", "Versión", "対象バージョン")),
        *((each, False) for each in ("OS Version", "Release notes", "Sprint")),
    ],
)
def test_the_version_column_is_known_by_its_heading(heading, is_version):
    text = f"Created,{heading}\n2025-03-01 10:00,a\n2025-03-02 10:00,---\n2025-03-04 10:00,b\n"
    found = releases_in(attempt(Document.from_text(text), ReadOptions()))
    expected = [("a", datetime(2025, 3, 1, 10)), ("b", datetime(2025, 3, 4, 10))]
    assert [(each.name, each.began) for each in found] == expected * is_version


def test_a_missing_release_or_column_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r'Choose from "v2.0", "v1.9" and "v1.10"'):
        releases("3.0")
    with pytest.raises(InputError, match="cannot be read by release"):
        read_releases(Document.from_text("TBF\n1\n2\n4\n"), ReadOptions())


def test_a_split_makes_as_many_data_sets_as_a_project_holds():
    def parts(count):
        rows = "".join(f"2025-03-0{1 + n % 2} 10:00,c{n // 2}\n" for n in range(2 * count))
        return split_by(Document.from_text(f"Created,Component\n{rows}"), ReadOptions(), "2")

    assert len(project_of(each.reading for each in parts(100)).data_sets) == 100
    with pytest.raises(InputError, match="at most 100"):
        parts(101)
