"""Likelihood-ratio intervals for the metrics' effects, and for the faults left in a module."""

from dataclasses import dataclass

import numpy as np
import scipy

from analysis.arrays import Floats, Ints, floats
from analysis.estimation.ratio_intervals import (
    coordinate_intervals,
    count_quantities,
    profile_intervals,
    whole_counts,
)
from analysis.forecasting.answers import Estimate
from analysis.modules.detection import ModuleLikelihood
from analysis.modules.joint import JointLikelihood


@dataclass(frozen=True, eq=False)
class Intervals:
    joint: JointLikelihood
    maximum: Floats
    allowed: float
    """The drop in log-likelihood at their ends."""
    failures: float
    """Of all the modules."""

    def effects(self) -> dict[str, Estimate]:
        joint, metrics = self.joint, self.joint.metrics
        ends = coordinate_intervals(joint.at, self._seeds(), 1, joint.box, self.allowed)
        rows = (ends / metrics.spread[:, None]).tolist()
        return {name: Estimate(*row) for name, row in zip(metrics.names, rows, strict=True)}

    def remaining(self, row: int, module: ModuleLikelihood | None, expected: float) -> Floats:
        """The ends for one module, whose detection parameters are searched with the rest."""
        joint, size = self.joint, self.maximum.size
        others = np.arange(len(joint.design)) != row

        def terms(at: Floats) -> tuple[Floats, Floats]:
            """The log-likelihood, and the faults expected to be left."""
            log_faults = at[..., :size] @ joint.design[row]
            value = joint.each(at[..., :size])[..., others].sum(axis=-1)
            if module is None:
                return value, np.exp(log_faults)
            own, log_share = module.at(log_faults, at[..., size:])
            return value + own, np.exp(log_faults) * -np.expm1(log_share)

        def held(which: Ints, log_count: Floats, at: Floats) -> Floats:
            (value, mean), count = terms(at), np.expm1(log_count)[:, None]
            return floats(value - scipy.special.kl_div(count, mean + 1e-300))

        seeds, (low, high) = self._seeds(), joint.box
        if module is not None:
            seeds = np.hstack((seeds, module.best(seeds @ joint.design[row]).position))
            low, high = np.append(low, module.box[0]), np.append(high, module.box[1])
        best, quantities = (
            float(terms(seeds[0])[0]),
            count_quantities(floats([expected]), self.failures),
        )
        ends = profile_intervals(held, quantities, seeds[None], (low, high), best, self.allowed)
        return np.concatenate(whole_counts(ends, quantities))

    def _seeds(self) -> Floats:
        return floats(np.vstack((self.maximum, self.joint.starts())))
