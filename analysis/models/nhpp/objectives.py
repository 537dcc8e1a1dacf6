"""The likelihoods of the Poisson-process models."""

import numpy as np

from analysis.arrays import Floats, Ints, floats
from analysis.core.objective import (
    Arrays,
    Objective,
    doubling_scale,
    profiled_likelihood,
    profiled_squares,
)
from analysis.data.record import FailureRecord
from analysis.models.nhpp.bursts import busiest_runs, middle_failures
from analysis.models.nhpp.curve import MeanValueCurve
from analysis.models.nhpp.process import PoissonProcess


class CurveObjective(Objective):
    def __init__(self, record: FailureRecord, model: MeanValueCurve) -> None:
        super().__init__(record, model)
        self.model = model
        # After a long quiet spell, the scale stays where the failures are, to keep shapes modest.
        typical = np.cumsum(record.counts * record.ends) / np.maximum(record.cumulative, 1e-300)
        self.time_scale = doubling_scale(np.minimum(self.durations, 4 * typical), self.first_time)
        self.count_scale = self.ones

    def process(self, last: Ints, log_scale: Floats, shapes: tuple[Floats, ...]) -> PoissonProcess:
        return PoissonProcess(self.model, log_scale, shapes, self.time_scale[last], self.ones[last])

    def _log_increments(self, features: Arrays, last: Ints, shapes: Arrays) -> Floats:
        start, length = (each / self.time_scale[last] for each in features)
        after = self.model.log_mean(start + length, *shapes)
        if np.array_equal(features[0], self.record.starts[: features[0].size]):
            before = np.concatenate((np.full_like(after[..., :1], -np.inf), after[..., :-1]), -1)
        else:
            before = self.model.log_curve(start, *shapes)
        return self.model.log_increment(start, length, before, after, *shapes)

    def _log_unit(self, shapes: Arrays) -> Floats:
        """Curves are divided by their value at u = 1, so that their squares cannot overflow."""
        return self.model.log_mean(floats(1.0), *shapes)


class PoissonLikelihood(CurveObjective):
    def __init__(self, record: FailureRecord, model: MeanValueCurve) -> None:
        super().__init__(record, model)
        times = record.kind == "times"
        self.features = (record.ends,) if times else (record.starts, record.lengths)
        self.weights = (record.counts,)
        self.has_densities = times
        self.spike_at_zero = times and record.ends[0] == 0

    def terms(self, features: Arrays, last: Ints, shapes: Arrays) -> Arrays:
        if self.record.kind == "times":
            return (self.model.log_rate(features[0] / self.time_scale[last], *shapes),)
        return (self._log_increments(features, last, shapes),)

    def finish(self, sums: Arrays, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        log_total = self.model.log_mean(self.durations[last] / self.time_scale[last], *shapes)
        return profiled_likelihood(sums[0], log_total, self.record.cumulative[last])


class CurveSquares(CurveObjective):
    sharpness = 1.0

    def __init__(self, record: FailureRecord, model: MeanValueCurve, cumulative: bool) -> None:
        super().__init__(record, model)
        observed = record.cumulative if cumulative else record.counts
        self.features = (record.ends,) if cumulative else (record.starts, record.lengths)
        self.weights = (observed, self.ones)
        self._observed_squares = np.cumsum(observed**2)
        self.late_winners = not cumulative and model.step is not None
        self._steps = middle_failures if cumulative else busiest_runs

    def guesses(self, last: Ints) -> Floats | None:
        if self.model.step is None:
            return None
        steps = floats([self._steps(self.record, each + 1) for each in last.tolist()])
        shapes = self.model.step(*steps.swapaxes(0, 1) / self.time_scale[last, None, None])
        pairs = zip(self.shapes, shapes, strict=True)
        return np.stack([shape.coordinate(value) for shape, value in pairs], axis=-1)

    def terms(self, features: Arrays, last: Ints, shapes: Arrays) -> Arrays:
        if len(features) == 1:
            log_curve = self.model.log_curve(features[0] / self.time_scale[last], *shapes)
        else:
            log_curve = self._log_increments(features, last, shapes)
        curve = np.exp(log_curve - self._log_unit(shapes))
        return curve, curve * curve

    def finish(self, sums: Arrays, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        value, log_scale = profiled_squares(sums, self._observed_squares[last], last + 1)
        return value, log_scale - self._log_unit(shapes)


class CumulativePoisson(CurveObjective):
    """Lawson's regression, which treats each running total as an independent Poisson count."""

    sharpness = np.inf

    def __init__(self, record: FailureRecord, model: MeanValueCurve) -> None:
        super().__init__(record, model)
        self.features = (record.ends,)
        self.weights = (record.cumulative, self.ones)
        self._observed = np.cumsum(record.cumulative)

    def terms(self, features: Arrays, last: Ints, shapes: Arrays) -> Arrays:
        u = features[0] / self.time_scale[last]
        log_curve = self.model.log_mean(u, *shapes) - self._log_unit(shapes)
        return log_curve, np.exp(log_curve)

    def finish(self, sums: Arrays, last: Ints, shapes: Arrays) -> tuple[Floats, Floats]:
        value, log_scale = profiled_likelihood(sums[0], np.log(sums[1]), self._observed[last])
        return value, log_scale - self._log_unit(shapes)
