"""Likelihood-ratio intervals for the metrics' effects, and for the faults left in a module."""

from collections.abc import Callable, Sequence

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.core.optimiser.newton import Quadratic, differences
from analysis.estimation.ratio_intervals import allowed_drop, coordinate_intervals, count_intervals
from analysis.forecasting.answers import Estimate
from analysis.modules.fitting import JointFit, Module


def effect_intervals(fit: JointFit, level: float) -> dict[str, Estimate]:
    joint, seeds = fit.likelihood, np.vstack((fit.maximum, fit.likelihood.starts()))
    allowed = _allowed(fit, level)
    ends = coordinate_intervals(lambda at, _: joint.derivatives(at), seeds, 1, joint.box, allowed)
    rows = (ends / joint.metrics.spread[:, None]).tolist()
    return {name: Estimate(*row) for name, row in zip(joint.metrics.names, rows, strict=True)}


def faults_left(
    fit: JointFit, modules: Sequence[Module], level: float, heartbeat: Callable[[], None]
) -> list[Estimate]:
    """They are treated as one more count. Each module's shapes are searched with the effects."""
    joint, own, size = fit.likelihood, fit.own, fit.maximum.size
    design = joint.design[[each.row for each in modules]]
    places = np.array([each.place for each in modules])
    # A module without failures borrows another's shapes, and nothing depends on them.
    has_failures, stand_ins = places >= 0, places.clip(0)
    coefficients = np.vstack((fit.maximum, joint.starts()[1]))
    best = own.best(stand_ins, design @ coefficients.T)
    seeds = np.dstack((np.broadcast_to(coefficients, (len(modules), 2, size)), best.position))
    at_maximum = np.broadcast_to(fit.maximum, design.shape)
    peaks = joint.derivatives(at_maximum, places)[0] + best.value[:, 0] * has_failures
    # From a point of the search to the module's own ln omega and shapes.
    to_own = np.tile(np.eye(seeds.shape[2])[size - 1 :], (len(modules), 1, 1))
    to_own[:, 0, :size] = design

    def held(which: Ints, log_count: Floats, at: Floats, spacing: Floats) -> Quadratic:
        def own_term(rows: Ints, near: Floats) -> Floats:
            value, log_share = own.at(stand_ins[rows], near[..., 0], near[..., 1:])
            failing = has_failures[rows, None]
            left = np.exp(near[..., 0]) * np.where(failing, -np.expm1(log_share), 1.0)
            mismatch = scipy.special.kl_div(np.expm1(log_count)[:, None], left + 1e-300)
            return floats(np.where(failing, value, 0.0) - mismatch)

        heartbeat()
        chain, steps = to_own[which], np.hstack((spacing[:, :1], spacing[:, size:]))
        value, slope, bend = differences(own_term, which, (chain @ at[..., None])[..., 0], steps)
        slope, bend = (slope[:, None] @ chain)[:, 0], chain.swapaxes(1, 2) @ bend @ chain
        others = joint.derivatives(at[:, :size], places[which])
        slope[:, :size] += others[1]
        bend[:, :size, :size] += others[2]
        return value + others[0] - peaks[which], slope, bend

    low, high = map(np.append, joint.box, own.box)
    expected, allowed = floats([each.left for each in modules]), _allowed(fit, level)
    rows = count_intervals(held, expected, fit.failures, seeds, (low, high), 0.0, allowed)
    return [Estimate(*row) for row in rows.tolist()]


def _allowed(fit: JointFit, level: float) -> float:
    """The drop in log-likelihood at an interval's ends, widened for overdispersion."""
    return allowed_drop(level) * fit.scatter
