"""What scripts give as data: durations, DataFrames, and what is neither."""

from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from failcast import FailureRecord, ForecastSettings, InputError, ReadOptions, read_file

DATES = pd.Series(pd.to_datetime(["2025-03-01 00:00", "2025-03-03 00:00", "2025-03-04 12:00"]))
GAPS = DATES.diff().dropna()
TAILED = FailureRecord.from_gaps([3, 1, 4], tail=2)


def contents(record):
    parts = (record.kind, record.lengths.tolist(), record.counts.tolist(), record.tail)
    return (*parts, record.unit, record.start, dict(record.columns))


@pytest.mark.parametrize(
    "gaps",
    [
        GAPS,
        GAPS.astype("timedelta64[ns]"),
        GAPS.astype(object),
        pd.TimedeltaIndex(GAPS),
        GAPS.to_numpy(),
        np.array([48, 36], "timedelta64[h]"),
        [np.timedelta64(2, "D"), np.timedelta64(36, "h")],
        (timedelta(days=2), pd.Timedelta(hours=36)),
    ],
)
def test_durations_are_converted_to_the_unit(gaps):
    assert FailureRecord.from_gaps(gaps, unit="days").lengths.tolist() == [2, 1.5]
    assert FailureRecord.from_gaps(gaps, unit="hours").lengths.tolist() == [48, 36]
    assert FailureRecord.from_counts([3, 1], gaps, "hours").lengths.tolist() == [48, 36]
    direct = FailureRecord("times", gaps, [1, 1], np.timedelta64(6, "h"))
    assert (direct.lengths.tolist(), direct.tail, direct.unit) == ([2, 1.5], 0.25, "days")


def test_a_tail_and_a_common_length_can_be_durations():
    assert FailureRecord.from_gaps([1, 2], timedelta(hours=1), "minutes").tail == 60
    assert FailureRecord.from_counts([3, 1], pd.Timedelta(weeks=1)).lengths.tolist() == [7, 7]
    assert FailureRecord.from_counts([3], np.timedelta64(1, "Y"), "months").duration == 12


def test_any_real_numbers_will_do():
    gaps = [Decimal("1.5"), Fraction(1, 4), np.float32(2), 3]
    assert FailureRecord.from_gaps(gaps).lengths.tolist() == [1.5, 0.25, 2, 3]
    assert FailureRecord.from_counts(pd.Series([2, 1], dtype="Int64")).failures == 3


@pytest.mark.parametrize("wrap", [list, np.array, pd.Series])
def test_text_that_spells_a_number_is_that_number(wrap):
    record = FailureRecord.from_gaps(wrap(["1", " 2.5\n", "1e2"]), tail="3")
    assert (record.lengths.tolist(), record.tail) == ([1, 2.5, 100], 3)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        (DATES, "Point 1.*a date"),
        (DATES.dt.tz_localize("UTC"), "a date"),
        ([1, date(2025, 3, 1)], "Point 2.*a date"),
        ([2, True], "Point 2.*true or false"),
        (np.array([True, False]), "true or false"),
        (["1", "2,5"], "Point 2.*text"),
        (pd.Series(["1", "x"]), "text"),
        (np.array([1, 2j]), "complex"),
        ([1, None], "Point 2.*missing"),
        (pd.Series([1, None], dtype="Int64"), "Point 2.*missing"),
        (np.ma.array([1, 2], mask=[0, 1]), "Point 2.*missing"),
        ([1, timedelta(1)], "Point 2.*a duration"),
        ({1: 2}, "not a number"),
        ([[1, 2], [3]], "not a number"),
    ],
)
@pytest.mark.parametrize("make", [FailureRecord.from_gaps, FailureRecord.from_counts])
def test_what_is_not_a_plain_number_is_refused_with_the_cause(make, values, cause):
    with pytest.raises(InputError, match=cause):
        make(values)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: FailureRecord.from_gaps(DATES.diff()), "Point 1.*missing"),
        (lambda: FailureRecord.from_gaps(GAPS, unit="runs"), "unit is runs"),
        (lambda: FailureRecord.from_gaps([1, 2], tail=timedelta(1)), "unit is not given"),
        (lambda: FailureRecord.from_gaps([1, 2], tail="3 days"), "text"),
        (lambda: FailureRecord.from_counts(GAPS), "a duration"),
        (lambda: FailureRecord.from_counts([1, 2], True), "true or false"),
        (lambda: FailureRecord("time", [1, 2], [1, 1]), "'time'.*'times' or 'counts'"),
        (lambda: FailureRecord.from_frame(TAILED.to_frame()[::-1]), "before the last row"),
        (lambda: ReadOptions(counts_are="cumulated"), "counts_are is 'cumulated'"),
        (lambda: ForecastSettings(horizon=pd.Timedelta("2D")), "horizon is a duration"),
        (lambda: FailureRecord.from_frame("log.csv"), "read_file"),
        (lambda: FailureRecord.from_frame(pd.DataFrame()), "empty"),
        (lambda: FailureRecord.from_frame(pd.DataFrame({"TBF": [1, None, 2, 4]})), "row 2"),
    ],
)
def test_other_mistakes_are_refused_with_the_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


