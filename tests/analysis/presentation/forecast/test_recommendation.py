import re
from dataclasses import replace

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings
from analysis.forecasting.answers import Estimates
from analysis.forecasting.settings import ForecastSettings, Target
from analysis.forecasting.track_record import Performance, TrackRecord
from analysis.presentation.forecast.checks import trust_line
from analysis.presentation.forecast.conclusion import forecast_conclusion
from analysis.presentation.forecast.context import forecast_context
from analysis.presentation.forecast.recommendation import recommendation
from analysis.presentation.forecast.sections import FORECAST_VIEWS
from analysis.presentation.reference import reference_remark, reference_scores
from analysis.project.project import Project
from analysis.workflow import analyse

# 400 faults, of which each interval finds a tenth of those left: 49 remain after 20.
FADING = FailureRecord.from_counts(np.diff(np.round(400 * (1 - 0.9 ** np.arange(21)))))
STEADY = FailureRecord.from_counts([9, 11, 10, 8, 12] * 4)


def context(record, models, **settings):
    project = Project(record, models=models, forecast=ForecastSettings(**settings))
    return forecast_context(project, models=("auto",))


def words(paragraphs):
    return " ".join(each.text for each in paragraphs)


def test_the_faults_left_are_the_finite_models_and_marked_as_their_assumption():
    said = words(recommendation(context(FADING, ("duane", "goel-okumoto"))))
    assert "Goel-Okumoto, the best-ranked model, agrees" in said
    left = re.search(r"if one assumes .* finite: about (\d+) \(.*\) by Goel-Okumoto \(rank 1", said)
    assert int(left[1]) == pytest.approx(49, abs=3)
    assert "Duane" not in said


def test_a_model_that_disagrees_is_named_with_both_figures():
    record = FailureRecord.from_counts([12, 9, 7, 6, 4, 3, 3, 2, 1, 1, 1, 0])
    asked = context(record, ("duane",), horizon=12)
    (caution,) = [each for each in recommendation(asked) if "disagrees" in each.text]
    theirs, ours = map(float, re.search(r"expects (\d+) .* and Auto (\d+)", caution.text).groups())
    power = analyse(record, ["duane"]).results[0].fit.parameters["b"]
    assert theirs == pytest.approx(record.failures * (2**power - 1), rel=0.05)
    assert ours == pytest.approx(asked.answers.failures.value, abs=0.5)
    assert caution.tone == "caution"


def test_without_growth_there_is_no_date_and_no_count_of_faults():
    asked = context(STEADY, ("duane",), target=Target("intensity", 1))
    answer, _, caution = forecast_conclusion(asked)
    assert "is not met" in answer.text and "without a failure" in caution.text
    assert "cannot be counted" in words(recommendation(asked))


def test_a_model_that_the_fit_test_rejects_is_not_quoted():
    asked = context(FADING, ("delayed-s",))
    assert asked.forecast.results["delayed-s"].goodness.test.rejects(0.05)
    said = words(recommendation(asked))
    assert "rejects every ranked model" in said and not re.search(r"\d", said)
    both = forecast_context(Project(FADING, models=("delayed-s", "goel-okumoto")))
    assert "by Goel-Okumoto" in words(recommendation(both))
    assert "Delayed" not in words(recommendation(both))
    for table in FORECAST_VIEWS["models"].describe(both):
        marks = dict(zip(table.row_keys, table.columns[-1].values, strict=True))
        assert marks == {"auto": "", "delayed-s": "rejected", "goel-okumoto": ""}


def test_rising_weekly_counts_are_called_so_and_wait_whole_weeks_for_growth():
    rising = FailureRecord.from_counts([2, 5, 4, 9, 14, 19], unit="weeks")
    _, _, caution = forecast_conclusion(context(rising, (), target=Target("intensity", 5)))
    assert "failures are coming more often" in caution.text
    assert re.search(r"About \d+ weeks? more without a failure", caution.text)


def test_it_is_the_same_whichever_model_is_looked_at():
    project = Project(FADING, models=("goel-okumoto", "duane"))
    advice = [recommendation(forecast_context(project, models=m)) for m in (["duane"], None)]
    assert advice[0] == advice[1]


@pytest.mark.parametrize(
    ("own", "brief", "verdict"),
    [
        ((9, 10, 11), "held in 5 of 5 trials", "did better than"),
        ((2, 3, 4), "held in only 0 of 5 trials", "and 5 too few"),
        ((1, 30, 90), "Go by the interval, not the estimate", "did worse than"),
    ],
)
def test_trust_follows_the_track_record(own, brief, verdict, monkeypatch):
    def performance(low, middle, high):
        forecasts = Estimates(*(np.full(5, float(each)) for each in (middle, low, high)))
        return Performance(forecasts, np.full(5, 10.0), 0.9)

    track = TrackRecord(4, np.arange(5), np.arange(5.0), performance(*own), performance(6, 12, 20))
    assert brief in trust_line(track).text
    monkeypatch.setattr("analysis.presentation.forecast.context.track_record", lambda *_: track)
    assert verdict in FORECAST_VIEWS["backtest"].describe(context(STEADY, ()))[0].text


def test_the_reference_is_the_score_that_auto_would_get_in_the_table():
    settings = RankingSettings(estimation_end=12)
    analysis = analyse(FADING, ["goel-okumoto", "auto"])
    entered = analysis.rank(settings)
    ranking = replace(analysis, results=analysis.results[:1]).rank(settings)
    auto = reference_scores(ranking, FitSettings())
    (remark,) = reference_remark(ranking, auto)
    ours, theirs = (entered.row(id).scores.neg_log_pl for id in ("auto", "goel-okumoto"))
    assert f"error {abs(ours - theirs):.2f} " in remark.text
    assert reference_remark(entered, auto) == ()
