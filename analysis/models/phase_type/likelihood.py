"""The log-likelihood of a batch of chains, with its exact first and second derivatives.

Every density, and every interval's mean, is a fixed linear function of the Laplace transform at
the contour's nodes. A position is K weights, K rate coordinates, and ln d if it is estimated.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.core.special import log_rising_ratio
from analysis.data.record import FailureRecord
from analysis.models.phase_type.contour import Complexes, contour
from analysis.models.phase_type.curve import PIVOT, RATE

LEAST_LOG_DISPERSION = -10.0
"""Stands for no dispersion."""
FASTEST = 50.0
"""A phase takes on average at least the first point's length over this."""


@dataclass(frozen=True, eq=False)
class ChainLikelihood:
    """Each row has data of its own: a prefix of one record, or a reweighting of it."""

    nodes: Complexes
    cells: Floats
    """For each point with a failure, what turns the transform into its density or mean."""
    counts: Floats
    """[row, cell]"""
    totals: Floats
    """Like `cells`, for the failures that each row expects in all."""
    fastest: float
    dispersed: bool

    @classmethod
    def of(cls, record: FailureRecord, points: Ints, time_scale: float, dispersed: bool) -> Self:
        """A row for each prefix."""
        record = record.select(1, int(points.max()))
        ends = record.ends / time_scale
        durations = np.append(ends[:-1], record.duration / time_scale)[points - 1]
        nodes, weights = contour(ends[0], durations.max())
        cells = weights * np.exp(ends[:, None] * nodes)
        if record.kind == "counts":
            cells = np.diff(cells, axis=0, prepend=0) / nodes
        totals = weights * np.exp(durations[:, None] * nodes) / nodes
        (seen,) = record.counts.nonzero()
        counts = record.counts[seen] * (seen < points[:, None])
        fastest = FASTEST / ends[0]
        return cls(
            nodes, _pairs(cells[seen].conj()), counts, _pairs(totals.conj()), fastest, dispersed
        )

    def box(self, phases: int) -> tuple[Floats, Floats]:
        sizes = phases, phases, int(self.dispersed)
        slowest, fastest = RATE.coordinate([RATE.low, self.fastest])
        low, high = [0.0, slowest, LEAST_LOG_DISPERSION], [np.inf, fastest, 30.0]
        return np.repeat(low, sizes), np.repeat(high, sizes)

    def masses(self, rates: Floats) -> Floats:
        """The failures within the first row's data, for a weight of 1 on each phase."""
        return floats(_pairs(self._chains(rates)[0]) @ self.totals[0])

    def _chains(self, rates: Floats) -> tuple[Complexes, Complexes]:
        """[row, phase, node]: the transform from each phase on, and 1 / (rate + node)."""
        inverse = 1 / (rates[..., None] + self.nodes)
        factors = (rates[..., None] + PIVOT) * inverse
        for j in range(rates.shape[1] - 2, -1, -1):
            factors[:, j] *= factors[:, j + 1]
        return factors, inverse

    def local_model(self, rows: Ints, position: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The value without its constants, the gradient, minus the Hessian, and a size of that."""
        k = position.shape[1] // 2
        weights, coordinates = position[:, :k], position[:, k : 2 * k]
        rates, speed = RATE.knee * np.sinh(coordinates), RATE.knee * np.cosh(coordinates)
        chains, inverse = self._chains(rates)
        passing = np.cumsum(weights[..., None] * chains, axis=1)
        log_slope = ((speed / (rates + PIVOT))[..., None]) - speed[..., None] * inverse
        slopes = np.concatenate((chains, passing * log_slope), axis=1)
        flat = _pairs(slopes)
        of_cells = (flat.reshape(-1, flat.shape[2]) @ self.cells.T).reshape(rows.size, 2 * k, -1)
        of_total = (flat @ self.totals[rows, :, None])[..., 0]
        means = np.maximum((weights[:, None] @ of_cells[:, :k])[:, 0], 1e-100)
        total, counts = (weights * of_total[:, :k]).sum(axis=1), self.counts[rows]
        terms = (
            _negative_binomial(counts, means, total, np.exp(position[:, -1]))
            if self.dispersed
            else _poisson(counts, means, total)
        )
        gradient = (of_cells @ terms.slope[..., None])[..., 0] - terms.cost[:, None] * of_total
        information = (of_cells * terms.bend[:, None]) @ of_cells.swapaxes(1, 2)
        size = information.diagonal(axis1=1, axis2=2) + of_total**2 / counts.sum(axis=1)[:, None]
        size[:, k:] += 0.1

        # The second derivative by a parameter and a later rate is the product of their slopes.
        adjoint = (terms.slope @ self.cells - terms.cost[:, None] * self.totals[rows]).view(complex)
        second = flat @ _pairs(log_slope.conj() * adjoint[:, None]).swapaxes(1, 2)
        second *= np.vstack([np.tri(k).T] * 2)
        own = (rates / speed - 2 * speed / (rates + PIVOT)) * gradient[:, k:]
        information[:, :, k:] -= second
        information[:, k:, :] -= second.swapaxes(1, 2)
        information[:, range(k, 2 * k), range(k, 2 * k)] -= own
        if terms.of_dispersion:
            slope, bend, with_means, with_total = terms.of_dispersion
            cross = with_total[:, None] * of_total - (of_cells @ with_means[..., None])[..., 0]
            information = np.pad(information, ((0, 0), (0, 1), (0, 1)))
            information[:, -1] = information[:, :, -1] = np.column_stack((cross, bend))
            gradient = np.column_stack((gradient, slope))
            size = np.column_stack((size, np.abs(bend) + 1e-3))
        return terms.value, gradient, information, size


def _pairs(values: Complexes) -> Floats:
    """Real and imaginary parts side by side: a dot product is then Re(sum(x conj(y)))."""
    return np.ascontiguousarray(values).view(np.float64)


@dataclass(frozen=True)
class _Terms:
    value: Floats
    slope: Floats
    bend: Floats
    """By each cell's mean: the first derivative, and minus the second."""
    cost: Floats
    """Minus the derivative by the total."""
    of_dispersion: tuple[Floats, Floats, Floats, Floats] | None = None
    """By ln d: the slope and bend of the value, and the derivatives of `slope` and `cost`."""


def _poisson(counts: Floats, means: Floats, total: Floats) -> _Terms:
    value = (counts * np.log(means)).sum(axis=1) - total
    return _Terms(value, counts / means, counts / means**2, np.ones_like(total))


def _negative_binomial(counts: Floats, means: Floats, total: Floats, d: Floats) -> _Terms:
    each_d, special = d[:, None], scipy.special
    sizes, failures, cost = means / each_d, counts.sum(axis=1), np.log1p(d) / d
    rising = np.where(counts > 0, log_rising_ratio(np.log(sizes), counts), 0.0)
    value = (counts * np.log(means) + rising).sum(axis=1) - failures * np.log1p(d) - total * cost
    slope = (special.digamma(sizes + counts) - special.digamma(sizes)) / each_d
    bend = (special.zeta(2, sizes) - special.zeta(2, sizes + counts)) / each_d**2
    with_means, with_total, turn = means * bend - slope, 1 / (1 + d) - cost, d / (1 + d) ** 2
    of_dispersion = (
        failures / (1 + d) - (means * slope).sum(axis=1) - total * with_total,
        (means * with_means).sum(axis=1) + failures * turn - total * (turn + with_total),
        with_means,
        with_total,
    )
    return _Terms(value, slope, bend, cost, of_dispersion)
