"""A few hundred weighted nodes that stand in for thousands of points in a sum of smooth terms.

Refitting at every point would otherwise cost the square of the number of points. The points
are cut into cells, narrow on a log axis, and each hands its weight to its cell's Chebyshev
nodes by polynomial interpolation.
"""

from collections.abc import Iterator

import numpy as np
from numpy.polynomial import chebyshev

from analysis.arrays import Floats, Ints, floats

_ORDER = 8
_NODES = chebyshev.chebpts1(_ORDER)
_TO_LAGRANGE = np.linalg.inv(chebyshev.chebvander(_NODES, _ORDER - 1))
_NO_WIDTH = 1e-9


def compress(
    features: Floats, weights: Floats, mirror: float | None, second_is_gap: bool
) -> tuple[Floats, Floats]:
    """Nodes [feature, node] and weights [term, node] for points laid out the same way.

    With a `mirror`, the first feature is measured back from it. Terms are close to linear in
    short gaps, so a gap is measured from a little below zero.
    """
    alone = len(features) == 1
    origin, sign = np.zeros((len(features), 1)), np.ones((len(features), 1))
    if mirror is not None:
        origin[0], sign[0] = mirror, -1
    first = np.log(sign[0] * (features[0] - origin[0]))
    mass = np.abs(weights[-1])
    parts = []
    for strip in _cells(first, 0.8 if alone else 1.3, mass / mass.sum() * (6 if alone else 0)):
        if not alone and second_is_gap:
            gaps = np.sort(features[1, strip])
            origin[1] = -gaps[gaps.size // 6]
        logs = np.log(sign * (features[:, strip] - origin))
        for cell in [slice(None)] if alone else _cells(logs[1], 2.5, np.zeros(strip.size)):
            spots, shares = _interpolate(logs[:, cell], weights[:, strip[cell]])
            parts.append((origin + sign * np.exp(spots), shares))
    return np.hstack([part[0] for part in parts]), np.hstack([part[1] for part in parts])


def _cells(logs: Floats, widest: float, load: Floats) -> Iterator[Ints]:
    """Groups of indices, each no wider than `widest` and with a total load of at most 1."""
    order = np.argsort(logs, kind="stable")
    ordered, carried = logs[order], np.cumsum(load[order])
    end = order.size
    while end:
        by_width = np.searchsorted(ordered, ordered[end - 1] - widest)
        by_load = np.searchsorted(carried, carried[end - 1] - 1)
        start = min(int(max(by_width, by_load)), end - 1)
        yield order[start:end]
        end = start


def _interpolate(logs: Floats, weights: Floats) -> tuple[Floats, Floats]:
    low, high = logs.min(axis=1), logs.max(axis=1)
    widths = np.where(high > low, high - low, 0.0)
    if logs.shape[1] <= _ORDER ** np.count_nonzero(widths > _NO_WIDTH):
        return logs, weights
    axes = []
    basis = np.ones((logs.shape[1], 1))
    for values, start, width in zip(logs, low, widths, strict=True):
        if width <= _NO_WIDTH:
            axes.append(np.array([start]))
            continue
        axes.append(start + width * (_NODES + 1) / 2)
        lagrange = chebyshev.chebvander(2 * (values - start) / width - 1, _ORDER - 1) @ _TO_LAGRANGE
        basis = (basis[:, :, None] * lagrange[:, None, :]).reshape(len(basis), -1)
    return floats([each.ravel() for each in np.meshgrid(*axes, indexing="ij")]), weights @ basis
