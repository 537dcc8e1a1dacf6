"""The models as the literature writes them: slow, plain, and independent of the engine."""

import math

import numpy as np
from scipy import special, stats

from analysis.data.record import FailureRecord


def _truncated(cdf):
    return lambda t, a, at, scale: (
        a * (cdf((t - at) / scale) - cdf(-at / scale)) / (1 - cdf(-at / scale))
    )


def _yamada(t, a, b, alpha):
    return a * (1 - np.exp(-b * t)) * (1 - alpha / b) + alpha * a * t


MEANS = {
    "goel-okumoto": lambda t, a, b: a * (1 - np.exp(-b * t)),
    "musa-okumoto": lambda t, a, b: a * np.log(1 + b * t),
    "duane": lambda t, a, b: a * t**b,
    "littlewood-verrall-nhpp": lambda t, a, b: 2 * a / b * (np.sqrt(1 + b * t) - 1),
    "littlewood": lambda t, a, b, c: a * ((1 + b * t) ** (1 - c) - 1) / (b * (1 - c)),
    "delayed-s": lambda t, a, b: a * (1 - (1 + b * t) * np.exp(-b * t)),
    "inflection-s": lambda t, a, b, beta: a * (1 - np.exp(-b * t)) / (1 + beta * np.exp(-b * t)),
    "yamada-imperfect": _yamada,
    "pnz": lambda t, a, b, alpha, beta: _yamada(t, a, b, alpha) / (1 + beta * np.exp(-b * t)),
    "weibull": lambda t, a, shape, scale: a * (1 - np.exp(-((t / scale) ** shape))),
    "gamma": lambda t, a, shape, rate: a * special.gammainc(shape, rate * t),
    "log-normal": lambda t, a, mu, sigma: a * special.ndtr((np.log(t) - mu) / sigma),
    "log-logistic": lambda t, a, shape, scale: a / (1 + (scale / t) ** shape),
    "log-extreme-max": lambda t, a, shape, scale: a * np.exp(-((scale / t) ** shape)),
    "truncated-normal": _truncated(special.ndtr),
    "truncated-extreme-max": _truncated(lambda z: np.exp(-np.exp(-z))),
    "truncated-extreme-min": _truncated(lambda z: 1 - np.exp(-np.exp(z))),
}

# Each gives some hundreds of failures by time 100, with the curve well bent by then.
TYPICAL = {
    "goel-okumoto": {"a": 300, "b": 0.03},
    "musa-okumoto": {"a": 100, "b": 0.15},
    "duane": {"a": 15, "b": 0.6},
    "littlewood-verrall-nhpp": {"a": 10, "b": 0.4},
    "littlewood": {"a": 30, "b": 0.15, "c": 1.4},
    "delayed-s": {"a": 300, "b": 0.05},
    "inflection-s": {"a": 300, "b": 0.07, "beta": 6},
    "yamada-imperfect": {"a": 150, "b": 0.1, "alpha": 0.01},
    "pnz": {"a": 150, "b": 0.15, "alpha": 0.01, "beta": 8},
    "weibull": {"a": 300, "shape": 1.5, "scale": 45},
    "gamma": {"a": 300, "shape": 2.5, "rate": 0.07},
    "log-normal": {"a": 300, "mu": 3.2, "sigma": 0.8},
    "log-logistic": {"a": 300, "shape": 2, "scale": 30},
    "log-extreme-max": {"a": 300, "shape": 1.3, "scale": 20},
    "truncated-normal": {"a": 300, "mu": 30, "sigma": 25},
    "truncated-extreme-max": {"a": 300, "location": 25, "scale": 18},
    "truncated-extreme-min": {"a": 300, "location": 45, "scale": 25},
    "jelinski-moranda": {"N": 300, "phi": 0.02},
    "geometric": {"D": 10, "phi": 0.99},
    "littlewood-verrall-linear": {"alpha": 3, "beta0": 0.2, "beta1": 0.005},
    "littlewood-verrall-quadratic": {"alpha": 3, "beta0": 0.2, "beta1": 3e-5},
    "generalized-poisson": {"N": 300, "phi": 0.02, "c": 1},
    "schick-wolverton": {"N": 300, "phi": 0.01},
    "brooks-motley-binomial": {"N": 300, "q": 0.02},
    "brooks-motley-poisson": {"N": 300, "q": 0.02},
}


