"""The phase-type model: its order by AIC at every point, and its uncertainty by resampling."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analysis.arrays import Floats, Ints, floats, quiet
from analysis.core.conditional import Random
from analysis.core.likelihood import FULL_LIKELIHOOD, NEGATIVE_BINOMIAL, Likelihood
from analysis.core.model import Model, Refusals
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.models.options import MOST_PHASES
from analysis.models.phase_type.ascent import ascend
from analysis.models.phase_type.curve import ABOUT, RATE, curve_of
from analysis.models.phase_type.likelihood import ChainLikelihood
from analysis.models.phase_type.process import ChainProcess
from analysis.models.phase_type.search import MOST_STEPS, best_chains
from analysis.progress import Progress, part_of

_MOST_POINTS = 5000
_RESAMPLES = 400


@dataclass(frozen=True, eq=False, kw_only=True)
class PhaseType(Model):
    phases: int | None = None

    kinds = ("times", "counts")
    likelihoods = (FULL_LIKELIHOOD, NEGATIVE_BINOMIAL)
    has_pure_death = True
    has_profile = False

    @property
    def free_parameters(self) -> int:
        return 2 * (self.phases or 1)

    def unsuited(self, record: FailureRecord, likelihood: Likelihood) -> str:
        if record.points > _MOST_POINTS:
            return (
                f"This model takes at most {_MOST_POINTS:,} points. Group the failures into "
                "intervals, or narrow the range."
            )
        if record.ends[0] == 0:
            return (
                "The first failure is at time zero, so this model's likelihood has no maximum. "
                "Set when observation began, or start the range at a later point."
            )
        return super().unsuited(record, likelihood)

    def estimate(
        self, record: FailureRecord, likelihood: Likelihood, points: Ints, progress: Progress
    ) -> tuple[CountingProcess, Refusals]:
        """The full search runs on all the data, and at the points 3, 4, 6, 8, 12, 16 and so on.

        Points between climb from the search before them. Past 128 a fit serves a few points.
        """
        spare = 1 + likelihood.dispersed
        earliest = max(self.free_parameters + spare, int(np.argmax(record.counts > 0)) + 1)
        searched, fitted = (
            np.where(points == record.points, points, np.maximum(_rounded(points, bits), earliest))
            for bits in (2, 7)
        )
        anchors = np.unique(searched).tolist()
        positions: dict[int, tuple[Floats, float]] = {}
        for done, anchor in enumerate(anchors):
            wanted = np.unique(np.append(anchor, fitted[searched == anchor]))
            scale = record.select(1, anchor).duration
            chains = ChainLikelihood.of(record, wanted, scale, likelihood.dispersed)
            most = self.phases or min(MOST_PHASES, (anchor - spare) // 2)
            found = self._lowest_aic(chains, most, part_of(progress, done, len(anchors)))
            positions |= {j: (each, scale) for j, each in zip(wanted.tolist(), found, strict=True)}
        rows, scales = zip(*(positions[j] for j in fitted.tolist()), strict=True)
        return ChainProcess.of(list(rows), floats(scales), record.ends[0]), {}

    def _lowest_aic(self, chains: ChainLikelihood, most: int, progress: Progress) -> list[Floats]:
        """For each row, from the best of each order for the first row."""
        rows, peaks = np.arange(len(chains.counts)), []
        for order, best in enumerate(best_chains(chains, most, progress), 1):
            if self.phases in (None, order):
                check = partial(progress, order / most, self.name)
                peaks.append(ascend(chains, rows, np.tile(best, (rows.size, 1)), MOST_STEPS, check))
        chosen = np.argmax([each.value - 2 * extra for extra, each in enumerate(peaks)], axis=0)
        return [peaks[place].position[row] for row, place in enumerate(chosen)]

    @quiet
    def resampled(
        self, process: CountingProcess, record: FailureRecord, count: int, rng: Random
    ) -> CountingProcess:
        """Refits of the same order, to failures with random weights: the Bayesian bootstrap."""
        rows, scale = np.arange(min(count, _RESAMPLES)), float(process.time_scale)
        chains = ChainLikelihood.of(record, np.full(rows.size, record.points), scale, False)
        variance = 1 + process.dispersion
        chains = replace(chains, counts=rng.gamma(chains.counts / variance, variance) + 1e-9)
        weights, rates = np.split(floats(process.shapes), 2)
        starts = np.tile(np.append(weights, RATE.coordinate(rates)), (rows.size, 1))
        found = ascend(chains, rows, starts, MOST_STEPS // 4, lambda: None).position
        drawn = ChainProcess.of(list(found), np.full(rows.size, scale), record.ends[0])
        return replace(drawn, dispersion=process.dispersion)[np.arange(count) % rows.size]

    def process(self, parameters: Mapping[str, float], time_scale: float = 1.0) -> CountingProcess:
        if parameters.get("phases") not in range(1, MOST_PHASES + 1):
            raise InputError(
                f"{self.name} needs phases, a whole number K from 1 to {MOST_PHASES}, beside "
                "omega, a1 to aK and r1 to rK."
            )
        return curve_of(int(parameters["phases"])).process(parameters, time_scale)


def _rounded(points: Ints, bits: int) -> Ints:
    """Down, to that many binary digits."""
    dropped = np.maximum(np.frexp(points)[1] - bits, 0)
    return np.asarray(points >> dropped << dropped, dtype=np.int64)


PHASE_TYPE = PhaseType(
    **ABOUT, parameters=("omega", "phases"), shapes=(), option_names=("phases",), in_all=False
)
