"""Numbers as people read them."""

import math

from analysis.data.record import Cell

UNDEFINED = "\N{EN DASH}"


def format_number(value: float, decimals: int | None = None, digits: int = 4) -> str:
    if math.isnan(value):
        return UNDEFINED
    if math.isinf(value):
        return "unbounded" if value > 0 else "unbounded below"
    size = abs(value)
    if size >= 1e12:
        return f"{value:.{digits - 1}e}"
    if decimals is not None:
        return f"{value:z,.{decimals}f}"
    if size >= 10 ** (digits - 1):
        return f"{value:,.0f}"
    return f"{value:z.{digits}g}"


def format_cell(cell: Cell, decimals: int | None = None) -> str:
    if cell is None:
        return UNDEFINED
    return cell if isinstance(cell, str) else format_number(float(cell), decimals)


def format_time(time: float, unit: str | None) -> str:
    """A time with its unit, such as "88,682 seconds"."""
    text = format_number(time)
    if not math.isfinite(time):
        return text
    return f"{text} {unit_after(text, unit)}"


def unit_after(number: str, unit: str | None) -> str:
    return singular(unit) if number == "1" else unit or "time units"


def singular(unit: str | None) -> str:
    return (unit or "time units").removesuffix("s")


def with_unit(label: str, unit: str | None) -> str:
    """An axis label or heading, such as "Time (seconds)"."""
    return f"{label} ({unit})" if unit else label
