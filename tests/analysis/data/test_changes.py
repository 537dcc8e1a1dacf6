from dataclasses import replace
from datetime import datetime

import pytest

from analysis.data.changes import Changes, changes_between
from analysis.data.record import FailureRecord

gaps, counts = FailureRecord.from_gaps, FailureRecord.from_counts
OLD = [3, 5, 2, 9, 14, 11]


@pytest.mark.parametrize(
    ("new", "changes"),
    [
        (OLD, Changes()),
        ([*OLD, 20, 31], Changes(new=2)),
        ([3, 6, 2, 9, 14, 11, 20], Changes(new=1, altered=1)),
        ([3, 7, 9, 14, 11, 20], Changes(new=1, removed=1)),
        ([3, 2, 9, 14, 11, 20], Changes(new=1, removed=1)),
        ([3, 4, 3, 9, 14, 11], Changes(altered=1)),
        ([3, 1, 4, 2, 9, 14, 11], Changes(new=1)),
        ([], Changes(removed=6)),
    ],
)
def test_times_are_matched_as_gaps_or_as_moments_whichever_explains_more(new, changes):
    assert changes_between(gaps(OLD), gaps(new)) == changes


def dated(record, day, **columns):
    return replace(record, unit="days", start=datetime(2025, 3, day), columns=columns)


def test_dated_failures_are_matched_by_date_though_the_start_moves():
    old, new = dated(gaps([0.5, 2, 1]), 1), dated(gaps([0.5, 1, 4]), 3)
    assert changes_between(old, new) == Changes(new=1, removed=1)


def test_keys_tell_an_altered_failure_from_one_gone_and_one_new():
    old = dated(gaps([1, 1, 1, 1]), 1, Key=tuple("abcd"), severity=tuple("1122"))
    new = dated(gaps([1, 1.5, 0.5, 1]), 1, Key=tuple("aecd"), severity=tuple("1123"))
    assert changes_between(old, new) == Changes(new=1, removed=1, altered=1)


def test_counts_are_matched_by_interval():
    assert changes_between(counts([5, 3, 2]), counts([5, 1, 3, 4])) == Changes(5, 2, 2)
    later = dated(counts([3, 2, 7]), 2)
    assert changes_between(dated(counts([5, 3, 2]), 1), later) == Changes(7, 5, 0)
    assert changes_between(later, dated(counts([5, 3, 2]), 1)) == Changes(5, 7, 0)
