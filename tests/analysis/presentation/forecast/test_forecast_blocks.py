import re
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.forecasting.settings import Costs, Demonstration, ForecastSettings, Target
from analysis.presentation.blocks import Plot, Table
from analysis.presentation.dates import date_after
from analysis.presentation.forecast.conclusion import forecast_conclusion
from analysis.presentation.forecast.context import forecast_context
from analysis.presentation.forecast.demonstration import demonstration_blocks
from analysis.presentation.forecast.plots import intensity_plot
from analysis.presentation.forecast.sections import forecast_section
from analysis.presentation.forecast.tables import answers_table
from analysis.project.project import Project
from analysis.release.assessment import assess
from analysis.release.outlook import Outlook
from analysis.release.plan import Plan
from tests.shared_data import example

RNG = np.random.default_rng(4)
GROWING = FailureRecord.from_gaps(RNG.exponential(np.geomspace(1, 30, 70)), unit="days")


def context(record, models=("musa-okumoto",), first=None, **settings):
    project = Project(record, first=first, models=models, forecast=ForecastSettings(**settings))
    return forecast_context(project, models=models)


def words(record, models=("musa-okumoto",), **settings):
    return " ".join(each.text for each in forecast_conclusion(context(record, models, **settings)))


def test_sound_data_get_no_caution():
    assert [each.tone for each in forecast_conclusion(context(GROWING))] == ["headline", "plain"]


@pytest.mark.parametrize(
    ("record", "caution"),
    [
        (GROWING.select(1, 9), "too few"),
        (FailureRecord.from_gaps(GROWING.lengths[::-1]), "getting worse"),
        (FailureRecord.from_counts([5] * 12), "no clear trend"),
        (FailureRecord.from_counts([90, 2, 70, 0, 60, 1, 40, 0, 30, 0]), "fit no model"),
        (FailureRecord.from_counts([0] * 9), "no forecast"),
    ],
)
def test_the_conclusion_says_when_to_doubt_it(record, caution):
    assert caution in words(record, ("musa-okumoto", "duane"))


def test_the_conclusion_grades_its_verdict_on_the_target():
    mtbf = context(GROWING).answers.mtbf
    for target, verdict in [
        (mtbf.low / 2, "days is met"),
        ((mtbf.low + mtbf.value) / 2, "may be met"),
        ((mtbf.high + mtbf.value) / 2, "is probably not met"),
        (mtbf.high * 2, "is not met"),
    ]:
        assert verdict in words(GROWING, target=Target("mtbf", target))
    steady = FailureRecord.from_gaps(np.ones(30))
    assert "no clear trend" in words(steady, ("auto",), target=Target("mtbf", 2))
    worsening = FailureRecord.from_gaps(GROWING.lengths[::-1])
    assert "under 1% now, and under 1% after" in words(
        worsening, ("duane",), target=Target("mtbf", 100)
    )


def test_the_headline_of_a_target_is_its_chance_now_and_at_the_horizon():
    asked = context(GROWING, target=Target("mtbf", 32), horizon=300)
    headline = forecast_conclusion(asked)[0].text
    said = re.search(r"(\d+)% now, and (\d+)% after another 300 days", headline)
    futures = asked.answers.reader.samples.drawn[0]
    met = (futures.intensity(np.array([[0.0, 300.0]])) <= 1 / 32).mean(axis=0)
    assert [int(each) for each in said.groups()] == pytest.approx(100 * met, abs=0.5)
    assert met[0] + 0.2 < met[1]


def test_dated_data_give_a_release_date():
    dated = context(replace(GROWING, start=datetime(2024, 1, 1)), target=Target("mtbf", 60))
    days = GROWING.duration + dated.answers.target.time.value
    date = f"{datetime(2024, 1, 1) + timedelta(days):%Y-%m-%d}"
    questions, estimates, *_ = answers_table(dated, dated.answers).columns
    rows = dict(zip(questions.values, estimates.all_texts(), strict=True))
    assert (rows["Date of the target"], rows["Faults remaining"]) == (date, "unbounded")
    plots = [block for block in forecast_section(dated).blocks if isinstance(block, Plot)]
    assert {each.x_label for each in plots if each.x_calendar} == {"Date", "Date of the forecast"}
    assert not [each.title for each in plots if each.x_label.startswith("Time")]


