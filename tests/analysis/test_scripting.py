import subprocess
import sys
from math import log

import pytest

import analysis
import failcast
from tests.shared_data import ROOT, example

RELEASED = """Costs Estimate FailureRecord Fit FitSettings ForecastAnswers ForecastSettings
InputError ModelOptions RankedModel RankingSettings ReadOptions Target Weights fit forecast rank
read_file simulate write_record"""


def test_the_released_names_are_offered_under_both_names_and_internal_ones_are_not():
    assert set(RELEASED.split()) <= set(analysis.__all__) == set(dir(failcast))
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
