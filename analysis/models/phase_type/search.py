"""The best chain of each order. The likelihood has many peaks, so each order has many starts."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from analysis.arrays import Floats, floats
from analysis.models.phase_type.ascent import ascend
from analysis.models.phase_type.curve import RATE, in_order
from analysis.models.phase_type.likelihood import FASTEST, ChainLikelihood
from analysis.progress import Progress

MOST_STEPS = 200
_ROUNDS = ((6, 8), (10, 3), (MOST_STEPS, 2))
"""The steps of each round, and how many chains go on from it."""
_SPEEDS = floats([0.5, 1.2, 3, 8, 25])
_NEW_RATES = 6
_NUDGE = 0.02


def best_chains(likelihood: ChainLikelihood, most: int, progress: Progress) -> Iterator[Floats]:
    """For the first row's data, the position of each order from 1 to `most`."""
    chains = np.zeros((1, int(likelihood.dispersed)))
    for phases in range(1, most + 1):
        check = partial(progress, (phases - 1) / most, f"Phase-type, order {phases}")
        grown = [_grown(likelihood, parent) for parent in chains if phases > 1]
        chains = np.vstack([_fresh(likelihood, phases, parts(chains)[2][0]), *grown])
        for steps, kept in _ROUNDS:
            rows = np.zeros(len(chains), dtype=np.int64)
            weights, rates, rest = parts(ascend(likelihood, rows, chains, steps, check).best(kept))
            chains = np.hstack((weights, RATE.coordinate(rates), rest))
        yield chains[0]


def parts(positions: Floats) -> tuple[Floats, Floats, Floats]:
    """Weights and rates, in the order of rising rates, and a column of ln d if there is one."""
    k = positions.shape[1] // 2
    rates = RATE.exact_value(positions[:, k : 2 * k])
    return *in_order(positions[:, :k], rates), positions[:, 2 * k :]


def _fresh(likelihood: ChainLikelihood, phases: int, rest: Floats) -> Floats:
    """Equal rates at several speeds, alone and after one slow phase."""
    rates = np.outer(phases * _SPEEDS, np.ones(phases))
    if phases > 1:
        rates = np.vstack((rates, np.column_stack((np.ones(_SPEEDS.size), rates[:, 1:]))))
    return _starts(likelihood, np.zeros_like(rates), rates, rest, 1.0)


def _grown(likelihood: ChainLikelihood, parent: Floats) -> Floats:
    """With one more phase: an empty first one, or a last one that delays every fault."""
    weights, rates, rest = (each[0] for each in parts(parent[None]))
    spread = np.geomspace(0.3, 2 * likelihood.fastest / FASTEST, _NEW_RATES)
    added = np.append(np.unique(rates.round(2)), spread)
    rows = [(np.append(0, weights), np.append(new, rates)) for new in added]
    rows += [(np.append(weights, 0), np.append(rates, new)) for new in added[added > 2]]
    return _starts(likelihood, *in_order(*floats(rows).swapaxes(0, 1)), rest, _NUDGE)


def _starts(
    likelihood: ChainLikelihood, weights: Floats, rates: Floats, rest: Floats, share: float
) -> Floats:
    """Positions that expect the failures seen, with a share of them spread over all phases."""
    masses = likelihood.masses(rates)
    weights = weights / np.maximum((weights * masses).sum(axis=1, keepdims=True), 1e-100)
    weights = likelihood.counts[0].sum() * ((1 - share) * weights + share / rates.shape[1] / masses)
    return np.hstack((weights, RATE.coordinate(rates), np.tile(rest, (len(rates), 1))))
