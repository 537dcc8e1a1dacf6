import numpy as np
import pytest
from scipy import stats

from analysis.presentation.blocks import HeatMap, Table
from analysis.presentation.simulation.paths import paths_plot, with_chosen_path
from analysis.presentation.simulation.segments import (
    dragged_boundaries,
    segments_conclusion,
    segments_plot,
)
from analysis.presentation.simulation.study import study_section
from analysis.presentation.simulation.study_words import study_conclusion
from analysis.simulation.generators import typed_generator
from analysis.simulation.paths import Stop, simulate_paths
from analysis.simulation.segments import combine_segments, simulate_suite
from analysis.simulation.sequences import SimulatedSequences
from analysis.simulation.settings import Sampler, SegmentSettings, SimulationSettings
from analysis.simulation.study_results import Study, StudyTable
from tests.shared_data import example

FINITE = typed_generator("goel-okumoto", {"a": 100, "b": 0.01})
FINITE_WINS, INFINITE_WINS, UNRANKED = (1, 2), (2, 1), (0, 0)


def study_with(*overall):
    """Goel-Okumoto against Duane, on finite data."""
    ranks = np.repeat(np.array(overall, dtype=np.uint8)[:, :, None], 5, axis=2)
    remarks = {index: "Too short." for index, row in enumerate(overall) if row == UNRANKED}
    group = SimulatedSequences(FINITE, Stop(50, 90.0), None, 1, len(overall), example("ntds"))
    table = StudyTable(group, "ml", ("goel-okumoto", "duane"), np.ones(len(ranks)), ranks, remarks)
    return Study(SimulationSettings(), (table,), example("ntds"), (), 0, {})


@pytest.mark.parametrize(
    ("overall", "words", "by_chance"),
    [
        ([FINITE_WINS] * 9 + [INFINITE_WINS], "prefer finite models (mean rank 1.10, ag", False),
        ([FINITE_WINS] * 12 + [INFINITE_WINS] * 8, "data prefer finite models", True),
        ([INFINITE_WINS] * 10, "do not prefer finite models", False),
        ([FINITE_WINS] * 2, "data prefer finite models", True),
        ([FINITE_WINS], "Goel-Okumoto has the best mean rank (1.00) over 1 sequence.", True),
        ([FINITE_WINS, INFINITE_WINS], "Goel-Okumoto and Duane share", True),
        ([UNRANKED], "No sequence could be ranked.", False),
    ],
)
def test_the_conclusion_follows_the_ranks(overall, words, by_chance):
    text = study_conclusion(study_with(*overall), "ml")[0].text
    assert words in text
    assert ("could be chance" in text) == by_chance


def test_the_section_has_the_papers_tables_and_what_was_left_out():
    blocks = study_section(study_with(INFINITE_WINS, UNRANKED, INFINITE_WINS, FINITE_WINS)).blocks
    tables = {block.title.split(",")[0]: block for block in blocks if isinstance(block, Table)}
    (heat_map,) = (block for block in blocks if isinstance(block, HeatMap))
    columns = tables["Ranks on data from Goel-Okumoto"].columns
    assert [column.heading for column in columns[1::2]] == [
        "Overall",
        "PL",
        "Bias",
        "Trend in bias",
        "KS",
    ]
    assert columns[1].values == pytest.approx([5 / 3, 4 / 3])
    assert columns[2].values == pytest.approx([3**-0.5] * 2)
    assert heat_map.values[0] == pytest.approx([5 / 3, 4 / 3])
    assert tables["Order across all sequences"].row_keys == ("duane", "goel-okumoto")
    assert tables["Not ranked"].columns[0].values == ["Goel-Okumoto sequence 2"]
    assert blocks[1].text == "1 of 4 sequences could not be ranked."


def test_the_mean_and_band_are_those_of_a_poisson_count():
    paths = simulate_paths(FINITE, Stop(until=200), 3000, 1, Sampler())
    plot = with_chosen_path(paths_plot(paths, example("ntds")), paths, 7)
    series, (band,) = {each.label: each for each in plot.series}, plot.bands
    expected = 100 * (1 - np.exp(-0.01 * band.x[1:]))
    assert series["Mean"].y[1:] == pytest.approx(expected, abs=0.6)
    assert band.low[1:] == pytest.approx(stats.poisson.ppf(0.05, expected), abs=1.01)
    assert band.high[1:] == pytest.approx(stats.poisson.ppf(0.95, expected), abs=1.01)
    assert series["Path 8"].y[-1] == len(paths.times[7])
    assert series["Observed"].y[-1] == 34


def test_a_dragged_boundary_lands_on_the_nearest_free_point():
    record, settings = example("singh"), SegmentSettings(boundaries=(4, 9))
    combination = combine_segments(simulate_suite(record, SimulationSettings()), settings)
    left, right = segments_plot(combination).markers
    assert (left.value, right.value) == (record.ends[3], record.ends[8])
    assert dragged_boundaries(combination, left.handle, record.ends[11] + 0.1) == (9, 12)
    assert dragged_boundaries(combination, right.handle, 1e9) == (4, 14)
    assert dragged_boundaries(combination, right.handle, record.ends[3]) in ((3, 4), (4, 5))


def test_a_tie_in_a_refitted_segment_is_pointed_out():
    segments = SegmentSettings(("goel-okumoto", "musa-okumoto"), boundaries=(38, 64), refit=True)
    suite = simulate_suite(example("guo"), SimulationSettings(segments=segments))
    words = [each.text for each in segments_conclusion(combine_segments(suite, segments))]
    assert "Segments 1 and 2: another model is about as close as the winner." in words