def poisson_log_likelihood(model, values, record):
    mean = MEANS[model]
    if record.kind == "counts":
        expected = np.diff(mean(record.ends, *values), prepend=0)
        return sum(map(_log_poisson, record.counts, expected))
    t, h = record.ends, record.ends * 1e-5
    rates = (mean(t + h, *values) - mean(t - h, *values)) / (2 * h)
    return np.log(rates).sum() - mean(record.duration, *values)


def _log_poisson(count, mean):
    return special.xlogy(count, mean) - mean - math.lgamma(count + 1)


def _gap_terms(model, values, i, x):
    """The log hazard and the log survival of gap i."""
    if model.startswith("littlewood-verrall"):
        alpha, beta0, beta1 = values
        psi = beta0 + beta1 * i ** (1 if model.endswith("linear") else 2)
        return np.log(alpha / (x + psi)), alpha * np.log(psi / (x + psi))
    first, phi = values
    rate = phi * (first - i + 1) if model == "jelinski-moranda" else first * phi ** (i - 1)
    return np.log(rate), -rate * x


def stepwise_log_likelihood(model, values, record):
    hazards, survivals = _gap_terms(model, values, record.cumulative, record.lengths)
    tail = _gap_terms(model, values, record.points + 1, record.tail)[1] if record.tail else 0
    return hazards.sum() + survivals.sum() + tail


def depletion_log_likelihood(model, values, record):
    total = 0
    for earlier, length, k in zip(record.earlier, record.lengths, record.counts, strict=True):
        left = values[0] - earlier
        if model == "generalized-poisson":
            total += _log_poisson(k, values[1] * left * length ** values[2])
        elif model == "schick-wolverton":
            total += _log_poisson(k, values[1] * left * length**2 / 2)
        elif model == "brooks-motley-poisson":
            total += _log_poisson(k, left * (1 - (1 - values[1]) ** length))
        else:
            p = 1 - (1 - values[1]) ** length
            total += np.log(special.binom(left, k) * p**k * (1 - p) ** (left - k))
    return total


def log_likelihood(model, values, record):
    if model in MEANS:
        return poisson_log_likelihood(model, values, record)
    if record.kind == "times":
        return stepwise_log_likelihood(model, values, record)
    return depletion_log_likelihood(model, values, record)


def simulated(model, seed, size=1, kind="times"):
    """Data from the model's TYPICAL parameters, with `size` times as many failures."""
    rng = np.random.default_rng(seed)
    values = list(TYPICAL[model].values())
    if model in MEANS:
        grid = np.geomspace(1e-9, 100, 40_001)
        curve = size * MEANS[model](grid, *values)
        times = np.interp(np.sort(rng.uniform(0, curve[-1], rng.poisson(curve[-1]))), curve, grid)
        if kind == "counts":
            edges = np.cumsum([0, *[2, 3, 5] * 10])
            return FailureRecord.from_counts(np.histogram(times, edges)[0], np.diff(edges))
        return FailureRecord.from_gaps(np.diff(times, prepend=0), tail=100 - times[-1])
    if kind == "times":
        i = np.arange(1, 251)
        hazards = np.exp(_gap_terms(model, values, i, 0.0)[0])
        gaps = rng.exponential(size=i.size) / hazards
        if model.startswith("littlewood-verrall"):
            gaps /= rng.gamma(values[0], 1 / values[0], i.size)
        return FailureRecord.from_gaps(gaps)
    lengths, counts = [2, 3, 5] * 10, []
    for length in lengths:
        chance = values[1] * length**2 / 2 if model == "schick-wolverton" else values[1] * length
        counts.append(rng.binomial(values[0] - sum(counts), chance))
    return FailureRecord.from_counts(counts, lengths)


def count_distribution(mean, dispersion):
    """The negative binomial whose variance is (1 + dispersion) times its mean."""
    return stats.nbinom(mean / dispersion, 1 / (1 + dispersion))


def scattered_counts(model, seed, size=1, dispersion=4, points=40):
    """Such counts up to time 100, about the model's TYPICAL curve times `size`."""
    ends = np.linspace(0, 100, points + 1)[1:]
    means = size * np.diff(MEANS[model](ends, *TYPICAL[model].values()), prepend=0)
    counts = count_distribution(means, dispersion).rvs(random_state=np.random.default_rng(seed))
    return FailureRecord.from_counts(counts, np.diff(ends, prepend=0))


def cases():
    """Each model that has a formula here, with each kind of data it takes."""
    stepwise = list(TYPICAL)[len(MEANS) : len(MEANS) + 4]
    return [(model, "times") for model in [*MEANS, *stepwise]] + [
        (model, "counts") for model in TYPICAL if model not in stepwise
    ]
