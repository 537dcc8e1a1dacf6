import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

from analysis import FailureRecord, InputError, ModuleMetrics, fit, fit_modules, read_metrics
from analysis.io.splitting import data_sets_in_files
from analysis.modules.settings import ModuleSettings
from analysis.presentation.analyses.modules.findings import analyse_modules
from analysis.progress import Cancelled
from analysis.project.data_sets import project_of
from tests.shared_data import shared_path
from tests.simulated_effort import log_likelihood, simulated_modules

RECORDS, METRICS, _ = simulated_modules(4)
CURVES = {
    "goel-okumoto": lambda t, b: -np.expm1(-b * t),
    "weibull": lambda t, b, k: -np.expm1(-(np.minimum(b * t, 50) ** np.minimum(k, 50))),
}


def with_metrics(**columns):
    return replace(METRICS, columns={**METRICS.columns, **columns})


def test_tomcat_as_in_pysrat():
    entries = data_sets_in_files([shared_path("data/further/tomcat5-counts.csv")])
    records = project_of(each.reading for each in entries).records
    metrics = read_metrics(shared_path("data/further/tomcat5-metrics.csv"))
    found = fit_modules(records, metrics, ["LOC"])
    assert found.log_likelihood == pytest.approx(-771.3912, abs=1e-4)
    estimates = found.constant, found.effects["ln LOC"].value
    assert estimates == pytest.approx((-4.72097, 0.89000), abs=5e-5)
    assert "do not explain the modules well" in found.warnings[0]


@pytest.mark.parametrize(("model", "start"), [("goel-okumoto", [-2.0]), ("weibull", [-2.0, 0.0])])
def test_the_maximum_is_that_of_a_plain_search_over_every_parameter(model, start):
    size = np.log(METRICS.columns["LOC"])
    counts = np.array([each.counts for each in RECORDS.values()])

    def curves(x):
        shapes = np.exp(x[2:]).reshape(4, -1).T[..., None]
        faults = np.exp(x[0] + x[1] * (size - size.mean()))[:, None]
        return faults, faults * CURVES[model](np.arange(16.0), *shapes)

    def misfit(x):
        return -log_likelihood(counts, np.diff(curves(x)[1]))

    plain = optimize.minimize(misfit, [5.5, 0.9, *start * 4], method="SLSQP", tol=1e-10)
    found = fit_modules(RECORDS, METRICS, model=model)
    assert found.log_likelihood == pytest.approx(-plain.fun, abs=1e-4)
    assert found.aic == pytest.approx(2 * plain.x.size + 2 * plain.fun, abs=1e-3)
    faults, means = curves(plain.x)
    left = dict(zip(RECORDS, faults[:, 0] - means[:, -1], strict=True))
    assert {m.name: m.remaining_faults for m in found.modules} == pytest.approx(left, rel=5e-3)
    assert [each.name for each in found.modules] == sorted(left, key=left.get, reverse=True)


def test_known_effects_and_faults_left_are_recovered():
    records, metrics, left = simulated_modules(6, constant=2.0)
    found = fit_modules(records, metrics, ["LOC", "depth"], level=0.99)
    for effect, true in zip(found.effects.values(), (0.9, 0.2), strict=True):
        assert true - 0.04 < effect.low < true < effect.high < true + 0.04
    for module in found.modules:
        assert module.low < left[module.name] < module.high < 1.5 * module.low
    assert not found.warnings


def test_times_and_counts_mix_and_a_silent_module_keeps_its_faults():
    times = np.sort(stats.expon.rvs(scale=8, size=70, random_state=1))
    timed = FailureRecord.from_gaps(np.diff(times[times < 15], prepend=0), tail=0.01)
    records = {**RECORDS, "part0": timed, "part2": FailureRecord.from_counts([0] * 15)}
    found = fit_modules(records, METRICS)
    silent = next(each for each in found.modules if each.name == "part2")
    size = METRICS.columns["LOC"][2] ** found.effects["ln LOC"].value
    assert silent.remaining_faults == pytest.approx(math.exp(found.constant) * size)
    assert any("No failure has been seen in part2" in each for each in found.warnings)


def test_without_growth_the_faults_left_have_no_bound():
    rising = {name: FailureRecord.from_counts([2, 3, 4, 5, 6, 7]) for name in RECORDS}
    found = fit_modules(rising, METRICS)
    assert {each.remaining_faults for each in found.modules} == {math.inf}


def test_only_a_size_enters_as_its_logarithm_and_no_unit_matters():
    loc = np.array(METRICS.columns["LOC"])
    metrics = with_metrics(KLOC=tuple(loc / 1000), logged_LOC=tuple(np.log(loc) + 20))
    found = [fit_modules(RECORDS, metrics, name) for name in ("loc", "KLOC", "logged_LOC")]
    assert [name for each in found for name in each.effects] == ["ln LOC", "ln KLOC", "logged_LOC"]
    assert [each.aic for each in found] == pytest.approx([found[0].aic] * 3, abs=1e-5)
    assert list(fit_modules(RECORDS, METRICS, logarithms=()).effects) == ["LOC"]


