"""The likelihoods of the models whose hazard steps at each failure."""

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.core.objective import (
    Arrays,
    Objective,
    doubling_scale,
    profiled_likelihood,
    profiled_squares,
)
from analysis.core.process import CountingProcess
from analysis.core.shapes import Shape
from analysis.data.record import FailureRecord
from analysis.models.interfailure.process import SteppedHazard


class GapObjective(Objective):
    def __init__(self, record: FailureRecord, model: SteppedHazard) -> None:
        super().__init__(record, model)
        self.model = model
        seen = record.cumulative
        self.count_scale = seen if model.exhaustible else doubling_scale(seen, 1.0)
        self.time_scale = doubling_scale(self.durations, self.first_time) / self.count_scale
        self._tails = np.append(np.zeros(record.points - 1), record.tail)

    def process(self, last: Ints, log_scale: Floats, shapes: tuple[Floats, ...]) -> CountingProcess:
        return self.model.process_type(
            self.model, log_scale, shapes, self.time_scale[last], self.count_scale[last]
        )

    def mirror(self, points: int) -> float | None:
        return points + 1.0 if self.model.exhaustible else None

    def _relative(self, number: Floats, last: Ints, shapes: Arrays) -> Floats:
        return self.model.relative_rate(number - 1, self.count_scale[last], shapes[0])


class GapLikelihood(GapObjective):
    has_densities = True

    def __init__(self, record: FailureRecord, model: SteppedHazard) -> None:
        super().__init__(record, model)
        self._fades = len(model.shapes) > 1
        self.features = (record.cumulative, record.lengths)[: len(model.shapes)]
        self.weights = (self.ones if self._fades else record.lengths,)
        self.spike_at_zero = self._fades and not record.lengths.all()

    def terms(self, features: Arrays, last: Ints, shapes: Arrays) -> Arrays:
        relative = self._relative(features[0], last, shapes)
        if not self._fades:
            return (relative,)
        return (np.log1p(shapes[1] / self.time_scale[last] * features[1] * relative),)

    def finish(self, sums: Arrays, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        (exposure,) = sums
        log_rates = self.model.log_rate_sum(floats(last + 1), self.count_scale[last], shapes[0])
        scale = self.time_scale[last]
        tail = self._tails[last] / scale
        if self.record.tail:
            tail = tail * self._relative(floats(last + 2), last, shapes)
        if self._fades:
            log_rates = log_rates - exposure
            exposure = (exposure + np.log1p(shapes[1] * tail)) / shapes[1]
        else:
            exposure = exposure / scale + tail
        return profiled_likelihood(log_rates, np.log(exposure), floats(last + 1))


class GapSquares(GapObjective):
    """Matches gaps to their means. That leaves open how a Littlewood-Verrall hazard fades."""

    def __init__(self, record: FailureRecord, model: SteppedHazard) -> None:
        super().__init__(record, model)
        self.shapes = model.shapes[:1]
        gaps = record.lengths / self.first_time
        self.features, self.weights = (record.cumulative,), (gaps, self.ones)
        self._observed_squares = np.cumsum(gaps**2)

    def terms(self, features: Arrays, last: Ints, shapes: Arrays) -> Arrays:
        mean_gap = 1 / self._relative(features[0], last, shapes)
        return mean_gap, mean_gap * mean_gap

    def finish(self, sums: Arrays, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        value, log_mean = profiled_squares(sums, self._observed_squares[last], last + 1)
        return value, np.log(self.time_scale[last] / self.first_time) - log_mean


class ParetoShapeLikelihood(GapObjective):
    """Littlewood-Verrall's alpha, given each prefix's mean line; the shape is 1 / (alpha - 1)."""

    def __init__(self, record: FailureRecord, model: SteppedHazard, line: CountingProcess) -> None:
        super().__init__(record, model)
        self.shapes, self.basins = (Shape("spread", high=1e6, knee=0.1, grid=(0.0, 30.0)),), 1
        self._rate, self._slope = np.exp(line.log_scale), line.shapes[0]
        self._scale, self._count = self.time_scale, self.count_scale
        self.count_scale = record.cumulative
        self.features, self.weights = (record.cumulative, record.lengths), (self.ones, self.ones)
        # A line from zero gives the first gap no spread at all, so it says nothing of alpha.
        self._from_zero = self._slope >= model.shapes[0].high

    def _faded(self, number: Floats, gap: Floats, last: Ints, spread: Floats) -> Floats:
        relative = self.model.relative_rate(number - 1, self._count[last], self._slope[last])
        in_means = gap / self._scale[last] * self._rate[last] * relative
        has_no_spread = self._from_zero[last] & (number < 2)
        return floats(np.log1p(spread * np.where(has_no_spread, 0, in_means)))

    def terms(self, features: Arrays, last: Ints, shapes: Arrays) -> Arrays:
        return (self._faded(features[0], features[1], last, shapes[0]),)

    def finish(self, sums: Arrays, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        spread, gaps = shapes[0], last + 1.0 - self._from_zero[last]
        tail = self._faded(floats(last + 2), self._tails[last], last, spread)
        value = gaps * np.log1p(spread) - sums[0] - (1 + 1 / spread) * (sums[0] + tail)
        return value, np.log(self._rate[last]) + np.log1p(spread)

    def process(self, last: Ints, log_scale: Floats, shapes: tuple[Floats, ...]) -> CountingProcess:
        least = self.model.shapes[1].low
        exponential = shapes[0] <= self.shapes[0].low
        fade = np.where(exponential, least, np.maximum(shapes[0] * self._rate[last], least))
        slope = self._slope[last]
        return self.model.process_type(
            self.model, log_scale, (slope, fade), self._scale[last], self._count[last]
        )
