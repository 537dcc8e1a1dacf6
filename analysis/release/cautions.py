"""Reasons to doubt a chance that the data allow to be given."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

from analysis.arrays import floats
from analysis.data.severity import NO_SEVERITY
from analysis.release.criteria import Criterion, MaxNew, MaxOpen
from analysis.release.history import History
from analysis.release.plan import Plan
from analysis.wording import counted, listed

_FEWEST_FAILURES, _FEWEST_CLOSINGS = 8, 5
"""The least that any back-test had."""
_FEWEST_WEEKS = 13
_SUSPICIOUSLY_ALL_CLOSED = 20
_LEAST_WORKED = 0.8


def cautions(plan: Plan, criteria: Sequence[Criterion]) -> Iterator[str]:
    history, failures = plan.outlook.history, plan.outlook.record.failures
    limits = [each for each in criteria if isinstance(each, MaxOpen | MaxNew)]
    yield from _of_severities(history, [each for each in limits if each.severities])
    if new := [each for each in limits if isinstance(each, MaxNew)]:
        yield from _of_windows(plan, new)
    if failures < _FEWEST_FAILURES:
        yield (
            f"The chances rest on only {counted(failures, 'failure')}. They were checked on data "
            f"with {_FEWEST_FAILURES} or more."
        )
    if len(new) < len(limits):
        yield from _of_closings(history)


def _of_severities(history: History, limits: Sequence[MaxOpen | MaxNew]) -> Iterator[str]:
    for name in history.absent(list(dict.fromkeys(n for each in limits for n in each.severities))):
        yield (
            f"No bug has the severity {name}, so none is forecast. The severities in these data "
            f"are {listed(history.severities)}."
        )
    if NO_SEVERITY not in history.severities:
        return
    now, unrated = history.record.duration, [NO_SEVERITY]
    uncounted = {"open": 0.0, "new": 0.0}
    for each in limits:
        if history.severities.index(NO_SEVERITY) in history.chosen(each.severities):
            continue
        if isinstance(each, MaxOpen):
            uncounted["open"] = float(history.open_at(floats(now), unrated))
        else:
            uncounted["new"] = max(uncounted["new"], history.new_at(now, each.within, unrated))
    for kind, bugs in uncounted.items():
        has, is_ = ("has", "is") if bugs == 1 else ("have", "are")
        if bugs:
            yield (
                f"{counted(bugs, f'{kind} bug')} {has} no severity, and {is_} not counted in "
                "limits by severity."
            )


def _of_windows(plan: Plan, limits: Sequence[MaxNew]) -> Iterator[str]:
    history, record = plan.outlook.history, plan.outlook.record

    def begins_in_an_interval(limit: MaxNew) -> bool:
        windows, places = plan.windows(limit.within), history.chosen(limit.severities)
        parts = (history.new_in(windows, record.duration, place) for place in places)
        return any(divided[0] and 1e-4 < part[0] < 1 - 1e-4 for _, divided, part in parts)

    if any(each.within > record.duration + plan.ahead for each in limits):
        yield (
            "A time in which new bugs are counted is longer than from the start of the data to the "
            "planned day. Bugs from before the start may be missing from it."
        )
    if any(map(begins_in_an_interval, limits)):
        yield (
            "A time in which new bugs are counted begins inside an interval of the data, so their "
            "number now is an estimate."
        )
    has_breaks = plan.what_if.pauses or (record.clock and record.clock.days_off.ranges)
    if has_breaks and any(plan.worked_in(x.within) < _LEAST_WORKED * x.within for x in limits):
        yield (
            "Days off take up much of the time in which new bugs are counted, so few new bugs then "
            "say little."
        )


def _of_closings(history: History) -> Iterator[str]:
    record, closings = history.record, history.closings
    if record.end and record.start and record.end - record.start < timedelta(weeks=_FEWEST_WEEKS):
        yield f"With under {_FEWEST_WEEKS} weeks of data, high chances were too high in back-tests."
    if closings < _FEWEST_CLOSINGS:
        yield (
            f"The pace of closing rests on only {counted(closings, 'closed bug')}. It was checked "
            f"on data with {_FEWEST_CLOSINGS} or more."
        )
    elif closings >= _SUSPICIOUSLY_ALL_CLOSED and not history.open_at(floats(record.duration)):
        yield (
            "Every bug in these data is closed. If the open ones were left out of the export, the "
            "chances are too high."
        )
