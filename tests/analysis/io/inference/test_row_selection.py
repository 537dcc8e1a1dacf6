"""Which rows are data, and in what order."""

from datetime import date

import pytest

from tests.analysis.io.inference.test_traps import COUNTS, GAPS, read

DATES = [date(2025, 3, day) for day in (3, 4, 4, 10, 11)]


@pytest.mark.parametrize(
    ("heading", "clock", "order"),
    [
        ("Date", DATES, [4, 3, 2, 1, 0]),
        ("Date", DATES, [3, 0, 4, 1, 2]),
        ("Failure", [1, 2, 3, 4, 5], [4, 3, 2, 1, 0]),
        ("Cumulative time", [3, 33, 44, 172, 187], [4, 3, 2, 1, 0]),
    ],
)
def test_gaps_are_put_in_the_order_of_the_column_beside_them(heading, clock, order):
    reading = read(f"{heading},TBF", [clock[i] for i in order], [GAPS[i] for i in order])
    assert reading.record.lengths.tolist() == GAPS
    assert reading.warnings == (f'The rows were put in the order of "{heading}", earliest first.',)


def test_intervals_listed_newest_first():
    record = read("Week,Interval length,Failures", "54321", GAPS[::-1], COUNTS[::-1]).record
    assert (record.lengths.tolist(), record.counts.tolist()) == (GAPS, COUNTS)


def test_dates_of_repair_do_not_order_the_rows():
    assert read("Fixed,TBF", DATES[::-1], GAPS).record.lengths.tolist() == GAPS


@pytest.mark.parametrize("foot", [["MTBF"], ["Count", "Std dev", "Max"], ["Gesamtergebnis"]])
@pytest.mark.parametrize("label", ["{}", "F{}"])
def test_statistics_under_the_data_are_not_failures(foot, label):
    reading = read("Failure,TBF", [*map(label.format, "12345"), *foot], GAPS + [37] * len(foot))
    assert (reading.record.lengths.tolist(), reading.warnings) == (GAPS, ())


def test_a_tester_named_max_is_no_statistic():
    assert read("Tester,TBF", ["Ann", "Max", "Ann", "Bo", "Max"], GAPS).record.failures == 5


def test_a_sum_under_an_unknown_label_warns():
    reading = read("Build,Bugs", [*"abcde", "Kokku"], [*COUNTS, sum(COUNTS)])
    assert "sum of the others" in reading.warnings[0]


@pytest.mark.parametrize("heading", ["Days to release", "Working days", "Total"])
def test_amounts_that_fall_do_not_order_the_rows(heading):
    record = read(f"Interval length,Failures,{heading}", GAPS, COUNTS, "97532").record
    assert record.counts.tolist() == COUNTS
