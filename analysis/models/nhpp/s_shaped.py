"""Poisson-process models in which testers learn, or fixes bring new faults."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Floats, floats
from analysis.core.declaration import CONSTANT_RATE, EXPONENTIAL_GROWTH
from analysis.core.shapes import ZERO, Shape, Share
from analysis.core.special import exp_remainder, log_expm1, patched, softplus
from analysis.models.nhpp.concave import rescaled_rate
from analysis.models.nhpp.model import PoissonModel

GROUP = "S-shaped and imperfect debugging"
_LINEAR_RISE = "a failure rate that rises in a straight line, as the data show no growth under it"


def _delayed_log_mean(u: Floats, b: Floats) -> Floats:
    x = b * u
    found = -np.expm1(-x) - x * np.exp(-x)
    early = patched(found, x < 0.1, lambda x: -x * np.expm1(-x) - exp_remainder(x), x)
    return floats(np.log(early / (b * b)))


DELAYED_S = PoissonModel(
    id="delayed-s",
    name="Delayed S-shaped",
    group=GROUP,
    assumption="A finite number of faults; the failure rate rises at first, then falls (Yamada).",
    formula="m(t) = a (1 - (1 + b t) exp(-b t))",
    parameters=("a", "b"),
    finite=True,
    shapes=(Shape("b"),),
    limits={"b low": _LINEAR_RISE},
    log_mean=_delayed_log_mean,
    log_rate=lambda u, b: np.log(u) - b * u,
    log_total=lambda b: -2 * np.log(b),
    to_parameters=lambda t, b: (-2 * np.log(b), b / t),
    to_shapes=rescaled_rate,
)


def _log_odds(u: Floats, b: Floats, depletion: Floats) -> Floats:
    """ln of faults found over faults left; `depletion` is -ln of the share left at u = 1."""
    return log_expm1(b * u) + (log_expm1(depletion) - log_expm1(b))


INFLECTION_S = PoissonModel(
    id="inflection-s",
    name="Inflection S-shaped",
    group=GROUP,
    assumption="A finite number of faults, some hidden until others are removed (Ohba).",
    formula="m(t) = a (1 - exp(-b t)) / (1 + beta exp(-b t))",
    parameters=("a", "b", "beta"),
    ranges="a and b must be above zero, and beta above -1.",
    finite=True,
    shapes=(
        # Equal grids, as their diagonal is Goel-Okumoto: a ridge too narrow to find otherwise.
        Shape("b", high=1e7, knee=2.0, grid=(0.0, 60.0), step=0.3, capped=True),
        Shape("depletion", high=1e7, knee=2.0, grid=(0.0, 60.0), step=0.3),
    ),
    limits={
        "b low, depletion low": CONSTANT_RATE,
        "depletion low": EXPONENTIAL_GROWTH,
        "b low": "the hyperbola a t / (t + c), in which b tends to 0 and beta to -1",
    },
    basins=3,
    log_mean=lambda u, b, depletion: -softplus(-_log_odds(u, b, depletion)),
    log_rate=lambda u, b, depletion: (
        b * u
        + (np.log(b) + log_expm1(depletion) - log_expm1(b))
        - 2 * softplus(_log_odds(u, b, depletion))
    ),
    to_parameters=lambda t, b, depletion: (
        0 * b,
        b / t,
        np.expm1(log_expm1(b) - log_expm1(depletion)),
    ),
    to_shapes=lambda t, b, beta: (b * t, softplus(log_expm1(b * t) - np.log1p(beta))),
    step=lambda u, width: (1.8 / width, softplus(1.8 * (1 - u) / width)),
)


# In both models below, `added` is the share of the failures up to u = 1 that new faults cause.
def _imperfect_weights(b: Floats, added: Floats) -> tuple[Floats, Floats]:
    return (added - 1) / np.expm1(-b), added / exp_remainder(b)


def _imperfect_mean(u: Floats, b: Floats, added: Floats) -> Floats:
    original, new = _imperfect_weights(b, added)
    return floats(new * exp_remainder(b * u) - original * np.expm1(-b * u))


def _imperfect_log_rate(u: Floats, b: Floats, added: Floats) -> Floats:
    original, new = _imperfect_weights(b, added)
    return floats(np.log(b * original * np.exp(-b * u) - b * new * np.expm1(-b * u)))


def _imperfect_parameters(t: Floats, b: Floats, added: Floats) -> tuple[Floats, ...]:
    original, new = _imperfect_weights(b, added)
    return np.log(original), b / t, b / t * new / original


def _imperfect_shapes(t: Floats, b: Floats, alpha: Floats) -> tuple[Floats, ...]:
    new = alpha / b * exp_remainder(floats(b * t))
    return b * t, new / (new - np.expm1(-b * t))


def _pnz_log_rate(u: Floats, b: Floats, added: Floats, beta: Floats) -> Floats:
    original, new = _imperfect_weights(b, added)
    x = b * u
    left, found = np.exp(-x), -np.expm1(-x)
    hidden = beta * left
    spread = 1 / (1 + hidden) ** 2
    from_new = (found + hidden * x) * spread
    return floats(np.log(b * original * ((1 + beta) * left * spread) + b * new * from_new))


_ADDED = Share("added", low=0.0, high=1 - ZERO, knee=3e-3, step=0.6, attainable=("low",))
_PERFECT = "The estimate of alpha is 0: the data show no sign that fixes add faults."

YAMADA_IMPERFECT = PoissonModel(
    id="yamada-imperfect",
    name="Yamada imperfect debugging",
    group=GROUP,
    assumption="New faults arrive steadily, so the failure rate levels off above zero.",
    formula="m(t) = a (1 - exp(-b t)) (1 - alpha / b) + alpha a t",
    parameters=("a", "b", "alpha"),
    ranges="a and b must be above zero, and alpha zero or more.",
    finite=False,
    shapes=(Shape("b"), _ADDED),
    limits={
        "b low, added low": CONSTANT_RATE,
        "b low": _LINEAR_RISE,
        "b high": "a burst of failures at the start, then a constant failure rate",
        "added high": "a failure rate that rises from zero to a constant level",
    },
    cautions={"added low": _PERFECT},
    basins=5,
    log_mean=lambda u, b, added: np.log(_imperfect_mean(u, b, added)),
    log_rate=_imperfect_log_rate,
    log_total=lambda b, added, *_: np.where(added > 0, np.inf, -np.log(-np.expm1(-b))),
    to_parameters=_imperfect_parameters,
    to_shapes=_imperfect_shapes,
)

PNZ = replace(
    YAMADA_IMPERFECT,
    id="pnz",
    name="Pham-Nordmann-Zhang",
    assumption="New faults arrive steadily, and testers get better at finding them.",
    formula="m(t) = (a (1 - exp(-b t)) (1 - alpha / b) + alpha a t) / (1 + beta exp(-b t))",
    parameters=("a", "b", "alpha", "beta"),
    ranges="a and b must be above zero, alpha zero or more, and beta from 0 to 1000.",
    shapes=(
        Shape("b", step=0.25),
        _ADDED,
        Shape("beta", 0.0, 1000.0, grid=(0.0, 1000.0), step=1.3, attainable=("low", "high")),
    ),
    cautions={
        "beta high": "The estimate of beta is on its cap of 1000: the curve is close to a step.",
        "added low": _PERFECT,
        "beta low": "The estimate of beta is 0: this is the Yamada imperfect debugging model.",
    },
    basins=8,
    log_mean=lambda u, b, added, beta: np.log(
        _imperfect_mean(u, b, added) / (1 + beta * np.exp(-b * u))
    ),
    log_rate=_pnz_log_rate,
    to_parameters=lambda t, b, added, beta: (*_imperfect_parameters(t, b, added), beta),
    to_shapes=lambda t, b, alpha, beta: (*_imperfect_shapes(t, b, alpha), beta),
)
