"""From a record and a choice of models to results that can be ranked at any end point."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from analysis.data.record import FailureRecord, Kind
from analysis.errors import InputError
from analysis.estimation.settings import FitSettings
from analysis.evaluation.fit_store import FitStore
from analysis.evaluation.ranking import Ranking, rank_models
from analysis.evaluation.result import ModelResult
from analysis.evaluation.settings import FEWEST_POINTS, RankingSettings
from analysis.forecasting.catalog import expand_names, find_forecasters
from analysis.forecasting.forecaster import fit_forecasters
from analysis.forecasting.settings import Combination
from analysis.progress import Progress, held_at, never_falling, no_progress


@dataclass(frozen=True, eq=False)
class Analysis:
    record: FailureRecord
    first: int
    """The data table's number for the record's first point."""
    results: tuple[ModelResult, ...]

    def rank(self, settings: RankingSettings | None = None) -> Ranking:
        return rank_models(self.record, self.results, settings, self.first)


def analyse(
    record: FailureRecord,
    models: Iterable[str] | None = None,
    fitting: FitSettings | None = None,
    combinations: tuple[Combination, ...] = (),
    first: int = 1,
    progress: Progress = no_progress,
) -> Analysis:
    """Fit models, named by id or group, at every point. By default, all that suit the data."""
    ids = resolve_models(models, record.kind, combinations)
    results = assess_models(record, ids, fitting or FitSettings(), combinations, progress=progress)
    return Analysis(record, first, tuple(results))


def resolve_models(
    names: Iterable[str] | None, kind: Kind, combinations: tuple[Combination, ...] = ()
) -> tuple[str, ...]:
    return expand_names(["all"] if names is None else names, kind, combinations)


def assess_models(
    record: FailureRecord,
    model_ids: Sequence[str],
    fitting: FitSettings,
    combinations: tuple[Combination, ...] = (),
    known: Iterable[ModelResult] = (),
    progress: Progress = no_progress,
    earliest: int = 1,
    in_order: bool = True,
) -> Iterator[ModelResult]:
    """Each model's result as soon as it is ready, combinations last.

    Earlier results in `known` are not refitted if they still hold. A caller that will ask for
    no end point before `earliest` can save time by saying so. Unless `in_order`, a quick model
    may overtake a slow one.
    """
    require_enough_data(record)
    forecasters = find_forecasters(model_ids, record.kind, combinations)
    fits, progress = FitStore(record, fitting, known), never_falling(progress)
    fitted = fit_forecasters(forecasters, fits, earliest, progress, in_order)
    for done, each in enumerate(fitted, 1):
        yield each.result(held_at(progress, done / len(forecasters)))


def require_enough_data(record: FailureRecord) -> None:
    if record.points < FEWEST_POINTS:
        raise InputError(
            f"Too few points: the analysis needs at least {FEWEST_POINTS} and has "
            f"{record.points}. Add data, or widen the range."
        )
