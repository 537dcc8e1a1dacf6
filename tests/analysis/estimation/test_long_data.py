"""On long data refits start from their neighbours. A fit of that prefix alone is the reference."""

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.estimation.fitting import fit, fit_prefixes
from analysis.evaluation.result import assess
from tests.made_up_records import growing_times


def in_phases():
    """1,200 failures in bursts, with ties, and a rate that jumps twice."""
    rng = np.random.default_rng(7)
    means = np.concatenate([np.geomspace(*ends, 400) for ends in ((5, 40), (8, 90), (60, 30))])
    return FailureRecord.from_gaps(np.append(3, (means * rng.weibull(0.7, 1200)).round()[1:]))


@pytest.mark.parametrize(
    "model",
    ["jelinski-moranda", "littlewood-verrall-linear", "musa-okumoto", "yamada-imperfect", "gamma"],
)
def test_refits_started_from_neighbours_reach_the_optimum(model):
    record = in_phases()
    fits = fit_prefixes(record, model)
    for points in range(103, record.points, 97):
        alone = fit(record.select(1, points), model)
        assert fits.at(points).log_likelihood == pytest.approx(alone.log_likelihood, abs=1e-4)


def test_small_errors_do_not_add_up_in_the_prediction_error():
    """Duane's estimates have a closed form at every point."""
    record = growing_times(6000)
    t, n = record.ends, record.cumulative
    b = n[2999:-1] / (n * np.log(t) - np.log(t).cumsum())[2999:-1]
    seen, ratio = n[2999:-1], t[3000:] / t[2999:-1]
    exact = np.log(seen * b * ratio**b / t[3000:]) - seen * (ratio**b - 1)
    found = assess(record, "duane", earliest=3000).predictions.log_density[3000:]
    assert found.sum() == pytest.approx(exact.sum(), abs=1e-3)
