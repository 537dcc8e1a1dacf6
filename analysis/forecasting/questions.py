"""The settings of a forecast, with their defaults worked out for one record."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.core.conditional import FARTHEST
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.forecasting.settings import ForecastSettings, default_horizon, default_mission_time

_CURVE_POINTS = 25


@dataclass(frozen=True, eq=False)
class Questions:
    record: FailureRecord
    settings: ForecastSettings
    horizon: float
    mission_time: float
    field_time: float
    earlier: tuple[FailureRecord, ...] = ()
    """Earlier releases, oldest first. Only `auto` draws on them."""

    @classmethod
    def of(
        cls,
        record: FailureRecord,
        settings: ForecastSettings,
        earlier: Iterable[FailureRecord] = (),
    ) -> Questions:
        if not record.duration:
            raise InputError("The data cover no time at all, so nothing can be forecast from them.")
        horizon = settings.horizon or default_horizon(record.duration)
        mean_gap = default_mission_time(record.duration, record.failures)
        mission = settings.mission_time or settings.horizon or mean_gap
        field_time = (settings.costs and settings.costs.field_time) or record.duration
        times = {"horizon": horizon, "mission time": mission, "time in the field": field_time}
        for what, time in times.items():
            if not 1 / FARTHEST**2 <= time / record.duration <= FARTHEST:
                raise InputError(
                    f"The {what}, {time:g}, is out of all proportion to the data's duration, "
                    f"{record.duration:g}. Give it in the data's own time unit."
                )
        return cls(record, settings, horizon, mission, field_time, tuple(earlier))

    @property
    def near(self) -> Floats:
        """Times from now to the horizon, for curves."""
        return np.linspace(0.0, self.horizon, _CURVE_POINTS)

    @property
    def far(self) -> Floats:
        """Times from now to well beyond any sensible release, for curves."""
        later = self.record.duration * np.geomspace(0.01, 100.0, 41)
        return np.unique(np.concatenate((self.near[::6], later)))

    @property
    def missions(self) -> Floats:
        """Lengths of mission, for the reliability curve."""
        return np.linspace(0.0, 2 * self.mission_time, _CURVE_POINTS)

    @property
    def interval_length(self) -> float:
        """Of the intervals to come: the usual one so far."""
        return float(np.sort(self.record.lengths)[self.record.points // 2])

    @property
    def target_intensity(self) -> float | None:
        """For a reliability target, the constant intensity that would meet it."""
        target = self.settings.target
        if target is None:
            return None
        if target.kind == "reliability":
            return -math.log(target.value) / self.mission_time
        return target.value if target.kind == "intensity" else 1 / target.value

    @property
    def objective_mtbf(self) -> float | None:
        target = self.target_intensity
        return self.settings.demonstration.objective_mtbf or (1 / target if target else None)
