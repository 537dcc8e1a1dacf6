import statistics
from dataclasses import replace

import numpy as np
import pytest

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings, Weights
from analysis.progress import Cancelled
from analysis.simulation import study as study_module
from analysis.simulation.parallel import Workers
from analysis.simulation.sequence_ranking import rank_sequence
from analysis.simulation.settings import PAPER_GENERATORS, SimulationSettings, StudySettings
from analysis.simulation.study import run_study
from analysis.workflow import analyse
from tests.shared_data import example, handbook
from tests.simulation_helpers import changing_record, goel_okumoto, loopback_cluster, musa_okumoto

FIELD = changing_record(musa_okumoto(20, 0.1), musa_okumoto(20, 0.1), seed=3, half=30)
COUNTS = FailureRecord.from_counts([14, 11, 19, 6, 5, 7, 3, 6], [1, 1, 2, 1, 1, 2, 1, 3])
QUICK = StudySettings(
    ("goel-okumoto", "geometric"), ("goel-okumoto", "musa-okumoto", "geometric"), ("ml",), 3
)


def study_of(record=FIELD, seed=1, workers=Workers(1), **changes):  # noqa: B008
    settings = SimulationSettings(seed, study=replace(QUICK, **changes))
    return run_study(record, settings, workers=workers)


def all_ranks(study):
    return np.array([table.ranks for table in study.tables])


def test_from_sys1_each_generator_prefers_its_own_kind():
    study = run_study(handbook("sys1"), SimulationSettings(study=StudySettings(methods=("ml",))))
    assert tuple(table.group.id for table in study.tables) == PAPER_GENERATORS
    for table in study.tables:
        mean = dict(zip(table.models, table.summary.mean[:, 0], strict=True))
        finite = statistics.mean([mean.pop("jelinski-moranda"), mean.pop("goel-okumoto")])
        infinite = statistics.mean(mean.values())
        assert table.summary.sequences == 20
        assert (finite < infinite) == (table.group.id in ("jelinski-moranda", "goel-okumoto"))
        assert table.preference.own == pytest.approx(min(finite, infinite))
        assert table.preference.holds


def test_long_sequences_prefer_their_own_kind_clearly():
    field = changing_record(musa_okumoto(80, 0.1), musa_okumoto(80, 0.1), seed=1, half=150)
    study = study_of(field, sequences=10)
    assert [table.group.generator.finite for table in study.tables] == [True, False]
    assert all(table.preference.holds and table.preference.clear for table in study.tables)


