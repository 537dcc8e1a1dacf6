"""The eight baseline hazards and the three links.

Each baseline is written in terms of its level, ln H in the first interval, and at most one
shape. Its limiting forms then lie on the edges of the shape's range, where it stays accurate.
"""

from collections.abc import Iterable

import numpy as np
import scipy

from analysis.arrays import Floats, floats
from analysis.core.shapes import Shape
from analysis.core.special import log_expm1, softplus
from analysis.covariates.hazard import Baseline, Formula, Hazard, Link
from analysis.errors import InputError

_GEOMETRIC_LIMIT = "The best fit is this hazard's limit, the geometric hazard."


def _from_first(baseline: Formula) -> Formula:
    """For a formula of H in terms of the first interval's, to which it is in the end in ratio."""

    def log_baseline(i: Floats, level: Floats, *shapes: Floats) -> Floats:
        kept = np.clip(level, -300.0, 30.0)
        return floats(np.log(baseline(i, np.exp(kept), *shapes)) + (level - kept))

    return log_baseline


def _chance(level: Floats) -> Floats:
    return floats(-np.expm1(-np.exp(level)))


def _negative_binomial(i: Floats, first: Floats) -> Floats:
    square = -np.expm1(-first)
    return floats(first + np.log1p(square * (i - 1) / (1 + i * np.sqrt(square))))


def _s_shaped(i: Floats, first: Floats, speed: Floats) -> Floats:
    """`speed` is 0 where p is 1, and 1 where r is 0."""
    log_r = np.log1p(-speed) - first
    log_rise = np.log(-np.expm1(log_r))
    log_p = np.log(-np.expm1(-first)) - log_rise
    log_missed = np.logaddexp(np.log(speed) - first - log_rise, log_p + i * log_r)
    return softplus(log_p + np.log(-np.expm1(i * log_r)) - log_missed)


def _s_shaped_parameters(level: Floats, speed: Floats) -> tuple[Floats, ...]:
    log_r = np.log1p(-speed) - np.exp(level)
    return _chance(level) / -np.expm1(log_r), np.exp(log_r)


def _log_lag(first: Floats, rise: Floats) -> Floats:
    """(s - 1) / d of the truncated logistic, whose H rises from `first` by `rise`."""
    return floats(np.log(-np.expm1(-rise)) - log_expm1(first))


def _logistic(i: Floats, first: Floats, rise: Floats) -> Floats:
    last = first + rise
    log_missed = np.logaddexp(-last, _log_lag(first, rise) - last * (i - 1))
    return softplus(np.log(-np.expm1(-last)) - log_missed)


def _logistic_parameters(level: Floats, rise: Floats) -> tuple[Floats, ...]:
    d = 1 / (np.exp(level) + rise)
    return d, 1 + d * _log_lag(np.exp(level), rise)


def _generalized_ifr(i: Floats, first: Floats, growth: Floats) -> Floats:
    """`growth` is that of H from the first interval to the second, as a share."""
    step = first * growth
    later = step + np.log1p(-np.expm1(-step) * np.maximum(i - 2, 0))
    return floats(first + np.where(i > 1, later, 0.0))


