"""A few hundred weighted nodes that stand in for thousands of points in a sum of smooth terms.

Refitting at every point would otherwise cost the square of the number of points. The points
are cut into cells, narrow on a log axis, and each hands its weight to its cell's Chebyshev
nodes by polynomial interpolation.
"""

import numpy as np
from numpy.polynomial import chebyshev

from analysis.arrays import Bools, Floats, Ints

_ORDER = 8
_NODES = chebyshev.chebpts1(_ORDER)
_TO_LAGRANGE = np.linalg.inv(np.vander(_NODES, increasing=True))
_NO_WIDTH = 1e-9


def compress(
    features: Floats, weights: Floats, mirror: float | None, second_is_gap: bool
) -> tuple[Floats, Floats]:
    """Nodes [feature, node] and weights [term, node] for points laid out the same way.

    With a `mirror`, the first feature is measured back from it. Terms are close to linear in
    short gaps, so a gap is measured from a little below zero.
    """
    origin, sign = np.zeros_like(features), np.ones((len(features), 1))
    if mirror is not None:
        origin[0], sign[0] = mirror, -1
    first = np.log(sign[0] * (features[0] - origin[0]))
    order = np.argsort(first, kind="stable")
    if len(features) > 1 and second_is_gap:
        cuts = _cuts(first[order], 1.3)
    else:
        load = np.cumsum(np.abs(weights[-1, order]))
        cuts = _cuts(first[order], 0.8, 6 * load / load[-1])
    if len(features) > 1:
        cuts, strips = [], cuts
        for start, end in zip(strips, [*strips[1:], order.size], strict=True):
            strip = order[start:end]
            strip[:] = strip[np.argsort(features[1, strip], kind="stable")]
            second = features[1, strip]
            below = second[strip.size // 6] if second_is_gap else 0.0
            origin[1, start:end] = -below
            cuts += [start + cut for cut in _cuts(np.log(second + below), 2.0)]
    points, starts = features[:, order], np.array(cuts)
    weights = weights[:, order]
    spots, shares, used, cell = _interpolate(np.log(sign * (points - origin)), weights, starts)
    nodes = origin[:, starts, None] + sign[..., None] * np.exp(spots)
    few = np.bincount(cell) <= used.sum(axis=1)
    used, own = used & ~few[:, None], few[cell]
    return (
        np.hstack((points[:, own], nodes[:, used])),
        np.hstack((weights[:, own], shares[:, used])),
    )


def _cuts(logs: Floats, widest: float, load: Floats | None = None) -> list[int]:
    """Where cells of rising values start, each no wider than `widest` nor with a load above 1."""
    cuts = [logs.size]
    while end := cuts[-1]:
        start = int(logs.searchsorted(logs[end - 1] - widest))
        if load is not None:
            start = max(start, int(load.searchsorted(load[end - 1] - 1)))
        cuts.append(min(start, end - 1))
    return cuts[:0:-1]


def _interpolate(logs: Floats, weights: Floats, starts: Ints) -> tuple[Floats, Floats, Bools, Ints]:
    """Nodes [feature, cell, node], their weights, those that carry any, and each point's cell."""
    cell = np.repeat(np.arange(starts.size), np.diff(starts, append=logs.shape[1]))
    low, high = np.minimum.reduceat(logs, starts, axis=1), np.maximum.reduceat(logs, starts, axis=1)
    wide = high - low > _NO_WIDTH
    width = np.where(wide, high - low, 0.0)
    # The points of a cell without width all lie on its first node.
    places = np.where(wide[:, cell], 2 * (logs - low[:, cell]) / width[:, cell] - 1, _NODES[0])
    powers = np.ones((_ORDER, *places.shape))
    for degree in range(1, _ORDER):
        np.multiply(powers[degree - 1], places, out=powers[degree])
    shares = weights[:, None]
    for lagrange in _TO_LAGRANGE.T @ powers.swapaxes(0, 1):
        shares = (shares[:, :, None] * lagrange).reshape(len(weights), -1, cell.size)
    index = np.indices((_ORDER,) * len(logs)).reshape(len(logs), 1, -1)
    spots = low[..., None] + width[..., None] * (_NODES[index] + 1) / 2
    used = (wide[..., None] | (index == 0)).all(axis=0)
    return spots, np.add.reduceat(shares, starts, axis=2).swapaxes(1, 2), used, cell
