"""Phase-type models, against a matrix exponential and the best fits that are known."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.fitting import fit, fit_prefixes
from analysis.estimation.settings import FitSettings
from analysis.forecasting.forecast import make_forecast
from analysis.forecasting.settings import ForecastSettings
from analysis.io.writers import write_record
from analysis.models.catalog import expand_models, find_model
from analysis.models.options import ModelOptions
from analysis.models.phase_type.likelihood import ChainLikelihood
from analysis.presentation.report.contents import make_report
from analysis.progress import Cancelled
from analysis.project.project import Project
from cli.app import main
from tests.made_up_records import AWKWARD, growing_counts, growing_times, worsening_times
from tests.shared_data import handbook
from tests.textbook import count_distribution, scattered_counts

MODEL = find_model("phase-type")
FLOORS = {"sys1": (-967.654, -965.761, -964.227), "j1": (-141.741, -138.053, -137.012)}


def of_order(phases, **more):
    return FitSettings(options=ModelOptions(phases=phases), **more)


def named(omega, chances, rates):
    entries = (enumerate(each, 1) for each in (chances, rates))
    values = {f"{s}{j}": x for s, each in zip("ar", entries, strict=True) for j, x in each}
    return {"omega": omega, "phases": len(rates), **values}


def plain_curves(parameters, times):
    """The mean value and the intensity."""
    omega, _, *values = parameters.values()
    chances, rates = np.split(np.array(values), 2)
    generator = np.diag(-rates) + np.diag(rates[:-1], 1)
    # A Taylor series over a tiny step, squared. SciPy's expm loses digits when rates nearly tie.
    halvings = np.ceil(np.log2(1 + rates.max() * times)).astype(int) + 1
    states = []
    for time, count in zip(times, halvings, strict=True):
        step = term = np.eye(rates.size)
        for n in range(1, 25):
            term = term @ generator * (time / 2**count / n)
            step = step + term
        states.append(chances @ np.linalg.matrix_power(step, 2**count))
    states = np.array(states)
    return omega * (1 - states.sum(axis=1)), omega * states[:, -1] * rates[-1]


def plain_log_likelihood(parameters, record, dispersion=0):
    means, rates = plain_curves(parameters, np.append(record.ends, record.duration))
    if record.kind == "times":
        return np.log(rates[:-1]).sum() - means[-1]
    rises = np.diff(means[:-1], prepend=0)
    counts = count_distribution(rises, dispersion) if dispersion else stats.poisson(rises)
    return counts.logpmf(record.counts).sum()


def sampled(chances, rates, faults, seed):
    """Each fault's time is the sum of its stays."""
    rng = np.random.default_rng(seed)
    stays = rng.exponential(1 / np.array(rates), (faults, len(rates)))
    first = rng.choice(len(rates), (faults, 1), p=chances)
    times = np.sort((stays * (np.arange(len(rates)) >= first)).sum(axis=1))
    return FailureRecord.from_counts(np.histogram(times, np.arange(0, 61, 2))[0], [2] * 30)


@pytest.mark.parametrize(
    ("chances", "rates"),
    [
        ([1.0], [0.3]),
        ([0.5, 0.2, 0.3], [0.01, 2.0, 900.0]),
        ([1.0] + [0.0] * 9, [0.4] * 10),
        ([0.1] * 10, [0.05, 0.05, 0.3, 0.3, 0.3, 0.4, 5, 5, 5, 70]),
    ],
)
def test_the_curve_is_the_matrix_exponentials_even_far_out(chances, rates):
    parameters, times = named(120, chances, rates), np.geomspace(1e-3, 1500, 25)
    process, (means, rates) = MODEL.process(parameters, 30), plain_curves(parameters, times)
    assert process.mean(times) == pytest.approx(means, rel=1e-8, abs=1e-11)
    assert process.intensity(times) == pytest.approx(rates, rel=1e-7, abs=0)
    assert process.total == pytest.approx(120)


