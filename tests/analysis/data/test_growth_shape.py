import numpy as np
import pytest

from analysis import trend_test
from analysis.data.conversion import to_counts
from analysis.data.growth_shape import growth_shape
from analysis.data.record import FailureRecord
from analysis.models.catalog import MODELS
from tests.shared_data import example

FAILURE_TIMES = {
    "straight": lambda rng: rng.random(200),
    "concave": lambda rng: rng.exponential(size=200),
    "convex": lambda rng: np.sqrt(rng.random(200)),
    "s-shaped": lambda rng: rng.gamma(3, size=200),
}


@pytest.mark.parametrize("grouped", [False, True])
@pytest.mark.parametrize("shape", FAILURE_TIMES)
def test_the_shape_that_made_the_data_is_named_with_models_that_suit(shape, grouped):
    rng = np.random.default_rng(0)
    right = 0
    for _ in range(40):
        record = FailureRecord.from_gaps(np.diff(np.sort(FAILURE_TIMES[shape](rng)), prepend=0))
        record = to_counts(record) if grouped else record
        found = growth_shape(record)
        right += found.shape == shape
        assert found.models
        assert all(record.kind in MODELS[model].kinds for model in found.models)
    assert right >= 35


def test_the_examples():
    assert growth_shape(example("guo")).shape == "s-shaped"
    assert "delayed-s" in trend_test(example("guo")).suited_models
    assert growth_shape(example("ntds")).shape == "concave"


@pytest.mark.parametrize("gaps", [[], [5], [0] * 9, [1, 2, 3]])
def test_too_little_data_has_no_shape(gaps):
    assert growth_shape(FailureRecord.from_gaps(gaps)).shape == "undetermined"
