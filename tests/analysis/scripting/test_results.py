import json
import subprocess
import sys
from dataclasses import replace
from datetime import timedelta
from math import exp, log, sqrt

import pytest

import analysis
import failcast
from cli.app import main
from resources import RESOURCES
from tests.shared_data import ROOT, example


def test_both_packages_offer_the_public_names_and_no_internal_ones():
    assert set(analysis.__all__) == set(dir(failcast))
    assert all(getattr(failcast, name) is getattr(analysis, name) for name in failcast.__all__)
    assert all(callable(getattr(analysis, name)) for name in analysis.__all__)
    assert not hasattr(analysis, "analyse")


def test_a_light_module_does_not_load_the_engine():
    code = "import sys; from analysis import errors; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_ranking_scores_are_those_of_refitting_by_hand():
    record = example("singh")
    (ranked,) = analysis.rank(record, ["duane"])
    by_hand = 0
    for j in range(8, 15):
        fit, (start, end) = analysis.fit(record.select(1, j), "duane"), record.ends[j - 1 : j + 1]
        by_hand += fit.mean_failures(end) - fit.mean_failures(start) - log(fit.intensity(end))
    assert (ranked.rank, ranked.predictions) == (1, 7)
    assert ranked.neg_log_pl == pytest.approx(by_hand)


def test_a_model_without_a_fit_has_no_answers():
    answers = analysis.forecast(example("singh"), ["duane", "schneidewind"])
    assert answers["duane"].failures.low <= answers["duane"].failures.value
    assert (answers["schneidewind"].status, answers["schneidewind"].failures) == (
        "not-applicable",
        None,
    )


def test_each_answer_of_a_forecast_is_its_own_closed_form():
    record = example("ntds").select(1, 26)
    a, b = failcast.fit(record, "goel-okumoto").parameters.values()
    settings = failcast.ForecastSettings(horizon=60, target=failcast.Target("mtbf", 30))
    frame = failcast.to_frame(failcast.forecast(record, ["goel-okumoto"], settings=settings))
    left = a * exp(-b * 250)
    coming = left * (1 - exp(-b * 60))
    expected = {
        "remaining_faults": left,
        "failures": coming,
        "reliability": exp(-coming),
        "intensity": b * left,
        "time_to_target": log(30 * b * left) / b,
    }
    row = frame.loc["goel-okumoto"]
    assert row[list(expected)].to_dict() == pytest.approx(expected, rel=1e-4)
    assert all(row[f"{name}_low"] <= row[name] <= row[f"{name}_high"] for name in expected)


def test_the_laplace_factor_is_the_textbooks():
    record = example("singh")
    times, end = record.ends[:-1], record.duration
    found = failcast.trend_test(record)
    assert found.laplace == pytest.approx((times.mean() - end / 2) * sqrt(12 * len(times)) / end)
    assert failcast.to_frame(found).loc[15].tolist() == pytest.approx([found.laplace, end / 15])
    assert failcast.trend_test(record, significance=1e-9).verdict == "stable"
    with pytest.raises(failcast.InputError, match="significance"):
        failcast.trend_test(record, significance=5)


