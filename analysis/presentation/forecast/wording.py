"""Forecast figures in words, rounded to what a forecast can mean."""

import math
from datetime import timedelta

from analysis.data.record import FailureRecord
from analysis.forecasting.answers import Estimate
from analysis.forecasting.questions import Questions
from analysis.presentation.dates import Calendar, date_after, is_remote
from analysis.presentation.estimates import central
from analysis.presentation.numbers import format_number, format_time, singular, unit_after
from analysis.presentation.precision import format_estimate, rounded_together

_NO_REAL_LIMIT = 100
"""An interval that ends this many times above all the faults expected is as good as open."""
_DAYS_TOLD_APART = timedelta(days=180)
"""Further ahead than this, a sentence names only the month."""


def faults_words(left: Estimate, found: float) -> str:
    if left.high < 0.5:
        return "none"
    high = left.high if left.high < _NO_REAL_LIMIT * (found + left.value) else math.inf
    return format_estimate(left.value, left.low, high, "count")


def time_ahead(record: FailureRecord, wait: Estimate) -> str:
    """Such as "around 2026-03-01" or "in about 40 hours"."""
    if _has_date(record, wait.value):
        return f"around {_date(record, wait.value)}"
    return f"in about {central(wait, unit=record.unit or 'time units')}"


def wait_words(record: FailureRecord, wait: Estimate, interval: str) -> str:
    """As `time_ahead`, with the interval."""
    _, soonest, latest = rounded_together(wait.value, wait.low, wait.high)
    if _has_date(record, wait.value):
        soonest = _date(record, wait.low)
        latest = _date(record, wait.high) if _has_date(record, wait.high) else "decades away"
    soonest, latest = (
        soonest if wait.low else "now",
        latest if wait.high < math.inf else "possibly never",
    )
    return f"{time_ahead(record, wait)} ({interval}: {soonest} to {latest})"


def _has_date(record: FailureRecord, ahead: float) -> bool:
    return Calendar.of(record) is not None and not is_remote(record, ahead)


def _date(record: FailureRecord, ahead: float) -> str:
    calendar, text = Calendar.of(record), date_after(record, ahead)
    distant = calendar and ahead > _DAYS_TOLD_APART / calendar.step
    return text[: len("2026-03")] if distant else text


def target_words(questions: Questions) -> str:
    target, unit = questions.settings.target, questions.record.unit
    assert target
    if target.kind == "mtbf":
        return f"an MTBF of {format_time(target.value, unit)}"
    if target.kind == "intensity":
        rate = format_number(target.value)
        return f"{rate} {unit_after(rate, 'failures')} per {singular(unit)}"
    mission = format_time(questions.mission_time, unit)
    return f"a reliability of {target.value:.10g} over {mission}"
