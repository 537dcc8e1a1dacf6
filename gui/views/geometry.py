"""From a plot's numbers to pixels: ranges, thinning and the nearest point."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.presentation.blocks import Plot, Series

Span = tuple[float, float]
DENSE = 2000
"""More points than this are thinned to what the pixels can show."""
_FAR = 1e6
"""In pixels. Qt can fail to draw a line that runs much further."""


@dataclass(frozen=True)
class Frame:
    """What is in sight, and its size in pixels. A logarithmic span is in powers of ten."""

    x: Span
    y: Span
    width: float
    height: float
    log_y: bool = False
    log_x: bool = False

    @quiet
    def across(self, x: Floats | float) -> Floats:
        (left, right), at = self.x, np.log10(x) if self.log_x else np.asarray(x)
        return _bounded((at - left) / (right - left) * self.width)

    @quiet
    def down(self, y: Floats | float) -> Floats:
        (bottom, top), at = self.y, np.log10(y) if self.log_y else np.asarray(y)
        return _bounded((top - at) / (top - bottom) * self.height)

    def x_at(self, across: float) -> float:
        x = self.x[0] + across / self.width * (self.x[1] - self.x[0])
        return float(10.0 ** min(x, 300)) if self.log_x else x


@quiet
def full_spans(plot: Plot) -> tuple[Span, Span]:
    """The x and y spans that show all of a plot, with a margin."""
    xs = [each.x for each in plot.series] + [band.x for band in plot.bands]
    ys = [each.y for each in plot.series]
    ys += [edge for band in plot.bands for edge in (band.low, band.high)]
    ys += [np.zeros(1) for each in plot.series if each.shape == "bars"]
    xs += [each.x + side for each in plot.series if each.shape == "bars" for side in (-0.5, 0.5)]
    for marker in plot.markers:
        (xs if marker.axis == "x" else ys).append(floats([marker.value]))
    if plot.y_range:
        ys = [floats(plot.y_range)]
    return _span(xs, 0.015, plot.log_x), _span(ys, 0.04, plot.log_y)


def line_pixels(series: Series, frame: Frame) -> tuple[Floats, Floats]:
    x, y = frame.across(series.x), frame.down(series.y)
    if series.shape == "steps":
        x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
    return thinned(x, y, frame.width)


def thinned(x: Floats, y: Floats, width: float) -> tuple[Floats, Floats]:
    """Of each run of points in one column of pixels: the first, lowest, highest and last."""
    if x.size <= DENSE:
        return x, y
    column = np.where(np.isnan(x + y), -2, np.floor(np.clip(x, -1, width + 1)))
    first = np.flatnonzero(np.diff(column, prepend=-3))
    if 4 * first.size >= x.size:
        return x, y
    last = np.append(first[1:], x.size) - 1
    low, high = np.minimum.reduceat(y, first), np.maximum.reduceat(y, first)
    rising = y[first] <= y[last]
    xs = (x[first], x[first], x[last], x[last])
    ys = (y[first], np.where(rising, low, high), np.where(rising, high, low), y[last])
    return np.column_stack(xs).ravel(), np.column_stack(ys).ravel()


def dot_pixels(series: Series, frame: Frame) -> tuple[Floats, Floats]:
    """The points in sight; where they crowd, one for each square of three pixels."""
    x, y = frame.across(series.x), frame.down(series.y)
    seen = (x >= 0) & (x <= frame.width) & (y >= 0) & (y <= frame.height)
    x, y = x[seen], y[seen]
    if x.size <= DENSE:
        return x, y
    cells = np.full((int(frame.width) // 3 + 1, int(frame.height) // 3 + 1), -1)
    cells[x.astype(int) // 3, y.astype(int) // 3] = np.arange(x.size)
    kept = cells[cells >= 0]
    return x[kept], y[kept]


def nearest_point(
    plot: Plot, frame: Frame, across: float, down: float, reach: float = 30.0
) -> tuple[Series, int] | None:
    found = None
    for series in plot.series:
        if series.key in ("guide", "faint") or not series.x.size:
            continue
        distance = np.hypot(frame.across(series.x) - across, frame.down(series.y) - down)
        index = int(np.nan_to_num(distance, nan=np.inf).argmin())
        if distance[index] < reach:
            found, reach = (series, index), distance[index]
    return found


def _bounded(pixels: Floats) -> Floats:
    return floats(np.where(np.isfinite(pixels), np.clip(pixels, -_FAR, _FAR), np.nan))


def _span(arrays: list[Floats], margin: float, logarithmic: bool) -> Span:
    values = np.concatenate([np.empty(0), *arrays])
    values = np.log10(values) if logarithmic else values
    values = values[np.abs(values) < 1e300]
    if not values.size:
        return 0.0, 1.0
    low, high = float(values.min()), float(values.max())
    flat = high - low <= 1e-9 * abs(high)
    room = (0.1 * abs(high) or 1.0) if flat else margin * (high - low)
    return low - room, high + room
