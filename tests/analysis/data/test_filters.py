import math
from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.filters import (
    ChangeUnit,
    KeepSeverities,
    Round,
    Smooth,
    Transform,
    apply_filters,
)
from analysis.data.record import FailureRecord
from analysis.data.severity import severity_totals
from analysis.errors import InputError

TIMES = FailureRecord(
    "times",
    [2, 4, 10, 8],
    [1] * 4,
    tail=3,
    unit="hours",
    start=datetime(2025, 1, 1),
    columns={"severity": (2.0, 1.0, 1.0, None), "id": ("a", "b", "c", "d")},
)
COUNTS = replace(
    FailureRecord.from_counts([4, 0, 9], [1, 2, 3]),
    columns={"severity 1": (1.0, 0.0, 2.0), "severity 2": (3.0, None, 7.0)},
)


@pytest.mark.parametrize(
    ("formula", "plain"),
    [
        ("a*x+b", lambda x: 0.5 * x + 3),
        ("(a*x)^b", lambda x: (0.5 * x) ** 3),
        ("ln(a*x+b)", lambda x: math.log(0.5 * x + 3)),
        ("exp(a*x+b)", lambda x: math.exp(0.5 * x + 3)),
    ],
)
def test_formulas_change_gaps_and_tail_or_counts_or_lengths(formula, plain):
    times = Transform(formula, 0.5, 3).apply(TIMES)
    assert [*times.lengths, times.tail] == pytest.approx([plain(x) for x in (2, 4, 10, 8, 3)])
    assert (times.unit, times.unit_seconds) == (None, None)
    assert [times.date_at(end).hour for end in times.ends] == [2, 6, 16, 0]
    assert times.date_at(times.duration + 1) is None
    counts = Transform(formula, 0.5, 3).apply(COUNTS)
    assert counts.counts == pytest.approx([plain(x) for x in (4, 0, 9)])
    assert counts.lengths.tolist() == [1, 2, 3]
    lengths = Transform(formula, 0.5, 3, on_lengths=True).apply(COUNTS)
    assert lengths.lengths == pytest.approx([plain(x) for x in (1, 2, 3)])
    assert lengths.counts.tolist() == [4, 0, 9]


def test_a_formula_makes_up_no_tail():
    assert Transform("exp(a*x+b)").apply(replace(TIMES, tail=0)).tail == 0


def test_a_change_of_clock_unit_keeps_the_dates():
    minutes = ChangeUnit("minutes").apply(TIMES)
    assert [*minutes.lengths, minutes.tail] == pytest.approx([120, 240, 600, 480, 180])
    assert minutes.date_at(minutes.duration) == datetime(2025, 1, 2, 3)


def test_a_unit_of_any_length_keeps_the_dates():
    days = ChangeUnit("days", factor=8).apply(TIMES)
    assert (days.duration, days.unit, days.end) == (27 / 8, "days", datetime(2025, 1, 2, 3))
    assert days.date_at(27 / 8 + 1) == datetime(2025, 1, 2, 11)


def test_hann_smoothing_repeats_the_ends():
    assert Smooth().apply(TIMES).lengths.tolist() == [2.5, 5, 8, 8.5]
    assert Smooth().apply(COUNTS).counts.tolist() == [3, 3.25, 6.75]


def test_filters_apply_in_order_and_halves_round_up():
    assert apply_filters(TIMES, [Smooth(), Round()]).lengths.tolist() == [3, 5, 8, 9]
    assert apply_filters(TIMES, [Round(), Smooth()]).lengths.tolist() == [2.5, 5, 8, 8.5]


def test_a_dropped_failure_gives_its_gap_to_the_next_or_to_the_tail():
    assert severity_totals(TIMES) == {"1": 2, "2": 1, "(none)": 1}
    kept = KeepSeverities(("1",)).apply(TIMES)
    assert (kept.lengths.tolist(), kept.tail, kept.columns["id"]) == ([6, 10], 11, ("b", "c"))
    kept = KeepSeverities(("2", "(none)")).apply(TIMES)
    assert (kept.lengths.tolist(), kept.tail) == ([2, 22], 3)


def test_a_severity_subset_of_counts_keeps_every_interval():
    assert KeepSeverities(("2",)).apply(COUNTS).counts.tolist() == [3, 0, 7]
    labelled = replace(COUNTS, columns={"severity": ("major", "major", "minor")})
    assert KeepSeverities(("major",)).apply(labelled).counts.tolist() == [4, 0, 0]


@pytest.mark.parametrize(
    ("record", "chain", "words"),
    [
        (TIMES, [Round(), Transform(b=-3)], r"Filter 2 \(a\*x\+b with a = 1, b = -3\): Point 1"),
        (TIMES, [Transform("exp(a*x+b)", 100)], "Point 3"),
        (TIMES, [Transform(a=-1, b=100)], "does not rise"),
        (COUNTS, [Transform("ln(a*x+b)")], "Point 2"),
        (COUNTS, [ChangeUnit("hours")], "how many"),
        (TIMES, [KeepSeverities(("9",))], "No failure would be left"),
        (COUNTS, [Smooth(), KeepSeverities(("1",))], "put this filter before"),
        (replace(TIMES, columns={}), [KeepSeverities(("1",))], "no severity"),
    ],
)
def test_a_filter_that_cannot_apply_says_where_and_why(record, chain, words):
    with pytest.raises(InputError, match=words):
        apply_filters(record, chain)
