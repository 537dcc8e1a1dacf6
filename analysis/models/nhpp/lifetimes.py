"""Models a F(t), where F is the distribution of the positive time it takes to find a fault."""

from dataclasses import replace

import numpy as np
import scipy

from analysis.arrays import Floats
from analysis.core.declaration import POWER_LAW
from analysis.core.shapes import HUGE, Shape
from analysis.core.special import decayed, log_gamma_integral, log_gaussian_integral
from analysis.models.nhpp.concave import EXPONENT
from analysis.models.nhpp.model import PoissonModel

GROUP = "Fault-detection distributions"

# v is (time scale / scale)^shape.
WEIBULL = PoissonModel(
    id="weibull",
    name="Weibull",
    group=GROUP,
    assumption="A finite number of faults, found after Weibull-distributed times.",
    formula="m(t) = a (1 - exp(-(t / scale)^shape))",
    parameters=("a", "shape", "scale"),
    finite=True,
    shapes=(EXPONENT, Shape("v", high=HUGE, grid=(0.0, 300.0), step=0.6)),
    limits={"v low": POWER_LAW},
    basins=2,
    log_mean=lambda u, k, v: np.log(decayed(np.exp(k * np.log(u)), v) / k),
    log_rate=lambda u, k, v: (k - 1) * np.log(u) - v * np.exp(k * np.log(u)),
    to_parameters=lambda t, k, v: (-np.log(k * v), k, t * v ** (-1 / k)),
    to_shapes=lambda t, shape, scale: (shape, (t / scale) ** shape),
    step=lambda u, width: (1.5 * u / width, u ** (-1.5 * u / width)),
)

LOG_LOGISTIC = replace(
    WEIBULL,
    id="log-logistic",
    name="Log-logistic",
    assumption="A finite number of faults, found after log-logistic times: a long tail.",
    formula="m(t) = a / (1 + (scale / t)^shape)",
    log_mean=lambda u, k, v: -np.log(k * (np.exp(-k * np.log(u)) + v)),
    log_rate=lambda u, k, v: (k - 1) * np.log(u) - 2 * np.log1p(v * np.exp(k * np.log(u))),
)

GAMMA = PoissonModel(
    id="gamma",
    name="Gamma",
    group=GROUP,
    assumption="A finite number of faults, found after gamma-distributed times.",
    formula="m(t) = a P(shape, rate t), where P is the regularised incomplete gamma function",
    parameters=("a", "shape", "rate"),
    finite=True,
    shapes=(replace(EXPONENT, high=1e8), Shape("b", grid=(0.0, 30.0), step=0.6)),
    limits={"b low": POWER_LAW},
    log_mean=log_gamma_integral,
    log_rate=lambda u, k, b: (k - 1) * np.log(u) - b * u,
    to_parameters=lambda t, k, b: (scipy.special.gammaln(k) - k * np.log(b), k, b / t),
    to_shapes=lambda t, shape, rate: (shape, rate * t),
    step=lambda u, width: ((u / width) ** 2, u / width**2),
)

SLOPE = Shape("k", low=-1e15, grid=(-20.0, 20.0), step=0.6)
CURVATURE = Shape("q", knee=0.3, grid=(0.0, 50.0), step=0.8)
"""With SLOPE, the coefficients of a normal density written as exp(k x - q x^2 / 2)."""


def _log_normal_rate(u: Floats, k: Floats, q: Floats) -> Floats:
    x = np.log(u)
    return x * ((k - 1) - q / 2 * x)


LOG_NORMAL = PoissonModel(
    id="log-normal",
    name="Log-normal",
    group=GROUP,
    assumption="A finite number of faults, found after log-normal times.",
    formula="m(t) = a Phi((ln t - mu) / sigma), where Phi is the standard normal distribution",
    parameters=("a", "mu", "sigma"),
    ranges="a and sigma must be above zero.",
    finite=True,
    shapes=(replace(SLOPE, knee=0.5), replace(CURVATURE, knee=0.1, grid=(0.0, 10.0))),
    limits={"q low": POWER_LAW},
    log_mean=lambda u, k, q: log_gaussian_integral(np.log(u), k, q),
    log_rate=_log_normal_rate,
    to_parameters=lambda t, k, q: (
        k * k / (2 * q) + np.log(2 * np.pi / q) / 2,
        np.log(t) + k / q,
        q**-0.5,
    ),
    to_shapes=lambda t, mu, sigma: ((mu - np.log(t)) / sigma / np.abs(sigma), sigma**-2),
    step=lambda u, width: (np.log(u) * (u / width) ** 2, (u / width) ** 2),
)


def _frechet_log_mean(u: Floats, k: Floats, log_power: Floats) -> Floats:
    return np.exp(log_power) * decayed(np.log(u), k)


# The power is the curve's slope on log-log axes at u = 1.
LOG_EXTREME_MAX = PoissonModel(
    id="log-extreme-max",
    name="Log-extreme max",
    group=GROUP,
    assumption="A finite number of faults, found after Frechet times: a very long tail.",
    formula="m(t) = a exp(-(scale / t)^shape)",
    parameters=("a", "shape", "scale"),
    finite=True,
    shapes=(
        Shape("k", high=500.0, knee=0.1, grid=(0.0, 5.0)),
        Shape("log_power", low=-600.0, high=15.0, knee=2.0, grid=(-8.0, 2.0), step=0.25),
    ),
    limits={"k low": POWER_LAW},
    basins=2,
    log_mean=_frechet_log_mean,
    log_rate=lambda u, k, log_power: (
        _frechet_log_mean(u, k, log_power) + log_power - (k + 1) * np.log(u)
    ),
    to_parameters=lambda t, k, log_power: (
        np.exp(log_power) / k,
        k,
        t * np.exp((log_power - np.log(k)) / k),
    ),
    to_shapes=lambda t, shape, scale: (shape, np.log(shape) + shape * np.log(scale / t)),
    step=lambda u, width: (u / width, np.log(u / width) + u / width * np.log(u)),
)
