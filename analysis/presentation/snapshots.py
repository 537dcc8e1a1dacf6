"""A recorded forecast in words, for the tables of the history and of a comparison."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from analysis.data.record import SECONDS_IN
from analysis.forecasting.answers import Estimate
from analysis.forecasting.settings import Target
from analysis.presentation.blocks import Column
from analysis.presentation.numbers import (
    UNDEFINED,
    format_number,
    format_time,
    singular,
    unit_after,
)
from analysis.presentation.precision import (
    Quantity,
    chance,
    format_estimate,
    rounded_together,
)
from analysis.project.history import Figure, Snapshot

_FURTHEST = timedelta(days=20 * 365)
_MOST_DURATIONS = 10
"""A wait of more times the data's own length moves by years from one week to the next."""


def estimate_column(
    heading: str, estimates: Sequence[Estimate | None], quantity: Quantity = "amount"
) -> Column:
    """Each reads as "7 (1 to 13)": these tables have no room for columns of lows and highs."""
    texts = [
        format_estimate(e.value, e.low, e.high, quantity).removeprefix("about ") if e else UNDEFINED
        for e in estimates
    ]
    return Column(heading, [each.value if each else None for each in estimates], texts=texts)


def figure_column(
    heading: str, figures: Sequence[Figure | None], quantity: Quantity = "amount"
) -> Column:
    return estimate_column(heading, [each.estimate if each else None for each in figures], quantity)


def span_column(heading: str, spans: Sequence[tuple[float | None, str | None]]) -> Column:
    """Of times, each with its unit."""
    texts = [format_time(time, unit) if time else UNDEFINED for time, unit in spans]
    return Column(heading, [time for time, _ in spans], texts=texts)


def end_words(snapshot: Snapshot) -> str:
    """Data that end at midnight end with the day before."""
    if snapshot.end_date is None:
        return format_time(snapshot.end, snapshot.unit)
    return f"{snapshot.end_date - timedelta(seconds=1):%Y-%m-%d}"


def target_words(target: Target | None, unit: str | None) -> str | None:
    if target is None:
        return None
    value = format_number(target.value)
    return {
        "mtbf": f"MTBF {format_time(target.value, unit)}",
        "intensity": f"{value} per {singular(unit)}",
        "reliability": f"reliability {target.value:.10g}",
    }[target.kind]


def release_date(snapshot: Snapshot, ahead: float | None) -> datetime | None:
    if snapshot.end_date is None or ahead is None or snapshot.unit not in SECONDS_IN:
        return None
    seconds = ahead * SECONDS_IN[snapshot.unit]
    if not 0 <= seconds <= _FURTHEST.total_seconds() or snapshot.end_date.year > 9000:
        return None
    return snapshot.end_date + timedelta(seconds=seconds)


def release_words(snapshot: Snapshot) -> str | None:
    """When the target will be met, with the interval."""
    time = snapshot.time_to_target
    if time is None:
        return "no forecast" if snapshot.target else None
    if time.value == 0:
        met = chance(snapshot.chance_target_met or 0.0)
        return "met" if time.high == 0 else f"may be met (chance {met})"
    if lacks_growth(snapshot):
        return "no date: no clear growth"
    if (wait := wait_of(snapshot)) is None:
        return "no date in sight"

    value, soonest, latest = rounded_together(wait, time.estimate.low, time.estimate.high)
    value = f"in {value} {unit_after(value, snapshot.unit)}"
    if release_date(snapshot, wait):
        dates = (release_date(snapshot, each) for each in (wait, time.low, time.high))
        value, soonest, latest = (f"{each:%Y-%m-%d}" if each else "decades away" for each in dates)
    latest = "possibly never" if time.high is None else latest
    return f"{value} ({soonest if time.low else 'now'} to {latest})"


def lacks_growth(snapshot: Snapshot) -> bool:
    """Whether that is why the target has no date."""
    time = snapshot.time_to_target
    return snapshot.no_growth and time is not None and time.value is None


def wait_of(snapshot: Snapshot) -> float | None:
    """The time to the target, unless it is unknown or too far off to follow."""
    time = snapshot.time_to_target
    if time is None or time.value is None or time.value > _MOST_DURATIONS * snapshot.end:
        return None
    beyond_dates = release_date(snapshot, 0.0) and not release_date(snapshot, time.value)
    return None if beyond_dates else time.value


def no_date_note(snapshots: Sequence[Snapshot]) -> str:
    text = "A date needs failures to have become rarer by more than chance and bursts explain."
    return text * any(map(lacks_growth, snapshots))
