import json
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from analysis.data.filters import ChangeUnit, KeepSeverities
from analysis.data.record import FailureRecord
from analysis.forecasting.settings import ForecastSettings, Target
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import read_file
from analysis.io.releases import read_releases
from analysis.presentation.data_sets import comparison_blocks, same_age_blocks
from analysis.progress import Cancelled
from analysis.project import comparing
from analysis.project.comparing import as_compared, compare, same_age
from analysis.project.data_sets import joined, project_of, switched
from analysis.project.project import Project
from analysis.project.snapshots import take_snapshot
from analysis.workflow import analyse
from cli.app import main
from tests.made_up_records import growing_counts, growing_times

START = datetime(2025, 1, 6, 12)
RELEASES = {"v1.0": (0, 2, 150), "v1.1": (100, 3, 150), "v2.0": (200, 4, 60)}
"""The first day, the days between bugs, and the age at the last bug. Each takes 9 days to fix."""


@pytest.fixture
def export(tmp_path):
    lines = ["Issue key,Created,Resolved,Severity,Affects Version"]
    for name, (began, step, last) in RELEASES.items():
        for number, age in enumerate(range(0, last + 1, step)):
            opened, closed = (START + timedelta(days=began + age + wait) for wait in (0, 9))
            severity = "Minor" if number % 2 else "Critical"
            lines.append(f"A-{len(lines)},{opened},{closed},{severity},{name}")
    (path := tmp_path / "bugs.csv").write_text("\n".join(lines) + "\n")
    return path


@pytest.fixture
def releases(export):
    readings, _ = read_releases(Document.from_file(export), ReadOptions())
    project = project_of([read_file(export), *readings])
    return joined([replace(each, models=("duane",)) for each in project.data_sets], 3)


def counted_sets(counts, **fields):
    return [
        Project(FailureRecord.from_counts(each, name=name, **fields), models=("duane",))
        for name, each in counts.items()
    ]


def texts(table):
    return {column.heading: column.all_texts() for column in table.columns}


def test_releases_are_counted_at_the_current_ones_age(releases):
    scope, lead, table, plot = same_age_blocks(releases, same_age(releases))
    assert scope.text.startswith("Release v2.0")
    assert lead.text.endswith("days release v2.0 had 16 bugs; v1.0 had 35 and v1.1 had 24.")
    shown = texts(table)
    assert shown["Release"] == list(RELEASES)
    # The last closing is at age 69. Recent bugs came after age 49, and open ones after 60.
    assert shown["Of them, in the last 20 days"] == ["10", "7", "3"]
    assert shown["Open then"] == ["4", "3", "0"]
    assert shown["Found later"][:2] == ["41", "27"]
    assert table.row_keys == ("set-1", "set-2", "set-3")
    # The curves stop at twice the age.
    ends = [(each.label, each.y[-1]) for each in plot.series]
    assert ends == [("v1.0", 70), ("v1.1", 47), ("v2.0", 16)]


def test_the_current_releases_severities_and_unit_apply_to_all(releases):
    found = same_age(releases.with_filters((KeepSeverities(("Critical",)), ChangeUnit("weeks"))))
    assert [each.found for each in found.releases] == [18, 12, 8]
    assert found.age == pytest.approx(same_age(releases).age / 7)


def test_a_release_too_young_for_the_age_is_named_and_not_counted(releases):
    older = switched(releases, 2)
    _, lead, table, _ = same_age_blocks(older, same_age(older))
    assert "2.0" not in lead.text
    assert table.note == "The data of v2.0 end before that age."


def test_the_pooled_parent_is_left_out_even_while_it_is_current(releases):
    comparison = compare(switched(releases, 0))
    assert [each.data_set.name for each in comparison.summaries] == list(RELEASES)
    _, lead, _, plot, own = comparison_blocks(comparison)
    assert "release v2.0 had 16 bugs" in lead.text
    assert texts(own)["Data set"] == [each.label for each in plot.series] == list(RELEASES)
    assert comparison.summaries[-1].forecast.within_horizon == (
        take_snapshot(releases).within_horizon
    )


