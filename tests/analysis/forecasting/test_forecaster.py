"""A new forecaster is the two classes below and a line in the registry."""

import json
from dataclasses import dataclass

import numpy as np
import pytest
from scipy import stats

from analysis.core.conditional import ConditionalProcess
from analysis.core.distributions import CountDistribution, ParetoGap
from analysis.estimation.settings import FitSettings
from analysis.forecasting import catalog
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.forecaster import FittedForecaster, Forecaster
from analysis.forecasting.samples import PredictiveSamples
from analysis.forecasting.settings import ForecastSettings
from analysis.forecasting.track_record import track_record
from analysis.io.writers import write_record
from analysis.presentation.context import context_of
from analysis.presentation.report.contents import make_report
from analysis.presentation.views import VIEWS
from analysis.project.project import Project
from analysis.workflow import analyse
from cli.app import main
from gui.window.model_list import entries_for
from tests.made_up_records import growing_counts, growing_times
from tests.shared_data import example

RECORD = growing_counts()


@dataclass(frozen=True, eq=False)
class SteadyFuture(ConditionalProcess):
    rate: np.ndarray

    def expected(self, ahead):
        return self.rate * ahead

    def intensity(self, ahead):
        return self.rate + 0 * ahead

    def mission_hazard(self, ahead, mission):
        return self.intensity(ahead) * mission

    def remaining(self):
        return self.rate * np.inf


class FittedAverage(FittedForecaster):
    @property
    def usable(self):
        return self.record.cumulative > 0

    def next_points(self):
        rates = (self.record.cumulative / self.record.ends)[:-1]
        if self.record.kind == "times":
            return ParetoGap(rates, fade=np.zeros_like(rates))
        return CountDistribution(rates * self.record.lengths[1:])

    def samples(self, questions, rng, progress=None):
        known = questions.record
        rates = np.full((4000, 1), known.failures / known.duration)
        return PredictiveSamples((SteadyFuture(known, rates),), None)


class Average(Forecaster):
    def fit(self, fits, progress=None):
        return FittedAverage(self, fits.record)


@pytest.fixture
def registered(monkeypatch):
    average = Average("average", "Average so far", "The rate stays at its average.")
    monkeypatch.setattr(catalog, "REGISTERED", (*catalog.REGISTERED, average))


def test_a_new_forecaster_is_ranked(registered):
    ranking = analyse(RECORD, ["average", "duane"]).rank()
    scored = ranking.scored
    means = (RECORD.cumulative / RECORD.ends)[scored - 1] * RECORD.lengths[scored]
    expected = -stats.poisson.logpmf(RECORD.counts[scored], means).sum()
    assert ranking.row("average").scores.neg_log_pl == pytest.approx(expected)
    assert ranking.row("average").rank


def test_on_times_it_is_scored_by_the_density_of_each_gap(registered):
    ntds = example("ntds")
    ranking = analyse(ntds, ["average", "duane"]).rank()
    mean_gaps = (ntds.ends / ntds.cumulative)[ranking.scored - 1]
    expected = -stats.expon.logpdf(ntds.lengths[ranking.scored], scale=mean_gaps).sum()
    assert ranking.row("average").scores.neg_log_pl == pytest.approx(expected)


@pytest.mark.parametrize(
    ("record", "offered", "said"),
    [
        (growing_times(), CountDistribution, "It predicts counts"),
        (RECORD, lambda rates: ParetoGap(rates, 0 * rates), "It predicts times"),
    ],
)
def test_a_distribution_of_the_wrong_kind_is_refused(
    registered, monkeypatch, record, offered, said
):
    monkeypatch.setattr(FittedAverage, "next_points", lambda _: offered(record.lengths[1:]))
    row = analyse(record, ["average", "duane"]).rank().row("average")
    assert (row.rank, row.result.status) == (None, "not-applicable")
    assert row.result.note.startswith(said)


def test_a_new_forecaster_answers_and_is_back_tested_without_the_later_data(registered):
    forecast = make_forecast(RECORD, ["average"], settings=ForecastSettings(horizon=4))
    mean, failures = 4 * RECORD.failures / RECORD.duration, forecast.models[0].answers.failures
    assert failures.value == pytest.approx(mean)
    assert (failures.low, failures.high) == pytest.approx(stats.poisson.interval(0.9, mean), abs=1)
    test = track_record(forecast, forecast.models[0])
    then = (RECORD.cumulative / RECORD.ends)[test.points - 1]
    assert test.own.forecasts.values == pytest.approx(4 * then)


def test_a_new_forecaster_reaches_every_front_end(registered, tmp_path, capsys):
    project = Project(RECORD, models=("average", "duane"))
    assert "average" in [entry.id for entry in entries_for(project, ())]
    context = context_of(project, analyse(RECORD, project.models).results, selected="average")
    described = {id: view.describe(context) for id, view in VIEWS.items()}
    assert "Average so far" in repr(described)
    assert "Average so far" in repr(make_report(project))
    write_record(RECORD, path := tmp_path / "counts.csv")
    for command in ("fit", "rank", "forecast"):
        assert main([command, str(path), "--models", "average", "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["models"][0]["status"] == "ok"


@pytest.mark.parametrize(
    ("record", "fitting", "reused"),
    [
        (RECORD, FitSettings(), True),
        (RECORD, FitSettings("ls"), False),
        (growing_times(), None, False),
    ],
)
def test_a_forecast_reuses_only_fits_of_the_same_data_and_settings(record, fitting, reused):
    (known,) = analyse(RECORD, ["duane"]).results
    forecast = make_forecast(record, ["duane"], fitting, known=[known])
    assert (forecast.results["duane"] is known) == reused
    assert forecast.results["duane"].record is record


@pytest.mark.parametrize("model", ["auto", "goel-okumoto", "geometric"])
def test_the_plotted_failures_rise_to_the_figure_in_the_table(model):
    answers = make_forecast(growing_times(), [model]).models[0].answers
    curve = answers.further_failures
    assert curve[-1] == answers.failures
    assert curve.values[0] == 0 < curve.values[-2] < curve.values[-1]
    assert (np.diff(curve.high) >= 0).all()