def test_names_match_by_their_last_words_and_a_spare_row_is_remarked_on():
    records = {f"Component {name.upper()}": RECORDS[name] for name in list(RECORDS)[1:]}
    found = fit_modules(records, METRICS)
    assert {each.name for each in found.modules} == {"part1", "part2", "part3"}
    assert "no failure data for part0" in found.warnings[-1]


@pytest.mark.parametrize(
    ("metrics", "choices", "cause"),
    [
        (with_metrics(a=(1, 5, 2, 3)), {"use": ["LOC", "depth", "a"]}, "fewer coefficients than"),
        (with_metrics(a=(1, 1, 1, 1)), {"use": ["a"]}, '"a" is constant'),
        (with_metrics(a=METRICS.columns["depth"]), {"use": ["depth", "a"]}, '"a" is collinear'),
        (with_metrics(a=(1, None, 2, 3)), {"use": ["a"]}, 'gap at module "part1"'),
        (with_metrics(a=(1, 0, 2, 3)), {"use": "a", "logarithms": "a"}, "has no logarithm"),
        (with_metrics(size=(900, 0, 20, 70)), {"use": "size"}, '"size" is 0 at module "part1"'),
        (METRICS, {"use": ["age"]}, 'no metric "age". Choose from LOC and depth'),
        (METRICS, {"model": "duane"}, "cannot use the model 'duane'"),
        (
            replace(METRICS, modules=("part0", "part1", "part2", "parts")),
            {},
            'no row for "part3", and there are no failure data for "parts"',
        ),
    ],
)
def test_unsuitable_input_is_refused_with_its_cause(metrics, choices, cause):
    with pytest.raises(InputError, match=cause):
        fit_modules(RECORDS, metrics, **choices)


def test_a_table_of_metrics_is_read_as_it_comes(tmp_path):
    path = tmp_path / "metrics.csv"
    path.write_text("Owner;Module;LOC;Depth\nann;core;1200;2,5\nbo;ui;300;\ncy;db;900;1,25\n")
    columns = {"LOC": (1200, 300, 900), "Depth": (2.5, None, 1.25)}
    assert read_metrics(path) == ModuleMetrics(("core", "ui", "db"), columns, "metrics.csv")
    path.write_text("module,LOC\ncore,1\nCore,2\nui,3\n")
    with pytest.raises(InputError, match=r'metrics\.csv.*2 rows for the module "core"'):
        read_metrics(path)


def test_progress_rises_and_can_cancel():
    shares = []

    def watch(share, step):
        shares.append(share)
        if step == "Intervals":
            raise Cancelled

    records, metrics, _ = simulated_modules(60)
    with pytest.raises(Cancelled):
        analyse_modules(records, ModuleSettings(metrics), watch)
    assert shares == sorted(shares) and len(set(shares)) > 3


def test_overdispersion_widens_every_interval():
    """Failures that each count k times carry no more information, though k times the likelihood."""
    records, metrics, _ = simulated_modules(6)

    def widths(k):
        clumped = {name: replace(each, counts=each.counts * k) for name, each in records.items()}
        found = fit_modules(clumped, metrics, ["LOC", "depth"])
        assert any("scatter" in each for each in found.warnings) == (k > 1)
        effects = [each.high - each.low for each in found.effects.values()]
        return [*effects, *((each.high - each.low) / k for each in found.modules[:3])]

    assert widths(25) == pytest.approx(widths(1), rel=0.25)


@pytest.mark.parametrize("model", ["goel-okumoto", "delayed-s"])
def test_a_module_s_own_fit_is_the_ordinary_fit(model):
    records, metrics, _ = simulated_modules(8)
    odd = {"part0": [2, 3, 5, 9, 14], "part1": [5, 0, 0, 0], "part2": [5, 2]}
    records |= {name: FailureRecord.from_counts(counts) for name, counts in odd.items()}
    records["part3"] = FailureRecord.from_gaps([1, 1, 2, 3, 5, 8], tail=9)
    found = {
        each.name: each.by_own_fit for each in fit_modules(records, metrics, model=model).modules
    }
    plain = {name: fit(each, model).total_faults - each.failures for name, each in records.items()}
    assert found == pytest.approx(plain, rel=1e-4, abs=1e-6, nan_ok=True)
    assert math.isinf(found["part0"]) or model == "delayed-s"


def test_too_many_modules_are_refused_before_any_fit():
    names = tuple(f"part{number}" for number in range(1501))
    with pytest.raises(InputError, match="1,501 modules, and the limit is 1,500"):
        fit_modules(dict.fromkeys(names, RECORDS["part0"]), ModuleMetrics(names, {}))
