"""Weighted mixtures of predictive distributions. Parts of zero weight may be undefined."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.arrays import Floats, floats, quiet
from analysis.core.distributions import CountDistribution, Distribution, GapDistribution
from analysis.core.roots import solve_increasing


def mixture(parts: Sequence[Distribution], weights: Floats) -> Distribution:
    """`weights` has a row for each part and a column for each point."""
    counts = tuple(part for part in parts if isinstance(part, CountDistribution))
    if counts:
        return CountMixture(_average((part.mean for part in counts), weights), counts, weights)
    return GapMixture(tuple(part for part in parts if isinstance(part, GapDistribution)), weights)


@quiet
def _average(values: Iterable[Floats], weights: Floats) -> Floats:
    terms = (np.where(w == 0, 0.0, w * value) for value, w in zip(values, weights, strict=True))
    return floats(sum(terms))


@quiet
def _log_average(logs: Iterable[Floats], weights: Floats) -> Floats:
    terms = np.array(
        [np.where(w == 0, -np.inf, np.log(w) + log) for log, w in zip(logs, weights, strict=True)]
    )
    top = np.nan_to_num(terms.max(axis=0), posinf=0.0, neginf=0.0)
    return floats(top + np.log(np.exp(terms - top).sum(axis=0)))


@dataclass(frozen=True, eq=False)
class GapMixture(GapDistribution):
    parts: tuple[GapDistribution, ...]
    weights: Floats

    @quiet
    def cumulative_hazard(self, gap: ArrayLike) -> Floats:
        hazards = [part.cumulative_hazard(gap) for part in self.parts]
        cdf = _average((-np.expm1(-hazard) for hazard in hazards), self.weights)
        far = -_log_average((-hazard for hazard in hazards), self.weights)
        return floats(np.where(cdf < 0.5, -np.log1p(-cdf), far))

    def log_density(self, gap: ArrayLike) -> Floats:
        return _log_average((part.log_density(gap) for part in self.parts), self.weights)

    @quiet
    def log_hazard(self, gap: ArrayLike) -> Floats:
        return self.log_density(gap) + self.cumulative_hazard(gap)

    @quiet
    def gap_at(self, cumulative_hazard: ArrayLike) -> Floats:
        gaps = np.array([part.gap_at(cumulative_hazard) for part in self.parts])
        # The mixture's answer is at least the shortest of its parts', which sets the scale.
        scale = np.where(self.weights == 0, np.inf, gaps).min(axis=0)
        searched = (scale > 0) & np.isfinite(scale)

        def log_curve(u: Floats) -> tuple[Floats, Floats]:
            hazard = self.cumulative_hazard(u * scale)
            return np.log(hazard), self.log_density(u * scale) + hazard + np.log(scale)

        target = np.where(searched, np.log(floats(cumulative_hazard)), np.nan)
        found = solve_increasing(log_curve, target)
        return floats(np.where(searched, np.where(found > 1e100, np.inf, found * scale), scale))


@dataclass(frozen=True, eq=False)
class CountMixture(CountDistribution):
    parts: tuple[CountDistribution, ...]
    weights: Floats

    def log_probability(self, count: ArrayLike) -> Floats:
        return _log_average((part.log_probability(count) for part in self.parts), self.weights)

    def cdf(self, count: ArrayLike) -> Floats:
        return _average((part.cdf(count) for part in self.parts), self.weights)

    def sample(self, rng: np.random.Generator) -> Floats:
        chosen = (np.cumsum(self.weights, axis=0)[:-1] < rng.random(self.mean.shape)).sum(axis=0)
        samples = np.array([part.sample(rng) for part in self.parts])
        return floats(samples[chosen, np.arange(chosen.size)])
