"""`repeat`, the forecast to beat, and the score by which forecasts of a count are compared."""

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.data.record import FailureRecord
from analysis.forecasting.earlier import failures_by

_RECENT_SHARE = 0.25
_RATE_VARIANCE = 0.35
"""How far the rate may stray, as a squared coefficient of variation."""
_VAST = 1e6
"""A forecast that gives no number scores as if it had said this."""


def repeat_quantiles(record: FailureRecord, horizon: float, shares: Floats) -> Floats:
    """Of the failures within the horizon, if the rate of the data's last quarter goes on."""
    start = (1 - _RECENT_SHARE) * record.duration
    recent = record.failures - failures_by(record, start) + 0.5
    mean, size = recent * horizon / (record.duration - start), 1 / (1 / recent + _RATE_VARIANCE)
    # Importing scipy.stats for its quantiles would take longer than a whole forecast.
    return floats(np.ceil(scipy.special.nbdtrik(shares, size, size / (size + mean))))


def weighted_interval_score(quantiles: Floats, shares: Floats, happened: Floats) -> Floats:
    """Bracher and others' (2021), on log(1 + failures). A row a forecast; lower is better."""
    said = np.nan_to_num(quantiles, nan=_VAST, posinf=_VAST)
    error = np.log1p(happened)[..., None] - np.log1p(said)
    return floats(2 * np.maximum(shares * error, (shares - 1) * error).mean(axis=-1))
