"""The likelihood around one fit, as a function of the search coordinates."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from analysis.arrays import Floats
from analysis.core.likelihood import FULL_LIKELIHOOD, Likelihood
from analysis.core.model import Model
from analysis.core.optimiser.sample import Sample
from analysis.core.optimiser.search import search
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord
from analysis.progress import no_progress


@dataclass(frozen=True, eq=False)
class ProfileLikelihood:
    sample: Sample
    template: CountingProcess
    maximum: Floats
    low: Floats
    high: Floats
    events: float | None
    """The failures that pin the scale down, or None for a model without one."""
    dispersed: bool
    """Whether the last coordinate stands for a dispersion."""

    @classmethod
    def of(
        cls, model: Model, process: CountingProcess, record: FailureRecord, fitted_by: Likelihood
    ) -> ProfileLikelihood | None:
        """None where the likelihood has no maximum to explore."""
        objective = model.objective_around(
            process, record, fitted_by if fitted_by.exact else FULL_LIKELIHOOD
        )
        points = objective.record.points
        if fitted_by.exact:
            maximum = objective.coordinates_of(process)
        else:
            best = search(objective, np.array([points - 1]), no_progress, "")
            if best.endless[0] or not best.converged[0]:
                return None
            maximum = best.position[0]
        sample = Sample.exact(objective, lambda: None).of_whole_record()
        template = replace(process, time_scale=objective.time_scale[-1])
        events = objective.record.failures if objective.has_scale else None
        return cls(sample, template, maximum, *objective.box(), events, fitted_by.dispersed)

    def at(self, coordinates: Floats) -> tuple[Floats, Floats]:
        """The log-likelihood at its best scale, and that scale's logarithm, at [..., shape]."""
        last = np.array([self.sample.objective.record.points - 1])
        value, log_scale = self.sample.evaluate(last, coordinates.reshape(1, -1, self.low.size))
        return value.reshape(coordinates.shape[:-1]), log_scale.reshape(coordinates.shape[:-1])

    def process(self, coordinates: Floats, log_scale: Floats) -> CountingProcess:
        objective = self.sample.objective
        found = objective.process(np.array(-1), log_scale, objective.shapes_at(coordinates))
        return replace(
            self.template, log_scale=log_scale, shapes=found.shapes, dispersion=found.dispersion
        )
