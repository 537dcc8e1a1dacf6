"""The validation study of Gokhale, Lyu and Trivedi, on simulated sequences or on real ones."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, get_args

import numpy as np

from analysis.data.record import MAX_POINTS, FailureRecord, Kind
from analysis.errors import InputError, prefixed
from analysis.estimation.settings import FitSettings
from analysis.models.catalog import expand_models, find_model
from analysis.progress import Progress, no_progress
from analysis.simulation.cluster import WorkersLostError
from analysis.simulation.generators import fitted_generators
from analysis.simulation.parallel import IN_THIS_PROCESS, JobFailure, Workers, run_jobs
from analysis.simulation.paths import Stop
from analysis.simulation.samplers import choose_step, coarse_step_warning
from analysis.simulation.sequence_ranking import (
    SequenceJob,
    SequenceRanking,
    rank_sequence,
    study_measures,
)
from analysis.simulation.sequences import RealSequences, Sequences, SimulatedSequences
from analysis.simulation.settings import SimulationSettings
from analysis.simulation.study_results import Study, StudyTable
from analysis.wording import listed

if TYPE_CHECKING:
    from analysis.io.collection import Entry

_KIND_NAMES = {"times": "times between failures", "counts": "interval counts"}


def run_study(
    record: FailureRecord,
    settings: SimulationSettings | None = None,
    fitting: FitSettings | None = None,
    workers: Workers = IN_THIS_PROCESS,
    progress: Progress = no_progress,
) -> Study:
    """Fit the generators to `record` by maximum likelihood, and rank models on their sequences.

    Sequences are of the record's kind, so that only models which can take it are ranked. If that
    leaves nothing to compare they are times, and the study is no guide to the record's model.
    `fitting` gives the models' options; the study's own settings give the methods.
    """
    settings, fitting = settings or SimulationSettings(), fitting or FitSettings()
    if record.failures > MAX_POINTS:
        raise InputError(
            f"Each sequence would have {record.failures:,.0f} failures, and the limit is "
            f"{MAX_POINTS:,}. Use part of the data."
        )
    kind = _kind_to_simulate(record, settings)
    generators, left_out = fitted_generators(
        settings.study.generators,
        record,
        replace(fitting, method="ml"),
        lambda share, step: progress(0.0, step),
    )
    # Stopping counts at a number of failures would leave their last intervals falsely empty.
    stop = Stop(max(round(record.failures), 1) if kind == "times" else None, record.duration)
    size = settings.study.sequences
    groups = []
    for generator in generators:
        step = choose_step(settings.sampler, generator.process, stop.limit, stop.time, size)
        groups.append(SimulatedSequences(generator, stop, step, settings.seed, size, record, kind))
    study = _rank_groups(groups, settings, fitting, workers, progress)
    warnings = _unsuited_warning(record, kind, settings) + left_out + study.warnings
    return replace(study, field_data=record, warnings=warnings)


def run_real_study(
    entries: Sequence["Entry"],
    settings: SimulationSettings | None = None,
    fitting: FitSettings | None = None,
    workers: Workers = IN_THIS_PROCESS,
    progress: Progress = no_progress,
) -> Study:
    """The same tables over the data sets of a folder or a workbook."""
    settings = settings or SimulationSettings()
    missing = {entry.name: entry.problem for entry in entries if entry.reading is None}
    readings = {entry.name: entry.reading for entry in entries if entry.reading}
    records = [replace(reading.record, name=name) for name, reading in readings.items()]
    groups = []
    for kind in get_args(Kind):
        of_kind = tuple(record for record in records if record.kind == kind)
        if len(_models_for(kind, settings)) < 2:
            reason = f"Fewer than two of the chosen models take {kind} data."
            missing.update((record.name, reason) for record in of_kind)
        elif of_kind:
            sources = tuple(readings[record.name].source for record in of_kind)
            groups.append(RealSequences(kind, of_kind, sources))
    if not groups:
        example = "".join(f" {name}: {reason}" for name, reason in list(missing.items())[:1])
        raise InputError(f"There is no data set on which to rank the models.{example}")
    study = _rank_groups(groups, settings, fitting or FitSettings(), workers, progress)
    doubts = tuple(
        prefixed(f"{name}: ", text) for name, each in readings.items() for text in each.warnings
    )
    return replace(study, unread=missing, warnings=study.warnings + doubts)


def _models_for(kind: Kind, settings: SimulationSettings) -> tuple[str, ...]:
    ids = expand_models(settings.study.models, kind)
    return tuple(model for model in ids if kind in find_model(model).kinds)


def _kind_to_simulate(record: FailureRecord, settings: SimulationSettings) -> Kind:
    for kind in (record.kind, "times"):
        if len(_models_for(kind, settings)) >= 2:
            return kind
    raise InputError(
        f"A study compares models on simulated {_KIND_NAMES[record.kind]}, like these data. "
        f"Choose at least two models that take {record.kind}, or convert the data."
    )


def _unsuited_warning(
    record: FailureRecord, kind: Kind, settings: SimulationSettings
) -> tuple[str, ...]:
    if kind != record.kind:
        return (
            "Fewer than two of the chosen models take counts, so they were ranked on simulated "
            "times between failures. To choose a model for these data, study two or more that "
            "take counts.",
        )
    chosen = map(find_model, expand_models(settings.study.models, kind))
    names = listed(model.name for model in chosen if kind not in model.kinds)
    if not names:
        return ()
    return (
        f"Not ranked, as these data are {_KIND_NAMES[kind]}: {names}. "
        f"Choose more models that take {kind} to widen the study.",
    )


def _rank_groups(
    groups: Sequence[Sequences],
    settings: SimulationSettings,
    fitting: FitSettings,
    workers: Workers,
    progress: Progress,
) -> Study:
    wanted = replace(settings.study, methods=tuple(dict.fromkeys(settings.study.methods)))
    measures = len(study_measures(wanted.ranking))
    models = [_models_for(group.kind, settings) for group in groups]
    points = [np.zeros(group.size, dtype=np.int64) for group in groups]
    ranks = [
        np.zeros((len(wanted.methods), group.size, len(ids), measures), dtype=np.uint8)
        for group, ids in zip(groups, models, strict=True)
    ]
    remarks: list[list[dict[int, str]]] = [[{} for _ in wanted.methods] for _ in groups]
    total = sum(group.size for group in groups)
    done, failed, highest_chance = 0, 0, 0.0

    def heartbeat(waiting: str = "") -> None:
        progress(done / total, waiting or f"Ranked {done:,} of {total:,} sequences")

    def jobs() -> Iterator[SequenceJob]:
        nonlocal highest_chance
        for position, group in enumerate(groups):
            for index in range(group.size):
                record, chance = group.drawn(index, lambda share, step: heartbeat())
                highest_chance = max(highest_chance, chance)
                points[position][index] = record.points
                yield SequenceJob(position, index, record, models[position], wanted, fitting)

    def outcomes() -> Iterator[tuple[SequenceJob, Sequence[SequenceRanking] | JobFailure]]:
        try:
            yield from run_jobs(rank_sequence, jobs(), workers, heartbeat)
        except WorkersLostError as error:
            # Jobs run one generator after another, so those that finished are a biased sample.
            raise InputError(
                f"{error} Only {done:,} of the {total:,} jobs finished, so the study draws no "
                "conclusion. Run it again."
            ) from None

    for job, outcome in outcomes():
        done += 1
        if isinstance(outcome, JobFailure):
            failed += 1
            if failed == total:
                raise _all_failed(outcome, workers)
            outcome = (SequenceRanking(None, outcome.reason),) * len(wanted.methods)
        for method, ranking in enumerate(outcome):
            if ranking.ranks is not None:
                ranks[job.group][method, job.index] = ranking.ranks
            if ranking.remark:
                remarks[job.group][method][job.index] = ranking.remark

    tables = tuple(
        StudyTable(
            group, method, models[g], points[g], ranks[g][m], dict(sorted(remarks[g][m].items()))
        )
        for m, method in enumerate(wanted.methods)
        for g, group in enumerate(groups)
    )
    warnings = coarse_step_warning(highest_chance)
    if failed:
        warnings += (f"{failed:,} of the {total:,} jobs failed. The tables hold the others.",)
    return Study(settings, tables, None, warnings, failed, {})


def _all_failed(last: JobFailure, workers: Workers) -> InputError:
    advice = " Check that the scheduler and every worker have this version of Failcast."
    return InputError(
        f"Every job of the study failed. The last: {last.reason}{advice * bool(workers.scheduler)}"
    )
