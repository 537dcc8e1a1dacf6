"""What can be ranked and asked about the future: a model, an ensemble, or anything else."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.core.conditional import Random
from analysis.core.distributions import CountDistribution, Distribution
from analysis.data.record import FailureRecord, Kind
from analysis.evaluation.fit_store import FitStore
from analysis.evaluation.predictions import Predictions, score
from analysis.evaluation.result import ModelResult
from analysis.forecasting.questions import Questions
from analysis.forecasting.samples import PredictiveSamples
from analysis.progress import Progress, held_at, never_falling, no_progress

_WRONG_KIND = {
    "times": "It predicts counts, and these data are times between failures.",
    "counts": "It predicts times between failures, and these data are counts.",
}


@dataclass(frozen=True)
class Forecaster(ABC):
    id: str
    name: str
    assumption: str

    @property
    def group(self) -> str:
        """Its heading in the list of models."""
        return "Combinations"

    def suits(self, kind: Kind) -> bool:
        return True

    def members(self, kind: Kind) -> tuple[str, ...]:
        """The models that it builds on."""
        return ()

    def needs(self, kind: Kind, earliest: int) -> dict[str, int]:
        """From which point on each model must be fitted, for it to predict from `earliest` on."""
        return dict.fromkeys(self.members(kind), 1)

    @abstractmethod
    def fit(self, fits: FitStore, progress: Progress = no_progress) -> FittedForecaster:
        """Apply it to `fits.record`."""


@dataclass(frozen=True, eq=False)
class FittedForecaster(ABC):
    """A forecaster on one record. What it says after j points must rest on those points alone."""

    forecaster: Forecaster
    record: FailureRecord

    @property
    @abstractmethod
    def usable(self) -> Bools:
        """At index j - 1, whether it can predict after j points."""

    @abstractmethod
    def next_points(self) -> Distribution:
        """The distribution of point j + 1 after j points, for each j but the last.

        It is a gap's for times between failures, and a count's for counts.
        """

    @abstractmethod
    def samples(
        self, questions: Questions, rng: Random, progress: Progress = no_progress
    ) -> PredictiveSamples:
        """What may follow `questions.record`: the record or, in a back-test, its first points."""

    @property
    def status(self) -> str:
        return "ok" if self.usable[-1] else "not-applicable"

    @property
    def note(self) -> str:
        """A caution, or why it cannot predict."""
        return ""

    @property
    def member_names(self) -> dict[str, str]:
        """What it weighs, by id."""
        return {}

    def weights_after(self, points: Ints) -> Floats:
        """A row for each of `member_names`, and a column for each number of points."""
        return np.empty((0, points.size))

    def result(self, progress: Progress = no_progress) -> ModelResult:
        """What the ranking needs. With no curve through the data, only predictions are scored."""
        record = self.record
        about = self.forecaster.id, self.forecaster.name, record, self.status, self.note
        if not self.usable[-1]:
            return ModelResult.unusable(*about)
        ahead = self.next_points()
        if isinstance(ahead, CountDistribution) != (record.kind == "counts"):
            # A count's probability and a gap's density cannot be ranked against each other.
            return ModelResult.unusable(*about[:3], "not-applicable", _WRONG_KIND[record.kind])
        made = score(ahead, record, np.arange(1, record.points), self.usable[:-1])
        nothing = Predictions.none(record.points)
        return ModelResult(*about, made, nothing, nothing.u)


def fit_forecasters(
    forecasters: Sequence[Forecaster],
    fits: FitStore,
    earliest: int,
    progress: Progress,
    in_order: bool = True,
) -> Iterator[FittedForecaster]:
    """Each when it is ready to predict from point `earliest` on; those with members last.

    Unless `in_order`, a model does not wait for slower ones that were named before it.
    """
    kind, progress = fits.record.kind, never_falling(progress)
    waiting = sorted(forecasters, key=lambda each: bool(each.members(kind)))
    starts: dict[str, int] = {}
    for each in waiting:
        for id, start in each.needs(kind, earliest).items():
            starts[id] = min(start, starts.get(id, earliest))

    def has_fits(forecaster: Forecaster) -> bool:
        return all(fits.has(id, starts[id]) for id in forecaster.needs(kind, earliest))

    for finished in fits.fill(starts, progress):
        models = (each for each in waiting if each.id == finished)
        for forecaster in list(takewhile(has_fits, waiting) if in_order else models):
            waiting.remove(forecaster)
            yield forecaster.fit(fits, held_at(progress, 0.0))
    for forecaster in waiting:
        yield forecaster.fit(fits, held_at(progress, 0.0))