def test_the_command_gives_the_same_age_beside_each_set(export, capsys):
    assert main(["compare", str(export), "--release=latest", "--models=duane", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [each["data"]["failures"] for each in found["sets"]] == [76, 51, 16]
    assert [each["failures"] for each in found["same_age"]["releases"]] == [35, 24, 16]


def test_data_given_as_an_earlier_release_are_compared_in_the_current_ones_unit():
    (new,) = counted_sets({"new": [5, 4, 3]}, unit="weeks")
    (old,) = counted_sets({"old": [1] * 70}, unit="days")
    project = joined([new, replace(old, is_earlier=True)])
    _, lead, table, _ = same_age_blocks(project, same_age(project))
    assert lead.text == "In its first 3 weeks new had 12 failures; old had 21."
    assert not {"Began", "Open then"} & set(texts(table))


def test_other_data_sets_of_unlike_ages_are_counted_at_the_youngests():
    project = joined(counted_sets({"long": [9, 9, 9, 1, 0, 0], "short": [4, 4, 4]}, unit="weeks"))
    lead, table, _ = comparison_blocks(compare(project))
    assert lead.text == (
        "In their first 3 weeks, short had the fewest failures (12) and long the most (27)."
    )
    assert texts(table)["First 3 weeks"] == ["27", "12"]


def test_data_sets_of_one_age_are_compared_by_their_rates_and_a_borrowed_target():
    counts = {"steady": [5, 4, 6, 5] * 3, "falling": [30, 22, 17, 12, 9, 7, 5, 3, 3, 2, 1, 1]}
    steady, falling = counted_sets(counts)
    asked = ForecastSettings(target=Target("intensity", 2.5))
    lead, table, _ = comparison_blocks(compare(joined([steady, replace(falling, forecast=asked)])))
    assert "falling fails least often" in lead.text
    unlikely, likely = (int(each[-3:-1]) for each in texts(table)["Target met now"])
    assert unlikely < 10 and likely > 80


def test_a_borrowed_target_keeps_its_meaning_and_gives_the_rates_their_unit():
    (days,) = counted_sets({"days": [20] * 28}, unit="days")
    (weeks,) = counted_sets({"weeks": [140] * 4}, unit="weeks")
    (cycles,) = counted_sets({"cycles": [3] * 9}, unit="cycles")
    asker = days.with_question(target_kind="intensity", target="14 per week", horizon="21")
    own, converted, unlike = (e.forecast for e in as_compared(joined([asker, weeks, cycles])))
    assert (own.target.value, converted.target.value, converted.horizon) == pytest.approx(
        (2, 14, 3)
    )
    assert (unlike.target, unlike.horizon) == (None, None)
    _, table, _ = comparison_blocks(compare(joined([asker, weeks])))
    (rates,) = (each.values for each in table.columns if each.heading == "Intensity")
    assert rates == pytest.approx([140, 140], rel=0.1)
    assert "per week" in table.note


def test_a_row_says_what_it_alone_leaves_out():
    whole, part = counted_sets({"whole": [9, 7, 5, 4, 2], "part": [9, 7, 5, 4, 2]})
    _, table, _ = comparison_blocks(compare(joined([whole, replace(part, first=2)])))
    assert texts(table)["Counting"][1] == "points 2 to 5 of 5"


def test_several_cores_find_the_model_that_each_ranking_puts_first(monkeypatch):
    monkeypatch.setattr(comparing, "usable_cores", lambda: 2)
    models = ("goel-okumoto", "duane", "musa-okumoto")
    records = [
        replace(each.select(1, each.points - cut), name=f"{each.kind} {cut}")
        for each in (growing_times(), growing_counts())
        for cut in (4, 0, 8, 2)
    ]
    shares = []
    project = joined([Project(each, models=models) for each in records])
    found = compare(project, lambda share, step: shares.append(share)).summaries
    assert [each.data_set.record for each in found] == records
    expected = [analyse(each, models).rank().ranked[0].result.id for each in records]
    assert [each.best.id for each in found] == expected and len(set(expected)) > 1
    assert (np.diff(shares) >= 0).all() and shares[-1] == 1


def test_a_comparison_can_be_cancelled():
    def cancel(share, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        compare(joined(counted_sets({"a": [3, 2, 1], "b": [4, 2, 1]})), cancel)
