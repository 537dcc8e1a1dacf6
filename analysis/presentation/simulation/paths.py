"""Simulated paths, with their mean and band, over the real data."""

from dataclasses import replace

import numpy as np

from analysis.arrays import Floats, floats
from analysis.data.record import FailureRecord
from analysis.presentation.blocks import Band, Paragraph, Plot, Series
from analysis.presentation.numbers import with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import curve_times, observed_cumulative
from analysis.presentation.simulation.generators import (
    parameters_in_words,
    process_in_words,
    sampler_in_words,
    stop_in_words,
)
from analysis.simulation.paths import Paths
from analysis.wording import counted

_LEVEL = 0.9
_PATHS_DRAWN = 30
_POINTS_DRAWN = 400
_FEWEST_FOR_A_BAND = 20


def paths_description(paths: Paths) -> Paragraph:
    generator = paths.generator
    text = (
        f"{counted(len(paths.times), 'path')} of {generator.name} ({process_in_words(generator)}; "
        f"{parameters_in_words(generator)}), stopped at {stop_in_words(paths.stop, paths.unit)}. "
        f"Seed {paths.seed}, {sampler_in_words(paths.step, paths.unit)}."
    )
    return Paragraph(sentences(text, *generator.notes))


def paths_plot(paths: Paths, record: FailureRecord | None) -> Plot:
    count = len(paths.times)
    # One path can end far later than the rest, and would flatten them all.
    ends = [paths.stop.end_of(times) for times in paths.times]
    end = paths.stop.until or float(np.quantile(ends, 0.9, method="higher"))
    times = curve_times(end)
    counts = paths.counts_at(times)
    drawn = [_steps(paths, index, end) for index in range(min(count, _PATHS_DRAWN))]
    x, y = (np.concatenate([np.append(each[axis], np.nan) for each in drawn]) for axis in (0, 1))
    series = [Series("Paths", x, y, key="faint")]
    if count > 1:
        series.append(Series("Mean", times, counts.mean(axis=0), key="mean"))
    if record is not None and record.points:
        series.append(observed_cumulative(record))
    bands = []
    if count >= _FEWEST_FOR_A_BAND:
        low, high = np.quantile(counts, [(1 - _LEVEL) / 2, (1 + _LEVEL) / 2], axis=0)
        bands.append(Band(f"{percent(_LEVEL)} of paths", times, low, high, "mean"))
    note = sentences(
        f"The first {_PATHS_DRAWN} paths are drawn." if count > _PATHS_DRAWN else "",
        "The band shows chance alone, with the parameters taken as known." if bands else "",
        "A path that reaches the stopping count stays at it." if paths.stop.failures else "",
    )
    x_label = with_unit("Time", paths.unit)
    return Plot(
        "Simulated paths", x_label, "Cumulative failures", tuple(series), tuple(bands), note=note
    )


def with_chosen_path(plot: Plot, paths: Paths, index: int) -> Plot:
    """The plot with one path, counted from 0, set apart from the rest."""
    end = float(np.nanmax(plot.series[0].x))
    chosen = Series(f"Path {index + 1}", *_steps(paths, index, end), key="path")
    return replace(plot, series=(*plot.series, chosen))


def _steps(paths: Paths, index: int, end: float) -> tuple[Floats, Floats]:
    """The corners of a path's staircase, thinned where there are too many to see."""
    whole = paths.times[index]
    times = whole[whole <= end]
    kept = np.unique(np.linspace(0, len(times) - 1, min(len(times), _POINTS_DRAWN)).astype(int))
    last = min(paths.stop.end_of(whole), end)
    x = np.concatenate(([0.0], np.repeat(times[kept], 2), [last]))
    return x, floats(np.repeat(np.append(0, kept + 1), 2))
