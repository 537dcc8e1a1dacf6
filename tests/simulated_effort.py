"""Counts drawn from known covariate and module models, by their textbook formulas."""

import numpy as np
from scipy import special, stats

from analysis.data.metrics import ModuleMetrics
from analysis.data.record import FailureRecord

BASELINES = {
    "geometric": lambda i, b: b + 0 * i,
    "negative-binomial-2": lambda i, b: i * b**2 / (1 + b * (i - 1)),
    "discrete-weibull-2": lambda i, b: 1 - b ** (2 * i - 1),
    "discrete-weibull-3": lambda i, d, s: 1 - np.exp(-d * i**s),
    "s": lambda i, p, r: p * (1 - r**i),
    "truncated-logistic": lambda i, d, s: (1 - np.exp(-1 / d)) / (1 + np.exp((s - i) / d)),
    "ifr-salvia-bollinger": lambda i, c: 1 - c / i,
    "generalized-ifr": lambda i, c, a: 1 - c / (1 + a * (i - 1)),
}
LINKS = {
    "logit": special.expit,
    "probit": special.ndtr,
    "cloglog": lambda x: 1 - np.exp(-np.exp(x)),
}


def expected_counts(hazard, omega, parameters, z):
    if hazard in LINKS:
        found = LINKS[hazard](parameters[0] + z)
    else:
        found = 1 - (1 - BASELINES[hazard](np.arange(1.0, z.size + 1), *parameters)) ** np.exp(z)
    return omega * found * np.cumprod(np.append(1, 1 - found[:-1]))


def log_likelihood(counts, means):
    return stats.poisson.logpmf(counts, means).sum()


def with_columns(counts, lengths=1.0, **columns):
    kept = {
        name: tuple(np.asarray(cells, dtype=object).tolist()) for name, cells in columns.items()
    }
    return FailureRecord("counts", np.ones(len(counts)) * lengths, counts, columns=kept)


def effort_record(
    hazard="geometric", parameters=(0.02,), beta=(0.3, 0.0), omega=400, intervals=24, seed=1
):
    """The covariates are x0, x1 and so on."""
    rng = np.random.default_rng(seed)
    x = rng.uniform(0.5, 5, (len(beta), intervals)).round(2)
    counts = rng.poisson(expected_counts(hazard, omega, parameters, np.array(beta) @ x))
    return with_columns(counts, **{f"x{j}": column for j, column in enumerate(x)})


def simulated_modules(modules=8, constant=-3.0, seed=1):
    """Records, metrics and expected faults left, with faults as LOC^0.9 exp(0.2 depth)."""
    rng = np.random.default_rng(seed)
    loc, depth = np.geomspace(1000, 20_000, modules).round(), rng.uniform(1, 5, modules).round(1)
    faults = np.exp(constant + 0.9 * np.log(loc) + 0.2 * depth)
    left = faults[:, None] * np.exp(-rng.uniform(0.04, 0.2, (modules, 1)) * np.arange(16))
    names = tuple(f"part{j}" for j in range(modules))
    records = map(FailureRecord.from_counts, rng.poisson(-np.diff(left)))
    metrics = ModuleMetrics(names, {"LOC": tuple(loc.tolist()), "depth": tuple(depth.tolist())})
    return (
        dict(zip(names, records, strict=True)),
        metrics,
        dict(zip(names, left[:, -1], strict=True)),
    )
