"""Standard errors and profile-likelihood intervals of maximum-likelihood estimates."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from analysis.arrays import Floats, Ints, floats, quiet
from analysis.core.optimiser.newton import climb, local_model
from analysis.estimation.limits import reported_parameters
from analysis.estimation.posterior import weighted_cloud
from analysis.estimation.profile_likelihood import ProfileLikelihood
from analysis.estimation.ratio_intervals import allowed_drop

_WALL_POWER = 8
_SCALE_REACH = 30.0


@dataclass(frozen=True)
class Uncertainty:
    standard_error: float
    """NaN for an estimate on a bound or at a limit, where it would mislead."""
    low: float
    high: float
    """Where the data do not bound the parameter, an end is that of its range: 0, or infinite."""


@quiet
def parameter_uncertainty(
    profile: ProfileLikelihood, duration: float, level: float
) -> list[Uncertainty]:
    region = _Region(profile, duration, allowed_drop(level))
    rows = zip(region.standard_errors(), *region.extent(), strict=True)
    return [Uncertainty(*map(float, row)) for row in rows]


class _Region:
    """The parameters whose log-likelihood is within `allowed` of the best.

    A profile interval is the least and the most that a parameter takes in it. A point is the
    shape coordinates, then the log scale's offset from its best for those shapes.
    """

    def __init__(self, profile: ProfileLikelihood, duration: float, allowed: float) -> None:
        self.profile, self.duration, self.allowed = profile, floats(duration), allowed
        self.best = float(profile.at(profile.maximum)[0])
        self.maximum = np.append(profile.maximum, 0.0)
        self.low = np.append(profile.low, -_SCALE_REACH)
        self.high = np.append(profile.high, _SCALE_REACH)

    def _at(self, points: Floats, reported: bool = False) -> tuple[Floats, Floats]:
        """The drop in log-likelihood, and the parameters along a last axis."""
        shapes, offset = points[..., :-1], points[..., -1]
        value, log_scale = self.profile.at(shapes)
        process = self.profile.process(shapes, log_scale + offset).transformed(floats)
        values = reported_parameters(process, self.duration) if reported else process.parameters()
        growth = np.expm1(offset)
        if self.profile.dispersed:
            values = (*values, process.dispersion)
            # The counts' sizes stay as they are, so the dispersion moves with the scale.
            share = np.maximum(process.dispersion / (1 + growth + process.dispersion), 1e-100)
            growth = np.log1p(share * growth) / share
        drop = self.best - value + (self.profile.events or 1.0) * (growth - offset)
        # Higher than the best can only be the spike at a zero gap, which the fit ignores too.
        return np.where(drop < -1e-3, np.inf, np.abs(drop)), np.stack(values, axis=-1)

    def standard_errors(self) -> Floats:
        """By the delta method, from the observed information."""
        size = self.maximum.size
        shifts = 1e-5 * np.eye(size)
        change = (self._at(self.maximum + shifts)[1] - self._at(self.maximum - shifts)[1]) / 2e-5
        _, _, bend = local_model(
            lambda _, at: self._at(at)[0], self.maximum[None], self.low, self.high
        )
        free = (self.maximum > self.low) & (self.maximum < self.high)
        # With no dispersion, the other estimates and their errors are Poisson's.
        poisson = self.profile.dispersed and self.maximum[-2] <= self.low[-2]
        change, information = change[free], bend[0][np.ix_(free, free)]
        if free.sum() + poisson < size or np.linalg.eigvalsh(information).min() <= 1e-6:
            return np.full(change.shape[1], np.nan)
        variances = (change * np.linalg.solve(information, change)).sum(axis=0)
        if poisson:
            variances[-1] = np.nan
        return floats(np.where(variances > 0, np.sqrt(variances), np.nan))

    def extent(self) -> tuple[Floats, Floats]:
        shapes, _, _ = weighted_cloud(self.profile, np.random.default_rng(0))
        cloud = np.column_stack((shapes, np.zeros(len(shapes))))
        seeds = np.concatenate(([self.maximum], self._best_on_edges(cloud), cloud))
        seeds = seeds[self._at(seeds)[0] <= self.allowed]
        points = np.concatenate((seeds, self._pushed_outwards(seeds)))
        drop, values = self._at(points, reported=True)
        inside = values[drop <= self.allowed * (1 + 1e-3)]
        return np.fmin.reduce(inside), np.fmax.reduce(inside)

    def _best_on_edges(self, cloud: Floats) -> Floats:
        """The most likely point on each edge: if it is in the region, the region is open there."""
        axes = np.repeat(np.arange(self.low.size - 1), 2)
        pinned = np.eye(self.low.size, dtype=bool)[axes]
        edges = np.tile([self.low, self.high], (self.low.size - 1, 1))
        moved = np.where(pinned[:, None], edges[:, None], np.vstack((self.maximum, cloud[::10])))
        starts = moved[np.arange(axes.size), self._at(moved)[0].argmin(axis=1)]

        def likelihood(rows: Ints, at: Floats) -> Floats:
            return -self._at(np.where(pinned[rows, None], edges[rows, None], at))[0]

        best = climb(likelihood, starts, self.low, self.high).position
        return floats(np.where(pinned, edges, best))

    def _pushed_outwards(self, seeds: Floats) -> Floats:
        """For each parameter and direction, the point of the region that goes furthest.

        Maximising the parameter less a steep wall in the drop gives a point of the profile.
        The wall's weight is then tuned until that point's drop is the one allowed.
        """
        values, reported = self._at(seeds)[1], self._at(seeds, reported=True)[1]
        which, sign = np.array(list(product(range(values.shape[1]), (-1, 1)))).T
        positive = values.min(axis=0)[which] > 0
        typical = np.median(np.abs(values), axis=0)[which] + 1e-300
        furthest = np.fmax.reduce(sign * reported[:, which])
        open_ended = np.isinf(furthest) | (positive & (furthest == 0))

        def height(rows: Ints, parameters: Floats) -> Floats:
            value = np.take_along_axis(parameters, which[rows, None, None], axis=2)[..., 0]
            ratio = value / typical[rows, None]
            gentle = np.where(positive[rows, None], np.log(ratio), np.arcsinh(ratio))
            return floats(sign[rows, None] * np.where(open_ended[rows, None], 0.0, gentle))

        every = np.arange(which.size)
        heights = height(every, np.broadcast_to(values, (which.size, *values.shape)))
        heights = np.where(np.isfinite(heights), heights, np.nan)
        points = seeds[np.nan_to_num(heights, nan=-np.inf).argmax(axis=1)]
        span = np.fmax.reduce(heights, axis=1) - np.fmin.reduce(heights, axis=1)
        unit = np.maximum(np.nan_to_num(span) / 2, (self.profile.events or 1.0) ** -0.5 / 10)
        wall = np.full(which.size, 0.5 / _WALL_POWER)

        def objective(rows: Ints, at: Floats) -> Floats:
            drop, parameters = self._at(at)
            penalty = wall[rows, None] * (drop / self.allowed) ** _WALL_POWER
            return floats(height(rows, parameters) / unit[rows, None] - penalty)

        for _ in range(12):
            points = climb(objective, points, self.low, self.high).position
            excess = self._at(points)[0] / self.allowed
            if (np.abs(excess - 1) < 1e-5)[~open_ended].all():
                break
            wall *= np.clip(excess, 0.5, 4.0) ** (_WALL_POWER - 0.5)
        return floats(points)
