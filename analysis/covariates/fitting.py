"""Fitting one hazard with each of several subsets of the covariates."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from analysis.arrays import Floats, Ints, floats, quiet
from analysis.core.model import Status
from analysis.core.optimiser.newton import Quadratic, climb_with
from analysis.core.shapes import SIDES
from analysis.covariates.derivatives import derivatives
from analysis.covariates.hazard import Hazard
from analysis.covariates.likelihood import CovariateLikelihood

Subset = tuple[int, ...]

_NONE_FOUND = 1e-5
"""A search that takes the share of faults found below this is on its way to zero."""
_TIE = 1e-6
_UNBOUNDED = "The failures show no sign of running out, so the number of faults has no bound."


@dataclass(frozen=True, eq=False)
class CovariateFit:
    likelihood: CovariateLikelihood
    """Of this model's covariates alone."""
    position: Floats
    log_likelihood: float
    converged: bool

    @property
    def hazard(self) -> Hazard:
        return self.likelihood.hazard

    @property
    def covariates(self) -> tuple[str, ...]:
        return self.likelihood.covariates.names

    @property
    def parameter_count(self) -> int:
        return 1 + self.position.size

    @property
    def aic(self) -> float:
        return 2 * self.parameter_count - 2 * self.log_likelihood

    @property
    def beta(self) -> Floats:
        return self.likelihood.natural(self.position)[0]

    @cached_property
    @quiet
    def total_hazard(self) -> float:
        return float(self.likelihood.hazards(self.position).sum())

    @property
    def unbounded(self) -> bool:
        return self.total_hazard < _NONE_FOUND

    @property
    @quiet
    def exposed(self) -> float:
        """The faults left, which at a limit is merely vast: predictions from it stay right."""
        return float(self.likelihood.counts.sum() / np.expm1(self.total_hazard))

    @property
    def remaining_faults(self) -> float:
        return inf if self.unbounded else self.exposed

    @property
    @quiet
    def parameters(self) -> dict[str, float]:
        """Omega and the hazard's own."""
        values = self.hazard.to_parameters(*self.likelihood.natural(self.position)[1])
        own = {name: each.item() for name, each in zip(self.hazard.parameters, values, strict=True)}
        return {"omega": float(self.likelihood.counts.sum()) + self.remaining_faults, **own}

    @property
    def status(self) -> Status:
        if not self.converged:
            return "failed"
        return "limit" if self.unbounded or any(limit for limit, _ in self._edges()) else "ok"

    @property
    def note(self) -> str:
        if not self.converged:
            return "The search found no maximum of the likelihood."
        return " ".join([*(text for _, text in self._edges()), *[_UNBOUNDED] * self.unbounded])

    @quiet
    def expected_counts(self, later: Floats | None = None) -> Floats:
        """In each interval of the data, followed by intervals with `later` covariates."""
        hazards = self.likelihood.hazards(self.position, later)
        before = np.concatenate(([0.0], np.cumsum(hazards)[:-1]))
        faults = self.likelihood.counts.sum() / -np.expm1(-self.total_hazard)
        return floats(faults * np.exp(-before) * -np.expm1(-hazards))

    def _edges(self) -> list[tuple[bool, str]]:
        """For a shape on an edge: whether that is a limit, and what to say."""
        return [
            (side not in shape.attainable, self.hazard.limits[side])
            for shape, coordinate in zip(self.hazard.shapes, self.position[1:], strict=False)
            for side in SIDES
            if shape.exact_value(coordinate) == shape.edge(side)
        ]


@quiet
def fit_subsets(
    likelihood: CovariateLikelihood,
    subsets: Sequence[Subset],
    near: Sequence[CovariateFit] | None = None,
) -> list[CovariateFit]:
    """One fit for each subset of the covariates' columns. They are searched together.

    With a fit `near` each, the search starts from that alone, which is quicker and less sure.
    """
    first, widest = likelihood.first_effect, max(map(len, subsets))
    starts = np.tile(likelihood.starts(widest), (len(subsets), 1, 1))
    if near is not None:
        starts = starts[:, :1]
        for [start], subset, fit in zip(starts, subsets, near, strict=True):
            # No slope leads back from a limit.
            start[:first] = fit.position[:first] if fit.status == "ok" else start[:first]
            effects = dict(zip(fit.covariates, fit.position[first:], strict=True))
            names = [likelihood.covariates.names[column] for column in subset]
            start[first : first + len(names)] = [effects.get(name, 0.0) for name in names]
    problem = np.repeat(np.arange(len(subsets)), starts.shape[1])
    # Each subset's coordinates are spread over those of all the covariates, the rest being zero.
    spreading = np.zeros((len(subsets), first + widest, first + len(likelihood.covariates.names)))
    for matrix, subset in zip(spreading, subsets, strict=True):
        columns = [*range(first), *(first + column for column in subset)]
        matrix[range(len(columns)), columns] = 1.0
    idle = 1.0 - spreading.sum(axis=2)

    def of_subsets(rows: Ints, at: Floats, spacing: Floats) -> Quadratic:
        spread = spreading[problem[rows]]
        value, slope, bend = derivatives(likelihood, (at[:, None] @ spread)[:, 0], spacing)
        held = idle[problem[rows], None] * np.eye(first + widest)
        return (
            value,
            (spread @ slope[..., None])[..., 0],
            spread @ bend @ spread.swapaxes(1, 2) - held,
        )

    box = likelihood.box(widest)
    found = climb_with(of_subsets, starts.reshape(problem.size, -1), *box, problem)
    # A search stops on the flat way to a shape's limit, so the edges are tried too, and win ties.
    tried = np.repeat(found.position[:, None], 3, axis=1)
    tried[:, 1:, 1:first] = floats(box)[:, 1:first]
    heights = likelihood.at(tried @ spreading[problem]).reshape(len(subsets), -1)
    ends = tried.reshape(*heights.shape, -1)
    best = (heights + np.tile([0.0, _TIE, _TIE], starts.shape[1])).argmax(axis=1)
    converged = found.converged.reshape(len(subsets), -1)
    return [
        CovariateFit(
            replace(
                likelihood, covariates=likelihood.covariates.only(subset), heartbeat=_unwatched
            ),
            ends[row, best[row], : first + len(subset)],
            float(heights[row, best[row]]),
            bool(converged[row, best[row] // 3]),
        )
        for row, subset in enumerate(subsets)
    ]


def _unwatched() -> None:
    """A fit outlives the job that made it."""
