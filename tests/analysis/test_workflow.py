import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.settings import FitSettings
from analysis.forecasting.settings import Combination
from analysis.models.catalog import CLASSIC, MODELS
from analysis.progress import Cancelled
from analysis.workflow import analyse, assess_models, resolve_models
from tests.made_up_records import AWKWARD, growing_counts, growing_times

ML = FitSettings()


def test_by_default_every_model_that_suits_the_data_is_used():
    for kind in ("times", "counts"):
        suited = {id for id, model in MODELS.items() if kind in model.kinds}
        assert set(resolve_models(None, kind)) == suited - {"phase-type"}
    assert resolve_models(["musa-basic", "goel-okumoto", "elc"], "times") == ("goel-okumoto", "elc")


def test_results_come_one_by_one_and_can_be_cancelled():
    shares = []

    def progress(share, step):
        shares.append(share)
        if share > 0.5:
            raise Cancelled

    results = assess_models(growing_times(), CLASSIC, ML, progress=progress)
    assert next(results).id == CLASSIC[0]
    assert max(shares) <= 0.2
    with pytest.raises(Cancelled):
        list(results)


def test_known_results_are_not_refitted():
    record = growing_times()
    known = analyse(record, ["duane", "gamma"]).results
    results = list(assess_models(record, ["weibull", "duane"], ML, known=known))
    assert [result.id for result in results] == ["weibull", "duane"]
    assert results[1] is known[0]
    for other, fitting in (growing_times(seed=5), ML), (record, FitSettings("ls")):
        assert next(assess_models(other, ["duane"], fitting, known=known)) not in known


@pytest.mark.parametrize("record", [growing_times(), growing_counts()], ids=["times", "counts"])
def test_a_combination_is_ranked_like_a_model(record):
    own = (Combination("Mine", "fixed", ("duane", "goel-okumoto"), (1, 3)),)
    ranking = analyse(record, ["mine", "duane", "goel-okumoto"], combinations=own).rank()
    mine, duane, goel = (
        ranking.row(each).result.predictions.log_density[ranking.scored]
        for each in ("mine", "duane", "goel-okumoto")
    )
    assert np.exp(mine) == pytest.approx(np.exp(duane) / 4 + 3 * np.exp(goel) / 4)
    assert not np.isnan(list(ranking.row("mine").values.values())).any()


def test_a_combination_redefined_under_its_old_name_is_assessed_again():
    record = growing_times()
    old, new = ((Combination("Mine", "fixed", ("duane", "geometric"), (1, w)),) for w in (1, 9))
    known = analyse(record, ["mine"], combinations=old).results
    (again,) = assess_models(record, ["mine"], ML, new, known)
    assert again.goodness.sse != known[0].goodness.sse


def test_members_are_fitted_from_the_start_however_late_the_end_point():
    record = growing_times()
    late, whole = (next(assess_models(record, ["dlc"], ML, earliest=each)) for each in (30, 1))
    assert late.predictions.u[30:] == pytest.approx(whole.predictions.u[30:])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [name for name, each in AWKWARD.items() if each.points >= 3])
def test_on_awkward_data_every_model_is_ranked_or_says_why_not(name):
    for row in analyse(AWKWARD[name], ["all", "elc", "auto"]).rank().rows:
        assert row.result.status != "failed"
        assert bool(row.rank) != bool(row.remark), row.result.id
        assert bool(row.rank) != np.isnan(row.scores.neg_log_pl), row.result.id


def test_too_few_points_are_refused():
    with pytest.raises(InputError, match="at least 3 and has 2"):
        analyse(FailureRecord.from_gaps([4, 9]))
