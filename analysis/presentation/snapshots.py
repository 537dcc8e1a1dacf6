"""A recorded forecast in words, for the tables of the history and of a comparison."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from analysis.data.record import SECONDS_IN
from analysis.forecasting.answers import Estimate
from analysis.forecasting.settings import Target
from analysis.presentation.blocks import Column
from analysis.presentation.dates import NEVER
from analysis.presentation.numbers import UNDEFINED, format_number, format_time, singular
from analysis.presentation.precision import Quantity, format_estimate, rough, rough_time
from analysis.project.history import Figure, Snapshot

_FURTHEST = timedelta(days=20 * 365)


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
        return "no date" if snapshot.target else None
    if time.value is None:
        return "no date in sight"
    if time.value == 0:
        return "met" if time.high == 0 else "probably met"

    def when(ahead: float | None) -> str:
        if not ahead:
            return NEVER if ahead is None else "now"
        date = release_date(snapshot, ahead)
        return f"{date:%Y-%m-%d}" if date else rough(ahead)

    dated = release_date(snapshot, time.value)
    value = when(time.value) if dated else f"in {rough_time(time.value, snapshot.unit)}"
    unlimited = time.high is None or (dated and not release_date(snapshot, time.high))
    return f"{value} ({when(time.low)} {'or later' if unlimited else f'to {when(time.high)}'})"
