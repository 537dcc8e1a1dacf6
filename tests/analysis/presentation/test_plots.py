"""What the plots draw, against closed forms and against the ranking's own figures."""

import math
from dataclasses import replace

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.estimation.fitting import fit
from analysis.evaluation.result import assess
from analysis.evaluation.settings import RankingSettings
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.settings import ForecastSettings
from analysis.models.catalog import CLASSIC
from analysis.presentation.blocks import Series
from analysis.presentation.context import context_of
from analysis.presentation.data import observed_intensity
from analysis.presentation.plot_numbers import plot_numbers
from analysis.presentation.plotting import path_plot
from analysis.presentation.views import VIEWS
from analysis.project.project import Project
from tests.made_up_records import growing_counts, growing_times


@pytest.fixture(scope="module")
def context():
    project = Project(
        growing_times(50, tail=12, unit="hours"),
        first=11,
        ranking=RankingSettings(35, reference="geometric"),
        forecast=ForecastSettings(mission_time=5),
    )
    return context_of(project, [assess(project.selected, model) for model in CLASSIC], CLASSIC)


def plot(context, view):
    return VIEWS[view].describe(context)[0]


def line(context, view, model="musa-okumoto"):
    return next(each for each in plot(context, view).series if each.key == model)


def estimates(context, model="musa-okumoto"):
    return context.ranking.row(model).result.fit.parameters.values()


def test_the_best_three_are_shown_with_those_added_or_selected(context):
    order = [row.result.id for row in context.ranking.rows]
    assert replace(context, added=()).shown == tuple(order[:3])
    assert replace(context, added=(), chosen=order[4]).shown == (*order[:3], order[4])
    assert replace(context, added=(order[3], "not-there")).shown == tuple(order[:4])


@pytest.mark.parametrize("view", ["cumulative-to-end", "fitted-points"])
def test_the_end_points_line_leads_back_to_the_data_tables_number(context, view):
    (marker,) = plot(context, view).markers
    assert plot(context, view).shaded[0][0] == marker.value
    dragged = [context.end_from_marker(marker.handle, x) for x in (marker.value, -1e9, 1e9)]
    assert dragged == [35, 12, 49]


def test_the_first_plot_is_fitted_to_the_end_point_only(context):
    a, b = fit(context.project.record.select(11, 35), "musa-okumoto").parameters.values()
    curve = line(context, "cumulative-to-end")
    assert curve.y == pytest.approx(a * np.log1p(b * curve.x), rel=1e-5)
    assert curve.x[-1] == context.record.duration


@pytest.mark.parametrize(
    ("view", "formula"),
    [
        ("cumulative", lambda t, a, b, now: a * np.log1p(b * t)),
        ("intensity", lambda t, a, b, now: a * b / (1 + b * t)),
        ("reliability", lambda t, a, b, now: ((1 + b * t) / (1 + b * (t + 5))) ** a),
        ("reliability-now", lambda x, a, b, now: ((1 + b * now) / (1 + b * (now + x))) ** a),
    ],
)
def test_curves_of_the_whole_range(context, view, formula):
    curve = line(context, view)
    assert curve.y == pytest.approx(formula(curve.x, *estimates(context), context.record.duration))


def test_a_stepwise_models_intensity_and_reliability_are_exact(context):
    start, phi = estimates(context, "geometric")
    assert line(context, "intensity", "geometric").y[:-1] == pytest.approx(
        start * phi ** np.arange(41)
    )
    curve = line(context, "reliability-now", "geometric")
    assert curve.y == pytest.approx(np.exp(-start * phi**40 * curve.x))


@pytest.mark.parametrize(
    "model", ["duane", "schick-wolverton", "brooks-motley-binomial", "autoregressive"]
)
def test_reliability_with_counts_ends_where_the_forecast_starts(model):
    record = growing_counts()
    curve = line(context_of(Project(record), [assess(record, model)]), "reliability", model)
    answers = make_forecast(record, [model]).find(model).answers
    assert curve.y[-1] == pytest.approx(answers.reliability.value)


def test_wild_estimates_are_left_off_the_scale_but_never_the_last(context):
    values = np.array([1e9, *np.linspace(10, 12, 38), 50])
    drawn = path_plot(context, "a", Series("a", context.point_numbers, values), "")
    assert drawn.y_range == (10, 50)
    assert "off the scale" in drawn.note


@pytest.mark.parametrize(("view", "measure"), [("u-plot", "bias"), ("y-plot", "trend")])
def test_the_greatest_distance_from_the_diagonal_is_the_measure(context, view, measure):
    steps = line(context, view)
    distance = max(np.abs(steps.y - steps.x).max(), np.abs(steps.y[:-1] - steps.x[1:]).max())
    assert distance == pytest.approx(getattr(context.ranking.row("musa-okumoto").scores, measure))


def test_running_likelihood_and_ratio_end_at_the_tables_figures(context):
    own, reference = (context.ranking.row(each).scores for each in ("musa-okumoto", "geometric"))
    running = line(context, "likelihood")
    assert running.x.tolist() == list(range(36, 51))
    assert running.y[-1] == pytest.approx(own.neg_log_pl)
    assert line(context, "plr").y[-1] == pytest.approx(reference.neg_log_pl - own.neg_log_pl)
    assert plot(context, "plr").title.endswith("against Geometric")


def test_the_holdout_ratio_starts_where_the_prequential_one_does(context):
    held, refitted = line(context, "holdout-plr").y, line(context, "plr").y
    assert held[0] == pytest.approx(refitted[0])
    assert held[-1] != pytest.approx(refitted[-1])


def test_holdout_errors_are_percentages_of_the_final_total(context):
    errors = line(context, "holdout-error").y * 40 / 100
    result = context.ranking.row("musa-okumoto").result
    assert sum(errors**2) == pytest.approx(result.holdout_sse(25))
    assert errors[-1] == pytest.approx(result.process_at(25).mean(context.record.ends[-1]) - 40)


@pytest.mark.parametrize("gaps", [[1, 2, 3, 4, 5], [0, 0, 0, 0, 2, 0, 0, 0, 1], [3, 1, 0, 0]])
def test_the_observed_intensity_accounts_for_every_failure(gaps):
    steps = observed_intensity(FailureRecord.from_gaps(gaps, tail=2))
    assert math.isclose(steps.y[:-1] @ np.diff(steps.x), len(gaps))


def test_a_plots_numbers_are_side_by_side_where_they_share_an_x(context):
    residuals = plot_numbers(plot(context, "residuals"))
    assert [len(column.values) for column in residuals.columns] == [40] * 6
    headings = [column.heading for column in plot_numbers(plot(context, "cumulative")).columns]
    assert headings == ["Series", "Time (hours)", "Cumulative failures"]
