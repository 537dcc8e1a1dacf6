"""One model's estimates."""

from analysis.data.record import FailureRecord
from analysis.estimation import fitting
from analysis.estimation.results import Fit
from analysis.estimation.settings import FitSettings
from analysis.scripting.arguments import require_record

_DEFAULTS = FitSettings()


def fit(record: FailureRecord, model: str, settings: FitSettings = _DEFAULTS) -> Fit:
    """Fit one model to all the data. Data that do not suit it give a status, not an exception.

    Args:
        record: The data.
        model: The model's id.
        settings: A `FitSettings`. By default, the fit is by maximum likelihood.

    Example:
        >>> failcast.fit(record, "goel-okumoto")
        <Fit goel-okumoto (ok): a=33.994, b=0.0057902, log-likelihood -82.69>
    """
    require_record(record)
    return fitting.fit(record, model, settings)
