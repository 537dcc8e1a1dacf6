"""The views of one model."""

import numpy as np
import pytest

from analysis.estimation.fitting import fit
from analysis.estimation.settings import FitSettings
from analysis.evaluation.result import assess
from analysis.evaluation.settings import RankingSettings
from analysis.presentation.blocks import Plot, Table
from analysis.presentation.context import context_of
from analysis.presentation.views import VIEWS
from analysis.project.project import Project
from tests.made_up_records import growing_times, worsening_times
from tests.shared_data import example


def describe(view, record, model, **choices):
    project = Project(record, **choices)
    return VIEWS[view].describe(context_of(project, [assess(record, model, project.fitting)]))


def cells(blocks, title):
    table = next(each for each in blocks if isinstance(each, Table) and title in each.title)
    return {column.heading: list(column.values) for column in table.columns}


def test_details_give_intervals_at_the_users_level():
    wide, narrow = (
        cells(describe("details", example("ntds"), "duane", ranking=settings), "Estimates")
        for settings in (RankingSettings(), RankingSettings(significance=0.2))
    )
    b = wide["Estimate"][1]
    assert wide["Standard error"][1] == pytest.approx(b / example("ntds").points ** 0.5, rel=1e-3)
    ends = [wide["95% low"][1], narrow["80% low"][1], b, narrow["80% high"][1], wide["95% high"][1]]
    assert ends == sorted(set(ends))


@pytest.mark.parametrize("method", ["ls", "cumulative-poisson"])
def test_other_methods_give_no_intervals(method):
    blocks = describe("details", growing_times(), "goel-okumoto", fitting=FitSettings(method))
    assert list(cells(blocks, "Estimates")) == ["Parameter", "Estimate"]


def test_a_limit_is_given_in_words_and_not_as_extreme_numbers():
    blocks = describe("details", worsening_times(), "goel-okumoto")
    assert cells(blocks, "Estimates")["Estimate"] == ["unbounded", "tends to 0"]
    assert "constant failure rate" in blocks[2].text


def test_the_table_point_by_point():
    record = growing_times()
    table = cells(describe("point-table", record, "geometric"), "point by point")
    start, phi = fit(record.select(1, 29), "geometric").parameters.values()
    rate = start * phi**29
    assert table["Point"][29] == 30
    assert table["Predicted median gap"][29] == pytest.approx(np.log(2) / rate, rel=1e-5)
    assert table["u"][29] == pytest.approx(1 - np.exp(-rate * table["Gap"][29]), rel=1e-5)
    assert np.add(table["Residual"], table["Fitted cumulative"]) == pytest.approx(
        table["Cumulative"]
    )


def test_each_estimate_is_plotted_against_the_end_point():
    record = growing_times()
    plots = describe("stability", record, "goel-okumoto")
    at_30 = {plot.y_label: plot.series[0].y[plot.series[0].x == 30][0] for plot in plots}
    assert at_30 == pytest.approx(fit(record.select(1, 30), "goel-okumoto").parameters, rel=1e-5)


def test_ml_against_ls_gives_singh_and_bansals_estimates():
    blocks = describe("ml-against-ls", example("singh"), "goel-okumoto")
    assert cells(blocks, "Estimates")["a"] == pytest.approx([23.460, 18.539], abs=5e-4)
    assert cells(blocks, "Goodness")["SSE"][1] == pytest.approx(0.34564, abs=5e-6)
    assert [each.label for each in blocks[0].series][1:] == ["Maximum likelihood", "Least squares"]


def test_the_autoregressive_view_gives_guos_forecasts_beside_goel_okumotos():
    record = example("guo")
    blocks = describe("autoregressive", record, "autoregressive", ranking=RankingSettings(98))
    table = cells(blocks, "Forecasts from point 98")
    errors = np.subtract(table["Autoregressive"], table["Observed total"])
    assert sum(errors**2) == pytest.approx(53.52, abs=0.005)
    assert table["Autoregressive error (%)"] == pytest.approx(100 * errors / record.failures)
    rival = fit(record.select(1, 98), "goel-okumoto").process.mean(record.ends[98:])
    assert table["Goel-Okumoto"] == pytest.approx(rival, rel=1e-5)
    paths = {each.y_label: each.series[0].y[97] for each in blocks[-4:] if isinstance(each, Plot)}
    published = {"theta": 0.84662, "delta": 81.6023, "a": 532.02, "b": 0.16651}
    assert paths == pytest.approx(published, rel=5e-5)
