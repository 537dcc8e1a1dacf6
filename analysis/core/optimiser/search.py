"""The best shapes for every prefix of a data set. A single fit is the batch of one."""

from __future__ import annotations

import numpy as np

from analysis.arrays import Ints, quiet
from analysis.core.objective import Objective
from analysis.core.optimiser.long_search import agreeing, search_long
from analysis.core.optimiser.optima import Optima, best_of_each, onto_edges, open_ended, polish
from analysis.core.optimiser.sample import WORTH_COMPRESSING, Sample
from analysis.core.optimiser.starts import grid_starts
from analysis.core.optimiser.zoom import zoom
from analysis.progress import Progress

_SHORT = 400
"""Each prefix up to this length gets its own grid. Longer ones start from their neighbours."""
_SHORT_OF_LONG_DATA = 100
"""The same where the data go on so long that these prefixes are seldom scored."""


@quiet
def search(objective: Objective, last: Ints, progress: Progress, step: str) -> Optima:
    """One optimum for each prefix, given by the index of its last point; `last` ascends by one."""
    share = 0.0

    def advance(done: float) -> None:
        nonlocal share
        share = done

    exact = Sample.exact(objective, lambda: progress(share, step))
    short = last < (_SHORT if last[-1] < WORTH_COMPRESSING else _SHORT_OF_LONG_DATA)
    parts = _from_grid(exact, last[short]) if short[0] else []
    if not short[-1]:
        parts += _whole_range(exact, last[-1:])
    if (between := last[~short][:-1]).size:
        parts += search_long(exact, between, advance)
    best = best_of_each(Optima.joined(parts), objective)
    stalled = ~(best.converged | best.endless)
    if len(objective.shapes) != 2 or objective.spike_at_zero or not stalled.any():
        return best
    return best_of_each(Optima.joined([best[~stalled], _rescue(exact, best[stalled])]), objective)


def _rescue(sample: Sample, stalled: Optima) -> Optima:
    last, (low, high) = stalled.last, sample.objective.box()
    position = zoom(lambda at: sample.evaluate(last, at)[0], stalled.position, low, high)
    position = onto_edges(sample, last, position, low, high)
    value, log_scale = (each[:, 0] for each in sample.evaluate(last, position[:, None]))
    capped = (position > high - 1e-2) & open_ended(sample.objective)
    return Optima(last, position, value, log_scale, np.isfinite(value), capped.sum(axis=1) > 0)


def _whole_range(exact: Sample, last: Ints) -> list[Optima]:
    """On long data the grid and the climb see compressed points, and the last steps real ones."""
    if last[0] >= WORTH_COMPRESSING:
        rough = Optima.joined(_from_grid(exact.compressed([last]), last))
        if agreeing(exact, rough).all():
            return [polish(exact, rough.last, rough.position, prune=False)]
    return _from_grid(exact, last)


def _from_grid(sample: Sample, last: Ints) -> list[Optima]:
    found = polish(sample, *grid_starts(sample, last), prune=not sample.objective.late_winners)
    if not (sample.objective.spike_at_zero and found.endless.any()):
        return [found]
    spiked = np.unique(found.last[found.endless])
    beneath = polish(sample, *grid_starts(sample, spiked, under_spike=True), prune=False)
    return [found[~np.isin(found.last, spiked)], beneath]