@pytest.mark.parametrize(
    ("changes", "end"),
    [
        ({}, lambda points: points // 2 + 1),
        ({"estimation_share": 0.75}, lambda points: points * 3 // 4 + 1),
        ({"ranking": RankingSettings(20, weights=Weights(fit=0, noise=3))}, lambda points: 20),
    ],
)
def test_the_tables_summarise_what_ranking_each_sequence_gives(changes, end):
    study = study_of(generators=("musa-okumoto",), methods=("ls",), **changes)
    (table,) = study.tables
    rankings = []
    for record in map(table.group.record, range(3)):
        assert record.points == FIELD.points or record.duration == pytest.approx(FIELD.duration)
        settings = replace(study.settings.study.ranking, estimation_end=end(record.points))
        rankings.append(analyse(record, QUICK.models, FitSettings("ls")).rank(settings))
    assert ("noise" in study.measures) == ("ranking" in changes)
    for m, model in enumerate(table.models):
        rows = [ranking.row(model) for ranking in rankings]
        for k, measure in enumerate(study.measures):
            ranks = [{"overall": row.rank, **row.ranks}[measure] for row in rows]
            assert table.summary.mean[m, k] == pytest.approx(statistics.mean(ranks))
            assert table.summary.sd[m, k] == pytest.approx(statistics.stdev(ranks))


def test_the_order_is_over_all_sequences():
    study = study_of()
    pooled = study.pooled("ml")["times"]
    means = all_ranks(study)[..., 0].mean(axis=(0, 1))
    assert pooled.sequences == 6
    assert pooled.mean[pooled.order, 0] == pytest.approx(sorted(means))


def test_a_seed_gives_the_same_result_for_any_workers():
    expected = all_ranks(study_of())
    assert np.array_equal(all_ranks(study_of(workers=Workers(2))), expected)
    assert not np.array_equal(all_ranks(study_of(seed=2)), expected)


def test_a_cluster_gives_the_same_result():
    pytest.importorskip("distributed")
    with loopback_cluster(workers=2) as cluster:
        on_cluster = study_of(workers=Workers(scheduler=cluster.scheduler_address))
    assert np.array_equal(all_ranks(on_cluster), all_ranks(study_of()))


def test_a_study_that_loses_its_only_worker_gives_up_without_a_conclusion(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("analysis.simulation.cluster.ASK_EVERY_SECONDS", 0.05)
    monkeypatch.setattr("analysis.simulation.cluster.WORKER_WAIT_SECONDS", 0.3)
    settings, steps = SimulationSettings(study=replace(QUICK, sequences=500)), []
    with loopback_cluster(workers=1) as cluster:

        def lose_the_worker(share, step):
            steps.append(step)
            if share:
                cluster.scale(0)

        cause = r"lost all its workers.* 0.3 seconds. Only \d+ of the 1,000 jobs.*no conclusion"
        with pytest.raises(InputError, match=cause):
            run_study(
                FIELD, settings, None, Workers(None, cluster.scheduler_address), lose_the_worker
            )
    assert "Waiting up to 0.3 seconds" in steps[-1]


def test_a_sequence_does_not_depend_on_the_others():
    alone = study_of(generators=("geometric",), sequences=2).tables[0]
    assert np.array_equal(alone.ranks, study_of().tables[1].ranks[:2])


def test_short_sequences_are_counted_and_reported():
    (table,) = study_of(example("singh").select(1, 8), generators=("duane",), sequences=12).tables
    short = np.flatnonzero(table.points < 7)
    assert 0 < len(short) < 12
    assert table.summary.sequences == 12 - len(short)
    assert all("Too short" in table.remarks[index] for index in short)


def test_a_failed_job_is_reported_and_the_rest_are_kept(monkeypatch):
    def flaky(job, progress):
        if (job.group, job.index) == (0, 1):
            raise MemoryError("full")
        return rank_sequence(job, progress)

    expected = all_ranks(study_of())
    expected[0, 1] = 0
    monkeypatch.setattr(study_module, "rank_sequence", flaky)
    study = study_of()
    assert np.array_equal(all_ranks(study), expected)
    assert "MemoryError: full" in study.tables[0].remarks[1]
    assert study.warnings == ("1 of the 6 jobs failed. The tables hold the others.",)


def test_progress_rises_and_cancels():
    shares = []

    def cancel_halfway(share, step):
        shares.append(share)
        if share >= 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        run_study(FIELD, SimulationSettings(study=QUICK), progress=cancel_halfway)
    assert shares == sorted(shares)
    assert shares[-1] == 0.5


def test_a_study_from_counts_ranks_only_models_that_take_counts():
    study = study_of(COUNTS, models=("classic",))
    for table in study.tables:
        assert table.models == ("goel-okumoto", "musa-okumoto")
        assert table.summary.sequences == 3
    assert "interval counts: Jelinski-Moranda, Geometric and Littlewood" in study.warnings[0]
    assert not study_of(COUNTS, models=("goel-okumoto", "schneidewind")).warnings


def test_sequences_from_counts_fill_the_same_intervals_to_the_end():
    group = study_of(COUNTS, generators=("goel-okumoto",), sequences=1).tables[0].group
    records = [group.record(index) for index in range(400)]
    assert all(np.array_equal(each.lengths, COUNTS.lengths) for each in records)
    expected = np.diff(goel_okumoto(**group.generator.parameters)[0](COUNTS.ends), prepend=0)
    means = np.mean([each.counts for each in records], axis=0)
    assert (np.abs(means - expected) < 4 * np.sqrt(expected / 400)).all()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"models": ("duane", "schick-wolverton")}, "at least two models"),
        ({"record": COUNTS, "models": ("geometric", "schneidewind")}, "that take counts"),
        ({"generators": ()}, "at least one model"),
        ({"methods": ()}, "at least one method"),
        ({"generators": ("goel",)}, "no model 'goel'"),
        ({"record": FailureRecord.from_gaps([1.0])}, "Too few points"),
        ({"sequences": 0}, "from 1 to"),
    ],
)
def test_impossible_studies_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        study_of(**changes)


def test_a_study_whose_jobs_all_fail_is_an_error(monkeypatch):
    pytest.importorskip("distributed")
    # Called with a job's two arguments, it fails on the worker.
    monkeypatch.setattr(study_module, "rank_sequence", divmod)
    with (
        loopback_cluster(workers=1) as cluster,
        pytest.raises(InputError, match=r"Every job.*TypeError.*the scheduler and every worker"),
    ):
        study_of(workers=Workers(scheduler=cluster.scheduler_address))
