"""The ranking table and the sentences that users sign."""

import re

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings
from analysis.evaluation.result import assess
from analysis.evaluation.settings import RankingSettings, Weights
from analysis.models.catalog import CLASSIC, expand_models
from analysis.presentation.conclusion import ranking_conclusion
from analysis.presentation.context import context_of
from analysis.presentation.data import data_summary, trend_verdict
from analysis.presentation.ranking import ranking_remarks, ranking_settings_table, ranking_table
from analysis.project.project import Project
from tests.made_up_records import growing_counts, growing_times, worsening_times
from tests.shared_data import handbook


def context(record, models=CLASSIC, **choices):
    project = Project(record, **choices)
    return context_of(project, [assess(project.selected, each, project.fitting) for each in models])


def conclusion(*arguments, **choices):
    return " ".join(each.text for each in ranking_conclusion(context(*arguments, **choices)))


def cells(table):
    return {column.heading: list(column.values) for column in table.columns}


def test_the_conclusion_for_sys1():
    assert conclusion(handbook("sys1"), ranking=RankingSettings(scheme="casre")) == (
        "Geometric ranks first of 5 models, on 67 predictions (points 70 to 136). "
        "Musa-Okumoto and Littlewood-Verrall quadratic predicted about as well."
    )


def test_a_shared_first_place_claims_no_lead_among_those_who_share_it():
    assert conclusion(handbook("sys1")) == (
        "Geometric, Musa-Okumoto and Littlewood-Verrall quadratic share first place of 5 models, "
        "on 67 predictions (points 70 to 136). "
        "The models in lower places predicted clearly worse than Geometric."
    )


def test_a_clear_winner_is_called_one():
    text = conclusion(growing_times(80), ["geometric", "delayed-s"], first=11)
    assert text.startswith(
        "Geometric ranks first of 2 models, on 34 predictions (points 47 to 80)."
    )
    assert "Geometric predicted clearly better than every model ranked below it." in text


def test_a_winner_on_other_measures_is_not_passed_off_as_the_most_accurate():
    ranking = RankingSettings(weights=Weights(0, 0, 0, 0, noise=1))
    text = conclusion(growing_counts(), ["goel-okumoto", "duane"], ranking=ranking)
    assert "alone, Goel-Okumoto (rank 2) did clearly better than Duane." in text


def test_data_without_growth_are_ranked_with_the_limit_explained():
    text = conclusion(worsening_times(), ["goel-okumoto", "geometric"])
    for part in "share first place", "getting worse", "a constant failure rate", "optimistic":
        assert part in text


@pytest.mark.parametrize(
    ("record", "models", "part"),
    [
        (growing_times(12), CLASSIC, "so few predictions"),
        (growing_times(), ["duane"], "compared with no other"),
        (growing_counts(), ["geometric"], "No model can be ranked"),
        (FailureRecord.from_gaps([1, 2, 4]), ["weibull", "duane"], "too few points"),
        (FailureRecord.from_gaps([1, 2]), [], "at least 3 points"),
        (FailureRecord.from_counts([40, 0] * 9), ["duane", "gamma"], "rejects every ranked model"),
        (FailureRecord.from_gaps([1, 1, 2, 9, 400, 20]), ["jelinski-moranda"], "gave no chance"),
    ],
)
def test_cautions(record, models, part):
    assert part in conclusion(record, models)


def test_every_measure_in_the_table_says_which_way_is_better():
    ranking = RankingSettings(weights=Weights(aic=1, holdout_sse=2))
    table = ranking_table(context(growing_times(), ranking=ranking))
    numeric = [each for each in table.columns if not isinstance(each.values[0], str)]
    assert {"AIC", "Hold-out SSE", "Prediction error", "Misfit (KS)"} < {
        each.heading for each in numeric
    }
    assert all("is better" in each.tooltip or "is best" in each.tooltip for each in numeric)
    assert "Hold-out SSE 2" in table.note


def test_a_weighted_measure_that_no_model_has_is_pointed_out():
    choices = {
        "fitting": FitSettings("cumulative-poisson"),
        "ranking": RankingSettings(weights=Weights(aic=1)),
    }
    table = ranking_table(context(growing_counts(), ["duane", "delayed-s"], **choices))
    assert "AIC is not available" in table.note


def test_an_unranked_model_shows_no_measures_and_says_why():
    early = context(growing_times(), ["pnz", "duane"], ranking=RankingSettings(3))
    table = cells(ranking_table(early))
    assert (table["Rank"], table["Note"][1]) == ([1, None], "too few predictions")
    assert np.isnan(table["Prediction error"][1])
    assert "Move the estimation end point" in ranking_remarks(early)[-1].text


def test_the_settings_record_what_bears_on_the_result():
    table = ranking_settings_table(context(growing_counts(), ["autoregressive"], first=5, last=20))
    settings = dict(zip(*cells(table).values(), strict=True))
    assert (settings["Range"], settings["Estimation end point"]) == ("points 5 to 20", "13")
    assert settings["Forgetting factor"] == "0.56"
    assert "Exponent c" not in settings


def test_the_data_in_a_sentence():
    times = FailureRecord.from_gaps([1000, 500], tail=20, unit="seconds")
    assert data_summary(times).text == (
        "2 failures over 1,520 seconds, the last 20 seconds without a failure."
    )
    counts = FailureRecord.from_counts([1, 0, 0], unit="days")
    assert data_summary(counts).text == "1 failure over 3 days, counted in 3 intervals."


def test_the_trend_verdict_does_not_let_early_growth_hide_a_relapse():
    assert trend_verdict(growing_counts()).tone == "plain"
    verdict = trend_verdict(FailureRecord.from_counts([30] * 10 + [2] * 26 + [6, 9, 12, 15]))
    assert verdict.text.startswith("Reliability is perhaps growing")
    assert verdict.text.endswith("the last 10 intervals alone, reliability has been getting worse.")
    assert verdict.tone == "caution"


def test_an_equivalent_model_is_marked_and_leaves_its_plotted_place_to_another():
    # On equal intervals, Schneidewind's first treatment is Goel-Okumoto under other names.
    models = ["goel-okumoto", "schneidewind", "duane", "delayed-s"]
    ranked = context(growing_counts(), models)
    table = cells(ranking_table(ranked))
    notes = dict(zip(table["Model"], table["Note"], strict=True))
    assert notes == dict.fromkeys(notes, "") | {"Schneidewind": "same as Goel-Okumoto"}
    assert set(ranked.shown) == {"goel-okumoto", "duane", "delayed-s"}


def test_the_sentence_names_models_in_the_order_of_the_table():
    ranked = context(growing_counts(), expand_models(["all"], "counts"))
    sentence, names = ranking_conclusion(ranked)[0].text, cells(ranking_table(ranked))["Model"]
    places = [sentence.index(name) for name in names if re.search(f"{name}(,| [a-z(])", sentence)]
    assert len(places) > 2 and places == sorted(places)


def test_a_rejected_model_is_not_called_ok():
    table = ranking_table(context(FailureRecord.from_counts([40, 0] * 9), ["duane"]))
    row = [column.text(0) for column in table.columns]
    assert {"rejected", "< 0.001"} <= set(row) and "ok" not in row
