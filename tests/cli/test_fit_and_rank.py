import json

import pytest

from analysis.estimation.fitting import fit
from analysis.estimation.settings import FitSettings
from analysis.io.writers import write_record
from analysis.models.options import ModelOptions
from analysis.presentation.views import VIEWS
from analysis.version import VERSION
from cli.app import COMMANDS, main
from tests.made_up_records import growing_counts, growing_times, worsening_times
from tests.shared_data import ROOT, shared_path
from tests.textbook import scattered_counts


@pytest.fixture
def saved(tmp_path):
    def save(record):
        write_record(record, tmp_path / "failures.csv")
        return tmp_path / "failures.csv"

    return save


@pytest.fixture
def printed(capsys):
    def run(command, path, options=""):
        assert main([command, str(path), *options.split()]) == 0
        output = capsys.readouterr().out
        return json.loads(output, parse_constant=pytest.fail) if "--json" in options else output

    return run


def test_fit_gives_the_published_estimates(printed):
    path = ROOT / "resources" / "examples" / "ntds.csv"
    output = printed("fit", path, "--last 26 --models musa-basic --json")
    (model,) = output["models"]
    assert (output["data"]["points"], model["id"], model["status"]) == (26, "goel-okumoto", "ok")
    assert model["parameters"] == pytest.approx({"a": 33.994, "b": 0.0057902}, rel=2e-5)
    assert model["aic"] == pytest.approx(4 - 2 * model["log_likelihood"])
    assert min(model["sse"], model["ks"], output["seconds"]) > 0


def test_rank_gives_casres_figures(printed):
    path = shared_path("data/handbook/sys1.csv")
    best = printed("rank", path, "--models classic --scheme casre --json")["models"][0]
    assert (best["id"], best["rank"], best["predictions"]) == ("geometric", 1, 67)
    found = [best[key] for key in ("neg_log_pl", "bias", "trend", "noise", "ks")]
    assert found == pytest.approx([531.0828, 0.07807, 0.10849, 2.0268, 0.08811], abs=1e-3)


def test_unbounded_and_inapplicable_are_null(printed, saved):
    options = "--models goel-okumoto,schneidewind --json"
    limit, other = printed("rank", saved(worsening_times()), options)["models"]
    assert (limit["status"], limit["rank"], limit["parameters"]["a"]) == ("limit", 1, None)
    assert (other["status"], other["rank"], other["neg_log_pl"]) == ("not-applicable", None, None)
    assert "counts" in other["note"]


def test_the_end_point_counts_as_the_data_table_does(printed, saved):
    options = "--models duane --first 11 --last 38 --estimation-end 30 --json"
    output = printed("rank", saved(growing_times()), options)
    assert (output["estimation_end"], output["models"][0]["predictions"]) == (30, 8)


@pytest.mark.parametrize(
    ("model", "options", "settings"),
    [
        ("duane", "--method ls --ls-target intervals", FitSettings("ls", "intervals")),
        ("duane", "--method cumulative-poisson", FitSettings("cumulative-poisson")),
        ("generalized-poisson", "--exponent 0.5", FitSettings(options=ModelOptions(exponent=0.5))),
        ("autoregressive", "--forgetting 0.9", FitSettings(options=ModelOptions(forgetting=0.9))),
        (
            "schneidewind",
            "--schneidewind-treatment 2 --schneidewind-start 5",
            FitSettings(options=ModelOptions(2, 5)),
        ),
    ],
)
def test_fitting_options_reach_the_fit(printed, saved, model, options, settings):
    record = growing_counts()
    found = printed("fit", saved(record), f"--models {model} {options} --json")["models"][0]
    assert found["parameters"] == pytest.approx(fit(record, model, settings).parameters)
    assert found["parameters"] != pytest.approx(fit(record, model).parameters)


def test_the_exponent_can_be_estimated(printed, saved):
    path = saved(growing_counts(lengths=[1.0, 3.0] * 12))
    output = printed("fit", path, "--models generalized-poisson --exponent estimate --json")
    assert 0.05 < abs(output["models"][0]["parameters"]["c"] - 1) < 0.5


