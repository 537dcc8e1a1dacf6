import json
import math

import pytest

from analysis.io.writers import write_record
from cli.app import main
from tests.shared_data import ROOT
from tests.textbook import scattered_counts

NTDS = str(ROOT / "resources" / "examples" / "ntds.csv")


@pytest.fixture
def forecast(capsys):
    def run(options):
        assert main(["forecast", NTDS, "--last", "26", *options.split()]) == 0
        output = capsys.readouterr().out
        return json.loads(output, parse_constant=pytest.fail) if "--json" in options else output

    return run


def test_json_follows_the_published_estimates(forecast):
    models = "goel-okumoto,duane,schneidewind"
    output = forecast(f"--models {models} --horizon 50 --target-intensity 0.01 --json")
    finite, endless, unsuited = output["models"]
    a, b = 33.994, 0.0057902
    expected = (a - 26) * -math.expm1(-50 * b)
    keys = ("intensity", "remaining_faults", "reliability", "time_to_target")
    assert [finite[key] for key in keys] == pytest.approx(
        [(a - 26) * b, a - 26, math.exp(-expected), math.log((a - 26) * b / 0.01) / b], rel=1e-3
    )
    assert finite["failures"]["low"] < finite["failures"]["expected"] < finite["failures"]["high"]
    assert endless["remaining_faults"] is None
    assert (unsuited["status"], unsuited["failures"]["expected"]) == ("not-applicable", None)


def test_a_combination_can_be_defined_and_named(forecast):
    output = forecast("--combination Mine:fixed:geometric,duane:3,1 --models mine --json")
    assert output["models"][0]["weights"] == {"geometric": 0.75, "duane": 0.25}


def test_the_text_leads_with_auto(forecast):
    text = forecast("--models duane,auto --costs 1,5,90 --objective-mtbf 2 --show weights")
    for words in (
        "Answers of Auto",
        "The cheapest release, by model",
        "Accept:",
        "Weights of Auto",
    ):
        assert words in text


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--horizon 0", "horizon"),
        ("--horizon nan", "horizon"),
        ("--level 90", "level"),
        ("--target-reliability 1", "below 1"),
        ("--target-mtbf 5 --target-intensity 1", "not allowed"),
        ("--costs 1,2", "three costs"),
        ("--field-time 5", "--costs"),
        ("--discrimination 1", "discrimination"),
        ("--combination x:best:duane,geometric", "RULE"),
        ("--combination x:accuracy:duane,geometric:1.5", "whole number"),
        ("--models recalibrated-nope", "no model"),
    ],
)
def test_bad_options_are_refused(capsys, options, words):
    try:
        status = main(["forecast", NTDS, *options.split()])
    except SystemExit as stop:
        status = stop.code
    assert status == 2
    assert words in capsys.readouterr().err


def test_scatter_widens_the_interval_and_gives_the_dispersion(tmp_path, capsys):
    write_record(scattered_counts("duane", 1, dispersion=6), path := tmp_path / "counts.csv")
    widths, dispersions = [], []
    for scatter in ("poisson", "negative-binomial"):
        options = f"--models duane --horizon 20 --scatter {scatter} --json"
        assert main(["forecast", str(path), *options.split()]) == 0
        (model,) = json.loads(capsys.readouterr().out)["models"]
        widths.append(model["failures"]["high"] - model["failures"]["low"])
        dispersions.append(model["dispersion"])
    assert dispersions == [0, pytest.approx(6, rel=0.5)]
    assert widths[1] / widths[0] == pytest.approx(math.sqrt(1 + dispersions[1]), rel=0.2)


def test_questions_take_their_own_units(forecast):
    ask = "--unit days --models auto --json"
    plain = forecast(f"{ask} --target-intensity 0.0625 --horizon 42 --costs 100,5,900")
    typed = forecast(f"{ask} --target-intensity 7/16w --horizon 6w --costs 700/week,5,900")
    assert typed["models"] == plain["models"] and typed["horizon"] == 42
    assert typed["target"] == "7 failures per 16 weeks"
    assert typed["scope"] == "points 1 to 26 of 34 \N{MIDDLE DOT} 26 failures in 250 days"
    chance = typed["models"][0]["chance_target_met_at_horizon"]
    assert f"{chance:.0%} after another 6 weeks" in typed["conclusion"]
