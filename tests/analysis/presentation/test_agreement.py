"""The panel, the tabs and the reports must not contradict one another."""

import re
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.forecasting.settings import ForecastSettings, Target
from analysis.io.metrics import read_metrics
from analysis.io.splitting import data_sets_in_files
from analysis.modules.settings import ModuleSettings
from analysis.presentation.analyses.modules.findings import analyse_modules
from analysis.presentation.analyses.modules.views import metric_blocks
from analysis.presentation.blocks import Plot
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import context_of
from analysis.presentation.data import data_summary, trend_verdict
from analysis.presentation.fit_plots import fitted_cumulative_plot
from analysis.presentation.forecast.conclusion import forecast_conclusion
from analysis.presentation.forecast.context import forecast_context
from analysis.presentation.forecast.plots import intensity_plot
from analysis.presentation.forecast.recommendation import recommendation
from analysis.presentation.report.contents import make_report
from analysis.project.project import Project
from analysis.workflow import analyse
from resources import RESOURCES
from tests.made_up_records import growing_counts, growing_times

PAST_ITS_PEAK = FailureRecord.from_counts([1] * 10 + [4, 9, 15, 22, 26, 22, 15, 9, 4, 2])
ONE_EARLY_BURST = FailureRecord.from_counts([3, 2, 40, 3, 2] + [3, 2, 4] * 5)


def dated(record):
    return replace(record, unit="days", start=datetime(2026, 1, 5))


def asking(record, target, models=()):
    return Project(record, models=models, forecast=ForecastSettings(target=target))


def forecast(*arguments):
    return forecast_context(asking(*arguments), models=("auto",))


def view(record, *models):
    return context_of(Project(record, models=models), analyse(record, models).results)


@pytest.mark.parametrize(
    ("record", "verdict", "no_growth"),
    [
        (growing_counts(), "Reliability is growing:", False),
        (ONE_EARLY_BURST, "Reliability is perhaps growing", True),
        (PAST_ITS_PEAK, "Reliability is growing lately", False),
    ],
)
def test_the_trend_is_qualified_where_the_forecast_differs(record, verdict, no_growth):
    assert forecast(record, Target("intensity", 0.1)).answers.no_growth == no_growth
    assert trend_verdict(record).text.startswith(verdict)


def test_every_place_names_the_same_start_of_a_late_fall():
    record = dated(PAST_ITS_PEAK)
    panel = trend_verdict(record).text
    peak = re.search(r"since about 2026-01-(\d+)", panel)
    assert 15 <= int(peak[1]) <= 20 and "whole range, they have come more often" in panel
    assert peak[0] in forecast_conclusion(forecast(record, None))[-1].text
    assert peak[0] in ranking_conclusion(view(record, "delayed-s"))[1].text


def test_daily_counts_end_on_their_last_day():
    week = dated(FailureRecord.from_counts([3, 2, 2, 1, 0, 1, 0, 0]))
    assert "8 days (2026-01-05 to 2026-01-12)" in data_summary(week).text


def test_quiet_intervals_count_on_the_logarithmic_plot_of_the_answer():
    record = FailureRecord.from_counts([6, 5, 4, 3, 0, 2, 0, 1, 0, 0, 1] + [0] * 9)
    context = forecast(record, Target("mtbf", 50))
    plot = intensity_plot(context, context.answers)
    observed = plot.series[0]
    assert plot.log_y and (observed.y > 0).all() and observed.x[-1] == 20
    assert np.diff(observed.x) @ observed.y[:-1] == pytest.approx(22)
    assert observed.y[-1] < 0.5
    assert "Target: an MTBF of 50 time units" in [each.label for each in plot.markers]


@pytest.mark.parametrize(
    ("target", "words", "answer"),
    [
        (Target("intensity", 0.01), "per time unit are now", "intensity"),
        (Target("reliability", 0.99), "time units is now", "reliability"),
    ],
)
def test_the_present_is_given_in_the_terms_of_the_target(target, words, answer):
    context = forecast(growing_counts(), target)
    said = re.search(rf"{words} about ([\d.]+)", forecast_conclusion(context)[1].text)
    assert float(said[1]) == pytest.approx(getattr(context.answers, answer).value, rel=0.06)


def test_a_fit_at_its_limit_counts_the_faults_only_as_a_last_resort():
    record = FailureRecord.from_counts([8, 9, 10, 9, 7, 6, 4, 3, 2, 1, 1, 0])

    def said(*models):
        return recommendation(forecast(record, None, models))[-1].text

    assert analyse(record, ["littlewood"]).results[0].status == "limit"
    assert "by Littlewood" in said("littlewood")
    assert "by Littlewood" not in said("littlewood", "delayed-s")


def test_a_curve_that_is_far_from_its_own_data_is_explained():
    model, bursts = "littlewood-verrall-linear", FailureRecord.from_gaps([0.01, 0.02, 0.01, 9] * 10)
    assert "gap by gap" in fitted_cumulative_plot(view(bursts, model)).note
    assert not fitted_cumulative_plot(view(growing_times(), model)).note


def test_the_report_follows_the_autoregressive_model_only_if_it_is_plotted():
    def has_it(*models):
        report = make_report(Project(growing_counts(), models=models), ["estimates"])
        return any("Autoregressive paths" in each.title for each in report.sections)

    assert has_it("autoregressive")
    assert not has_it("autoregressive", "goel-okumoto", "musa-okumoto", "weibull", "gamma", "pnz")


def test_dated_modules_are_plotted_from_their_own_first_days():
    entries = data_sets_in_files([RESOURCES / "examples" / "modules.csv"])[:4]
    starts = [datetime(2026, 1, 5) + timedelta(10 * n) for n in range(4)]
    records = {
        each.reading.record.name: replace(each.reading.record, unit="days", start=start)
        for each, start in zip(entries, starts, strict=True)
    }
    settings = ModuleSettings(read_metrics(RESOURCES / "examples" / "module-metrics.csv"))
    [plot] = [b for b in metric_blocks(analyse_modules(records, settings)) if isinstance(b, Plot)]
    drawn = {s.label: plot.x_calendar.moment(s.x[0]) for s in plot.series if s.label}
    assert drawn == dict(zip(records, starts, strict=True))
