"""Ensembles: weighted mixtures of models' predictions, and of their recalibrations."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats, quiet
from analysis.core.conditional import Random
from analysis.core.distributions import CountDistribution, Distribution, log_score
from analysis.data.record import Kind, observed_values
from analysis.estimation.results import Fit, PrefixFits
from analysis.evaluation.fit_store import FitStore
from analysis.evaluation.goodness import goodness_of_fit
from analysis.evaluation.predictions import score
from analysis.evaluation.result import ModelResult
from analysis.forecasting.ensemble_processes import AverageProcess, scattered
from analysis.forecasting.forecaster import FittedForecaster, Forecaster
from analysis.forecasting.mixtures import mixture
from analysis.forecasting.questions import Questions
from analysis.forecasting.recalibration import recalibrate
from analysis.forecasting.samples import DRAWS, PredictiveSamples
from analysis.forecasting.settings import Rule
from analysis.forecasting.weighting import (
    TUNING,
    Tuning,
    discounted_past,
    recent_past,
    regrets,
    softmax,
)
from analysis.progress import Progress, no_progress

_RAW_PREFERENCE = 1.0
"""The prior log odds of a raw model over each of its recalibrations."""
_SHARED_WEIGHT = 0.1
"""The share of the weight that is spread evenly, so that no form or member is ever written off."""


@dataclass(frozen=True)
class Ensemble(Forecaster):
    rule: Rule | Literal["auto"]
    """`auto` weighs raw and recalibrated forms. With one member, that is its recalibration."""
    models: tuple[str, ...]
    weights: tuple[float, ...] = ()
    window: int = 4
    count_models: tuple[str, ...] = ()
    """The models for interval counts, where they differ."""
    tuning: Tuning = TUNING

    def members(self, kind: Kind) -> tuple[str, ...]:
        return self.count_models if kind == "counts" and self.count_models else self.models

    @quiet
    def fit(self, fits: FitStore, progress: Progress = no_progress) -> FittedEnsemble:
        record = fits.record
        ids = self.members(record.kind)
        filled = {id: fits.prefixes(id) for id in fits.fill(dict.fromkeys(ids, 1), progress)}
        members = tuple(filled[id] for id in ids)
        usable = np.array([member.usable for member in members])
        raw = [member.next_points() for member in members]
        parts, weights = self.weigh(raw, observed_values(record)[1:], usable, progress)
        if self.rule == "order":
            ahead = [_after_the_end(member) for member in members]
            weights[:, -1:] *= self._order_weights(ahead) * len(members)
        by_form = weights.reshape(-1, *usable.shape)
        return FittedEnsemble(self, record, members, by_form, mixture(parts, weights[:, :-1]))

    @quiet
    def weigh(
        self, raw: list[Distribution], observed: Floats, usable: Bools, progress: Progress
    ) -> tuple[list[Distribution], Floats]:
        """The parts to mix, and their weights for each observed point and for what follows."""
        members, columns = usable.shape
        if self.rule == "auto":
            parts = list(raw)
            for memory in (self.tuning.memory, self.tuning.short_memory):
                for each in raw:
                    progress(len(parts) / (3 * members), self.name)
                    parts.append(recalibrate(each, observed, memory))
            return parts, self._learned_weights(parts, observed, usable)
        if self.rule == "accuracy":
            scores = regrets(np.array([log_score(part, observed) for part in raw]), worst=700.0)
            weights = softmax(recent_past(scores, self.window))
        elif self.rule == "order":
            weights = np.column_stack((self._order_weights(raw), np.full(members, 1 / members)))
        else:
            weights = np.repeat(self._shares(members)[:, None], columns, axis=1)
        return raw, floats(np.where(usable.all(axis=0), weights, np.nan))

    def _learned_weights(
        self, parts: Sequence[Distribution], observed: Floats, usable: Bools
    ) -> Floats:
        available = np.tile(usable, (len(parts) // len(usable), 1))
        scores = regrets(np.array([log_score(part, observed) for part in parts]))
        evidence = self.tuning.learning_rate * discounted_past(scores, self.tuning.memory)
        evidence[: len(usable)] += _RAW_PREFERENCE
        learned = softmax(np.where(available, evidence, -np.inf))
        even = floats(available / available.sum(axis=0))
        return (1 - _SHARED_WEIGHT) * learned + _SHARED_WEIGHT * even

    def _shares(self, members: int) -> Floats:
        weights = floats(self.weights or [1.0] * members)
        return floats(weights / weights.sum())

    def _order_weights(self, parts: Sequence[Distribution]) -> Floats:
        optimism = np.array(
            [
                -each.mean if isinstance(each, CountDistribution) else each.quantile(0.5)
                for each in parts
            ]
        )
        # Single precision lets models at the same limit tie, whatever the rounding.
        optimism = (optimism / np.abs(optimism).min(axis=0).clip(1e-300)).astype(np.float32)
        places = optimism.argsort(axis=0, kind="stable").argsort(axis=0)
        return floats(self._shares(len(parts))[places])


@dataclass(frozen=True, eq=False)
class FittedEnsemble(FittedForecaster):
    """Column j - 1 of its arrays is what it held after j points."""

    forecaster: Ensemble
    members: tuple[PrefixFits, ...]
    part_weights: Floats
    """Indexed by form (as it is, then any recalibrations), member and column."""
    predictions: Distribution

    @property
    def weights(self) -> Floats:
        """Each member's share, in all its forms together; NaN where there is no prediction."""
        return floats(self.part_weights.sum(axis=0))

    @cached_property
    def usable(self) -> Bools:
        return np.asarray(np.isfinite(self.weights[0]))

    @cached_property
    def fits(self) -> tuple[Fit, ...]:
        return tuple(member.at(self.record.points) for member in self.members)

    @property
    def note(self) -> str:
        if self.usable[-1]:
            return ""
        if self.forecaster.rule == "auto":
            return " ".join(dict.fromkeys(fit.note for fit in self.fits))
        unfitted = next(fit for fit in self.fits if not fit.usable)
        return f"It needs {unfitted.model.name}, which has no fit. {unfitted.note}"

    @property
    def member_names(self) -> dict[str, str]:
        return {member.model.id: member.model.name for member in self.members}

    def weights_after(self, points: Ints) -> Floats:
        return self.weights[:, points - 1]

    def next_points(self) -> Distribution:
        return self.predictions

    @quiet
    def samples(
        self, questions: Questions, rng: Random, progress: Progress = no_progress
    ) -> PredictiveSamples:
        points = questions.record.points
        forms = self.part_weights[:, :, points - 1]
        weights = forms.sum(axis=0)
        sizes = np.diff(np.round(2 * DRAWS * np.cumsum(weights)), prepend=0).astype(int)
        drawn, best = [], []
        for row in np.flatnonzero(sizes):
            progress(row / sizes.size, self.forecaster.name)
            fit = self.members[row].at(points)
            future = fit.predictive(sizes[row], rng)
            if self.forecaster.rule == "auto":
                future = scattered(fit, future, forms[:, row], self.forecaster.tuning, rng)
            else:
                best.append((float(weights[row]), fit.process.given(fit.record)))
            drawn.append(future)
        average = AverageProcess(drawn[0].record, tuple(best)) if best else None
        return PredictiveSamples(tuple(drawn), average)

    def result(self, progress: Progress = no_progress) -> ModelResult:
        """Its fit to the data is that of the same rule on the members' fits to the whole range."""
        result, record = super().result(progress), self.record
        if not result.usable:
            return result
        index = np.arange(record.points)
        raw = [fit.process.point_distribution(record, index) for fit in self.fits]
        usable = np.array([[fit.usable] * (index.size + 1) for fit in self.fits])
        parts, weights = self.forecaster.weigh(raw, observed_values(record), usable, progress)
        fitted = score(mixture(parts, weights[:, :-1]), record, index)
        shares = zip(self.weights[:, -1], self.fits, strict=True)
        curve = floats(sum(share * fit.fitted_cumulative() for share, fit in shares if share > 0))
        parameters = max(fit.parameter_count for fit in self.fits if fit.usable)
        goodness = goodness_of_fit(record, curve, fitted, parameters)
        return replace(result, fitted=fitted, fitted_cumulative=curve, goodness=goodness)


def _after_the_end(member: PrefixFits) -> Distribution:
    record, process = member.record, member.process[-1:]
    if record.kind == "times":
        return process.next_gap(record.ends[-1], record.failures)
    return process.next_count(record.duration, record.failures, record.lengths[-1])
