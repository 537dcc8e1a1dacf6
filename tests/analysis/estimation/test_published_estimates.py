"""Estimates printed by SMERFS 5, CASRE 3.0 and the papers, each to the digits given there."""

import csv
from dataclasses import replace
from decimal import Decimal
from functools import cache

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.estimation.fitting import fit, fit_prefixes
from analysis.estimation.settings import FitSettings
from analysis.models.options import ModelOptions
from tests.shared_data import example, handbook, shared_path
from tests.textbook import cases


def casre_counts():
    path = shared_path("data/files/casre_fc_test.dat")
    return FailureRecord.from_counts(*np.loadtxt(path, skiprows=1, max_rows=27, usecols=(1, 2)).T)


DATA = {
    "sys1": lambda: handbook("sys1"),
    "sys1+tail": lambda: replace(handbook("sys1"), tail=91_208 - 88_682),
    "ntds": lambda: example("ntds").select(1, 26),
    "casre": casre_counts,
    "singh": lambda: example("singh"),
}
PUBLISHED = """
sys1 jelinski-moranda ml N=141.903 phi=3.49665e-5
sys1 jelinski-moranda ls N=145.11 phi=3.0469e-5
sys1 geometric ml D=0.0106304 phi=0.977115
sys1 geometric ls D=0.014615 phi=0.97444
sys1 goel-okumoto ml a=142.881 b=3.42038e-5
sys1 musa-okumoto ml a=43.129 b=2.5275e-4
sys1 littlewood-verrall-quadratic ml alpha=8.288 beta0=669.3 beta1=0.658
sys1+tail goel-okumoto ml a=141.93
sys1+tail musa-okumoto ml a=42.293 b=2.6226e-4
ntds jelinski-moranda ml N=31.216 phi=0.0068494
ntds goel-okumoto ml a=33.994 b=0.0057902
casre goel-okumoto ml a=200.68 b=0.0022506
casre goel-okumoto ls a=213.22 b=0.0018960
casre delayed-s ml a=194.86 b=0.0050104
casre generalized-poisson ml N=198.53 phi=0.0021922
casre schick-wolverton ml N=198.53 phi=7.829e-5
casre brooks-motley-poisson ml N=198.53 q=0.0023361
casre brooks-motley-binomial ml N=199.82 q=0.0022824
casre schneidewind ml alpha=25.292 beta=0.12603
singh goel-okumoto ml a=23.460 b=0.0034458
singh goel-okumoto ls a=18.539 b=0.005378
singh yamada-imperfect ls a=10.873 b=0.009958 alpha=0.002166
singh pnz ls a=10.146 b=0.011465 alpha=0.002458 beta=0.0836
"""


def printed(text):
    """Equal to the figure within rounding of its last digit."""
    return pytest.approx(float(text), abs=0.55 * 10.0 ** Decimal(text).as_tuple().exponent)


@pytest.mark.parametrize("line", PUBLISHED.strip().splitlines())
def test_estimates(line):
    data, model, method, *figures = line.split()
    result = fit(DATA[data](), model, FitSettings(method, ls_target="intervals"))
    assert result.status == "ok"
    for name, figure in (each.split("=") for each in figures):
        assert result.parameters[name] == printed(figure)


def test_singhs_inflection_s_is_a_limit():
    result = fit(example("singh"), "inflection-s", FitSettings("ls"))
    assert result.status == "limit"
    assert (result.parameters["b"], result.parameters["beta"]) == pytest.approx((0, -1))


@pytest.mark.parametrize(("papers_way", "sse"), [(True, "44.22"), (False, "53.52")])
def test_guo_liu_and_yang(papers_way, sse):
    record = example("guo")
    settings = FitSettings(options=ModelOptions(forecast_from_estimate=papers_way))
    result = fit(record.select(1, 98), "autoregressive", settings)
    assert result.parameters == {"theta": printed("0.84662"), "delta": printed("81.6023")}
    one_step = list(result.fitted_cumulative()[[25, 35, 95]])
    assert one_step == [printed("85.315"), printed("162.451"), printed("519.681")]
    assert result.process.goel_okumoto_equivalent() == (printed("532.02"), printed("0.16651"))
    forecasts = result.process.forecast_totals(10)
    assert ((forecasts - record.cumulative[98:]) ** 2).sum() == printed(sse)
    if papers_way:
        assert list(forecasts[[0, -1]]) == [printed("525.923"), printed("530.656")]


@cache
def best_known():
    with shared_path("reference/log_likelihoods.csv").open() as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("model", [model for model, kind in cases() if kind == "times"])
def test_best_known_likelihoods_are_reached(model):
    rows = [row for row in best_known() if row["model"] == model]
    assert rows
    for row in rows:
        result = fit(handbook(row["data_set"]).select(1, int(row["points"])), model)
        assert -0.001 < result.log_likelihood - float(row["log_likelihood"]) < 0.05, row


def test_prefix_fits_reach_them_too():
    fits = cache(lambda name, model: fit_prefixes(handbook(name), model))
    rows = [row for row in best_known() if row["data_set"] in ("sys2", "j3")]
    assert rows
    for row in rows:
        result = fits(row["data_set"], row["model"]).at(int(row["points"]))
        assert result.log_likelihood > float(row["log_likelihood"]) - 0.001, row
