"""What a validation study found: the ranks on every sequence, and their summaries."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Bools, Floats, Ints, floats, quiet
from analysis.data.record import FailureRecord
from analysis.estimation.settings import Method
from analysis.models.catalog import find_model
from analysis.simulation.sequence_ranking import Ranks, study_measures
from analysis.simulation.sequences import Sequences, SimulatedSequences
from analysis.simulation.settings import SimulationSettings

_CLEAR_STANDARD_ERRORS = 2.0
_FEWEST_TO_BE_CLEAR = 10
"""A few sequences can agree by chance, and then show no scatter at all."""


@dataclass(frozen=True, eq=False)
class RankSummary:
    """A row for each model and a column for each measure, over the sequences that ranked it."""

    models: tuple[str, ...]
    sequences: int
    ranked: Ints
    mean: Floats
    sd: Floats

    @classmethod
    @quiet
    def of(cls, models: tuple[str, ...], parts: Sequence[Ranks]) -> "RankSummary":
        ranks = np.concatenate(parts)
        ranked = np.count_nonzero(ranks[:, :, 0], axis=0)
        counts = ranked[:, None]
        total = ranks.sum(axis=0, dtype=np.float64)
        squares = np.einsum("smk,smk->mk", ranks, ranks, dtype=np.float64)
        variance = (squares - total**2 / counts) / (counts - 1)
        sequences = int(ranks[:, :, 0].any(axis=1).sum())
        return cls(models, sequences, ranked, total / counts, np.sqrt(variance))

    @property
    def order(self) -> Ints:
        """The models' positions, from the best mean overall rank to the worst."""
        return np.argsort(self.mean[:, 0], kind="stable")


@dataclass(frozen=True)
class KindPreference:
    """The mean overall ranks of the models of a generator's own kind, and of the other kind."""

    own: float
    other: float
    standard_error: float
    """Of their difference."""
    sequences: int

    @property
    def holds(self) -> bool:
        return self.own < self.other

    @property
    def clear(self) -> bool:
        """Whether the difference, in either direction, is more than chance would give."""
        wide = abs(self.own - self.other) > _CLEAR_STANDARD_ERRORS * self.standard_error
        return wide and self.sequences >= _FEWEST_TO_BE_CLEAR


@dataclass(frozen=True, eq=False)
class StudyTable:
    """The ranks on one group of sequences, by one method."""

    group: Sequences
    method: Method
    models: tuple[str, ...]
    points: Ints
    """The length of each sequence."""
    ranks: Ranks
    """By sequence, model and measure."""
    remarks: Mapping[int, str]
    """By sequence: why it has no ranking, or which models its ranking lacks."""

    @cached_property
    def summary(self) -> RankSummary:
        return RankSummary.of(self.models, [self.ranks])

    @property
    def has_ranking(self) -> Bools:
        return np.asarray(self.ranks[:, :, 0].any(axis=1))

    @cached_property
    def preference(self) -> KindPreference | None:
        """None for real data, or unless models of both kinds were ranked."""
        if not isinstance(self.group, SimulatedSequences):
            return None
        finite = self.group.generator.finite
        same = np.array([find_model(model).finite == finite for model in self.models])
        own, other = (_mean_of_ranked(self.ranks[:, kept, 0]) for kept in (same, ~same))
        both = np.isfinite(own + other)
        if not both.any():
            return None
        own, other, count = own[both], other[both], both.sum()
        error = np.std(own - other, ddof=1) / math.sqrt(count) if count > 1 else math.nan
        return KindPreference(float(own.mean()), float(other.mean()), float(error), int(count))


@dataclass(frozen=True, eq=False)
class Study:
    settings: SimulationSettings
    tables: tuple[StudyTable, ...]
    field_data: FailureRecord | None
    """What the generators were fitted to; None for a study of real data sets."""
    warnings: tuple[str, ...]
    failed_jobs: int
    unread: Mapping[str, str]
    """The files or sheets that gave no data set, each with the reason."""

    @property
    def measures(self) -> tuple[str, ...]:
        return study_measures(self.settings.study.ranking)

    @property
    def methods(self) -> tuple[Method, ...]:
        return tuple(dict.fromkeys(table.method for table in self.tables))

    @property
    def suits_field_data(self) -> bool:
        """False where counts led to sequences of times, as the models could not take counts."""
        return self.field_data is None or self.field_data.kind == self.tables[0].group.kind

    def tables_by(self, method: Method) -> tuple[StudyTable, ...]:
        return tuple(table for table in self.tables if table.method == method)

    def pooled(self, method: Method) -> dict[str, RankSummary]:
        """Across all sequences, for each kind of data."""
        tables = self.tables_by(method)
        models = {table.group.kind: table.models for table in tables}
        return {
            kind: RankSummary.of(ids, [each.ranks for each in tables if each.group.kind == kind])
            for kind, ids in models.items()
        }


@quiet
def _mean_of_ranked(ranks: Ranks) -> Floats:
    return floats(ranks.sum(axis=1) / np.count_nonzero(ranks, axis=1))