@pytest.mark.parametrize("failures", [3, 3000])
def test_the_demonstration_chart_scales_itself(failures):
    record = FailureRecord.from_gaps(np.full(failures + 2, 0.7))
    plan = Demonstration(objective_mtbf=1, first=3)
    *_, chart = demonstration_blocks(context(record, first=2, demonstration=plan))
    reject, accept, path = chart.series
    assert path.y[-1] == failures < chart.y_range[1] <= max(1.2 * failures, 8)
    assert np.interp(np.log(9 * 2**2), accept.x, accept.y) == pytest.approx(2)
    assert reject.y[0] == pytest.approx(np.log2(9))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("record", [example("singh"), example("guo").select(1, 16)])
def test_the_report_section_holds_every_view(record):
    full = context(record, ("auto", "geometric"), target=Target("mtbf", 90), costs=Costs(1, 5, 200))
    blocks = forecast_section(full).blocks
    plots = {block.title: block for block in blocks if isinstance(block, Plot)}
    assert len(plots) == 7
    assert plots["Failures to come"].bands[0].x[-1] == record.duration + full.questions.horizon
    members = plots["Weights of Auto"].series
    assert sum(each.y[-1] for each in members) == pytest.approx(1)
    for table in (block for block in blocks if isinstance(block, Table)):
        assert len({len(column.values) for column in table.columns}) == 1


def test_every_comparison_is_in_the_unit_of_the_target():
    project = Project(replace(GROWING, start=datetime(2024, 1, 1)), models=())
    project = project.with_question(target_kind="intensity", target="1 per 4 weeks", horizon="6w")
    asked = forecast_context(project, models=("auto",))
    per_day, said = asked.answers.intensity.value, forecast_conclusion(asked)
    assert said[0].text.startswith("The target of 1 failure per 4 weeks")
    now = re.search(r"per 4 weeks are now about ([\d.]+).* in the next 6 weeks", said[1].text)
    assert float(now[1]) == pytest.approx(28 * per_day, rel=0.06)
    labels, values, *_ = answers_table(asked, asked.answers).columns
    assert labels.values[0] == "Present intensity (per 4 weeks)"
    assert values.values[0] == pytest.approx(28 * per_day)
    plot = intensity_plot(asked, asked.answers)
    assert (plot.y_label, plot.markers[1].value) == ("Failures per 4 weeks", pytest.approx(1))
    assert plot.series[1].y[0] == pytest.approx(28 * per_day)


def test_a_deadline_is_named_and_one_that_has_passed_is_said_so():
    project = Project(replace(GROWING, start=datetime(2024, 1, 1)), models=())
    deadline = str(project.selected.as_of + timedelta(10))
    project = project.with_question(horizon=deadline)
    assert forecast_conclusion(forecast_context(project))[0].text.endswith(f"by {deadline}.")
    later = forecast_context(project.with_record(replace(project.record, tail=20)))
    headline, _, caution = forecast_conclusion(later)
    assert deadline not in headline.text and f"{deadline} has passed" in caution.text


def test_the_demonstration_says_why_it_can_reject_a_target_that_is_met():
    asked = context(GROWING, target=Target("mtbf", 10))
    verdict, difference, _ = demonstration_blocks(asked)
    assert "is met" in forecast_conclusion(asked)[0].text and verdict.text.startswith("Reject")
    assert "the two can differ" in difference.text


@pytest.mark.parametrize(
    ("kind", "text"), [("intensity", "1 per 4 weeks"), ("mtbf", "25 days"), ("reliability", "80%")]
)
def test_the_chance_at_the_horizon_is_that_of_the_release_criterion(kind, text):
    project = Project(replace(GROWING, start=datetime(2024, 1, 1)), models=())
    project = project.with_question(target_kind=kind, target=text, horizon="20w", mission_time="6")
    settings = project.forecast
    judged = assess(
        Plan(Outlook.of(project.selected), settings.horizon), [settings.target], mission_time=6
    )
    chance = forecast_context(project).answers.target.chance_at_horizon
    assert 0.1 < chance < 0.9 and chance == pytest.approx(judged.chance, abs=0.001)


def test_a_remote_time_gets_no_date():
    dated = replace(GROWING, start=datetime(2024, 1, 1))
    assert date_after(dated, 7000).startswith("204")
    assert date_after(dated, 150_000) == date_after(dated, 1e30) == "over 20 years away"