@pytest.fixture
def printed(capsys):
    def run(command, name, *options):
        assert main([command, str(RESOURCES / "examples" / f"{name}.csv"), *options, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("name", ["singh", "guo"])
def test_goodness_of_fit_is_what_the_command_prints(name, printed):
    (expected,) = printed("fit", name, "--models=duane")["models"]
    row = failcast.to_frame(failcast.goodness_of_fit(example(name), "duane")).loc["duane"].dropna()
    assert len(row) >= 14
    assert row.to_dict() == pytest.approx({key: expected[key] for key in row.index})


def test_a_study_is_what_the_command_prints(printed):
    options = ("--generators=duane", "--method=ml", "--sequences=3", "--seed=4", "--jobs=1")
    expected = printed("study", "singh", *options)
    found = failcast.study(example("singh"), generators="duane", methods="ml", sequences=3, seed=4)
    assert found.conclusion == expected["conclusion"]
    for model in expected["tables"][0]["models"]:
        row = found.ranks.loc[("duane", "ml", model["id"])]
        assert (row.bias, row.overall_sd) == (model["bias"]["mean"], model["overall"]["sd"])


def test_a_study_of_a_folder_warns_of_what_it_could_not_read(tmp_path):
    failcast.write_record(example("singh"), tmp_path / "good.csv")
    (tmp_path / "a & b.csv").write_text("nothing")
    found = failcast.study(tmp_path, methods=["ml"])
    assert set(found.ranks["ranked"]) == {1}
    assert "Warning: a & b" in repr(found) and "Warning: a &amp; b" in found._repr_html_()


def test_segments_are_what_the_command_prints(printed):
    expected = printed("segments", "singh", "--models=classic", "--segments=3", "--runs=20")
    found = failcast.segments(example("singh"), "classic", count=3, runs=20)
    assert failcast.to_frame(found).to_dict("records") == [
        {key: each[key] for key in ("first", "last", "model")} | {"sse": each["sse"][each["model"]]}
        for each in expected["segments"]
    ]
    assert [found.sse_pieces, found.sse_combined, found.sse_alone] == [*expected["sse"].values()]


def test_a_listed_model_applies_to_its_kinds_of_data_alone():
    models = {model.id: model for model in failcast.list_models()}
    assert models["geometric"].kinds == ("times",)
    assert models["schneidewind"].kinds == ("counts",)
    assert models["duane"].parameters == tuple(failcast.fit(example("guo"), "duane").parameters)


def test_results_show_as_short_tables_and_a_part_still_makes_a_frame():
    ranking = failcast.rank(example("singh"), ["duane", "geometric", "schneidewind"])
    assert len(repr(ranking)) < 400 and ranking._repr_html_().count("<tr") == 2 + 3
    assert failcast.to_frame(ranking[:2]).index.tolist() == [each.id for each in ranking[:2]]
    assert failcast.to_frame(ranking[0])["rank"].tolist() == [1]
    with pytest.raises(failcast.InputError, match="a result of Failcast"):
        failcast.to_frame(3)


def test_a_summary_has_the_power_laws_known_error_and_profile_interval():
    record = example("singh")
    n, result = record.points, failcast.fit(record, "duane")
    b = n / sum(log(record.duration / time) for time in record.ends)
    row = result.summary(level=0.9).loc["b"]
    assert row.index.tolist() == ["estimate", "standard_error", "low", "high"]
    assert [row.estimate, row.standard_error] == pytest.approx([b, b / sqrt(n)], rel=1e-4)
    for end in (row.low, row.high):
        assert 2 * n * (end / b - 1 - log(end / b)) == pytest.approx(1.644854**2, rel=1e-3)
    assert row.low < b < row.high
    assert failcast.to_frame(result).equals(result.summary())


def test_a_fit_shows_its_estimates_or_why_it_has_none():
    good, refused = (failcast.fit(example("singh"), id) for id in ("duane", "schneidewind"))
    assert len(repr(good)) < 100 and f"b={good.parameters['b']:.5g}" in repr(good)
    assert "<table" in good._repr_html_() and refused.note in repr(refused)
    assert refused.summary().isna().all(axis=None)


def test_a_fit_converts_durations_too():
    result = failcast.fit(replace(example("singh"), unit="hours"), "duane")
    assert result.mean_failures([timedelta(days=2)]) == result.mean_failures([48])
    assert result.intensity(timedelta(days=2)) == result.intensity(48)


@pytest.mark.parametrize("name", ["fit", "rank", "forecast", "segments", "study", "trend_test"])
def test_a_reading_in_place_of_its_record_gets_advice(name):
    reading = failcast.read_file(RESOURCES / "examples" / "singh.csv")
    with pytest.raises(failcast.InputError, match=r"read_file\(path\).record"):
        getattr(failcast, name)(reading, "duane")
