"""The input of every view: the ranking at the current end point, and the models to plot."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.record import FailureRecord
from analysis.evaluation.equivalence import equivalent_models
from analysis.evaluation.ranking import Ranking, Row, rank_models
from analysis.evaluation.result import ModelResult
from analysis.evaluation.settings import end_limits
from analysis.progress import Progress
from analysis.project.project import Project
from analysis.workflow import assess_models, resolve_models

BEST_SHOWN = 3
END_TIME = "end_time"
END_POINT = "end_point"
"""The handles of the estimation end point's line, on an axis of time and of point numbers."""


@dataclass(frozen=True, eq=False)
class ViewContext:
    project: Project
    ranking: Ranking
    added: tuple[str, ...] = ()
    chosen: str | None = None

    @property
    def record(self) -> FailureRecord:
        return self.ranking.record

    @property
    def significance(self) -> float:
        return self.ranking.settings.significance

    @property
    def end_point(self) -> int:
        """The estimation end point, numbered as in the data table."""
        return self.ranking.first - 1 + self.ranking.end

    @cached_property
    def point_numbers(self) -> Floats:
        """As in the data table."""
        return floats(self.ranking.first + np.arange(self.record.points))

    @cached_property
    def equivalents(self) -> dict[str, str]:
        return equivalent_models(self.ranking)

    @cached_property
    def shown(self) -> tuple[str, ...]:
        """The best three distinct models, with those that the user added or selected."""
        usable = [row.result.id for row in self.ranking.rows if row.result.usable]
        distinct = [model_id for model_id in usable if model_id not in self.equivalents]
        wanted = {*distinct[:BEST_SHOWN], *self.added, self.chosen}
        return tuple(model_id for model_id in usable if model_id in wanted)

    @cached_property
    def shown_rows(self) -> tuple[Row, ...]:
        return tuple(row for row in self.ranking.rows if row.result.id in self.shown)

    @property
    def shown_results(self) -> list[ModelResult]:
        return [row.result for row in self.shown_rows]

    @cached_property
    def selected(self) -> ModelResult | None:
        """The model that the user selected, or else the best."""
        row = self.ranking.row(self.chosen) or next(iter(self.ranking.rows), None)
        return row.result if row else None

    @cached_property
    def reference(self) -> ModelResult | None:
        """The model that likelihood ratios are taken against: the user's choice, or the best."""
        row = self.ranking.row(self.ranking.settings.reference)
        if row is None or row.rank is None:
            row = next(iter(self.ranking.ranked), None)
        return row.result if row else None

    def end_from_marker(self, handle: str, value: float) -> int:
        """The estimation end point nearest to where its line was dragged."""
        places = self.record.ends if handle == END_TIME else self.point_numbers
        low, high = end_limits(self.record.points, self.ranking.first)
        return max(min(self.ranking.first + int(np.abs(places - value).argmin()), high), low)


def chosen_results(
    project: Project, known: Iterable[ModelResult], progress: Progress, earliest: int = 1
) -> list[ModelResult]:
    """Fits the project's models, in their order. The arguments are as for `assess_models`."""
    record, own = project.selected, project.forecast.combinations
    ids = () if project.models == () else resolve_models(project.models, record.kind, own)
    results = assess_models(record, ids, project.fitting, own, known, progress, earliest)
    return sorted(results, key=lambda result: ids.index(result.id))


def context_of(
    project: Project,
    results: Sequence[ModelResult] = (),
    added: Iterable[str] = (),
    selected: str | None = None,
) -> ViewContext:
    """`results` are of the project's selected data, and need not all have arrived."""
    ranking = rank_models(project.selected, results, project.ranking, project.first or 1)
    return ViewContext(project, ranking, tuple(added), selected)
