from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.days_off import DaysOff
from analysis.data.filters import ChangeUnit, Transform
from analysis.data.record import FailureRecord
from analysis.data.working_time import without_days_off
from analysis.errors import InputError
from analysis.forecasting.questions import Questions
from analysis.forecasting.settings import Costs, Demonstration, ForecastSettings, Target
from analysis.project.question import (
    Question,
    carried_over,
    kind_implied,
    resolve,
    revised,
    target_unit,
)

# 143 days from Monday 5 January, so to the end of 27 May.
DAYS = replace(FailureRecord.from_gaps([3.25] * 44, unit="days"), start=datetime(2026, 1, 5))
WEEKS = ChangeUnit("weeks").apply(DAYS)
WORKING = without_days_off(DAYS, DaysOff.parse("sat,sun"))
UNDATED = replace(DAYS, start=None)
UNNAMED = FailureRecord.from_gaps([3.25] * 44)
EVERYTHING = Question("intensity", "0.5", "30", "2", "4", "800", 10.0, 500.0, "365")


def settings(question, record):
    found = resolve(question, ForecastSettings(), record)
    assert not found.refusals
    return found.settings


@pytest.mark.parametrize(
    ("kind", "text", "in_days", "in_weeks"),
    [
        ("intensity", "2 per week", 2 / 7, 2),
        ("intensity", "2 bugs a week", 2 / 7, 2),
        ("intensity", "4/14d", 2 / 7, 2),
        ("intensity", "2/7", 2 / 7, 2 / 7),
        ("intensity", "2e-1", 0.2, 0.2),
        ("mtbf", "3 days", 3, 3 / 7),
        ("mtbf", "36h", 1.5, 1.5 / 7),
        ("reliability", "99%", 0.99, 0.99),
    ],
)
def test_a_target_is_read_on_the_records_clock(kind, text, in_days, in_weeks):
    values = [settings(Question(kind, text), each).target.value for each in (DAYS, WEEKS)]
    assert values == pytest.approx([in_days, in_weeks])
    assert kind_implied(text) == (None if text == "2e-1" else kind)


def test_with_days_off_a_week_is_still_a_calendar_week():
    question = Question("intensity", "2 per week", "2 weeks")
    found = settings(question, WORKING)
    assert (found.target.value, found.horizon) == pytest.approx((2 / 5, 10))
    assert target_unit(question, WORKING).length == pytest.approx(5)


def test_a_deadline_stays_where_it_is_and_is_refused_once_it_has_passed():
    question = Question(horizon="2026-06-30")
    horizons = [settings(question, replace(DAYS, tail=quiet)).horizon for quiet in (0, 7)]
    assert horizons == pytest.approx([34, 27])
    for quiet, cause in ((34, "has come"), (40, "has passed")):
        late = resolve(question, ForecastSettings(horizon=27), replace(DAYS, tail=quiet))
        assert late.settings.horizon is None and cause in late.refusals["horizon"]


def test_plain_numbers_mean_what_they_do_in_the_settings():
    given = ForecastSettings(
        horizon=0.1 + 0.2,
        mission_time=1e-7,
        target=Target("intensity", 1 / 3),
        costs=Costs(1e22, 0, 5, 70),
        demonstration=Demonstration(12.5),
    )
    assert settings(Question.of(given), DAYS) == given


@pytest.mark.parametrize("question", [EVERYTHING, Question(), Question("intensity", "2/7")])
@pytest.mark.parametrize(
    ("before", "after", "factor"),
    [
        (DAYS, WEEKS, 1 / 7),
        (WORKING, without_days_off(WEEKS, DaysOff.parse("sat,sun")), 1 / 5),
        (UNDATED, ChangeUnit("hours", 1 / 8).apply(UNDATED), 8),
        (DAYS, ChangeUnit("hours", 1 / 8).apply(DAYS), 8),
        (UNNAMED, ChangeUnit("runs", 3).apply(UNNAMED), 1 / 3),
        (DAYS, Transform(a=60).apply(DAYS), 60),
    ],
)
def test_another_unit_changes_no_question_and_no_default(question, before, after, factor):
    def meaning(question, record, size):
        asked = Questions.of(record, found := settings(question, record))
        times = asked.horizon, asked.mission_time, asked.field_time, asked.objective_mtbf or 0
        rates = asked.target_intensity or 0, found.costs.testing if found.costs else 0
        return [each / size for each in times] + [each * size for each in rates]

    there = carried_over(question, before, after)
    back = carried_over(there, after, before)
    assert meaning(there, after, factor) == pytest.approx(meaning(question, before, 1))
    assert meaning(back, before, 1) == pytest.approx(meaning(question, before, 1))


def test_a_pinned_number_reads_as_it_was_meant():
    pinned = carried_over(EVERYTHING, DAYS, WEEKS)
    assert (pinned.target, pinned.horizon) == ("0.5 per day", "30 days")
    assert carried_over(EVERYTHING, DAYS, replace(DAYS, unit="weeks")) == EVERYTHING


def test_after_a_formula_the_question_is_refused_until_that_is_removed():
    bent = Transform("ln(a*x+b)", b=1).apply(DAYS)
    question = carried_over(EVERYTHING, DAYS, bent)
    found = resolve(question, ForecastSettings(), bent)
    assert found.settings.target is None and "0.5 per day" in found.refusals["target"]
    assert settings(carried_over(question, bent, DAYS), DAYS) == settings(EVERYTHING, DAYS)


@pytest.mark.parametrize(
    ("record", "changes", "cause"),
    [
        (UNNAMED, {"target": "3 days"}, "no stated unit"),
        (UNNAMED, {"horizon": "2026-06-30"}, "no dates"),
        (DAYS, {"target": "2 per week"}, "That is a rate"),
        (DAYS, {"target_kind": "intensity", "target": "3 days"}, "Give a rate"),
        (DAYS, {"target_kind": "intensity", "target": "2/0"}, "above 0"),
        (DAYS, {"target_kind": "reliability", "target": "99"}, "below 1"),
        (DAYS, {"horizon": "nan"}, "above 0"),
        (DAYS, {"horizon": "2026-13-45"}, "not a date"),
        (DAYS, {"target_kind": "reliability", "target": ".9", "horizon": "2026-06-30"}, "mission"),
    ],
)
def test_a_text_without_meaning_is_refused_with_the_cause(record, changes, cause):
    with pytest.raises(InputError, match=cause):
        revised(Question(), record, **changes)


def test_a_passed_deadline_does_not_block_other_changes():
    assert revised(Question(horizon="2026-02-01"), DAYS, target="3").target == "3"
