import hashlib
import json
from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.days_off import DaysOff
from analysis.data.filters import ChangeUnit, KeepSeverities
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.presentation.blocks import Plot, Table
from analysis.presentation.release.history import history_blocks, moved_words
from analysis.project.file import load_project, save_project
from analysis.project.history import Figure, Snapshot
from analysis.project.project import Project
from analysis.project.readiness import judge
from analysis.project.snapshots import (
    basis_of,
    end_in,
    open_outcome_of,
    outcome_of,
    was_ready,
    with_snapshot,
    without_snapshot,
)
from analysis.release.history import History
from analysis.release.settings import Limit, ReleaseSettings, WhatIf
from tests.backlog_export import PLAN, found_between, open_on, project_on


def past(project, end, **changes):
    """It expected one failure a day for ten days, give or take half."""
    curve = tuple(Figure(days, days / 2, 1.5 * days) for days in (0.0, 5.0, 10.0))
    made = Snapshot(datetime(2025, 1, 1), 3, 3.0, "days", end, None, basis_of(project), 0.9, None)
    return replace(made, horizon=10.0, further_failures=curve, intensity=curve[1], **changes)


def updated(tmp_path, *days, release=PLAN):
    history = ()
    for day in days:
        project = with_snapshot(project_on(tmp_path, day, release=release, history=history))
        history = project.history
    return project


def test_a_past_forecast_is_held_against_the_failures_of_the_same_stretch():
    times = Project(FailureRecord.from_gaps([1, 1, 1, 2, 1, 1, 9], unit="days"))
    outcome = outcome_of(times, past(times, 3.0))
    assert (outcome.span, outcome.observed, outcome.forecast.value) == (10, 3, 10)
    assert not outcome.within_interval
    outcome = outcome_of(times, past(times, 12.0))
    assert (outcome.span, outcome.observed, outcome.forecast.low) == (4, 1, 2)
    assert outcome_of(times, past(times, 16.0)) is None
    assert outcome_of(times, past(times, 3.0, basis="other")) is None

    counts = Project(FailureRecord.from_counts([9, 5, 4, 7], 4.0, unit="days"))
    outcome = outcome_of(counts, past(counts, 4.0))
    assert (outcome.span, outcome.observed, outcome.forecast.value) == (8, 9, 8)
    assert outcome.within_interval
    assert outcome_of(counts, past(counts, 5.0)) is None


def test_a_past_forecast_is_placed_by_its_date_though_the_data_now_start_earlier():
    record = FailureRecord.from_counts([9, 5, 4, 7], unit="days")
    project = Project(replace(record, start=datetime(2025, 3, 1)))
    assert outcome_of(project, past(project, 1.0, end_date=datetime(2025, 3, 3))).observed == 11


def test_a_forecast_from_a_range_is_checked_from_where_the_range_ended():
    counts = [40, 30, 20, 12, 9, 8, 6, 5, 3, 1]
    project = Project(FailureRecord.from_counts(counts), first=4, last=8).with_question(horizon="2")
    [snapshot] = with_snapshot(project).history
    assert snapshot.end == 8
    assert outcome_of(project, snapshot).observed == 3 + 1


def test_a_converted_unit_keeps_the_outcome_and_a_renamed_one_does_not():
    project = Project(FailureRecord.from_gaps([1, 1, 1, 2, 1, 1, 9], unit="days"))
    snapshot = past(project, 3.0)
    outcome = outcome_of(project.with_filters((ChangeUnit("hours"),)), snapshot)
    assert (outcome.span, outcome.observed, outcome.forecast.value) == (240, 3, 10)
    assert outcome_of(Project(replace(project.record, unit="weeks")), snapshot) is None


@pytest.mark.parametrize("steps", [[], [["ChangeUnit", {"unit": "days", "factor": None}]]])
def test_a_forecast_recorded_in_format_2_keeps_its_outcome(steps):
    digest = hashlib.sha256(json.dumps([steps, [], None, [None] * 4]).encode()).hexdigest()[:12]
    project = Project(FailureRecord.from_gaps([1, 1, 1, 2, 1, 1, 9], unit="days"))
    project = project.with_filters((ChangeUnit("days"),) * len(steps))
    assert outcome_of(project, past(project, 3.0, basis=digest)).observed == 3


def test_days_off_and_severities_are_part_of_what_was_counted(tmp_path):
    project = updated(tmp_path, "2025-04-13", "2025-04-20")
    assert end_in(project, project.history[0]) == 42
    assert end_in(project.with_days_off(DaysOff.parse("sat,sun")), project.history[0]) is None
    assert end_in(project.with_filters((KeepSeverities(("Minor",)),)), project.history[0]) is None


