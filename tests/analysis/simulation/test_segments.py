import numpy as np
import pytest
from scipy.optimize import brentq

import analysis
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.progress import Cancelled
from analysis.simulation.segments import combine_segments, segment_lasts, simulate_suite
from analysis.simulation.settings import Sampler, SegmentSettings, SimulationSettings
from tests.shared_data import example
from tests.simulation_helpers import changing_record, goel_okumoto, littlewood_verrall, musa_okumoto

CHANGE = littlewood_verrall(30, 0.5), goel_okumoto(1100, 0.007)
PAIR = ("littlewood-verrall-nhpp", "goel-okumoto")


def suite_of(record, sampler=None, **choices):
    segments = SegmentSettings(**choices)
    return simulate_suite(record, SimulationSettings(1, sampler or Sampler(), segments=segments))


@pytest.mark.parametrize("seed", range(5))
def test_the_segments_recover_a_change_of_model_halfway(seed):
    suite = suite_of(changing_record(*CHANGE, seed), models=PAIR)
    combination = combine_segments(suite, SegmentSettings(count=2))
    assert tuple(winner.id for winner in combination.winners) == PAIR
    assert combination.lasts.tolist() == [500, 1000]


@pytest.mark.parametrize("name", ["ntds", "singh", "guo"])
def test_the_pieces_are_never_worse_than_the_best_single_model(name):
    record = example(name)
    suite = suite_of(record, runs=30)
    squares = (suite.profiles - record.cumulative) ** 2
    for count in (1, 2, 3, 7, record.points):
        combination = combine_segments(suite, SegmentSettings(count=count))
        stretches = zip(combination.firsts, combination.lasts, strict=True)
        plain = sum(min(sum(row[a - 1 : b]) for row in squares) for a, b in stretches)
        assert combination.sse_pieces == pytest.approx(plain)
        assert combination.sse_alone == pytest.approx(squares.sum(axis=1))
        assert combination.sse_pieces <= combination.sse_alone.min()


def test_one_segment_is_the_best_single_model():
    combination = combine_segments(suite_of(example("ntds")), SegmentSettings(count=1))
    assert combination.sse_combined == combination.sse_pieces == combination.sse_alone.min()


@pytest.mark.parametrize(("kind", "runs"), [("exact", 3000), ("stepped", 100)])
def test_profiles_follow_the_rates_and_switch_at_the_boundary(kind, runs):
    record = changing_record(*CHANGE, seed=0)
    suite = suite_of(record, Sampler(kind), models=PAIR, runs=runs)
    early = littlewood_verrall(**suite.generators[0].parameters)[0]
    late = goel_okumoto(**suite.generators[1].parameters)[0]
    times, switch = record.ends, record.ends[499]
    expected = np.where(times <= switch, early(times), early(switch) + late(times) - late(switch))
    chance = 4 * np.sqrt(1000 / runs)
    assert suite.profiles == pytest.approx(np.array([early(times), late(times)]), abs=chance)
    assert combine_segments(suite, SegmentSettings()).combined == pytest.approx(
        expected, abs=chance
    )


@pytest.mark.parametrize(
    ("counts", "segments", "lasts"),
    [
        ([1] * 10, 2, [5, 10]),
        ([1] * 10, 3, [3, 7, 10]),
        ([1] * 4, 4, [1, 2, 3, 4]),
        ([10, 10, 5, 5, 5, 5], 2, [2, 6]),
        ([100, 0, 0, 1, 1], 4, [1, 2, 3, 5]),
        ([0, 0, 1, 0, 100], 4, [2, 3, 4, 5]),
    ],
)
def test_default_segments_share_the_failures(counts, segments, lasts):
    found = segment_lasts(FailureRecord.from_counts(counts), SegmentSettings(count=segments))
    assert found.tolist() == lasts


def test_a_model_that_cannot_be_fitted_is_left_out_with_its_reason():
    suite = suite_of(example("ntds"), models=("schneidewind", "duane"))
    assert [generator.id for generator in suite.generators] == ["duane"]
    assert "needs interval counts" in suite.warnings[0]


