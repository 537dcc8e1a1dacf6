"""Estimates with their intervals, in a sentence or in columns."""

import math
from collections.abc import Iterable

from analysis.arrays import floats
from analysis.forecasting.answers import Estimate
from analysis.presentation.blocks import Column
from analysis.presentation.columns import estimate_columns
from analysis.presentation.numbers import unit_after
from analysis.presentation.phrases import percent
from analysis.presentation.precision import Quantity, format_estimate, rounded_together


def central(estimate: Estimate, quantity: Quantity = "amount", unit: str = "") -> str:
    """The estimate alone, with the digits that it has beside its interval."""
    text = rounded_together(estimate.value, estimate.low, estimate.high, quantity)[0]
    return f"{text} {unit_after(text, unit)}" if unit else text


def count_in_words(count: Estimate, level: float) -> str:
    return format_estimate(count.value, count.low, count.high, "count", interval=_name(level))


def interval_columns(
    heading: str, estimates: Iterable[Estimate], level: float, quantity: Quantity = "amount"
) -> tuple[Column, ...]:
    values, low, high = floats([(each.value, each.low, each.high) for each in estimates]).T
    return estimate_columns(heading, values, low, high, quantity, _name(level))


def round_step(spread: float) -> float:
    """A change to quote an effect for: 1, 2 or 5 times a power of ten, up to `spread`."""
    power = 10.0 ** math.floor(math.log10(spread))
    return power * max((each for each in (2, 5) if each * power <= spread), default=1)


def _name(level: float) -> str:
    return f"{percent(level)} interval"
