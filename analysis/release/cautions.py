"""Reasons to doubt a chance that the data allow to be given."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

from analysis.arrays import floats
from analysis.release.criteria import Criterion, MaxNew, MaxOpen
from analysis.release.history import History
from analysis.wording import counted, listed

_FEWEST_FAILURES, _FEWEST_CLOSINGS = 8, 5
"""The least that any back-test had."""
_FEWEST_WEEKS = 13
_SUSPICIOUSLY_ALL_CLOSED = 20


def cautions(history: History, criteria: Sequence[Criterion], ahead: float) -> Iterator[str]:
    record = history.record
    limits = [each for each in criteria if isinstance(each, MaxOpen | MaxNew)]
    for name in history.absent(list(dict.fromkeys(n for each in limits for n in each.severities))):
        yield (
            f"No bug has the severity {name}, so none is forecast. The severities in these data "
            f"are {listed(history.severities)}."
        )
    if any(isinstance(each, MaxNew) and each.within > record.duration + ahead for each in limits):
        yield (
            "A time in which new bugs are counted is longer than from the start of the data to the "
            "planned day. Bugs from before the start may be missing from it."
        )
    if record.failures < _FEWEST_FAILURES:
        yield (
            f"The chances rest on only {counted(record.failures, 'failure')}. They were checked "
            f"on data with {_FEWEST_FAILURES} or more."
        )
    if not any(isinstance(each, MaxOpen) for each in limits):
        return
    if record.end and record.start and record.end - record.start < timedelta(weeks=_FEWEST_WEEKS):
        yield f"With under {_FEWEST_WEEKS} weeks of data, high chances were too high in back-tests."
    if history.closings < _FEWEST_CLOSINGS:
        yield (
            f"The pace of closing rests on only {counted(history.closings, 'closed bug')}. It was "
            f"checked on data with {_FEWEST_CLOSINGS} or more."
        )
    elif history.closings >= _SUSPICIOUSLY_ALL_CLOSED and not history.open_at(
        floats(record.duration)
    ):
        yield (
            "Every bug in these data is closed. If the open ones were left out of the export, the "
            "chances are too high."
        )
