"""Models a F(t), where F is a distribution on the whole line, cut off at time zero."""

import numpy as np

from analysis.arrays import Floats, floats
from analysis.core.declaration import CONSTANT_RATE, EXPONENTIAL_DECAY, EXPONENTIAL_GROWTH
from analysis.core.shapes import HUGE, Shape
from analysis.core.special import decayed, log_expm1, log_gaussian_integral, patched
from analysis.models.nhpp.lifetimes import CURVATURE, GROUP, SLOPE
from analysis.models.nhpp.model import PoissonModel

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_FORMULA = "m(t) = a (F(t) - F(0)) / (1 - F(0)), where "


def _normal_log_rate(u: Floats, k: Floats, q: Floats) -> Floats:
    return u * (k - q / 2 * u)


def _normal_log_mean(u: Floats, k: Floats, q: Floats) -> Floats:
    # Subtract the smaller tails: the left ones before the peak, the right ones after it.
    early = k > q * u / 2
    slope = np.where(early, k, -k)
    at_end = log_gaussian_integral(np.where(early, u, -u), slope, q)
    zero = floats(0.0)
    at_zero = np.where(early, log_gaussian_integral(zero, k, q), log_gaussian_integral(zero, -k, q))
    value = np.maximum(at_end, at_zero) + np.log(-np.expm1(-np.abs(at_end - at_zero)))
    return patched(value, u * (np.abs(k) + np.sqrt(q)) < 0.1, _flat_normal_log_mean, u, k, q)


def _flat_normal_log_mean(u: Floats, k: Floats, q: Floats) -> Floats:
    rates = np.exp(_normal_log_rate(u * (_NODES[:, None] + 1) / 2, k, q))
    return floats(np.log(u * (_WEIGHTS @ rates) / 2))


TRUNCATED_NORMAL = PoissonModel(
    id="truncated-normal",
    name="Truncated normal",
    group=GROUP,
    assumption="A finite number of faults; the failure rate follows part of a bell curve.",
    formula=_FORMULA + "F is normal with mean mu and standard deviation sigma",
    parameters=("a", "mu", "sigma"),
    ranges="a and sigma must be above zero.",
    finite=True,
    shapes=(SLOPE, CURVATURE),
    limits={"q low": "a failure rate that falls, or rises, exponentially"},
    log_mean=_normal_log_mean,
    log_rate=_normal_log_rate,
    log_total=lambda k, q: log_gaussian_integral(floats(0.0), -k, q),
    to_parameters=lambda t, k, q: (
        log_gaussian_integral(floats(0.0), -k, q),
        t * k / q,
        t / np.sqrt(q),
    ),
    to_shapes=lambda t, mu, sigma: (mu * t / sigma**2, (t / sigma) ** 2),
    step=lambda u, width: (u / width**2, width**-2),
)


def _gompertz_exponent(u: Floats, b: Floats, growth: Floats) -> Floats:
    """The integral from 1 to u of growth exp(-b s); from 0, it could swamp all else."""
    return growth * np.sign(u - 1) * np.exp(-b * np.minimum(u, 1.0)) * decayed(np.abs(u - 1), b)


def _gompertz_log_mean(u: Floats, b: Floats, growth: Floats) -> Floats:
    return _gompertz_exponent(u, b, growth) + np.log(decayed(decayed(u, b), growth))


TRUNCATED_EXTREME_MAX = PoissonModel(
    id="truncated-extreme-max",
    name="Truncated extreme max",
    group=GROUP,
    assumption="A finite number of faults; the rate climbs quickly and falls slowly (Gompertz).",
    formula=_FORMULA + "F(t) = exp(-exp(-(t - location) / scale))",
    parameters=("a", "location", "scale"),
    ranges="a and scale must be above zero.",
    finite=True,
    shapes=(Shape("b", grid=(0.0, 60.0)), Shape("growth", high=HUGE, grid=(0.0, 2e3), step=0.6)),
    limits={
        "b low, growth low": CONSTANT_RATE,
        "growth low": EXPONENTIAL_DECAY,
        "b low": EXPONENTIAL_GROWTH,
    },
    basins=3,
    log_mean=_gompertz_log_mean,
    log_rate=lambda u, b, growth: _gompertz_exponent(u, b, growth) - b * u,
    to_parameters=lambda t, b, growth: (
        _gompertz_log_mean(floats(np.inf), b, growth),
        t / b * np.log(growth / b),
        t / b,
    ),
    to_shapes=lambda t, location, scale: (t / scale, t / scale * np.exp(location / scale)),
    step=lambda u, width: (1 / width, np.exp(u / width) / width),
)


def _rising_share(u: Floats, b: Floats) -> Floats:
    """(exp(b u) - 1) / (exp(b) - 1)."""
    return floats(np.exp(b * (u - 1)) * np.expm1(-b * u) / np.expm1(-b))


# v is a fault's cumulative hazard at u = 1.
TRUNCATED_EXTREME_MIN = PoissonModel(
    id="truncated-extreme-min",
    name="Truncated extreme min",
    group=GROUP,
    assumption="A finite number of faults; the rate climbs slowly and falls quickly.",
    formula=_FORMULA + "F(t) = 1 - exp(-exp((t - location) / scale))",
    parameters=("a", "location", "scale"),
    ranges="a and scale must be above zero.",
    finite=True,
    shapes=(
        Shape("b", high=1000.0, grid=(0.0, 30.0)),
        Shape("v", high=HUGE, grid=(0.0, 300.0)),
    ),
    limits={
        "b low, v low": CONSTANT_RATE,
        "b low": EXPONENTIAL_DECAY,
        "v low": EXPONENTIAL_GROWTH,
    },
    basins=3,
    log_mean=lambda u, b, v: np.log(decayed(_rising_share(u, b), v)),
    log_rate=lambda u, b, v: b * u + (np.log(b) - log_expm1(b)) - v * _rising_share(u, b),
    to_parameters=lambda t, b, v: (-np.log(v), t / b * (log_expm1(b) - np.log(v)), t / b),
    to_shapes=lambda t, location, scale: (
        t / scale,
        np.exp(log_expm1(t / scale) - location / scale),
    ),
    step=lambda u, width: (1 / width, np.exp((1 - u) / width)),
)
