"""Poisson-process models for a failure rate that falls from the start."""

import numpy as np

from analysis.arrays import Floats, floats
from analysis.core.declaration import CONSTANT_RATE, EXPONENTIAL_DECAY, POWER_LAW
from analysis.core.shapes import HUGE, Shape
from analysis.core.special import decayed
from analysis.models.nhpp.model import PoissonModel

GROUP = "Concave growth"
EXPONENT = Shape("k", low=1e-9, high=500.0, knee=0.1, grid=(0.1, 10.0), capped=True)
"""The power of time in Duane's model, and in those that have it as a limit."""


def rescaled_rate(time_scale: Floats, b: Floats) -> tuple[Floats]:
    return (b * time_scale,)


GOEL_OKUMOTO = PoissonModel(
    id="goel-okumoto",
    name="Goel-Okumoto",
    group=GROUP,
    assumption="A finite number of faults, all equally easy to find (Musa Basic).",
    formula="m(t) = a (1 - exp(-b t))",
    parameters=("a", "b"),
    finite=True,
    shapes=(Shape("b"),),
    limits={"b low": CONSTANT_RATE},
    log_mean=lambda u, b: np.log(decayed(u, b)),
    log_rate=lambda u, b: -b * u,
    inverse=lambda m, b: np.log1p(np.maximum(-b * m, -1.0)) / -b,
    to_parameters=lambda t, b: (-np.log(b), b / t),
    to_shapes=rescaled_rate,
)

MUSA_OKUMOTO = PoissonModel(
    id="musa-okumoto",
    name="Musa-Okumoto",
    group=GROUP,
    assumption="Failures never run out, and early fixes help more than later ones.",
    formula="m(t) = a ln(1 + b t)",
    parameters=("a", "b"),
    finite=False,
    shapes=(Shape("b", high=HUGE),),
    limits={"b low": CONSTANT_RATE},
    basins=3,
    log_mean=lambda u, b: np.log(np.log1p(b * u) / b),
    log_rate=lambda u, b: -np.log1p(b * u),
    inverse=lambda m, b: np.expm1(b * m) / b,
    to_parameters=lambda t, b: (-np.log(b), b / t),
    to_shapes=rescaled_rate,
)

DUANE = PoissonModel(
    id="duane",
    name="Duane",
    group=GROUP,
    assumption="Failures grow as a power of time: improving if b < 1, worsening if b > 1.",
    formula="m(t) = a t^b",
    parameters=("a", "b"),
    finite=False,
    shapes=(EXPONENT,),
    log_mean=lambda u, k: k * np.log(u) - np.log(k),
    log_rate=lambda u, k: (k - 1) * np.log(u),
    inverse=lambda m, k: (k * m) ** (1 / k),
    to_parameters=lambda t, k: (-k * np.log(t) - np.log(k), k),
    to_shapes=lambda t, b: (b,),
)

LITTLEWOOD_VERRALL_NHPP = PoissonModel(
    id="littlewood-verrall-nhpp",
    name="Littlewood-Verrall NHPP",
    group=GROUP,
    assumption="Failures never run out, and their rate falls as the square root of time.",
    formula="m(t) = (2 a / b) (sqrt(1 + b t) - 1)",
    parameters=("a", "b"),
    finite=False,
    shapes=(Shape("b", high=1e40),),
    limits={"b low": CONSTANT_RATE, "b high": "a power law with exponent 1/2"},
    basins=3,
    log_mean=lambda u, b: np.log(2 * u / (np.sqrt(1 + b * u) + 1)),
    log_rate=lambda u, b: -0.5 * np.log1p(b * u),
    log_total=lambda b: b * np.inf,
    inverse=lambda m, b: m * (1 + b * m / 4),
    to_parameters=lambda t, b: (-np.log(t), b / t),
    to_shapes=rescaled_rate,
)


def _littlewood_log_mean(u: Floats, b: Floats, decay: Floats) -> Floats:
    excess = decay * (1 + b) / b - 1
    return floats(np.log(decayed(np.log1p(b * u), np.where(excess == 0, 1e-100, excess)) / b))


# `decay` is the relative fall of the rate at u = 1, which stays finite in both limits.
LITTLEWOOD = PoissonModel(
    id="littlewood",
    name="Littlewood",
    group=GROUP,
    assumption="Faults differ in size, and the large ones are found first (Pareto).",
    formula="intensity(t) = a / (1 + b t)^c",
    parameters=("a", "b", "c"),
    finite=True,
    shapes=(
        Shape("b", high=1e100, step=0.8),
        # At no decay every b is alike, so the grid starts just off it, where they differ.
        Shape("decay", knee=0.01, grid=(0.001, 30.0), step=0.4),
    ),
    limits={"decay low": CONSTANT_RATE, "b low": EXPONENTIAL_DECAY, "b high": POWER_LAW},
    basins=4,
    log_mean=_littlewood_log_mean,
    log_rate=lambda u, b, decay: -decay * (1 + b) / b * np.log1p(b * u),
    to_parameters=lambda t, b, decay: (-np.log(t), b / t, decay * (1 + b) / b),
    to_shapes=lambda t, b, c: (b * t, c * b * t / (1 + b * t)),
)