def test_working_days_become_weeks_through_the_calendar(tmp_path):
    weekends = DaysOff.parse("sat,sun")
    then = project_on(tmp_path, "2025-04-13", days_off=weekends).with_question(horizon="1 week")
    [snapshot] = with_snapshot(then).history
    now = project_on(tmp_path, "2025-05-04", days_off=weekends)
    in_days = outcome_of(now, snapshot)
    in_weeks = outcome_of(now.with_filters((ChangeUnit("weeks"),)), snapshot)
    assert (in_days.span, in_weeks.span) == pytest.approx((5, 1))
    assert in_weeks.observed == in_days.observed > 0


def test_the_verdict_is_recorded_without_what_ifs_and_outlasts_saving(tmp_path):
    hopeful = updated(tmp_path, "2025-04-13", release=replace(PLAN, what_if=WhatIf(5.0)))
    plain = updated(tmp_path, "2025-04-13")
    assert hopeful.history[0].verdict == plain.history[0].verdict
    assert plain.history[0].verdict.chance == judge(plain).shown.chance
    assert judge(hopeful).shown.chance > judge(plain).shown.chance
    save_project(plain, tmp_path / "work.failcast")
    assert load_project(tmp_path / "work.failcast").history == plain.history


def test_what_moved_is_told_and_a_chance_is_quoted_only_for_the_same_question(tmp_path):
    project = updated(tmp_path, "2025-04-13", "2025-04-20")
    new, before, now = (
        found_between("2025-04-13", "2025-04-20"),
        *map(open_on, ("2025-04-13", "2025-04-20")),
    )
    counts = (
        f"Since 13 April: {new} bugs found and {before + new - now} closed, leaving {now} open."
    )
    was = f"{counts} The chance was {project.history[0].verdict.chance:.0%}."
    assert moved_words(project, judge(project)) == was
    in_weeks = project.with_filters((ChangeUnit("weeks"),))
    assert moved_words(in_weeks, judge(in_weeks)) == was
    for change in ({"planned": "2025-06-02"}, {"limits": (Limit(3),)}):
        other = replace(project, release=replace(PLAN, **change))
        assert moved_words(other, judge(other)).endswith("have changed since.")


@pytest.mark.parametrize("spare", [0, -1])
def test_a_verdict_is_checked_once_its_day_has_come(tmp_path, spare):
    release = ReleaseSettings("2025-04-27", (Limit(open_on("2025-04-27") + spare),))
    early = updated(tmp_path, "2025-04-13", "2025-04-20", release=release)
    late = project_on(tmp_path, "2025-05-04", release=release, history=early.history)
    checked = [(each, early.history[0], History.of(each.filtered)) for each in (early, late)]
    assert [was_ready(*each) for each in checked] == [None, spare == 0]
    opened = [open_outcome_of(*each).observed for each in checked]
    assert opened == [open_on("2025-04-20"), open_on("2025-04-27")]


def test_a_forecast_is_removed_with_its_repeats(tmp_path):
    project = updated(tmp_path, "2025-04-06", "2025-04-13", "2025-04-13", "2025-04-20")
    blocks = history_blocks(project)
    [table] = [each for each in blocks if isinstance(each, Table)]
    assert table.row_keys == ("1", "2", "3")
    chances = next(each for each in blocks if isinstance(each, Plot)).series[0].y
    assert chances.tolist() == [100 * project.history[i].verdict.chance for i in (0, 1, 3)]
    assert without_snapshot(project, 2).history == project.history[::3]
    with pytest.raises(InputError, match="numbered 1 to 3"):
        without_snapshot(project, 4)


def test_what_moved_adds_up_when_an_open_bug_is_no_longer_counted(tmp_path):
    project = updated(tmp_path, "2025-04-13", "2025-04-20")
    first, last = project.history
    verdict = replace(first.verdict, open_now=first.verdict.open_now + 2)
    revised = replace(project, history=(replace(first, verdict=verdict), last))
    assert "closed and 2 rejected or moved out, leaving" in moved_words(revised)


def test_a_forecast_for_a_past_day_is_marked_and_does_not_pass_for_last_weeks(tmp_path):
    project = updated(tmp_path, "2025-04-13", "2025-03-30", "2025-04-20")
    assert moved_words(project).startswith("Since 13 April")
    for latest, is_afterwards in ((datetime(2025, 4, 20, 9), False), (datetime(2025, 5, 1), True)):
        source = replace(project.source, latest=latest)
        recorded = with_snapshot(replace(project, source=source)).history[-1].recorded
        assert (recorded is None) == is_afterwards
