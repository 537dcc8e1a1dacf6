"""The back-test: what would have been forecast at earlier points, against what then happened."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.data.record import FailureRecord
from analysis.forecasting.answers import Estimates, Reader
from analysis.forecasting.baseline import repeat_quantiles, weighted_interval_score
from analysis.forecasting.forecast import Forecast, ModelForecast, generator
from analysis.forecasting.forecaster import fit_forecasters
from analysis.progress import Progress, no_progress, part_of

_MOST_ORIGINS = 12
_FEWEST_FAILURES = 8
_FEWEST_POINTS = 5
_LONGEST_SHARE = 0.4


@dataclass(frozen=True, eq=False)
class Performance:
    """How one forecaster's earlier forecasts turned out."""

    forecasts: Estimates
    happened: Floats
    level: float

    @property
    def covered(self) -> Bools:
        return (self.forecasts.low <= self.happened) & (self.happened <= self.forecasts.high)

    @property
    def held(self) -> int:
        return int(self.covered.sum())

    @property
    def too_low(self) -> int:
        """How often more failures came than the interval allowed: the error that says "ship"."""
        return int((self.happened > self.forecasts.high).sum())

    @property
    def typical_factor(self) -> float:
        """The median factor between estimate and outcome, each plus 1."""
        errors = np.log1p(self.forecasts.values) - np.log1p(self.happened)
        return float(np.exp(np.median(np.abs(errors))))

    @property
    def score(self) -> float:
        said = np.column_stack((self.forecasts.low, self.forecasts.values, self.forecasts.high))
        return float(weighted_interval_score(said, _shares(self.level), self.happened).mean())


@dataclass(frozen=True, eq=False)
class TrackRecord:
    horizon: float
    points: Ints
    """How many points each forecast was made from."""
    times: Floats
    own: Performance
    repeat: Performance

    @property
    def level(self) -> float:
        return self.own.level

    @property
    def happened(self) -> Floats:
        return self.own.happened

    @property
    def count(self) -> int:
        return self.points.size

    @property
    def ratio(self) -> float:
        """Its score over that of `repeat`: under 1 is better."""
        own, repeat = self.own.score, self.repeat.score
        return own / repeat if repeat else np.inf if own else 1.0


def track_record(
    forecast: Forecast, model: ModelForecast, progress: Progress = no_progress
) -> TrackRecord | None:
    """Forecast the failures in the horizon from earlier points, each with only what it knew.

    A horizon too long to check against the data is shortened. None if the data are too few.
    """
    record, settings = forecast.record, forecast.questions.settings
    horizon = min(forecast.questions.horizon, _LONGEST_SHARE * record.duration)
    (fitted,) = fit_forecasters(
        [model.fitted.forecaster], forecast.fits, 1, part_of(progress, 0, 2)
    )
    points = _origins(record, fitted.usable, horizon)
    if not points.size:
        return None
    own, repeat, happened = np.empty((3, points.size)), np.empty((3, points.size)), []
    for column, j in enumerate(points.tolist()):
        progress(0.5 + column / points.size / 2, f"Back-testing {model.name}")
        rng = generator(settings.seed, model.id)
        ahead, failures = _outcome(record, j, horizon)
        then = replace(forecast.questions, record=record.select(1, j), horizon=ahead)
        read = Reader(fitted.samples(then, rng), settings.level, rng)
        found = read.further_failures(floats([ahead]))[0]
        own[:, column] = found.low, found.value, found.high
        repeat[:, column] = repeat_quantiles(then.record, ahead, _shares(settings.level))
        happened.append(failures)
    performances = (
        Performance(Estimates(middle, low, high), floats(happened), settings.level)
        for low, middle, high in (own, repeat)
    )
    return TrackRecord(horizon, points, record.ends[points - 1], *performances)


def _shares(level: float) -> Floats:
    return floats([1 - level, 1, 1 + level]) / 2


def _outcome(record: FailureRecord, seen: int, horizon: float) -> tuple[float, float]:
    """The horizon after a point, in whole intervals for counts, and the failures in it."""
    time = record.ends[seen - 1]
    stop = time + horizon * (1 + 1e-9)
    if record.kind == "times":
        return horizon, float(np.searchsorted(record.ends, stop, "right") - seen)
    last = seen + int(np.abs(record.ends[seen:] - stop).argmin())
    return float(record.ends[last] - time), float(record.counts[seen : last + 1].sum())


def _origins(record: FailureRecord, usable: Bools, horizon: float) -> Ints:
    """Spread evenly in time, so that a burst does not draw them all to itself."""
    checkable = record.ends + horizon <= record.duration * (1 + 1e-9)
    checkable[-1] = False
    # Failures at one instant are seen together.
    checkable[:-1] &= record.lengths[1:] > 0
    informed = (record.cumulative >= _FEWEST_FAILURES) & (record.ends >= horizon * (1 - 1e-9))
    informed[: _FEWEST_POINTS - 1] = False
    points = np.flatnonzero(usable & checkable & informed) + 1
    if not points.size:
        return points
    times = record.ends[points - 1]
    wanted = np.linspace(times[0], times[-1], _MOST_ORIGINS) * (1 + 1e-9)
    return np.unique(points[np.searchsorted((times[1:] + times[:-1]) / 2, wanted)])
