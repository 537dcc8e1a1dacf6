import numpy as np
import pytest
from scipy import stats

from analysis.core.optimiser.newton import differences, widest
from analysis.covariates.catalog import HAZARDS
from analysis.covariates.columns import covariates_of
from analysis.covariates.derivatives import Future, derivatives
from analysis.covariates.likelihood import CovariateLikelihood
from tests.simulated_effort import effort_record

RECORD = effort_record(beta=(0.3, -0.1, 0.0))
PLAN = np.array([[3.0, 2, 1], [1, 4, 2], [9, 9, 9]])
COUNT = 7


def plain(likelihood, points, future):
    """With the count to come as one more observation, less what it would score at its best."""
    value = likelihood.at(points)
    if future is None:
        return value
    hazards, seen = likelihood.hazards(points, PLAN[:2]), RECORD.failures
    left = np.exp(-hazards[..., : RECORD.points].sum(axis=-1))
    coming = left if future.plan is None else left - np.exp(-hazards.sum(axis=-1))
    split = stats.binom(seen + COUNT, coming / (1 - left + coming)).logpmf(COUNT)
    return value + split - stats.binom(seen + COUNT, COUNT / (seen + COUNT)).logpmf(COUNT)


@pytest.mark.filterwarnings("ignore:divide by zero")
@pytest.mark.parametrize("hazard", HAZARDS)
@pytest.mark.parametrize("ahead", ["nothing", "all the faults left", "two planned intervals"])
def test_the_chain_rule_agrees_with_differences_of_the_plain_likelihood(hazard, ahead):
    covariates, _ = covariates_of(RECORD, None)
    likelihood = CovariateLikelihood(HAZARDS[hazard], RECORD.counts, covariates)
    points = likelihood.starts(3)[1:2]
    points[:, likelihood.first_effect :] = (0.2, -0.6, -0.5)
    plan = PLAN if "planned" in ahead else None
    future = None if ahead == "nothing" else Future(np.array([COUNT]), np.array([1]), plan)
    found = derivatives(likelihood, points, widest(points), future)
    expected = differences(
        lambda _, at: plain(likelihood, at, future), None, points, widest(points)
    )
    for exact, rough in zip(found, expected, strict=True):
        assert exact == pytest.approx(rough, abs=2e-5 * np.abs(rough).max())
