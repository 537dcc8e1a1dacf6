"""A model: whether it applies to some data, and how it is fitted to them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from math import isclose, isfinite
from typing import Any, ClassVar, Literal, Self

import numpy as np

from analysis.arrays import Ints, quiet
from analysis.core.conditional import Random
from analysis.core.declaration import Declaration
from analysis.core.likelihood import FULL_LIKELIHOOD, INTERVAL_SQUARES, LEAST_SQUARES, Likelihood
from analysis.core.objective import Objective
from analysis.core.optimiser.search import search
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.progress import Progress

Status = Literal["ok", "limit", "not-applicable", "failed"]
Refusals = dict[int, tuple[Status, str]]
"""For each number of points that has no fit, the status and the reason."""

AT_ZERO = (
    "The first failure is at time zero, {}. Set when observation began, start the range at a "
    "later point, or use least squares."
)
_BUNCHED = {
    "times": "This model needs failures at three or more different times.",
    "counts": "This model needs failures that span three or more intervals.",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Model(Declaration):
    """A family gives `objective`, or replaces `estimate` if it does not use the search."""

    likelihoods: ClassVar[Collection[Likelihood]] = (
        FULL_LIKELIHOOD,
        LEAST_SQUARES,
        INTERVAL_SQUARES,
    )
    equal_intervals: ClassVar[bool] = False
    has_profile: ClassVar[bool] = True
    """Whether `objective_around` gives the uncertainty of a fit. If not, `resampled` does."""
    no_maximum: ClassVar[str] = (
        "The failures are bunched so closely that the fit keeps improving as the curve turns "
        "into a step. Check for tied times, or start the range after a long idle gap."
    )

    def with_options(self, options: Mapping[str, Any]) -> Self:
        changed = {name: options[name] for name in self.option_names}
        same = all(getattr(self, name) == value for name, value in changed.items())
        return self if same else replace(self, **changed)

    def adapted_to(self, record: FailureRecord) -> tuple[Self, str]:
        """Without an option that these data cannot support, and a caution that says so."""
        return self, ""

    def served(self, likelihood: Likelihood) -> Likelihood:
        """What it is fitted by when this one is chosen."""
        return likelihood if likelihood in self.likelihoods else likelihood.fallback or likelihood

    def unsuited(self, record: FailureRecord, likelihood: Likelihood) -> str:
        """Why no prefix of the record can be fitted, if that is so."""
        if record.kind in self.kinds:
            return "" if likelihood in self.likelihoods else likelihood.unsupported
        if record.kind == "times":
            return "This model needs interval counts. Group the failures into intervals first."
        return "This model needs times between failures, and the data are interval counts."

    def refusals(self, record: FailureRecord, likelihood: Likelihood, points: Ints) -> Refusals:
        """The prefixes among `points` that the model cannot be fitted to."""
        if reason := self.unsuited(record, likelihood):
            return dict.fromkeys(points.tolist(), ("not-applicable", reason))
        last, fewest = points - 1, self.free_parameters + likelihood.dispersed + 1
        checks = [
            (points < fewest, f"Too few points: this model needs at least {fewest}."),
            (record.cumulative[last] == 0, "There are no failures to fit."),
            (record.ends[last] == 0, "Every failure is at time zero. Give the times between them."),
        ]
        if len(self.shapes) > 1:
            checks.append((_spread(record)[last] < 3, _BUNCHED[record.kind]))
        if self.equal_intervals:
            unequal = np.cumsum(np.abs(record.lengths / record.lengths[0] - 1) > 1e-6) > 0
            checks.append((unequal[last], "This model needs intervals of equal length."))
        return {
            int(j): ("not-applicable", why) for unmet, why in checks[::-1] for j in points[unmet]
        }

    def objective(self, record: FailureRecord, likelihood: Likelihood) -> Objective:
        raise NotImplementedError

    def estimate(
        self, record: FailureRecord, likelihood: Likelihood, points: Ints, progress: Progress
    ) -> tuple[CountingProcess, Refusals]:
        """A row of estimates for each of `points`, and the reason for any not to be used."""
        return self._optimum(self.objective(record, likelihood), points, progress)

    def _optimum(
        self, objective: Objective, points: Ints, progress: Progress
    ) -> tuple[CountingProcess, Refusals]:
        optima = search(objective, points - 1, progress, self.name)
        lost = ~(optima.converged & np.isfinite(optima.log_scale))
        refused: Refusals = dict.fromkeys(
            points[lost].tolist(), ("failed", "The search for the best fit did not settle.")
        )
        endless = optima.endless & objective.has_densities
        if objective.shapes[0].capped:
            endless |= optima.position[:, 0] >= objective.box()[1][0]
        reason = self.no_maximum
        if objective.record.kind == "times" and objective.record.lengths[0] == 0:
            reason = AT_ZERO.format("so this model's likelihood has no maximum")
        refused |= dict.fromkeys(points[endless].tolist(), ("not-applicable", reason))
        shapes = objective.shapes_at(optima.position)
        return objective.process(optima.last, optima.log_scale, shapes), refused

    def objective_around(
        self, process: CountingProcess, record: FailureRecord, likelihood: Likelihood
    ) -> Objective:
        """The one whose spread is the uncertainty of a fitted process."""
        return self.objective(record, likelihood)

    def resampled(
        self, process: CountingProcess, record: FailureRecord, count: int, rng: Random
    ) -> CountingProcess:
        """Plausible estimates where there is no profile likelihood; by default, its own."""
        return process.transformed(lambda value: np.full(count, value))

    def log_likelihood(
        self, process: CountingProcess, record: FailureRecord, likelihood: Likelihood
    ) -> float:
        """At estimates made by `likelihood`. NaN where they have none."""
        return process.log_likelihood(record)

    def _process(self, values: tuple[np.float64, ...], time_scale: np.float64) -> CountingProcess:
        raise NotImplementedError

    @quiet
    def process(self, parameters: Mapping[str, float], time_scale: float = 1.0) -> CountingProcess:
        """The model with typed parameters, over a time of about `time_scale`."""
        if set(parameters) != set(self.parameters):
            raise InputError(
                f"{self.name} has the parameters {', '.join(self.parameters)}, but was given "
                f"{', '.join(parameters) or 'none'}. Give each one a value."
            )
        values = tuple(np.float64(parameters[name]) for name in self.parameters)
        process = self._process(values, np.float64(time_scale))
        if not (all(map(isfinite, values)) and self._allows(process, values)):
            given = ", ".join(f"{name} = {parameters[name]:g}" for name in self.parameters)
            raise InputError(f"{self.name} cannot have {given}. {self.ranges}")
        return process

    def _allows(self, process: CountingProcess, values: tuple[np.float64, ...]) -> bool:
        in_range = all(
            (0 if 0 < shape.low < 1e-6 else shape.low) <= value <= shape.high
            for shape, value in zip(self.shapes, process.shapes, strict=True)
        )
        same = all(
            isclose(typed, float(kept), rel_tol=1e-6, abs_tol=1e-6 * (typed == 0))
            for typed, kept in zip(values, process.parameters(), strict=True)
        )
        finite = isfinite(process.log_scale) and isfinite(process.mean(process.time_scale))
        return in_range and same and finite


def _spread(record: FailureRecord) -> Ints:
    """For each prefix, the distinct failure times, or the intervals from first failure to last."""
    if record.kind == "times":
        return np.cumsum(record.lengths > 0) + int(record.lengths[0] == 0)
    latest = np.maximum.accumulate(np.where(record.counts > 0, np.arange(record.points), 0))
    return latest - int(np.argmax(record.counts > 0)) + 1
