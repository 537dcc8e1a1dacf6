"""How the models rank over many sequences, simulated or real."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings, Method
from analysis.evaluation.settings import RankingSettings
from analysis.io.collection import read_collection
from analysis.presentation.simulation.study_words import study_conclusions
from analysis.scripting.arguments import as_names, require_record
from analysis.scripting.tables import ShownAsTable
from analysis.simulation.parallel import Workers
from analysis.simulation.settings import PAPER_GENERATORS, SimulationSettings, StudySettings
from analysis.simulation.study import run_real_study, run_study
from analysis.simulation.study_results import Study

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StudyResult(ShownAsTable):
    """What a validation study found.

    Attributes:
        ranks: A DataFrame indexed by `generator`, `method` and model `id`. `ranked` counts the
            sequences on which the model had a rank. `overall` is its mean rank there and
            `overall_sd` the standard deviation; the ranks on each measure follow in like pairs.
        conclusion: The finding, in words.
        warnings: Jobs that failed, and generators or data sets that were left out.

    Example:
        >>> found = failcast.study(record, generators=["geometric"], methods=["ml"], sequences=3)
        >>> int(found.ranks.loc[("geometric", "ml", "musa-okumoto"), "ranked"])
        3
    """

    ranks: DataFrame
    conclusion: str
    warnings: tuple[str, ...]

    shown = ("ranked", "overall", "overall_sd")

    def to_frame(self) -> DataFrame:
        return self.ranks.copy()


def study(
    data: FailureRecord | str | Path,
    models: Iterable[str] = ("classic",),
    *,
    generators: Iterable[str] = PAPER_GENERATORS,
    methods: Iterable[Method] = ("ml", "ls"),
    sequences: int = 20,
    estimation_share: float = 0.5,
    fitting: FitSettings | None = None,
    settings: RankingSettings | None = None,
    seed: int = 1,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> StudyResult:
    """Rank models on many sequences, to see how far one ranking can be trusted.

    Args:
        data: A record, to which the generators are fitted. Or the path of a folder or workbook,
            whose data sets are then the sequences.
        models: Those to rank: ids, or the groups "classic" and "all".
        generators: The models that simulate.
        methods: The methods of estimation, each ranked apart.
        sequences: How many each generator simulates.
        estimation_share: The share of each sequence that comes before predictions are scored.
        fitting: The models' options.
        settings: How the models are ranked.
        seed: The same seed gives the same result, on any number of processes.
        jobs: How many processes, or None for one on each core. With several, the script must
            keep its work under `if __name__ == "__main__":`.
        scheduler: The address of a Dask scheduler to run on instead.

    Example:
        >>> found = failcast.study(record, generators=["geometric"], methods=["ml"], sequences=3)
        >>> float(found.ranks["overall"].between(1, 5).mean())
        1.0
    """
    wanted = StudySettings(
        generators=as_names(generators),
        models=as_names(models),
        methods=as_names(methods),
        sequences=sequences,
        estimation_share=estimation_share,
        ranking=settings or RankingSettings(),
    )
    simulation, workers = SimulationSettings(seed=seed, study=wanted), Workers(jobs, scheduler)
    if isinstance(data, str | Path):
        found = run_real_study(read_collection(data), simulation, fitting, workers)
    else:
        require_record(data)
        found = run_study(data, simulation, fitting, workers)
    return StudyResult(
        ranks=_ranks(found),
        conclusion=" ".join(each.text for each in study_conclusions(found)),
        warnings=(*found.warnings, *(f"{name}: {why}" for name, why in found.unread.items())),
    )


def _ranks(found: Study) -> DataFrame:
    from pandas import DataFrame

    rows = []
    for table in found.tables:
        summary = table.summary
        for place, id in enumerate(table.models):
            row = {"generator": table.group.id, "method": table.method, "id": id}
            row["ranked"] = summary.ranked[place]
            for column, measure in enumerate(found.measures):
                row[measure] = summary.mean[place, column]
                row[f"{measure}_sd"] = summary.sd[place, column]
            rows.append(row)
    return DataFrame(rows).set_index(["generator", "method", "id"])
