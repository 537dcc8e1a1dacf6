"""Round values for an axis, labelled with just the digits that tell them apart."""

import math
from datetime import datetime, timedelta

from analysis.presentation.dates import Calendar
from gui.views.geometry import Span

Ticks = list[tuple[float, str]]
_MINUTE_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, *(1440 * n for n in (1, 2, 4, 7, 14)))
_MONTH_STEPS = (1, 2, 3, 6, *(12 * years for years in (1, 2, 5, 10, 20, 50, 100, 500, 2000)))
_MONTH = timedelta(days=30.44)


def ticks(
    span: Span, wanted: float, logarithmic: bool = False, calendar: Calendar | None = None
) -> Ticks:
    """About `wanted` values with their labels. A logarithmic span is in powers of ten."""
    wanted = max(wanted, 3.0)
    if logarithmic:
        return _logarithmic_ticks(max(span[0], -300), min(span[1], 300), wanted)
    if calendar:
        return _date_ticks(span, wanted, calendar)
    low, high = span
    rough = (high - low) / wanted
    if not 1e-300 < rough < 1e300:
        return []
    power = 10.0 ** math.floor(math.log10(rough))
    step = power * next(size for size in (1, 2, 5, 10) if size * power >= 0.8 * rough)
    values = [step * index for index in range(math.ceil(low / step), math.floor(high / step) + 1)]
    last_digit, size = math.floor(math.log10(step) + 1e-9), max(abs(low), abs(high))
    if 1e-4 <= size < 1e8:
        return [(value, f"{value:z,.{max(-last_digit, 0)}f}") for value in values]
    digits = max(math.floor(math.log10(size)) - last_digit, 0)
    return [(value, f"{value:.{digits}e}" if value else "0") for value in values]


def _logarithmic_ticks(low: float, high: float, wanted: float) -> Ticks:
    if high - low < 1:
        return ticks((10**low, 10**high), wanted)
    stride = math.ceil((high - low) / wanted)
    multiples = (1, 2, 5) if high - low < max(wanted / 2.5, 2) else (1,)
    powers = [power for power in range(math.floor(low), math.ceil(high) + 1) if not power % stride]
    values = [multiple * 10.0**power for power in powers for multiple in multiples]
    return [(value, f"{value:,g}") for value in values if low <= math.log10(value) <= high]


def _date_ticks(span: Span, wanted: float, calendar: Calendar) -> Ticks:
    """On the hour, at midnight, on Mondays, or on the first of a month or year."""
    first, last = (calendar.moment(time) for time in span)
    if first is None or last is None:
        return []
    first, last = first.replace(tzinfo=None), last.replace(tzinfo=None)
    rough = 0.85 * (last - first) / wanted
    if minutes := next((n for n in _MINUTE_STEPS if timedelta(minutes=n) >= rough), None):
        # The calendar's first day was a Monday.
        step, origin = timedelta(minutes=minutes), datetime.min
        places = range(-((origin - first) // step), (last - origin) // step + 1)
        moments = [origin + place * step for place in places]
        shown = slice(10) if step.days else slice(5, 16)
    else:
        months = next((n for n in _MONTH_STEPS if n * _MONTH >= rough), _MONTH_STEPS[-1])
        places = range(12 * first.year + first.month - 1, 12 * last.year + last.month)
        moments = [datetime(n // 12, n % 12 + 1, 1) for n in places if n % months == 0]
        shown = slice(4 if months >= 12 else 7)
    return [(calendar.time(each), each.isoformat(" ")[shown]) for each in moments if each >= first]
