"""The answers of one forecaster, each with its interval."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.core.conditional import NOW, ConditionalProcess, Random
from analysis.forecasting.auto.growth import Growth
from analysis.forecasting.questions import Questions
from analysis.forecasting.release import (
    cheapest_release,
    meets_target,
    release_cost,
    time_to_target,
)
from analysis.forecasting.samples import PredictiveSamples
from analysis.progress import Progress, no_progress

_NEGLIGIBLE = 1e-12
"""Fewer failures than this are none, so that an MTBF is unbounded and not merely vast."""
_OUT_OF_SIGHT = 1000
"""An interval that ends this many times the data's duration ahead is open-ended."""


@dataclass(frozen=True)
class Estimate:
    """An answer with its interval. Infinity stands for "unbounded" or "never".

    Attributes:
        value: The best estimate.
        low, high: The ends of the interval, at the forecast's level.

    Example:
        >>> now = failcast.forecast(record, ["goel-okumoto"])["goel-okumoto"].intensity
        >>> round(now.value, 3), now.low < now.value < now.high
        (0.046, True)
    """

    value: float
    low: float
    high: float


_UNKNOWN = Estimate(np.inf, np.inf, np.inf)


@dataclass(frozen=True, eq=False)
class Estimates:
    """Estimates along a curve, or of a run of points."""

    values: Floats
    low: Floats
    high: Floats

    def __getitem__(self, index: int) -> Estimate:
        return Estimate(float(self.values[index]), float(self.low[index]), float(self.high[index]))


@dataclass(frozen=True, eq=False)
class TargetAnswers:
    time: Estimate
    failures: Estimate
    """Until then; NaN, like its interval, where the target is never reached."""
    chance_met: float
    """That the target is met already."""
    chance_at_horizon: float


@dataclass(frozen=True, eq=False)
class CostAnswers:
    time: Estimate
    """The further test time of lowest cost."""
    cost: Estimate


@dataclass(frozen=True, eq=False)
class Answers:
    """The curves that only plots show are worked out on first use."""

    reader: Reader
    questions: Questions
    intensity: Estimate
    reliability: Estimate
    failures: Estimate
    """Within the horizon."""
    remaining: Estimate
    next_points: Estimates
    """The time from now to each of the next failures, or the count in each next interval."""
    target: TargetAnswers | None
    costs: CostAnswers | None

    @property
    def growth(self) -> Growth | None:
        return self.reader.samples.growth

    @property
    def no_growth(self) -> bool:
        """If so, an infinite time, cost or number of faults means "unknown", not "never"."""
        return self.reader.no_growth

    @property
    @quiet
    def mtbf(self) -> Estimate:
        now = self.intensity
        return Estimate(*(1 / floats([now.value, now.high, now.low])).tolist())

    @cached_property
    def further_failures(self) -> Estimates:
        """By `Questions.near`. It is sampled anew, and made to end at `failures`."""
        curve = self.reader.further_failures(self.questions.near)
        pairs = zip(astuple(curve), astuple(self.failures), strict=True)
        return Estimates(*(np.append(np.minimum(each[:-1], end), end) for each, end in pairs))

    @cached_property
    def intensities(self) -> Estimates:
        """At `Questions.far`."""
        return _intensities(self.reader, self.questions.far)

    @cached_property
    def reliabilities(self) -> Estimates:
        """Over `Questions.missions`."""
        return _reliabilities(self.reader, self.questions.missions[1:])

    @cached_property
    def cost_curve(self) -> Estimates:
        """The cost of releasing at each of `Questions.far`."""
        costs, field_time = self.questions.settings.costs, self.questions.field_time
        assert costs
        far = self.questions.far[None]
        return self.reader.uncertain(lambda each: release_cost(each, costs, field_time, far))


@dataclass(frozen=True, eq=False)
class Reader:
    """Reads estimates and intervals off predictive samples."""

    samples: PredictiveSamples
    level: float
    rng: Random
    progress: Callable[[], None] = lambda: None

    @property
    def no_growth(self) -> bool:
        return self.samples.growth is not None and not self.samples.growth.evident

    def rows(self, quantity: Callable[[ConditionalProcess], Floats]) -> Floats:
        parts = []
        for future in self.samples.drawn:
            self.progress()
            parts.append(quantity(future))
        return np.concatenate(parts)

    def centre(
        self, quantity: Callable[[ConditionalProcess], Floats], rows: Floats | None = None
    ) -> Floats:
        if self.samples.best:
            return floats(quantity(self.samples.best)[0])
        return _quantile(self.rows(quantity) if rows is None else rows, 0.5)

    def around(self, centre: Floats, rows: Floats, whole: bool = False) -> Estimates:
        """The central interval of the rows, stretched if need be to hold the estimate."""
        low, high = (_quantile(rows, (1 + side * self.level) / 2) for side in (-1, 1))
        below, above = centre, centre
        if whole:
            below, above = np.floor(centre), np.ceil(centre)
            if self.samples.exact:
                low, high = _trimmed(rows, low, high, self.level)
        return Estimates(centre, np.minimum(low, below), np.maximum(high, above))

    @quiet
    def uncertain(self, quantity: Callable[[ConditionalProcess], Floats]) -> Estimates:
        """A quantity that depends on the parameters and not on chance."""
        rows = self.rows(quantity)
        return self.around(self.centre(quantity, rows), rows)

    @quiet
    def further_failures(self, times: Floats, each: bool = False) -> Estimates:
        """The failures by each of the rising times or, with `each`, since the time before."""

        def part(totals: Floats) -> Floats:
            return np.diff(totals, prepend=0.0) if each else totals

        def expected(future: ConditionalProcess) -> Floats:
            exact = future is self.samples.best
            means = part((future.exact_expected if exact else future.expected)(times[None]))
            return floats(np.where(means < _NEGLIGIBLE, 0.0, means))

        rows = self.rows(lambda future: part(future.sample_failures(times[None], self.rng)))
        return self.around(self.centre(expected), rows, whole=True)


