"""What a project remembers of its past forecasts."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import datetime

from analysis.errors import InputError
from analysis.estimation.levels import require_level
from analysis.forecasting.answers import Estimate
from analysis.forecasting.settings import Target
from analysis.release.settings import Limit


@dataclass(frozen=True)
class Figure:
    """An estimate as a file can hold it: None stands for "unbounded" or "never"."""

    value: float | None
    low: float | None
    high: float | None

    @classmethod
    def of(cls, estimate: Estimate) -> Figure | None:
        """None where there is no estimate."""
        numbers = (estimate.value, estimate.low, estimate.high)
        if math.isnan(estimate.value):
            return None
        return cls(*(float(each) if math.isfinite(each) else None for each in numbers))

    @property
    def estimate(self) -> Estimate:
        numbers = (self.value, self.low, self.high)
        return Estimate(*(math.inf if each is None else each for each in numbers))


@dataclass(frozen=True)
class Verdict:
    """The chance that was given for the planned release, without what-ifs."""

    ahead: float
    """The time from the end of the data to the planned day."""
    on: datetime | None
    limits: tuple[Limit, ...]
    chance: float
    """That these and the snapshot's target all hold then."""
    open_now: float | None = None
    open_bugs: tuple[Figure, ...] = ()
    """At equal steps from the end of the data to the planned day."""

    def __post_init__(self) -> None:
        if self.ahead < 0 or not 0 <= self.chance <= 1:
            raise InputError("A verdict needs a time ahead of 0 or more, and a chance up to 1.")


@dataclass(frozen=True)
class Snapshot:
    """The default forecast from the data as they stood, in their unit."""

    recorded: datetime | None
    """None for the data from before the first update, whose forecast was worked out afterwards."""
    points: int
    failures: float
    unit: str | None
    end: float
    """The time at which the data ended, from the start of the data and not of the range."""
    end_date: datetime | None
    basis: str
    """A digest of the choices that decide which failures count, and on which clock."""
    level: float
    target: Target | None
    horizon: float | None = None
    intensity: Figure | None = None
    time_to_target: Figure | None = None
    chance_target_met: float | None = None
    further_failures: tuple[Figure, ...] = ()
    """At equal steps from `end` to the horizon."""
    note: str = ""
    """Why there is no forecast, if there is none."""
    no_growth: bool = False
    """The data gave no evidence of growth, so a time of None is unknown and not "never"."""
    verdict: Verdict | None = None
    """None where the project had no criteria."""

    @property
    def within_horizon(self) -> Figure | None:
        return self.further_failures[-1] if self.further_failures else None

    def __post_init__(self) -> None:
        require_level(self.level, 0, 1)
        if self.further_failures and (self.horizon or 0) <= 0:
            raise InputError("A forecast needs a horizon above 0.")
