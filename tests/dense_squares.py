"""Least squares the slow way: textbook curves on a dense grid, refined around its best nodes."""

import numpy as np
from scipy import ndimage, special

from tests.textbook import MEANS

_STANDARD = {
    ("inflection-s", "log-logistic"): special.expit,
    ("truncated-normal", "log-normal"): special.ndtr,
    ("truncated-extreme-max", "log-extreme-max"): lambda z: np.exp(-np.exp(-z)),
    ("truncated-extreme-min", "weibull"): lambda z: -np.expm1(-np.exp(z)),
}
STEPS = {"gamma": lambda t, at, width: special.gammainc((at / width) ** 2, t * at / width**2)}
"""The curves that can rise at any place, over any width."""
for (cut_off, logarithmic), cdf in _STANDARD.items():
    STEPS[cut_off] = lambda t, at, width, cdf=cdf: cdf((t - at) / width) - cdf(-at / width)
    STEPS[logarithmic] = lambda t, at, width, cdf=cdf: cdf(np.log(t / at) * at / width)

_RATES = np.geomspace(1e-2, 1e5, 60)
_AXES = {
    "duane": [np.geomspace(0.01, 200, 100)],
    "littlewood": [_RATES, np.geomspace(1e-2, 300, 40)],
    "yamada-imperfect": [_RATES, np.geomspace(1e-4, 1e3, 40)],
    "pnz": [_RATES[::2], np.geomspace(1e-4, 1e3, 12), np.geomspace(0.01, 1000, 12)],
}


def squared_error(curve, record, target):
    """Of cumulative curves [..., point] as they stand."""
    return ((_matched(curve, target) - _matched(record.cumulative, target)) ** 2).sum(axis=-1)


def _matched(curve, target):
    return curve if target == "cumulative" else np.diff(curve, prepend=0)


@np.errstate(all="ignore")
def least_squared_error(model, record, target="cumulative"):
    t, observed = record.ends / record.ends[-1], _matched(record.cumulative, target)
    if model in STEPS:
        places = np.concatenate((t, (t + record.starts / record.ends[-1]) / 2, [1.2, 1.6, 2.5]))
        places = np.unique(places[places > 0])
        places = np.union1d(places[:: 1 + places.size // 150], np.linspace(0.025, 1, 40))
        curve, axes = STEPS[model], [places, np.geomspace(2e-3, 3, 24)]
    else:
        curve, axes = lambda t, *rest: MEANS[model](t, 1, *rest), _AXES.get(model, [_RATES])
    axes = [np.log(axis) for axis in axes]

    def errors(logs):
        mesh = [np.exp(each)[..., None] for each in np.ix_(*logs)]
        shape = _matched(curve(t, *mesh), target)
        scale = (shape @ observed) / (shape**2).sum(axis=-1)
        error = ((scale[..., None] * shape - observed) ** 2).sum(axis=-1)
        # Beyond these scales a textbook formula is only rounding error.
        return np.where((scale > 0) & (scale < 1e7 * record.failures), error, np.inf)

    def refined(node):
        centre = np.array([axis[i] for axis, i in zip(axes, node, strict=True)])
        low, high = np.array([axis[[0, -1]] for axis in axes]).T
        reach = (high - low) / [axis.size for axis in axes]
        for _ in range(16):
            tries = np.clip(centre + reach * np.linspace(-1, 1, 5)[:, None], low, high)
            values = errors(tries.T)
            best = np.unravel_index(values.argmin(), values.shape)
            centre, reach = tries[best, range(len(axes))], reach * 0.65
        return values.min()

    grid = errors(axes)
    dips = np.argwhere(grid == ndimage.minimum_filter(grid, 3))
    return min(map(refined, dips[np.argsort(grid[tuple(dips.T)])[:4]]))