FRAMES = {
    "gaps": pd.DataFrame({"TBF (hours)": [3.125, 1.0, 9.5, 4.0], "Severity": [1, 2, 2, 1]}),
    "totals": pd.DataFrame({"Week": [1, 2, 3, 4], "Cumulative defects": [5, 9, 11, 12]}),
    "flags": pd.DataFrame({"TBF": [3, 1, 9, 4], "failed": [True, True, True, False]}),
    "moments": pd.DataFrame({"Created": DATES, "Summary": ["a", None, "c"]}),
    "zones": pd.DataFrame({"Created": DATES.dt.tz_localize("Asia/Kolkata")}),
    "days": pd.DataFrame({"Date": pd.date_range("2025-03-01", periods=4), "Bugs": [4, 0, 2, 1]}),
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_is_read_as_its_file_is_and_comes_back_from_to_frame(name, tmp_path):
    FRAMES[name].to_csv(tmp_path / "same.csv", index=False)
    record = FailureRecord.from_frame(FRAMES[name])
    assert contents(record) == contents(read_file(tmp_path / "same.csv").record)
    assert len(record.to_frame()) == record.points
    assert contents(FailureRecord.from_frame(record.to_frame())) == contents(record)


def test_to_frame_keeps_all_of_a_record_and_a_slice_drops_the_tail():
    record = replace(
        FailureRecord.from_gaps([1, 2.001, 3, 4], 5, "hours", "Build 7"),
        start=datetime(2025, 3, 1, 8),
        columns={"severity": (1.0, None, "high", 2.0)},
    )
    back = FailureRecord.from_frame(record.to_frame())
    assert (contents(back), back.name) == (contents(record), "Build 7")
    assert contents(FailureRecord.from_frame(record.to_frame()[:3])) == contents(
        record.select(1, 3)
    )


def test_an_index_is_a_column_unless_it_numbers_the_rows():
    weekly = pd.Series([4, 2, 1], pd.period_range("2025-03-03", periods=3, freq="W"), name="Bugs")
    record = FailureRecord.from_frame(weekly)
    assert (record.counts.tolist(), record.start) == ([4, 2, 1], datetime(2025, 3, 3))
    assert record.date_at(record.duration) == datetime(2025, 3, 24)
    picked = pd.DataFrame({"TBF": [3, 1, 9]}, index=[4, 17, 30])
    assert contents(FailureRecord.from_frame(picked))[1:] == ([3, 1, 9], [1] * 3, 0, None, None, {})


def test_a_column_of_durations_is_converted_to_the_unit():
    frame = pd.DataFrame({"Gap": pd.to_timedelta([30, 6, 48], "h")})
    assert FailureRecord.from_frame(frame).lengths.tolist() == [1.25, 0.25, 2]
    assert FailureRecord.from_frame(frame, ReadOptions(unit="h")).lengths.tolist() == [30, 6, 48]
    assert FailureRecord.from_frame(frame, ReadOptions(unit="ms")).lengths[1] == 6 * 3_600_000


@pytest.mark.parametrize(
    "grouped",
    [
        lambda log: log.resample("W", on="Created").size(),
        lambda log: log.resample("W", on="Created").size().reset_index(),
        lambda log: log.groupby(pd.Grouper(key="Created", freq="W"), as_index=False).size(),
        lambda log: log.groupby(log["Created"].dt.to_period("W")).size(),
    ],
)
def test_the_sizes_of_groups_are_counts_and_not_one_failure_each(grouped):
    counts = [5, 3, 4, 1, 2]
    log = pd.DataFrame(
        {"Created": pd.date_range("2025-03-04", periods=5, freq="7D").repeat(counts)}
    )
    record = FailureRecord.from_frame(grouped(log))
    assert (record.counts.tolist(), record.unit) == (counts, "weeks")


def test_a_size_beside_the_moments_of_failures_is_no_count():
    moments = pd.to_datetime(["2025-03-04 09:12", "2025-03-05 14:40", "2025-03-09 11:03"])
    log = pd.DataFrame({"Created": moments, "size": [120, 8, 41]})
    assert FailureRecord.from_frame(log).failures == 3


def test_doubts_about_a_frame_are_warnings():
    with pytest.warns(UserWarning, match="Every count is zero") as caught:
        FailureRecord.from_frame(pd.DataFrame({"Week": [1, 2, 3], "Failures": [0, 0, 0]}))
    assert caught[0].filename == __file__


def test_a_record_shows_briefly_and_its_text_stays_text():
    record = FailureRecord.from_gaps(np.ones(5000), unit="days", name="<b>")
    assert repr(record) == "<FailureRecord '<b>': 5,000 times between failures over 5,000 days>"
    page = replace(record, columns={"<i>": ("<u>",) * 5000})._repr_html_()
    assert page.count("<tr") < 15 and not any(tag in page for tag in ("<b>", "<i>", "<u>"))


def test_the_counts_of_a_severity_of_several_words_come_back_from_to_frame():
    columns = {"severity very high": (1.0, 0.0, 1.0), "severity low": (4.0, 3.0, 0.0)}
    record = FailureRecord("counts", [1, 1, 1], [5, 3, 1], columns=columns)
    assert FailureRecord.from_frame(record.to_frame()).columns == columns
