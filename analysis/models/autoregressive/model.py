"""Estimation by recursive least squares, as the data arrive."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.core.declaration import COUNTS_ONLY
from analysis.core.likelihood import Likelihood
from analysis.core.model import Model, Refusals
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.models.autoregressive.process import AutoregressiveProcess
from analysis.progress import Progress

_START_VARIANCE = 1e4


@dataclass(frozen=True, eq=False, kw_only=True)
class Autoregressive(Model):
    forgetting: float = 0.56
    forecast_from_estimate: bool = False

    kinds = ("counts",)
    has_rate = False
    has_profile = False
    equal_intervals = True
    own_method = "Recursive least squares"

    def estimate(
        self, record: FailureRecord, likelihood: Likelihood, points: Ints, progress: Progress
    ) -> tuple[CountingProcess, Refusals]:
        theta, delta = _recursive_least_squares(record, self.forgetting)
        seen = np.arange(1.0, record.points + 1)
        # A count's mean cannot be zero or less: allow half a failure in the remembered intervals.
        least = 0.5 / np.cumsum(self.forgetting ** (seen - 1))
        one_step = np.append(0.0, theta[:-1] * record.cumulative[:-1] + delta[:-1])
        means = np.maximum(one_step - record.earlier, np.append(least[0], least[:-1]))
        start = one_step if self.forecast_from_estimate else record.cumulative
        process = AutoregressiveProcess(
            self,
            np.zeros(record.points),
            (theta, delta),
            np.full(record.points, record.lengths[0]),
            np.ones(record.points),
            (seen, start, least),
            estimates=np.append(0.0, one_step),
            means=means,
            forgetting=self.forgetting,
        )
        return process[points - 1], {}

    def _process(self, values: tuple[np.float64, ...], time_scale: np.float64) -> CountingProcess:
        raise InputError(
            "The autoregressive model follows data and has no failure rate of its own. "
            "Use goel-okumoto with its equivalent a and b."
        )


def _recursive_least_squares(record: FailureRecord, forgetting: float) -> tuple[Floats, Floats]:
    """theta and delta after each point.

    The usual covariance update blows up in a run of empty intervals, so this keeps the
    triangular root of its inverse, updated by rotations: the same estimates in exact arithmetic.
    """
    fade = forgetting**0.5
    top = corner = _START_VARIANCE**-0.5
    cross = top_target = corner_target = 0.0
    theta, delta = np.zeros((2, record.points))
    last_total = 0.0
    pairs = zip(record.earlier.tolist(), record.counts.tolist(), strict=True)
    slope = 0.0
    for k, (total, count) in enumerate(pairs):
        if k:
            # Totals are measured from the latest, which makes an empty interval add exact zeros.
            shift = total - last_total
            cross, top_target = cross - shift * top, top_target - shift * top
            radius = float(np.hypot(fade * top, 1.0))
            keep, take = fade * top / radius, 1 / radius
            cross, top_target = fade * cross, fade * top_target
            left, left_target = -take * cross, keep * count - take * top_target
            top, cross, top_target = radius, keep * cross, keep * top_target + take * count
            radius = float(np.hypot(fade * corner, left))
            if radius > 1e-150:
                corner_target = (fade**2 * corner * corner_target + left * left_target) / radius
                corner, slope = radius, corner_target / radius
            last_total = total
        theta[k] = slope
        delta[k] = (top_target - cross * slope) / top + last_total * (1 - slope)
    return theta, delta


AUTOREGRESSIVE = Autoregressive(
    id="autoregressive",
    name="Autoregressive",
    group=COUNTS_ONLY,
    assumption="Each total follows from the one before, and recent intervals count the most.",
    formula="M(k) = theta M(k-1) + delta + noise",
    parameters=("theta", "delta"),
    finite=True,
    shapes=(),
    option_names=("forgetting", "forecast_from_estimate"),
)
