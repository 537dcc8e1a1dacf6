"""The back-test: what would have been forecast at earlier points, against what then happened."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats
from analysis.data.record import FailureRecord
from analysis.forecasting.answers import Estimates, Reader
from analysis.forecasting.forecast import Forecast, ModelForecast, generator
from analysis.forecasting.forecaster import fit_forecasters
from analysis.progress import Progress, no_progress, part_of

MOST_ORIGINS = 40
_FEWEST_FAILURES = 5
_LONGEST_SHARE = 0.4


@dataclass(frozen=True, eq=False)
class Backtest:
    horizon: float
    level: float
    points: Ints
    """How many points each forecast was made from."""
    forecasts: Estimates
    happened: Floats

    @property
    def covered(self) -> Bools:
        return (self.forecasts.low <= self.happened) & (self.happened <= self.forecasts.high)

    @property
    def scores(self) -> Floats:
        return interval_score(self.forecasts.low, self.forecasts.high, self.happened, self.level)


def interval_score(low: Floats, high: Floats, happened: Floats, level: float) -> Floats:
    """Gneiting and Raftery's score: the width, plus a penalty for a miss. Lower is better."""
    miss = np.maximum(low - happened, 0.0) + np.maximum(happened - high, 0.0)
    return floats(high - low + 2 / (1 - level) * miss)


def backtest(
    forecast: Forecast, model: ModelForecast, progress: Progress = no_progress
) -> Backtest:
    """Forecast the failures in the horizon from earlier points, each with only what it knew.

    A horizon too long to check against the data is shortened.
    """
    record, settings = forecast.record, forecast.questions.settings
    horizon = min(forecast.questions.horizon, _LONGEST_SHARE * record.duration)
    (fitted,) = fit_forecasters(
        [model.fitted.forecaster], forecast.fits, 1, part_of(progress, 0, 2)
    )
    points = _origins(record, fitted.usable, horizon)
    rows = np.empty((4, points.size))
    for column, j in enumerate(points.tolist()):
        progress(0.5 + column / points.size / 2, f"Back-testing {model.name}")
        rng = generator(settings.seed, model.id)
        ahead, happened = outcome(record, float(record.ends[j - 1]), j, horizon)
        then = replace(forecast.questions, record=record.select(1, j), horizon=ahead)
        read = Reader(fitted.samples(then, rng), settings.level, rng)
        found = read.further_failures(floats([ahead]))[0]
        rows[:, column] = found.value, found.low, found.high, happened
    return Backtest(horizon, settings.level, points, Estimates(*rows[:3]), rows[3])


def outcome(record: FailureRecord, time: float, seen: int, horizon: float) -> tuple[float, float]:
    """The horizon after `time`, in whole intervals for counts, and the failures that fell in it."""
    if record.kind == "times":
        return horizon, float(np.searchsorted(record.ends, time + horizon, "right") - seen)
    last = seen + int(np.abs(record.ends[seen:] - time - horizon * (1 + 1e-9)).argmin())
    return float(record.ends[last] - time), float(record.counts[seen : last + 1].sum())


def _origins(record: FailureRecord, usable: Bools, horizon: float) -> Ints:
    checkable = record.ends + horizon <= record.duration * (1 + 1e-9)
    checkable[-1] &= record.kind == "times"
    informed = (record.cumulative >= _FEWEST_FAILURES) & (record.ends >= horizon)
    points = np.flatnonzero(usable & checkable & informed) + 1
    picks: Ints = (
        np.linspace(0, points.size - 1, min(points.size, MOST_ORIGINS)).round().astype(int)
    )
    return points[picks]