@pytest.mark.parametrize(
    "choices", [{"count": 16}, {"count": 0}, {"boundaries": (15,)}, {"boundaries": (5, 5)}]
)
def test_impossible_segments_are_refused(choices):
    with pytest.raises(InputError):
        segment_lasts(example("singh"), SegmentSettings(**choices))


def test_refitting_finds_a_change_that_one_fit_to_all_the_data_misses():
    pair, named = ("goel-okumoto", "musa-okumoto"), {False: 0, True: 0}
    for seed in range(5):
        record = changing_record(goel_okumoto(800, 0.02), musa_okumoto(300, 0.15), seed)
        suite = suite_of(record, models=pair, runs=30)
        for refit in named:
            winners = combine_segments(suite, SegmentSettings(refit=refit)).winners
            named[refit] += tuple(winner.id for winner in winners) == pair
    assert named[True] > named[False]


def test_a_refitted_segment_has_the_textbook_estimates_on_its_own_clock():
    record = changing_record(goel_okumoto(150, 0.02), goel_okumoto(600, 0.02), seed=0, half=100)
    suite = suite_of(record, models=("goel-okumoto",), runs=2000)
    combination = combine_segments(suite, SegmentSettings(refit=True))
    expected = []
    for times, before in ((record.ends[:100], 0), (record.ends[100:] - record.ends[99], 100)):
        end = times[-1]
        b = brentq(lambda b, t=times: 1 / b - t[-1] / np.expm1(b * t[-1]) - t.mean(), 1e-4, 1)
        a = 100 / -np.expm1(-b * end)
        winner = combination.winners[before > 0]
        assert winner.parameters == pytest.approx({"a": a, "b": b}, rel=1e-4)
        expected += list(before + goel_okumoto(a, b)[0](times))
    assert combination.profiles[0] == pytest.approx(expected, abs=0.3)
    assert combination.combined == pytest.approx(expected, abs=0.3)
    assert combination.sse_pieces == pytest.approx(((expected - record.cumulative) ** 2).sum(), 0.1)
    assert combination.sse_alone == pytest.approx(((suite.profiles - record.cumulative) ** 2).sum())


def test_a_model_that_cannot_be_refitted_in_a_segment_does_not_compete_there():
    suite = suite_of(example("ntds"), models=("weibull", "duane"), runs=20)
    combination = combine_segments(suite, SegmentSettings(boundaries=(3,), refit=True))
    assert np.isnan(combination.sse).tolist() == [[True, False], [False, False]]
    assert combination.winners[0].id == "duane"
    assert np.isfinite([combination.sse_pieces, combination.sse_combined]).all()
    found = analysis.segments(suite.record, suite.models, boundaries=[3], refit=True, runs=20)
    assert found.segments[0].sse == combination.sse[0, 1]
    assert found.warnings[0].startswith("Segment 1: Left out: Weibull")


@pytest.mark.parametrize(("cut", "cause"), [(2, "1 of 2.*Too few"), (5, "2 of 2.*no failures")])
def test_a_segment_that_no_model_fits_is_named(cut, cause):
    suite = suite_of(FailureRecord.from_counts([9, 7, 4, 2, 1, 0, 0, 0]), models=PAIR, runs=20)
    with pytest.raises(InputError, match=cause):
        combine_segments(suite, SegmentSettings(boundaries=(cut,), refit=True))


def test_refitting_shows_progress_and_can_be_cancelled():
    shares = []

    def cancel_halfway(share, step):
        shares.append(share)
        if share > 0.5:
            raise Cancelled

    suite = suite_of(example("ntds"), models=PAIR, runs=20)
    with pytest.raises(Cancelled):
        combine_segments(suite, SegmentSettings(count=4, refit=True), cancel_halfway)
    assert shares == sorted(shares)


def test_chance_moves_a_profile_little():
    record = example("guo")
    suite = suite_of(record, models=("goel-okumoto",))
    exact = goel_okumoto(**suite.generators[0].parameters)[0](record.ends)
    independent_runs = np.sqrt(record.failures / suite.runs)
    assert np.sqrt(np.mean((suite.profiles[0] - exact) ** 2)) < independent_runs / 5
