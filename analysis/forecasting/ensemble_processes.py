"""What lies ahead for an ensemble: an average of models, and a model allowed to be wrong."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.core.conditional import ConditionalProcess, Random, RescaledProcess, even_shares
from analysis.estimation.results import Fit
from analysis.evaluation.scatter import variance_ratio
from analysis.forecasting.weighting import Tuning


@dataclass(frozen=True, eq=False)
class AverageProcess(ConditionalProcess):
    """The expectations of a mixture of models, each with one set of parameter values."""

    parts: tuple[tuple[float, ConditionalProcess], ...]

    def _average(self, value: Callable[[ConditionalProcess], Floats]) -> Floats:
        return floats(sum(weight * value(part) for weight, part in self.parts))

    def expected(self, ahead: Floats) -> Floats:
        return self._average(lambda part: part.expected(ahead))

    def exact_expected(self, ahead: Floats) -> Floats:
        return self._average(lambda part: part.exact_expected(ahead))

    def intensity(self, ahead: Floats) -> Floats:
        return self._average(lambda part: part.intensity(ahead))

    def mission_hazard(self, ahead: Floats, mission: float) -> Floats:
        chance = self._average(lambda part: -np.expm1(-part.mission_hazard(ahead, mission)))
        return floats(-np.log1p(-np.minimum(chance, 1.0)))

    def remaining(self) -> Floats:
        return self._average(lambda part: part.remaining())


def scattered(
    fit: Fit, drawn: ConditionalProcess, forms: Floats, tuning: Tuning, rng: Random
) -> RescaledProcess:
    """Allow for what the fit's own errors show: their scatter, and their level.

    `forms` weighs the model as it is, and recalibrated with a long and with a short memory.
    """
    record, size = fit.record, len(drawn.remaining())
    expected = fit.process.expected_by_point(record)
    dispersion = variance_ratio(record, expected[:-1])
    lasting = recent = tuning.memory ** np.arange(record.points, -1.0, -1)
    # A burst of short gaps passes too soon to carry forward; a change in the counts lasts.
    if record.kind == "counts":
        middles = np.append(record.ends - record.lengths / 2, record.duration)
        recent = np.exp((middles / record.duration - 1) / tuning.recent_share)
    corrections = [
        (dispersion + weights[:-1] @ record.counts) / (dispersion + weights @ expected)
        for weights in (lasting, recent)
    ]
    form = np.searchsorted(np.cumsum(forms / forms.sum()), (np.arange(size) + 0.5) / size)
    level = np.append(1.0, corrections)[form]
    # Data as regular as a Poisson process give no reason to expect the rate to wander.
    drift = tuning.times_drift if record.kind == "times" else tuning.counts_drift
    variance = drift**2 * (1 - 1 / dispersion)
    if variance > 1e-6:
        evenly = even_shares(size, 1, rng)[:, 0]
        level = level * variance * scipy.special.gammaincinv(1 / variance, evenly)
    return RescaledProcess(record, drawn, level[:, None], dispersion)
