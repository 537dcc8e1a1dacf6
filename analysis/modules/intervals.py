"""Likelihood-ratio intervals for the metrics' effects, and for the faults left in a module."""

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.estimation.ratio_intervals import allowed_drop, coordinate_intervals, count_intervals
from analysis.forecasting.answers import Estimate
from analysis.modules.fitting import JointFit, Module


def effect_intervals(fit: JointFit, level: float) -> dict[str, Estimate]:
    joint, allowed = fit.likelihood, allowed_drop(level) * fit.scatter
    seeds = np.vstack((fit.maximum, joint.starts()))
    ends = coordinate_intervals(joint.at, seeds, 1, joint.box, allowed)
    rows = (ends / joint.metrics.spread[:, None]).tolist()
    return {name: Estimate(*row) for name, row in zip(joint.metrics.names, rows, strict=True)}


def faults_left(fit: JointFit, module: Module, level: float) -> Estimate:
    """They are treated as one more count. This module's shapes are searched with the effects."""
    joint, own, size = fit.likelihood, module.likelihood, fit.maximum.size
    others = np.array([each is not module for each in fit.modules])
    [metrics] = joint.design[~others]

    def terms(at: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood, and the faults expected to be left."""
        log_faults = at[..., :size] @ metrics
        value = joint.each(at[..., :size]) @ others
        if own is None:
            return value, np.exp(log_faults)
        own_value, log_share = own.at(log_faults, at[..., size:])
        return value + own_value, np.exp(log_faults) * -np.expm1(log_share)

    def held(which: Ints, log_count: Floats, at: Floats) -> Floats:
        value, mean = terms(at)
        return floats(value - scipy.special.kl_div(np.expm1(log_count)[:, None], mean + 1e-300))

    seeds, (low, high) = np.vstack((fit.maximum, joint.starts()[1])), joint.box
    if own is not None:
        seeds = np.hstack((seeds, own.best(seeds @ metrics).position))
        low, high = np.append(low, own.box[0]), np.append(high, own.box[1])
    best, allowed = float(terms(seeds[0])[0]), allowed_drop(level) * fit.scatter
    expected = floats([module.left])
    [row] = count_intervals(held, expected, fit.failures, seeds, (low, high), best, allowed)
    return Estimate(*row.tolist())