def test_weights_and_significance_reach_the_ranking(printed, saved):
    options = "--models classic --weights fit=0,bias=0,trend=0,holdout-sse=3 --significance 0.5"
    models = printed("rank", saved(growing_times()), f"{options} --json")["models"]
    for model in models:
        assert model["rank_sum"] == model["ranks"]["neg_log_pl"] + 3 * model["ranks"]["holdout_sse"]
        assert (model["verdict"] == "rejected") == (model["p_value"] < 0.5)
    assert [each["rank_sum"] for each in models] == sorted(each["rank_sum"] for each in models)


def test_the_users_own_combination_is_ranked(printed, saved):
    options = "--combination mine:fixed:duane,geometric:1,0 --models mine,duane --json"
    mine, duane = printed("rank", saved(growing_times()), options)["models"]
    assert {mine["id"], duane["id"]} == {"mine", "duane"}
    assert (mine["rank"], mine["neg_log_pl"]) == (1, pytest.approx(duane["neg_log_pl"]))
    assert duane["rank"] == 1


def test_details(printed, saved):
    path = saved(growing_times())
    model = printed("fit", path, "--models duane --details --json")["models"][0]
    b = model["uncertainty"]["b"]
    assert b["low"] < model["parameters"]["b"] < b["high"]
    assert {len(column["values"]) for column in model["point_table"]["columns"]} == {40}
    assert "Standard error" in printed("fit", path, "--models duane --details")


def test_every_view_can_be_printed(printed, saved):
    path = saved(growing_counts())
    options = f"--models duane,autoregressive --reference duane --show {','.join(VIEWS)}"
    views = printed("rank", path, f"{options} --json")["views"]
    assert all(views[name] for name in VIEWS)
    assert "against Duane" in views["plr"][0]["title"]
    text = printed("rank", path, options)
    assert all(view.title in text for view in VIEWS.values())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--models goel-okumto", "Did you mean goel-okumoto?"),
        ("--estimation-end 40", "from 2 to 39"),
        ("--first 11 --estimation-end 5", "from 12 to 39"),
        ("--last 2", "Too few points"),
        ("--significance 5", "such as 0.05"),
        ("--weights fit=-1", "zero or more"),
        ("--weights noise=1 --scheme casre", "has no weights"),
        ("--models classic --reference duane", "one of the models ranked"),
        ("--forgetting 2", "at most 1"),
    ],
)
def test_bad_input_gets_one_message_that_names_the_file(capsys, saved, options, cause):
    assert main(["rank", str(saved(growing_times())), *options.split()]) == 2
    output, message = capsys.readouterr()
    assert (output, message.count("\n"), message.count("failures.csv")) == ("", 1, 1)
    assert cause in message


@pytest.mark.parametrize(
    "options", ["--weights speed=1", "--weights noise", "--show all", "--exponent x", "--models ,"]
)
def test_bad_usage_names_the_option(capsys, options):
    assert main(["rank", "any.csv", *options.split()]) == 2
    assert f"argument {options.split()[0]}" in capsys.readouterr().err


def test_help_lists_every_command_and_version_the_version(capsys):
    assert main(["--help"]) == main(["--version"]) == 0
    assert {*COMMANDS, VERSION} <= set(capsys.readouterr().out.split())


@pytest.mark.parametrize("command", ["fit", "rank"])
def test_scatter_gives_each_model_its_dispersion(command, printed, saved):
    record = scattered_counts("goel-okumoto", 1)
    options = "--models weibull --scatter negative-binomial --json"
    (model,) = printed(command, saved(record), options)["models"]
    wanted = fit(record, "weibull", FitSettings(scatter="negative-binomial")).dispersion
    assert model["dispersion"] == pytest.approx(wanted, rel=1e-4) and wanted > 2


def test_a_dated_interval_has_its_end_as_its_time_and_its_start_as_its_date(printed, tmp_path):
    path = tmp_path / "daily.csv"
    path.write_text("Date,Failures\n2025-01-06,9\n2025-01-07,5\n2025-01-08,4\n2025-01-09,1\n")
    (model,) = printed("fit", path, "--models goel-okumoto --details --json")["models"]
    times = model["point_table"]["columns"][3]
    assert times["values"] == [1, 2, 3, 4]
    assert [each[:10] for each in times["dates"]] == [f"2025-01-0{day}" for day in (6, 7, 8, 9)]
