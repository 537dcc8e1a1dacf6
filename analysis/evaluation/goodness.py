"""How closely a model fitted to the whole range follows those same data."""

import math
from dataclasses import dataclass, field

import numpy as np

from analysis.arrays import Floats, quiet
from analysis.data.record import FailureRecord
from analysis.evaluation.predictions import Predictions
from analysis.evaluation.significance import FitTest, chi_square_test, ks_test


@dataclass(frozen=True)
class Goodness:
    """Errors are observed minus fitted cumulative failures. NaN where a measure is undefined."""

    sse: float = math.nan
    mse: float = math.nan
    r_squared: float = math.nan
    prr: float = math.nan
    mean_error: float = math.nan
    variation: float = math.nan
    rmspe: float = math.nan
    aic: float = math.nan
    bic: float = math.nan
    test: FitTest = field(default_factory=FitTest)
    """Kolmogorov-Smirnov for times, chi-square for counts."""


@quiet
def goodness_of_fit(
    record: FailureRecord,
    fitted_cumulative: Floats,
    fitted: Predictions,
    parameters: int,
    log_likelihood: float = math.nan,
    dispersion: float | None = None,
) -> Goodness:
    """A dispersion that is given counts among the `parameters`."""
    errors = record.cumulative - fitted_cumulative
    sse = float(errors @ errors)
    spread = float(record.cumulative.var()) * record.points
    mean_error = float(errors.mean())
    variation = float(errors.std(ddof=1)) if record.points > 1 else math.nan
    if record.kind == "times":
        test = ks_test(fitted.u)
    else:
        of_curve = parameters - (dispersion is not None)
        test = chi_square_test(record.counts, fitted.centre, of_curve, dispersion or 0.0)
    return Goodness(
        sse=sse,
        mse=sse / record.points,
        r_squared=1 - sse / spread if record.counts[1:].any() else math.nan,
        prr=float(np.sum(np.where(errors == 0, 0.0, errors / fitted_cumulative) ** 2)),
        mean_error=mean_error,
        variation=variation,
        rmspe=math.hypot(mean_error, variation),
        aic=2 * parameters - 2 * log_likelihood,
        bic=parameters * math.log(record.points) - 2 * log_likelihood,
        test=test,
    )
