"""The search against a slow dense one, on data where the best curve may be a step."""

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.estimation.fitting import fit, fit_prefixes
from analysis.estimation.settings import FitSettings
from tests.dense_squares import STEPS, least_squared_error, squared_error
from tests.shared_data import HANDBOOK_COUNTS, HANDBOOK_TIMES, handbook
from tests.textbook import MEANS

TWO_CLUSTERS = np.concatenate(
    (np.linspace(11.5, 16.6, 8), np.linspace(45.2, 47.5, 15), [52.3, 67.0, 75.6])
)
CLUSTERED = {
    "two clusters of times": FailureRecord.from_gaps(np.diff(TWO_CLUSTERS, prepend=0)),
    "one burst": FailureRecord.from_counts([3, 1, 2, 0, 1, 2, 1, 0, 2, 4, 19, 6, 1, 0, 2, 1, 1, 2]),
    "rival bursts": FailureRecord.from_counts([1, 9, 8, 1, 0, 0, 1, 0, 0, 0, 2, 16, 3, 0, 1, 0, 0]),
}


def missed(record, models):
    found = []
    for target in ("cumulative", "intervals") if record.kind == "counts" else ("cumulative",):
        for model in models:
            curve = fit(record, model, FitSettings("ls", target)).fitted_cumulative()
            ratio = squared_error(curve, record, target) / least_squared_error(
                model, record, target
            )
            if not ratio < 1.001:
                found.append((model, target, ratio))
    return found


@pytest.mark.parametrize("name", CLUSTERED)
def test_no_dense_search_does_better_on_clustered_data(name):
    assert missed(CLUSTERED[name], MEANS) == []


@pytest.mark.parametrize("name", HANDBOOK_TIMES + HANDBOOK_COUNTS)
def test_nor_on_the_handbooks_sets(name):
    assert missed(handbook(name), STEPS) == []


def test_refits_find_the_step_too():
    record = CLUSTERED["rival bursts"]
    fits = fit_prefixes(record, "gamma", FitSettings("ls", "intervals"))
    for points in range(8, record.points + 1):
        prefix = record.select(1, points)
        error = squared_error(fits.at(points).fitted_cumulative(), prefix, "intervals")
        assert error < 1.001 * least_squared_error("gamma", prefix, "intervals")


def test_the_dense_search_finds_a_known_step():
    ends = np.arange(1.0, 31)
    record = FailureRecord.from_counts(np.diff(50 * STEPS["weibull"](ends, 21.3, 0.7), prepend=0))
    assert least_squared_error("weibull", record, "intervals") < 1e-2
