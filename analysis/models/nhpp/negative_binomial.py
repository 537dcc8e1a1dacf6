"""The likelihood of counts whose variance is (1 + d) times their mean."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.core.objective import Arrays, doubling_scale, profiled_likelihood
from analysis.core.process import CountingProcess
from analysis.core.shapes import ZERO, Shape
from analysis.core.special import log1p_ratio, log_rising_ratio
from analysis.data.record import FailureRecord
from analysis.models.nhpp.curve import MeanValueCurve
from analysis.models.nhpp.objectives import CurveObjective
from analysis.models.nhpp.process import PoissonProcess

_SCATTER = Shape("scatter", high=1e12, knee=0.3, grid=(0.0, 300.0), step=1.1, attainable=("low",))
_MIDDLE = floats(0.6)
"""About where the data end, in scaled time."""


class NegativeBinomialLikelihood(CurveObjective):
    """Each count's size, mean / d, is the curve's rise over a last shape that stands for d.

    With the sizes given, the best scale is Poisson's: the one that matches the total. Sizes
    do not depend on the prefix as d does, so prefixes still share their running sums.
    """

    compressible = False

    def __init__(self, record: FailureRecord, model: MeanValueCurve) -> None:
        super().__init__(record, model)
        self.shapes = (*model.shapes, _SCATTER)
        self.count_scale = doubling_scale(record.cumulative, 1.0)
        self.features = (record.starts, record.lengths, record.counts)
        self.weights = (record.counts,)

    def _log_size_factor(self, last: Ints, shapes: Arrays) -> Floats:
        """ln of a size over the curve's rise. It keeps the last shape near d."""
        log_unit = self.model.log_mean(_MIDDLE, *shapes[:-1])
        return floats(np.log(self.count_scale[last] / shapes[-1]) - log_unit)

    def terms(self, features: Arrays, last: Ints, shapes: Arrays) -> Arrays:
        log_rise, counts = self._log_increments(features[:2], last, shapes[:-1]), features[2]
        log_size = log_rise + self._log_size_factor(last, shapes)
        return (log_rise + log_rising_ratio(log_size, counts) / counts,)

    def finish(self, sums: Arrays, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        end, failures = self.durations[last] / self.time_scale[last], self.record.cumulative[last]
        log_total = self.model.log_mean(end, *shapes[:-1])
        value, log_scale = profiled_likelihood(sums[0], log_total, failures)
        d = np.exp(log_scale - self._log_size_factor(last, shapes))
        return value + failures * (1 - log1p_ratio(d) - np.log1p(d)), log_scale

    def process(self, last: Ints, log_scale: Floats, shapes: tuple[Floats, ...]) -> PoissonProcess:
        d = np.exp(log_scale - self._log_size_factor(last, shapes))
        process = super().process(last, log_scale, shapes[:-1])
        return replace(process, dispersion=np.where(shapes[-1] > _SCATTER.low, d, 0.0))

    def coordinates_of(self, process: CountingProcess) -> Floats:
        log_factor = self._log_size_factor(np.array(-1), (*process.shapes, floats(1.0)))
        scatter = max(float(process.dispersion * np.exp(log_factor - process.log_scale)), ZERO)
        return np.append(super().coordinates_of(process), _SCATTER.coordinate(scatter))
