from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.record import MAX_POINTS, FailureRecord
from analysis.errors import InputError
from gui.editing import table_edits as edits
from tests.full_project import contents

TIMES = replace(
    FailureRecord.from_gaps([1, 2, 4, 0.1 + 0.2], tail=5, unit="days"),
    start=datetime(2025, 1, 1),
    columns={"note": ("=1+1", None, 'a\t"b"\nc', 2.5)},
)
COUNTS = FailureRecord.from_counts([5, 3], [7, 14])


def test_a_paste_overwrites_and_then_adds_points():
    pasted = edits.paste_cells(COUNTS, 1, 0, "2,5\t9\r\n3\t8\r\n")
    assert (pasted.lengths.tolist(), pasted.counts.tolist()) == ([7, 2.5, 3], [5, 9, 8])


def test_pasted_counts_alone_take_the_last_interval_length():
    pasted = edits.paste_cells(COUNTS, 2, 1, "Failures\n1\n0")
    assert (pasted.lengths.tolist(), pasted.counts.tolist()) == ([7, 14, 14, 14], [5, 3, 1, 0])


def test_copied_cells_paste_back_exactly_and_are_no_formulas():
    text = edits.copy_cells(TIMES, range(4), range(2))
    assert text.startswith("1\t'=1+1\n")
    emptied = replace(edits.delete_rows(TIMES, range(4)), start=TIMES.start)
    assert contents(edits.paste_cells(emptied, 0, 0, text)) == contents(TIMES)


@pytest.mark.parametrize(
    ("record", "column", "text", "words"),
    [
        (TIMES, 0, "1\n2\nsoon", "Point 3: the time between failures is “soon”"),
        (TIMES, 0, "1\n\n3", "Point 2.*empty"),
        (TIMES, 0, "1\n-2", "Point 2.*zero or more"),
        (TIMES, 0, "1,234", "could mean 1234 or 1.234"),
        (TIMES, 0, "2,5\n1.234", "Point 2.*could mean"),
        (TIMES, 0, "inf", "Point 1"),
        (TIMES, 0, "Failure time\n1\n3", "Failure time.*new data"),
        (TIMES, 0, "1\t2\t3", "3 columns"),
        (TIMES, 1, "a\nb\nc\nd\ne", "Point 5 needs"),
        (TIMES, 2, "1\n2", "room for 0"),
        (TIMES, 0, "", "no text"),
        (COUNTS, 0, "0\t1", "above zero"),
        (COUNTS, 0, "1\t1\n2", "Point 2.*empty"),
        pytest.param(COUNTS, 1, "1\n" * (MAX_POINTS + 1), "limit", id="too many"),
    ],
)
def test_a_paste_that_does_not_fit_is_refused_with_its_place(record, column, text, words):
    with pytest.raises(InputError, match=words):
        edits.paste_cells(record, 0, column, text)


def test_further_columns_move_with_their_rows():
    inserted = edits.insert_rows(TIMES, 1, 2)
    assert inserted.lengths.tolist()[:4] == [1, 0, 0, 2]
    assert inserted.columns["note"][-2:] == TIMES.columns["note"][-2:]
    assert edits.delete_rows(inserted, [1, 2]).columns == TIMES.columns


def test_dates_are_kept_only_where_they_are_still_true():
    assert edits.delete_rows(TIMES, [0, 1]).start == datetime(2025, 1, 4)
    assert edits.delete_rows(TIMES, [1]).start is None
    assert edits.insert_rows(TIMES, 1).start == TIMES.start
    assert edits.insert_rows(replace(COUNTS, start=TIMES.start), 1).start is None


def test_discounted_failures_leave_their_time():
    kept = edits.discount_failures(TIMES, [1, 3])
    assert (kept.lengths.tolist(), kept.tail, kept.start) == ([1, 6], 5.3, TIMES.start)


def test_a_count_follows_its_severities():
    split = edits.add_column(edits.add_column(COUNTS, "Severity 1"), " severity  2")
    assert edits.write_cells(split, 1, 2, [["4", "2.0"]]).counts.tolist() == [5, 6]
    with pytest.raises(InputError, match="Point 2"):
        edits.write_cells(split, 1, 2, [["many"]])


def test_names_that_look_like_numbers_stay_as_typed():
    written = edits.write_cells(TIMES, 0, 1, [["007"], ["1.10"], ["2"], [" "]])
    assert written.columns["note"] == ("007", "1.10", 2.0, None)


@pytest.mark.parametrize("heading", ["", "NOTE", "time between failures"])
def test_a_column_needs_its_own_name(heading):
    with pytest.raises(InputError, match="name"):
        edits.add_column(TIMES, heading)