@quiet
def answer(
    samples: PredictiveSamples, questions: Questions, rng: Random, progress: Progress = no_progress
) -> Answers:
    read = Reader(samples, questions.settings.level, rng, lambda: progress(0.5, "Forecasting"))
    failures = read.further_failures(floats([questions.horizon]))[0]
    return Answers(
        Reader(samples, read.level, rng),
        questions,
        _intensities(read, NOW[0])[0],
        _reliabilities(read, floats([questions.mission_time]))[1],
        failures,
        _remaining(read),
        _next_points(read, questions),
        _target(read, questions),
        _costs(read, questions),
    )


def _intensities(read: Reader, times: Floats) -> Estimates:
    def intensities(future: ConditionalProcess) -> Floats:
        rates = future.intensity(times[None])
        return floats(np.where(rates * future.record.duration < _NEGLIGIBLE, 0.0, rates))

    return read.uncertain(intensities)


def _reliabilities(read: Reader, missions: Floats) -> Estimates:
    """Over no time at all, and then over each mission."""

    def reliabilities(future: ConditionalProcess) -> Floats:
        hazards = [future.mission_hazard(NOW, mission) for mission in missions]
        return floats(np.exp(-np.hstack([np.zeros_like(hazards[0]), *hazards])))

    return read.uncertain(reliabilities)


def _remaining(read: Reader) -> Estimate:
    if read.no_growth:
        return _UNKNOWN
    left = read.rows(lambda future: future.sample_remaining(read.rng))
    return read.around(read.centre(lambda future: future.remaining()), left)[0]


def _next_points(read: Reader, questions: Questions) -> Estimates:
    count = questions.settings.next_points
    numbers = np.arange(1.0, count + 1)
    if questions.record.kind == "counts":
        return read.further_failures(questions.interval_length * numbers, each=True)
    rows = read.rows(lambda future: future.sample_times(count, read.rng))
    return read.around(_quantile(rows, 0.5), rows)


def _target(read: Reader, questions: Questions) -> TargetAnswers | None:
    if questions.settings.target is None:
        return None

    def until(future: ConditionalProcess) -> Floats:
        """The time and the failures as expected, then as chance might have them."""
        time = time_to_target(future, questions)
        if read.no_growth:
            time = np.where(time > 0, np.inf, time)
        reached = np.isfinite(time)
        ahead = np.where(reached, time, 0.0)
        sampled = () if future is read.samples.best else future.sample_until(ahead, read.rng)
        return floats(
            np.where(reached, np.hstack((time, future.expected(ahead), *sampled)), np.inf)
        )

    rows, horizon = read.rows(until), floats([[questions.horizon]])
    centre = read.centre(until, rows)
    failures = read.around(centre[1:2], rows[:, 3:], whole=True)[0]
    time = read.around(centre[:1], rows[:, 2:3])[0]
    if time.high > _OUT_OF_SIGHT * questions.record.duration:
        time, failures = replace(time, high=np.inf), replace(failures, high=np.inf)
    return TargetAnswers(
        time,
        failures if np.isfinite(centre[0]) else Estimate(np.nan, np.nan, np.nan),
        float(np.mean(rows[:, 0] == 0)),
        float(read.rows(lambda future: floats(meets_target(future, questions, horizon))).mean()),
    )


def _costs(read: Reader, questions: Questions) -> CostAnswers | None:
    costs, field_time = questions.settings.costs, questions.field_time
    if costs is None:
        return None
    if read.no_growth:
        # "Release now, since testing does not help" would be read as a verdict on the software.
        return CostAnswers(_UNKNOWN, _UNKNOWN)
    cheapest = read.uncertain(lambda each: np.hstack(cheapest_release(each, costs, field_time)))
    return CostAnswers(cheapest[0], cheapest[1])


def _trimmed(rows: Floats, low: Floats, high: Floats, level: float) -> tuple[Floats, Floats]:
    """Rounding both ends outward holds too much. Drop the rarer end if the level survives it."""
    spare = ((low <= rows) & (rows <= high)).mean(axis=0) - level
    at_low, at_high = (rows == low).mean(axis=0), (rows == high).mean(axis=0)
    raised = at_low <= np.minimum(spare, at_high)
    return low + raised, high - (~raised & (at_high <= spare))


def _quantile(rows: Floats, share: float) -> Floats:
    """A value that occurred, so that counts stay whole. What overflowed counts as infinite."""
    place = min(int(share * len(rows) + 1e-9), len(rows) - 1)
    value = np.partition(rows, place, axis=0)[place]
    return floats(np.where(np.isnan(value), np.inf, value))