_DECLARED = (
    Baseline(
        id="geometric",
        name="Geometric",
        formula="h(i) = b",
        parameters=("b",),
        to_parameters=lambda level: (_chance(level),),
        log_baseline=lambda i, level: level,
    ),
    Baseline(
        id="negative-binomial-2",
        name="Negative binomial (order 2)",
        formula="h(i) = i b^2 / (1 + b (i - 1))",
        parameters=("b",),
        to_parameters=lambda level: (np.sqrt(_chance(level)),),
        log_baseline=_from_first(_negative_binomial),
    ),
    Baseline(
        id="discrete-weibull-2",
        name="Discrete Weibull (order 2)",
        formula="h(i) = 1 - b^(2 i - 1)",
        parameters=("b",),
        to_parameters=lambda level: (np.exp(-np.exp(level)),),
        log_baseline=lambda i, level: level + np.log(2 * i - 1),
    ),
    Baseline(
        id="discrete-weibull-3",
        name="Discrete Weibull (type III)",
        formula="h(i) = 1 - exp(-d i^s)",
        parameters=("d", "s"),
        to_parameters=lambda level, s: (np.exp(level), s),
        shapes=(Shape("s", low=-40.0, high=40.0),),
        starts=((-0.5,), (1.0,)),
        limits=dict.fromkeys(("low", "high"), "The best fit is this hazard's limit, a burst."),
        log_baseline=lambda i, level, s: level + s * np.log(i),
    ),
    Baseline(
        id="s",
        name="S distribution",
        formula="h(i) = p (1 - r^i)",
        parameters=("p", "r"),
        to_parameters=_s_shaped_parameters,
        shapes=(Shape("speed", low=0.0, high=1.0, knee=1e-40),),
        starts=((0.03,), (0.6,)),
        limits={"low": "The best fit is this hazard's limit, p = 1.", "high": _GEOMETRIC_LIMIT},
        log_baseline=_from_first(_s_shaped),
    ),
    Baseline(
        id="truncated-logistic",
        name="Truncated logistic",
        formula="h(i) = (1 - exp(-1/d)) / (1 + exp((s - i) / d))",
        parameters=("d", "s"),
        to_parameters=_logistic_parameters,
        shapes=(Shape("rise", low=0.0, high=100.0, knee=0.01),),
        starts=((0.02,), (0.3,), (2.0,)),
        limits={"low": _GEOMETRIC_LIMIT, "high": "The best fit is this hazard's limit, a step."},
        log_baseline=_from_first(_logistic),
    ),
    Baseline(
        id="ifr-salvia-bollinger",
        name="IFR Salvia-Bollinger",
        formula="h(i) = 1 - c / i",
        parameters=("c",),
        to_parameters=lambda level: (np.exp(-np.exp(level)),),
        log_baseline=lambda i, level: np.logaddexp(level, np.log(np.log(i))),
    ),
    Baseline(
        id="generalized-ifr",
        name="Generalized IFR",
        formula="h(i) = 1 - c / (1 + a (i - 1))",
        parameters=("c", "a"),
        to_parameters=lambda level, k: (np.exp(-np.exp(level)), np.expm1(k * np.exp(level))),
        shapes=(Shape("growth", low=0.0, high=1e9, knee=0.02, attainable=("low",)),),
        starts=((0.05,), (2.0,)),
        limits={
            "low": "With a = 0 this is the geometric hazard.",
            "high": "The best fit is this hazard's limit, c = 1.",
        },
        log_baseline=_from_first(_generalized_ifr),
    ),
    Link(
        id="logit",
        name="Logit",
        formula="q(i) = 1 / (1 + exp(-c - z))",
        hazard=softplus,
        inverse=log_expm1,
    ),
    Link(
        id="probit",
        name="Probit",
        formula="q(i) = Phi(c + z)",
        hazard=lambda x: -scipy.special.log_ndtr(-x),
        inverse=lambda hazard: -scipy.special.ndtri_exp(-hazard),
        lowest_level=-9.0,
    ),
    Link(
        id="cloglog",
        name="Complementary log-log",
        formula="q(i) = 1 - exp(-exp(c + z))",
        hazard=np.exp,
        inverse=np.log,
    ),
)
HAZARDS: dict[str, Hazard] = {hazard.id: hazard for hazard in _DECLARED}


def find_hazards(names: Iterable[str]) -> tuple[Hazard, ...]:
    """By id, or "all"."""
    keys = [name.strip().lower() for name in names]
    ids = dict.fromkeys(each for key in keys for each in (HAZARDS if key == "all" else (key,)))
    for key in ids:
        if key not in HAZARDS:
            raise InputError(f"There is no hazard '{key}'. Choose from {', '.join(HAZARDS)}.")
    return tuple(HAZARDS[key] for key in ids)