@pytest.mark.parametrize("parameters", [{"omega": 5}, named(5, [0.5, 0.7], [1, 2])])
def test_impossible_parameters_are_refused(parameters):
    with pytest.raises(InputError, match=r"needs phases|add up to 1"):
        MODEL.process(parameters)


@pytest.mark.parametrize(
    ("record", "rest"),
    [(growing_times(tail=30), []), (growing_counts(), []), (growing_counts(), [0.3])],
)
def test_the_derivatives_are_those_of_the_likelihood(record, rest):
    chains = ChainLikelihood.of(record, np.array([record.points]), record.duration, bool(rest))
    at = np.array([20, 30, 10, 1, 2, 3, *rest])
    rows, shifts = np.zeros(at.size, dtype=int), 1e-4 * np.eye(at.size)
    _, gradient, bend, _ = chains.local_model(rows[:1], at[None])
    after, before = chains.local_model(rows, at + shifts), chains.local_model(rows, at - shifts)
    assert gradient[0] == pytest.approx((after[0] - before[0]) / 2e-4, abs=1e-5)
    assert bend[0] == pytest.approx((before[1] - after[1]) / 2e-4, abs=1e-5)


@pytest.mark.parametrize("name", FLOORS)
def test_the_best_known_fits_are_reached(name):
    record = handbook(name)
    for phases, floor in zip((2, 3, 5), FLOORS[name], strict=True):
        result = fit(record, MODEL.id, of_order(phases))
        plain = plain_log_likelihood(result.parameters, record)
        assert result.log_likelihood == pytest.approx(plain, abs=1e-6)
        assert plain >= floor - 1e-3
        assert result.aic == pytest.approx(4 * phases - 2 * plain)


@pytest.mark.parametrize("scatter", ["poisson", "negative-binomial"])
def test_one_phase_is_goel_okumoto(scatter):
    for record in (growing_times(tail=40), scattered_counts("goel-okumoto", 1)):
        one, peer = (
            fit(record, id, of_order(1, scatter=scatter)) for id in (MODEL.id, "goel-okumoto")
        )
        assert one.aic == pytest.approx(peer.aic, abs=1e-5)
        found = [one.parameters["omega"], one.parameters["r1"], one.dispersion]
        wanted = [*peer.parameters.values(), peer.dispersion]
        assert found == pytest.approx(wanted, rel=1e-3, nan_ok=True)


def test_a_general_search_cannot_improve_a_fit_with_scatter():
    record = scattered_counts("delayed-s", 3)
    result = fit(record, MODEL.id, of_order(2, scatter="negative-binomial"))

    def loss(x):
        omega, odds, slow, fast, d = np.exp(x)
        chances = [odds / (1 + odds), 1 / (1 + odds)]
        return -plain_log_likelihood(named(omega, chances, [slow, fast]), record, d)

    best = optimize.minimize(loss, np.log([300, 9, 0.04, 0.06, 4]), tol=1e-3)
    plain = plain_log_likelihood(result.parameters, record, result.dispersion)
    assert result.log_likelihood == pytest.approx(plain, abs=1e-6)
    assert plain >= -best.fun - 1e-4


def test_aic_recovers_a_known_chain():
    record = sampled([0.7, 0, 0.3], [0.08, 0.12, 0.9], 20_000, seed=0)
    result = fit(record, MODEL.id)
    # Rates that are close trade off against the chances, so it is the curve that is pinned down.
    true, _ = plain_curves(
        named(20_000, [0.7, 0, 0.3], [0.08, 0.12, 0.9]), times := np.arange(1, 99)
    )
    assert result.parameters["phases"] == 3
    assert result.mean_failures(times) == pytest.approx(true, rel=0.03)
    assert result.aic < min(fit(record, MODEL.id, of_order(k)).aic for k in (2, 4))


