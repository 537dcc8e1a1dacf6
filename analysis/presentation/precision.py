"""Figures with no more digits than their uncertainty supports."""

import math
from collections.abc import Iterable
from typing import Literal

from analysis.presentation.numbers import format_number, unit_after

Quantity = Literal["amount", "count", "chance"]

_STEPS_IN_INTERVAL = 5
"""The last digit shown divides the interval into at least this many steps."""
_MOST_MOVED = 0.05
_SMALLEST_CHANCE = 0.001
_PLAIN_POWERS = range(-6, 12)


def rounded_together(
    value: float, low: float, high: float, quantity: Quantity = "amount"
) -> tuple[str, str, str]:
    """An estimate and the ends of its interval, such as ("7", "1", "13") for 7.248."""
    finite = [each for each in (value, low, high) if math.isfinite(each)]
    width = max(finite, default=0.0) - min(finite, default=0.0)
    if math.isinf(low) or math.isinf(high):
        # The part of an open interval that can be seen says nothing of its width.
        width = max([width, *map(abs, finite)])
    texts = [_rounded(each, width, quantity, low < 0 < high) for each in (value, low, high)]
    return texts[0], texts[1], texts[2]


def format_estimate(
    value: float,
    low: float,
    high: float,
    quantity: Quantity = "amount",
    unit: str = "",
    interval: str = "",
) -> str:
    """Such as "about 7 (1 to 13)", or "about 12 days (90% interval: 4 or more)"."""
    middle, least, most = rounded_together(value, low, high, quantity)
    text = middle
    if math.isfinite(value):
        about = "" if _is_extreme(value, quantity) else "about "
        text = f"{about}{middle} {unit_after(middle, unit) if unit else ''}".rstrip()
    if not math.isfinite(low) or math.isnan(high):
        return text
    span = f"{least} or more" if math.isinf(high) else f"{least} to {most}"
    return f"{text} ({interval}: {span})" if interval else f"{text} ({span})"


def rough(value: float, quantity: Quantity = "amount") -> str:
    """A forecast figure that is quoted without its interval: about two digits."""
    return _rounded(value, 0.0, quantity, False)


def rough_time(time: float, unit: str | None) -> str:
    text = rough(time)
    return f"{text} {unit_after(text, unit)}" if math.isfinite(time) else text


def chance(share: float) -> str:
    """Never a flat 0% or 100%, which no forecast can promise."""
    if share < 0.01:
        return "under 1%"
    return "over 99%" if share > 0.99 else f"{share:.0%}"


def p_value(p: float) -> str:
    """For a sentence: "p = 0.03" or "p < 0.001"."""
    return f"p < {_SMALLEST_CHANCE}" if p < _SMALLEST_CHANCE else f"p = {p_texts([p])[0]}"


def p_texts(values: Iterable[float]) -> list[str]:
    """For a column. Below 0.1 a third decimal shows on which side of a usual level it lies."""
    return [
        f"< {_SMALLEST_CHANCE}" if p < _SMALLEST_CHANCE else format_number(p, 3 if p < 0.1 else 2)
        for p in values
    ]


def _rounded(figure: float, width: float, quantity: Quantity, straddles_zero: bool) -> str:
    if not math.isfinite(figure) or (figure == 0 and quantity != "chance"):
        return format_number(figure)
    if _is_extreme(figure, quantity):
        return f"< {_SMALLEST_CHANCE}" if figure < 0.5 else "> 0.999"
    size = _power(abs(figure))
    place = _power(width / _STEPS_IN_INTERVAL) if width > 1e-9 * abs(figure) else size - 1
    # A wide interval must not round a small figure away, nor a chance up to a certainty.
    allowed = _MOST_MOVED * abs(figure)
    if quantity == "chance":
        allowed = min(allowed, 3 * _MOST_MOVED * (1 - figure))
    while not straddles_zero and abs(round(figure, -place) - figure) > allowed:
        place -= 1
    if quantity == "count":
        place = max(place, 0 if abs(figure) >= 0.95 else -1)
    figure = round(figure, -place)
    if figure and size not in _PLAIN_POWERS:
        return f"{figure:.{max(size - place, 0)}e}"
    text = f"{figure:z,.{max(-place, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _is_extreme(figure: float, quantity: Quantity) -> bool:
    """Whether it is a chance so near 0 or 1 that only a bound is given."""
    return quantity == "chance" and not _SMALLEST_CHANCE <= figure <= 1 - 1e-9


def _power(size: float) -> int:
    return math.floor(math.log10(size))
