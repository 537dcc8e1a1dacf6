"""The recent past in weeks, the latest first, and how unsteady a rate has been over it."""

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.data.quantities import SECONDS_IN
from analysis.data.record import FailureRecord

WEEKS_BACK = np.arange(208) + 0.5
CHECKED_WEEKS = 26
"""How far ahead the back-tests on backlogs reach."""
_SPELL = 4
_VARIANCES = np.geomspace(0.001, 4.0, 20)
_LOG_PRIOR = -((np.log(_VARIANCES / 0.25) / 1.5) ** 2) / 2
"""As in real trackers, and wide enough for steady data to overrule it."""


def week_of(record: FailureRecord) -> float:
    """A week on the record's clock. A short record, or one with no calendar unit, is scaled to
    last `CHECKED_WEEKS`, so that the same constants serve it."""
    longest, seconds = record.duration / CHECKED_WEEKS, record.unit_seconds
    return min(SECONDS_IN["weeks"] / seconds, longest) if seconds else longest


def recency(half_life: float) -> Floats:
    return floats(np.exp2(-WEEKS_BACK / half_life))


def log_variance(seen: Floats, expected: Floats, weights: Floats) -> float:
    """The variance of a rate's log between spells of a few weeks, beyond Poisson scatter.

    It is the posterior mean, with negative binomial counts about what was expected.
    """
    seen, expected, weights = (
        each.reshape(-1, _SPELL).sum(axis=1) for each in (seen, expected, weights / _SPELL)
    )
    size, gammaln = 1 / _VARIANCES[:, None], scipy.special.gammaln
    ways = gammaln(seen + size) - gammaln(size) + size * np.log(size)
    log_likelihood = (ways - (seen + size) * np.log(size + expected)) @ weights
    return float(scipy.special.softmax(log_likelihood + _LOG_PRIOR) @ np.log1p(_VARIANCES))