def test_data_with_no_growth_give_a_limit_with_no_end_of_faults():
    result = fit(worsening_times(), MODEL.id, of_order(2))
    assert (result.status, result.total_faults) == ("limit", np.inf)
    assert (result.parameters["omega"], result.parameters["r1"]) == (np.inf, 0)
    assert result.fitted_cumulative()[-1] == pytest.approx(40, rel=1e-4)


def test_no_prediction_depends_on_later_data_the_unit_or_the_first_point_asked_for():
    record = growing_times(11)

    def medians(record, first):
        return fit_prefixes(record, MODEL.id, first=first).next_points().quantile(0.5)

    base = medians(record, 7)
    later = record.lengths * np.where(np.arange(11) < 10, 1, 37)
    assert medians(replace(record, lengths=1e6 * later), 9) == pytest.approx(
        1e6 * base[2:], rel=1e-3
    )


def test_each_prefix_has_its_own_order():
    fits = fit_prefixes(sampled([1, 0, 0], [0.2] * 3, 400, seed=1).select(1, 10), MODEL.id, first=3)
    orders = fits.parameter_paths()["phases"]
    assert orders[0] == 1 < orders[-1]
    for row, points in enumerate(fits.points[:-1]):
        alone = fits.at(points)
        assert len(alone.parameters) == 2 + 2 * orders[row]
        (mean,) = np.diff(alone.mean_failures(fits.record.ends[points - 1 : points + 1]))
        assert fits.next_points().mean[row] == pytest.approx(mean)


def test_resampling_gives_goel_okumotos_intervals_for_one_phase():
    forecast = make_forecast(
        growing_counts(), [MODEL.id, "goel-okumoto"], of_order(1), ForecastSettings(horizon=10)
    )
    ours, peers = (each.answers.intensity for each in forecast.models)
    assert (ours.low, ours.high) == pytest.approx((peers.low, peers.high), rel=0.1)
    assert ours.high > 1.5 * ours.low


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_data_are_fitted_or_refused(name):
    result = fit(AWKWARD[name], MODEL.id)
    if result.usable:
        assert result.aic <= fit(AWKWARD[name], "goel-okumoto").aic + 1e-4
    else:
        assert result.status == "not-applicable" and result.note


def test_what_it_cannot_do_is_refused_with_the_cause():
    assert "maximum likelihood" in fit(growing_times(), MODEL.id, FitSettings("ls")).note
    assert "at least 11" in fit(growing_times(10), MODEL.id, of_order(5)).note
    assert "at most 5,000" in fit(growing_times(5001), MODEL.id).note
    for phases in (0, 11, 2.5):
        with pytest.raises(InputError, match="whole number from 1 to 10"):
            ModelOptions(phases=phases)


def test_the_search_reports_progress_and_can_be_cancelled():
    shares = []

    def progress(share, step):
        shares.append(share)
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        fit_prefixes(growing_times(9), MODEL.id, progress=progress)
    assert len(shares) > 20 and shares == sorted(shares)


def test_a_fit_can_go_to_a_worker_process():
    process = fit(growing_counts(), MODEL.id, of_order(2)).process
    assert pickle.loads(pickle.dumps(process)).mean(7.0) == process.mean(7.0)


def test_it_is_fitted_only_when_named_and_then_reaches_the_commands_and_report(tmp_path, capsys):
    assert MODEL.id not in expand_models(["all"], "counts")
    record = growing_counts(9)
    write_record(record, path := tmp_path / "counts.csv")
    assert main(["fit", str(path), "--models", MODEL.id, "--phases", "2", "--json"]) == 0
    (model,) = json.loads(capsys.readouterr().out)["models"]
    assert list(model["parameters"]) == ["omega", "phases", "a1", "a2", "r1", "r2"]
    report = repr(make_report(Project(record, models=(MODEL.id,), fitting=of_order(2))))
    assert "Phase-type order" in report and "phases = 2" in report
